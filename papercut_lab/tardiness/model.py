"""Cutting to due dates as a master problem, once the order in which the items finish is chosen.

Batch k is the bars cut after item k - 1 of the order is finished, up to the one that finishes item
k. It may hold pieces of that item and of later ones. This is the paper's model (1) to (7) with its
Z fixed, and so with no big M:

    minimise    sum of price * x[p, k]  +  sum of weight[k] * late[k]
    subject to  sum over p and k of  count[i, p] * x[p, k] >= demand[i]       for each item i
                end[k] = end[k - 1] + sum over p of  pieces[p] * x[p, k]      for each batch k
                end[k] = in_time[k] + late[k],  in_time[k] <= due[k]
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..bars.model import ItemModel, without_surplus
from ..bars.problem import Cut, CuttingPlan
from ..core.exact import Exact
from ..core.scaling import CostScale
from ..engine.knapsack import Floats, Ints
from ..engine.master import Master, Pattern, Row, Solution, Variable
from .problem import Tardiness

Order = Sequence[int]
Bars = Counter[Pattern]
"""Bars in no order. Here a pattern's source is its stock, and its pieces are the model's items."""


class Shop(NamedTuple):
    """The problem as arrays, for the kernels."""

    lengths: Ints
    demands: Ints
    dues: Floats
    weights: Floats
    capacities: Ints
    prices: Floats
    available: Ints


class BatchModel(ItemModel):
    """Items are numbered longest first. `overdue` is lateness that no plan can avoid.

    A due date before time 0 is moved to 0, and its cost up to then goes into `overdue`.
    """

    def __init__(self, problem: Tardiness) -> None:
        super().__init__(problem)
        by_name = {item.name: item for item in problem.items}
        self.items = [by_name[item.name] for (item,) in self.groups]
        self.horizon = sum(self.demands)
        given = [self.horizon if item.due is None else item.due for item in self.items]
        dues = [min(max(0, due), self.horizon) for due in given]
        weights = [i.weight * (due < self.horizon) for i, due in zip(self.items, dues, strict=True)]
        self.overdue: Exact = sum(w * max(0, -due) for w, due in zip(weights, given, strict=True))
        fractions = [w * (due % 1) for w, due in zip(weights, dues, strict=True)]
        self.costs = CostScale([*(bar.price for bar in self.stock), *weights, *fractions])
        available = [self.horizon if bar.available is None else bar.available for bar in self.stock]
        self.shop = Shop(
            np.array(self.lengths, np.int64),
            np.array(self.demands, np.int64),
            np.array(dues, float),
            np.array([self.costs.inside(weight) for weight in weights], float),
            np.array(self.capacities, np.int64),
            np.array([self.costs.inside(bar.price) for bar in self.stock], float),
            np.array(available, np.int64),
        )

    def cutting(self, material: Exact) -> Master:
        """The rows and sources of plain cutting, and a row that says that bars cost `material`.

        That row is a valid inequality. It gives the LP the rounding that whole bars force.
        """
        plain = self.master()
        last, dearest = len(plain.rows), self.shop.prices.max().item() or 1
        row = Row("material", lower=self.costs.bound_inside(material) / dearest * (1 - 1e-12))
        sources = [replace(s, feeds={**s.feeds, last: s.cost / dearest}) for s in plain.sources]
        return Master([*plain.rows, row], sources)

    def batches(self, order: Order, material: Exact) -> Master:
        """Source k * len(stock) + s is stock s in batch k. Piece m of it is item order[k + m]."""
        cutting = self.cutting(material)
        rows, sources, variables = list(cutting.rows), [], []
        plain = cutting.sources[0].pieces
        for k, item in enumerate(order):
            clock = len(rows)
            rows.append(Row(f"clock {k}", 0, 0))
            pieces = [replace(plain[i], feeds={i: 1, clock: -1}) for i in order[k:]]
            sources += [replace(source, pieces=pieces) for source in cutting.sources]
            feeds = {clock: 1} | ({clock + 1: -1} if k + 1 < len(order) else {})
            due, weight = self.shop.dues.item(item), self.shop.weights.item(item)
            variables.append(Variable(f"in time {k}", 0, feeds, upper=due))
            variables.append(Variable(f"late {k}", weight, feeds, upper=self.horizon - due))
        return Master(rows, sources, variables, self.costs.step)

    def in_batches(self, bars: Bars, order: Order) -> list[Pattern]:
        """The patterns of `batches`, each in the last batch that may hold it."""
        place, patterns = {item: k for k, item in enumerate(order)}, []
        for stock, counts in bars:
            k = min(place[i] for i, _ in counts)
            pieces = sorted((place[i] - k, n) for i, n in counts)
            patterns.append(Pattern(k * len(self.stock) + stock, tuple(pieces)))
        return patterns

    def from_batches(self, solution: Solution, order: Order) -> Bars:
        bars: Bars = Counter()
        for (source, counts), times in sorted(solution.patterns.items()):
            k, stock = divmod(source, len(self.stock))
            bars[Pattern(stock, tuple(sorted((order[k + m], n) for m, n in counts)))] += times
        return without_surplus(bars, self.demands)

    def schedule(self, bars: Bars, order: Order) -> CuttingPlan:
        """Cut every bar that holds the first item of the order, then the second, and so on."""
        place, cuts = {item: k for k, item in enumerate(order)}, []

        def urgency(pattern: Pattern) -> tuple[list[tuple[float, int]], int]:
            return [*sorted((place[i], -n) for i, n in pattern.counts), (-math.inf, 0)], pattern[0]

        for pattern in sorted(bars, key=urgency):
            counts = sorted(pattern.counts, key=lambda pair: place[pair[0]])
            pieces = {self.items[i].name: n for i, n in counts}
            cuts.append(
                Cut(stock=self.stock[pattern.source].name, times=bars[pattern], pieces=pieces)
            )
        return CuttingPlan(cuts=tuple(cuts))
