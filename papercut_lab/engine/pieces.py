"""One list of pieces as arrays: the bridge between a master's sources and the knapsack kernel."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from ..core.clock import Clock
from . import knapsack, limited
from .flows import Arc, Flow, Pieces
from .knapsack import Floats, Ints
from .master import Piece


@dataclass(frozen=True)
class Prices:
    """Duals of the master's rows and of the branching rows.

    With `farkas` they prove the columns so far infeasible, and costs do not count.
    """

    rows: Floats
    flows: Mapping[Flow, float] = field(default_factory=dict)
    farkas: bool = False


@dataclass(frozen=True)
class Packings:
    """What `knapsack.best_patterns` found, for each window s and chunk k."""

    chunks: knapsack.Chunks
    best: Floats
    tails: Ints
    links: Ints
    missed: Floats

    def varied(self, entries: Ints, sharers: int, most: int) -> Ints:
        if not len(entries):
            return entries
        return knapsack.varied(self.chunks, self.links, self.tails, entries, sharers, most)

    def counts(self, s: int, k: int) -> tuple[tuple[int, int], ...]:
        return knapsack.unwind(self.chunks, self.links, self.tails.item(s, k), k)


class PieceArrays:
    """A list of pieces, and the numbers of the sources that cut from it."""

    def __init__(self, pieces: Sequence[Piece], most: tuple[int, int] = (0, 0)) -> None:
        self.most = most  # pieces and kinds on a bar
        self.sources: list[int] = []
        self.lengths = np.array([piece.length for piece in pieces], np.int64)
        self._limits = np.array([piece.limit for piece in pieces], np.int64)
        self._costs = np.array([piece.cost for piece in pieces], float)
        self._last: tuple[int, Floats | None, Ints] = -1, None, self._limits
        self._longest_first = np.argsort(-self.lengths, kind="stable")
        feeds = [piece.feeds for piece in pieces]
        self._feeder = np.repeat(np.arange(len(feeds)), np.fromiter(map(len, feeds), np.int64))
        self._fed = np.fromiter(chain.from_iterable(feeds), np.int64)
        self._amounts = np.fromiter(chain.from_iterable(each.values() for each in feeds), float)

    def values(self, prices: Prices) -> Floats:
        earned = np.bincount(self._feeder, self._amounts * prices.rows[self._fed], len(self._costs))
        return earned - (0.0 if prices.farkas else self._costs)

    def limits(self, capacity: int, wanted: Floats | None) -> Ints:
        """How many of each piece a bar can use. In a dive, `wanted` is what each row lacks."""
        if self._last[0] == capacity and self._last[1] is wanted:  # as in every round of one LP
            return self._last[2]
        limits = np.minimum(self._limits, capacity // self.lengths).clip(0, self.most[0] or None)
        if wanted is not None:
            feeding = self._amounts > 0
            enough = np.ceil(wanted[self._fed[feeding]] / self._amounts[feeding] - 1e-9)
            np.minimum.at(limits, self._feeder[feeding], enough.clip(0, 2**53).astype(np.int64))
        self._last = capacity, wanted, limits
        return limits

    def pack(
        self,
        source: int,
        prices: Prices,
        windows: knapsack.Windows,
        wanted: Floats | None,
        most_states: int,
        clock: Clock,
    ) -> Packings:
        """Solve the knapsack with the pieces valued as they are for this source."""
        values, arcs, duals = self.values(prices), [], []
        for flow, dual in prices.flows.items():
            if isinstance(flow, Pieces) and flow.source == source:
                values[flow.piece] += dual
            elif isinstance(flow, Arc) and flow.source == source:
                arcs.append((flow.piece, flow.count, flow.start, *flow.tally))
                duals.append(dual)
        table, gains = np.array(arcs, np.int64).reshape(-1, 5), np.array(duals, float)
        # Arcs are defined longest first. Shortest first gives the best pattern around each long
        # piece, which is a more varied batch.
        order = self._longest_first if arcs else self._longest_first[::-1].copy()
        limits = self.limits(windows.highs.max(), wanted)
        if any(self.most):
            chunks = limited.blocks(order, self.lengths, values, limits)
            found = limited.best_patterns(
                chunks, table, gains, windows, self.most, most_states, clock.flag
            )
        else:
            bonuses = knapsack.Bonuses(table[:, 0].copy(), table[:, 2].copy(), gains)
            chunks = knapsack.split(order, self.lengths, values, limits, bonuses.pieces)
            found = knapsack.best_patterns(chunks, bonuses, windows, most_states, clock.flag)
        clock.check()
        return Packings(chunks, *found)
