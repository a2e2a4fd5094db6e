"""A plan of saw cycles: each pattern with its stack, and the cost of material and machine."""

from collections.abc import Sequence
from typing import Any

import altair as alt

from ..cutting import CuttingPlan
from ..cutting.report import layouts
from ..saw_cycles import SawCycles, SawPlan
from ..saw_cycles.check import check
from ..words import counted
from .bars import MOST_ROWS, Block, Drawing, bars_chart, from_layer, stacked
from .comparison import cost_drawing
from .cutting import blocks_of
from .theme import GRID, KEPT, WIDTH, colours

MOST_DOTS = 12


def cycles_chart(problem: SawCycles, plan: SawPlan, unit: str = "") -> alt.VConcatChart:
    verdict = check(problem, plan)
    cost = bars_chart([cost_drawing("", verdict.totals, verdict.cost)], measure="cost")
    return stacked(stacks_chart(problem, plan, unit), surplus_chart(problem, plan), cost)


def stacks_chart(problem: SawCycles, plan: SawPlan, unit: str = "") -> alt.LayerChart:
    drawings = []
    for cut, bar, pieces, offcut in layouts(problem, CuttingPlan(cuts=plan.cuts)):
        stock = f" of {bar.name}" * (len(problem.stock) > 1)
        blocks = blocks_of(problem, pieces, bar.length, offcut)
        drawings.append(Drawing(counted(cut.times, "cycle") + stock, blocks))
    return with_stacks(drawings, [cut.stack for cut in plan.cuts], problem.max_stack, unit)


def surplus_chart(problem: SawCycles, plan: SawPlan) -> alt.LayerChart:
    colour, drawings = colours([item.name for item in problem.items]), []
    for item in problem.items:
        made = sum(cut.times * cut.stack * cut.pieces.get(item.name, 0) for cut in plan.cuts)
        ordered, over = item.demand, made - item.demand
        blocks = [Block(0, ordered, [f"{ordered} ordered", f"{ordered}"], colour[item.name])]
        blocks += [Block(ordered, made, [f"{over} over", f"{over}"])] * (over > 0)
        drawings.append(Drawing(item.name, blocks, f"{over} over" * (over > 0)))
    return bars_chart(drawings, measure="pieces cut")


def with_stacks(
    drawings: Sequence[Drawing], heights: Sequence[int], most: int, unit: str
) -> alt.LayerChart:
    """Beside each pattern, the saw's jaws seen end on: a dark dot for each bar in the stack."""
    pairs = zip(drawings, heights, strict=True)
    chart = bars_chart([drawing._replace(note=f"{k} high") for drawing, k in pairs], unit)
    for place in range(most if most <= MOST_DOTS else 0):
        dots = [{"row": row, "fill": KEPT if place < k else GRID} for row, k in enumerate(heights)]
        encoding: dict[str, Any] = {
            "y": {"field": "row", "type": "ordinal"},
            "x": {"value": WIDTH + 52 + 7 * place},
            "fill": {"field": "fill", "type": "nominal", "scale": None},
        }
        mark = {"type": "circle", "size": 40, "opacity": 1}
        chart.layer.append(from_layer({"values": dots[:MOST_ROWS]}, mark, encoding))
    return chart
