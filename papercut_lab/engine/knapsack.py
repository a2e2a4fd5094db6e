"""The pricing kernel: a bounded knapsack over the positions that pieces can reach.

Pieces are offered in *chunks*, one chunk a stage. With f[k][p] the best value of chunks 0..k that
fill the bar exactly to position p,

    f[k][p] = max(f[k-1][p], f[k-1][p - length[k]] + value[k] + bonus[k][p - length[k]]).

Each f[k] is a sorted list of (position, value) states rather than a table, so the work does not
depend on the unit of length. A state is dropped when nothing more fits behind it, when even the
best value per length cannot lift it over the threshold, or when a shorter state is worth as much.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .compiling import kernel

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

MOST_LINKS = 40_000_000  # 8 bytes each


class Chunks(NamedTuple):
    """Chunk k is counts[k] copies of pieces[k], with their total length and value."""

    pieces: Ints
    counts: Ints
    lengths: Ints
    values: Floats


class Bonuses(NamedTuple):
    """What branching adds to the value of pieces[j] when a copy of it starts at starts[j]."""

    pieces: Ints
    starts: Ints
    values: Floats


class Windows(NamedTuple):
    """Source s wants patterns that end from lows[s] to highs[s], worth over thresholds[s]."""

    lows: Ints
    highs: Ints
    thresholds: Floats


@kernel
def split(order: Ints, lengths: Ints, values: Floats, limits: Ints, singly: Ints) -> Chunks:
    """Split each piece's limit into chunks of 1, 2, 4, ... copies, which can sum to any count.

    The pieces in `singly` have bonuses, so each of their copies needs its own position.
    """
    pieces, counts = [0][:0], [0][:0]
    for i in order:
        growth = 1 if (singly == i).any() else 2
        left, count = limits[i], 1
        while left > 0:
            pieces.append(i)
            counts.append(min(count, left))
            left -= count
            count *= growth
    which, many = np.array(pieces), np.array(counts)
    return Chunks(which, many, lengths[which] * many, values[which] * many)


@kernel
def best_patterns(
    chunks: Chunks, bonuses: Bonuses, windows: Windows, most_states: int, stop: NDArray[np.bool_]
) -> tuple[Floats, Ints, Ints, Floats]:
    """For each source s and chunk k, the best pattern over the threshold whose last chunk is k.

    Returns `best[s, k]`, its value or minus infinity; `tails[s, k]` and `links`, which `unwind`
    reads; and `missed[s]`, the most that a pattern could be worth among those lost when the list
    was thinned to `most_states`. If `stop[0]` turns true the answer is incomplete.
    """
    n, sources = len(chunks.pieces), len(windows.highs)
    best = np.full((sources, n), -np.inf)
    tails = np.full((sources, n), -1)
    missed = np.full(sources, -np.inf)
    top, low = windows.highs.max(), windows.lows.max()

    # What the chunks from k on can still offer.
    rate, extra, shortest = np.zeros(n + 1), np.zeros(n + 1), np.full(n + 1, top + 1)
    last_bonus = -1
    for k in range(n - 1, -1, -1):
        rate[k] = max(rate[k + 1], chunks.values[k] / chunks.lengths[k])
        shortest[k] = min(shortest[k + 1], chunks.lengths[k])
        most = 0.0
        for j in range(len(bonuses.pieces)):
            if bonuses.pieces[j] == chunks.pieces[k]:
                last_bonus = max(last_bonus, k)
                most = max(most, bonuses.values[j])
        extra[k] = extra[k + 1] + most

    links, used = np.empty(1024, np.int64), 0  # a link is (previous link + 1) * n + chunk
    at, worth, tail, size = np.zeros(64, np.int64), np.zeros(64), np.full(64, -1), 1
    new_at, new_worth, new_tail, gain = at.copy(), worth.copy(), tail.copy(), worth.copy()
    for k in range(n):
        if stop[0] or size == 0:
            break
        if len(new_at) < 2 * size:
            new_at, new_tail = np.empty(4 * size, np.int64), np.empty(4 * size, np.int64)
            new_worth = np.empty(4 * size)
        if len(gain) < size:
            gain = np.empty(2 * size)
        if len(links) < used + size:
            links = np.concatenate((links, np.empty(used // 2 + size, np.int64)))

        # Put the chunk behind every state that has room for it.
        length = chunks.lengths[k]
        fits = _count_up_to(at, size, top - length)
        for j in range(fits):
            gain[j] = worth[j] + chunks.values[k]
        for b in range(len(bonuses.pieces)):
            if bonuses.pieces[b] == chunks.pieces[k]:
                j = _count_up_to(at, fits, bonuses.starts[b]) - 1
                if j >= 0 and at[j] == bonuses.starts[b]:
                    gain[j] += bonuses.values[b]
        for s in range(sources):
            first = _count_up_to(at, fits, windows.lows[s] - length - 1)
            beat = windows.thresholds[s]
            for j in range(_count_up_to(at, fits, windows.highs[s] - length) - 1, first - 1, -1):
                if gain[j] > beat:
                    beat = best[s, k] = gain[j]
                    tails[s, k] = tail[j]

        # Merge the states without the chunk and those with it, in order of position.
        slope, room = rate[k + 1], top - shortest[k + 1]
        hopeless = np.inf
        for s in range(sources):
            hopeless = min(hopeless, windows.thresholds[s] - slope * windows.highs[s])
        hopeless -= extra[k + 1]
        ordered_from = low if k >= last_bonus else top + 1  # from here, shorter is never worse
        i, j, kept, record = 0, 0, 0, -np.inf
        while i < size or j < fits:
            without = at[i] if i < size else top + 1
            taken = at[j] + length if j < fits else top + 1
            position = min(without, taken)
            if position > room:
                break
            take = taken < without or (taken == without and gain[j] > worth[i])
            value = gain[j] if take else worth[i]
            if value > record and value - slope * position > hopeless:
                if take:
                    links[used] = (tail[j] + 1) * n + k
                    used += 1
                new_at[kept], new_worth[kept] = position, value
                new_tail[kept] = used - 1 if take else tail[i]
                kept += 1
                if position >= ordered_from:
                    record = value
            i += without == position
            j += taken == position
        at, new_at, worth, new_worth, tail, new_tail = new_at, at, new_worth, worth, new_tail, tail
        size = kept

        allowed = min(most_states, max(2, (MOST_LINKS - used) // 2))
        if size > allowed:
            size, lost = _thin(at, worth, tail, size, -(-size // allowed), slope)
            for s in range(sources):
                missed[s] = max(missed[s], lost + slope * windows.highs[s] + extra[k + 1])
    return best, tails, links, missed


@kernel
def _count_up_to(at: Ints, size: int, position: int) -> int:
    """How many of the first `size` states lie at or before the position."""
    low, high = 0, size
    while low < high:
        middle = (low + high) // 2
        if at[middle] <= position:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def _thin(
    at: Ints, worth: Floats, tail: Ints, size: int, group: int, slope: float
) -> tuple[int, float]:
    """Keep the most promising of each `group` neighbours. Also gives the best promise lost."""
    kept, lost = 0, -np.inf
    for first in range(0, size, group):
        keep = first
        for j in range(first + 1, min(first + group, size)):
            held, rival = worth[keep] - slope * at[keep], worth[j] - slope * at[j]
            lost = max(lost, min(held, rival))
            if rival > held:
                keep = j
        at[kept], worth[kept], tail[kept] = at[keep], worth[keep], tail[keep]
        kept += 1
    return kept, lost


@kernel
def varied(
    chunks: Chunks, links: Ints, tails: Ints, entries: Ints, sharers: int, most: int
) -> Ints:
    """The first `most` entries, passing over any with a piece that `sharers` others hold already.

    An entry is a position in `tails`, counted row by row.
    """
    n, kept = len(chunks.pieces), 0
    holders = np.zeros((len(tails), chunks.pieces.max() + 1), np.int64)
    chosen, pieces = np.empty(most, np.int64), np.empty(n, np.int64)
    for entry in entries:
        s, last = divmod(entry, n)
        tail, size, free = tails[s, last], 0, True
        while True:
            if not size or pieces[size - 1] != chunks.pieces[last]:
                pieces[size], size = chunks.pieces[last], size + 1
                free &= holders[s, chunks.pieces[last]] < sharers
            if tail < 0:
                break
            tail, last = divmod(links[tail] - n, n)
        if free and kept < most:
            chosen[kept], kept = entry, kept + 1
            for k in range(size):
                holders[s, pieces[k]] += 1
    return chosen[:kept]


def unwind(chunks: Chunks, links: Ints, tail: int, last: int) -> tuple[tuple[int, int], ...]:
    """The (piece, count) pairs of the pattern made of chunk `last` behind the state `tail`."""
    counts: dict[int, int] = {}
    while True:
        piece = chunks.pieces.item(last)
        counts[piece] = counts.get(piece, 0) + chunks.counts.item(last)
        if tail < 0:
            return tuple(sorted(counts.items()))
        tail, last = divmod(links.item(tail) - len(chunks.pieces), len(chunks.pieces))


def warm_up() -> None:
    """Compile the kernels, or load them from numba's cache."""
    one, value = np.ones(1, np.int64), np.ones(1)
    chunks = split(one - 1, one, value, one, one[:0])
    bonuses = Bonuses(one[:0], one[:0], value[:0])
    _, tails, links, _ = best_patterns(
        chunks, bonuses, Windows(one, one, value), 2, np.zeros(1, np.bool_)
    )
    varied(chunks, links, tails, one - 1, 1, 1)
