"""The two-level knapsack: strips into sub-coils, and sub-coils into the coil.

Level 1 lists, for each thickness, the *loads* that are worth more than every narrower one. A load
is a count of strips for each order, in the fewest sub-coils that hold them. Level 2 takes at most
one load of each thickness. Both search depth first. With any price p for a unit of width,

    a use's value  <=  p * room + sum over its parts of (value - p * width),

and a branch is dropped when the parts still to choose cannot lift that over the threshold.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..engine.compiling import kernel
from ..engine.knapsack import Floats, Ints
from .splitting import fewest

Flag = NDArray[np.bool_]
FIRST_DROP = 0.01  # how far below its bound a coil is first aimed at


class Coils(NamedTuple):
    """Coil s has the groups from groups[s] up to groups[s + 1], and so on down to the pieces.

    A group's `piece` stands for one sub-coil with its trims. An order's t-th strip is its t-th
    piece from `first`, and any beyond its `last` piece are more of that one, up to `strips` in all.
    """

    rooms: Ints
    groups: Ints
    most_rolled: int
    orders: Ints
    piece: Ints
    rolled: Ints
    least: Ints
    most: Ints
    trims: Ints
    widths: Ints
    first: Ints
    last: Ints
    strips: Ints


# A group's loads are the rows of a table, narrowest first. The strips of each order come last.
WIDTH, VALUE, SUB_COILS, STRIPS = range(4)


@kernel
def best_uses(
    coils: Coils, values: Floats, thresholds: Floats, effort: int, stop: Flag
) -> tuple[Floats, Floats, Ints, Ints]:
    """Each coil's best value over its threshold, and the most that it may have missed.

    Also gives, for those best uses, the sub-coils of each group and the strips of each order.
    """
    best, missed = np.full(len(coils.rooms), -np.inf), np.full(len(coils.rooms), np.inf)
    sub_coils, strips = np.zeros(len(coils.piece), np.int64), np.zeros(len(coils.widths), np.int64)
    for s in range(len(coils.rooms)):
        price, missed[s] = _price_of_width(coils, s, values, thresholds[s])
        # A high aim prunes well, and whatever reaches it is the best of all.
        drop = FIRST_DROP * missed[s]
        while missed[s] > max(best[s], thresholds[s]) and not stop[0]:
            aim = max(thresholds[s], missed[s] - drop) if drop else thresholds[s]
            best[s], complete = _best_use(
                coils, s, values, price, aim, effort, stop, sub_coils, strips
            )
            if complete:
                missed[s], drop = aim, 2 * drop
            elif best[s] > aim or aim == thresholds[s]:
                break
            else:
                drop = 0.0
    return best, missed, sub_coils, strips


@kernel
def _best_use(
    coils: Coils,
    s: int,
    values: Floats,
    price: float,
    aim: float,
    effort: int,
    stop: Flag,
    sub_coils: Ints,
    strips: Ints,
) -> tuple[float, bool]:
    """The best value over `aim`, and whether that is sure. Fills in the coil's counts."""
    first, room = coils.groups[s], coils.rooms[s]
    hopes = np.zeros(coils.groups[s + 1] - first)
    for k in range(len(hopes)):
        hopes[k] = _hope(coils, first + k, values, price)[0]
    complete, tables = True, []
    for k in range(len(hopes)):
        floor = aim - price * room - hopes.sum() + hopes[k]
        loads, whole = _loads(coils, first + k, room, values, price, floor, effort, stop)
        tables.append(loads)
        complete, hopes[k] = complete and whole, 0.0
        for i in range(len(loads)):
            hopes[k] = max(hopes[k], loads[i, VALUE] - price * loads[i, WIDTH])
    best, picks, whole = _pick(
        tables, hopes, coils.rolled[first:], coils.most_rolled, room, price, aim, effort
    )
    for k in range(len(hopes) * (best > aim)):
        sub_coils[first + k] = tables[k][picks[k], SUB_COILS]
        for d in range(tables[k].shape[1] - STRIPS):
            strips[coils.orders[first + k] + d] = tables[k][picks[k], STRIPS + d]
    return best, complete and whole


@kernel
def _charge(coils: Coils, g: int, values: Floats, price: float) -> float:
    """The least that a unit of strip pays for its width, and for its share of a sub-coil."""
    overhead = price * coils.trims[g] - values[coils.piece[g]]
    return price + overhead / (coils.most[g] if overhead >= 0 else coils.least[g])


@kernel
def _best_count(coils: Coils, j: int, values: Floats, charge: float) -> tuple[float, int]:
    gain, best, count = 0.0, 0.0, 0
    for n in range(coils.strips[j]):
        gain += values[min(coils.first[j] + n, coils.last[j])] - charge * coils.widths[j]
        if gain > best:
            best, count = gain, n + 1
    return best, count


@kernel
def _hope(coils: Coils, g: int, values: Floats, price: float) -> tuple[float, int]:
    """The most that a group could gain at this price of width, and the width of those strips."""
    charge, hope, width = _charge(coils, g, values, price), 0.0, 0
    for j in range(coils.orders[g], coils.orders[g + 1]):
        gain, count = _best_count(coils, j, values, charge)
        hope, width = hope + gain, width + count * coils.widths[j]
    return hope, width


@kernel
def _price_of_width(coils: Coils, s: int, values: Floats, threshold: float) -> tuple[float, float]:
    """About the price at which the strips that pay just fill the coil, and the bound it gives."""
    low, high, price = 0.0, np.inf, max(threshold, 1e-9) / coils.rooms[s]
    best = price, np.inf
    for _ in range(8):
        ceiling, width = price * coils.rooms[s], 0
        for g in range(coils.groups[s], coils.groups[s + 1]):
            hope, wanted = _hope(coils, g, values, price)
            ceiling, width = ceiling + hope, width + wanted
        best = (price, ceiling) if ceiling < best[1] else best
        if ceiling <= threshold:
            break
        low, high = (price, high) if width > coils.rooms[s] else (low, price)
        price = min(ceiling / coils.rooms[s], (low + high) / 2)
    return best


@kernel
def _loads(
    coils: Coils,
    g: int,
    room: int,
    values: Floats,
    price: float,
    floor: float,
    effort: int,
    stop: Flag,
) -> tuple[Floats, bool]:
    """Level 1: the loads that gain over `floor` at this price, and whether that is all of them."""
    start, size = coils.orders[g], coils.orders[g + 1] - coils.orders[g]
    charge = _charge(coils, g, values, price)
    own = values[coils.piece[g]]
    widths = coils.widths[start : start + size]
    hopes, wishes = np.zeros(size + 1), np.zeros(size, np.int64)
    for d in range(size):
        hopes[d], wishes[d] = _best_count(coils, start + d, values, charge)
    for d in range(size - 1, -1, -1):
        hopes[d] += hopes[d + 1]

    counts = np.zeros(size + 1, np.int64)
    loads, found, complete = np.zeros((16, STRIPS + size)), 1, True
    filled = np.zeros(size + 1, np.int64)
    worth = np.zeros(size + 1)
    tried = np.zeros(size + 1, np.int64)
    d = 0
    for _step in range(effort):
        if stop[0]:
            break
        if d == size:
            parts = -(-filled[d] // coils.most[g])
            width = filled[d] + parts * coils.trims[g]
            if filled[d] and (own > 0 or _place(loads, found, width, worth[d] + parts * own)):
                if coils.rolled[g] and not coils.least[g] <= filled[d] <= coils.most[g]:
                    steps = min(effort // 4, 20_000)
                    parts, _, sure = fewest(
                        widths, counts[1:], coils.least[g], coils.most[g], steps
                    )
                    complete &= sure
                counts[0], width = parts, filled[d] + parts * coils.trims[g]
                if parts > 0 and width <= room:
                    loads, found = _insert(loads, found, width, worth[d] + parts * own, counts)
            d -= 1
        # The counts to try: from the most promising down to none, and then upwards.
        j = start + d
        most = min(coils.strips[j], (room - coils.trims[g] - filled[d]) // widths[d])
        if tried[d] > most:
            if d == 0:
                return loads[:found], complete
            d -= 1
            continue
        n = min(wishes[d], most) - tried[d] if tried[d] <= min(wishes[d], most) else tried[d]
        tried[d] += 1
        counts[d + 1], filled[d + 1], worth[d + 1] = n, filled[d] + n * widths[d], worth[d]
        for t in range(n):
            worth[d + 1] += values[min(coils.first[j] + t, coils.last[j])]
        if worth[d + 1] - charge * filled[d + 1] + hopes[d + 1] > floor:
            d += 1
            tried[d] = 0
    return loads[:found], False


@kernel
def _place(loads: Floats, size: int, width: int, value: float) -> int:
    """Where a load belongs in the table, or 0 if one there is as narrow and worth as much."""
    low, high = 1, size
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if loads[middle, WIDTH] <= width else (low, middle)
    return low if value > loads[low - 1, VALUE] else 0


@kernel
def _insert(loads: Floats, size: int, width: int, value: float, counts: Ints) -> tuple[Floats, int]:
    """In place of the wider loads that are worth no more."""
    i = end = _place(loads, size, width, value)
    if not i:
        return loads, size
    if size == len(loads):
        loads = np.concatenate((loads, loads))
    while end < size and loads[end, VALUE] <= value:
        end += 1
    shift = i + 1 - end
    for row in range(size - 1, end - 1, -1) if shift > 0 else range(end, size, 1):
        for k in range(loads.shape[1]):
            loads[row + shift, k] = loads[row, k]
    loads[i, WIDTH], loads[i, VALUE] = width, value
    for k in range(len(counts)):
        loads[i, SUB_COILS + k] = counts[k]
    return loads, size + shift


@kernel
def _pick(
    lists: list[Floats],
    hopes: Floats,
    rolled: Ints,
    most_rolled: int,
    room: int,
    price: float,
    threshold: float,
    effort: int,
) -> tuple[float, Ints, bool]:
    """Level 2: the best value over the threshold, each group's load, and whether that is sure."""
    size = len(lists)
    for d in range(size - 2, -1, -1):
        hopes[d] += hopes[d + 1]
    best, picks, at = -np.inf, np.full(size, -1), np.zeros(size, np.int64)
    rooms, worth, rolls = np.full(size + 1, room), np.zeros(size + 1), np.zeros(size + 1, np.int64)
    d, at[0] = 0, _place(lists[0], len(lists[0]), room, np.inf)
    for _ in range(10 * effort):
        at[d] -= 1
        if at[d] < 0:
            if d == 0:
                return best, picks, True
            d -= 1
            continue
        rooms[d + 1] = rooms[d] - int(lists[d][at[d], WIDTH])
        worth[d + 1] = worth[d] + lists[d][at[d], VALUE]
        rolls[d + 1] = rolls[d] + rolled[d] * (at[d] > 0)
        if rolls[d + 1] > most_rolled:
            continue
        if d + 1 == size:
            if worth[size] > max(best, threshold):
                best, picks = worth[size], at.copy()
            at[d] = 0  # the narrower loads are worth less
        elif worth[d + 1] + price * rooms[d + 1] + hopes[d + 1] > max(best, threshold):
            d += 1
            at[d] = _place(lists[d], len(lists[d]), rooms[d], np.inf)
    return best, picks, False
