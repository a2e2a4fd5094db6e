"""A problem's numbers as the shop's model wants them: by position, and widths in a whole unit."""

import math
from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..core.exact import common_measure
from .problem import Strips
from .rolling import rolling_minutes
from .splitting import STEPS, fewest

Cuts = dict[int, dict[int, int]]
"""A plan: for each coil in use, its strips by order."""


class Group(NamedTuple):
    """The orders of one thickness that a coil can serve, widest first.

    A sub-coil's strips total `least` to `most`. Its `trims` come on top, and rolling it has a
    `cost`.
    """

    number: int
    orders: list[int]
    rolled: bool
    least: int
    most: int
    trims: int
    cost: float


class Plant:
    def __init__(self, problem: Strips) -> None:
        self.problem, orders, coils = problem, problem.orders, problem.coils
        self.unit = common_measure(
            [*(o.width for o in orders), *(2 * row.trim for row in problem.trims)]
        )
        self.widths = [order.width // self.unit for order in orders]
        self.rooms = [(c.width - 2 * problem.trim(c.thickness)) // self.unit for c in coils]
        self.prices = [float(coil.weight * coil.price_per_kg) for coil in coils]
        self.kilos = [Fraction(c.weight) / c.width * self.unit for c in coils]  # for a unit
        self.least = [order.weight * (1 - (problem.tolerance or 0)) for order in orders]
        self.thicknesses = sorted({order.thickness for order in orders})
        rolled = problem.max_rolled_groups
        self.most_rolled = len(self.thicknesses) if rolled is None else rolled
        narrowest = max(0, *self.rooms) // min(self.widths)
        self.most_strips = min(narrowest, problem.max_strips or narrowest)
        self._takers: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for j, order in sorted(enumerate(orders), key=lambda pair: -pair[1].width):
            for steel in order.steels:
                self._takers[steel][self.thicknesses.index(order.thickness)].append(j)
        first: dict[object, int] = {}
        sizes = ((c.steel, c.thickness, c.width, c.weight, c.price_per_kg) for c in coils)
        self.kinds = [first.setdefault(size, i) for i, size in enumerate(sizes)]
        self.groups = [self._groups_of(i) for i in range(len(coils))]
        others = [group.cost for groups in self.groups for group in groups]
        self.coils_only = not any([*others, *(order.surplus_cost for order in orders)])

    def _groups_of(self, i: int) -> list[Group]:
        problem, groups = self.problem, []
        coil, mill = problem.coils[i], problem.rolling_mill
        for number, takers in sorted(self._takers[coil.steel].items()):
            thickness = self.thicknesses[number]
            rolled = thickness < coil.thickness
            if not problem.min_thickness_ratio * coil.thickness <= thickness <= coil.thickness:
                continue
            trims = 2 * problem.trim(thickness) // self.unit
            least, most = 1, self.rooms[i] - trims
            if rolled:
                least = max(1, math.ceil(mill.min_width / self.unit) - trims)
                most = min(most, mill.max_width // self.unit - trims)
            orders = [j for j in takers if self.widths[j] <= most]
            if orders and least <= most and not (rolled and problem.max_rolled_groups == 0):
                cost = float(mill.cost_per_minute) * rolling_minutes(mill, coil, thickness)
                groups.append(Group(number, orders, rolled, least, most, trims, cost))
        return groups

    def sub_coils(self, group: Group, strips: dict[int, int], steps: int = STEPS) -> int:
        """The fewest that hold these strips, widest first, or 0 if no split is found."""
        if not group.rolled:
            return 1
        widths, counts = np.array(
            [[self.widths[j], n] for j, n in strips.items()], np.int64
        ).T.copy()
        return fewest(widths, counts, group.least, group.most, steps)[0]

    def cost(self, cuts: Cuts, *, surplus: bool = True) -> float:
        total = 0.0
        for i, strips in cuts.items():
            loads = ((g, {j: strips[j] for j in g.orders if j in strips}) for g in self.groups[i])
            total += self.prices[i] + sum(
                g.cost * self.sub_coils(g, load) for g, load in loads if load
            )
        if surplus and any(order.surplus_cost for order in self.problem.orders):
            pairs = zip(self.problem.orders, self.delivered(cuts), strict=True)
            total += sum(float(o.surplus_cost) * max(0, float(kg - o.weight)) for o, kg in pairs)
        return total

    def meets(self, cuts: Cuts) -> bool:
        """Does every order get its weight, exactly counted, and in steels that it may mix?"""
        problem, tolerance = self.problem, self.problem.tolerance
        for j, (order, weight) in enumerate(zip(problem.orders, self.delivered(cuts), strict=True)):
            if weight < self.least[j] or (
                tolerance is not None and weight > order.weight * (1 + tolerance)
            ):
                return False
            if order.one_steel and len({problem.coils[i].steel for i in cuts if j in cuts[i]}) > 1:
                return False
        return True

    def delivered(self, cuts: Cuts) -> list[Fraction]:
        weights = [Fraction(0)] * len(self.widths)
        for i, strips in cuts.items():
            for j, n in strips.items():
                weights[j] += self.kilos[i] * (n * self.widths[j])
        return weights
