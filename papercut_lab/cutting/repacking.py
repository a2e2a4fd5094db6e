"""A local search for one kind of bar: repack a few bars at a time, to gather their offcuts.

Each bar in turn is filled as far as the pooled pieces allow, by subset sum over a set of bits:
reach[k + 1] = reach[k] | reach[k] << length[k]. The step stands unless the sum of the squared loads
falls. So full bars get fuller and light ones lighter, until one is empty.
"""

from collections import Counter
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from ..engine.compiling import kernel
from ..engine.knapsack import Ints
from ..engine.master import Pattern, Solution, Source

MOST_PIECES, MOST_WORDS = 100_000, 2_000_000  # in the plan, and in the table of bits
POOL = 4  # the most bars in a step


def repack(
    source: Source,
    patterns: Mapping[Pattern, int],
    least: int,
    effort: int,
    stop: NDArray[np.bool_],
) -> Solution | None:
    """Stop at `least` bars, or after about `effort` steps for each bar that save none."""
    sizes = {pattern: sum(n for _, n in pattern.counts) for pattern in patterns}
    lengths = np.array([piece.length for piece in source.pieces], np.int64)
    widest = min(source.length // int(lengths.min()), 4 * max(sizes.values()))
    words = POOL * widest * (source.length // 64 + 1)
    if sum(sizes[p] * n for p, n in patterns.items()) > MOST_PIECES or words > MOST_WORDS:
        return None
    bars, count = np.zeros((sum(patterns.values()), widest + 1), np.int64), 0  # sizes come last
    for pattern, times in patterns.items():
        pieces = [i for i, n in pattern.counts for _ in range(n)]
        bars[count : count + times, : len(pieces)] = pieces
        bars[count : count + times, -1], count = len(pieces), count + times
    patience = int(effort * min(count, 100) / (1 + words / 3000))
    count = _search(bars, lengths, source.length, least, patience, stop)
    found = (sorted(Counter(bar[: bar[-1]]).items()) for bar in bars[:count].tolist())
    return Solution(Counter(Pattern(0, tuple(counts)) for counts in found))


@kernel
def _search(
    bars: Ints, lengths: Ints, room: int, least: int, patience: int, stop: NDArray[np.bool_]
) -> int:
    """Changes `bars` in place, and says how many of them are left."""
    np.random.seed(0)
    count, widest, idle = len(bars), bars.shape[1] - 1, 0
    loads = np.zeros(count, np.int64)
    for b in range(count):
        for k in range(bars[b, -1]):
            loads[b] += lengths[bars[b, k]]
    reach = np.zeros((POOL * widest + 1, room // 64 + 1), np.uint64)
    pool, chosen = np.empty(POOL * widest, np.int64), np.empty(POOL, np.int64)
    trial, filled, light = np.empty((POOL, widest + 1), np.int64), np.empty(POOL, np.int64), 0
    for _ in range(3 * patience):
        if count <= max(1, least) or idle >= patience or stop[0]:
            break
        idle, size, taken, before = idle + 1, 0, 0, 0.0
        for k in range(np.random.randint(2, POOL + 1)):
            b = light if k == 0 and idle % 2 else np.random.randint(count)
            for _ in range(4 * (k < 2 and b != light)):  # lean towards bars with an offcut
                b = np.random.randint(count) if loads[b] == room else b
            fresh = True
            for j in range(taken):
                fresh &= chosen[j] != b
            if fresh:
                chosen[taken], taken, before = b, taken + 1, before + float(loads[b]) ** 2
                for j in range(bars[b, -1]):  # shuffled as they come
                    place = np.random.randint(size + 1)
                    pool[size] = pool[place]
                    pool[place], size = bars[b, j], size + 1
        after = 0.0
        for k in range(taken):
            size, filled[k] = _fill(pool, size, lengths, room, reach, trial[k])
            after += float(filled[k]) ** 2
        if size or after < before:
            continue
        for k in range(taken):
            b = chosen[k]
            loads[b] = filled[k]
            for j in range(widest + 1):
                bars[b, j] = trial[k, j]
        light = chosen[taken - 1] if loads[chosen[taken - 1]] < loads[light] else light
        while not loads[light]:
            count, idle = count - 1, 0
            loads[light] = loads[count]
            for j in range(widest + 1):
                bars[light, j] = bars[count, j]
            light = int(loads[:count].argmin())
    return count


@kernel
def _fill(
    pool: Ints, size: int, lengths: Ints, room: int, reach: NDArray[np.uint64], bar: Ints
) -> tuple[int, int]:
    """Move the fullest load from the pool to the bar. Gives the pieces left, and that load."""
    one, words, used = np.uint64(1), reach.shape[1], 0
    reach[0, 0] = 1
    while used < size and not reach[used, room // 64] >> np.uint64(room % 64) & one:
        skip, bits = lengths[pool[used]] // 64, np.uint64(lengths[pool[used]] % 64)
        old, new = reach[used], reach[used + 1]
        for w in range(skip):
            new[w] = old[w]
        new[skip] = old[skip] | old[0] << bits
        for w in range(skip + 1, words):
            new[w] = (
                old[w] | old[w - skip] << bits | old[w - skip - 1] >> one >> (np.uint64(63) - bits)
            )
        used += 1
    load = room
    while not reach[used, load // 64] >> np.uint64(load % 64) & one:
        load -= 1 if reach[used, load // 64] else load % 64 + 1
    at, bar[-1], left = load, 0, size
    for k in range(used - 1, -1, -1):
        if not reach[k, at // 64] >> np.uint64(at % 64) & one:
            if bar[-1] == len(bar) - 1:  # the row is full, so this piece stays in the pool
                return left, load - at
            bar[bar[-1]], at = pool[k], at - lengths[pool[k]]
            bar[-1] += 1
            left -= 1
            pool[k] = pool[left]
    return left, load


def warm_up() -> None:
    """Compile the kernel, or load it from numba's cache."""
    _search(np.zeros((1, 2), np.int64), np.ones(1, np.int64), 1, 1, 0, np.zeros(1, np.bool_))
