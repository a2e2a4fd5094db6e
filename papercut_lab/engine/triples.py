"""Subset-row cuts on three pieces (Jepsen, Petersen, Spoorendonk and Pisinger 2008).

Take three pieces, of which a plan cuts d in all. A bar that holds a of them holds a // 2 pairs, so

    sum over the patterns p of  (a[p] // 2) * x[p]  <=  d // 2.

The LP may break this if d is odd. The row's dual is a toll on every second piece of the three. That
is no value for a piece or an arc, so the knapsack becomes a search.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from .compiling import kernel
from .flows import WHOLE, Triple, distance_to_whole
from .knapsack import Bonuses, Flags, Floats, Ints
from .master import Pattern

VIOLATION = 0.02  # of a cut that is worth adding


def violated(uses: Mapping[Pattern, float], totals: Sequence[int]) -> list[Triple]:
    """The most violated first. It tries each piece with any two that share a bar with it."""
    counts = np.zeros((len(uses), len(totals)))
    for row, pattern in zip(counts, uses, strict=True):
        for i, n in pattern.counts:
            row[i] = n
    x, odd, wanted = np.array(list(uses.values())), counts % 2, np.array(totals)
    alone = x @ (counts // 2)  # the pairs of one piece
    shared = odd.T * x @ odd
    split = odd[[distance_to_whole(use) > WHOLE for use in x]]
    found = {}
    for i in np.flatnonzero(split.any(axis=0)).tolist():
        near = np.flatnonzero(split[:, i] @ split)
        near = near[near != i]
        with_i, own = odd[:, near].T * (x * odd[:, i]), alone[near] + shared[i, near]
        pairs = alone[i] + np.add.outer(own, own) + shared[np.ix_(near, near)]
        pairs -= 2 * with_i @ odd[:, near]  # all three make one pair, and not three
        excess = pairs - (wanted[i] + np.add.outer(wanted[near], wanted[near])) // 2
        for j, k in zip(*np.nonzero(np.triu(excess, 1) > VIOLATION), strict=True):
            first, second, third = sorted(map(int, (i, near[j], near[k])))
            found[Triple((first, second, third))] = round(excess[j, k], 6)
    return sorted(found, key=lambda triple: -found[triple])


@kernel
def untolled(
    lengths: Ints, values: Floats, limits: Ints, bonuses: Bonuses, capacity: int
) -> Floats:
    """rest[i, p], the most that pieces i, i + 1, ... can earn from position p on, with no tolls.

    rest[i, p] = max over n of  what n copies of i earn from p on + rest[i + 1, p + n * length[i]]
    """
    rest = np.empty((len(lengths) + 1, capacity + 1))
    rest[-1] = 0.0
    earned, gain = np.empty(capacity + 1), np.empty(capacity + 1)
    for i in range(len(lengths) - 1, -1, -1):
        rest[i], earned[:], gain[:] = rest[i + 1], 0.0, values[i]
        for b in range(len(bonuses.pieces)):
            if bonuses.pieces[b] == i and bonuses.starts[b] <= capacity:
                gain[bonuses.starts[b]] += bonuses.values[b]
        for n in range(1, limits[i] + 1):
            end = n * lengths[i]
            here, after, last = rest[i], rest[i + 1, end:], gain[end - lengths[i] :]
            for p in range(len(after)):
                earned[p] += last[p]
                here[p] = max(here[p], earned[p] + after[p])
    return rest


@kernel
def search(
    lengths: Ints,
    values: Floats,
    limits: Ints,
    bonuses: Bonuses,
    rest: Floats,
    members: Flags,
    tolls: Floats,
    threshold: float,
    steps: int,
    stop: Flags,
) -> tuple[Floats, Ints, float]:
    """Depth first, a copy at a time. Tolls only lower a worth, so `rest` says when to turn back.

    Piece i is in cut c if members[i, c]. For each first piece, it gives the best worth over the
    threshold that was found, and those counts. Then the most that a pattern could be worth among
    those that it had no `steps` left for.
    """
    size, capacity = len(lengths), rest.shape[1] - 1
    best, found, missed = np.full(size, -np.inf), np.zeros((size, size), np.int64), -np.inf
    counts, held = np.zeros(size, np.int64), np.zeros(len(tolls), np.int64)
    path, worths = np.empty(limits.sum() + 1, np.int64), np.zeros(limits.sum() + 1)
    for first in range(size):
        depth, at, i, beat, left = 0, 0, first, threshold, steps
        while True:
            hopeful = i < size and worths[depth] + rest[i, at] > beat and (depth or i == first)
            left -= 1
            if hopeful and (left < 0 or stop[0]):
                missed, hopeful = max(missed, worths[depth] + rest[i, at]), False
            if hopeful and (counts[i] == limits[i] or at + lengths[i] > capacity):
                i += 1
            elif hopeful:
                worth = worths[depth] + values[i]
                for b in range(len(bonuses.pieces)):
                    if bonuses.pieces[b] == i and bonuses.starts[b] == at:
                        worth += bonuses.values[b]
                for c in range(len(tolls)):
                    if members[i, c]:
                        worth -= tolls[c] * (held[c] % 2)
                        held[c] += 1
                path[depth], worths[depth + 1] = i, worth
                depth, at, counts[i] = depth + 1, at + lengths[i], counts[i] + 1
                if worth > beat:
                    beat, best[first], found[first] = worth, worth, counts
                i += counts[i] == limits[i]
            elif depth:
                depth, i = depth - 1, path[depth - 1]
                at, counts[i] = at - lengths[i], counts[i] - 1
                for c in range(len(tolls)):
                    held[c] -= members[i, c]
                i += 1
            else:
                break
    return best, found, missed


def warm_up() -> None:
    one, value, flag = np.ones(1, np.int64), np.ones(1), np.zeros(1, np.bool_)
    pieces = one, value, one, Bonuses(one[:0], one[:0], value[:0])
    search(*pieces, untolled(*pieces, 1), flag[None], value, 0.0, 1, flag)
