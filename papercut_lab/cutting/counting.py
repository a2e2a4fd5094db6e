"""Bounds on the number of bars that need no LP, for one kind of bar.

Each gives the pieces new sizes under which every pattern still fits, and adds those up (Fekete and
Schepers 2001). They are the prices of lesson 01, guessed well.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate

PARTS = range(2, 13)


def least_bars(lengths: Sequence[int], demands: Sequence[int], bar: int) -> int:
    order = sorted(zip(lengths, demands, strict=True))
    sizes = [length for length, _ in order]
    counts = [0, *accumulate(n for _, n in order)]
    totals = [0, *accumulate(length * n for length, n in order)]
    bounds = [0]
    # Forget the pieces shorter than some length. One that leaves less than it takes a whole bar.
    for short in (0, *(length for length in sizes if 2 * length <= bar)):
        low, high = bisect_left(sizes, short), bisect_right(sizes, bar - short)
        bounds.append(counts[-1] - counts[high] - (totals[low] - totals[high]) // bar)
    # A piece that is longer than j parts in k of the bar counts as j in k - 1.
    for k in PARTS:
        bounds.append(-(-sum((k * length - 1) // bar * n for length, n in order) // (k - 1)))
    return max(bounds)
