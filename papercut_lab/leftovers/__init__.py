"""Cutting with usable leftovers: an offcut should be tiny, or long enough to use again."""

from collections.abc import Callable, Mapping

from ..cutting import CuttingPlan
from ..family import Family
from .check import check
from .front import Front, front
from .generator import generate, generate_orders
from .problem import Leftovers, LeftoverStock
from .rack import RackHistory, run_rack
from .report import rows, summary
from .thesis_data import thesis_example, thesis_results


def _methods() -> Mapping[str, Callable[..., None]]:
    from .methods import METHODS

    return METHODS


FAMILY = Family(
    "leftovers",
    Leftovers,
    CuttingPlan,
    _methods,
    check,
    generate,
    summary,
    rows,
    ("stock.cost", "loss_cost", "leftover_cost", "piece_cost", "surplus_cost", "compartment_cost"),
)

__all__ = [
    "Front",
    "LeftoverStock",
    "Leftovers",
    "RackHistory",
    "front",
    "generate",
    "generate_orders",
    "run_rack",
    "thesis_example",
    "thesis_results",
]
