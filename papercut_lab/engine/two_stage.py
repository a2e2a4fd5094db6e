"""Pricing for bars that are cut in two stages: first into *bands*, and then each band into pieces.

The master sees only a pattern's counts, so whatever a band itself costs or feeds is a piece too.
The family solves the two-level knapsack, and the engine does the rest. It branches on bars and on
pieces, but not on arcs.
"""

import itertools
from collections.abc import Container, Sequence

import numpy as np

from ..core.clock import Clock
from .flows import Pieces
from .knapsack import Floats
from .master import Pattern, Source, TwoStageKnapsack
from .pieces import PieceArrays, Prices

PATTERNS_A_ROUND = 60


class TwoStagePricing:
    def __init__(self, nest: TwoStageKnapsack, sources: Sequence[Source]) -> None:
        self._nest = nest
        self.sources = [s for s, source in enumerate(sources) if source.nest is nest]
        lists = [sources[s].pieces for s in self.sources]
        self._first = dict(
            zip(self.sources, itertools.accumulate(map(len, lists), initial=0), strict=False)
        )
        self._pieces = PieceArrays(list(itertools.chain(*lists)))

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
