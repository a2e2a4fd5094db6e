"""Bounds that need no LP: the steel in the orders, and what whole coils can add up to."""

import math

from ..core.exact import common_measure
from .plant import Plant

MOST_SUMS = 20_000_000
MOST_WORK = 2e10  # sums times coils


def material_bound(plant: Plant) -> float:
    """Each order at the best price for a kilogram of strip, as if nothing were wasted."""
    rates: dict[int, float] = {}
    for i, groups in enumerate(plant.groups):
        for group in groups:
            rate = plant.prices[i] / float(plant.kilos[i] * (plant.rooms[i] - group.trims))
            rates |= {j: min(rate, rates.get(j, rate)) for j in group.orders}
    return math.fsum(rate * float(plant.least[j]) for j, rate in rates.items())


class CoilSums:
    """Where a plan pays for nothing but coils, its cost is the sum of some of their prices."""

    def __init__(self, plant: Plant) -> None:
        problem, self._sums = plant.problem, 0  # bit n says that n measures can be paid
        coils = zip(problem.coils, plant.groups, strict=True)
        prices = [coil.weight * coil.price_per_kg for coil, groups in coils if groups]
        if not plant.coils_only:
            return
        self._measure = common_measure(prices)
        most = min(MOST_SUMS, sum(prices) // self._measure)
        if most * len(prices) <= MOST_WORK:
            self._sums, within = 1, (2 << most) - 1
            for price in prices:
                self._sums |= self._sums << min(most + 1, price // self._measure) & within

    def next_from(self, bound: float) -> float:
        """The least sum that is not below the bound, or the bound itself if that is not known."""
        if not self._sums or not 0 < bound < MOST_SUMS * self._measure:
            return bound
        first = math.ceil(bound * (1 - 1e-9) / self._measure)
        above = self._sums >> first
        return max(bound, float((first + (above & -above).bit_length() - 1) * self._measure))
