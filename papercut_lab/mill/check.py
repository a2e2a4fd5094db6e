"""The check of a mill's plan: plain arithmetic, sharing nothing with the solvers."""

from collections import defaultdict
from fractions import Fraction

from ..core.exact import Exact, shown
from ..core.family import Verdict
from .problem import (
    Jumbo,
    Making,
    Mill,
    MillPlan,
    Operation,
    Paper,
    Reel,
    Sheet,
    Sheeting,
    Slitting,
    at,
)

PHASES = ("making", "slitting", "sheeting")
COSTS = ("production_cost", "setup_cost", "waste_cost", "holding_cost")


def check(problem: Mill, plan: MillPlan) -> Verdict:
    books = Books(problem, plan)
    if books.faults:
        return Verdict(None, tuple(books.faults))
    totals: dict[str, Exact] = dict.fromkeys([*COSTS, *PHASES, "first_period"], 0)
    for (kind, phase, t), amount in books.costs.items():
        totals[kind] += amount
        totals[phase] += amount
        totals["first_period"] += amount * (t == 0 or phase == "sheeting")
    totals |= {"jumbos": sum(run.times for run in plan.making), "setups": len(books.setups)}
    return Verdict(sum(books.costs.values()), totals=totals)


def when(phase: str, t: int) -> str:
    return f"{'sub-' * (phase == 'sheeting')}period {t + 1}"


class Books:
    """Every cost, minute, stock and kilogram of a plan. Periods count from 0."""

    def __init__(self, problem: Mill, plan: MillPlan) -> None:
        self.problem, self.faults = problem, list[str]()
        self.fault = self.faults.append
        self.papers = {paper.name: paper for paper in problem.papers}
        self.grammages = {grammage.name: grammage for grammage in problem.grammages}
        self.costs = defaultdict[tuple[str, str, int], Exact](int)
        self.running = defaultdict[tuple[str, int], Exact](int)  # minutes, by phase and period
        self.setting_up = defaultdict[tuple[str, int], Exact](int)
        self.made = defaultdict[tuple[str, int], int](int)
        self.cut = defaultdict[tuple[str, int], int](int)
        self.stocks: dict[tuple[str, int], int] = {}
        self.setups: set[object] = set()
        for making in plan.making:
            self._make(making)
        for number, slitting in enumerate(plan.slitting, 1):
            self._slit(f"Slitting {number}", slitting)
        for number, sheeting in enumerate(plan.sheeting, 1):
            self._sheet(f"Sheeting {number}", sheeting)
        for phase, papers in zip(
            PHASES, (problem.jumbos, problem.reels, problem.sheets), strict=True
        ):
            for paper in papers:
                self._balance(phase, paper)
            for t in range(self.span(phase)):
                over = self.running[phase, t] + self.setting_up[phase, t] - self.capacity(phase, t)
                if over > 0:
                    self.fault(f"In {when(phase, t)}, {phase} lacks {shown(over)} minutes.")

    def span(self, phase: str) -> int:
        return self.problem.sub_periods if phase == "sheeting" else self.problem.periods

    def capacity(self, phase: str, t: int) -> Exact:
        return at(getattr(self.problem, f"{phase}_capacity"), t)

    def area(self, paper: Paper) -> Exact:
        """In square metres."""
        if isinstance(paper, Sheet):
            return Fraction(paper.width * paper.length, 100 * 100)
        return Fraction(paper.width, 100) * self.grammages[paper.grammage].length

    def weight(self, paper: Paper) -> Exact:
        return self.area(paper) * Fraction(self.grammages[paper.grammage].gsm, 1000)

    def _make(self, run: Making) -> None:
        jumbo, t = self.papers.get(run.jumbo), run.period - 1
        if not isinstance(jumbo, Jumbo) or not 0 <= t < self.problem.periods:
            self.fault(f"There is no jumbo {run.jumbo!r} to make in period {run.period}.")
            return
        self._work("making", t, jumbo, run.times, None)
        self.made[jumbo.name, t] += run.times
        self.costs["production_cost", "making", t] += run.times * at(jumbo.cost, t)

    def _slit(self, label: str, run: Slitting) -> None:
        t, reels = run.period - 1, {name: n for name, n in run.reels.items() if n}
        if not (operation := self._operation(label, "slitting", t, run.machine, run.jumbo, reels)):
            return
        jumbo = self.papers[run.jumbo]
        waste = jumbo.width - sum(n * self.papers[name].width for name, n in reels.items())
        if waste < 0:
            self.fault(f"{label} is {shown(-waste)} cm wider than {jumbo.name!r}.")
        for name, n in reels.items():
            self.made[name, t] += run.times * n
            if not self.problem.intermediate_reels and not any(self.papers[name].demand):
                self.fault(f"{label} makes {name!r}, but intermediate reels are not allowed.")
        self.cut[jumbo.name, t] += run.times
        self._work("slitting", t, operation, run.times, frozenset(reels.items()))
        price = at(self.grammages[jumbo.grammage].slitting_waste_cost, t)
        self.costs["waste_cost", "slitting", t] += run.times * waste * price

    def _sheet(self, label: str, run: Sheeting) -> None:
        t, sheets = run.sub_period - 1, defaultdict[str, int](int)
        for lane in run.strips:
            for name, n in lane.sheets.items():
                sheets[name] += lane.count * n
        if not (operation := self._operation(label, "sheeting", t, run.machine, run.reel, sheets)):
            return
        reel, layout = self.papers[run.reel], defaultdict[object, int](int)
        if (over := sum(lane.count * lane.width for lane in run.strips) - reel.width) > 0:
            self.fault(f"{label} has strips {shown(over)} cm wider than {reel.name!r}.")
        for lane in run.strips:
            laid = [
                (s, lane.sheets[s.name]) for s in self.problem.sheets if lane.sheets.get(s.name)
            ]
            layout[lane.width, tuple(laid)] += lane.count
            for sheet, _ in laid:
                if sheet.width > lane.width or (
                    sheet.width < lane.width and not self.problem.trimming
                ):
                    self.fault(
                        f"{label} has {sheet.name!r} in a strip of width {shown(lane.width)}."
                    )
            along = sum(n * s.length for s, n in laid)
            if (over := along - 100 * self.grammages[reel.grammage].length) > 0:
                self.fault(f"{label} has a strip {shown(over)} cm longer than its reel.")
        for name, n in sheets.items():
            self.made[name, t] += run.times * n
        self.cut[reel.name, 0] += run.times
        self._work("sheeting", t, operation, run.times, frozenset(layout.items()))
        waste = self.area(reel) - sum(
            n * self.area(self.papers[name]) for name, n in sheets.items()
        )
        price = at(self.grammages[reel.grammage].sheeting_waste_cost, t)
        self.costs["waste_cost", "sheeting", t] += run.times * waste * price

    def _operation(
        self, label: str, phase: str, t: int, machine: str, roll: str, products: dict[str, int]
    ) -> Operation | None:
        takes, gives = (Jumbo, Reel) if phase == "slitting" else (Reel, Sheet)
        found = next(
            (o for o in self.problem.operations if (o.machine, o.cuts) == (machine, roll)), None
        )
        if not found or not isinstance(self.papers[roll], takes) or not 0 <= t < self.span(phase):
            self.fault(f"{label}: {machine!r} cannot cut {roll!r} in {when(phase, t)}.")
            return None
        alike = (p for p in self.problem.papers if p.grammage == self.papers[roll].grammage)
        fitting = {paper.name for paper in alike if isinstance(paper, gives)}
        strangers = [name for name in products if name not in fitting]
        faults = [f"{label}: {name!r} cannot be cut from {roll!r}." for name in strangers]
        faults = faults or [f"{label} makes nothing."] * (not any(products.values()))
        self.faults += faults
        return None if faults else found

    def _work(
        self, phase: str, t: int, job: Jumbo | Operation, times: int, pattern: object
    ) -> None:
        self.running[phase, t] += times * job.minutes
        if times and (job, t, pattern) not in self.setups:
            self.setups.add((job, t, pattern))
            self.setting_up[phase, t] += job.setup_minutes
            self.costs["setup_cost", phase, t] += at(job.setup_cost, t)

    def _balance(self, phase: str, paper: Paper) -> None:
        stock, weight = paper.stock, self.weight(paper)
        for t in range(self.span(phase)):
            stock += self.made[paper.name, t] - self.cut[paper.name, t] - at(paper.demand, t)
            if stock < 0:
                self.fault(f"In {when(phase, t)}, {paper.name!r} is {-stock} short.")
            self.stocks[paper.name, t] = stock = max(0, stock)
            self.costs["holding_cost", phase, t] += stock * weight * at(paper.holding_cost, t)
        if stock and self.problem.exact_demand:
            self.fault(f"{stock} of {paper.name!r} are left at the end, but demand is exact.")
