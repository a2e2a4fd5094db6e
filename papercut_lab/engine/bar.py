"""The subproblem of cutting: which pieces fit on a bar. A knapsack kernel answers it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from . import knapsack, limited, triples
from .arcs import arcs_of, paths
from .flows import Arc, Bars, Flow, Triple
from .knapsack import Floats, Ints, Windows
from .master import Pattern, Source
from .subproblem import Offers, Question, Subproblem

PricingFunction = Callable[[list[int], list[float], list[int], int], Sequence[int] | None]
"""(lengths, values, limits, capacity) -> how many of each piece make the most valuable pattern."""

STEPS = 10  # of the search under cuts, that count as one state
SHARERS = 3  # how many of one round's patterns may hold the same piece


class _Packings(NamedTuple):
    """What `knapsack.best_patterns` found, for each window and chunk."""

    chunks: knapsack.Chunks
    best: Floats
    tails: Ints
    links: Ints
    missed: Floats

    def counts(self, window: int, chunk: int) -> tuple[tuple[int, int], ...]:
        return knapsack.unwind(self.chunks, self.links, self.tails.item(window, chunk), chunk)


class Knapsack(Subproblem):
    """For `sources` that cut from one list of pieces. It offers up to `quota` varied patterns.

    A `function` of the user's is only a guess, so a weak one costs time but never a wrong answer.
    """

    def __init__(
        self, sources: Sequence[Source], quota: int, function: PricingFunction | None
    ) -> None:
        self._sources, self._quota, self._function = sources, quota, function
        self._most = sources[0].most
        self._lengths = np.array([piece.length for piece in sources[0].pieces], np.int64)
        self._longest_first = np.argsort(-self._lengths, kind="stable")
        self._lows = np.array([source.least for source in sources], np.int64)
        self._highs = np.array([source.length for source in sources], np.int64)

    def price(self, question: Question) -> Offers:
        """Sources that value the pieces alike share one run of the kernel."""
        flows = question.prices.flows
        if cuts := [flow for flow, dual in flows.items() if isinstance(flow, Triple) and dual]:
            return self._price_with_cuts(question, cuts)
        branched = {flow.source for flow in flows if not isinstance(flow, Bars)}
        groups = defaultdict(list)
        for k, s in enumerate(question.sources):
            groups[s if s in branched else None].append(k)
        found, least, complete = [], np.zeros(len(question.sources)), True
        for group in groups.values():
            thresholds = question.thresholds[group]
            packings = self._pack(question, group, thresholds)
            found += self._varied(question, group, packings)
            certain = np.maximum(packings.best.max(axis=1, initial=-np.inf), thresholds)
            least[group] = question.costs[group] - np.maximum(certain, packings.missed)
            complete &= bool((packings.missed <= certain).all())
        return Offers(found, least.tolist(), complete)

    def _price_with_cuts(self, question: Question, cuts: list[Triple]) -> Offers:
        flows = question.prices.flows
        found, least, complete = list[tuple[float, Pattern]](), [], True
        members = np.zeros((len(self._lengths), len(cuts)), np.bool_)
        members[np.array([cut.pieces for cut in cuts]).T, np.arange(len(cuts))] = True
        tolls, flag = -np.array([flows[cut] for cut in cuts]), question.clock.flag
        for k, s in enumerate(question.sources):
            arcs = [flow for flow in flows if isinstance(flow, Arc) and flow.source == s]
            order = self._longest_first
            if not arcs:  # any order will do, and the sooner a toll is paid, the less is searched
                order = order[np.argsort(~members[order].any(axis=1), kind="stable")]
            place, capacity, cost = np.argsort(order), self._highs.item(k), question.costs[k]
            bonuses = knapsack.Bonuses(
                place[[arc.piece for arc in arcs]],
                np.array([arc.start for arc in arcs], np.int64),
                np.array([flows[arc] for arc in arcs], float),
            )
            limits = self._fitting(question.limits[0], capacity)
            pieces = self._lengths[order], question.values[k][order], limits[order], bonuses
            rest, threshold = triples.untolled(*pieces, capacity), question.thresholds[k]
            best, counts, missed = triples.search(
                *pieces, rest, members[order], tolls, threshold, STEPS * question.effort, flag
            )
            question.clock.check()
            firsts = np.argsort(-best, kind="stable")[: np.isfinite(best).sum()]
            offers = ((cost - best[i], Pattern.of(s, counts[i, place])) for i in firsts)
            found += islice((x for x in offers if x[1] not in question.known), self._quota)
            least.append(cost - max(best.max(), threshold, missed))
            complete &= bool(missed <= max(best.max(), threshold))
        return Offers(found, least, complete)

    def best_of_each(self, question: Question) -> Iterator[Pattern]:
        """The best pattern of every source that has one, improving or not. For the root only."""
        group = list(range(len(question.sources)))
        packings = self._pack(question, group, np.full(len(group), -np.inf))
        for k, values in enumerate(packings.best):
            if np.isfinite(values).any():
                yield Pattern(question.sources[k], packings.counts(k, int(values.argmax())))

    def _pack(self, question: Question, group: list[int], thresholds: Floats) -> _Packings:
        s, values = question.sources[group[0]], question.values[group[0]]
        windows = Windows(self._lows[group], self._highs[group], thresholds)
        limits = self._fitting(question.limits[0], windows.highs.max())
        flows = question.prices.flows
        arcs = [flow for flow in flows if isinstance(flow, Arc) and flow.source == s]
        rows = [(arc.piece, arc.count, arc.start, *arc.tally) for arc in arcs]
        table, gains = np.array(rows, np.int64).reshape(-1, 5), np.array([flows[a] for a in arcs])
        # Arcs are defined longest first. Shortest first gives the best pattern around each long
        # piece, which is a more varied batch.
        order = self._longest_first if arcs else self._longest_first[::-1].copy()
        effort, stop = question.effort, question.clock.flag
        if any(self._most):
            chunks = limited.blocks(order, self._lengths, values, limits)
            found = limited.best_patterns(chunks, table, gains, windows, self._most, effort, stop)
        else:
            bonuses = knapsack.Bonuses(table[:, 0].copy(), table[:, 2].copy(), gains)
            chunks = knapsack.split(order, self._lengths, values, limits, bonuses.pieces)
            found = knapsack.best_patterns(chunks, bonuses, windows, effort, stop)
        question.clock.check()
        return _Packings(chunks, *found)

    def _fitting(self, limits: Ints, capacity: int) -> Ints:
        fitting = np.minimum(limits, capacity // self._lengths)
        return np.minimum(fitting, self._most[0]) if self._most[0] else fitting

    def _varied(
        self, question: Question, group: list[int], packings: _Packings
    ) -> list[tuple[float, Pattern]]:
        chunks, best, tails, links, _ = packings
        reduced = (question.costs[group, None] - best).ravel()
        entries = np.argsort(reduced, kind="stable")[: np.isfinite(reduced).sum()]
        if not len(entries):
            return []

        def new(entries: Ints) -> Iterator[tuple[Pattern, float]]:
            for entry in entries.tolist():
                window, chunk = divmod(entry, best.shape[1])
                pattern = Pattern(question.sources[group[window]], packings.counts(window, chunk))
                if pattern not in question.known:
                    yield pattern, reduced.item(entry)

        found = dict(new(knapsack.varied(chunks, links, tails, entries, SHARERS, self._quota)))
        found = found or dict(islice(new(entries), SHARERS))  # known ones may have hidden these
        return [(cost, pattern) for pattern, cost in found.items()]

    def guess(self, question: Question) -> Iterator[Pattern]:
        if self._function is None:
            return
        for s, source, values in zip(question.sources, self._sources, question.values, strict=True):
            lengths = self._lengths.tolist()
            limits = self._fitting(question.limits[0], source.length).tolist()
            counts = self._function(lengths[:], values.tolist(), limits[:], source.length)
            question.clock.check()
            if counts is not None and _filled(list(counts), lengths, limits, source.length):
                pattern = Pattern.of(s, counts)
                if source.holds(pattern.counts):
                    yield pattern

    def flows(self, sources: Sequence[Source], pattern: Pattern) -> dict[Flow, int]:
        flows: dict[Flow, int] = {Bars(pattern.source): 1}
        if len(sources) > 1:  # with a single source, these totals say nothing new
            flows |= {Bars(None): 1} | super().flows(sources, pattern)
        return flows | dict.fromkeys(arcs_of(sources[pattern.source], pattern), 1)

    def amount(self, source: Source, pattern: Pattern, flow: Flow) -> int:
        if isinstance(flow, Arc):
            return flow in arcs_of(source, pattern)
        return super().amount(source, pattern, flow)

    def whole(self, s: int, source: Source, uses: Mapping[Pattern, float]) -> Counter[Pattern]:
        flows: dict[Flow, float] = defaultdict(float)
        for pattern, use in uses.items():
            for arc in arcs_of(source, pattern):
                flows[arc] += use
        return paths(s, source, flows)

    def describe(self, sources: Sequence[Source], flow: Flow) -> str:
        source = sources[flow.source or 0]
        bars = f"{source.name} bars" if len(sources) > 1 else "bars"
        if isinstance(flow, Bars):
            return bars
        piece = source.pieces[flow.piece].name
        piece += f" ({float(source.pieces[flow.piece].length * source.unit):.12g})"
        if not isinstance(flow, Arc):
            return f"pieces of {piece} cut from {bars}"
        piece = f"{flow.count} × {piece}" if flow.count > 1 else piece
        return f"{bars} with {piece} at position {float(flow.start * source.unit):.12g}"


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
