"""A local search for fewer patterns on one kind of bar: free a few, and build them anew.

Building is sequential (Haessler 1975): take a pattern that can be cut many times with no more than
its share of the waste, and go on with what is left. The step stands unless the plan gets dearer.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..engine.compiling import inlined, kernel
from ..engine.knapsack import Ints

STEPS = 150  # of the search for one pattern
NEED, ROOM, COUNT, LENGTH, ITEM, AFTER = range(6)  # the columns of a table of loose items


class Rules(NamedTuple):
    """A `setup` costs as much as so many bars. There may be up to `most_bars`."""

    length: int
    most_pieces: int
    most_kinds: int
    most_bars: int
    setup: float


@kernel
def merge(
    counts: Ints, times: Ints, items: Ints, rules: Rules, tries: int, seed: int, stop: NDArray
) -> None:
    """Pattern p holds counts[p, i] of item i and is cut times[p] times, or 0 if it is not in use.

    Both change in place, and begin with those in use. `items` has the least to make, the most, and
    the length.
    """
    np.random.seed(seed)
    size = counts.shape[1]
    made, loose = np.zeros(size, np.int64), np.zeros((size + 1, 6), np.int64)
    freed, new_counts, new_times = made.copy(), counts.copy(), times.copy()
    slots, used = np.arange(len(times)), int(np.count_nonzero(times))
    for p in range(used):
        for i in range(size):
            made[i] += times[p] * counts[p, i]
    for _ in range(tries):
        if stop[0]:
            break
        k = min(used, 2 + int(np.random.exponential(2 if np.random.random() < 0.95 else used)))
        bars = _free(counts, times, slots, used, k, freed)
        reach = int(min(rules.setup, bars) * np.random.random() ** 3)
        more = np.random.randint(-1, 2 + reach) if rules.setup else 0
        more = min(more, rules.most_bars - times.sum()) * (np.random.random() < 0.5)
        most = min(int(k - (more / rules.setup if more else 0)), k + len(times) - used)
        n, exact = 0, np.random.random() < 0.5
        for i in range(size):
            need = items[i, 0] - made[i] + freed[i]
            if freed[i] and need > 0:
                loose[n, NEED] = need
                loose[n, ROOM] = need if exact else need + items[i, 1] - items[i, 0]
                loose[n, LENGTH], loose[n, ITEM], n = items[i, 2], i, n + 1
        built = _build(loose, n, bars + more, most, rules, new_counts, new_times)
        if built >= 0:
            used -= k
            for p in slots[used : used + k]:
                times[p] = 0
            for i in range(size):
                made[i] -= freed[i]
            for q in range(built):
                p, used = slots[used], used + 1
                times[p] = new_times[q]
                for i in range(size):
                    counts[p, i] = new_counts[q, i]
                    made[i] += times[p] * counts[p, i]


@inlined
def _free(counts: Ints, times: Ints, slots: Ints, used: int, k: int, freed: Ints) -> int:
    """Move k patterns to the end of those in use, by preference ones with items in common.

    `freed` gets the pieces that they make, and the answer is their bars.
    """
    freed[:], bars, draws = 0, 0, np.random.randint(1, 8)
    for left in range(used, used - k, -1):
        chosen, shared = 0, -1
        for _ in range(draws):
            j, common = np.random.randint(left), 0
            for i in range(len(freed)):
                common += (freed[i] > 0) & (counts[slots[j], i] > 0)
            if common > shared:
                chosen, shared = j, common
        p = slots[chosen]
        slots[chosen], slots[left - 1], bars = slots[left - 1], p, bars + times[p]
        for i in range(len(freed)):
            freed[i] += times[p] * counts[p, i]
    return bars


@inlined
def _build(
    loose: Ints, n: int, bars: int, most: int, rules: Rules, counts: Ints, times: Ints
) -> int:
    """How many patterns it took to meet the first n needs from these bars, or -1 if it failed."""
    thrift, haste = 1.3 * np.random.random(), 0.3 * np.random.random() ** 2
    mix = np.random.random() ** 3
    for p in range(most + 1):
        wanted, t = 0.0, 0
        for j in range(n):
            wanted += float(loose[j, NEED]) * loose[j, LENGTH]
            t = max(t, loose[j, NEED])
        spare, t = float(bars) * rules.length - wanted, min(t, bars)
        if not wanted or p == most or spare < 0:
            return -1 if wanted else p
        _shake(loose, n, int(mix * n * np.random.random() + np.random.random()))
        while not _fill(loose, n, t, t * float(rules.length) - spare * (t / bars) ** thrift, rules):
            t = _fewer_times(loose, n, int((t - 1) * (1 - haste * np.random.random())))
            if t * (most - p) * 2 < bars or p == most - 1:
                return -1
        counts[p], times[p], bars = 0, t, bars - t
        for j in range(n):
            counts[p, loose[j, ITEM]] = loose[j, COUNT]
            loose[j, NEED] = max(0, loose[j, NEED] - t * loose[j, COUNT])
            loose[j, ROOM] -= t * loose[j, COUNT]
    return -1


@inlined
def _shake(loose: Ints, n: int, swaps: int) -> None:
    """Longest first, which keeps the short ones for filling up, but for some swaps."""
    for j in range(1, n):
        while j and loose[j - 1, LENGTH] < loose[j, LENGTH]:
            _swap(loose, j - 1, j)
            j -= 1
    for _ in range(swaps):
        _swap(loose, np.random.randint(n), np.random.randint(n))


@inlined
def _swap(loose: Ints, a: int, b: int) -> None:
    for c in range(AFTER):
        loose[a, c], loose[b, c] = loose[b, c], loose[a, c]


@inlined
def _fewer_times(loose: Ints, n: int, limit: int) -> int:
    """The most times, up to the limit, at which some count of an item meets its need, or nearly."""
    best = 0
    for j in range(n if limit else 0):
        count = loose[j, NEED] // (limit + 1) + 1
        best = max(best, min(limit, -(-loose[j, NEED] // count)))
    return best


@inlined
def _top(loose: Ints, j: int, t: int) -> int:
    return min(-(-loose[j, NEED] // t), loose[j, ROOM] // t)


@inlined
def _fill(loose: Ints, n: int, t: int, target: float, rules: Rules) -> bool:
    """Search, depth first, for counts that, cut t times, meet needs of the `target` length."""
    loose[n, AFTER], target = 0, max(1.0, target)
    for j in range(n - 1, -1, -1):
        loose[j, COUNT] = 0
        loose[j, AFTER] = min(
            rules.length, loose[j + 1, AFTER] + _top(loose, j, t) * loose[j, LENGTH]
        )
    j, room, pieces, kinds, met = 0, rules.length, rules.most_pieces, rules.most_kinds, 0.0
    for _ in range(STEPS + n):
        if j == n and met >= target:
            return True
        if j < n and met + float(t) * min(room, loose[j, AFTER]) >= target:
            count = min(_top(loose, j, t), room // loose[j, LENGTH], pieces) if kinds else 0
        else:
            j -= 1
            while j >= 0 and not loose[j, COUNT]:
                j -= 1
            if j < 0:
                return False
            count = loose[j, COUNT] - 1
        need, before, loose[j, COUNT] = loose[j, NEED], loose[j, COUNT], count
        met += float(min(need, t * count) - min(need, t * before)) * loose[j, LENGTH]
        room, pieces = room - (count - before) * loose[j, LENGTH], pieces - (count - before)
        kinds, j = kinds - (count > 0) + (before > 0), j + 1
    return False


def warm_up() -> None:
    table, times = np.ones((1, 3), np.int64), np.ones(1, np.int64)
    merge(table, times, table, Rules(1, 1, 1, 1, 0.0), 0, 0, np.zeros(1, np.bool_))
