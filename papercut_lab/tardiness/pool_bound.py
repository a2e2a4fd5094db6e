"""A bound that knows that filling a bar with a later item's pieces makes the earlier items wait.

Finish the items one at a time. After each, the state is (t, e): the finished items have t pieces,
and e more have been cut ahead for the others, so the time is t + e. A step for item j takes r of
its pieces from that pool, and cuts the rest on whole bars, whose spare room adds f to the pool:

    rest[t, e] = min over j, r <= e, f of  bars[j, r, f] + lateness[j](t' + e') + rest[t', e']
    where t' = t + demand[j] and e' = e - r + f.

The state forgets which items are finished, and whose the pool's pieces are. Prices make up for it
(Lagrange): a piece earns its worth when it joins the pool and pays its worth to leave, and a step
earns `reward[j]`, which is charged once for every item. The range of t is divided into *spells*,
and a worth may fall from one to the next, so that a piece cannot cheaply leave before it joins.
A real plan can only gain by this, so any such prices give a bound. The subgradient method looks for
good ones.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import isotonic_regression

from ..engine.compiling import kernel
from ..engine.knapsack import Floats, Ints
from ..engine.subgradient import ascend
from .model import Shop

POOL = 24  # a pool of this size stands for every larger one too
POSITIONS = 1000  # longer bars are measured more coarsely, rounding the pieces down
MOST_WORK = 3e8  # inner-loop steps in one evaluation
MOST_CELLS = 100_000  # items times the largest demand; each takes a kilobyte
SPELLS, SPELLS_WORK = 12, 3e7  # at most, and the inner-loop steps for them all
PATIENCE = 20  # evaluations without a better bound before the step shrinks


class Tables(NamedTuple):
    """steps[spell, j, e, e'] and rest[t, e] at some prices. A plan costs its path and `rewards`."""

    steps: Floats
    rest: Floats
    rewards: float

    @property
    def bound(self) -> float:
        return self.rewards + self.rest.item(0, 0)

    @property
    def start(self) -> Floats:
        """The cost so far, for each size of the pool, before anything is cut."""
        return np.array([self.rewards, *[np.inf] * (self.rest.shape[1] - 1)])

    def advance(self, shop: Shop, so_far: Floats, items: list[int], ends: Ints) -> Floats:
        """The same after a step for each of these items, whose own pieces bring t to `ends`."""
        times, spells = np.add.outer(ends, np.arange(len(so_far))), ends * len(self.steps)
        late = shop.weights[items, None] * np.maximum(0, times - shop.dues[items, None])
        return (self.steps[spells // len(self.rest), items] + so_far[:, None]).min(axis=1) + late


def improving(shop: Shop, material: float, best_cost: Callable[[], float]) -> Iterator[Tables]:
    """The best tables so far, after each evaluation. The bars cost about `material`."""
    shop, total, size = _coarse(shop), int(shop.demands.sum()), len(shop.demands)
    pool, most = min(POOL, total), _most_pieces(shop)
    work = size * most * 4 * POSITIONS + total * pool * most * most * len(shop.prices)
    if work + size * total * pool * pool > MOST_WORK:
        return
    if most > 255 or size * shop.demands.max() > MOST_CELLS:
        return
    scale = np.sqrt(shop.demands)  # so that a worth moves at a pace that suits the rewards

    def at(prices: Floats) -> tuple[Tables, Floats]:
        for worths in prices[1:].T:  # in place, for the next step starts from these
            worths[:] = isotonic_regression(worths, increasing=False).x
        tables, excess, missed = evaluate(shop, prices[1:] / scale, prices[0], pool, most)
        return tables, np.vstack([missed, excess / scale])

    worth = material * shop.lengths / max(1, shop.lengths.astype(float) @ shop.demands)
    first = np.array([worth * shop.demands, *[worth * scale] * _spells(size, work)])
    yield from ascend(at, first, best_cost, min(PATIENCE, 1 + size**2 // 6))


def _spells(size: int, work: int) -> int:
    """Few items need few, since the tree soon settles them."""
    return max(1, min(int(SPELLS_WORK // work), size**2 // 16, SPELLS))


def evaluate(
    shop: Shop, worth: Floats, rewards: Floats, pool: int, most: int
) -> tuple[Tables, Floats, Floats]:
    """Also gives the slopes: the pieces taken less added, and 1 less each item's steps."""
    steps = np.full((*worth.shape, pool + 1, pool + 1), np.inf)
    ways = [_spell(shop, *pair, most) for pair in zip(worth, steps, strict=True)]
    steps -= rewards[:, None, None]
    rest, path = _shortest_path(shop, steps)

    excess, missed, t = np.zeros(worth.shape), np.ones(len(rewards)), 0
    for j, before, after in path[path[:, 0] >= 0].tolist():
        t += shop.demands[j]
        how, last_bar, taken = ways[spell := t * len(steps) // len(rest)]
        own, added = how[j, before, after].tolist()
        excess[spell, j] += shop.demands[j] - own
        missed[j] -= 1
        _count_fillers(own, added, last_bar[j], taken, shop.lengths, excess[spell])
    return Tables(steps, rest, rewards.sum().item()), excess, missed


@kernel
def _spell(
    shop: Shop, worth: Floats, steps: Floats, most: int
) -> tuple[NDArray[np.int32], NDArray[np.int16], NDArray[np.uint8]]:
    """Fill in steps[j, e, e'] at these worths, and give the tables from which to trace them."""
    room, taken = _fillers(shop.lengths, shop.demands, worth, shop.capacities.max(), most)
    size, longest, states = len(worth), shop.demands.max(), steps.shape[1]
    last_bar = np.empty((size, longest + 1, states, 4), np.int16)
    how = np.empty((size, states, states, 2), np.int32)
    for j in range(size):
        bars = np.full((shop.demands[j] + 1, states), np.inf)
        _whole_bars(shop, j, room, bars, last_bar[j])
        _steps(bars, shop.demands[j], worth[j], steps[j], how[j])
    return how, last_bar, taken


def _coarse(shop: Shop) -> Shop:
    unit = -(-int(shop.capacities.max()) // POSITIONS)
    return shop._replace(lengths=shop.lengths // unit, capacities=shop.capacities // unit)


def _most_pieces(shop: Shop) -> int:
    room, most = int(shop.capacities.max()), 0
    for length, demand in sorted(zip(shop.lengths.tolist(), shop.demands.tolist(), strict=True)):
        fits = min(demand, room // length) if length else demand
        room, most = room - fits * length, most + fits
    return most


@kernel
def _fillers(
    lengths: Ints, limits: Ints, worth: Floats, top: int, most: int
) -> tuple[Floats, NDArray[np.uint8]]:
    """room[g, c]: the most that exactly g pieces within length c are worth.

    taken[i, g, c] is how many of item i that uses, among the items up to i.
    """
    room = np.full((most + 1, top + 1), -np.inf)
    room[0] = 0.0
    taken = np.zeros((len(lengths), most + 1, top + 1), np.uint8)
    for i in range(len(lengths)):
        for g in range(most, 0, -1):
            for n in range(1, min(g, limits[i]) + 1):
                length, gain = n * lengths[i], n * worth[i]
                for c in range(length, top + 1):
                    if room[g - n, c - length] + gain > room[g, c]:
                        room[g, c], taken[i, g, c] = room[g - n, c - length] + gain, n
    return room, taken


@kernel
def _whole_bars(shop: Shop, j: int, room: Floats, bars: Floats, last_bar: Ints) -> None:
    """bars[q, f]: the least cost of bars with q pieces of j and f fillers, less their worth."""
    pool = bars.shape[1] - 1
    bars[0, 0] = 0.0
    for q in range(1, shop.demands[j] + 1):
        for s in range(len(shop.prices)):
            for own in range(1, min(q, len(room) - 1) + 1):
                spare = shop.capacities[s] - own * shop.lengths[j]
                for g in range(len(room) - own if spare >= 0 else 0):
                    cost = shop.prices[s] - room[g, spare]
                    for f in range(pool + 1 if cost < np.inf else 0):
                        to = min(pool, f + g)
                        if bars[q - own, f] + cost < bars[q, to]:
                            bars[q, to] = bars[q - own, f] + cost
                            last_bar[q, to, 0], last_bar[q, to, 1] = own, f
                            last_bar[q, to, 2], last_bar[q, to, 3] = g, spare


@kernel
def _steps(bars: Floats, demand: int, worth: float, steps: Floats, how: Ints) -> None:
    """steps[e, e']: the least cost of finishing the item while the pool goes from e to e'."""
    pool = len(steps) - 1
    for e in range(pool + 1):
        for r in range((demand if e == pool else min(e, demand)) + 1):
            for f in range(pool + 1):
                cost, to = bars[demand - r, f] + r * worth, min(pool, max(0, e - r) + f)
                for after in range(to, (pool if e == pool else to) + 1):
                    if cost < steps[e, after]:
                        steps[e, after] = cost
                        how[e, after, 0], how[e, after, 1] = demand - r, f


@kernel
def _shortest_path(shop: Shop, steps: Floats) -> tuple[Floats, Ints]:
    """rest[t, e], and the best path as rows (j, e, e'). No item takes two steps running."""
    total, size, states = shop.demands.sum(), steps.shape[1], steps.shape[2]
    rest = np.full((2, total + 1, states), np.inf)  # the best, and the best by another first item
    choice = np.full((2, total + 1, states, 2), -1)
    rest[0, total, 0] = 0.0
    ahead = np.empty(states)
    for t in range(total - 1, -1, -1):
        for j in range(size):
            end = t + shop.demands[j]
            if end > total:
                continue
            reach, step = min(states, total - end + 1), steps[end * len(steps) // (total + 1), j]
            for after in range(reach):
                late = shop.weights[j] * max(0.0, end + after - shop.dues[j])
                ahead[after] = late + rest[int(choice[0, end, after, 0] == j), end, after]
            for e in range(states if t else 1):
                least, to = np.inf, 0
                for after in range(reach):
                    if step[e, after] + ahead[after] < least:
                        least, to = step[e, after] + ahead[after], after
                if least < rest[1, t, e]:
                    rank = int(least >= rest[0, t, e])
                    if not rank:
                        rest[1, t, e] = rest[0, t, e]
                        choice[1, t, e, 0] = choice[0, t, e, 0]
                        choice[1, t, e, 1] = choice[0, t, e, 1]
                    rest[rank, t, e], choice[rank, t, e, 0], choice[rank, t, e, 1] = least, j, to

    path, t, e, j = np.full((total, 3), -1), 0, 0, -1
    while t < total and rest[0, 0, 0] < np.inf:
        rank = int(choice[0, t, e, 0] == j)
        j, after = choice[rank, t, e, 0], choice[rank, t, e, 1]
        path[t, 0], path[t, 1], path[t, 2] = j, e, after
        t, e = t + shop.demands[j], after
    return rest[0], path


@kernel
def _count_fillers(
    q: int, f: int, last_bar: NDArray, taken: NDArray[np.uint8], lengths: Ints, excess: Floats
) -> None:
    """Subtract from `excess` the fillers behind an item's bars[q, f]."""
    while q:
        g, spare = np.int64(last_bar[q, f, 2]), np.int64(last_bar[q, f, 3])
        q, f = q - last_bar[q, f, 0], last_bar[q, f, 1]
        for i in range(len(excess) - 1, -1, -1):
            n = np.int64(taken[i, g, spare])
            excess[i] -= n
            g, spare = g - n, spare - n * lengths[i]
