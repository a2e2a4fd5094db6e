"""The paper's LP, model (1) without set-ups or whole numbers, on the engine.

There is one source for each roll and period. Plain variables share its rolls among the machines.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.clock import Clock, Declined
from ..engine.master import Master, Pattern, Piece, Row, Source, Variable
from ..engine.pricing import Priced, Pricing
from ..engine.relaxation import Relaxation
from ..engine.subproblem import Offers, Question, Subproblem, one_each
from .patterns import Layout, counts_of, layout_of
from .plant import MAKING, SHEETING, SLITTING, Batch, Demands, Plant

MOST_COLUMNS = 300_000


class Relaxed(NamedTuple):
    """A fractional solution, which is no plan. `prices` is the duals of the balances."""

    value: float
    bound: float
    batches: dict[Batch, float]
    prices: dict[tuple[int, int], float]
    columns: int
    rounds: int


class MillLP(Subproblem):
    """Of these `phases` alone. It prices its own sheeting sources, which are cut in two stages."""

    def __init__(self, plant: Plant, phases: Sequence[int], demands: Demands, clock: Clock) -> None:
        self.plant, self.clock = plant, clock
        self._rows: list[Row] = []
        self._variables: list[Variable] = []
        self._sources: list[Source] = []
        self._balance: dict[tuple[int, int], int] = {}
        self._work: dict[tuple[int, int], int] = {}  # variables, by job and period
        self._source: dict[tuple[int, int], int] = {}  # by roll and period
        self._link: dict[tuple[int, int], int] = {}
        self._layouts: dict[Pattern, Layout] = {}
        for i, item in enumerate(plant.items):
            if item.phase in phases:
                self._stocks(i, demands[i])
        for phase in phases:
            for t in range(plant.spans[phase]):
                self._jobs(phase, t)
        self.master = Master(self._rows, self._sources, self._variables)
        self._rolls = [roll for roll, _ in self._source]

    def _row(self, lower: float, upper: float) -> int:
        self._rows.append(Row(f"row {len(self._rows)}", lower, upper))
        return len(self._rows) - 1

    def _stocks(self, i: int, demand: list[float]) -> None:
        """(1d), (1g), (1h) and (1k)."""
        item = self.plant.items[i]
        nets = [d - item.paper.stock * (t == 0) for t, d in enumerate(demand)]
        rows = [self._balance.setdefault((i, t), self._row(net, net)) for t, net in enumerate(nets)]
        for t, row in enumerate(rows[: -1 if self.plant.problem.exact_demand else None]):
            feeds = {row: -1} | dict.fromkeys(rows[t + 1 : t + 2], 1)
            self._variables.append(Variable(f"stock {i} {t}", item.holding[t], feeds))

    def _jobs(self, phase: int, t: int) -> None:
        """(1e), (1i) and (1l)."""
        plant = self.plant
        capacity = self._row(-math.inf, plant.capacity[phase][t])
        for k, job in enumerate(plant.jobs):
            if job.phase != phase:
                continue
            feeds = {capacity: job.minutes}
            if (row := self._balance.get((job.item, t * (phase != SHEETING)))) is not None:
                feeds[row] = 1 if phase == MAKING else -1
            if phase != MAKING:
                if (job.item, t) not in self._source:
                    self._add_source(job.item, phase, t)
                feeds[self._link[job.item, t]] = -1
            self._work[k, t] = len(self._variables)
            self._variables.append(Variable(f"job {k} {t}", job.cost[t] * (phase == MAKING), feeds))

    def _add_source(self, i: int, phase: int, t: int) -> None:
        """A sheet's length is its area here, so that the pieces of a pattern always fit."""
        plant, roll = self.plant, self.plant.rolls[i]
        room, pieces = roll.length * (roll.width or 1), []
        for p, length in roll.lengths.items():
            width = min(w for w, items in roll.lanes.items() if p in items) or 1
            name, feeds = plant.items[p].paper.name, {self._balance[p, t]: 1}
            cost = -plant.items[p].saved[t]
            pieces.append(Piece(name, length * width, room // length, feeds, cost))
        self._source[i, t], self._link[i, t] = len(self._sources), self._row(0, 0)
        most = plant.capacity[phase][t] / min(
            job.minutes for job in plant.jobs if job.phase == phase
        )
        nest = self if phase == SHEETING else None
        name, waste = plant.items[i].paper.name, plant.items[i].waste[t]
        self._sources.append(
            Source(name, room, pieces, waste, {self._link[i, t]: 1}, bars=most, nest=nest)
        )

    def _pattern(self, s: int, layout: Layout) -> Pattern:
        counts = counts_of(layout)
        pattern = Pattern.of(s, (counts[p] for p in self.plant.rolls[self._rolls[s]].lengths))
        self._layouts.setdefault(pattern, layout)
        return pattern

    def _layout(self, pattern: Pattern) -> Layout:
        items = list(self.plant.rolls[self._rolls[pattern.source]].lengths)
        return self._layouts.get(pattern) or layout_of(
            [(0, {items[p]: n for p, n in pattern.counts})]
        )

    def price(self, question: Question) -> Offers:
        found = []
        for s, values in zip(question.sources, question.values, strict=True):
            question.clock.check()
            roll = self.plant.rolls[self._rolls[s]]
            found.append(roll.best(dict(zip(roll.lengths, values.tolist(), strict=True))))
        best = np.array([value for value, _ in found])
        best[best <= question.thresholds] = -np.inf

        def pattern(k: int) -> Pattern:
            return self._pattern(question.sources[k], found[k][1])

        return one_each(question, best, np.full(len(best), -np.inf), pattern)

    def generated(self) -> Relaxed:
        """The paper's method, from its start of one item to a pattern."""
        rolls = enumerate(self.plant.rolls[i] for i in self._rolls)
        start = (self._pattern(s, roll.alone(p)) for s, roll in rolls for p in roll.lengths)
        return self._solved(Relaxation(Pricing(self.master, self.clock), start))

    def listed(self) -> Relaxed:
        """Over every pattern, and with no pricing."""
        every: dict[int, list[Layout]] = {}
        patterns: list[Pattern] = []
        for s, i in enumerate(self._rolls):
            self.clock.check()
            every[i] = (
                every.get(i) or self.plant.rolls[i].every(MOST_COLUMNS // len(self._rolls)) or []
            )
            if not every[i]:
                raise Declined(f"{self._sources[s].name!r} has too many patterns to list.")
            patterns += [self._pattern(s, layout) for layout in every[i]]
        return self._solved(Relaxation(_NoPricing(self.master, self.clock), patterns))

    def _solved(self, relaxation: Relaxation) -> Relaxed:
        if not (rounds := list(relaxation.rounds())):
            raise Declined("The LP's numbers are too far apart for the simplex method.")
        uses, values = relaxation.uses()
        batches = {}
        for (k, t), v in self._work.items() if values else ():
            job = self.plant.jobs[k]
            if job.phase == MAKING:
                batches[Batch(k, t, self.plant.alone(k, job.item))] = values[v]
                continue
            own = {p: use for p, use in uses.items() if p.source == self._source[job.item, t]}
            for pattern, use in own.items():
                batches[Batch(k, t, self._layout(pattern))] = values[v] * use / sum(own.values())
        prices = {key: rounds[-1].prices.item(row) for key, row in self._balance.items()}
        used = {batch: times for batch, times in batches.items() if times > 1e-9}
        return Relaxed(
            relaxation.value, rounds[-1].bound, used, prices, len(relaxation.pool), len(rounds)
        )


class _NoPricing(Pricing):
    def __call__(self, *_: object, **__: object) -> Priced:
        return Priced([], [0.0] * len(self.master.sources), complete=True)


def sequential_lp(plant: Plant, clock: Clock) -> list[Relaxed]:
    """Sheets, then the reels that they need too, then the jumbos. It ends at a phase that fails."""
    demands, phases = plant.demands, []
    for phase in SHEETING, SLITTING, MAKING:
        phases.append(MillLP(plant, [phase], demands, clock).generated())
        if math.isinf(phases[-1].value):
            break
        demands = plant.with_needs(demands, phases[-1].batches)
    return phases
