"""Cutting stock: cut the ordered pieces from bars at the least cost."""

from collections.abc import Callable, Mapping

from ..family import Family
from .check import check
from .generator import generate
from .problem import Cut, CuttingPlan, CuttingStock, Item, Stock
from .report import rows, summary


def _methods() -> Mapping[str, Callable[..., None]]:
    from .repacking import warm_up
    from .shop import METHODS

    warm_up()
    return METHODS


FAMILY = Family(
    "cutting", CuttingStock, CuttingPlan, _methods, check, generate, summary, rows, ("stock.cost",)
)

__all__ = ["Cut", "CuttingPlan", "CuttingStock", "Item", "Stock", "generate"]
