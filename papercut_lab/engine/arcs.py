"""Patterns as paths along a bar.

Lay every pattern out with its longest pieces first. It is then a path with one arc for each piece,
and an LP solution is a flow. If the flow on every arc is whole, it splits into whole paths, so
branching on arcs alone would be enough. Totals come first because they move the bound more.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from ..core.clock import Declined
from .flows import Arc, Flow
from .master import Pattern, Source

MOST_ARCS = 100_000


def arcs_of(source: Source, pattern: Pattern) -> Iterator[Arc]:
    if sum(count for _, count in pattern.counts) > MOST_ARCS:
        raise Declined(f"Branching needs at most {MOST_ARCS:,} pieces on a bar.")
    start, tally = 0, (0, 0)
    for i, count in sorted(pattern.counts, key=lambda pair: -source.pieces[pair[0]].length):
        for copies in [count] if any(source.most) else [1] * count:
            yield (arc := Arc(pattern.source, i, start, copies, tally))
            start, tally = arc.end(source)


def paths(s: int, source: Source, flows: Mapping[Flow, float]) -> Counter[Pattern]:
    """Split the whole flows of source s into patterns that, between them, cut the same pieces."""
    leaving: dict[tuple[int, tuple[int, int]], dict[Arc, int]] = defaultdict(dict)
    for flow, value in flows.items():
        if isinstance(flow, Arc) and flow.source == s and round(value):
            leaving[flow.start, flow.tally][flow] = round(value)

    def walk() -> Iterator[tuple[dict[Arc, int], Arc]]:
        place = 0, (0, 0)
        while arcs := leaving[place]:
            yield arcs, (arc := next(iter(arcs)))
            place = arc.end(source)

    patterns: Counter[Pattern] = Counter()
    while path := list(walk()):
        times, counts = min(arcs[arc] for arcs, arc in path), Counter[int]()
        for arcs, arc in path:
            counts[arc.piece] += arc.count
            arcs[arc] -= times
            if not arcs[arc]:
                del arcs[arc]
        patterns[Pattern(s, tuple(sorted(counts.items())))] += times
    return patterns
