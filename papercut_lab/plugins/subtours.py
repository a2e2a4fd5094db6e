"""The constraint handler that keeps a tour in one piece (Dantzig, Fulkerson and Johnson 1954)."""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from typing import Any, Self

import numpy as np
from pyscipopt import SCIP_RESULT, Conshdlr, Model, Variable

from ..engine.knapsack import Floats
from ..engine.min_cut import VIOLATION, Sets, thin_sets
from .guard import Answer, Guard
from .settings import tighten

Arc = tuple[Any, Any]
SeparationFunction = Callable[[dict[Arc, float]], Iterable[Collection[Hashable]]]
"""Is given the arcs in use with their flows, and returns sets of nodes that may be thin."""


class Subtours(Conshdlr):
    """Requires that every set of nodes but the whole is left at least once.

    The model's own rows must make as much enter each node as leaves it. `separation` is a function
    to ask before ours. `cuts` counts the rows that were added.
    """

    def __init__(
        self, arcs: Mapping[Arc, Variable], separation: SeparationFunction | None = None
    ) -> None:
        self.guard, self.cuts = Guard(), 0
        self._arcs, self._x, self._function = list(arcs), list(arcs.values()), separation
        self._nodes = list(dict.fromkeys(node for arc in arcs for node in arc))
        number = {node: n for n, node in enumerate(self._nodes)}
        ends = np.array([[number[node] for node in arc] for arc in arcs], np.int64)
        self._tails, self._heads = ends.reshape(-1, 2).T

    def include(self, model: Model) -> Self:
        # Negative priorities: the solutions that reach `consenfolp` and `conscheck` are whole.
        model.includeConshdlr(
            self,
            "subtours",
            "keeps the tour connected",
            sepapriority=1_000_000,
            enfopriority=-2_000_000,
            chckpriority=-2_000_000,
            sepafreq=1,
            needscons=False,  # PySCIPOpt frees a constraint made in Python after its first solve
        )
        self.consinit(None)
        return self

    def reraise(self) -> None:
        """Raise any error that was met inside SCIP. Call this after solving."""
        self.guard.reraise()

    # What SCIP calls

    def consinit(self, constraints: object) -> None:
        """SCIP looks for symmetries and for independent parts among the rows, which omit ours."""
        self.guard, self.cuts = Guard(), 0
        self.model.setParam("misc/usesymmetry", 0)
        self.model.setParam("constraints/components/maxprerounds", 0)
        self.model.setParam("constraints/components/propfreq", -1)
        tighten(self.model)

    def conslock(self, constraint: object, locktype: int, nlockspos: int, nlocksneg: int) -> None:
        """Lowering an arc can break a cut, so presolving must not do it for being cheaper."""
        for x in map(self.model.getTransformedVar, self._x):
            self.model.addVarLocksType(x, locktype, nlockspos + nlocksneg, nlockspos + nlocksneg)

    def conscheck(self, constraints: object, solution: object, *_: bool) -> Answer:
        broken = len(self._thin(self._flows(solution).round()))
        return {"result": SCIP_RESULT.INFEASIBLE if broken else SCIP_RESULT.FEASIBLE}

    def consenfops(self, *_: object) -> Answer:
        return self.conscheck(None, None)

    def consenfolp(self, *_: object) -> Answer:
        return self._safely(lambda: self._cut(True) or SCIP_RESULT.FEASIBLE, SCIP_RESULT.INFEASIBLE)

    def conssepalp(self, *_: object) -> Answer:
        return self._safely(
            lambda: self._cut(False) or SCIP_RESULT.DIDNOTFIND, SCIP_RESULT.DIDNOTRUN
        )

    def _safely(self, work: Callable[[], int], on_error: int) -> Answer:
        answer = self.guard.run(self.model, lambda: {"result": work()})
        return {"result": on_error} if self.guard.tripped else answer

    def _flows(self, solution: object) -> Floats:
        return np.array([self.model.getSolVal(solution, x) for x in self._x])

    def _thin(self, flows: Floats) -> Sets:
        return thin_sets(len(self._nodes), self._tails, self._heads, flows)

    def _cut(self, force: bool) -> int | None:
        """Add the rows that the LP breaks. Gives SCIP's result, or None if there are none."""
        model, flows, result = self.model, self._flows(None), None
        own = ask(self._function, self._nodes, self._arcs, flows) if self._function else []
        for inside in own or self._thin(flows):
            row = model.createEmptyRowUnspec(f"leave {self.cuts}", lhs=1, rhs=None, local=False)
            model.cacheRowExtensions(row)
            for a in np.flatnonzero(inside[self._tails] & ~inside[self._heads]).tolist():
                model.addVarToRow(row, model.getTransformedVar(self._x[a]), 1)
            model.flushRowExtensions(row)
            hopeless = model.addCut(row, forcecut=force)
            model.addPoolCut(row)
            model.releaseRow(row)
            self.cuts, result = self.cuts + 1, SCIP_RESULT.SEPARATED
            if hopeless:
                return int(SCIP_RESULT.CUTOFF)
        return result


def ask(
    function: SeparationFunction, nodes: list[Any], arcs: list[Arc], flows: Floats
) -> list[Sets]:
    """The sets of the user's function that really are left less than once."""
    used = {arc: flow for arc, flow in zip(arcs, flows.tolist(), strict=True) if flow > 1e-7}
    sets = []
    for members in map(set, function(dict(used)) or ()):
        if strangers := members.difference(nodes):
            raise ValueError(f"The separation function returned {strangers}, which are not nodes.")
        leaving = sum(flow for (i, j), flow in used.items() if i in members and j not in members)
        if 0 < len(members) < len(nodes) and leaving < 1 - VIOLATION:
            sets.append(np.array([node in members for node in nodes]))
    return sets
