"""The cutting problem on a saw that cuts a stack of bars at once, and its plan."""

from ..bars.problem import BarProblem, Cut, Stack
from ..core.exact import Count, NotNegative
from ..core.family import Family
from ..core.records import Record


class SawCycles(BarProblem["SawCycles", "SawPlan"]):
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


PRICES = ("stock.cost", "cycle_cost", "piece_cost")
SawCycles.family = Family("saw_cycles", SawCycles, SawPlan, PRICES)
