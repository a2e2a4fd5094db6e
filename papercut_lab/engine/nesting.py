"""Pricing for bars that are cut in two stages: first into *bands*, and then each band into pieces.

The master sees only a pattern's counts, so whatever a band itself costs or feeds is a piece too.
The family solves the two-level knapsack, and the engine does the rest. It branches on bars and on
pieces, but not on arcs.
"""

import itertools
from collections.abc import Callable, Container, Mapping, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from .assortment import Assortment, Prices
from .clock import Clock
from .flows import Pieces
from .knapsack import Floats
from .master import Pattern, Source

PATTERNS_A_ROUND = 60


class Packed(NamedTuple):
    """For each of a nest's sources: the value of the best pattern over the threshold, or minus
    infinity; the most that one could be worth among any not tried; and a way to get the best.
    """

    best: Floats
    missed: Floats
    pattern: Callable[[int], Pattern]


class Nest(Protocol):
    """The two-level knapsack of all the sources that name it, in their order in the master."""

    def pack(self, values: Floats, thresholds: Floats, effort: int, clock: Clock) -> Packed:
        """`values` are for the pieces of one source after another."""

    def arrange(self, source: int, counts: Mapping[int, int]) -> Pattern | None:
        """A pattern with just these counts, if one is found."""


class NestPricing:
    def __init__(self, nest: Nest, sources: Sequence[Source]) -> None:
        self._nest = nest
        self.sources = [s for s, source in enumerate(sources) if source.nest is nest]
        lists = [sources[s].pieces for s in self.sources]
        self._first = dict(
            zip(self.sources, itertools.accumulate(map(len, lists), initial=0), strict=False)
        )
        self._pieces = Assortment(list(itertools.chain(*lists)))

    def price(
        self,
        prices: Prices,
        costs: Floats,
        tolerance: Floats,
        known: Container[Pattern],
        effort: int,
        clock: Clock,
    ) -> tuple[list[tuple[float, Pattern]], list[float], bool]:
        """New patterns with their reduced costs, each source's least, and whether that is sure."""
        values, thresholds = self._pieces.values(prices), costs + tolerance
        for flow, dual in prices.flows.items():
            if isinstance(flow, Pieces) and flow.source in self._first:
                values[self._first[flow.source] + flow.piece] += dual
        best, missed, pattern = self._nest.pack(values, thresholds, effort, clock)
        clock.check()
        reduced = costs - best
        order = np.argsort(reduced, kind="stable")[: np.isfinite(reduced).sum()].tolist()
        every = ((reduced.item(k), pattern(k)) for k in order)
        found = list(
            itertools.islice((pair for pair in every if pair[1] not in known), PATTERNS_A_ROUND)
        )
        certain = np.maximum(best, thresholds)
        return (
            found,
            (costs - np.maximum(certain, missed)).tolist(),
            bool((missed <= certain).all()),
        )
