"""Good walks without a proof: nearest neighbour, assignment and patching, and a local search."""

from collections import Counter

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..core.clock import Clock
from ..engine.compiling import kernel
from ..engine.knapsack import Flags, Floats, Ints
from ..engine.min_cut import components
from .graph import Graph, euler_walk

Arcs = Counter[tuple[int, int]]
MOST_LOTS = 2500  # for the steps that copy each lot
NEIGHBOURS = 8


def nearest_neighbour(graph: Graph, clock: Clock) -> Ints | None:
    """Always take the quickest change. At a dead end, begin again from the next product."""
    dummy = [] if graph.problem.cyclic else [0]
    starts = [[*dummy, first] for first in range(len(dummy), len(graph))]
    starts = starts if graph.problem.current is None else [dummy]
    walks = (_greedy(graph, walk, clock) for walk in starts)
    return next((walk for walk in walks if walk is not None), None)


def _greedy(graph: Graph, walk: list[int], clock: Clock) -> Ints | None:
    """It looks ahead in one way: a product whose lots could soon not be kept apart goes next."""
    left, apart = graph.least.copy(), np.isinf(graph.cost.diagonal())
    left[walk] -= 1
    closes = np.arange(len(graph)) == walk[0]
    while total := left.sum():
        clock.check()
        urgent = apart & (left > 0) & (2 * left + closes > total)
        costs = np.where(urgent if urgent.any() else left > 0, graph.cost[walk[-1]], np.inf)
        if np.isinf(costs.min()):
            return None
        walk.append(int(costs.argmin()))
        left[walk[-1]] -= 1
    return np.array(walk) if np.isfinite(graph.length(np.array(walk))) else None


def assignment(graph: Graph) -> Arcs | None:
    """The cheapest way to give each lot a next one, with the fewest lots. It may form loops."""
    if graph.least.sum() > min(MOST_LOTS, 200 + 10 * len(graph)):  # many copies make it slow
        return None
    nodes = np.repeat(np.arange(len(graph)), graph.least)
    tails, heads = linear_sum_assignment(graph.penalised()[nodes][:, nodes])
    return Counter(zip(nodes[tails].tolist(), nodes[heads].tolist(), strict=True))


def patched(graph: Graph, arcs: Arcs) -> Ints:
    """Join loops two at a time, where swapping the heads of two arcs costs least (Karp 1979)."""
    cost, arcs = graph.penalised(), arcs.copy()
    while True:
        tails, heads = np.array(list(arcs := +arcs)).T
        loop = components(len(graph), tails, heads)[tails]
        if loop.min() == loop.max():
            return euler_walk(arcs)
        inside = loop == np.bincount(loop).argmax()
        a, b, c, d = tails[inside, None], heads[inside, None], tails[~inside], heads[~inside]
        extra = cost[a, d] + cost[c, b] - cost[a, b] - cost[c, d]
        i, j = np.unravel_index(extra.argmin(), extra.shape)
        arcs.subtract([(a.item(i), b.item(i)), (c.item(j), d.item(j))])
        arcs.update([(a.item(i), d.item(j)), (c.item(j), b.item(i))])


def improved(graph: Graph, walk: Ints, nearness: Floats, kicks: int, clock: Clock) -> Ints:
    """Iterated local search. It looks first at the arcs that are least in `nearness`."""
    if not 8 <= len(walk) <= MOST_LOTS:
        return walk
    ranks = nearness[walk][:, walk]
    np.fill_diagonal(ranks, np.inf)
    near = np.argsort(ranks, axis=1, kind="stable")[:, : min(NEIGHBOURS, len(walk) - 1)].copy()
    cost = np.ascontiguousarray(graph.penalised()[walk][:, walk])
    return walk[_iterate(cost, near, kicks, clock.flag)]


@kernel
def _iterate(cost: Floats, near: Ints, kicks: int, stop: Flags) -> Ints:
    """Shuffle three short stretches, descend, and keep the result unless it is longer."""
    np.random.seed(0)
    size = len(cost)
    tour, place, best = np.arange(size), np.arange(size), np.arange(size)
    waiting, spare = np.ones(size, np.bool_), np.arange(size)
    _descend(cost, near, tour, place, waiting, spare)
    least = np.inf
    for _ in range(kicks + 1):
        length = 0.0
        for k in range(size):
            length += cost[tour[k - 1], tour[k]]
        source, target = (tour, best) if length <= least else (best, tour)
        for k in range(size):
            target[k] = source[k]
            place[tour[k]] = k
        least = min(least, length)
        if stop[0]:
            break
        at, longest = np.random.randint(size), min(30, (size - 1) // 3)
        a = 1 + np.random.randint(longest)
        b = 1 + np.random.randint(longest)
        c = 1 + np.random.randint(longest)
        _swap(tour, place, waiting, spare, at, a + b, c)
        _swap(tour, place, waiting, spare, at + c, a, b)
        _descend(cost, near, tour, place, waiting, spare)
    return best


@kernel
def _descend(
    cost: Floats, near: Ints, tour: Ints, place: Ints, waiting: Flags, spare: Ints
) -> None:
    """While it pays, turn  a | a' .. b | b' .. c | c'  into  a | b' .. c | a' .. b | c'.

    That is the one exchange of three arcs that runs nothing backwards.
    """
    size, a, idle = len(tour), 0, 0
    while idle < size:
        a, idle = (a + 1) % size, idle + 1
        if not waiting[a]:
            continue
        waiting[a], at = False, place[a]
        after_a, most, first, second = tour[(at + 1) % size], 1e-7, 0, 0
        for after_b in near[a]:
            one, b = (place[after_b] - at - 1) % size, tour[place[after_b] - 1]
            gain = cost[a, after_a] - cost[a, after_b] + cost[b, after_b]
            for after_c in near[b] if one else near[b, :0]:
                two, c = (place[after_c] - at - 1) % size - one, tour[place[after_c] - 1]
                total = gain - cost[b, after_c] + cost[c, after_c] - cost[c, after_a]
                if two > 0 and total > most + 1e-12 * (
                    cost[a, after_a] + cost[b, after_b] + cost[c, after_c]
                ):
                    most, first, second = total, one, two
        if first:
            _swap(tour, place, waiting, spare, at, first, second)
            idle = 0


@kernel
def _swap(
    tour: Ints, place: Ints, waiting: Flags, spare: Ints, at: int, one: int, two: int
) -> None:
    """Exchange the two stretches, of these lengths, that follow position `at`."""
    size = len(tour)
    for k in (at, at + one, at + one + two):
        waiting[tour[k % size]] = True
    for k in range(one + two):
        spare[k] = tour[(at + 1 + (k + one) % (one + two)) % size]
    for k in range(one + two):
        tour[(at + 1 + k) % size], place[spare[k]] = spare[k], (at + 1 + k) % size
