"""Bounds that know about set-ups and whole rolls, and the minutes that an infeasible mill lacks."""

import math
import random
from collections.abc import Mapping

from pyscipopt import SCIP_PARAMSETTING

from ..core.clock import Clock
from .model import Cut, MillMIP
from .plant import MAKING, PHASES, Batch, Plant

CUTS = 10  # for each product of a roll
MOST_LISTED = 600  # batches in a model that has them all


def bulk_model(
    plant: Plant, prices: Mapping[tuple[int, int], float], clock: Clock, *, lacking: bool = False
) -> MillMIP:
    """A relaxation in which a machine pays one set-up for a roll and period, whatever it cuts.

    Pricing at any values gives an inequality that every pattern keeps. With those at the LP's
    `prices`, this model's LP is as strong as column generation. `lacking` minimises overtime.
    """
    model = _with_jumbos(plant, lacking)
    if not lacking:  # only its bound is wanted, and soon
        model.scip.setHeuristics(SCIP_PARAMSETTING.FAST)
        model.scip.setSeparating(SCIP_PARAMSETTING.FAST)
        model.scip.setParams({"separating/maxroundsroot": 10, "presolving/maxrestarts": 0})
        model.scip.setParam("branching/pscost/priority", 10**6)
    for i in plant.rolls:
        cuts = _cuts(plant, i, prices, clock)
        for t in range(plant.spans[plant.items[i].phase + 1]):
            model.bulk(i, t, cuts)
    return model


def whole_model(plant: Plant, *, lacking: bool = False) -> MillMIP | None:
    """Model (1) itself, if its patterns are few enough to list."""
    batches: list[Batch] = []
    for k, job in enumerate(plant.jobs):
        if job.phase != MAKING:
            span = plant.spans[job.phase]
            layouts = plant.rolls[job.item].every((MOST_LISTED - len(batches)) // span)
            if layouts is None:
                return None
            batches += [Batch(k, t, layout) for t in range(span) for layout in layouts]
    model = _with_jumbos(plant, lacking)
    for batch in batches:
        model.batch(batch)
    return model


def _with_jumbos(plant: Plant, lacking: bool) -> MillMIP:
    model = MillMIP(plant, PHASES, plant.demands, overtime=lacking, costs=not lacking)
    for k, job in enumerate(plant.jobs):
        for t in range(plant.spans[MAKING] * (job.phase == MAKING)):
            model.batch(Batch(k, t, plant.alone(k, job.item)))
    return model


def _cuts(plant: Plant, i: int, prices: Mapping[tuple[int, int], float], clock: Clock) -> list[Cut]:
    """At the LP's prices, for each product alone, and at values near the products' sizes."""
    roll, rng = plant.rolls[i], random.Random(0)
    sizes = {
        p: length * (float(plant.items[p].paper.width) if roll.width else 1)
        for p, length in roll.lengths.items()
    }
    trials = [sizes, *({p: 1.0 * (p == q) for p in sizes} for q in sizes)]
    for t in range(plant.spans[plant.items[i].phase + 1] * bool(prices)):
        trials.append({p: prices[p, t] + plant.items[p].saved[t] for p in sizes})
    for _ in range(CUTS * (len(sizes) - 1)):
        spread = math.exp(rng.uniform(-6, 0))
        trials.append({p: size * (1 + spread * rng.uniform(-1, 1)) for p, size in sizes.items()})
    cuts = {}
    for values in trials:
        clock.check()
        most = roll.best(values)[0] + 1e-9 * max(map(abs, values.values()))
        cuts[tuple(round(x, 9) for x in values.values())] = values, most
    return list(cuts.values())
