"""The route to a proved optimum: column generation, a dive, then branch-and-price in SCIP."""

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

from pyscipopt import SCIP_PARAMSETTING, Expr, Model

from ..core.clock import Clock, Declined
from ..core.trace import Trace
from ..engine import knapsack
from ..engine.bar import PricingFunction
from ..engine.flows import BranchingFunction
from ..engine.master import Master, Pattern, Solution, column_of
from ..engine.pricing import Pricing
from ..engine.scip import SLIP, solve_mip
from ..plugins import Diving, FlowBranching, PatternPricer, TraceRecorder
from ..plugins.subset_rows import SubsetRows, obstacle
from ..plugins.tree import DIVE_STEPS, Tree, scip_model
from .reshaping import Total, totalled, with_totals

knapsack.warm_up()  # now, and so before any solve's clock starts


class Search(Tree):
    """The tree for patterns on bars, and ordinary MIPs over some of those patterns."""

    def __init__(
        self,
        master: Master,
        clock: Clock,
        on_solution: Callable[[Solution], object] = lambda _: None,
        on_bound: Callable[[float], object] = lambda _: None,
        pricing: PricingFunction | None = None,
    ) -> None:
        super().__init__(Pricing(master, clock, pricing), on_solution, on_bound)

    def prove_rounded(self, bound: float) -> None:
        self.prove(self.master.round_up(bound))

    def relax_and_dive(self, steps: int = DIVE_STEPS) -> None:
        """The cheap steps, which settle most problems."""
        self.dive(self.relax(), steps)

    def branch_and_price(
        self,
        *,
        diving: bool = True,
        nodes: int = -1,
        best_first: bool = False,
        totals: Sequence[Total] = (),
        demands: Sequence[int] = (),
        branching: BranchingFunction | None = None,
        trace: Trace | None = None,
        unit: float = 1,
        on_model: Callable[[Model, PatternPricer], None] | None = None,
    ) -> None:
        """Search the tree in SCIP, branching first on any `totals`.

        With the pieces' `demands`, it adds subset-row cuts. `best_first` raises the bound fastest.
        Record it in `trace`, if given, with costs times `unit`.
        """
        pricer = self.pricer(with_totals(self.master, totals))
        model = pricer.model
        model.setParam("limits/totalnodes", nodes)
        if best_first:
            model.setParams(
                {"nodeselection/bfs/stdpriority": 10**6, "nodeselection/bfs/maxplungedepth": 0}
            )
        FlowBranching(pricer, branching).include(model)
        if demands and not obstacle(self.master.sources):
            SubsetRows(pricer, demands).include(model)
        if diving:
            Diving(pricer).include(model)
        if trace:
            TraceRecorder(pricer, unit).include(model).trace = trace
        self.grow(pricer, self.best and totalled(self.best, totals), on_model)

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

        limit = self.cost - self.master.step / 2  # it may have sought nothing dearer

        def report(bound: float) -> None:
            if complete:
                self.prove_rounded(min(bound, limit * (1 - math.copysign(1e-9, limit)) - SLIP))

        solve_mip(model, self.clock, collect, report)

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
        model, rows = scip_model(master, modifiable=False)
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
        elif math.isfinite(self.cost) and vtype == "I":
            model.setObjlimit(self.cost - self.master.step / 2)
            model.setHeuristics(SCIP_PARAMSETTING.OFF)  # the plan to beat is usually the best
        return model, plain, variables
