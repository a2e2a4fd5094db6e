"""The paper's three models: the assignment problem (2) to (5), and three ways to forbid subtours.

Here every lot is a node of its own. Node 0 is the root. A forbidden change has no arc, where the
paper gives it 1000 minutes, so the models are a little smaller than those of its table 2.
"""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from pyscipopt import SCIP_PARAMSETTING, Expr, Model, quicksum

from ..core.clock import Clock, Declined, Stopped
from ..engine.knapsack import Ints
from ..engine.scip import SLIP, new_model, optimize, solve_mip
from .graph import Graph, euler_walk

MOST_VARIABLES = 400_000
Arcs = dict[tuple[int, int], Expr]


def miller_tucker_zemlin(model: Model, x: Arcs, n: int, clock: Clock) -> None:
    """(6): u rises along every arc that avoids the root."""
    u = {i: model.addVar() for i in range(1, n)}
    for (i, j), used in x.items():
        clock.check()
        if i and j:
            model.addCons(u[i] - u[j] + (n - 1) * used <= n - 2)


def gavish_graves(model: Model, x: Arcs, n: int, clock: Clock) -> None:
    """(7) and (8): every lot sends one unit to the root, over arcs in use."""
    _flow(model, {arc: (n - 1) * used for arc, used in x.items() if arc[0]}, n, range(1, n), clock)


def claus(model: Model, x: Arcs, n: int, clock: Clock) -> None:
    """(9) to (12): the same, but each lot's unit is a commodity of its own."""
    for k in range(1, n):
        _flow(model, x, n, [k], clock)


def _flow(model: Model, capacity: Arcs, n: int, senders: range | list[int], clock: Clock) -> None:
    """The root's own balance follows from the others'."""
    balance: list[list[Expr]] = [[] for _ in range(n)]
    for (i, j), most in capacity.items():
        clock.check()
        flow = model.addVar()
        model.addCons(flow <= most)
        balance[i].append(flow)
        balance[j].append(-flow)
    for i in range(1, n):
        model.addCons(quicksum(balance[i]) == int(i in senders))


FORMULATIONS = {"mtz": miller_tucker_zemlin, "gavish-graves": gavish_graves, "claus": claus}


class Relaxed(NamedTuple):
    """A formulation's size, and its LP's value in minutes. `safe` is in the graph's unit."""

    variables: int
    rows: int
    lp_bound: float
    safe: float


class Formulation:
    def __init__(self, graph: Graph, name: str, clock: Clock) -> None:
        self._graph, self._subtours, self._clock = graph, FORMULATIONS[name], clock
        if graph.problem.has_due_dates or (graph.least < graph.most).any():
            raise Declined("The paper's models take a fixed list of lots, and no due dates.")
        if int(graph.least.sum()) ** (3 if name == "claus" else 2) > MOST_VARIABLES:
            raise Declined(f"This model would have over {MOST_VARIABLES:,} variables.")
        self._nodes = np.repeat(np.arange(len(graph)), graph.least)

    def relax(self) -> Relaxed:
        model, _ = self._build("C")
        try:
            size = model.getNVars(), model.getNConss()
            model.setHeuristics(SCIP_PARAMSETTING.OFF)
            optimize(model, self._clock)
            if model.getStatus() not in ("optimal", "infeasible"):
                raise Stopped
            value = model.getObjVal() if model.getNSols() else np.inf
            safe = value * (1 - 1e-6) - SLIP * len(self._nodes)
            return Relaxed(*size, self._graph.minutes(value), safe)
        finally:
            model.free()

    def solve(self, on_walk: Callable[[Ints], object], on_bound: Callable[[float], None]) -> int:
        """Returns the number of nodes in SCIP's tree."""
        model, x = self._build("B")

        def collect(value: Callable[[Expr], float]) -> None:
            on_walk(self._nodes[euler_walk(Counter(arc for arc in x if value(x[arc]) > 0.5))])

        return solve_mip(model, self._clock, collect, on_bound)

    def _build(self, vtype: str) -> tuple[Model, Arcs]:
        model, n = new_model(), len(self._nodes)
        cost = self._graph.cost[self._nodes][:, self._nodes]
        np.fill_diagonal(cost, np.inf)
        arcs = [(i, j) for i, j in np.argwhere(np.isfinite(cost)).tolist()]
        x = {arc: model.addVar(vtype=vtype, ub=1, obj=cost.item(arc)) for arc in arcs}
        for k in range(n):
            self._clock.check()
            model.addCons(quicksum(x[i, k] for i in range(n) if (i, k) in x) == 1)  # (3)
            model.addCons(quicksum(x[k, j] for j in range(n) if (k, j) in x) == 1)  # (4)
        self._subtours(model, x, n, self._clock)
        return model, x
