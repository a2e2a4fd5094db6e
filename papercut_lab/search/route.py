"""The route to a proved optimum: column generation, a dive, then branch-and-price in SCIP."""

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

from pyscipopt import SCIP_EVENTTYPE, SCIP_PARAMSETTING, Constraint, Expr, ExprCons, Model, quicksum

from ..core.clock import TOO_FINE, Clock, Declined
from ..core.trace import Trace
from ..engine import knapsack
from ..engine.diving import dive
from ..engine.flows import BranchingFunction
from ..engine.master import Master, Pattern, Solution, column_of
from ..engine.pricing import Pricing, PricingFunction
from ..engine.relaxation import Relaxation
from ..engine.scip import new_model, optimize, solve_mip
from ..plugins import Diving, FlowBranching, PatternPricer, TraceRecorder
from .reshaping import Total, totalled, with_totals

LARGEST_SIDE = 1e9  # beyond this, SCIP cannot tell a whole number from a fraction
DIVE_STEPS = 200

knapsack.warm_up()  # now, and so before any solve's clock starts


class Search:
    """Looks for the best solution of a master, and reports each better solution and bound.

    An infinite bound says that there is no solution. Set `cost` to look only for cheaper ones. Any
    method may end by raising `Stopped`.
    """

    def __init__(
        self,
        master: Master,
        clock: Clock,
        on_solution: Callable[[Solution], object] = lambda _: None,
        on_bound: Callable[[float], object] = lambda _: None,
        pricing: PricingFunction | None = None,
    ) -> None:
        self.master, self.clock = master, clock
        self.pricing = Pricing(master, clock, pricing)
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

    def prove_rounded(self, bound: float) -> None:
        self.prove(self.master.round_up(bound))

    def relax(self, *, fully: bool = False) -> Relaxation:
        """Column generation at the root: until the rounded bound is settled, or `fully`."""
        relaxation = Relaxation(self.pricing, self.pool)
        relaxation.add(self.best.patterns if self.best else ())
        every = (self.master.round_up(turn.bound) for turn in relaxation.rounds())
        for bound in every if fully else relaxation.bounds(self.cost):
            self.prove(bound)
        self.pool = list(relaxation.pool)
        return relaxation

    def relax_and_dive(self, steps: int = DIVE_STEPS) -> None:
        """The cheap steps, which settle most problems."""
        self.dive(self.relax(), steps)

    def dive(self, relaxation: Relaxation, steps: int = DIVE_STEPS) -> None:
        if not self.closed:
            for solution in dive(relaxation, self.cost, steps):
                self.offer(solution)
                if self.closed:
                    break

    def branch_and_price(
        self,
        *,
        diving: bool = True,
        nodes: int = -1,
        best_first: bool = False,
        totals: Sequence[Total] = (),
        branching: BranchingFunction | None = None,
        trace: Trace | None = None,
        unit: float = 1,
        on_model: Callable[[Model, PatternPricer], None] | None = None,
    ) -> None:
        """Search the tree in SCIP, branching first on any `totals`.

        `best_first` raises the bound fastest. Record it in `trace`, if given, with costs times
        `unit`.
        """
        sides = (side for row in self.master.rows for side in (row.lower, row.upper))
        if any(LARGEST_SIDE < abs(side) < math.inf for side in sides):
            raise Declined(f"Branching needs quantities of at most {LARGEST_SIDE:,.0f}.")
        master = with_totals(self.master, totals)
        model, rows = _scip_model(master, modifiable=True)
        model.setParam("limits/totalnodes", nodes)
        if best_first:
            model.setParams(
                {"nodeselection/bfs/stdpriority": 10**6, "nodeselection/bfs/maxplungedepth": 0}
            )
        pricer = PatternPricer(
            rows,
            master.sources,
            step=self.master.step,
            pricing=self.pricing.function,
            clock=self.clock,
        ).include(model)
        FlowBranching(pricer, branching).include(model)
        if diving:
            Diving(pricer).include(model)
        if trace:
            TraceRecorder(pricer, unit).include(model).trace = trace
        for pattern in self.pool:
            pricer.variable(pattern)
        if self.best:
            pricer.submit(*totalled(self.best, totals))
        elif math.isfinite(self.cost):
            model.setObjlimit(self.cost)
        pricer.known_bound, pricer.step_is_sure = self.bound, True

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
            ended = model.getStatus() in ("optimal", "infeasible") or pricer.guard.tripped
            if ended and not self.closed and self.clock.left > 0:
                raise Declined(pricer.guard.reason or TOO_FINE)
        finally:
            if not on_model:  # whoever asked for the model may still want to look at it
                model.free()

    def solve_over(
        self,
        patterns: Iterable[Pattern],
        *,
        complete: bool,
        nodes: int = -1,
        totals: Sequence[Total] = (),
    ) -> None:
        """Solve the MIP over these patterns. Its bound counts only if the list is `complete`."""
        model, plain, variables = self._mip(patterns, totals, "I", nodes)

        def collect(value: Callable[[Expr], float]) -> None:
            uses = {pattern: round(value(x)) for pattern, x in variables.items()}
            values = [value(x) for x in plain[: len(self.master.variables)]]
            self.offer(Solution({pattern: n for pattern, n in uses.items() if n}, values))

        solve_mip(model, self.clock, collect, self.prove_rounded if complete else lambda _: None)

    def whole_values(self, totals: Sequence[Total], nodes: int) -> list[float] | None:
        """Good plain variables, from the MIP over the pool in which patterns may be fractional.

        The `totals` must still be whole. A plan with those totals nearly always exists.
        """
        patterns = dict.fromkeys([*self.pool, *(self.best.patterns if self.best else ())])
        model, plain, _ = self._mip(patterns, totals, "C", nodes)
        model.setSeparating(SCIP_PARAMSETTING.OFF)  # it is SCIP's heuristics that matter here
        found: list[list[float]] = []

        def collect(value: Callable[[Expr], float]) -> None:
            pairs = zip(self.master.variables, plain, strict=False)
            found.append([round(value(x)) if v.integer else value(x) for v, x in pairs])

        with suppress(Declined):  # it is the proof that is declined, and none is wanted
            solve_mip(model, self.clock, collect, lambda _: None)
        return found[-1] if found else None

    def _mip(
        self, patterns: Iterable[Pattern], totals: Sequence[Total], vtype: str, nodes: int
    ) -> tuple[Model, list[Expr], dict[Pattern, Expr]]:
        """The model over these patterns, its plain variables, and those of the patterns."""
        master = with_totals(self.master, totals)
        model, rows = _scip_model(master, modifiable=False)
        model.setParam("limits/totalnodes", nodes)
        model.setPresolve(SCIP_PARAMSETTING.OFF)  # slow on many columns, and finds little
        plain, variables = sorted(model.getVars(), key=lambda x: x.getIndex()), {}
        for pattern in patterns:
            self.clock.check()
            cost, feeds = column_of(master.sources, pattern)
            variables[pattern] = model.addVar(vtype=vtype, obj=cost)
            for row, amount in feeds.items():
                model.addCoefLinear(rows[row], variables[pattern], amount)
        if self.best and all(pattern in variables for pattern in self.best.patterns):
            start, best = model.createSol(), totalled(self.best, totals)
            cuts = [(variables[pattern], n) for pattern, n in best.patterns.items()]
            for x, amount in (*cuts, *zip(plain, best.values, strict=True)):
                model.setSolVal(start, x, amount)
            model.addSol(start)
        return model, plain, variables


def _scip_model(master: Master, *, modifiable: bool) -> tuple[Model, list[Constraint]]:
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
