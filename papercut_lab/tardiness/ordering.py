"""The best order in which to finish the items, by a dynamic programme over sets of them."""

from collections import Counter

import numpy as np

from ..core.clock import Clock
from ..engine.compiling import kernel
from ..engine.knapsack import Floats
from ..engine.master import Pattern
from .model import Bars, Order, Shop

MOST_ITEMS = 20  # the programme has 2 ** items states
WINDOW = 12


@kernel
def cost_to_go(times: Floats, dues: Floats, weights: Floats) -> Floats:
    """The least lateness of the other items once the set S, as bits, is finished at times[S].

    rest[S] = min over j outside S of  weight[j] * max(0, times[S + j] - due[j]) + rest[S + j]
    """
    rest = np.zeros(len(times))
    for done in range(len(times) - 2, -1, -1):
        least = np.inf
        for j in range(len(dues)):
            if not done >> j & 1:
                after = done | 1 << j
                least = min(least, weights[j] * max(0.0, times[after] - dues[j]) + rest[after])
        rest[done] = least
    return rest


def unmixed(shop: Shop) -> Bars:
    """A stand-in for bars that each hold one item alone, so that nothing waits for another."""
    return Counter({Pattern(0, ((i, 1),)): n for i, n in enumerate(shop.demands.tolist())})


def finish_times(bars: Bars, before: Order, items: Order) -> Floats:
    """For each set of `items`: the time to cut every bar with one of them, or of `before`."""
    bits, earlier = {item: 1 << k for k, item in enumerate(items)}, set(before)
    spared, total = np.zeros(1 << len(items)), 0
    for (_, counts), times in bars.items():
        total += (pieces := times * sum(n for _, n in counts))
        if earlier.isdisjoint(i for i, _ in counts):
            spared[sum(bits.get(i, 0) for i, _ in counts)] += pieces
    for k in range(len(items)):  # sum over subsets: now the bars that hold nothing outside the set
        halves = spared.reshape(-1, 2, 1 << k)
        halves[:, 1] += halves[:, 0]
    return total - spared[::-1]


def best_order(shop: Shop, bars: Bars, clock: Clock) -> list[int]:
    """The best order for these bars. Beyond `MOST_ITEMS` it is best only within each window."""
    order = np.argsort(shop.dues, kind="stable").tolist()
    if len(order) <= MOST_ITEMS:
        return _reordered(shop, bars, [], order)
    starts = [*range(0, len(order) - WINDOW, WINDOW // 2), len(order) - WINDOW]
    for _ in range(len(order)):
        earlier = order[:]
        for k in starts:
            clock.check()
            order[k : k + WINDOW] = _reordered(shop, bars, order[:k], order[k : k + WINDOW])
        if order == earlier:
            break
    return order


def _reordered(shop: Shop, bars: Bars, before: Order, items: list[int]) -> list[int]:
    times, dues, weights = finish_times(bars, before, items), shop.dues[items], shop.weights[items]
    rest, done, order = cost_to_go(times, dues, weights), 0, []
    for _ in items:
        steps = {j: done | 1 << j for j in range(len(items)) if not done >> j & 1}
        costs = {j: weights[j] * max(0, times[s] - dues[j]) + rest[s] for j, s in steps.items()}
        chosen = min(costs, key=costs.__getitem__)
        done = steps[chosen]
        order.append(items[chosen])
    return order
