"""Plain models of sequencing, strips and the mill, in the manner of `plain_bars`."""

import itertools
import math
from collections import Counter, defaultdict
from typing import Any

from plain_bars import Reader
from plain_model import Model

from papercut_lab.mill.problem import at
from papercut_lab.strips import rolling_minutes

SLOTS = 2  # patterns for each machine, roll and period


def sequencing(m: Model, problem: Any) -> Reader:
    """One lot of each product. Arcs, and a time for each lot (Miller, Tucker and Zemlin)."""
    timing, names = problem.timing or {}, problem.products
    start = problem.current or (names[0] if problem.cyclic else None)
    lots = [name for name in names if name != start]
    minutes = {(start, j): 0 for j in lots} if start is None else {}
    for i, row in zip(names, problem.changeover, strict=True):
        minutes |= {(i, j): x for j, x in zip(names, row, strict=True) if x is not None and i != j}
    minutes |= {} if problem.cyclic else {(i, start): 0 for i in lots}
    arcs = {arc: m.whole(1, x) for arc, x in minutes.items()}
    for k in [start, *lots]:
        m.add(m.sum(arcs[k, j] for j in [start, *lots] if (k, j) in arcs) == 1)
        m.add(m.sum(arcs[i, k] for i in [start, *lots] if (i, k) in arcs) == 1)
    takes = {
        (i, j): x + timing[j].minutes if timing else 1 for (i, j), x in minutes.items() if j in lots
    }
    horizon = sum(max(takes.get((i, j), 0) for i in [start, *lots]) for j in lots)
    ends = {start: 0} | {j: m.amount(horizon) for j in lots}
    for (i, j), time in takes.items():
        m.add(ends[j] >= ends[i] + time - (horizon + time) * (1 - arcs[i, j]))
    for j in timing.keys() & lots:
        m.add(m.amount(cost=timing[j].weight) >= ends[j] - timing[j].due)

    def read() -> dict[str, Any]:
        after, order = dict(list(m.nonzero(arcs))), [start]
        for _ in lots:
            order.append(after[order[-1]])
        return {"sequence": order if problem.cyclic else order[1:]}

    return read


def strips(m: Model, problem: Any) -> Reader:
    """A count for each order on each sub-coil. A thickness has enough to span the coil."""
    mill, weights, coils = problem.rolling_mill, defaultdict(list), defaultdict(list)
    for coil in problem.coils:
        used, groups, widths = m.whole(1, coil.weight * coil.price_per_kg), defaultdict(list), []
        for order in problem.orders:
            if coil.steel in order.steels and order.thickness <= coil.thickness:
                groups[order.thickness].append(order)
        for thickness, orders in groups.items():
            rolled, trims = thickness < coil.thickness, float(2 * problem.trim(thickness))
            cost = rolling_minutes(mill, coil, thickness) * mill.cost_per_minute if rolled else 0
            for _ in range(math.ceil(coil.width / mill.max_width) if rolled else 1):
                there = m.whole(1, cost) if rolled or trims else used
                counts = {order.name: m.whole(coil.width // order.width) for order in orders}
                width = m.sum(float(o.width) * counts[o.name] for o in orders) + trims * there
                if there is not used:
                    m.add(width <= float(mill.max_width if rolled else coil.width) * there)
                if rolled:
                    m.add(width >= float(mill.min_width) * there)
                for o in orders:
                    weights[o.name].append(
                        float(coil.weight * o.width / coil.width) * counts[o.name]
                    )
                widths.append(width)
                coils[coil.name].append(counts)
        m.add(m.sum(widths) <= float(coil.width - 2 * problem.trim(coil.thickness)) * used)
        if problem.max_strips:
            every = (x for counts in coils[coil.name] for x in counts.values())
            m.add(m.sum(every) <= problem.max_strips * used)
    for order in problem.orders:
        m.add(m.sum(weights[order.name]) >= float(order.weight))

    def use(name: str) -> dict[str, Any]:
        parts = [Counter(cut) for counts in coils[name] if (cut := m.nonzero(counts))]
        sub_coils = [{"strips": part} for part in parts]
        return {"coil": name, "strips": sum(parts, Counter()), "sub_coils": sub_coils}

    return lambda: {"coils": [u for u in map(use, coils) if u["strips"]]}


class _Mill:
    """Model (1), with slots whose patterns the MIP designs. A strip holds one kind of sheet."""

    def __init__(self, m: Model, problem: Any) -> None:
        self.m, self.problem = m, problem
        self.gains, self.minutes = defaultdict[Any, Any](list), defaultdict[Any, Any](list)
        self.paper = {paper.name: paper for paper in problem.papers}
        self.grammage = {g.name: g for g in problem.grammages}
        self.making, self.slots = dict[Any, Any](), list[Any]()
        for jumbo, t in itertools.product(problem.jumbos, range(problem.periods)):
            self._make(jumbo, t)
        for job in problem.operations:
            slit = self.paper[job.cuts] in problem.jumbos
            for t in [*range(problem.periods if slit else problem.sub_periods)] * SLOTS:
                self._cut(job, "slitting" if slit else "sheeting", t)
        for paper in problem.papers:
            self._balance(paper)
        for (phase, t), terms in self.minutes.items():
            m.add(m.sum(terms) <= float(at(getattr(problem, f"{phase}_capacity"), t)))

    def _area(self, paper: Any) -> float:
        metres = paper.length / 100 if hasattr(paper, "length") else None
        return float(paper.width / 100 * (metres or self.grammage[paper.grammage].length))

    def _along(self, sheet: Any) -> int:
        return 100 * self.grammage[sheet.grammage].length // sheet.length

    def _work(self, phase: str, t: int, job: Any, times: Any, used: Any) -> None:
        self.minutes[phase, t].append(float(job.minutes) * times + float(job.setup_minutes) * used)

    def _make(self, jumbo: Any, t: int) -> None:
        times, used = self.m.whole(cost=at(jumbo.cost, t)), self.m.whole(1, at(jumbo.setup_cost, t))
        self.m.add(times <= at(self.problem.making_capacity, t) // jumbo.minutes * used)
        self._work("making", t, jumbo, times, used)
        self.gains[jumbo.name, t].append(times)
        self.making[jumbo.name, t] = times

    def _cut(self, job: Any, phase: str, t: int) -> None:
        m, problem, roll, slit = self.m, self.problem, self.paper[job.cuts], phase == "slitting"
        products = [
            p
            for p in (problem.reels if slit else problem.sheets)
            if p.grammage == roll.grammage
            and (problem.intermediate_reels or any(p.demand) or not slit)
        ]
        each = {p.name: 1 if slit else self._along(p) for p in products}
        most = at(getattr(problem, f"{phase}_capacity"), t) // job.minutes
        limits = {p.name: roll.width // p.width * each[p.name] for p in products}
        slot = m.repeated(most, limits, at(job.setup_cost, t))
        lanes = {p.name: m.whole() for p in products}
        m.add(m.sum(float(p.width) * lanes[p.name] for p in products) <= float(roll.width))
        for p in products:
            m.add(slot.counts[p.name] <= each[p.name] * lanes[p.name])
            self.gains[p.name, t].append(slot.made[p.name])
        m.add(m.sum(slot.counts.values()) >= slot.used)
        size: Any = (lambda p: float(p.width)) if slit else self._area
        waste = [size(roll) * slot.times, *(-size(p) * slot.made[p.name] for p in products)]
        m.total(waste, at(getattr(self.grammage[roll.grammage], f"{phase}_waste_cost"), t))
        self._work(phase, t, job, slot.times, slot.used)
        self.gains[roll.name, t if slit else 0].append(-slot.times)
        self.slots.append((phase, t, job, slot))

    def _balance(self, paper: Any) -> None:
        problem, stock = self.problem, paper.stock
        weight = self._area(paper) * self.grammage[paper.grammage].gsm / 1000
        for t in range(problem.sub_periods if paper in problem.sheets else problem.periods):
            terms = [*self.gains[paper.name, t], stock - at(paper.demand, t)]
            stock = self.m.total(terms, weight * at(paper.holding_cost, t))
        if problem.exact_demand:
            self.m.add(stock == 0)

    def read(self) -> dict[str, Any]:
        m, plan = self.m, defaultdict(list)
        for (name, t), times in m.nonzero(self.making).items():
            plan["making"].append({"period": t + 1, "jumbo": name, "times": times})
        for phase, t, job, slot in (entry for entry in self.slots if m[entry[-1].times]):
            run, counts = {"machine": job.machine, "times": m[slot.times]}, m.nonzero(slot.counts)
            if phase == "slitting":
                plan[phase].append(run | {"period": t + 1, "jumbo": job.cuts, "reels": counts})
                continue
            along = {name: self._along(self.paper[name]) for name in counts}
            lanes = [
                {"width": self.paper[name].width, "sheets": {name: min(along[name], n - k)}}
                for name, n in counts.items()
                for k in range(0, n, along[name])
            ]
            plan[phase].append(run | {"sub_period": t + 1, "reel": job.cuts, "strips": lanes})
        return plan


def mill(m: Model, problem: Any) -> Reader:
    return _Mill(m, problem).read
