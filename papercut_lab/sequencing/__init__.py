"""Putting lots in order on a machine that loses time at every change of product."""

from collections.abc import Callable, Mapping

from ..family import Family
from .check import check
from .generator import generate, paper_table
from .problem import SequencePlan, Sequencing, Timing, Tonnage
from .report import rows, summary


def _methods() -> Mapping[str, Callable[..., None]]:
    from .methods import METHODS, warm_up

    warm_up()
    return METHODS


FAMILY = Family(
    "sequencing",
    Sequencing,
    SequencePlan,
    _methods,
    check,
    generate,
    summary,
    rows,
    ("changeover", "timing.weight"),
)

__all__ = ["SequencePlan", "Sequencing", "Timing", "Tonnage", "generate", "paper_table"]
