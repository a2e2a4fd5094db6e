"""The shop's method: column generation, a dive, then turns at local search and at the tree.

Each step of a dive builds the model of what is left anew, since a strip's worth changes with what
its order still lacks.
"""

import itertools
import math
import random
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ..core.clock import TOO_FINE, Clock, Declined
from ..core.run import NEARLY
from ..engine.pricing import STATES, Pricing
from ..engine.relaxation import Relaxation
from ..search.route import Search
from .annealing import anneal
from .counting import CoilSums, material_bound
from .greedy import greedy
from .model import ShopModel
from .plant import Cuts, Plant

ROUNDS, STALL = 5, 0.01  # a step of a dive prices until so many rounds gain only this share
CLOSE = 2e-4  # the root's LP is left once the bound is within this share of it
SHARE = 0.1  # of the coils still to choose, that one step fixes
FREED = (2, 9)  # coils in a neighbourhood
SPARE = 8  # unused coils that it may take instead
MOVES = 10_000  # of an annealing in the first turn, for each strip
BUDGETS = 8  # annealings in a turn, where each has a budget
LAST_TURN = 6  # of the neighbourhoods, if the tree can do no more
NODES = 8000  # in the first turn, divided by the coils in the model

Use = tuple[int, dict[int, int]]
"""A coil and its strips."""


class _Step(NamedTuple):
    """The LP of what is left: its columns, likeliest first, and how many coils they add up to."""

    uses: list[Use]
    coils: float
    pool: list[Use]
    promising: list[int]


class ShopSearch:
    """Looks for the best plan, and reports each better plan and bound."""

    def __init__(
        self,
        plant: Plant,
        clock: Clock,
        on_plan: Callable[[Cuts], object],
        on_bound: Callable[[float], object],
    ) -> None:
        self.plant, self.clock, self._coils = plant, clock, range(len(plant.rooms))
        self._on_plan, self._on_bound = on_plan, on_bound
        self.best: Cuts | None = None
        self.cost, self.bound = math.inf, 0.0
        self._sums = CoilSums(plant)
        self._rng = random.Random(0)
        self._reduced: dict[int, float] = {}  # at the root, as a share of each coil's price
        self._pool: list[Use] = []
        self._stuck: Cuts = {}  # the last dive that came to a dead end

    @property
    def closed(self) -> bool:
        return self.bound >= self.cost * (1 - 0.99 * NEARLY)

    def offer(self, cuts: Cuts) -> None:
        if (cost := self.plant.cost(cuts)) < self.cost and self.plant.meets(cuts):
            self.best, self.cost = cuts, cost
            self._on_plan(cuts)

    def prove(self, bound: float) -> None:
        if bound > self.bound:
            self.bound = self._sums.next_from(bound)
            self._on_bound(self.bound)

    def solve(self, *, heuristics: bool = True) -> None:
        self.offer(greedy(self.plant, self.clock) if heuristics else {})
        self.prove(material_bound(self.plant))
        if self.closed:
            return
        self._relax()
        if heuristics and not self.closed:
            self._dive({}, self._coils, self._pool)
        declined: Declined | None = None
        for turn in itertools.count():
            if heuristics:
                self._improve(2**turn)
            if self.closed:
                return
            if declined and (turn >= LAST_TURN or not heuristics):
                raise declined
            try:
                if not declined:
                    self._tree(2**turn * NODES)
            except Declined as reason:  # the neighbourhoods may still find a better plan
                declined = reason

    def _improve(self, effort: int) -> None:
        for _ in range(BUDGETS if self.plant.coils_only else 1):
            if not self.closed:
                self._anneal(effort * MOVES)
        for _ in range(effort * max(2, len(self.best or self._stuck))):
            if not self.closed:
                self._neighbourhood()

    def _anneal(self, moves: int) -> None:
        """Where only coils cost anything, a plan gets no cheaper bit by bit, so it has a budget."""
        rng, plan = self._rng, dict(self._stuck if self.best is None else self.best)
        unused = [i for i in self._coils if i not in plan and self.plant.groups[i]]
        spare = sorted(unused, key=lambda i: self._reduced.get(i, 1) + 0.01 * rng.random())
        spare, budget = spare[: 5 * SPARE + 2 * len(plan)], math.inf
        if self.plant.coils_only and self.best:
            budget = self.cost - rng.uniform(0.02, 0.7) * (self.cost - self.bound)
            change = rng.choice([-1, -1, 0, 0, 1])  # in the number of coils
            if change < 0:
                del plan[rng.choice(list(plan))]
            elif change and spare:
                extra = spare.pop(0)
                plan[extra] = {self.plant.groups[extra][0].orders[0]: 1}
        moves *= sum(sum(strips.values()) for strips in plan.values())
        found = anneal(self.plant, plan, spare, budget, moves, rng.getrandbits(31), self.clock.flag)
        self.offer(found or {})
        self.clock.check()

    def _relax(self) -> None:
        model = ShopModel(self.plant, self._coils, {})
        pricing = Pricing(model.master, self.clock, states=STATES[:2])  # the tree tries harder
        relaxation = Relaxation(pricing, model.plain_patterns())
        for turn in relaxation.rounds():
            self.prove(turn.bound)
            if self.bound >= (1 - CLOSE) * turn.value:
                break
        if math.isfinite(relaxation.value):
            uses = relaxation.uses()[0]
            self._pool = list(map(model.use, (*uses, *list(relaxation.pool)[-len(uses) :])))
            self._reduced = model.promise(turn.prices, self.clock)

    def _step(self, kept: Cuts, coils: Iterable[int], columns: Iterable[Use]) -> _Step | None:
        model = ShopModel(self.plant, [i for i in coils if i not in kept], kept)
        known = filter(None, (model.pattern(*use) for use in columns))
        relaxation = Relaxation(
            Pricing(model.master, self.clock, states=STATES[:2]), [*known, *model.plain_patterns()]
        )
        paid, values = self.plant.cost(kept, surplus=False), [math.inf] * ROUNDS
        for turn in relaxation.rounds():
            if paid + turn.bound >= self.cost:
                return None
            values.append(turn.value)
            if turn.value > (1 - STALL) * values[-ROUNDS] and math.isfinite(turn.value):
                break
        if not (uses := relaxation.uses()[0]) or paid + relaxation.value >= self.cost:
            return None
        order = sorted(uses, key=lambda pattern: -uses[pattern] - 0.2 * self._rng.random())
        pool = [model.use(pattern) for pattern in list(relaxation.pool)[-2 * len(uses) :]]
        promising, most = (
            [i for alike in model.coils for i in alike],
            SPARE + 3 * math.ceil(sum(uses.values())),
        )
        if len(model.coils) > 1.5 * most:
            reduced = model.promise(turn.prices, self.clock)
            promising = sorted(
                {*sorted(reduced, key=reduced.__getitem__)[:most], *(model.use(p)[0] for p in uses)}
            )
        return _Step([model.use(p) for p in order], sum(uses.values()), pool, promising)

    def _dive(self, kept: Cuts, coils: Sequence[int], columns: list[Use], retries: int = 3) -> None:
        """At a dead end, it tries the next column of the latest step, a few times."""
        others: list[tuple[Cuts, list[Use]]] = []
        while True:
            if self.plant.meets(kept):
                self.offer(kept)
                step = None
            else:
                step = self._step(kept, coils, columns)
            if step:
                columns, coils = step.uses + step.pool, step.promising
                others += [(kept | dict([use]), columns) for use in step.uses[1:3][::-1]]
                kept = kept | dict(step.uses[: max(1, int(SHARE * step.coils))][::-1])
            elif others and retries:
                self._stuck, retries = kept, retries - 1
                kept, columns = others.pop()
            else:
                return

    def _neighbourhood(self) -> None:
        """Free some coils that share thicknesses with one, and plan their strips anew."""
        plant, rng, plan = self.plant, self._rng, self._stuck if self.best is None else self.best
        orders, freed = plant.problem.orders, list[int]()
        left = sorted(plan, key=lambda _: rng.random())
        for _ in range(min(len(plan), rng.randint(*FREED))):
            gauges = {orders[j].thickness for i in freed for j in plan[i]}
            steels = {plant.problem.coils[i].steel for i in freed}
            akin = (j for j, o in enumerate(orders) if o.thickness in gauges)
            shared = {j for j in akin if steels.intersection(orders[j].steels)}
            near = (i for i in left if shared.intersection(plan[i]))
            freed.append(next(near, left[0]))
            left.remove(freed[-1])
        kept = {i: plan[i] for i in left}
        lacking = {j for j, weight in enumerate(plant.delivered(kept)) if weight < plant.least[j]}
        unused = (i for i in self._coils if i not in plan)
        spare = [i for i in unused if any(lacking.intersection(g.orders) for g in plant.groups[i])]
        spare.sort(key=lambda i: self._reduced.get(i, 1) + 0.15 * rng.random())
        self._dive(kept, freed + spare[: SPARE + 2 * len(freed)], [(i, plan[i]) for i in freed])

    def _tree(self, effort: int) -> None:
        model = ShopModel(self.plant, self._coils, {}, totals=True)
        search = Search(
            model.master, self.clock, lambda found: self.offer(model.cuts(found)), self.prove
        )
        search.cost, search.bound = self.cost, self.bound
        search.pool = list(filter(None, (model.pattern(*use) for use in self._pool)))
        try:
            search.branch_and_price(
                diving=False, nodes=effort // len(self._coils) + 1, best_first=self.best is not None
            )
        except Declined:
            if not self.closed:
                raise
        if search.closed and not self.closed:
            raise Declined(TOO_FINE)
