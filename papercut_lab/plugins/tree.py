"""Growing SCIP's tree on a master, from the best solution and bound that are known."""

import math
from collections.abc import Callable
from dataclasses import replace

from pyscipopt import SCIP_EVENTTYPE, Constraint, ExprCons, Model, quicksum

from ..core.clock import TOO_FINE, Declined
from ..engine.diving import dive
from ..engine.master import Master, Pattern, Solution
from ..engine.pricing import Pricing
from ..engine.relaxation import Relaxation
from ..engine.scip import new_model, optimize
from ..engine.smoothing import Smoothing
from .pricer import PatternPricer

LARGEST_SIDE = 1e9  # beyond this, SCIP cannot tell a whole number from a fraction
DIVE_STEPS = 200


class Tree:
    """Looks for the best solution of a master, and reports each better solution and bound.

    An infinite bound says that there is no solution. Set `cost` to look only for cheaper ones. Any
    method may end by raising `Stopped`.
    """

    def __init__(
        self,
        pricing: Pricing,
        on_solution: Callable[[Solution], object],
        on_bound: Callable[[float], object],
    ) -> None:
        self.pricing, self.master, self.clock = pricing, pricing.master, pricing.clock
        self.smoothing = Smoothing()
        self.best: Solution | None = None
        self.cost, self.bound = math.inf, -math.inf
        self.pool: list[Pattern] = []
        self._on_solution, self._on_bound = on_solution, on_bound

    @property
    def closed(self) -> bool:
        return not self.master.beats(self.bound, self.cost)

    def offer(self, solution: Solution) -> None:
        if (cost := self.master.cost(solution)) < self.cost and self.master.allows(solution):
            self.best, self.cost = solution, cost
            self._on_solution(solution)

    def prove(self, bound: float) -> None:
        if bound > self.bound:
            self.bound = bound
            self._on_bound(bound)

    def relax(self, *, fully: bool = False) -> Relaxation:
        """Column generation at the root: until the rounded bound is settled, or `fully`."""
        relaxation = Relaxation(self.pricing, self.pool, self.smoothing)
        relaxation.add(self.best.patterns if self.best else ())
        every = (self.master.round_up(turn.bound) for turn in relaxation.rounds())
        for bound in every if fully else relaxation.bounds(self.cost):
            self.prove(bound)
        self.pool, self.smoothing = list(relaxation.pool), replace(relaxation.smoothing)
        return relaxation

    def dive(self, relaxation: Relaxation, steps: int = DIVE_STEPS) -> None:
        if not self.closed:
            for solution in dive(relaxation, self.cost, steps):
                self.offer(solution)
                if self.closed:
                    break

    def pricer(self, master: Master) -> PatternPricer:
        """A pricer in a new model of `master`: ours, or ours with more variables at the end."""
        sides = (side for row in master.rows for side in (row.lower, row.upper))
        if any(LARGEST_SIDE < abs(side) < math.inf for side in sides):
            raise Declined(f"Branching needs quantities of at most {LARGEST_SIDE:,.0f}.")
        model, rows = scip_model(master, modifiable=True)
        pricer = PatternPricer(
            rows, master.sources, step=master.step, pricing=self.pricing.function, clock=self.clock
        )
        pricer.known_bound, pricer.step_is_sure = self.bound, True
        same = len(master.rows) == len(self.master.rows)
        pricer.first_smoothing = self.smoothing if same else Smoothing(self.smoothing.tuning)
        return pricer.include(model)

    def grow(
        self,
        pricer: PatternPricer,
        start: Solution | None,
        on_model: Callable[[Model, PatternPricer], None] | None = None,
    ) -> None:
        """Let SCIP search, with the plugins that the pricer's model has been given."""
        model = pricer.model
        for pattern in self.pool:
            pricer.variable(pattern)
        if start:
            pricer.submit(*start)
        elif math.isfinite(self.cost):
            model.setObjlimit(self.cost)

        def report(*_: object) -> None:
            self.prove(min(pricer.bound(), self.cost))

        def collect(*_: object) -> None:
            if solution := pricer.incumbent():
                self.offer(solution._replace(values=solution.values[: len(self.master.variables)]))

        pricer.watch(SCIP_EVENTTYPE.BESTSOLFOUND, collect)
        pricer.watch(SCIP_EVENTTYPE.NODEFOCUSED, report)
        try:
            if on_model:
                on_model(model, pricer)
            optimize(model, self.clock)
            collect()
            report()
            if model.getStatus() in ("unbounded", "inforunbd"):
                raise Declined("The objective has no limit, unless there is no plan at all.")
            ended = model.getStatus() in ("optimal", "infeasible") or pricer.guard.tripped
            if ended and not self.closed and self.clock.left > 0:
                raise Declined(pricer.guard.reason or TOO_FINE)
        finally:
            if not on_model:  # whoever asked for the model may still want to look at it
                model.free()


def scip_model(master: Master, *, modifiable: bool) -> tuple[Model, list[Constraint]]:
    """The rows and plain variables in SCIP, without any pattern."""
    model = new_model()
    rows = []
    for row in master.rows:
        empty = ExprCons(quicksum([]), _side(row.lower), _side(row.upper))
        rows.append(model.addCons(empty, name=row.name, modifiable=modifiable))
    for v in master.variables:
        x = model.addVar(v.name, "I" if v.integer else "C", _side(v.lower), _side(v.upper), v.cost)
        model.chgVarBranchPriority(x, v.priority if modifiable else 0)
        for number, amount in v.feeds.items():
            model.addCoefLinear(rows[number], x, amount)
    return model, rows


def _side(value: float) -> float | None:
    return value if math.isfinite(value) else None
