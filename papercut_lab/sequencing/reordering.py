"""Iterated local search against due dates. A move turns  A M B  into  B M A.

Either M is empty and A or B is short, or both are single lots. A stretch's lateness is convex in
how far it is shifted, so its tangent, read from running sums, rules most moves out in constant
time. Only the others are counted lot by lot.
"""

from typing import NamedTuple

import numpy as np

from ..engine.compiling import kernel
from ..engine.knapsack import Flags, Floats, Ints
from .steps import Steps

LONGEST, REACH = 13, 120  # of the short stretch, and of a whole move, in lots
HEAT = 0.3  # at first, as a share of what a kick usually loses


class _Line(NamedTuple):
    """By place, with the dummy first and last. `paid` and `slope` sum the places before."""

    nodes: Ints
    end: Floats
    due: Floats
    weight: Floats
    paid: Floats
    slope: Floats


def reordered(steps: Steps, cost: Floats, walk: Ints, kicks: int, seed: int, stop: Flags) -> Ints:
    """The best walk met on the way. Each product keeps its number of lots."""
    taken = np.sort(steps.taken_by(walk))
    lots = Steps._make(column[taken] for column in steps)
    return _iterate(lots, cost, np.append(walk, 0), kicks, seed, stop)[:-1]


@kernel
def _iterate(lots: Steps, cost: Floats, best: Ints, kicks: int, seed: int, stop: Flags) -> Ints:
    np.random.seed(seed)
    size = len(best)
    sums = np.zeros((5, size + 1))
    line = _Line(best.copy(), sums[0], sums[1], sums[2], sums[3], sums[4])
    least = now = _timed(lots, cost, line)
    current, usual = best.copy(), 0.0
    for kick in range(kicks):
        if stop[0]:
            break
        for _ in range(20 * (kick > 0)):
            line.nodes[:] = current
            i = np.random.randint(1, size - 1)
            j = min(size - 1, i + np.random.randint(1, 2 + size // 4))
            k = min(size - 1, j + np.random.randint(size // 3))
            _move(line.nodes, i, j, k, min(size - 1, k + np.random.randint(1, 2 + size // 4)))
            if _timed(lots, cost, line) < np.inf:
                break
        else:
            line.nodes[:] = current
        total = _descend(lots, cost, line, now, stop)
        if total < least:
            best, least = line.nodes.copy(), total
        usual += (max(0.0, total - now) - usual) / min(kick + 1, 50)
        if total <= now - HEAT * usual * (1 - kick / kicks) * np.log(1 - np.random.random()):
            current[:], now = line.nodes, total
    return best


@kernel
def _timed(lots: Steps, cost: Floats, line: _Line) -> float:
    """Fills in the line from its nodes, and gives its cost. The lots are in the order of nodes."""
    following = np.zeros(len(cost), np.int64)
    for s in range(len(lots.node) - 1, -1, -1):
        following[lots.node[s]] = s
    changes = 0.0
    for k in range(1, len(line.nodes) - 1):
        s, change = following[line.nodes[k]], cost[line.nodes[k - 1], line.nodes[k]]
        following[line.nodes[k]] += 1
        changes += change
        line.end[k] = line.end[k - 1] + change + lots.minutes[s]
        line.due[k], line.weight[k] = lots.due[s], lots.weight[s]
        late = max(0.0, line.end[k] - line.due[k])
        line.paid[k + 1] = line.paid[k] + line.weight[k] * late
        line.slope[k + 1] = line.slope[k] + line.weight[k] * (late > 0)
    return changes + line.paid[len(line.nodes) - 1] if changes < np.inf else np.inf


@kernel
def _descend(lots: Steps, cost: Floats, line: _Line, known: float, stop: Flags) -> float:
    """Each length of the short stretch is tried in turn, and 0 stands for a swap.

    It ends early if it comes back to the cost that is `known` to be a local optimum.
    """
    total, last = _timed(lots, cost, line), len(line.nodes) - 1
    longest = np.random.randint(2, LONGEST + 1)
    short, idle = np.random.randint(longest + 1), 0
    while idle <= longest and not stop[0]:
        before, first = total, np.random.randint(last)
        for step in range(last - 1):
            i = 1 + (first + step) % (last - 1)
            for end in range(i + max(2, short + 1), min(last, i + REACH) + 1):
                for backwards in range(1 + (short > 0)):
                    j = end - short if backwards else i + max(1, short)
                    k = j if short else end - 1
                    if _gains(cost, line, i, j, k, end, 1e-12 * total):
                        total = _tried(lots, cost, line, i, j, k, end, total)
        if total == known < before:
            break
        short, idle = (short + 1) % (longest + 1), 0 if total < before else idle + 1
    return total


@kernel
def _tried(
    lots: Steps, cost: Floats, line: _Line, i: int, j: int, k: int, end: int, total: float
) -> float:
    """Make the move, unless it fails since lots of one product have passed each other."""
    _move(line.nodes, i, j, k, end)
    after = _timed(lots, cost, line)
    if after < total:
        return after
    _move(line.nodes, i, i + end - k, i + end - j, end)
    return _timed(lots, cost, line)


@kernel
def _move(nodes: Ints, i: int, j: int, k: int, end: int) -> None:
    """A is from i up to j, M up to k, and B up to the end."""
    old = nodes[i:end].copy()
    for first, stop in (k - i, end - i), (j - i, k - i), (0, j - i):
        for place in range(first, stop):
            nodes[i] = old[place]
            i += 1


@kernel
def _gains(cost: Floats, line: _Line, i: int, j: int, k: int, end: int, least: float) -> bool:
    nodes, last = line.nodes, len(line.nodes) - 1
    b, more = _shift(cost, line, k, i - 1, 0.0)
    m, change = _shift(cost, line, j, end - 1, b) if j < k else (0.0, 0.0)
    more += change
    a, change = _shift(cost, line, i, k - 1, m) if j < k else _shift(cost, line, i, end - 1, b)
    more += change + cost[nodes[j - 1], nodes[end]] - cost[nodes[end - 1], nodes[end]]
    spare = line.paid[last] - line.paid[i] - more - least
    spare -= _tangent(line, k, end, b) + _tangent(line, j, k, m)
    spare -= _tangent(line, i, j, a) + _tangent(line, end, last, more)
    if not spare > 0:
        return False
    for first, stop, shift in (i, j, a), (j, k, m), (k, end, b), (end, last, more):
        spare += _tangent(line, first, stop, shift)
        for place in range(first, stop):
            spare -= line.weight[place] * max(0.0, line.end[place] + shift - line.due[place])
        if spare <= 0:
            return False
    return True


@kernel
def _shift(cost: Floats, line: _Line, k: int, after: int, delay: float) -> tuple[float, float]:
    """How much later place k is if it follows `after`, itself delayed, and its longer change."""
    nodes = line.nodes
    change = cost[nodes[after], nodes[k]] - cost[nodes[k - 1], nodes[k]]
    return line.end[after] + delay + change - line.end[k - 1], change


@kernel
def _tangent(line: _Line, first: int, stop: int, shift: float) -> float:
    """The least that a stretch's lateness can cost, once it is shifted."""
    paid, slope = line.paid[stop] - line.paid[first], line.slope[stop] - line.slope[first]
    return max(0.0, paid + shift * slope)
