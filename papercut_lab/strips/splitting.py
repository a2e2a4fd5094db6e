"""Sharing strips of one thickness out among the fewest sub-coils that the mill can take."""

import numpy as np

from ..engine.compiling import kernel
from ..engine.knapsack import Ints

STEPS = 1_000_000  # for each number of sub-coils, outside pricing


@kernel
def fewest(widths: Ints, counts: Ints, least: int, most: int, steps: int) -> tuple[int, Ints, bool]:
    """The number of sub-coils or 0, each strip's sub-coil, and whether no fewer could do.

    The strips come widest first. It tries each number in turn, by depth-first search.
    """
    strips, sure = np.repeat(widths, counts), True
    total, where = strips.sum(), np.zeros(len(strips) + 1, np.int64)
    for parts in range(-(-total // most), min(len(strips), total // least) + 1):
        loads, left, i = np.zeros(parts, np.int64), int(total), 0
        where[0] = -1
        for _ in range(steps + len(strips)):
            if i == len(strips):
                return parts, where[:-1], sure
            b = where[i]
            if b >= 0:
                loads[b], left = loads[b] - strips[i], left + strips[i]
            # Equal strips go into rising sub-coils, and only the first empty sub-coil is tried.
            b = b + 1 if b >= 0 else where[i - 1] if i and strips[i] == strips[i - 1] else 0
            while b < parts and loads[b] + strips[i] > most:
                b += 1
            if b == parts or (b and not loads[b - 1]):
                if (i := i - 1) < 0:
                    break
                continue
            where[i], loads[b], left = b, loads[b] + strips[i], left - strips[i]
            lacking = room = np.int64(0)
            for load in loads:
                lacking += max(least - load, strips[-1]) * (load < least)
                room += (most - load) * (most - load >= strips[-1])
            if lacking <= left <= room:
                i += 1
                where[i] = -1
        else:
            sure = False
    return 0, where[:0], sure
