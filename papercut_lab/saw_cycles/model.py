"""Saw cycles as a master problem, and the way back to a plan."""

from ..bars.model import ItemModel, without_surplus
from ..bars.stacks import Stacks
from ..core.scaling import CostScale
from ..engine.master import Solution
from .problem import SawCycles, SawPlan, StackedCut


class CycleModel(ItemModel):
    """Every item has its own row, since one stroke gives a whole stack of the same item."""

    def __init__(self, problem: SawCycles) -> None:
        super().__init__(problem)
        saw = problem.cycle_cost, problem.piece_cost
        self.costs = CostScale([*(bar.price for bar in self.stock), *saw])
        self.stacks = Stacks(self.master(), problem.max_stack, *map(self.costs.inside, saw))

    def saw_plan(self, solution: Solution) -> SawPlan:
        tallest_first, cuts = dict(sorted(solution.patterns.items())), []
        needed = without_surplus(tallest_first, self.demands, self.stacks.heights)
        for (n, counts), times in needed.items():
            s, height = self.stacks.kinds[n]
            pieces = {self.groups[i][0].name: count for i, count in counts}
            cuts.append(
                StackedCut(stock=self.stock[s].name, times=times, stack=height, pieces=pieces)
            )
        return SawPlan(cuts=tuple(cuts))
