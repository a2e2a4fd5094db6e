"""Set-ups in the bound: what is slit from one jumbo in one period must be a sum of runs.

A *run* is a pattern with the number of times that it is cut, and takes one set-up. Its column is

    1, times, times * count[i] for each reel i, max(0, times * count[i] - demand) for each span,

where a *span* is a reel and some periods from this one on. What a run makes beyond their demand
will be in stock at their end. That is what stops half of one run and half of another from passing
as a single set-up with the perfect mix.

Column generation finds how far a point is from the sums of runs. If it is outside, the duals are a
cut. So the tree has the bound of all the runs, on an LP that holds none of them.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Self

import numpy as np
from pyscipopt import LP, SCIP_RESULT, Conshdlr, Model, Variable

from ..engine.compiling import kernel
from ..engine.knapsack import Floats, Ints
from ..engine.scip import simplex
from ..plugins.guard import Answer

NEAR = 0.01  # set-ups: a point within this is taken to be inside
MISS = 3  # set-ups, for missing the point by a roll or by what it holds
ROUNDS, FAVOURITES = 40, 6


class Runs:
    """Pattern p holds counts[p, i], and is cut up to `most` times. A span is (reel, demand)."""

    def __init__(self, variables: list[Variable], counts: Ints, spans: Ints, most: int) -> None:
        self.variables, self._counts, self._spans, self._most = variables, counts, spans, most
        self._lp, self._patterns, self._seen = LP(), list[int](), Counter[int]()
        for _ in variables:
            self._lp.addRow([], 0, 0)
        sizes = [1, *counts.max(axis=0), *counts.max(axis=0)[spans[:, 0]]]
        for row, cost in enumerate([1, *(MISS / size for size in sizes)]):
            spare = not row or row >= len(variables) - len(spans)  # more of these does no harm
            self._lp.addCol([(row, 1)], 0 if spare else cost)
            self._lp.addCol([(row, -1)], cost)

    def cut(self, point: Floats) -> Floats | None:
        """Weights under which no run is worth more than 0, but the point is."""
        for row, x in enumerate(point.tolist()):
            self._lp.chgSide(row, x, x)
        for _ in range(ROUNDS):
            if not simplex(self._lp) or not self._lp.isOptimal() or self._lp.getObjVal() < NEAR:
                if abs(point[:2] - point[:2].round()).max() < NEAR:
                    self._seen.update(self._in_use())
                return None
            weights = np.array(self._lp.getDual())
            worth, p, times = best_run(self._counts, self._spans, self._most, weights)
            if worth < 0.02 * self._lp.getObjVal():
                break
            made = times * self._counts[p]
            beyond = np.maximum(0, made[self._spans[:, 0]] - self._spans[:, 1])
            self._lp.addCol([(r, x) for r, x in enumerate([1, times, *made, *beyond]) if x], 0)
            self._patterns.append(p)
        weights[0] -= worth + 1e-7
        return weights if weights @ point > NEAR else None

    def nearest(self, point: Floats) -> list[list[int]]:
        """The patterns of the runs that come nearest to the point."""
        self.cut(point)
        return self._counts[self._in_use()].tolist()

    def favourites(self) -> list[list[int]]:
        """The patterns that have most often been part of a point with whole set-ups and rolls."""
        return self._counts[[p for p, _ in self._seen.most_common(FAVOURITES)]].tolist()

    def _in_use(self) -> list[int]:
        uses = self._lp.getPrimal()[2 * len(self.variables) :] if self._lp.isOptimal() else ()
        return [p for p, use in zip(self._patterns, uses, strict=False) if use > 0.1]


@kernel
def best_run(counts: Ints, spans: Ints, most: int, weights: Floats) -> tuple[float, int, int]:
    """The worth, pattern and times of the best column. The spans' weights are made 0 or less.

    The worth is then concave in the times, so it rises to its peak and never again.
    """
    size, best = counts.shape[1], (-np.inf, 0, 0)
    for j in range(2 + size, len(weights)):
        weights[j] = min(0.0, weights[j])
    for p in range(len(counts)):
        each, before = weights[1], -np.inf
        for i in range(size):
            each += weights[2 + i] * counts[p, i]
        if weights[0] + max(each, most * each) <= best[0]:
            continue
        for times in range(1, most + 1):
            worth = weights[0] + times * each
            for j in range(len(spans)):
                worth += weights[2 + size + j] * max(
                    0, times * counts[p, spans[j, 0]] - spans[j, 1]
                )
            if worth <= before:
                break
            best, before = (worth, p, times) if worth > best[0] else best, worth
    return best


class SumsOfRuns(Conshdlr):
    """Keeps the variables of each of these `Runs` inside it."""

    def __init__(self, every: Sequence[Runs]) -> None:
        self._every = every

    def include(self, model: Model) -> Self:
        last = {"enfopriority": -2_000_000, "chckpriority": -2_000_000, "needscons": False}
        model.includeConshdlr(self, "runs", "counts set-ups", sepapriority=1, sepafreq=3, **last)
        model.setParams({"misc/allowstrongdualreds": False, "misc/allowweakdualreds": False})
        return self

    def consfree(self) -> None:
        self._every = ()  # PySCIPOpt's LPs complain if they live until Python ends

    def conslock(self, constraint: object, locktype: int, nlockspos: int, nlocksneg: int) -> None:
        for x in (self.model.getTransformedVar(x) for runs in self._every for x in runs.variables):
            self.model.addVarLocksType(x, locktype, nlockspos + nlocksneg, nlockspos + nlocksneg)

    def conscheck(self, constraints: object, solution: object, *_: bool) -> Answer:
        return {
            "result": SCIP_RESULT.INFEASIBLE if any(self._cuts(solution)) else SCIP_RESULT.FEASIBLE
        }

    def consenfops(self, *_: object) -> Answer:
        return {"result": SCIP_RESULT.FEASIBLE}  # to accept too much only weakens the bound

    def consenfolp(self, *_: object) -> Answer:
        return {"result": self._separate(True) or SCIP_RESULT.FEASIBLE}

    def conssepalp(self, *_: object) -> Answer:
        return {"result": self._separate(False) or SCIP_RESULT.DIDNOTFIND}

    def _cuts(self, solution: object) -> Iterator[tuple[Runs, Floats]]:
        for runs in self._every:
            point = np.array([self.model.getSolVal(solution, x) for x in runs.variables])
            if point[1] > 1e-4 and (weights := runs.cut(point)) is not None:
                yield runs, weights

    def _separate(self, force: bool) -> int | None:
        model, result = self.model, None
        for runs, weights in self._cuts(None):
            row = model.createEmptyRowUnspec("runs", lhs=None, rhs=0, local=False)
            for x, weight in zip(runs.variables, weights.tolist(), strict=True):
                model.addVarToRow(row, model.getTransformedVar(x), weight)
            hopeless, result = model.addCut(row, forcecut=force), SCIP_RESULT.SEPARATED
            model.addPoolCut(row)
            model.releaseRow(row)
            if hopeless:
                return int(SCIP_RESULT.CUTOFF)
        return result
