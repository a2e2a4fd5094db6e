"""A schedule: the bars on a time axis, each item against its due date, and the bars to scale."""

import altair as alt

from ..bars import chart as cutting
from ..bars.problem import CuttingPlan
from ..core.exact import shown
from ..drawing.blocks import MOST_ROWS, Block, Drawing
from ..drawing.deadlines import Deadline, with_deadlines
from ..drawing.layers import stacked
from ..drawing.theme import SHADES, colours
from .check import finish_times
from .problem import Tardiness

MOST_BARS = 150  # beyond this, bars that are cut alike are drawn as one


def order_chart(problem: Tardiness, unit: str = "") -> alt.LayerChart:
    notes = [
        "" if item.due is None else f"due {shown(item.due)}, weight {shown(item.weight)}"
        for item in problem.items
    ]
    return cutting.order_chart(problem, unit, notes)


def plan_chart(problem: Tardiness, plan: CuttingPlan, unit: str = "") -> alt.VConcatChart:
    return stacked(timeline(problem, plan), cutting.plan_chart(problem, plan, unit))


def timeline(problem: Tardiness, plan: CuttingPlan) -> alt.LayerChart:
    """An item's row shows when its pieces are cut. A triangle is its due date; dark is lateness."""
    colour, finished = colours([item.name for item in problem.items]), finish_times(plan)
    bars, pieces = _slots(plan)
    items = sorted((i for i in problem.items if i.demand), key=lambda i: finished[i.name])
    drawings, marks = [Drawing("bars", bars)], []
    for row, item in enumerate(items[: MOST_ROWS - 1], 1):
        blocks = [
            Block(a, b, [f"{b - a} × {item.name}", f"{b - a}"], colour[item.name])
            for a, b in pieces[item.name]
        ]
        late = 0 if item.due is None else max(0, finished[item.name] - item.due)
        note = f"late by {shown(late)}, costs {shown(late * item.weight)}" if late else "in time"
        drawings.append(Drawing(item.name, blocks, note))
        if item.due is not None:
            marks.append(Deadline(row, item.due, finished[item.name]))
    return with_deadlines(drawings, marks, "time, in pieces cut")


def _slots(plan: CuttingPlan) -> tuple[list[Block], dict[str, list[tuple[int, int]]]]:
    """When each bar is on the saw, and when each item's pieces are."""
    singly = sum(cut.times for cut in plan.cuts) <= MOST_BARS
    bars: list[Block] = []
    pieces: dict[str, list[tuple[int, int]]] = {}
    now = number = 0
    for cut in plan.cuts:
        together = 1 if singly else cut.times
        for _ in range(cut.times if singly else min(1, cut.times)):
            start, number = now, number + together
            for name, count in cut.pieces.items():
                pieces.setdefault(name, []).append((now, now := now + together * count))
            span = f"{number}" if together == 1 else f"{number - together + 1}–{number}"
            bars.append(Block(start, now, [f"bar {span}", span], SHADES[0]))
    return bars, pieces
