"""The pricing kernel for a bar that may hold only so many pieces, or kinds of piece.

It is `knapsack.best_patterns` with a *tally* beside each position, which counts the pieces and the
kinds so far. A chunk is all the copies of one piece, so it extends only the states f[i - 1] from
before that piece:

    f[i][p, t] = max(f[i-1][p, t], max over n of f[i-1][p - n length, t - tally(n)] + n value).
"""

import numpy as np
from numpy.typing import NDArray

from .compiling import kernel
from .knapsack import MOST_LINKS, Chunks, Floats, Ints, Windows

AT, PIECES, KINDS, TAIL = range(4)  # a state's whole numbers


def blocks(order: Ints, lengths: Ints, values: Floats, limits: Ints) -> Chunks:
    """One chunk for each number of copies of each piece."""
    which = np.repeat(order, limits[order])
    many = np.arange(len(which)) - np.repeat(limits[order].cumsum() - limits[order], limits[order])
    return Chunks(which, many + 1, lengths[which] * (many + 1), values[which] * (many + 1))


@kernel
def best_patterns(
    chunks: Chunks,
    arcs: Ints,
    bonuses: Floats,
    windows: Windows,
    most: tuple[int, int],
    most_states: int,
    stop: NDArray[np.bool_],
) -> tuple[Floats, Ints, Ints, Floats]:
    """Answers as the plain kernel does. `most` is pieces and kinds, with 0 for no limit.

    Each row of `arcs` is the piece, count, start, pieces and kinds of the arc with that bonus.
    """
    n, sources, top = len(chunks.pieces), len(windows.highs), windows.highs.max()
    best, tails = np.full((sources, n), -np.inf), np.full((sources, n), -1)
    missed = np.full(sources, -np.inf)
    rate, extra, last_bonus = np.zeros(n + 1), np.zeros(n + 1), -1
    for k in range(n - 1, -1, -1):
        rate[k], extra[k] = max(rate[k + 1], chunks.values[k] / chunks.lengths[k]), extra[k + 1]
        for b in range(len(arcs)):
            if arcs[b, 0] == chunks.pieces[k] and arcs[b, 1] == chunks.counts[k]:
                last_bonus, extra[k] = max(last_bonus, k), extra[k] + max(0.0, bonuses[b])

    links, used = np.empty(1024, np.int64), 0
    states, worth = np.array([[0, 0, 0, -1]]), np.zeros(1)
    before, worth_before = states, worth
    for k in range(n):
        if stop[0]:
            break
        if chunks.counts[k] == 1:
            before, worth_before = states, worth
        step = chunks.lengths[k], chunks.counts[k] * (most[0] > 0), 1 * (most[1] > 0)
        longer, gain, size = np.empty_like(before), np.empty(len(before)), 0
        for j in range(len(before)):
            at, pieces, kinds = before[j, AT], before[j, PIECES], before[j, KINDS]
            if at + step[0] > top or pieces + step[1] > most[0] or kinds + step[2] > most[1]:
                continue
            value = worth_before[j] + chunks.values[k]
            for b in range(len(arcs) if k <= last_bonus else 0):
                arc = arcs[b, 0], arcs[b, 1], arcs[b, 2], arcs[b, 3], arcs[b, 4]
                if arc == (chunks.pieces[k], chunks.counts[k], at, pieces, kinds):
                    value += bonuses[b]
            at, pieces, kinds, hope = at + step[0], pieces + step[1], kinds + step[2], False
            for s in range(sources):
                room = windows.highs[s] - at
                if room >= 0 and value > max(best[s, k], windows.thresholds[s]):
                    best[s, k], tails[s, k] = value, before[j, TAIL]
                hope |= value + rate[k + 1] * room + extra[k + 1] > windows.thresholds[s]
            if hope and not 0 < most[0] == pieces and not 0 < most[1] == kinds:
                longer[size, AT], longer[size, PIECES], longer[size, KINDS] = at, pieces, kinds
                longer[size, TAIL], gain[size] = -3 - before[j, TAIL], value  # not yet linked
                size += 1
        if not size:
            continue
        states, worth = _merged(states, worth, longer[:size], gain[:size], most, k >= last_bonus)

        allowed = min(most_states, max(2, (MOST_LINKS - used) // 2))
        if len(states) > allowed:  # keep an even spread, and own up to the rest
            promise = (worth - rate[k + 1] * states[:, AT]).max() + extra[k + 1]
            missed = np.maximum(missed, promise + rate[k + 1] * windows.highs)
            spread = np.arange(0, len(states), -(-len(states) // allowed))
            states, worth = states[spread], worth[spread]
        if len(links) < used + size:
            links = np.concatenate((links, np.empty(used // 2 + size, np.int64)))
        for j in range(len(states)):
            if states[j, TAIL] < -1:
                links[used], states[j, TAIL] = (-2 - states[j, TAIL]) * n + k, used
                used += 1
    return best, tails, links, missed


@kernel
def _merged(
    old: Ints, worth: Floats, new: Ints, gain: Floats, most: tuple[int, int], dominance: bool
) -> tuple[Ints, Floats]:
    """Both lists in order. With `dominance`, a state must beat all that have used less."""
    states, values = np.empty((len(old) + len(new), 4), np.int64), np.empty(len(old) + len(new))
    record = np.full((most[0] + 1, most[1] + 1), -np.inf)
    i = j = kept = 0
    while i < len(old) or j < len(new):
        ours = (old[i, AT], old[i, PIECES], old[i, KINDS]) if i < len(old) else (2**62, 0, 0)
        theirs = (new[j, AT], new[j, PIECES], new[j, KINDS]) if j < len(new) else (2**62, 0, 0)
        take = theirs < ours or (theirs == ours and gain[j] > worth[i])
        (at, pieces, kinds), value = (theirs, gain[j]) if take else (ours, worth[i])
        if value > record[pieces, kinds]:
            states[kept, AT], states[kept, PIECES], states[kept, KINDS] = at, pieces, kinds
            states[kept, TAIL], values[kept] = new[j, TAIL] if take else old[i, TAIL], value
            kept += 1
            for a in range(pieces, most[0] + 1 if dominance else 0):
                if record[a, kinds] >= value:
                    break
                for b in range(kinds, most[1] + 1):
                    record[a, b] = max(record[a, b], value)
        i += ours <= theirs
        j += theirs <= ours
    return states[:kept], values[:kept]


def warm_up() -> None:
    one, value = np.ones(1, np.int64), np.ones(1)
    chunks, windows = blocks(one - 1, one, value, one), Windows(one, one, value)
    arcs, stop = np.zeros((0, 5), np.int64), np.zeros(1, np.bool_)
    best_patterns(chunks, arcs, value[:0], windows, (1, 1), 2, stop)
