"""Model (1) in SCIP, with whole numbers and set-ups, over whichever patterns it is given.

A *batch* has a known layout, and is cut some number of times. An *open* batch is cut a known number
of times, and SCIP chooses its counts. `bounding.py` adds looser kinds, which give relaxations.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from pyscipopt import SCIP_PARAMSETTING, Expr, quicksum

from ..core.clock import Clock
from ..engine.scip import FAINT, new_model, solve_mip
from .patterns import counts_of, layout_of, without
from .plant import MAKING, SHEETING, Batch, Demands, Plant, Schedule

Value = Callable[[Expr], Any]
Terms = list[tuple[float, int]]  # multiples of variables, by their numbers
Overtime = dict[tuple[int, int], float]
"""Minutes beyond the capacity, by phase and period."""


class MillMIP:
    """Of these `phases` alone. With a price for `overtime`, capacities may be exceeded.

    Without `costs`, only overtime counts. Unless it is `whole`, only set-ups and totals are. Every
    variable keeps a value to start from. For each solution, `hinted` gets its batches, and those
    that the `hints` find near its looser parts. Last come those that they find without a solution.
    """

    def __init__(
        self,
        plant: Plant,
        phases: Sequence[int],
        demands: Demands,
        *,
        overtime: float = 0,
        costs: bool = True,
        whole: bool = True,
    ) -> None:
        self.plant, self.scip = plant, new_model()
        self._phases, self._demands, self._penalty, self._costs = phases, demands, overtime, costs
        self._start: list[tuple[Expr, float]] = []
        self._gain = defaultdict[tuple[int, int], Terms](list)  # by item and period
        self._minutes = defaultdict[tuple[int, int], Terms](list)
        self._rolls = defaultdict[int, Terms](list)  # that are cut, by item
        self._setups = defaultdict[tuple[int, int], list[Expr]](list)  # that could make an item
        self._batches: dict[Batch, Expr] = {}
        self._open: list[tuple[int, int, int, list[tuple[int, dict[int, Expr]]]]] = []
        self._fewer: dict[tuple[int, int], Expr] = {}
        self._over: dict[tuple[int, int], Expr] = {}
        self._whole = whole
        self.hints: list[Callable[[Value | None], Iterable[Batch]]] = []
        self.hinted: list[list[Batch]] = []
        self._most = int(sum(map(sum, demands)))

    def __getitem__(self, v: int) -> Expr:
        return self._start[v][0]

    def _variable(
        self,
        vtype: str,
        cost: float,
        start: float = 0,
        lower: float = 0,
        upper: float | None = None,
    ) -> int:
        x = self.scip.addVar(vtype=vtype, lb=lower, ub=upper, obj=cost * self._costs)
        self._start.append((x, start))
        return len(self._start) - 1

    def _work(
        self, k: int, t: int, times: tuple[float, int], setup: int, products: Sequence[int]
    ) -> None:
        """A job's minutes, and the rolls that it takes: `times` is a multiple of a variable."""
        job, (factor, v) = self.plant.jobs[k], times
        self._minutes[job.phase, t] += [(factor * job.minutes, v), (job.setup_minutes, setup)]
        if job.phase != MAKING:
            self._gain[job.item, t * (job.phase != SHEETING)].append((-factor, v))
            self._rolls[job.item].append(times)
        for i in products:
            self._setups[i, t].append(self[setup])

    def fit(self, k: int, t: int) -> int:
        """The most rolls in one batch."""
        job = self.plant.jobs[k]
        minutes = self.plant.capacity[job.phase][t] - job.setup_minutes
        fit = max(0, math.floor(minutes / job.minutes + 1e-9))
        return fit if self._costs else max(fit, min(self._most, 20_000))

    def with_setup(
        self,
        k: int,
        t: int,
        cost: float,
        products: Sequence[int],
        start: int = 0,
        most: float = math.inf,
        fixed: bool = False,
    ) -> tuple[int, int]:
        """(1f), (1j) and (1m). Gives the variables of the rolls and of the set-up."""
        job = self.plant.jobs[k]
        most = start if fixed else max(start, min(most, self.fit(k, t)))
        times = self._variable("I" if self._whole else "C", cost, start, start * fixed, most)
        setup = self._variable("B", job.setup_cost[t], start > 0)
        self.scip.addCons(self[times] <= most * self[setup])
        self.scip.chgVarBranchPriority(self[setup], 3 if job.phase == MAKING else 1)
        self._work(k, t, (1, times), setup, products)
        return times, setup

    def batch(
        self, batch: Batch, start: int = 0, *, most: float = math.inf, fixed: bool = False
    ) -> None:
        if batch not in self._batches:
            counts = counts_of(batch.layout)
            times, _ = self.with_setup(
                batch.job, batch.t, self.plant.cost(batch), list(counts), start, most, fixed
            )
            self._batches[batch] = self[times]
            for i, n in counts.items():
                self._gain[i, batch.t].append((n, times))

    def open_batch(self, k: int, t: int, times: int, widths: Sequence[int]) -> None:
        """In strips of these widths."""
        job, roll = self.plant.jobs[k], self.plant.rolls[self.plant.jobs[k].item]
        setup, strips = self._variable("B", job.setup_cost[t] + times * job.cost[t]), []
        self._work(k, t, (times, setup), setup, list(roll.lengths))
        for width in widths:
            counts = {}
            for i in roll.lanes[width]:
                v = self._variable(
                    "I", -times * self.plant.items[i].saved[t], upper=roll.length // roll.lengths[i]
                )
                self._gain[i, t].append((times, v))
                counts[i] = self[v]
            unit = max(1, roll.length / 10_000)
            filled = quicksum(roll.lengths[i] / unit * n for i, n in counts.items())
            self.scip.addCons(filled <= roll.length / unit * self[setup])
            strips.append((width, counts))
        self.scip.addCons(
            quicksum(n for _, counts in strips for n in counts.values()) >= self[setup]
        )
        self._open.append((k, t, times, strips))

    def leave_off(self, i: int, t: int) -> None:
        """Let the batches so far cut fewer of an item than they hold, for one more set-up."""
        plant, phase = self.plant, self.plant.items[i].phase
        held = ((counts_of(b.layout)[i], x) for b, x in self._batches.items() if b.t == t)
        cut = [(n, times) for n, times in held if n]
        if cut:
            jobs, most = [plant.jobs[k] for k in plant.makers(i)], 3 * max(n for n, _ in cut)
            fewer = self._variable("C", plant.items[i].saved[t], upper=most)
            setup = self._variable("B", max(job.setup_cost[t] for job in jobs))
            self._fewer[i, t] = self[fewer]
            self.scip.addCons(self._fewer[i, t] <= most * self[setup])
            self.scip.addCons(self._fewer[i, t] <= quicksum(n * times for n, times in cut))
            self._gain[i, t].append((-1, fewer))
            self._minutes[phase, t].append((max(job.setup_minutes for job in jobs), setup))

    def output(self, i: int, t: int) -> Expr:
        """An amount of an item that is made, on work that is counted elsewhere."""
        item = self.plant.items[i]
        lot = _lot(item.saved[t]) if item.phase == SHEETING else 1
        self._gain[i, t].append((lot, v := self._variable("C", -item.saved[t] * lot)))
        return self[v] if lot == 1 else lot * self[v]

    def stock(self, i: int, t: int) -> Expr:
        """At the end of a period, from the work so far."""
        gains = quicksum(self._sum(self._gain[i, u])[0] for u in range(t + 1))
        return self.plant.items[i].paper.stock + gains - sum(self._demands[i][: t + 1])

    def taken(self, i: int) -> Expr:
        return self._sum(self._rolls.get(i, []))[0]

    def _sum(self, terms: Terms) -> tuple[Expr, float]:
        start = sum(a * self._start[v][1] for a, v in terms)
        return quicksum(a * self[v] for a, v in terms), start

    def _total(self, terms: Terms) -> None:
        """A whole variable to branch on early: a fraction moves freely between batches."""
        rolls, start = self._sum(terms)
        total = self[self._variable("I", 0, start)]
        self.scip.addCons(rolls == total)
        self.scip.chgVarBranchPriority(total, 2)
        self.scip.setParam("presolving/donotmultaggr", True)

    def _balances(self, i: int) -> None:
        """(1d), (1g), (1h) and (1k). With no set-up for it, an item's demand must be in stock."""
        item = self.plant.items[i]
        before: Any = item.paper.stock
        start: float = before
        for t, demand in enumerate(self._demands[i]):
            gain, gained = self._sum(self._gain[i, t])
            start += gained - demand
            last = self.plant.problem.exact_demand and t + 1 == len(item.demand)
            lot, upper = _lot(item.holding[t]), 0 if last else None
            stock = lot * self[self._variable("C", item.holding[t] * lot, start / lot, upper=upper)]
            self.scip.addCons(before + gain - stock == demand)
            if demand and self._setups[i, t]:
                self.scip.addCons(before + demand * quicksum(self._setups[i, t]) >= demand)
            before = stock

    def _capacity(self, phase: int, t: int) -> None:
        """(1e), (1i) and (1l). Overtime is a little cheaper later, where it is needed."""
        (minutes, start) = self._sum(self._minutes[phase, t])
        capacity = self.plant.capacity[phase][t]
        price = self._penalty * (1 + 1e-3 / (1 + t))
        over = self.scip.addVar(obj=price, ub=None if self._penalty else 0)
        self._start.append((over, max(0, start - capacity)))
        self._over[phase, t] = over
        self.scip.addCons(minutes - over <= capacity)

    def solve(
        self,
        clock: Clock,
        nodes: int,
        on_solution: Callable[[Schedule, Overtime, float], object],
        on_bound: Callable[[float], None] = lambda _: None,
        *,
        proving: bool = True,
    ) -> None:
        for i, item in enumerate(self.plant.items):
            if item.phase in self._phases:
                self._balances(i)
        for phase in self._phases:
            for t in range(self.plant.spans[phase]):
                self._capacity(phase, t)
        for terms in self._rolls.values():
            self._total(terms)
        scip, start = self.scip, self.scip.createSol()
        for x, value in self._start:
            scip.setSolVal(start, x, value)
        scip.addSol(start)
        scip.setParam("limits/totalnodes", nodes)
        if not proving:  # cuts, and these heuristics, cost far more here than they save
            scip.setPresolve(SCIP_PARAMSETTING.FAST)
            scip.setSeparating(SCIP_PARAMSETTING.OFF)
            scip.setParams({f"heuristics/{name}/freq": -1 for name in ("rins", "crossover")})
            scip.setParams({"presolving/maxrestarts": 0, "branching/pscost/priority": 10**6})
        objective = scip.getObjective()

        def collect(value: Value) -> None:
            over = {key: x for key, variable in self._over.items() if (x := value(variable)) > 1e-6}
            schedule = self._schedule(value)
            self.hinted.append([*schedule, *(b for hint in self.hints for b in hint(value))])
            whole = all(abs(value(x) - round(value(x))) < 0.01 for x in self._fewer.values())
            if whole and all(batch.layout for batch in schedule):  # or a roll is cut into nothing
                on_solution(schedule, over, value(objective))

        try:
            solve_mip(scip, clock, collect, on_bound)
            self.hinted.append([batch for hint in self.hints for batch in hint(None)])
        finally:
            self.hints.clear()

    def _schedule(self, value: Value) -> Schedule:
        if not self._whole:
            return {
                batch: times for batch, x in self._batches.items() if (times := value(x)) > 1e-4
            }
        schedule = Counter({batch: round(value(x)) for batch, x in self._batches.items()})
        for (i, t), fewer in self._fewer.items():
            _take_off(schedule, i, t, round(value(fewer)))
        for k, t, times, strips in self._open:
            if layout := layout_of(
                (w, {i: round(value(n)) for i, n in held.items()}) for w, held in strips
            ):
                schedule[Batch(k, t, layout)] += times
        return dict(+schedule)


def _lot(cost: float) -> float:
    """How many to count as one, so that SCIP's tolerances cannot hide their cost."""
    return min(max(1, 2 * FAINT / cost), 10_000) if cost else 1


def _take_off(schedule: Counter[Batch], item: int, t: int, count: int) -> None:
    """As evenly as can be from each roll of a batch, which splits at most one batch in two."""
    for batch, times in list(schedule.items()):
        if taken := min(count, times * counts_of(batch.layout)[item] * (batch.t == t)):
            (each, more), count = divmod(taken, times), count - taken
            schedule[batch] -= times
            schedule[batch._replace(layout=without(batch.layout, item, each))] += times - more
            schedule[batch._replace(layout=without(batch.layout, item, each + 1))] += more
