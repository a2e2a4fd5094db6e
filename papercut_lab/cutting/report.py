"""A cutting plan in words and rows."""

from ..bars.problem import BarProblem, CuttingPlan
from ..bars.report import layouts, rows, uncut
from ..core.exact import shown
from ..core.words import counted
from .problem import CuttingStock

__all__ = ["rows", "summary"]


def summary(problem: BarProblem, plan: CuttingPlan) -> str:
    used = [(layout.bar, layout.cut.times) for layout in layouts(problem, plan)]
    bars = sum(times for _, times in used)
    cost = sum(bar.price * times for bar, times in used)
    material = sum(bar.length * times for bar, times in used)
    missing = uncut(problem, plan)
    ordered = sum(item.length * (item.demand - missing.get(item, 0)) for item in problem.items)
    waste = float(1 - ordered / material) if material else 0
    text = f"{counted(bars, 'bar')}, cost {shown(cost)}, waste {waste:.1%}"
    if isinstance(problem, CuttingStock) and problem.prefer == "patterns":
        text += f", {counted(len(plan.cuts), 'pattern')}"
    return text + f", {counted(sum(missing.values()), 'piece')} not cut" * bool(missing)
