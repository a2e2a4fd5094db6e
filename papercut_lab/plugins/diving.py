"""The diving heuristic as a SCIP plugin."""

from typing import Self

from pyscipopt import SCIP_HEURTIMING, SCIP_LPSOLSTAT, SCIP_RESULT, Heur, Model

from ..engine.diving import dive
from ..engine.flows import WHOLE
from ..engine.relaxation import Relaxation
from .guard import Answer
from .pricer import PatternPricer


class Diving(Heur):
    """Keeps the whole part of a node's LP solution, and dives on the rest in an LP of its own.

    The wait between dives grows with each one that fails, so that a long proof is not held up.
    """

    def __init__(self, pricer: PatternPricer) -> None:
        self._pricer = pricer
        self.patience = 1  # nodes, by which the wait grows

    def include(self, model: Model) -> Self:
        timing = SCIP_HEURTIMING.AFTERLPNODE
        model.includeHeur(self, "pattern diving", "dives with pricing", "D", timingmask=timing)
        return self

    def heurinit(self) -> None:
        self._due, self._wait = self.patience - 1, 1

    def heurexec(self, heurtiming: int, nodeinfeasible: bool) -> Answer:
        solved = not nodeinfeasible and self.model.getLPSolstat() == SCIP_LPSOLSTAT.OPTIMAL
        if not solved or self.model.getNNodes() < self._due:
            return {"result": SCIP_RESULT.DIDNOTRUN}
        return self._pricer.guard.run(self.model, self._dive)

    def _dive(self) -> Answer:
        model, pricer = self.model, self._pricer
        uses, found = pricer.uses(), False
        start = {pattern: int(use + WHOLE) for pattern, use in uses.items() if use + WHOLE >= 1}
        cutoff = pricer.cost_to_beat()
        relaxation = Relaxation(pricer.pricing, uses, pricer.smoothing)
        for solution in dive(relaxation, cutoff, start=start, ranges=pricer.plain_ranges()):
            found |= pricer.submit(*solution, self)
        self._wait = 1 if found else self._wait + 1
        self._due = model.getNNodes() + self._wait * self.patience
        return {"result": SCIP_RESULT.FOUNDSOL if found else SCIP_RESULT.DIDNOTFIND}
