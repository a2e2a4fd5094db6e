"""The cutting problem on a saw that cuts a stack of bars at once, and its plan."""

from typing import Annotated

from pydantic import AfterValidator

from ..cutting import Cut
from ..cutting.problem import BarProblem
from ..exact import Count, NotNegative
from ..schema import Record

TALLEST = 1000


def _stack(height: int) -> int:
    if not 1 <= height <= TALLEST:
        raise ValueError(f"must be from 1 to {TALLEST}, not {height}")
    return height


Stack = Annotated[Count, AfterValidator(_stack)]


class SawCycles(BarProblem):
    """Cut at least the items, in cycles of up to `max_stack` bars alike.

    A cycle costs its bars, `cycle_cost`, and `piece_cost` for each piece in its pattern, however
    high the stack. See docs/saw-cycles.md.
    """

    max_stack: Stack
    cycle_cost: NotNegative = 0
    piece_cost: NotNegative = 0


class StackedCut(Cut):
    """`times` cycles, each of which cuts `stack` bars into these pieces."""

    stack: Count = 1


class SawPlan(Record):
    cuts: tuple[StackedCut, ...]
