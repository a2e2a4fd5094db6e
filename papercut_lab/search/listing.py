"""Writing patterns out one by one, for models small enough to be an ordinary MIP."""

import itertools
from collections.abc import Iterable, Iterator

from ..core.clock import Clock
from ..engine.master import Master, Pattern, Source


def all_if_few(master: Master, most: int, clock: Clock) -> list[Pattern] | None:
    """Every pattern of every source, or None if there are more than `most`."""
    return if_few((patterns_of(s, source, clock) for s, source in enumerate(master.sources)), most)


def if_few(lists: Iterable[Iterable[Pattern]], most: int) -> list[Pattern] | None:
    patterns = list(itertools.islice(itertools.chain.from_iterable(lists), most + 1))
    return patterns if len(patterns) <= most else None


def patterns_of(s: int, source: Source, clock: Clock) -> Iterator[Pattern]:
    """Every pattern that ends in the source's window."""
    pieces = source.pieces
    stack: list[tuple[int, int, tuple[tuple[int, int], ...]]] = [(0, 0, ())]
    rest = [0] * (len(pieces) + 1)  # the total length of the pieces from i on
    for i in reversed(range(len(pieces))):
        rest[i] = rest[i + 1] + pieces[i].length * pieces[i].limit
    while stack:
        clock.check()
        first, filled, counts = stack.pop()
        if any(source.most) and not source.holds(counts):
            continue
        if counts and filled >= source.least:
            yield Pattern(s, counts)
        for i in range(first, len(pieces)):
            length = pieces[i].length
            fewest = max(1, -((filled + rest[i + 1] - source.least) // length))
            for n in range(fewest, min(pieces[i].limit, (source.length - filled) // length) + 1):
                stack.append((i + 1, filled + n * length, (*counts, (i, n))))
