"""Climbing the Lagrangian bound with no LP: the volume algorithm (Barahona and Anbil 2000).

At any prices, each source picks its best pattern. A row that those leave short should be dearer,
and one that they overfill cheaper. A running mean of the shortfalls gives a steady direction. The
last prices and patterns spare the LP most of its rounds.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .knapsack import Floats
from .master import NOISE, Pattern
from .pricing import Pricing
from .subproblem import Prices, Scope

FRESH = 0.1  # the weight of the latest shortfall in the direction
GROW, SHRINK, PATIENCE = 1.3, 0.66, 5
SHORTEST = 1e-3  # of the longest stride


def climb(
    pricing: Pricing, start: Prices, scope: Scope, stride: float
) -> Iterator[tuple[Prices, float, list[Pattern], float]]:
    """Yield each step's prices, bound, patterns and stride. Every source must be in `master.once`.

    The duals of decisions, and of rows with plain variables, stay as they are.
    """
    master, (lower, upper) = pricing.master, scope.sides
    free = np.ones(len(lower))
    free[[*master.once.values(), *(row for v in master.variables for row in v.feeds)]] = 0
    least, most = np.where(upper < np.inf, -np.inf, 0), np.where(lower > -np.inf, np.inf, 0)

    def leaned_on(duals: Floats, otherwise: Floats | float = 0) -> Floats:
        return np.where(duals > 0, lower, np.where(duals < 0, upper, otherwise))

    rest = start.value - start.rows @ leaned_on(start.rows)
    prices, centre, best, direction = start, start.rows, -np.inf, None
    longest, misses = stride, 0
    while stride > SHORTEST * longest:
        priced = pricing(prices, prices.value, (), scope)
        bound = master.lagrangian(prices.value, priced.reduced, prices.rows)
        cheapest = {pattern.source: pattern for pattern in reversed(priced.offered)}
        used = [p for s, p in cheapest.items() if priced.reduced[s] < -prices.rows[master.once[s]]]
        yield prices, bound, used, stride
        fed = pricing.pieces.fed(used, len(lower))
        short = free * (leaned_on(prices.rows, fed.clip(lower, upper)) - fed)
        direction = short if direction is None else direction
        if bound > best:
            centre, best, misses = prices.rows, bound, 0
            stride *= GROW if short @ direction > 0 else 1
        elif (misses := misses + 1) % PATIENCE == 0:
            stride *= SHRINK
        direction, longest = FRESH * short + (1 - FRESH) * direction, max(longest, stride)
        if not direction.any() or not np.isfinite(bound) or stride > 1e9:
            return
        rows = (centre + stride * direction / np.linalg.norm(direction)).clip(least, most)
        terms = rows * leaned_on(rows)
        value = float(rest + terms.sum() - NOISE * np.abs(terms).sum())
        prices = replace(start, rows=rows, value=value)
