"""A plain plan: one item to a pattern, each made as late as the capacity allows."""

import math
from collections import Counter
from collections.abc import Sequence

from .patterns import counts_of
from .plant import PHASES, Batch, Demands, Plant, Schedule


def simple_plan(
    plant: Plant, phases: Sequence[int] = PHASES, later: Schedule | None = None
) -> Schedule:
    """It meets every demand exactly, and the needs of the `later` phases' batches.

    Whatever there is no time for falls in the first period.
    """
    schedule: Schedule = {}
    for phase in reversed(phases):
        schedule |= _phase(plant, phase, plant.with_needs(plant.demands, schedule | (later or {})))
    return schedule


def _phase(plant: Plant, phase: int, demands: Demands) -> Schedule:
    schedule, left = Counter[Batch](), list(plant.capacity[phase])
    for i, item in enumerate(plant.items):
        if item.phase != phase or not (makers := plant.makers(i)):
            continue
        fits = {k: counts_of(plant.alone(k, i))[i] for k in makers}
        jobs = plant.jobs
        k = min(makers, key=lambda k: (not plant.makers(jobs[k].item), jobs[k].minutes / fits[k]))
        job, each = plant.jobs[k], fits[k]
        total, owed = round(sum(demands[i])) - item.paper.stock, 0
        for t in reversed(range(plant.spans[phase])):
            due = max(0, min(round(demands[i][t]), total))
            total, owed = total - due, owed + due
            room = max(0, math.floor((left[t] - 2 * job.setup_minutes) / job.minutes)) * each
            made = min(owed, room) if t else owed
            for count, times in (each, made // each), (made % each, 1):
                if count and times:
                    schedule[Batch(k, t, plant.alone(k, i, count))] += times
                    left[t] -= job.setup_minutes + times * job.minutes
            owed -= made
    return dict(schedule)
