"""The two-level knapsack: strips into sub-coils, and sub-coils into the coil.

Level 1 lists, for each thickness, the *loads* that are worth more than every narrower one. A load
is a count of strips for each order, in the fewest sub-coils that hold them. Level 2 takes at most
one load of each thickness. Both search depth first. With any price p for a unit of width,

    a use's value  <=  p * room + sum over its parts of (value - p * width),

and a branch is dropped when the parts still to choose cannot lift that over the threshold. Under a
limit on the strips, each strip pays a *toll* in the same way, and a load competes only with those
of as many strips.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..engine.compiling import kernel
from ..engine.knapsack import Floats, Ints
from .splitting import fewest

Flag = NDArray[np.bool_]
Rates = tuple[float, float]  # the price of width, and the toll
FIRST_DROP = 0.01  # how far below its bound a coil is first aimed at


class Coils(NamedTuple):
    """Coil s has the groups from groups[s] up to groups[s + 1], and so on down to the pieces.

    A group's `piece` stands for one sub-coil with its trims. An order's t-th strip is its t-th
    piece from `first`, and any beyond its `last` piece are more of that one, up to `strips` in all.
    """

    rooms: Ints
    groups: Ints
    most_rolled: int
    most_strips: int  # or 0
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


# A group's loads are the rows of a table, by `COUNT` and then narrowest first. `COUNT` is of their
# strips, or 0 if those are not limited. The strips of each order come last.
WIDTH, VALUE, COUNT, SUB_COILS, STRIPS = range(5)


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
        rates, missed[s] = _best_rates(coils, s, values, thresholds[s])
        # A high aim prunes well, and whatever reaches it is the best of all.
        drop = FIRST_DROP * missed[s]
        while missed[s] > max(best[s], thresholds[s]) and not stop[0]:
            aim = max(thresholds[s], missed[s] - drop) if drop else thresholds[s]
            best[s], complete = _best_use(
                coils, s, values, rates, aim, effort, stop, sub_coils, strips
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
    rates: Rates,
    aim: float,
    effort: int,
    stop: Flag,
    sub_coils: Ints,
    strips: Ints,
) -> tuple[float, bool]:
    """The best value over `aim`, and whether that is sure. Fills in the coil's counts."""
    first, room = coils.groups[s], coils.rooms[s]
    price, toll = rates
    hopes = np.zeros(coils.groups[s + 1] - first)
    for k in range(len(hopes)):
        hopes[k] = _hope(coils, first + k, values, rates)[0]
    complete, tables = True, []
    for k in range(len(hopes)):
        floor = aim - price * room - toll * coils.most_strips - hopes.sum() + hopes[k]
        loads, whole = _loads(coils, s, first + k, values, rates, floor, effort, stop)
        tables.append(loads)
        complete, hopes[k] = complete and whole, 0.0
        for i in range(len(loads)):
            paid = price * loads[i, WIDTH] + toll * loads[i, COUNT]
            hopes[k] = max(hopes[k], loads[i, VALUE] - paid)
    best, picks, whole = _pick(coils, s, tables, hopes, rates, aim, effort)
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
def _best_count(
    coils: Coils, j: int, values: Floats, charge: float, toll: float
) -> tuple[float, int]:
    gain, best, count = 0.0, 0.0, 0
    for n in range(coils.strips[j]):
        gain += values[min(coils.first[j] + n, coils.last[j])] - charge * coils.widths[j] - toll
        if gain > best:
            best, count = gain, n + 1
    return best, count


@kernel
def _hope(coils: Coils, g: int, values: Floats, rates: Rates) -> tuple[float, int]:
    """The most that a group could gain at these rates, and the width of those strips."""
    charge, hope, width = _charge(coils, g, values, rates[0]), 0.0, 0
    for j in range(coils.orders[g], coils.orders[g + 1]):
        gain, count = _best_count(coils, j, values, charge, rates[1])
        hope, width = hope + gain, width + count * coils.widths[j]
    return hope, width


@kernel
def _best_rates(coils: Coils, s: int, values: Floats, threshold: float) -> tuple[Rates, float]:
    """Rates that give a low bound, and that bound. It is convex in the toll."""
    best = _price_of_width(coils, s, values, 0.0, threshold)
    low, high = 0.0, best[1] / max(1, coils.most_strips)
    for _ in range(20 * (coils.most_strips > 0)):
        if best[1] <= threshold:
            break
        left = _price_of_width(coils, s, values, 0.55 * low + 0.45 * high, threshold)
        right = _price_of_width(coils, s, values, 0.45 * low + 0.55 * high, threshold)
        low, high = (low, right[0][1]) if left[1] < right[1] else (left[0][1], high)
        for trial in left, right:
            best = trial if trial[1] < best[1] else best
    return best


@kernel
def _price_of_width(
    coils: Coils, s: int, values: Floats, toll: float, threshold: float
) -> tuple[Rates, float]:
    """About the price at which the strips that pay just fill the coil, and the bound it gives."""
    low, high, price = 0.0, np.inf, max(threshold, 1e-9) / coils.rooms[s]
    best = (price, toll), np.inf
    for _ in range(16 if coils.most_strips else 10):
        ceiling, width = price * coils.rooms[s] + toll * coils.most_strips, 0
        for g in range(coils.groups[s], coils.groups[s + 1]):
            hope, wanted = _hope(coils, g, values, (price, toll))
            ceiling, width = ceiling + hope, width + wanted
        best = ((price, toll), ceiling) if ceiling < best[1] else best
        if ceiling <= threshold:
            break
        low, high = (price, high) if width > coils.rooms[s] else (low, price)
        price = min(ceiling / coils.rooms[s], (low + high) / 2)
    return best


@kernel
def _loads(
    coils: Coils,
    s: int,
    g: int,
    values: Floats,
    rates: Rates,
    floor: float,
    effort: int,
    stop: Flag,
) -> tuple[Floats, bool]:
    """Level 1: the loads that gain over `floor` at these rates, and whether that is all of them.

    A coil's only group needs just its best load.
    """
    room, alone = coils.rooms[s], coils.groups[s + 1] - coils.groups[s] == 1
    start, size = coils.orders[g], coils.orders[g + 1] - coils.orders[g]
    charge, toll = _charge(coils, g, values, rates[0]), rates[1]
    own = values[coils.piece[g]]
    widths = coils.widths[start : start + size]
    hopes, wishes = np.zeros(size + 1), np.zeros(size, np.int64)
    for d in range(size):
        hopes[d], wishes[d] = _best_count(coils, start + d, values, charge, toll)
    for d in range(size - 1, -1, -1):
        hopes[d] += hopes[d + 1]

    counts = np.zeros(size + 1, np.int64)
    loads, found, complete = np.zeros((16, STRIPS + size)), 1, True
    filled = np.zeros(size + 1, np.int64)
    held = np.zeros(size + 1, np.int64)
    worth = np.zeros(size + 1)
    tried = np.zeros(size + 1, np.int64)
    d = 0
    for _step in range(effort):
        if stop[0]:
            break
        if d == size:
            parts = -(-filled[d] // coils.most[g])
            width = filled[d] + parts * coils.trims[g]
            value = worth[d] + parts * own
            if filled[d] and (own > 0 or _place(loads, found, held[d], width, value)):
                if coils.rolled[g] and not coils.least[g] <= filled[d] <= coils.most[g]:
                    steps = min(effort // 4, 20_000)
                    parts, _, sure = fewest(
                        widths, counts[1:], coils.least[g], coils.most[g], steps
                    )
                    complete &= sure
                counts[0], width = parts, filled[d] + parts * coils.trims[g]
                value = worth[d] + parts * own
                if parts > 0 and width <= room and not (alone and value <= loads[1, VALUE]):
                    if alone:
                        found = 1
                        floor = max(floor, value - rates[0] * room - toll * coils.most_strips)
                    loads, found = _insert(loads, found, held[d], width, value, counts)
            d -= 1
        # The counts to try: from the most promising down to none, and then upwards.
        j = start + d
        most = min(coils.strips[j], (room - coils.trims[g] - filled[d]) // widths[d])
        if coils.most_strips:
            most = min(most, coils.most_strips - held[d])
        if tried[d] > most:
            if d == 0:
                return loads[:found], complete
            d -= 1
            continue
        n = min(wishes[d], most) - tried[d] if tried[d] <= min(wishes[d], most) else tried[d]
        tried[d] += 1
        counts[d + 1], filled[d + 1], worth[d + 1] = n, filled[d] + n * widths[d], worth[d]
        held[d + 1] = held[d] + n * (coils.most_strips > 0)
        for t in range(n):
            worth[d + 1] += values[min(coils.first[j] + t, coils.last[j])]
        if worth[d + 1] - charge * filled[d + 1] - toll * held[d + 1] + hopes[d + 1] > floor:
            d += 1
            tried[d] = 0
    return loads[:found], False


@kernel
def _place(loads: Floats, size: int, count: int, width: int, value: float) -> int:
    """Where a load belongs in the table, or 0 if one there is as narrow and worth as much."""
    low, high = 1, size
    while low < high:
        middle = (low + high) // 2
        earlier = (loads[middle, COUNT], loads[middle, WIDTH]) <= (count, width)
        low, high = (middle + 1, high) if earlier else (low, middle)
    rival = loads[low - 1, VALUE] if loads[low - 1, COUNT] == count else 0.0
    return low if value > rival else 0


@kernel
def _insert(
    loads: Floats, size: int, count: int, width: int, value: float, counts: Ints
) -> tuple[Floats, int]:
    """In place of the wider loads that are worth no more."""
    i = end = _place(loads, size, count, width, value)
    if not i:
        return loads, size
    if size == len(loads):
        loads = np.concatenate((loads, loads))
    while end < size and loads[end, COUNT] == count and loads[end, VALUE] <= value:
        end += 1
    shift = i + 1 - end
    for row in range(size - 1, end - 1, -1) if shift > 0 else range(end, size, 1):
        for k in range(loads.shape[1]):
            loads[row + shift, k] = loads[row, k]
    loads[i, WIDTH], loads[i, VALUE], loads[i, COUNT] = width, value, count
    for k in range(len(counts)):
        loads[i, SUB_COILS + k] = counts[k]
    return loads, size + shift


@kernel
def _pick(
    coils: Coils,
    s: int,
    lists: list[Floats],
    hopes: Floats,
    rates: Rates,
    threshold: float,
    effort: int,
) -> tuple[float, Ints, bool]:
    """Level 2: the best value over the threshold, each group's load, and whether that is sure."""
    size, rolled = len(lists), coils.rolled[coils.groups[s] :]
    for d in range(size - 2, -1, -1):
        hopes[d] += hopes[d + 1]
    best, picks, at = -np.inf, np.full(size, -1), np.zeros(size, np.int64)
    rooms, knives = np.full(size + 1, coils.rooms[s]), np.full(size + 1, coils.most_strips)
    worth, rolls = np.zeros(size + 1), np.zeros(size + 1, np.int64)
    d, at[0] = 0, _place(lists[0], len(lists[0]), knives[0], rooms[0], np.inf)
    for _ in range(10 * effort):
        at[d] -= 1
        if at[d] < 0:
            if d == 0:
                return best, picks, True
            d -= 1
            continue
        rooms[d + 1] = rooms[d] - int(lists[d][at[d], WIDTH])
        knives[d + 1] = knives[d] - int(lists[d][at[d], COUNT])
        worth[d + 1] = worth[d] + lists[d][at[d], VALUE]
        rolls[d + 1] = rolls[d] + rolled[d] * (at[d] > 0)
        if rolls[d + 1] > coils.most_rolled or rooms[d + 1] < 0:
            continue
        unspent = rates[0] * rooms[d + 1] + rates[1] * knives[d + 1]
        if d + 1 == size:
            if worth[size] > max(best, threshold):
                best, picks = worth[size], at.copy()
            if not coils.most_strips:
                at[d] = 0  # the narrower loads are worth less
        elif worth[d + 1] + unspent + hopes[d + 1] > max(best, threshold):
            d += 1
            at[d] = _place(lists[d], len(lists[d]), knives[d], rooms[d], np.inf)
    return best, picks, False
