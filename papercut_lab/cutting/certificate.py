"""The bound that whole-number prices prove: exact arithmetic, sharing nothing with the solvers.

At any prices the order has some worth, and all of it must leave on bars. No bar carries more than
its best pattern. So no plan costs less than the cheapest bars that could carry that worth.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np

from ..bars.problem import Item, Stock
from ..core.exact import Exact, common_measure
from .problem import CuttingStock

MOST_CELLS = 200_000_000  # positions of the bars, times the bundles of pieces
MOST_POSITIONS = 5_000_000


def least_cost(problem: CuttingStock, prices: Mapping[str, int]) -> Exact | None:
    """None if the knapsacks are too large, or the prices bound no cost that a plan could have."""
    if problem.partial:
        return None
    total: Exact = 0
    parts, bars = defaultdict(list), defaultdict(list)
    for item in (item for item in problem.items if prices.get(item.name, 0) > 0):
        parts[item.material].append(item)
    for bar in (bar for bar in problem.stock if bar.available != 0):
        for material in {None, bar.material}:  # an item of no material may come from any bar
            bars[material].append(bar)
    for material, items in parts.items():
        stock = bars[material]
        most = _best_worths(problem, items, stock, prices, MOST_CELLS // len(parts))
        if most is None:
            return None
        left, cost = sum(prices[item.name] * item.demand for item in items), Fraction(0)
        for bar in sorted(filter(most.get, stock), key=lambda bar: Fraction(bar.price, most[bar])):
            carried = left if bar.available is None else min(left, bar.available * most[bar])
            left, cost = left - carried, cost + Fraction(carried, most[bar]) * bar.price
        if left:
            return None
        step = common_measure(bar.price for bar in filter(most.get, stock))
        total += math.ceil(cost / step) * step
    return total


def _best_worths(
    problem: CuttingStock,
    items: Sequence[Item],
    stock: Sequence[Stock],
    prices: Mapping[str, int],
    cells: int,
) -> dict[Stock, int] | None:
    """Of one bar of each stock. Each piece takes a kerf, and the bar gets one back."""
    unit = common_measure(item.length + problem.kerf for item in items)
    spare = problem.kerf - problem.trim_start - problem.trim_end
    rooms = {bar: max(0, (bar.length + spare) // unit) for bar in stock}
    longest, bundles = max(rooms.values(), default=0), []
    for item in items:
        length = (item.length + problem.kerf) // unit
        left, count = min(item.demand, longest // length), 1
        while count := min(count, left):  # bundles of 1, 2, 4, ... can make any number
            bundles.append((count * length, count * prices[item.name]))
            left, count = left - count, 2 * count
    if longest > MOST_POSITIONS or longest * len(bundles) > cells:
        return None
    if sum(worth for _, worth in bundles) >= 2**63:
        return None
    best = np.zeros(longest + 1, np.int64)  # for each length, the most that fits in it
    for length, worth in bundles:
        np.maximum(best[length:], best[:-length] + worth, out=best[length:])
    return {bar: int(best[room]) for bar, room in rooms.items()}
