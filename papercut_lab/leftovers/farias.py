"""The four approaches of Farias (2011), chapters 4 and 5.

All are column generation followed by a step that makes the plan whole, so none proves anything by
itself. The bound that they report is the LP's over all patterns. docs/leftovers.md lists where
they depart from the thesis.
"""

import math
from collections import Counter
from collections.abc import Callable, Container, Hashable, Iterator
from dataclasses import replace

from ..bars.problem import CuttingPlan
from ..bars.report import made, taken
from ..core.run import Run
from ..engine import bar
from ..engine.diving import dive
from ..engine.flows import WHOLE
from ..engine.master import Master, Pattern, Solution
from ..engine.pricing import EVERYTHING, STATES, Priced, Pricing
from ..engine.relaxation import Relaxation
from ..engine.subproblem import Prices, Scope
from ..search.route import Search
from .model import Ending, LeftoverModel
from .problem import Leftovers
from .stages import Stage, begin, greedy, refuse_limited_stock, stages

NODES_ON_THE_WAY, NODES_AT_THE_END = 50, 2000  # of branch-and-bound over the columns

Knapsack = Callable[[Ending], Hashable]
"""Names the pricing problem to which an ending belongs."""


def _for_each_bar(ending: Ending) -> Hashable:
    """(4.4) to (4.15): two knapsacks for each kind of bar, for a loss and for a leftover."""
    return ending.bar, ending.kind == "leftover"


def _choosing_the_bar(ending: Ending) -> Hashable:
    """(4.38) to (4.51): two knapsacks in all, each of which also chooses the bar."""
    return ending.kind == "leftover"


class _ThesisPricing(Pricing):
    """While any knapsack improves the LP, add the best pattern of each, improving or not."""

    def __init__(self, master: Master, stage: Stage, knapsack: Knapsack) -> None:
        super().__init__(master, stage.run.clock)
        self._knapsacks = [knapsack(ending) for ending in stage.model.endings]

    def __call__(
        self, prices: Prices, value: float, known: Container[Pattern], scope: Scope = EVERYTHING
    ) -> Priced:
        best: dict[Hashable, tuple[float, Pattern]] = {}
        tolerance = self.tolerances(prices, value)
        for knapsack, question in self.questions(prices, tolerance, known, scope):
            assert isinstance(knapsack, bar.Knapsack)
            for pattern in knapsack.best_of_each(question._replace(effort=STATES[1])):
                offer = (self.reduced_cost(pattern, prices), pattern)
                key = self._knapsacks[pattern.source]
                best[key] = min(offer, best.get(key, offer))
        new = sorted(offer for offer in best.values() if offer[1] not in known)
        improves = any(cost < -tolerance[pattern.source] for cost, pattern in new)
        no_bound = [-math.inf] * len(self.master.sources)
        return Priced([pattern for _, pattern in new if improves], no_bound, complete=False)


def m1(problem: Leftovers, run: Run) -> None:
    """Unlimited stock, (4.1) to (4.3): start from bars of one length each, and end with a MIP."""
    refuse_limited_stock(problem, "M1")
    for stage, search in _searches(problem, run):
        start = [*_homogeneous(stage.model), *(search.best.patterns if search.best else ())]
        pool = _generate(stage, _for_each_bar, start, stage.model.order.demands).pool
        search.solve_over(pool, complete=False, nodes=NODES_AT_THE_END)


def m2(problem: Leftovers, run: Run) -> None:
    """Limited stock and surplus, (4.16) to (4.32)."""
    for stage, search in _searches(problem, run):
        _widen(stage, search, _for_each_bar)


def m3(problem: Leftovers, run: Run) -> None:
    """M2 with pricing that chooses the bar, (4.33) to (4.51)."""
    for stage, search in _searches(problem, run):
        _widen(stage, search, _choosing_the_bar)


def m4(problem: Leftovers, run: Run) -> None:
    """For large demands, (4.52) to (4.55): round the LP to the nearest, and give the rest to M2."""
    if (model := begin(problem, run)) is None:
        return
    stage = next(stages(model, run))
    stage.search(None).relax()
    if run.infeasible:
        return
    uses, _ = _generate(stage, _for_each_bar, _homogeneous(model), model.order.demands).uses()
    # If M2 cannot finish from there, give it more room: round down, then hold back whole bars.
    for held_back in (None, 0, 1, math.inf):
        rounded = _round(model, uses, held_back)
        rest = run.part(_rest(model, rounded), lambda _: None)
        try:
            m2(rest.problem, rest)
        finally:
            if rest.best:
                cuts = model.plan(Solution(rounded)).cuts + rest.best.plan.cuts
                run.offer(CuttingPlan(cuts=cuts))
        if rest.best:
            return


def _searches(problem: Leftovers, run: Run) -> Iterator[tuple[Stage, Search]]:
    """For each goal, a search that holds a first plan, and the bound already reported."""
    if (model := begin(problem, run)) is None:
        return
    best = greedy(model)
    for stage in stages(model, run):
        stage.search(best).relax()
        if run.infeasible:
            return
        best = best or _any_plan(stage)
        search = stage.search(best)
        yield stage, search
        best = search.best and model.solution(search.best.patterns)


def _any_plan(stage: Stage) -> Solution | None:
    """The thesis takes a first plan for granted. This one is found with no regard to cost."""
    master = stage.model.master(stage.model.nothing(), [])
    return next(dive(Relaxation(Pricing(master, stage.run.clock)), steps=200), None)


def _homogeneous(model: LeftoverModel) -> list[Pattern]:
    """As many pieces of one length as fit each bar, where the offcut is allowed."""
    order = model.order
    found = (
        model.classify(s, ((i, min(order.demands[i], room // length)),))
        for s, room in enumerate(order.capacities)
        for i, length in enumerate(order.lengths)
        if length <= room
    )
    return [pattern for pattern in found if pattern]


def _generate(
    stage: Stage, knapsack: Knapsack, start: list[Pattern], limits: list[int]
) -> Relaxation:
    relaxation = Relaxation(_ThesisPricing(stage.master(limits), stage, knapsack), start)
    for _ in relaxation.rounds():
        pass
    return relaxation


def _widen(stage: Stage, search: Search, knapsack: Knapsack) -> None:
    """Allow one copy of a length in a pattern, then two, and so on (the thesis's qteItemMax)."""
    order = stage.model.order
    pool = list(search.best.patterns) if search.best else []
    fitting = (max(order.capacities) // length for length in order.lengths)
    for copies in range(1, max(map(min, order.demands, fitting)) + 1):
        limits = [min(copies, demand) for demand in order.demands]
        before, pool = len(pool), list(_generate(stage, knapsack, pool, limits).pool)
        if len(pool) > before:
            pool += _subpatterns(stage, search, pool)
    search.solve_over(dict.fromkeys(pool), complete=False, nodes=NODES_AT_THE_END)


def _subpatterns(stage: Stage, search: Search, pool: list[Pattern]) -> list[Pattern]:
    """Find a whole solution that may overproduce, and take its surplus out of its patterns."""
    model, master, size = stage.model, search.master, len(stage.model.most)
    rows = [replace(row, upper=math.inf) for row in master.rows[:size]] + [*master.rows[size:]]
    loose = Search(replace(master, rows=rows), search.clock)
    loose.solve_over(pool, complete=False, nodes=NODES_ON_THE_WAY)
    if loose.best is None:
        return []
    surplus = [
        n - d for n, d in zip(model.made(loose.best.patterns), model.order.demands, strict=True)
    ]
    found, left = [], surplus[:]
    for pattern in loose.best.patterns:
        # Drop this pattern's share of the surplus, all that it could, or a single piece.
        share = {i: min(count, left[i]) for i, count in pattern.counts}
        for i, count in share.items():
            left[i] -= count
        everything = {i: min(count, surplus[i]) for i, count in pattern.counts}
        for drop in (share, everything, *({i: 1} for i, _ in pattern.counts if surplus[i])):
            counts = tuple((i, n - drop.get(i, 0)) for i, n in pattern.counts if n > drop.get(i, 0))
            found.append(model.classify(model.endings[pattern.source].bar, counts))
    return [pattern for pattern in dict.fromkeys(found) if pattern and pattern not in pool]


def _round(
    model: LeftoverModel, uses: dict[Pattern, float], held_back: float | None
) -> Counter[Pattern]:
    """Down, less `held_back` bars a pattern. With None, to the nearest where the limits allow."""
    rounded = Counter({p: int(max(0, use + WHOLE - (held_back or 0))) for p, use in uses.items()})
    master = model.master(model.nothing(), [])
    for pattern, use in uses.items():
        if held_back is None and use - rounded[pattern] >= 0.5:
            more = rounded + Counter([pattern])
            counters = zip(model.solution(more).values, master.variables, strict=True)
            wanted = all(n <= most for n, most in zip(model.made(more), model.most, strict=True))
            if wanted and all(value <= variable.upper for value, variable in counters):
                rounded = more
    return +rounded


def _rest(model: LeftoverModel, rounded: Counter[Pattern]) -> Leftovers:
    """What is still to be cut, from what is still in stock."""
    problem = model.problem
    plan = model.plan(Solution(rounded))
    cut, used = made(plan), taken(plan)
    items = [item.replace(demand=max(0, item.demand - cut[item.name])) for item in problem.items]
    stock = [b.replace(available=b.available and b.available - used[b.name]) for b in problem.stock]
    limit, new = problem.max_new_leftovers, model.solution(rounded).values[-1]
    return problem.replace(items=items, stock=stock, max_new_leftovers=limit and limit - new)
