"""Pricing: given the prices of the rows, find patterns that are worth more than they cost."""

from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ..core.clock import Clock
from .flows import Bars, flows_of
from .knapsack import Floats, Ints, Windows
from .master import Master, Pattern, column_of
from .pieces import PieceArrays, Prices
from .two_stage import TwoStagePricing

PricingFunction = Callable[[list[int], list[float], list[int], int], Sequence[int] | None]
"""(lengths, values, limits, capacity) -> how many of each piece make the most valuable pattern."""

STATES = (2_000, 50_000, 2_000_000)  # short lists first: any good pattern will do until the end
PATTERNS_A_ROUND = 40
SHARERS = 3  # how many of one round's patterns may hold the same piece


@dataclass(frozen=True)
class Priced:
    """New patterns of negative reduced cost, best first, and each source's least reduced cost.

    `reduced` is a valid lower bound even when the search was not `complete`.
    """

    patterns: list[Pattern]
    reduced: list[float]
    complete: bool


class Pricing:
    """Solves the pricing problems of a master.

    A `function` of the user's is asked first. Ours runs only when theirs finds nothing, to make
    sure that nothing is left, so a faulty function costs time but never a wrong answer.
    """

    def __init__(
        self,
        master: Master,
        clock: Clock,
        function: PricingFunction | None = None,
        states: Sequence[int] = (),
    ) -> None:
        self.master, self.clock, self.function = master, clock, function
        self._states = states or STATES
        arrays: dict[object, PieceArrays] = {}
        nests = dict.fromkeys(source.nest for source in master.sources if source.nest)
        self._nests = [TwoStagePricing(nest, master.sources) for nest in nests]
        for s, source in enumerate(master.sources):
            if source.nest or not any(piece.limit for piece in source.pieces):
                continue
            if (key := (id(source.pieces), source.most)) not in arrays:
                arrays[key] = PieceArrays(source.pieces, source.most)
            arrays[key].sources.append(s)
        self._arrays = list(arrays.values())
        self._quota = max(4, PATTERNS_A_ROUND // max(1, len(arrays)))

    def reduced_cost(self, pattern: Pattern, prices: Prices) -> float:
        cost, feeds = column_of(self.master.sources, pattern)
        earned = sum(prices.rows.item(row) * amount for row, amount in feeds.items())
        if prices.flows:
            flows = flows_of(self.master.sources, pattern)
            earned += sum(dual * flows.get(flow, 0) for flow, dual in prices.flows.items())
        return (0 if prices.farkas else cost) - earned

    def tolerances(self, prices: Prices, value: float) -> Floats:
        """For each source, the reduced cost that counts as zero.

        It is a share of the source's own cost, far less than a step even over a whole plan.
        """
        sources, step = self.master.sources, self.master.step
        if prices.farkas:
            largest = max([*np.abs(prices.rows), *map(abs, prices.flows.values())])
            return np.full(len(sources), 1e-9 * largest)
        share = min(1e-9, max(1e-14, 1e-3 * step / max(abs(value), 1e-9) or 1))
        sizes = [max(abs(s.cost), abs(self._bar_cost(k, prices))) for k, s in enumerate(sources)]
        return share * np.maximum(sizes, step or 1)

    def __call__(
        self,
        prices: Prices,
        value: float,
        known: Container[Pattern],
        wanted: Floats | None = None,
    ) -> Priced:
        """Price at an LP of this `value`. In a dive, `wanted` is what each row still lacks."""
        tolerance = self.tolerances(prices, value)
        if self.function and (own := self._ask(self.function, prices, tolerance, known, wanted)):
            return Priced(own, [-np.inf] * len(self.master.sources), complete=False)
        branched = {flow.source for flow in prices.flows if not isinstance(flow, Bars)}
        for most_states in self._states:
            found: list[tuple[float, Pattern]] = []
            reduced, complete = (-tolerance).tolist(), True
            for pieces in self._arrays:
                groups = [[s] for s in pieces.sources if s in branched]
                groups.append([s for s in pieces.sources if s not in branched])
                for group in filter(None, groups):
                    patterns, least, whole = self._knapsack(
                        pieces, group, prices, tolerance, known, wanted, most_states
                    )
                    found += patterns
                    complete &= whole
                    for s, lowest in zip(group, least, strict=True):
                        reduced[s] = lowest
            for nest in self._nests:
                costs = np.array([self._bar_cost(s, prices) for s in nest.sources])
                patterns, least, whole = nest.price(
                    prices, costs, tolerance[nest.sources], known, most_states, self.clock
                )
                found += patterns
                complete &= whole
                for s, lowest in zip(nest.sources, least, strict=True):
                    reduced[s] = lowest
            if found or complete:
                break
        if prices.farkas and not found and (np.array(reduced) < -1e4 * tolerance).any():
            complete = False  # a known pattern refutes the proof
        return Priced([pattern for _, pattern in sorted(found)], reduced, complete)

    def best_of_each(self, prices: Prices) -> list[Pattern]:
        """The best pattern of every source that has one, improving or not. For the root only."""
        patterns = []
        for pieces in self._arrays:
            windows = self._windows(pieces.sources, np.full(len(pieces.sources), -np.inf))
            packings = pieces.pack(pieces.sources[0], prices, windows, None, STATES[1], self.clock)
            for s, values in enumerate(packings.best):
                if np.isfinite(values).any():
                    patterns.append(
                        Pattern(pieces.sources[s], packings.counts(s, int(values.argmax())))
                    )
        return patterns

    def _windows(self, group: list[int], thresholds: Floats) -> Windows:
        sources = [self.master.sources[s] for s in group]
        lows = np.array([source.least for source in sources], np.int64)
        return Windows(lows, np.array([source.length for source in sources], np.int64), thresholds)

    def _knapsack(
        self,
        pieces: PieceArrays,
        group: list[int],
        prices: Prices,
        tolerance: Floats,
        known: Container[Pattern],
        wanted: Floats | None,
        most_states: int,
    ) -> tuple[list[tuple[float, Pattern]], list[float], bool]:
        """Price a group of sources that value the pieces alike."""
        costs = np.array([self._bar_cost(s, prices) for s in group])
        windows = self._windows(group, costs + tolerance[group])
        packings = pieces.pack(group[0], prices, windows, wanted, most_states, self.clock)
        best, missed = packings.best, packings.missed

        reduced = (costs[:, None] - best).ravel()
        entries = np.argsort(reduced, kind="stable")[: np.isfinite(reduced).sum()]

        def new(entries: Ints) -> Iterator[tuple[Pattern, float]]:
            for entry in entries.tolist():
                s, k = divmod(entry, best.shape[1])
                if (pattern := Pattern(group[s], packings.counts(s, k))) not in known:
                    yield pattern, reduced.item(entry)

        found = dict(new(packings.varied(entries, SHARERS, self._quota)))
        found = found or dict(islice(new(entries), SHARERS))  # known ones may have hidden these
        certain = np.maximum(best.max(axis=1, initial=-np.inf), windows.thresholds)
        least = costs - np.maximum(certain, missed)
        return [(r, p) for p, r in found.items()], least.tolist(), bool((missed <= certain).all())

    def _bar_cost(self, s: int, prices: Prices) -> float:
        """The reduced cost of a bar of source s before any piece is cut from it."""
        source = self.master.sources[s]
        earned = sum(prices.rows.item(row) * amount for row, amount in source.feeds.items())
        if prices.flows:
            earned += prices.flows.get(Bars(s), 0) + prices.flows.get(Bars(None), 0)
        return (0.0 if prices.farkas else source.cost) - earned

    def _ask(
        self,
        function: PricingFunction,
        prices: Prices,
        tolerance: Floats,
        known: Container[Pattern],
        wanted: Floats | None,
    ) -> list[Pattern]:
        """The patterns of the user's function that really do improve the LP."""
        found = []
        for pieces in self._arrays:
            lengths, values = pieces.lengths.tolist(), pieces.values(prices).tolist()
            for s in pieces.sources:
                source = self.master.sources[s]
                limits = pieces.limits(source.length, wanted)
                counts = function(lengths[:], values[:], limits.tolist(), source.length)
                self.clock.check()
                if counts is None:
                    continue
                filled = _filled(list(counts), lengths, limits.tolist(), source.length)
                pattern = Pattern.of(s, counts)
                new = filled and source.holds(pattern.counts) and pattern not in known
                if new and self.reduced_cost(pattern, prices) < -tolerance[s]:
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
