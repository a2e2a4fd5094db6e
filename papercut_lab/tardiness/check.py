"""The check of a schedule: plain arithmetic, sharing nothing with the solvers."""

from ..bars.check import check_bars
from ..bars.problem import CuttingPlan
from ..core.exact import Exact
from ..core.family import Verdict
from .problem import Tardiness


def finish_times(plan: CuttingPlan) -> dict[str, int]:
    """When the last bar that holds each item is done."""
    now, finished = 0, dict[str, int]()
    for cut in plan.cuts:
        now += cut.times * sum(cut.pieces.values())
        finished |= {name: now for name, count in cut.pieces.items() if count and cut.times}
    return finished


def check(problem: Tardiness, plan: CuttingPlan) -> Verdict:
    cutting = check_bars(problem, plan)
    if cutting.exact_cost is None:
        return cutting
    finished = finish_times(plan)
    penalty: Exact = 0
    late = 0
    for item in problem.items:
        if item.demand and item.due is not None and finished[item.name] > item.due:
            penalty += item.weight * (finished[item.name] - item.due)
            late += 1
    totals = {"material_cost": cutting.exact_cost, "lateness_cost": penalty, "late_items": late}
    return Verdict(cutting.exact_cost + penalty, totals={**cutting.totals, **totals})
