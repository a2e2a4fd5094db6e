"""A first plan without any LP: the cheapest coils first, each filled with what is still lacking."""

import math

from ..core.clock import Clock
from .plant import Cuts, Group, Plant

TRIES = 60  # loads for one group, each a strip shorter than the last


def greedy(plant: Plant, clock: Clock) -> Cuts:
    """It may leave orders short. Thin coils go first, since the thick ones can serve any order."""
    problem, cuts = plant.problem, Cuts()
    got, steels = [0.0] * len(plant.widths), dict[int, str]()
    for i in sorted(
        range(len(plant.rooms)), key=lambda i: (problem.coils[i].thickness, plant.prices[i])
    ):
        clock.check()
        room, rolls, steel = plant.rooms[i], problem.max_rolled_groups, problem.coils[i].steel
        for group in reversed(plant.groups[i]):
            orders = [
                j for j in group.orders if steels.get(j, steel) == steel and got[j] < plant.least[j]
            ]
            if not orders or (group.rolled and rolls == 0):
                continue
            needs = {
                j: math.ceil((plant.least[j] - got[j]) / (plant.kilos[i] * plant.widths[j]))
                for j in orders
            }
            knives = plant.most_strips - sum(cuts.get(i, {}).values())
            load, width = _load(plant, group, needs, room, knives)
            for j, n in load.items():
                cuts.setdefault(i, {})[j] = n
                got[j] += float(plant.kilos[i]) * n * plant.widths[j]
                steels |= {j: steel} if problem.orders[j].one_steel else {}
            room, rolls = room - width, rolls and rolls - (group.rolled and bool(load))
    return cuts


def _load(
    plant: Plant, group: Group, needs: dict[int, int], room: int, knives: int
) -> tuple[dict[int, int], int]:
    """As much of the needs as fits, and its width. Spare strips are added if need be."""
    load, left = dict[int, int](), room - group.trims * -(-room // (group.most + group.trims))
    for j, need in needs.items():
        if (n := min(need, left // plant.widths[j], knives - sum(load.values()))) > 0:
            load[j], left = n, left - n * plant.widths[j]
    if not load:
        return {}, 0
    narrowest = list(load)[-1]
    trials = [
        load | {narrowest: load[narrowest] + extra}
        for extra in range(-(-group.least // plant.widths[narrowest]) + 1)
    ]
    for _ in range(TRIES):
        last = list(load)[-1]
        if not (load := {j: n for j, n in (load | {last: load[last] - 1}).items() if n}):
            break
        trials.append(load)
    for trial in trials:
        parts = plant.sub_coils(group, trial, steps=2000)
        width = parts * group.trims + sum(n * plant.widths[j] for j, n in trial.items())
        if parts and width <= room and sum(trial.values()) <= knives:
            return trial, width
    return {}, 0
