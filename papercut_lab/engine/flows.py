"""What to branch on: sums over patterns that must be whole, and that pricing can respect.

Lay every pattern out with its longest pieces first. It is then a path along the bar, with one arc
for each piece, and an LP solution is a flow. If the flow on every arc is whole, it splits into
whole paths, so branching on arcs alone would be enough. Totals come first because they move the
bound more.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from ..core.clock import Declined
from .master import Pattern, Source

WHOLE = 1e-6
LARGE = 100
MOST_ARCS = 100_000


@dataclass(frozen=True)
class Bars:
    """The number of bars cut from one source, or from all of them if `source` is None."""

    source: int | None


@dataclass(frozen=True)
class Pieces:
    """The number of copies of one piece cut from one source."""

    source: int
    piece: int


@dataclass(frozen=True)
class Arc:
    """The number of bars of a source on which a copy of `piece` starts at position `start`.

    Where a bar's pieces or kinds are limited, an arc is all `count` copies of the piece, and
    `tally` is how many of each came before it. Any path of such arcs keeps to the limits.
    """

    source: int
    piece: int
    start: int
    count: int = 1
    tally: tuple[int, int] = (0, 0)

    def end(self, source: Source) -> tuple[int, tuple[int, int]]:
        pieces, kinds = self.tally
        tally = pieces + self.count * bool(source.most_pieces), kinds + bool(source.most_kinds)
        return self.start + self.count * source.pieces[self.piece].length, tally


Flow = Bars | Pieces | Arc

BranchingFunction = Callable[[Mapping[Flow, float]], Flow]
"""Is given every fractional flow with its value, and returns the one to branch on."""


def flows_of(sources: Sequence[Source], pattern: Pattern) -> dict[Flow, int]:
    """What one use of the pattern adds to each flow."""
    if sources[pattern.source].nest:  # two stages make no single path
        pieces_cut: dict[Flow, int] = {
            Pieces(pattern.source, i): count for i, count in pattern.counts
        }
        return {Bars(pattern.source): 1, **pieces_cut}
    if sum(count for _, count in pattern.counts) > MOST_ARCS:
        raise Declined(f"Branching needs at most {MOST_ARCS:,} pieces on a bar.")
    flows: dict[Flow, int] = {Bars(pattern.source): 1}
    several = len(sources) > 1  # with a single source, these totals say nothing new
    if several:
        flows[Bars(None)] = 1
    source, start, tally = sources[pattern.source], 0, (0, 0)
    for i, count in sorted(pattern.counts, key=lambda pair: -source.pieces[pair[0]].length):
        if several:
            flows[Pieces(pattern.source, i)] = count
        for copies in [count] if any(source.most) else [1] * count:
            flows[arc := Arc(pattern.source, i, start, copies, tally)] = 1
            start, tally = arc.end(source)
    return flows


def total_flows(sources: Sequence[Source], uses: Mapping[Pattern, float]) -> dict[Flow, float]:
    totals: dict[Flow, float] = defaultdict(float)
    for pattern, use in uses.items():
        for flow, amount in flows_of(sources, pattern).items():
            totals[flow] += use * amount
    return totals


def distance_to_whole(value: float) -> float:
    return abs(value - round(value))


def choose_flow(fractional: Mapping[Flow, float]) -> Flow:
    """Our branching function: bars, then pieces, then arcs, each as near a half as there is.

    Large flows of pieces and arcs come last: the LP can shift one of many at no cost, for ever.
    """

    def rank(flow: Flow) -> tuple[int, bool, float]:
        nearness = -round(distance_to_whole(fractional[flow]), 6)
        if isinstance(flow, Bars):
            return 0, flow.source is not None, nearness
        return 1 + (fractional[flow] > LARGE), isinstance(flow, Arc), nearness

    return min(fractional, key=rank)


def decompose(sources: Sequence[Source], flows: Mapping[Flow, float]) -> Counter[Pattern] | None:
    """Split whole flows into patterns that, between them, cut the very same pieces.

    Arc flows always split. The totals of a nest may not, and then there is None.
    """
    leaving: dict[tuple[int, int, tuple[int, int]], dict[Arc, int]] = defaultdict(dict)
    for flow, value in flows.items():
        if isinstance(flow, Arc) and round(value):
            leaving[flow.source, flow.start, flow.tally][flow] = round(value)

    def walk(source: int) -> Iterator[tuple[dict[Arc, int], Arc]]:
        position, tally = 0, (0, 0)
        while arcs := leaving[source, position, tally]:
            yield arcs, (arc := next(iter(arcs)))
            position, tally = arc.end(sources[source])

    patterns: Counter[Pattern] = Counter()
    for source in range(len(sources)):
        if (nest := sources[source].nest) and (bars := round(flows.get(Bars(source), 0))):
            cut = {
                f.piece: round(n)
                for f, n in flows.items()
                if isinstance(f, Pieces) and f.source == source
            }
            if bars > 1 or (pattern := nest.arrange(source, cut)) is None:
                return None
            patterns[pattern] = 1
        while path := list(walk(source)):
            times, counts = min(arcs[arc] for arcs, arc in path), Counter[int]()
            for arcs, arc in path:
                counts[arc.piece] += arc.count
                arcs[arc] -= times
                if not arcs[arc]:
                    del arcs[arc]
            patterns[Pattern(source, tuple(sorted(counts.items())))] += times
    return patterns


def describe(sources: Sequence[Source], flow: Flow) -> str:
    if flow.source is None:
        return "bars in all"
    source = sources[flow.source]
    bars = f"{source.name} bars" if len(sources) > 1 else "bars"
    if isinstance(flow, Bars):
        return bars
    piece = source.pieces[flow.piece].name
    piece += f" ({float(source.pieces[flow.piece].length * source.unit):.12g})"
    if isinstance(flow, Pieces):
        return f"pieces of {piece} cut from {bars}"
    piece = f"{flow.count} × {piece}" if flow.count > 1 else piece
    return f"{bars} with {piece} at position {float(flow.start * source.unit):.12g}"
