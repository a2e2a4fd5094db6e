"""Bounds on the number of bars that need no LP, for one kind of bar.

Each gives the pieces new sizes under which every pattern still fits, and adds those up (Fekete and
Schepers 2001). They are the prices of lesson 01, guessed well.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate
from operator import mul

PARTS = range(2, 13)


def least_bars(lengths: Sequence[int], demands: Sequence[int], bar: int) -> tuple[int, list[int]]:
    """The best of these bounds, and the sizes that give it."""
    order = sorted(zip(lengths, demands, strict=True))
    sizes = [length for length, _ in order]
    counts = [0, *accumulate(n for _, n in order)]
    totals = [0, *accumulate(length * n for length, n in order)]

    def forgetting(short: int) -> int:
        """Forget the pieces shorter than this. One that leaves less than it takes a whole bar."""
        low, high = bisect_left(sizes, short), bisect_right(sizes, bar - short)
        return counts[-1] - counts[high] - (totals[low] - totals[high]) // bar

    short = max((0, *(length for length in sizes if 2 * length <= bar)), key=forgetting)
    bounds = [(forgetting(short), [bar if n > bar - short else n * (n >= short) for n in lengths])]
    # A piece that is longer than j parts in k of the bar counts as j in k - 1.
    for k in PARTS:
        parts = [(k * length - 1) // bar for length in lengths]
        bounds.append((-(-sum(map(mul, parts, demands)) // (k - 1)), parts))
    return max(bounds, key=lambda pair: pair[0])
