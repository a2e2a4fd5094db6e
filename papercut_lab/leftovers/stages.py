"""What every method shares: the opening checks, and one stage for each goal in turn."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from ..bars.greedy import first_fit_decreasing
from ..bars.model import PatternModel
from ..bars.problem import CuttingPlan
from ..bars.shortage import too_little, too_long
from ..core.clock import Declined
from ..core.exact import Exact, shown
from ..core.run import Run
from ..engine.master import Master, Pattern, Solution
from ..search.route import Search
from .check import check
from .model import LeftoverModel, Total
from .problem import Leftovers


def begin(problem: Leftovers, run: Run) -> LeftoverModel | None:
    """The model, or None if plain arithmetic settles the problem."""
    order = PatternModel(problem)
    if reason := too_long(problem):
        run.prove_infeasible(reason)
    elif order.material_bound() is None:
        run.prove_infeasible(too_little(order))
    else:
        for goal in range(len(problem.ranked_goals)):
            run.prove(0, goal)
        if order.demands:
            return LeftoverModel(problem)
        run.offer(CuttingPlan(cuts=()))
        run.prove(0)
    return None


def refuse_limited_stock(problem: Leftovers, method: str) -> None:
    if limited := [bar.name for bar in problem.stock if bar.available]:
        raise Declined(
            f"{method} does not apply: it assumes unlimited stock, and {limited[0]!r} is limited. "
            "M2 and M3 are made for that."
        )


def refuse_forbidden_offcuts(problem: Leftovers, method: str) -> None:
    if rules := _rules(problem):
        raise Declined(f"{method} does not apply: it cannot keep to {' and '.join(rules)}.")


def greedy(model: LeftoverModel) -> Solution | None:
    """First-fit decreasing, with short pieces taken off a bar until its offcut is allowed.

    None if that runs out of stock, or makes too many leftovers.
    """

    def shorten(pattern: Pattern) -> Pattern:
        bar, counts = pattern
        ends = [ending.most for ending in model.endings if ending.bar == bar]
        while counts and model.classify(bar, counts) is None:
            (i, count), end = counts[-1], sum(model.order.lengths[i] * n for i, n in counts)
            target = max((most for most in ends if most < end), default=0)  # the next window down
            count += (target - end) // model.order.lengths[i]
            counts = counts[:-1] + ((i, count),) * (count > 0)
        return Pattern(bar, counts)

    found = first_fit_decreasing(model.order, shorten=shorten)
    if found is None or not check(model.problem, model.order.plan(found)):
        return None
    patterns = {model.classify(*pattern): times for pattern, times in found.patterns.items()}
    return model.solution({pattern: n for pattern, n in patterns.items() if pattern})


@dataclass(frozen=True)
class Stage:
    """Minimise one total, among the plans that do as well as the best on the earlier goals."""

    model: LeftoverModel
    run: Run
    number: int
    aim: Total
    held: list[tuple[Total, Exact | None, Exact]]

    def master(self, limits: list[int] | None = None) -> Master:
        return self.model.master(self.aim, self.held, limits)

    def search(self, start: Solution | None, pool: list[Pattern] | None = None) -> Search:
        """A search that reports to the run."""
        search = Search(self.master(), self.run.clock, self._on_solution, self._on_bound)
        search.pool = pool or []
        if self.number in self.run.bounds:
            search.bound = self.aim.scale.bound_inside(
                self.run.bounds[self.number] - self.aim.constant
            )
        if start:
            search.offer(start)
        return search

    def _on_solution(self, solution: Solution) -> None:
        self.run.offer(self.model.plan(solution))

    def _on_bound(self, bound: float) -> None:
        if bound < math.inf:
            self.run.prove(self.aim.scale.outside(bound) + self.aim.constant, self.number)
        elif not self.held:
            self.run.prove_infeasible(_why_not(self.model))


def stages(model: LeftoverModel, run: Run) -> Iterator[Stage]:
    """Each stage is made once the one before has been worked, and only if that found a plan."""
    goals = model.problem.ranked_goals
    held: list[tuple[Total, Exact | None, Exact]] = []
    for number, goal in enumerate(goals or [None]):
        aim = model.total(goal)
        yield Stage(model, run, number, aim, held[:])
        if run.best is None:
            return
        # Holding the total above its bound too spares the next stage from proving it again.
        held.append((aim, run.bounds.get(number), run.best.verdict.rank[number]))


def _why_not(model: LeftoverModel) -> str:
    if not (rules := _rules(model.problem)):
        return too_little(model.order)
    stock = " from the bars 'available'" * any(bar.available for bar in model.stock)
    return f"No plan cuts the order{stock} and keeps to {' and '.join(rules)}."


def _rules(problem: Leftovers) -> list[str]:
    """The fields that forbid some offcuts."""
    rules = []
    for field in ("max_loss", "max_leftover", "max_new_leftovers"):
        if own := [bar.name for bar in problem.stock if getattr(bar, field, None) is not None]:
            rules.append(f"the {field} of {own[0]!r}")
        elif (value := getattr(problem, field)) is not None:
            rules.append(f"{field} = {shown(value)}")
    return rules
