"""A mill's numbers as its models want them. The three phases look alike here.

In each, *jobs* make *items*. A job of phase 1 or 2 cuts up an item of the phase before, and a job
of phase 0 is a paper machine. Phases and periods count from 0.
"""

import copy
import math
import operator
from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..core.exact import common_measure
from .patterns import Layout, Roll, counts_of
from .problem import (
    Jumbo,
    Lane,
    Making,
    Mill,
    MillPlan,
    Operation,
    Paper,
    Sheet,
    Sheeting,
    Slitting,
    at,
)

MAKING, SLITTING, SHEETING = PHASES = range(3)


class Item(NamedTuple):
    """`saved` is the cost of waste that one avoids, and `waste` that of cutting it to nothing."""

    paper: Paper
    phase: int
    demand: list[int]
    holding: list[float]
    saved: list[float]
    waste: list[float]


class Job(NamedTuple):
    """`item` is the jumbo that it makes or the roll that it cuts. `cost` is before any `saved`."""

    phase: int
    item: int
    machine: str
    cost: list[float]
    minutes: float
    setup_cost: list[float]
    setup_minutes: float


class Batch(NamedTuple):
    """One set-up: a job in a period, with one layout."""

    job: int
    t: int
    layout: Layout


Schedule = dict[Batch, int]
Demands = list[list[float]]
"""By item and period."""


class Plant:
    def __init__(self, problem: Mill) -> None:
        self.problem, self.spans = problem, (problem.periods, problem.periods, problem.sub_periods)
        capacities = problem.making_capacity, problem.slitting_capacity, problem.sheeting_capacity
        self.capacity = list(map(self._series, capacities, PHASES))
        self._grammages = {grammage.name: grammage for grammage in problem.grammages}
        self._across = common_measure(paper.width for paper in (*problem.reels, *problem.sheets))
        self._along = common_measure(sheet.length for sheet in problem.sheets)
        by_phase = enumerate([problem.jumbos, problem.reels, problem.sheets])
        self.items = [self._item(paper, phase) for phase, papers in by_phase for paper in papers]
        self.demands: Demands = [list(item.demand) for item in self.items]
        self.jobs = [
            self._job(MAKING, i, "", self._series(jumbo.cost, MAKING), jumbo)
            for i, jumbo in enumerate(problem.jumbos)
        ]
        self.rolls: dict[int, Roll] = {}
        number = {item.paper.name: i for i, item in enumerate(self.items)}
        for o in sorted(problem.operations, key=lambda o: number[o.cuts]):  # jumbos come first
            i = number[o.cuts]
            obtainable = self.items[i].paper.stock or self.makers(i)
            if obtainable and (roll := self._roll(self.items[i])).lengths:
                phase, self.rolls[i] = self.items[i].phase + 1, roll
                self.jobs.append(self._job(phase, i, o.machine, self.items[i].waste, o))

    def _job(self, phase: int, i: int, name: str, cost: list[float], of: Jumbo | Operation) -> Job:
        setup = self._series(of.setup_cost, phase), float(of.setup_minutes)
        return Job(phase, i, name, cost, float(of.minutes), *setup)

    def _series(self, series: tuple[object, ...], phase: int, factor: float = 1) -> list[float]:
        return [factor * float(at(series, t)) for t in range(self.spans[phase])]

    def _item(self, paper: Paper, phase: int) -> Item:
        grammage, width = self._grammages[paper.grammage], float(paper.width)
        metres = paper.length / 100 if isinstance(paper, Sheet) else grammage.length
        area = width / 100 * float(metres)
        by_width = self._series(grammage.slitting_waste_cost, SLITTING, width)
        by_area = self._series(grammage.sheeting_waste_cost, SHEETING, area)
        as_waste = [[0.0] * self.spans[MAKING], by_width, by_area, []]
        demand = [at(paper.demand, t) for t in range(self.spans[phase])]
        holding = self._series(paper.holding_cost, phase, area * float(grammage.gsm) / 1000)
        return Item(paper, phase, demand, holding, as_waste[phase], as_waste[phase + 1])

    def _roll(self, item: Item) -> Roll:
        paper, length = item.paper, 100 * self._grammages[item.paper.grammage].length
        products = {
            i: other.paper
            for i, other in enumerate(self.items)
            if other.phase == item.phase + 1
            and other.paper.grammage == paper.grammage
            and other.paper.width <= paper.width
        }
        widths = {i: product.width // self._across for i, product in products.items()}
        if item.phase == MAKING:
            any_reel = self.problem.intermediate_reels
            reels = {i: width for i, width in widths.items() if any_reel or any(products[i].demand)}
            return Roll(0, paper.width // self._across, {0: list(reels)}, reels)
        lengths = {
            i: s.length // self._along
            for i, s in products.items()
            if isinstance(s, Sheet) and s.length <= length
        }
        fits = operator.le if self.problem.trimming else operator.eq
        strips = sorted({widths[i] for i in lengths})
        lanes = {strip: [i for i in lengths if fits(widths[i], strip)] for strip in strips}
        return Roll(paper.width // self._across, length // self._along, lanes, lengths)

    def with_prices(self, prices: Mapping[tuple[int, int], float]) -> "Plant":
        """A copy in which the sheeters pay for their reels."""
        priced = copy.copy(self)
        priced.jobs = list(self.jobs)
        for k, job in enumerate(self.jobs):
            if job.phase == SHEETING:
                priced.jobs[k] = job._replace(cost=[c + prices[job.item, 0] for c in job.cost])
        return priced

    def products(self, job: Job) -> list[int]:
        return list(self.rolls[job.item].lengths) if job.phase else [job.item]

    def makers(self, item: int) -> list[int]:
        return [k for k, job in enumerate(self.jobs) if item in self.products(job)]

    def alone(self, k: int, item: int, most: float = math.inf) -> Layout:
        """The layout in which job k makes only this item."""
        job = self.jobs[k]
        return self.rolls[job.item].alone(item, most) if job.phase else ((0, ((item, 1),)),)

    def cost(self, batch: Batch) -> float:
        """Of one jumbo or reel, without the set-up."""
        saved = sum(n * self.items[i].saved[batch.t] for i, n in counts_of(batch.layout).items())
        return self.jobs[batch.job].cost[batch.t] - saved

    def with_needs(self, demands: Demands, schedule: Mapping[Batch, float]) -> Demands:
        """The demands with the rolls that this schedule cuts. Sheeters take theirs in period 0."""
        demands = [list(row) for row in demands]
        for (k, t, _), times in schedule.items():
            if (job := self.jobs[k]).phase:
                demands[job.item][t * (job.phase == SLITTING)] += times
        return demands

    def plan(self, schedule: Schedule) -> MillPlan:
        names = [item.paper.name for item in self.items]
        making, slitting, sheeting = [], [], []
        in_order = sorted(schedule.items(), key=lambda pair: (pair[0].t, pair[0].job, -pair[1]))
        for (k, t, layout), times in in_order:
            job, roll = self.jobs[k], names[self.jobs[k].item]
            work: Any = {"machine": job.machine, "times": times}
            if job.phase == MAKING:
                making.append(Making(period=t + 1, jumbo=roll, times=times))
            elif job.phase == SLITTING:
                reels = {names[i]: n for i, n in layout[0][1]}
                slitting.append(Slitting(period=t + 1, jumbo=roll, reels=reels, **work))
            else:
                strips = tuple(
                    Lane(width=w * self._across, count=count, sheets={names[i]: n for i, n in held})
                    for (w, held), count in Counter(layout).items()
                )
                sheeting.append(Sheeting(sub_period=t + 1, reel=roll, strips=strips, **work))
        return MillPlan(making=tuple(making), slitting=tuple(slitting), sheeting=tuple(sheeting))
