"""A cutting plan in words and rows."""

from collections import Counter

from ..bars.problem import BarProblem, CuttingPlan
from ..bars.report import layouts, rows, uncut
from ..core.exact import Exact, shown
from ..core.words import counted
from .problem import CuttingStock

__all__ = ["rows", "summary"]


def summary(problem: BarProblem, plan: CuttingPlan) -> str:
    used = [(layout.bar, layout.cut.times) for layout in layouts(problem, plan)]
    bars = sum(times for _, times in used)
    cost = sum(bar.price * times for bar, times in used)
    setup = problem.setup_cost if isinstance(problem, CuttingStock) else None
    cost += (setup or 0) * patterns(plan)
    material = sum(bar.length * times for bar, times in used)
    missing = uncut(problem, plan)
    ordered = sum(item.length * (item.demand - missing.get(item, 0)) for item in problem.items)
    rack = kept(problem, plan)
    saved = sum(length * count for (_, length), count in rack.items())
    waste = float(1 - (ordered + saved) / material) if material else 0
    text = f"{counted(bars, 'bar')}, cost {shown(cost)}, waste {waste:.1%}"
    text += f", {counted(rack.total(), 'offcut')} kept" * bool(rack)
    if setup or (isinstance(problem, CuttingStock) and problem.prefer == "patterns"):
        text += f", {counted(patterns(plan), 'pattern')}"
    return text + f", {counted(sum(missing.values()), 'piece')} not cut" * bool(missing)


def patterns(plan: CuttingPlan) -> int:
    """Each takes one set-up, however many of the plan's cuts repeat it."""
    cuts = (cut for cut in plan.cuts if cut.times)
    return len({(cut.stock, frozenset((+Counter(cut.pieces)).items())) for cut in cuts})


def is_kept(problem: BarProblem, offcut: Exact) -> bool:
    least = problem.min_leftover if isinstance(problem, CuttingStock) else None
    return least is not None and offcut >= least


def kept(problem: BarProblem, plan: CuttingPlan) -> Counter[tuple[str | None, Exact]]:
    """The offcuts for the rack, by material and length."""
    rack = Counter[tuple[str | None, Exact]]()
    for cut, bar, _, offcut in layouts(problem, plan):
        if is_kept(problem, offcut):
            rack[bar.material, offcut] += cut.times
    return +rack
