"""Cutting to due dates: bars cost money, and so does every unit of time that an item is late."""

from collections.abc import Callable, Mapping

from ..cutting import CuttingPlan
from ..family import Family
from .check import check
from .generator import generate
from .problem import DueItem, Tardiness
from .report import rows, summary


def _methods() -> Mapping[str, Callable[..., None]]:
    from .methods import METHODS, warm_up

    warm_up()
    return METHODS


FAMILY = Family(
    "tardiness",
    Tardiness,
    CuttingPlan,
    _methods,
    check,
    generate,
    summary,
    rows,
    ("stock.cost", "items.weight"),
)

__all__ = ["DueItem", "Tardiness", "generate"]
