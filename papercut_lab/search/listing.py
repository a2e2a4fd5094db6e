"""Writing patterns out one by one, for models small enough to be an ordinary MIP."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ..core.clock import Clock
from ..engine.knapsack import Floats
from ..engine.master import Master, Pattern, Source
from ..engine.pricing import Pricing
from ..engine.subproblem import Prices

MOST_PAIRED = 1000  # lengths
MOST_CELLS = 3_000_000  # a bar's positions times its pieces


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


def snug_patterns(source: Source, most: int) -> list[Pattern]:
    """For a master's only source: each pair of pieces, with the longest piece that then fits.

    It keeps the `most` that waste the least. Pricing finds such patterns only a few at a time,
    since the best ones of a round all share the same overpriced pieces.
    """
    order = sorted(range(len(source.pieces)), key=lambda i: source.pieces[i].length)
    lengths = np.array([0, *(source.pieces[i].length for i in order)])  # 0 is no piece
    a, b = np.tril_indices(min(len(lengths), MOST_PAIRED))
    room = source.length - lengths[a] - lengths[b]
    c = np.searchsorted(lengths, room, side="right") - 1
    waste, once = room - lengths[c], np.flatnonzero((room >= 0) & (c <= b) & (b > 0))
    found = []
    for k in once[np.argsort(waste[once], kind="stable")[:most]]:
        counts = sorted(Counter(order[i - 1] for i in (a[k], b[k], c[k]) if i).items())
        if all(n <= source.pieces[i].limit for i, n in counts) and source.holds(counts):
            found.append((waste[k], Pattern(0, tuple(counts))))
    return [pattern for _, pattern in sorted(found)]


def nearly_best(
    pricing: Pricing, prices: Prices, slack: float, most: int
) -> tuple[list[Pattern], float]:
    """Up to `most` patterns of least reduced cost, and a reduced cost that all others reach.

    It looks no further than `slack`. The sources must be plain bars, short enough for `can_list`.
    """
    values, costs = pricing.pieces.values(prices), pricing.bar_costs(prices)
    sources, found = pricing.master.sources, list[tuple[float, Pattern]]()
    groups = defaultdict(list)
    for s, source in enumerate(sources):
        groups[id(source.pieces)].append(s)
    for group in groups.values():
        pricing.clock.check()
        own, slack = _nearly_best(sources, group, values[group[0]], costs, slack, most)
        found += own
    found.sort()
    slack = min(slack, found[most][0]) if len(found) > most else slack
    return [pattern for reduced, pattern in found if reduced < slack], slack


def can_list(master: Master) -> bool:
    plain = not any(source.nest or any(source.most) for source in master.sources)
    return plain and all(s.length * len(s.pieces) <= MOST_CELLS for s in master.sources)


def _nearly_best(
    sources: Sequence[Source],
    group: list[int],
    values: Floats,
    costs: Floats,
    slack: float,
    most: int,
) -> tuple[list[tuple[float, Pattern]], float]:
    """For sources with the same pieces. best[i, f] is the most that those before i earn in just f.

    So a pattern that is built from its last piece to its first knows its least reduced cost at
    every step, and none is a dead end.
    """
    pieces, longest = sources[group[0]].pieces, max(sources[s].length for s in group)
    best = np.full((len(pieces) + 1, longest + 1), -np.inf)
    best[0, 0] = 0
    counts = [range(min(p.limit, longest // p.length) + 1) for p in pieces]
    for i, piece in enumerate(pieces):
        for n in counts[i]:
            after = best[i + 1, n * piece.length :]
            np.maximum(after, best[i, : len(after)] + n * values[i], out=after)

    ends = [np.arange(max(1, sources[s].least), sources[s].length + 1) for s in group]
    owner, left = np.repeat(group, list(map(len, ends))), np.concatenate(ends)
    least = costs[owner] - best[-1, left]  # first, so that no table below has a row for every end
    if (least < slack).sum() > most:
        slack = np.partition(least, most).item(most)
    owner, left = owner[least < slack], left[least < slack]
    reduced, steps = costs[owner], []
    for i in reversed(range(len(pieces))):
        taken = np.array(counts[i])
        rest, then = left[:, None] - taken * pieces[i].length, reduced[:, None] - taken * values[i]
        least = np.where(rest >= 0, then - best[i, rest.clip(0)], np.inf)
        if (least < slack).sum() > most:
            slack = np.partition(least.ravel(), most).item(most)
        rows, taken = np.nonzero(least < slack)
        left, reduced = rest[rows, taken], then[rows, taken]
        steps.append((rows, taken))

    at, table = np.arange(len(left)), []
    for rows, taken in reversed(steps):
        table.append(taken[at])
        at = rows[at]
    patterns = map(Pattern.of, owner[at].tolist(), np.array(table).T.tolist())
    return list(zip(reduced.tolist(), patterns, strict=True)), slack
