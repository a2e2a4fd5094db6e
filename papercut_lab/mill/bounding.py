"""Bounds that know about set-ups and whole rolls, and the minutes that an infeasible mill lacks.

Each is a MIP in which a roll's patterns are listed, or else known only by what they all keep to.
"""

import itertools
import math
import random
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np
from pyscipopt import SCIP_PARAMSETTING, Expr, quicksum

from ..core.clock import Clock
from .model import MillMIP, Value
from .patterns import layout_of
from .plant import MAKING, PHASES, SLITTING, Batch, Plant
from .runs import Runs, SumsOfRuns

CUTS = 10  # for each product of a roll
MOST_LISTED = 600  # batches in a model that has them all; a frame counts as several
FRAME = 10
MOST_PATTERNS, MOST_TIMES = 20_000, 2000  # of a jumbo whose runs are priced
SPANS = 4  # the most periods in one

Prices = Mapping[tuple[int, int], float]
Cut = tuple[Mapping[int, float], float]
"""Values of a roll's products, and the most that any pattern is worth at them."""


def listed_model(plant: Plant, *, lacking: bool = False) -> MillMIP | None:
    """Model (1) itself, if its patterns are few. A reel with too many is known by its frames.

    A *frame* is the widths of a pattern's strips. `lacking` minimises overtime.
    """
    model, room = _with_jumbos(plant, lacking), MOST_LISTED
    for k, job in enumerate(plant.jobs):
        if job.phase != MAKING:
            roll, periods = plant.rolls[job.item], range(plant.spans[job.phase])
            if layouts := roll.every(room // len(periods)):
                room -= len(layouts) * len(periods)
                for t, layout in itertools.product(periods, layouts):
                    model.batch(Batch(k, t, layout))
            elif frames := roll.frames(room // len(periods) // FRAME):
                room -= FRAME * len(frames) * len(periods)
                for t, widths in itertools.product(periods, frames):
                    _frame(model, k, t, widths)
            else:
                return None
    return model


def _frame(model: MillMIP, k: int, t: int, widths: Sequence[int]) -> None:
    """Any number of patterns with these strips, for one set-up."""
    plant, job = model.plant, model.plant.jobs[k]
    roll = plant.rolls[job.item]
    times = model[model.with_setup(k, t, job.cost[t], list(roll.lengths))[0]]
    strips = [{i: model.output(i, t) for i in roll.lanes[width]} for width in widths]
    for made in strips:
        shares = (roll.lengths[i] / roll.length * n for i, n in made.items())
        model.scip.addCons(quicksum(shares) <= times)
        for i, n in made.items():
            model.scip.addCons(n <= roll.length // roll.lengths[i] * times)

    def rounded(value: Value | None) -> Iterator[Batch]:
        if not value or value(times) < 0.5:
            return
        for whole in math.floor, math.ceil:
            held = [
                {i: whole(round(value(n) / value(times), 4)) for i, n in s.items()} for s in strips
            ]
            fits = all(sum(roll.lengths[i] * n for i, n in s.items()) <= roll.length for s in held)
            if fits and (layout := layout_of(zip(widths, held, strict=True))):
                yield Batch(k, t, layout)

    model.hints.append(rounded)


def bulk_model(plant: Plant, prices: Prices, clock: Clock, *, lacking: bool = False) -> MillMIP:
    """A relaxation with the sums of all that is cut from a roll in a period.

    Pricing at any values gives an inequality that every pattern keeps. With those at the LP's
    `prices`, this model's LP is as strong as column generation.
    """
    model, every = _with_jumbos(plant, lacking), list[Runs]()
    beyond = defaultdict[tuple[int, int], list[tuple[int, Expr]]](list)
    for i, roll in plant.rolls.items():
        cuts, phase = _cuts(plant, i, prices, clock), plant.items[i].phase + 1
        jobs = [k for k, job in enumerate(plant.jobs) if job.phase and job.item == i]
        counts = roll.table(MOST_PATTERNS) if phase == SLITTING and not lacking else None
        for t in range(plant.spans[phase]):
            most = max(model.fit(k, t) for k in jobs)
            sums = _bulk(model, jobs, t, cuts, whole=phase == SLITTING or lacking)
            if counts is not None and 0 < most <= MOST_TIMES:
                spans = []
                for j, p in enumerate(roll.lengths):
                    for u in range(t, min(t + SPANS, plant.spans[phase])):
                        spans.append((j, sum(plant.items[p].demand[t : u + 1])))
                        sums.append(model.scip.addVar())
                        beyond[p, u].append((t, sums[-1]))
                every.append(Runs(sums, counts, np.array(spans), most))
                model.hints.append(partial(_nearest, every[-1], list(roll.lengths), jobs, t))
    for (p, u), parts in beyond.items():
        stock, sheeted = model.stock(p, u), model.taken(p)
        model.scip.addCons(quicksum(x for _, x in parts) <= stock + sheeted)
        model.scip.addCons(quicksum(x for t, x in parts if t) <= stock)
    if not lacking:  # only its bound is wanted, and soon
        model.scip.setHeuristics(SCIP_PARAMSETTING.FAST)
        model.scip.setSeparating(SCIP_PARAMSETTING.FAST)
        model.scip.setParams({"presolving/maxrestarts": 0, "nodeselection/bfs/stdpriority": 10**6})
        SumsOfRuns(every).include(model.scip)
    return model


def _bulk(model: MillMIP, jobs: list[int], t: int, cuts: list[Cut], *, whole: bool) -> list[Expr]:
    """Gives the set-ups, the rolls, and what is made of each product."""
    plant, scip, shares = model.plant, model.scip, []
    products = plant.products(plant.jobs[jobs[0]])
    for k in jobs:
        shares.append([model[v] for v in model.with_setup(k, t, plant.jobs[k].cost[t], products)])
        times, setups = shares[-1]
        scip.chgVarType(times, "C")
        scip.chgVarType(setups, "I" if whole else "C")
        scip.chgVarUb(setups, None)
        scip.chgVarBranchPriority(setups, 0)
    rolls, setups = totals = [scip.addVar(vtype="I" if whole else "C") for _ in range(2)]
    for total, parts in zip(totals, zip(*shares, strict=True), strict=True):
        scip.addCons(total == quicksum(parts))
        scip.chgVarBranchPriority(total, 1)
    made = {p: model.output(p, t) for p in products}
    for values, most in cuts:
        scale = max(map(abs, values.values())) or 1
        scip.addCons(
            quicksum(x / scale * made[p] for p, x in values.items()) <= most / scale * rolls
        )

    def alone(value: Value | None) -> list[Batch]:
        used = [
            k for k, (times, _) in zip(jobs, shares, strict=True) if value and value(times) > 0.1
        ]
        cut = [p for p, amount in made.items() if value and value(amount) > 0.5]
        return [Batch(k, t, plant.alone(k, p)) for k in used for p in cut]

    if not whole:
        model.hints.append(alone)
    return [setups, rolls, *made.values()]


def _nearest(
    runs: Runs, reels: list[int], jobs: list[int], t: int, value: Value | None
) -> list[Batch]:
    point = [value(x) for x in runs.variables] if value else None
    patterns = runs.nearest(np.array(point)) if point else runs.favourites()
    layouts = (layout_of([(0, dict(zip(reels, counts, strict=True)))]) for counts in patterns)
    return [Batch(k, t, layout) for layout in layouts for k in jobs]


def _with_jumbos(plant: Plant, lacking: bool) -> MillMIP:
    model = MillMIP(plant, PHASES, plant.demands, overtime=lacking, costs=not lacking)
    for k, job in enumerate(plant.jobs):
        for t in range(plant.spans[MAKING] * (job.phase == MAKING)):
            model.batch(Batch(k, t, plant.alone(k, job.item)))
    return model


def _cuts(plant: Plant, i: int, prices: Prices, clock: Clock) -> list[Cut]:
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
