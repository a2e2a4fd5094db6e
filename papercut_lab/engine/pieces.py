"""The pieces of all sources as arrays, so that one product turns duals into their values."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, chain

import numpy as np

from .flows import Pieces
from .knapsack import Floats, Ints
from .master import Pattern, Source
from .subproblem import Prices


class PieceArrays:
    """Sources that hold one list of pieces are given the very same array where they can be."""

    def __init__(self, sources: Sequence[Source]) -> None:
        lists = {id(source.pieces): source.pieces for source in sources}
        numbers = {key: number for number, key in enumerate(lists)}
        self._list_of = [numbers[id(source.pieces)] for source in sources]
        self._starts = list(accumulate(map(len, lists.values()), initial=0))
        pieces = list(chain(*lists.values()))
        self._limits = np.array([piece.limit for piece in pieces], np.int64)
        self._costs = np.array([piece.cost for piece in pieces], float)
        feeds = [piece.feeds for piece in pieces]
        self._feeder = np.repeat(np.arange(len(feeds)), np.fromiter(map(len, feeds), np.int64))
        self._fed = np.fromiter(chain.from_iterable(feeds), np.int64)
        self._amounts = np.fromiter(chain.from_iterable(each.values() for each in feeds), float)
        self._last: tuple[Floats | None, list[Ints]] = None, self._by_source(self._limits)

    def values(self, prices: Prices) -> list[Floats]:
        """What each piece earns, less what it costs."""
        earned = np.bincount(self._feeder, self._amounts * prices.rows[self._fed], len(self._costs))
        values = self._by_source(earned - (0.0 if prices.farkas else self._costs))
        decided = [(flow, dual) for flow, dual in prices.flows.items() if isinstance(flow, Pieces)]
        for s in {flow.source for flow, _ in decided}:
            values[s] = values[s].copy()
        for flow, dual in decided:
            values[flow.source][flow.piece] += dual
        return values

    def limits(self, wanted: Floats | None) -> list[Ints]:
        """How many of each piece a pattern can use. In a dive, `wanted` is what each row lacks."""
        if self._last[0] is not wanted:  # it is the same in every round of one LP
            limits = self._limits.copy()
            if wanted is not None:
                feeding = self._amounts > 0
                enough = np.ceil(wanted[self._fed[feeding]] / self._amounts[feeding] - 1e-9)
                np.minimum.at(limits, self._feeder[feeding], enough.clip(0, 2**53).astype(np.int64))
            self._last = wanted, self._by_source(limits)
        return self._last[1]

    def fed(self, patterns: Iterable[Pattern], rows: int) -> Floats:
        """What the pieces of these patterns feed each row."""
        counts = [0] * len(self._costs)
        for pattern in patterns:
            start = self._starts[self._list_of[pattern.source]]
            for i, count in pattern.counts:
                counts[start + i] += count
        amounts = self._amounts * np.array(counts)[self._feeder]
        return np.bincount(self._fed, amounts, rows).astype(float)

    def _by_source(self, array: np.ndarray) -> list[np.ndarray]:
        parts = [array[a:b] for a, b in zip(self._starts, self._starts[1:], strict=False)]
        return [parts[number] for number in self._list_of]
