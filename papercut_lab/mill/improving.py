"""From fractional patterns to a whole plan with its real set-ups, by a series of small MIPs.

Each takes one grammage, and offers it more batches. One kind chooses among known layouts, and the
other designs new ones. Capacity may be exceeded at a high price, so there is always a plan to
improve.
"""

import itertools
import math
import random
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress

from pyscipopt import SCIP_PARAMSETTING

from ..core.clock import Clock, Declined
from .model import MillMIP, Overtime
from .patterns import Layout, counts_of
from .plant import MAKING, SHEETING, SLITTING, Batch, Demands, Plant, Schedule

NODES = 200
MIXES = 8  # layouts of a jumbo to begin with, for each of its reels
MANY, OPEN = 40, 4  # known and open batches on offer


class Improver:
    """Of these `phases` alone, from a `schedule` that meets the demands."""

    def __init__(
        self,
        plant: Plant,
        phases: Sequence[int],
        demands: Demands,
        schedule: Schedule,
        clock: Clock,
        on_schedule: Callable[[Schedule], object] = lambda _: None,
    ) -> None:
        self.plant, self.schedule, self.cost = plant, schedule, math.inf
        self.overtime: Overtime = {}
        self._phases = phases
        self._demands = demands
        self._clock = clock
        self._on_schedule = on_schedule
        self._rng, self._layouts = random.Random(0), defaultdict[int, dict[Layout, None]](dict)
        self._jobs = defaultdict[str, list[int]](list)  # by grammage
        for k, job in enumerate(plant.jobs):
            if job.phase in phases:
                self._jobs[plant.items[job.item].paper.grammage].append(k)
        dearest = max((max(job.cost) + max(job.setup_cost)) / job.minutes for job in plant.jobs)
        self._penalty = 100 * (dearest + max(max(item.holding) for item in plant.items)) or 1
        for i, roll in plant.rolls.items():  # some patterns with little waste, of many mixes
            for _ in range(MIXES * len(roll.lengths) * (not roll.width and SLITTING in phases)):
                spread = math.exp(self._rng.uniform(-5, -1))
                values = {
                    p: n * (1 + spread * self._rng.uniform(-1, 1)) for p, n in roll.lengths.items()
                }
                self._layouts[i][roll.best(values)[1]] = None

    def round(self, fractional: Collection[Batch]) -> None:
        """Try the batches of a relaxation."""
        for batch in fractional:
            self._remember(batch)
        for grammage, jobs in self._jobs.items():
            self._solve(self._model(grammage, -1), grammage, 1)  # which costs the plan so far
            self._choose_and_round(
                grammage, SHEETING, [batch for batch in fractional if batch.job in jobs]
            )

    def follow(self, batches: Collection[Batch]) -> None:
        """The same, and then with whole rolls from the start."""
        self.round(batches)
        for grammage, jobs in self._jobs.items():
            model = self._model(grammage, SHEETING)
            for batch in (batch for batch in batches if batch.job in jobs):
                model.batch(batch, most=self._most(batch))
            self._solve(model, grammage, 3 * NODES)

    def _remember(self, batch: Batch) -> None:
        if (job := self.plant.jobs[batch.job]).phase != MAKING:
            self._layouts[job.item][batch.layout] = None

    def _choose_and_round(self, grammage: str, last: int, offered: Iterable[Batch]) -> None:
        """First choose the set-ups, with fractions of rolls. Then make just those batches whole."""
        model, chosen = self._model(grammage, last, whole=False), list[Schedule]()
        for batch in offered:
            model.batch(batch, most=self._most(batch))
        with suppress(Declined):
            model.solve(
                self._clock, NODES, lambda schedule, *_: chosen.append(schedule), proving=False
            )
        if chosen:
            model = self._model(grammage, last, kept=False)
            for batch, times in chosen[-1].items():
                model.batch(batch, most=math.ceil(times) + 2)
            self._solve(model, grammage, NODES)

    def _most(self, batch: Batch) -> float:
        """Enough of a batch for all the demand that it could meet."""
        needs = self.plant.with_needs(self._demands, self.schedule)
        return 2 + max(sum(needs[i][batch.t :]) // n for i, n in counts_of(batch.layout).items())

    def improve(self, sweeps: int) -> bool:
        """Try each grammage so many times, and say whether that helped."""
        before = self.cost
        for _, (grammage, jobs) in itertools.product(range(sweeps), self._jobs.items()):
            if phases := sorted({self.plant.jobs[k].phase for k in jobs} - {MAKING}):
                self._reshuffle(grammage, self._rng.choice(phases))
                self._reshuffle(grammage, phases[0])
                self._open(grammage, self._rng.choice([*phases, phases[0]]))
        return self.cost < before * (1 - 1e-6)

    def _cutters(self, grammage: str, *phases: int) -> list[int]:
        return [k for k in self._jobs[grammage] if self.plant.jobs[k].phase in phases]

    def _known(self, jobs: list[int], periods: Sequence[int] = ()) -> Batch:
        """At random, leaning towards little waste."""
        plant, rng, k = self.plant, self._rng, self._rng.choice(jobs)
        t, item = rng.choice(periods or range(plant.spans[plant.jobs[k].phase])), plant.jobs[k].item
        known = list(self._layouts[item]) or [plant.alone(k, i) for i in plant.rolls[item].lengths]
        return min((Batch(k, t, rng.choice(known)) for _ in range(2)), key=plant.cost)

    def _reshuffle(self, grammage: str, last: int) -> None:
        jobs = self._cutters(grammage, SLITTING, last)
        self._choose_and_round(grammage, last, [self._known(jobs) for _ in range(MANY)])

    def _open(self, grammage: str, phase: int) -> None:
        """Let SCIP design a few patterns for a period, each in place of some batches there."""
        plant, rng, model = self.plant, self._rng, self._model(grammage, phase)
        jobs, t = self._cutters(grammage, phase), rng.randrange(plant.spans[phase])
        there = (batch for batch in self.schedule if batch.job in jobs and batch.t == t)
        now = [(plant.jobs[batch.job].item, self.schedule[batch]) for batch in there]
        for k, _, layout in (self._known(jobs, [t]) for _ in range(OPEN)):
            width = plant.items[plant.jobs[k].item].paper.width
            shares = [float(n * plant.items[i].paper.width / width) for i, n in now] or [1]
            times = sum(rng.sample(shares, rng.randint(1, len(shares)))) + rng.choice([-1, 0, 0, 1])
            model.open_batch(k, t, max(1, round(times)), [width for width, _ in layout])
        self._solve(model, grammage, NODES)

    def _model(self, grammage: str, last: int, *, whole: bool = True, kept: bool = True) -> MillMIP:
        """With the batches of this grammage free, up to the `last` phase."""
        plant = self.plant
        jobs = [k for k in self._jobs[grammage] if plant.jobs[k].phase <= last]
        model = MillMIP(plant, self._phases, self._demands, overtime=self._penalty, whole=whole)
        model.scip.setHeuristics(SCIP_PARAMSETTING.FAST)
        for batch, times in self.schedule.items():
            most = 2 * times + 5 if plant.jobs[batch.job].phase else math.inf
            if kept or batch.job not in jobs:
                model.batch(batch, times, most=most, fixed=batch.job not in jobs)
            self._remember(batch)
        for k in jobs:
            for t in range(plant.spans[MAKING] * (plant.jobs[k].phase == MAKING)):
                model.batch(Batch(k, t, plant.alone(k, plant.jobs[k].item)))
        return model

    def _solve(self, model: MillMIP, grammage: str, nodes: int) -> None:
        for i, item in enumerate(self.plant.items if self.plant.problem.exact_demand else ()):
            if item.phase and item.phase in self._phases and item.paper.grammage == grammage:
                for t in range(len(item.demand)):
                    model.leave_off(i, t)

        def take(schedule: Schedule, overtime: Overtime, cost: float) -> None:
            if cost < self.cost - 1e-9 * abs(cost):
                self.schedule, self.overtime, self.cost = schedule, overtime, cost
                if not overtime:
                    self._on_schedule(schedule)

        with suppress(Declined):  # it is the proof that is declined, and none is wanted
            model.solve(self._clock, nodes, take, proving=False)
