"""The random moves of `annealing`. A *row* is a coil's number of strips, then the order of each."""

import numpy as np

from ..engine.compiling import inlined
from ..engine.knapsack import Floats, Ints

# A number from 0 to 1 picks the kind of move: the first of these that it is below.
OTHER_COIL, ALL_STRIPS, THICKNESS, FEW_STRIPS = 0.1, 0.13, 0.25, 0.7


@inlined
def propose(table: Ints, used: Ints, a: int, weighs: Floats, thickness: Ints, trial: Ints) -> int:
    """Pass strips between coil a and another, which it returns. That is a itself if it passed none.

    Their new rows are put in `trial`.
    """
    kind, b, ours, theirs = np.random.random(), a, trial[0], trial[1]
    copy_row(table[a], ours)
    j = ours[1 + any_of(ours[0])]
    for _ in range(8 * (kind < FEW_STRIPS)):
        other = any_of(len(table)) if kind < OTHER_COIL else used[any_of(len(used))]
        if weighs[other, j] and other != a:
            b = other
            break
    if b == a:
        return a
    copy_row(table[b], theirs)
    held = theirs[0]
    if kind < THICKNESS:
        given, taken = thickness[j], thickness[theirs[1 + any_of(held)]]
        for k in range(ours[0], 0, -1):
            if kind < ALL_STRIPS or thickness[ours[k]] == given:
                _add(theirs, _take(ours, k))
        for k in range(held, 0, -1):
            if kind < ALL_STRIPS or thickness[theirs[k]] == taken:
                _add(ours, _take(theirs, k))
        return b
    for _ in range(min(ours[0], 1 + any_of(3) // 2)):
        _add(theirs, _take(ours, 1 + any_of(ours[0])))
    for back in range(min(held, any_of(3) + (np.random.random() < 0.3))):
        k, last = 1 + any_of(held - back), held - back  # those after the last have just come
        theirs[k], theirs[last] = theirs[last], theirs[k]
        _add(ours, _take(theirs, last))
    return b


@inlined
def vary(row: Ints, weighs: Floats, got: Floats, least: Floats) -> None:
    """Drop up to two strips, and add up to two, by preference of orders that are short."""
    if not row[0]:
        return
    for _ in range(min(row[0], any_of(3))):
        _take(row, 1 + any_of(row[0]))
    for _ in range(any_of(3)):
        for _ in range(6):
            j = any_of(len(got))
            if weighs[j] and (got[j] < least[j] or np.random.random() < 0.5):
                _add(row, j)
                break


@inlined
def any_of(count: int) -> int:
    """From 0 up to the count. It is quicker than `randint`."""
    return int(np.random.random() * count)


@inlined
def copy_row(row: Ints, to: Ints) -> None:
    for k in range(row[0] + 1):
        to[k] = row[k]


@inlined
def _take(row: Ints, k: int) -> int:
    j, row[k] = row[k], row[row[0]]
    row[0] -= 1
    return j


@inlined
def _add(row: Ints, j: int) -> None:
    row[0] += 1
    row[row[0]] = j
