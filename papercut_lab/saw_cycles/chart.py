"""A plan of saw cycles: each pattern with its stack, and the cost of material and machine."""

import altair as alt

from ..bars.chart import blocks_of, order_chart, with_stacks
from ..bars.problem import CuttingPlan
from ..bars.report import layouts
from ..core.words import counted
from ..drawing.blocks import Block, Drawing, bars_chart
from ..drawing.costs import cost_drawing
from ..drawing.layers import stacked
from ..drawing.theme import colours
from .check import check
from .problem import SawCycles, SawPlan

__all__ = ["order_chart", "plan_chart"]


def plan_chart(problem: SawCycles, plan: SawPlan, unit: str = "") -> alt.VConcatChart:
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
