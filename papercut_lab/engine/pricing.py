"""Pricing: given the prices of the rows, find patterns that are worth more than they cost."""

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from . import knapsack
from .clock import Clock
from .flows import Arc, Bars, Flow, Pieces, flows_of
from .knapsack import Floats, Ints
from .master import Master, Pattern, Piece, column_of

PricingFunction = Callable[[list[int], list[float], list[int], int], Sequence[int] | None]
"""(lengths, values, limits, capacity) -> how many of each piece make the most valuable pattern."""

STATES = (2_000, 50_000, 2_000_000)  # short lists first: any good pattern will do until the end
PATTERNS_A_ROUND = 40
SHARERS = 3  # how many of one round's patterns may hold the same piece


@dataclass(frozen=True)
class Prices:
    """Duals of the master's rows and of the branching rows.

    With `farkas` they prove the columns so far infeasible, and costs do not count.
    """

    rows: Floats
    flows: Mapping[Flow, float] = field(default_factory=dict)
    farkas: bool = False


@dataclass(frozen=True)
class Priced:
    """New patterns of negative reduced cost, best first, and each source's least reduced cost.

    `reduced` is a valid lower bound even when the search was not `complete`.
    """

    patterns: list[Pattern]
    reduced: list[float]
    complete: bool


class _Rack:
    """One list of pieces as arrays, with the sources that cut from it."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self.sources: list[int] = []
        self.lengths = np.array([piece.length for piece in pieces], np.int64)
        self.limits = np.array([piece.limit for piece in pieces], np.int64)
        self.costs = np.array([piece.cost for piece in pieces], float)
        self.longest_first = np.argsort(-self.lengths, kind="stable")
        feeds = [(i, *feed) for i, piece in enumerate(pieces) for feed in piece.feeds.items()]
        self.feeder, self.fed = (np.array([f[k] for f in feeds], np.int64) for k in (0, 1))
        self.amounts = np.array([f[2] for f in feeds], float)

    def values(self, prices: Prices) -> Floats:
        earned = np.bincount(self.feeder, self.amounts * prices.rows[self.fed], len(self.costs))
        return earned - (0.0 if prices.farkas else self.costs)

    def limits_within(self, wanted: Floats | None) -> Ints:
        """The limits, lowered so that no piece feeds a row much more than is still wanted."""
        limits = self.limits.copy()
        if wanted is not None:
            feeding = self.amounts > 0
            enough = np.ceil(wanted[self.fed[feeding]] / self.amounts[feeding] - 1e-9)
            np.minimum.at(limits, self.feeder[feeding], enough.clip(0, 2**53).astype(np.int64))
        return limits


class Pricing:
    """Solves the pricing problems of a master.

    A `function` of the user's is asked first. Ours runs only when theirs finds nothing, to make
    sure that nothing is left, so a faulty function costs time but never a wrong answer.
    """

    def __init__(
        self, master: Master, clock: Clock, function: PricingFunction | None = None
    ) -> None:
        self.master, self.clock, self.function = master, clock, function
        racks: dict[int, _Rack] = {}
        for s, source in enumerate(master.sources):
            if id(source.pieces) not in racks:
                racks[id(source.pieces)] = _Rack(source.pieces)
            racks[id(source.pieces)].sources.append(s)
        self._racks = list(racks.values())
        self._dearest = max([1e-9] + [abs(source.cost) for source in master.sources])

    def reduced_cost(self, pattern: Pattern, prices: Prices) -> float:
        cost, feeds = column_of(self.master.sources, pattern)
        earned = sum(prices.rows.item(row) * amount for row, amount in feeds.items())
        if prices.flows:
            flows = flows_of(self.master.sources, pattern)
            earned += sum(dual * flows.get(flow, 0) for flow, dual in prices.flows.items())
        return (0 if prices.farkas else cost) - earned

    def tolerance(self, prices: Prices, value: float) -> float:
        """Reduced costs this near zero are ignored. Over all the bars, that is far from a step."""
        if prices.farkas:
            return 1e-9 * float(max([*np.abs(prices.rows), *map(abs, prices.flows.values())]))
        share = 1e-3 * self.master.step / max(abs(value), 1e-9) or 1e-9
        return self._dearest * min(1e-9, max(1e-14, share))

    def __call__(
        self,
        prices: Prices,
        value: float,
        known: Container[Pattern],
        wanted: Floats | None = None,
    ) -> Priced:
        """Price at an LP of this `value`. In a dive, `wanted` is what each row still lacks."""
        tolerance = self.tolerance(prices, value)
        if self.function and (own := self._ask(self.function, prices, tolerance, known, wanted)):
            return Priced(own, [-np.inf] * len(self.master.sources), complete=False)
        branched = {flow.source for flow in prices.flows if not isinstance(flow, Bars)}
        for most_states in STATES:
            found: list[tuple[float, Pattern]] = []
            reduced, complete = [-tolerance] * len(self.master.sources), True
            for rack in self._racks:
                groups = [[s] for s in rack.sources if s in branched]
                groups.append([s for s in rack.sources if s not in branched])
                for group in filter(None, groups):
                    patterns, least, whole = self._knapsack(
                        rack, group, prices, tolerance, known, wanted, most_states
                    )
                    found += patterns
                    complete &= whole
                    for s, lowest in zip(group, least, strict=True):
                        reduced[s] = lowest
            if found or complete:
                break
        if prices.farkas and not found and min(reduced) < -1e4 * tolerance:
            complete = False  # a known pattern refutes the proof
        return Priced([pattern for _, pattern in sorted(found)], reduced, complete)

    def _knapsack(
        self,
        rack: _Rack,
        group: list[int],
        prices: Prices,
        tolerance: float,
        known: Container[Pattern],
        wanted: Floats | None,
        most_states: int,
    ) -> tuple[list[tuple[float, Pattern]], list[float], bool]:
        """Price a group of sources that value the pieces alike."""
        sources = [self.master.sources[s] for s in group]
        values, arcs = rack.values(prices), []
        for flow, dual in prices.flows.items():
            if isinstance(flow, Pieces) and flow.source == group[0]:
                values[flow.piece] += dual
            elif isinstance(flow, Arc) and flow.source == group[0]:
                arcs.append((flow.piece, flow.start, dual))
        bonuses = knapsack.Bonuses(
            np.array([arc[0] for arc in arcs], np.int64),
            np.array([arc[1] for arc in arcs], np.int64),
            np.array([arc[2] for arc in arcs], float),
        )
        costs = np.array([self._bar_cost(s, prices) for s in group])
        windows = knapsack.Windows(
            np.array([source.least for source in sources], np.int64),
            np.array([source.length for source in sources], np.int64),
            costs + tolerance,
        )
        # Arcs are defined longest first. Shortest first gives the best pattern around each long
        # piece, which is a more varied batch.
        order = rack.longest_first if arcs else rack.longest_first[::-1].copy()
        limits = np.minimum(rack.limits_within(wanted), windows.highs.max() // rack.lengths)
        chunks = knapsack.split(order, rack.lengths, values, limits, bonuses.pieces)
        best, tails, links, missed = knapsack.best_patterns(
            chunks, bonuses, windows, most_states, self.clock.flag
        )
        self.clock.check()

        reduced = (costs[:, None] - best).ravel()
        found: dict[Pattern, float] = {}
        holders: dict[int, Counter[int]] = defaultdict(Counter)
        for entry in np.argsort(reduced, kind="stable")[: np.isfinite(reduced).sum()].tolist():
            s, k = divmod(entry, best.shape[1])
            pattern = Pattern(group[s], knapsack.unwind(chunks, links, tails.item(s, k), k))
            if pattern in known or any(holders[s][i] >= SHARERS for i, _ in pattern.counts):
                continue
            found[pattern] = reduced[entry]
            holders[s].update(i for i, _ in pattern.counts)
            if len(found) == PATTERNS_A_ROUND:
                break
        certain = np.maximum(best.max(axis=1, initial=-np.inf), windows.thresholds)
        least = costs - np.maximum(certain, missed)
        return [(r, p) for p, r in found.items()], least.tolist(), bool((missed <= certain).all())

    def _bar_cost(self, s: int, prices: Prices) -> float:
        """The reduced cost of a bar of source s before any piece is cut from it."""
        source = self.master.sources[s]
        earned = sum(prices.rows.item(row) * amount for row, amount in source.feeds.items())
        earned += prices.flows.get(Bars(s), 0) + prices.flows.get(Bars(None), 0)
        return (0.0 if prices.farkas else source.cost) - earned

    def _ask(
        self,
        function: PricingFunction,
        prices: Prices,
        tolerance: float,
        known: Container[Pattern],
        wanted: Floats | None,
    ) -> list[Pattern]:
        """The patterns of the user's function that really do improve the LP."""
        found = []
        for rack in self._racks:
            lengths, values = rack.lengths.tolist(), rack.values(prices).tolist()
            for s in rack.sources:
                source = self.master.sources[s]
                limits = np.minimum(rack.limits_within(wanted), source.length // rack.lengths)
                counts = function(lengths[:], values[:], limits.tolist(), source.length)
                self.clock.check()
                if counts is None:
                    continue
                filled = _filled(list(counts), lengths, limits.tolist(), source.length)
                pattern = Pattern.of(s, counts)
                new = filled >= max(1, source.least) and pattern not in known
                if new and self.reduced_cost(pattern, prices) < -tolerance:
                    found.append(pattern)
        return found


def _filled(counts: list[int], lengths: list[int], limits: list[int], capacity: int) -> int:
    """The length of a user's pattern. Raises if it is not a pattern."""
    said = f"The pricing function returned {counts}"
    if len(counts) != len(lengths):
        raise ValueError(f"{said}, but should give one count for each of {len(lengths)} pieces.")
    if any(n != int(n) or not 0 <= n <= most for n, most in zip(counts, limits, strict=True)):
        raise ValueError(f"{said}, but counts are whole numbers from 0 to the limits {limits}.")
    filled = sum(int(n) * length for n, length in zip(counts, lengths, strict=True))
    if filled > capacity:
        raise ValueError(f"{said}. This pattern is {filled} long; the bar is {capacity}.")
    return filled
