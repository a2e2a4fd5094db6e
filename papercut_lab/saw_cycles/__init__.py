"""Cutting on a saw that takes a stack of bars at once, and whose every cycle costs money."""

from collections.abc import Callable, Mapping

from ..family import Family
from .check import check
from .generator import generate
from .problem import SawCycles, SawPlan, StackedCut
from .report import rows, summary


def _methods() -> Mapping[str, Callable[..., None]]:
    from .methods import METHODS

    return METHODS


FAMILY = Family(
    "saw_cycles",
    SawCycles,
    SawPlan,
    _methods,
    check,
    generate,
    summary,
    rows,
    ("stock.cost", "cycle_cost", "piece_cost"),
)

__all__ = ["SawCycles", "SawPlan", "StackedCut", "generate"]
