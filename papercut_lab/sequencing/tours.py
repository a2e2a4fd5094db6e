"""The exact method for changeovers alone: assignment, local search, the LP, then branch-and-cut."""

import math
from collections import Counter
from collections.abc import Callable

import numpy as np
from pyscipopt import SCIP_PARAMSETTING, Expr, Model, quicksum

from ..core.clock import TOO_FINE, Clock, Declined
from ..engine.knapsack import Ints
from ..engine.min_cut import Sets
from ..engine.scip import FAINT, SLIP, new_model, solve_mip
from ..plugins import Subtours
from .graph import Graph, euler_walk
from .heuristics import assignment, improved, patched
from .relaxation import CutLP, Round

CORE = 12  # arcs for each node in the first tree
KICKS = 100  # for each node


class TourSearch:
    """Looks for the shortest walk, and reports each better walk and bound.

    An infinite bound says that there is none.
    """

    def __init__(
        self,
        graph: Graph,
        clock: Clock,
        on_walk: Callable[[Ints], object],
        on_bound: Callable[[float], object],
        details: dict[str, float],
    ) -> None:
        self.graph, self.clock, self.details = graph, clock, details
        self._on_walk, self._on_bound = on_walk, on_bound
        self.walk: Ints | None = None  # it may use forbidden arcs, and then costs infinity
        self.cost, self.bound = math.inf, 0.0

    @property
    def closed(self) -> bool:
        return self.bound > self.cost - self.graph.costs.step / 2 or self.bound == math.inf

    def offer(self, walk: Ints) -> None:
        cost = self.graph.length(walk)
        if cost < self.cost or math.isinf(self.cost):
            self.walk, self.cost = walk, cost
            if math.isfinite(cost):
                self._on_walk(walk)

    def prove(self, bound: float) -> None:
        step = self.graph.costs.step
        if (rounded := bound if math.isinf(bound) else math.ceil(bound / step) * step) > self.bound:
            self.bound = rounded
            self._on_bound(bound)

    def solve(self, *, heuristics: bool = True) -> None:
        graph = self.graph
        if heuristics and (arcs := assignment(graph)):
            self.offer(patched(graph, arcs))
            if (graph.least == graph.most).all():
                self.prove(
                    math.fsum(graph.cost[arc] * n for arc, n in arcs.items()) * (1 - 1e-12) - 1e-9
                )
        if self.closed:
            return
        root = self.relax(heuristics=heuristics)
        if heuristics and not self.closed and self.walk is not None:
            self.offer(improved(graph, self.walk, root.reduced, KICKS * len(graph), self.clock))
        count = CORE * len(graph)
        while not self.closed:
            self._branch_and_cut(root, count)
            count *= 4

    def relax(self, *, heuristics: bool = False) -> Round:
        """The last round of the LP. With `heuristics`, each round that is whole is patched."""
        last = None
        for last in CutLP(self.graph, self.clock).rounds(self.walk):
            self.prove(last.bound)
            self.details["lp_bound"] = self.graph.minutes(last.bound)
            times = last.flows.round()
            ends = last.tails, last.heads
            left, entered = (np.bincount(end, times, len(self.graph)) for end in ends)
            whole = (left == entered) & (self.graph.least <= left) & (left <= self.graph.most)
            if heuristics and whole.all():
                arcs = zip(last.tails.tolist(), last.heads.tolist(), strict=True)
                self.offer(
                    patched(self.graph, Counter(dict(zip(arcs, map(int, times), strict=True))))
                )
            if self.closed:
                break
        if last is None:
            raise Declined(TOO_FINE)
        return last

    def _branch_and_cut(self, root: Round, count: int) -> None:
        """Search about `count` arcs of least reduced cost. A walk that uses another has a bound."""
        step, with_arc = self.graph.costs.step, root.bound + root.reduced
        kept = np.isfinite(with_arc) & (with_arc <= self.cost - step * (1 - 1e-6))
        if partial := kept.sum() > 2 * count:
            kept &= with_arc <= np.partition(with_arc[kept], count)[count]
        limit = self.cost - step / 2
        slip = SLIP * (1 if step > FAINT else self.graph.most.sum())
        beyond = min(with_arc[~kept].min(initial=math.inf), limit * (1 - 1e-9) - slip)
        if kept.any(axis=0).all() and kept.any(axis=1).all():
            self._search(root, kept, limit, beyond)
        else:
            self.prove(beyond)
        self.clock.check()
        if not partial and not self.closed:
            raise Declined(TOO_FINE)

    def _search(self, root: Round, kept: Sets, limit: float, beyond: float) -> None:
        model, x = _model(self.graph, kept, root.binding)
        subtours = Subtours(x).include(model)
        if math.isfinite(limit):
            model.setObjlimit(limit)

        def collect(value: Callable[[Expr], float]) -> None:
            self.offer(euler_walk(+Counter({arc: round(value(x[arc])) for arc in x})))

        def report(bound: float) -> None:
            if not subtours.guard.tripped:
                self.prove(min(bound, beyond))

        nodes = solve_mip(model, self.clock, collect, report)
        subtours.reraise()
        self.details["arcs"] = len(x)
        self.details["nodes"] = self.details.get("nodes", 0) + nodes


def _model(graph: Graph, kept: Sets, sets: list[Sets]) -> tuple[Model, dict[tuple[int, int], Expr]]:
    model = new_model()
    model.setHeuristics(SCIP_PARAMSETTING.OFF)  # they do not know about subtours
    model.setPresolve(SCIP_PARAMSETTING.OFF)
    tails, heads = np.nonzero(kept)
    x = {}
    for i, j in zip(tails.tolist(), heads.tolist(), strict=True):
        most = min(graph.most.item(i), graph.most.item(j))
        x[i, j] = model.addVar(vtype="B" if most == 1 else "I", ub=most, obj=graph.cost.item(i, j))
    columns = np.array([*x.values(), None], object)[:-1]
    for i, (least, most) in enumerate(zip(graph.least.tolist(), graph.most.tolist(), strict=True)):
        visits = least if least == most else model.addVar(vtype="I", lb=least, ub=most)
        model.addCons(quicksum(columns[tails == i]) == visits)
        model.addCons(quicksum(columns[heads == i]) == visits)
    for inside in sets:
        model.addCons(quicksum(columns[inside[tails] & ~inside[heads]]) >= 1, removable=True)
    return model, x
