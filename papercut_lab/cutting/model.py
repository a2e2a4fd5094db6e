"""The bars' model, with the surplus that a shop allows."""

from collections import Counter

from ..bars.model import PatternModel
from ..bars.problem import Cut, CuttingPlan
from ..engine.master import Solution
from .problem import CuttingStock


class CuttingModel(PatternModel):
    problem: CuttingStock

    def plan(self, solution: Solution) -> CuttingPlan:
        plan, problem = super().plan(solution), self.problem
        spare = problem.max_surplus and problem.prefer != "offcut"
        return _with_surplus(problem, plan) if spare else plan


def _with_surplus(problem: CuttingStock, plan: CuttingPlan) -> CuttingPlan:
    """Where the surplus allows it, a bar with part of the pattern before it is cut in full too."""
    spare, cuts = {i.name: problem.most_of(i) - i.demand for i in problem.items}, list[Cut]()
    for cut in plan.cuts:
        if cuts and cuts[-1].stock == cut.stock:
            full, part = Counter(cuts[-1].pieces), Counter(cut.pieces)
            more = {name: n * cut.times for name, n in (full - part).items()}
            if part <= full and all(n <= spare[name] for name, n in more.items()):
                spare |= {name: spare[name] - n for name, n in more.items()}
                cuts[-1] = cuts[-1].replace(times=cuts[-1].times + cut.times)
                continue
        cuts.append(cut)
    return CuttingPlan(cuts=tuple(cuts))
