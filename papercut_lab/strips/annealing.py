"""Simulated annealing on the strips of each coil.

Every coil keeps to the shop's rules at all times, but an order may get the wrong weight, at a fine
for each kilogram. A fine grows while its order is wrong, and falls back while it is right. A move
passes strips between two coils, one of which may be unused, and drops or adds a few. The number of
coils in use stays as it is.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..engine.compiling import inlined, kernel
from ..engine.knapsack import Flags, Floats, Ints
from .moves import any_of, copy_row, propose, vary
from .plant import Cuts, Plant
from .splitting import fewest

MOST_STRIPS = 400  # on one coil
HOT, COLD = 0.1, 0.008  # as shares of what a strip costs
LOWEST = 1.5  # fine, as a multiple of what a kilogram costs
RISE, FALL = 1.02, 0.997  # of a fine, at each review
REVIEW = 30  # moves between reviews, for each strip
STEPS = 200  # of the search for a split into sub-coils
OVER_BUDGET = 1000  # times the excess
LEAST, MOST, TRIMS = range(3)


class Floor(NamedTuple):
    """By coil, and then by order or thickness. A strip that a coil cannot give weighs 0."""

    prices: Floats
    rooms: Ints
    weighs: Floats
    rolling: Floats  # the cost of a sub-coil, or -1 if it is not rolled
    sub_coil: Ints  # LEAST, MOST and TRIMS
    widths: Ints
    thickness: Ints
    least: Floats
    ordered: Floats
    most: Floats
    surplus: Floats
    most_rolled: int
    most_strips: int


def anneal(
    plant: Plant,
    cuts: Cuts,
    spare: Sequence[int],
    budget: float,
    moves: int,
    seed: int,
    stop: Flags,
) -> Cuts | None:
    """The cheapest plan met on the way from `cuts`, which may leave orders short.

    With a `budget`, it looks only among plans that cost no more.
    """
    coils = [*cuts, *spare]
    floor = _floor(plant, coils, cuts)
    if not cuts or floor.most_strips > MOST_STRIPS:
        return None
    table = np.zeros((len(coils), 2 * floor.most_strips + 4), np.int64)
    for row, strips in zip(table, cuts.values(), strict=False):
        listed = list(Counter(strips).elements())
        row[: len(listed) + 1] = len(listed), *listed
    if not _anneal(floor, table, budget, moves, seed, stop):
        return None
    rows = zip(coils, table.tolist(), strict=True)
    return {i: dict(Counter(row[1 : row[0] + 1])) for i, row in rows if row[0]}


def _floor(plant: Plant, coils: list[int], cuts: Cuts) -> Floor:
    """An order of one steel keeps the one that it has."""
    problem, orders = plant.problem, plant.problem.orders
    steels = {j: problem.coils[i].steel for i in cuts for j in cuts[i]}
    weighs = np.zeros((len(coils), len(orders)))
    rolling = np.full((len(coils), len(plant.thicknesses)), -1.0)
    sub_coil = np.ones((*rolling.shape, 3), np.int64)
    for c, i in enumerate(coils):
        for group in plant.groups[i]:
            rolling[c, group.number] = group.cost if group.rolled else -1
            sub_coil[c, group.number] = group.least, group.most, group.trims
            for j in group.orders:
                if not orders[j].one_steel or steels.get(j) == problem.coils[i].steel:
                    weighs[c, j] = float(plant.kilos[i]) * plant.widths[j]
    ordered = np.array([order.weight for order in orders], float)
    return Floor(
        np.array(plant.prices)[coils],
        np.array(plant.rooms, np.int64)[coils],
        weighs,
        rolling,
        sub_coil,
        np.array(plant.widths, np.int64),
        np.array([plant.thicknesses.index(order.thickness) for order in orders], np.int64),
        np.array(plant.least, float) * (1 + 1e-9),
        ordered,
        ordered + np.inf
        if problem.tolerance is None
        else ordered * float(1 + problem.tolerance) * (1 - 1e-9),
        np.array([order.surplus_cost for order in orders], float),
        plant.most_rolled,
        plant.most_strips,
    )


@kernel
def _anneal(floor: Floor, best: Ints, budget: float, moves: int, seed: int, stop: Flags) -> bool:
    """Improves `best` in place, and says whether it is a plan."""
    np.random.seed(seed)
    table, trial = best.copy(), np.zeros((2, best.shape[1]), np.int64)
    costs, got = np.zeros(len(table)), np.zeros(len(floor.widths))
    fills, new = np.zeros((2, floor.rolling.shape[1]), np.int64), np.zeros(2)
    fines, used = np.zeros(len(got)), np.flatnonzero(table[:, 0])
    for c in range(len(table)):
        costs[c] = _cost(floor, c, table[c], fills, 1000 * STEPS)
        _deliver(floor, c, table[c], 1, got, fines)
    paid, strips, after = costs.sum(), table[:, 0].sum(), got.copy()
    lowest, each = LOWEST * paid / got.sum() + 1e-9, paid / strips + 1e-9
    fines[:], least, heat = 2 * lowest, np.inf, 0.0
    for move in range(moves * (paid < np.inf)):
        if move % (REVIEW * strips) == 0:
            if stop[0]:
                break
            for j in range(len(got)):
                change = FALL if floor.least[j] <= got[j] <= floor.most[j] else RISE
                fines[j] = min(1e6 * lowest, max(lowest, fines[j] * change))
            heat = each * HOT * (COLD / HOT) ** (move / moves)
            heat *= (fines.mean() / lowest) ** (1 if budget < np.inf else 0.5)
        slot = any_of(len(used))
        pair = used[slot], propose(table, used, used[slot], floor.weighs, floor.thickness, trial)
        count = 1 + (pair[0] != pair[1])
        if count == 1 or np.random.random() < 0.4:
            side = any_of(count)
            vary(trial[side], floor.weighs[pair[side]], got, floor.least)
        moved = not table[pair[1], 0]
        if (trial[0, 0] > 0) == moved or not trial[count - 1, 0]:
            continue

        # Count the fewest sub-coils that there could be, and the real ones if the move passes.
        saved, gained = 0.0, 0.0
        for side in range(count):
            saved += costs[pair[side]] - _cost(floor, pair[side], trial[side], fills, 0)
        if saved == -np.inf:
            continue
        for side in range(count):
            gained += _deliver(floor, pair[side], table[pair[side]], -1, after, fines)
            gained += _deliver(floor, pair[side], trial[side], 1, after, fines)
        gained += OVER_BUDGET * (max(0.0, paid - budget) - max(0.0, paid - saved - budget))
        gained -= heat * np.log(1 - np.random.random())
        if saved + gained > 0:
            saved = 0.0
            for side in range(count):
                new[side] = _cost(floor, pair[side], trial[side], fills, STEPS)
                saved += costs[pair[side]] - new[side]
        if saved + gained <= 0:
            for j in range(len(got)):
                after[j] = got[j]
            continue

        for side in range(count):
            copy_row(trial[side], table[pair[side]])
            costs[pair[side]] = new[side]
        used[slot] = pair[int(moved)]
        total = paid = paid - saved
        for j in range(len(got)):
            got[j] = after[j]
            right = floor.least[j] <= got[j] <= floor.most[j]
            total += floor.surplus[j] * max(0.0, got[j] - floor.ordered[j]) if right else np.inf
        if total < least * (1 - 1e-9):
            for c in range(len(table)):
                copy_row(table[c], best[c])
            least = total
    return least < np.inf


@inlined
def _cost(floor: Floor, c: int, row: Ints, fills: Ints, steps: int) -> float:
    """Of coil c with these strips. With no `steps` of search, it may count too few sub-coils."""
    if not row[0]:
        return 0.0
    if row[0] > floor.most_strips:
        return np.inf
    for g in range(fills.shape[1]):
        fills[0, g] = fills[1, g] = 0
    for k in range(1, row[0] + 1):
        j = row[k]
        if not floor.weighs[c, j]:
            return np.inf
        g = floor.thickness[j]
        fills[0, g] += floor.widths[j]
        fills[1, g] += 2 * floor.widths[j] > floor.sub_coil[c, g, MOST]
    cost, room, rolled = floor.prices[c], floor.rooms[c], 0
    for g in range(fills.shape[1]):
        if fills[0, g]:
            least, most, parts = floor.sub_coil[c, g, LEAST], floor.sub_coil[c, g, MOST], 1
            if floor.rolling[c, g] >= 0:
                parts = max(-(-fills[0, g] // most), fills[1, g])
                if steps and parts > 1:
                    parts = _parts(floor, row, g, least, most, steps)
                if not parts or fills[0, g] < parts * least:
                    return np.inf
                cost, rolled = cost + parts * floor.rolling[c, g], rolled + 1
            room -= fills[0, g] + parts * floor.sub_coil[c, g, TRIMS]
    return cost if room >= 0 and rolled <= floor.most_rolled else np.inf


@kernel
def _parts(floor: Floor, row: Ints, g: int, least: int, most: int, steps: int) -> int:
    widths, count = np.empty(row[0], np.int64), 0
    for j in row[1 : row[0] + 1]:
        if floor.thickness[j] == g:
            k, count = count, count + 1
            while k and widths[k - 1] < floor.widths[j]:
                widths[k], k = widths[k - 1], k - 1
            widths[k] = floor.widths[j]
    return fewest(widths[:count], np.ones(count, np.int64), least, most, steps)[0]


@inlined
def _deliver(floor: Floor, c: int, row: Ints, sign: int, got: Floats, fines: Floats) -> float:
    """Add or take away a row's strips. Gives what that saves in fines and surplus."""
    saved = 0.0
    for k in range(1, row[0] + 1):
        j = row[k]
        for side in 1, -1:
            wrong = max(floor.least[j] - got[j], got[j] - floor.most[j])
            fine = fines[j] * max(0.0, wrong)
            saved += side * (fine + floor.surplus[j] * max(0.0, got[j] - floor.ordered[j]))
            got[j] += sign * floor.weighs[c, j] * (side > 0)
    return saved
