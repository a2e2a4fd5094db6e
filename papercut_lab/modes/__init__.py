"""Cutting for products that can each be built from any of several bills of pieces."""

from collections.abc import Callable, Mapping

from ..family import Family
from .check import check
from .generator import generate
from .problem import Build, Lengths, Mode, ModeCut, Modes, ModesPlan, Part, Product
from .report import rows, summary


def _methods() -> Mapping[str, Callable[..., None]]:
    from .methods import METHODS

    return METHODS


FAMILY = Family(
    "modes",
    Modes,
    ModesPlan,
    _methods,
    check,
    generate,
    summary,
    rows,
    ("stock.cost", "cycle_cost", "piece_cost"),
)

__all__ = [
    "Build",
    "Lengths",
    "Mode",
    "ModeCut",
    "Modes",
    "ModesPlan",
    "Part",
    "Product",
    "generate",
]
