"""Branching on the order in which the items finish.

A node fixes the first few items, and is bounded by the dynamic programmes. A leaf is a whole order,
and so a master problem that the engine can settle.
"""

import heapq
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..core.clock import Clock, Declined
from ..engine.knapsack import Floats
from .model import Order, Shop
from .ordering import MOST_ITEMS, cost_to_go, finish_times, unmixed
from .pool_bound import Tables

MOST_NODES = 1_500_000  # about 0.5 GB
LEAF = 300  # the work of a first visit to a leaf, in nodes


class _Node(NamedTuple):
    bound: float
    missing: int  # of two equal bounds, the deeper node comes first
    order: tuple[int, ...]
    visits: int
    lateness: float  # of the items so far, if nothing is cut ahead
    so_far: Floats | None  # the parent's cost for each size of the pool


class OrderTree:
    """`material` bounds the cost of the bars. `rounded` makes a computed bound safe and sharp."""

    def __init__(self, shop: Shop, material: float, rounded: Callable[[float], float]) -> None:
        self._shop, self.material, self._rounded = shop, material, rounded
        self.tables: Tables | None = None  # to be set, if at all, before the first `grow`
        size = len(shop.dues)
        self._rest = None
        if size <= MOST_ITEMS:
            times = finish_times(unmixed(shop), [], range(size))
            self._rest = cost_to_go(times, shop.dues, shop.weights)
        self._open = [_Node(rounded(material + self._still_late(())), size, (), 0, 0, None)]

    @property
    def bound(self) -> float:
        """On the orders that have not been shown to cost at least the cutoff."""
        return self._open[0].bound if self._open else math.inf

    def grow(
        self,
        work: int,
        cutoff: Callable[[], float],
        leaf: Callable[[Order, int], float],
        clock: Clock,
    ) -> Iterator[float]:
        """Take the lowest nodes, and yield the bound as it rises.

        `leaf(order, visits)` gives a bound for one order, trying harder at each visit.
        """
        while work > 0 and self.bound < cutoff():
            clock.check()
            if len(self._open) > MOST_NODES:
                raise Declined("There are too many orders of the items left to try them all.")
            node = self._open[0]
            if node.missing:
                work, children = work - 1, list(self._children(node))
            else:
                work -= LEAF * 2**node.visits
                bound = max(node.bound, leaf(node.order, node.visits))
                children = [node._replace(bound=bound, visits=node.visits + 1)]
            heapq.heappop(self._open)
            for child in children:
                if child.bound < cutoff():
                    heapq.heappush(self._open, child)
            if self.bound > node.bound:
                yield self.bound

    def _children(self, node: _Node) -> Iterator[_Node]:
        shop = self._shop
        free = [j for j in range(len(shop.dues)) if j not in node.order]
        start = shop.demands[list(node.order)].sum()
        ends = start + shop.demands[free]
        late = node.lateness + shop.weights[free] * np.maximum(0, ends - shop.dues[free])
        so_far, pooled = None, np.full(len(free), -np.inf)
        if self.tables:
            so_far = self.tables.start
            if node.order and node.so_far is not None:
                so_far = self.tables.advance(shop, node.so_far, [node.order[-1]], start)[0]
            after = self.tables.advance(shop, so_far, free, ends)
            pooled = (after + self.tables.rest[ends]).min(axis=1)
        for j, lateness, by_pool in zip(free, late.tolist(), pooled.tolist(), strict=True):
            order = (*node.order, j)
            bound = max(self.material + lateness + self._still_late(order), by_pool)
            yield _Node(
                max(node.bound, self._rounded(bound)), len(free) - 1, order, 0, lateness, so_far
            )

    def _still_late(self, done: Order) -> float:
        """The least lateness of the other items. With many, only as if each came next."""
        if self._rest is not None:
            return self._rest.item(sum(1 << j for j in done))
        shop, finished = self._shop, list(done)
        late = shop.weights * np.maximum(0, shop.demands[finished].sum() + shop.demands - shop.dues)
        return np.delete(late, finished).sum().item()
