"""Local search over the bars and their order: ruin and recreate, under simulated annealing.

A state is some bars and an order of the items. A bar is cut when the first of its items has its
turn. A move empties a few bars, perhaps moves one item to another place in the order, and puts each
piece back where it adds least: beside an earlier item, which it delays, or on a new bar.
"""

from collections import Counter

import numpy as np

from ..core.clock import Clock
from ..engine.compiling import kernel
from ..engine.knapsack import Flags, Floats, Ints
from ..engine.master import Pattern
from .model import Bars, Order, Shop

MOST_CELLS = 500_000  # bars times items
MOST_PIECES = 100_000
STOCK, FILLED, PIECES, TURN, FIRST_ITEM = range(5)  # the columns of a bar's row; then its counts


def anneal(
    shop: Shop, bars: Bars, order: Order, moves: int, seed: int, clock: Clock
) -> tuple[Bars, list[int]]:
    """The best state met on the way. A problem that is too large comes back unchanged."""
    count = bars.total()
    if count * len(order) > MOST_CELLS or shop.demands.sum() > MOST_PIECES:
        return bars, list(order)
    table = np.zeros((min(2 * count + 20, shop.demands.sum()), FIRST_ITEM + len(order)), np.int64)
    for row, (stock, counts) in zip(table, bars.elements(), strict=False):
        for i, n in counts:
            row[[FILLED, PIECES, FIRST_ITEM + i]] += n * shop.lengths[i], n, n
        row[STOCK] = stock
    place = np.argsort(order)
    count = _anneal(shop, table, count, place, moves, seed, clock.flag)
    found = Counter(Pattern.of(row[STOCK], row[FIRST_ITEM:]) for row in table[:count].tolist())
    return found, np.argsort(place).tolist()


@kernel
def _anneal(
    shop: Shop, best: Ints, best_count: int, best_place: Ints, moves: int, seed: int, stop: Flags
) -> int:
    """Improves `best` and `best_place` in place, and returns the number of bars."""
    np.random.seed(seed)
    table, count, place = best.copy(), best_count, best_place.copy()
    trial, trial_place = best.copy(), best_place.copy()
    loose, ends = np.zeros_like(place), np.zeros_like(place)
    _set_turns(shop, table, count, place)
    least, energy = _cost(shop, table, count, place, ends)
    scale = shop.prices.max() or shop.weights.max()
    for move in range(moves):
        if stop[0]:
            break
        _copy(table, trial, count, place, trial_place)
        tried = _ruin(shop, trial, count, trial_place, loose)
        tried = _recreate(shop, trial, tried, trial_place, loose, ends)
        if tried < 0:
            continue
        cost, trial_energy = _cost(shop, trial, tried, trial_place, ends)
        if cost < least:
            least, best_count = cost, tried
            _copy(trial, best, tried, trial_place, best_place)
        heat = 0.3 * scale * 0.03 ** (move / moves)
        if trial_energy < energy - heat * np.log(1 - np.random.random()):
            table, trial, place, trial_place = trial, table, trial_place, place
            count, energy = tried, trial_energy
    return best_count


@kernel
def _copy(table: Ints, to: Ints, count: int, place: Ints, to_place: Ints) -> None:
    source, target = table.reshape(-1), to.reshape(-1)
    for cell in range(count * table.shape[1]):
        target[cell] = source[cell]
    for i in range(len(place)):
        to_place[i] = place[i]


@kernel
def _set_turns(shop: Shop, table: Ints, count: int, place: Ints) -> None:
    for b in range(count):
        turn = len(place)
        for i in range(len(place)):
            if table[b, FIRST_ITEM + i]:
                turn = min(turn, place[i])
        table[b, TURN] = turn


@kernel
def _cost(shop: Shop, table: Ints, count: int, place: Ints, ends: Ints) -> tuple[float, float]:
    """The cost, and the same with a rebate for uneven filling, which leads to emptying a bar.

    Sets ends[k] to the time at which turn k is over.
    """
    cost = rebate = 0.0
    ends[:] = 0
    for b in range(count):
        price = shop.prices[table[b, STOCK]]
        share = table[b, FILLED] / shop.capacities[table[b, STOCK]]
        cost, rebate = cost + price, rebate + 0.5 * price * share * share
        ends[table[b, TURN]] += table[b, PIECES]
    for k in range(1, len(ends)):
        ends[k] += ends[k - 1]
    for i in range(len(place)):
        cost += shop.weights[i] * max(0.0, ends[place[i]] - shop.dues[i])
    return cost, cost - rebate


@kernel
def _ruin(shop: Shop, table: Ints, count: int, place: Ints, loose: Ints) -> int:
    """Empties some bars into `loose`, and returns how many are left."""
    size, moved = len(place), -1
    loose[:] = 0
    if np.random.random() < 0.25:
        moved = np.random.randint(size)
        reach = 2 if np.random.random() < 0.6 else size
        old = place[moved]
        new = np.random.randint(max(0, old - reach), min(size, old + reach + 1))
        for i in range(size):
            place[i] += int(new <= place[i] < old) - int(old < place[i] <= new)
        place[moved] = new
        _set_turns(shop, table, count, place)

    # Take the moved item's shared bars, and a few that are near one turn or far from full.
    centre = np.random.randint(size) if moved < 0 else place[moved]
    spread, wanted = 1 + np.random.randint(size), np.random.randint(1, 6)
    unshare = moved >= 0 and np.random.random() < 0.7
    for b in range(count - 1 if unshare else -1, -1, -1):
        if 0 < table[b, FIRST_ITEM + moved] < table[b, PIECES]:
            count = _empty(table, count, b, loose)
    for _ in range(20 * wanted):
        if not count or not wanted:
            break
        b = np.random.randint(count)
        waste = 1 - table[b, FILLED] / shop.capacities[table[b, STOCK]]
        if abs(table[b, TURN] - centre) <= spread and np.random.random() < 0.2 + 2 * waste:
            count, wanted = _empty(table, count, b, loose), wanted - 1
    return count


@kernel
def _empty(table: Ints, count: int, b: int, loose: Ints) -> int:
    for i in range(len(loose)):
        loose[i] += table[b, FIRST_ITEM + i]
    for column in range(table.shape[1]):
        table[b, column] = table[count - 1, column]
    return count - 1


@kernel
def _recreate(shop: Shop, table: Ints, count: int, place: Ints, loose: Ints, ends: Ints) -> int:
    """Puts the loose pieces back. Returns the number of bars, or -1 if the stock ran out."""
    size, rule = len(place), np.random.random()
    _cost(shop, table, count, place, ends)
    ranks, delay, left = np.zeros(size), np.zeros(size + 1), shop.available.copy()
    for b in range(count):
        left[table[b, STOCK]] -= 1
    for i in range(size):
        ranks[i] = (
            place[i] if rule < 0.4 else -shop.lengths[i] if rule < 0.7 else np.random.random()
        )
        for k in range(place[i], size if loose[i] else 0):
            ends[k] += loose[i]  # until it is placed, a piece counts in its own item's turn
    thrift, stale = np.random.random(), True
    for _ in range(loose.sum()):
        i = -1
        for other in range(size):
            if loose[other] and (i < 0 or ranks[other] < ranks[i]):
                i = other
        if stale:
            _set_delays(shop, place, ends, delay)
        length, turn = shop.lengths[i], place[i]
        least, chosen, stock = np.inf, -1, -1
        for s in range(len(left) if count < len(table) else 0):
            share = thrift + (1 - thrift) * length / shop.capacities[s]  # others may join it
            cost = shop.prices[s] * share * (1 + 0.3 * np.random.random())
            if left[s] > 0 and length <= shop.capacities[s] and cost < least:
                least, chosen, stock = cost, count, s
        for b in range(count):
            spare = shop.capacities[table[b, STOCK]] - table[b, FILLED] - length
            if spare >= 0 and np.random.random() > 0.03:
                cost = delay[turn] - delay[table[b, TURN]]
                cost = cost if cost >= 0 else -cost * table[b, PIECES]
                cost += (
                    0.1 * shop.prices[table[b, STOCK]] * spare / shop.capacities[table[b, STOCK]]
                )
                if cost <= least:
                    least, chosen = cost, b
        if chosen < 0:
            return -1
        if chosen == count:
            table[chosen] = 0
            table[chosen, STOCK], table[chosen, TURN] = stock, turn
            count, left[stock] = count + 1, left[stock] - 1
        was = table[chosen, TURN]
        for k in range(min(was, turn), max(was, turn)):
            ends[k] += 1 if was < turn else table[chosen, PIECES]
        stale, table[chosen, TURN] = was != turn, min(was, turn)
        table[chosen, FILLED] += length
        table[chosen, PIECES] += 1
        table[chosen, FIRST_ITEM + i] += 1
        loose[i] -= 1
    return count


@kernel
def _set_delays(shop: Shop, place: Ints, ends: Ints, delay: Floats) -> None:
    """delay[k]: what it costs if every turn before k ends one unit later."""
    for i in range(len(place)):
        delay[place[i] + 1] = shop.weights[i] * min(
            1.0, max(0.0, ends[place[i]] + 1 - shop.dues[i])
        )
    for k in range(len(place)):
        delay[k + 1] += delay[k]
