"""The separator of subset-row cuts. `engine/triples.py` has the mathematics."""

from collections import Counter
from collections.abc import Sequence
from typing import Self

from pyscipopt import SCIP_RESULT, Conshdlr, Model

from ..engine import triples
from ..engine.master import Source
from .guard import Answer
from .pricer import PatternPricer

MOST_CELLS = 6_000_000  # in the tables of one round of pricing
MOST_CUTS, A_ROUND, SHARERS = 150, 20, 3  # in force; added at once; and of those, with one piece


def obstacle(sources: Sequence[Source]) -> str:
    """Why the knapsack cannot price these cuts for these sources, if it cannot."""
    if any(s.nest or s.least or any(s.most) or s.pieces != sources[0].pieces for s in sources):
        return "Subset rows need plain bars, which all have the same pieces."
    if (
        sum(s.length * min(p.limit, s.length // p.length) for s in sources for p in s.pieces)
        > MOST_CELLS
    ):
        return "The bars are too long for subset rows: use a coarser unit of length."
    return ""


class SubsetRows(Conshdlr):
    """Adds cuts on three pieces at a time. Some best plan must cut at most `totals[i]` of piece i.

    A cut holds at the node where it is found, and below it. `cuts` has every one, with its limit.
    """

    def __init__(self, pricer: PatternPricer, totals: Sequence[int]) -> None:
        if reason := obstacle(pricer.sources):
            raise ValueError(reason)
        if len(totals) != len(pricer.sources[0].pieces) or any(
            n != int(n) or n < 0 for n in totals
        ):
            raise ValueError(
                "Subset rows need one total for each piece: a whole number, 0 or more."
            )
        self._pricer, self._totals = pricer, [int(n) for n in totals]
        self.cuts: dict[tuple[int, ...], int] = {}

    def include(self, model: Model) -> Self:
        # Not as a `Sepa`: after one adds a constraint, SCIP takes the LP's value for a bound
        # without pricing again. A handler that comes before branching sends it back to price.
        first = {"enfopriority": 1, "chckpriority": -1, "needscons": False}
        model.includeConshdlr(self, "subset rows", "cuts on three pieces", **first)
        return self

    def consenfolp(self, *_: object) -> Answer:
        answer = self._pricer.guard.run(self.model, self._separate)
        return {"result": SCIP_RESULT.FEASIBLE} if self._pricer.guard.tripped else answer

    def consenfops(self, *_: object) -> Answer:
        return {"result": SCIP_RESULT.FEASIBLE}

    def conscheck(self, *_: object) -> Answer:
        return {"result": SCIP_RESULT.FEASIBLE}  # a plan that breaks a cut is a plan all the same

    def conslock(self, *_: object) -> None:
        pass

    def _separate(self) -> Answer:
        decisions, sharers, added = self._pricer.decisions, Counter[int](), 0
        room = min(A_ROUND, MOST_CUTS - decisions.cuts)
        for triple in triples.violated(self._pricer.uses(), self._totals) if room > 0 else ():
            if added < room and all(sharers[i] < SHARERS for i in triple.pieces):
                self.cuts[triple.pieces] = sum(self._totals[i] for i in triple.pieces) // 2
                decisions.cut(triple, self.cuts[triple.pieces])
                sharers.update(triple.pieces)
                added += 1
        return {"result": SCIP_RESULT.CONSADDED if added else SCIP_RESULT.FEASIBLE}
