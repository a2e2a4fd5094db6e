"""What the methods share: the best bars and order so far, and the steps that improve them."""

import math
from collections import Counter
from fractions import Fraction

import numpy as np

from ..bars.methods import least_material
from ..bars.problem import CuttingPlan
from ..core.clock import Declined
from ..core.exact import Exact
from ..core.run import Run
from ..engine.master import Pattern, Solution
from ..search.route import Search
from .annealing import anneal
from .model import Bars, BatchModel, Order
from .ordering import best_order
from .problem import Tardiness


class Planner:
    """Costs here are in the model's unit, and leave out what is overdue from the start."""

    def __init__(self, problem: Tardiness, run: Run) -> None:
        self.run, self.model = run, BatchModel(problem)
        self.material: Exact = 0  # no plan pays less for its bars
        self.bars: Bars = Counter()
        self.order: Order = []
        self.cost = math.inf
        self._floor, self.excuse = math.inf, ""  # a bound on the orders given up on, and why
        shop = self.model.shop
        self._noise = 1e-13 * self.model.horizon * (shop.prices.sum() + shop.weights.sum()).item()

    def offer(self, bars: Bars, order: Order) -> None:
        if self.run.offer(self.model.schedule(bars, order)) and self.run.best:
            self.bars, self.order = bars, order
            self.cost = self.model.costs.inside(self.run.best.verdict.rank[0] - self.model.overdue)

    def prove(self, bound: float) -> None:
        bound = min(bound, self._floor)
        if bound >= self.cost and self.run.best:
            self.run.prove(self.run.best.verdict.rank[0])
        elif math.isfinite(bound):
            costs = self.model.costs  # a rounded bound may be a hair above the multiple it means
            self.run.prove(costs.outside(bound - 1e-3 * costs.step) + self.model.overdue)

    def rounded(self, bound: float) -> float:
        """The least cost that a plan can have, allowing for the rounding errors of the bound."""
        step = self.model.costs.step
        return bound if math.isinf(bound) else math.ceil((bound - self._noise) / step) * step

    def least_material(self) -> Bars | None:
        """Plain cutting stock, as far as a dive. It settles whether there is any plan at all."""

        def by_due_date(plan: CuttingPlan) -> None:
            self.offer(self.model.patterns(plan), np.argsort(self.model.shop.dues).tolist())

        if (plan := least_material(self.run.problem, self.run, by_due_date)) is None:
            return None
        self.material = self.run.bounds[0]
        return self.model.patterns(plan)

    def earliest_due_date(self) -> None:
        """Fill each bar with the most urgent pieces that fit, from the stock that is best value."""
        model, bars = self.model, Counter[Pattern]()
        items = model.items
        order = sorted(range(len(items)), key=lambda i: (items[i].due is None, items[i].due or 0))
        owed, left = list(model.demands), model.shop.available.tolist()

        def fill(s: int) -> tuple[Fraction, Pattern]:
            room, counts = model.capacities[s], [0] * len(owed)
            for i in order:
                counts[i] = min(owed[i], room // model.lengths[i])
                room -= counts[i] * model.lengths[i]
            return Fraction(model.stock[s].price, model.capacities[s] - room), Pattern.of(s, counts)

        for first in order:
            while owed[first]:
                self.run.clock.check()
                fitting = [
                    s for s, room in enumerate(model.capacities) if room >= model.lengths[first]
                ]
                if not (ways := [fill(s) for s in fitting if left[s]]):
                    return
                _, pattern = min(ways)
                times = min(left[pattern.source], *(owed[i] // n for i, n in pattern.counts))
                bars[pattern] += times
                left[pattern.source] -= times
                for i, n in pattern.counts:
                    owed[i] -= times * n
        self.offer(bars, order)

    def sequence(self, bars: Bars) -> None:
        self.offer(bars, best_order(self.model.shop, bars, self.run.clock))

    def anneal(self, order: Order, moves: int, seed: int) -> None:
        self.offer(*anneal(self.model.shop, self.bars, order, moves, seed, self.run.clock))

    def settle(self, order: Order, effort: int) -> float:
        """A bound for one order. Effort 0 is its LP and a dive; from 1 on, ever more branching."""

        def on_solution(solution: Solution) -> None:
            self.offer(self.model.from_batches(solution, order), order)

        master = self.model.batches(order, self.material)
        search = Search(master, self.run.clock, on_solution)
        search.cost, search.pool = self.cost, self.model.in_batches(self.bars, order)
        search.relax_and_dive(steps=0)
        if effort and not search.closed:
            try:
                search.branch_and_price(nodes=50 * 4**effort, diving=False)
            except Declined as reason:  # this order is as settled as it can be; others may not be
                self._floor, self.excuse = min(self._floor, search.bound), str(reason)
                return math.inf
        return math.inf if search.closed else search.bound
