"""The LP with subtour cuts (Dantzig, Fulkerson and Johnson 1954), over the arcs that it needs.

    minimise    sum of cost[i, j] * x[i, j]
    subject to  sum over j of x[i, j] = visits[i] = sum over j of x[j, i]      for each node i
                sum of x[i, j] from i in S to j outside S >= 1                 for each set S

Rows and columns both come on demand. A costly stand-in column for each row keeps the LP feasible.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np
from pyscipopt import LP, SCIP_LPPARAM

from ..core.clock import Clock
from ..engine.knapsack import Floats, Ints
from ..engine.master import NOISE
from ..engine.min_cut import Sets, thin_sets
from ..engine.scip import simplex
from .graph import Graph

FIRST_ARCS = 6  # out of each node, and into it


class Round(NamedTuple):
    """A solved LP, and the sets that it leaves thin. `binding` is the earlier sets that count.

    Every walk costs at least `bound`, plus reduced[i, j] if it uses that arc.
    """

    bound: float
    reduced: Floats
    tails: Ints
    heads: Ints
    flows: Floats
    sets: list[Sets]
    binding: list[Sets]


Separation = Callable[[int, Ints, Ints, Floats], Iterable[Sets]]


class CutLP:
    def __init__(self, graph: Graph, clock: Clock) -> None:
        self._graph, self._clock, size = graph, clock, len(graph)
        self._upper = np.minimum.outer(graph.most, graph.most)
        self._listed = np.zeros((size, size), bool)
        self._tails = self._heads = self._columns = np.zeros(0, np.int64)
        self._sets = np.zeros((0, size), bool)
        self._dear = 1 + 20 * graph.cost[np.isfinite(graph.cost)].max(initial=0)
        self._lp = LP()
        self._lp.setIntParam(SCIP_LPPARAM.PRESOLVING, 0)
        self._slice = max(100, 200_000 // size)  # the simplex method holds Python's lock
        self._lp.setIntParam(SCIP_LPPARAM.LPITLIM, self._slice)
        self._lp.addRows([[]] * (2 * size), [0] * (2 * size), [0] * (2 * size))
        for i, (least, most) in enumerate(
            zip(graph.least.tolist(), graph.most.tolist(), strict=True)
        ):
            self._lp.addCol([(i, -1), (size + i, -1)], 0, least, most)
        for row in range(2 * size):
            self._lp.addCol([(row, 1)], self._dear)

    def rounds(self, walk: Ints | None = None, separate: Separation = thin_sets) -> Iterator[Round]:
        """Add cuts until the LP breaks none. The arcs of a good `walk` make a quicker start."""
        cost = self._graph.cost
        first = _smallest(cost, FIRST_ARCS) | _smallest(cost.T, FIRST_ARCS).T
        if walk is not None:
            first[walk, np.roll(walk, -1)] = True
        self._add_arcs(first & np.isfinite(cost))
        while self._solve():
            bound, reduced, binding = self._price()
            if (missing := (reduced < -1e-6) & ~self._listed).any():
                self._add_arcs(missing & _smallest(np.where(missing, reduced, 0), 3))
                continue
            primal = np.array(self._lp.getPrimal())
            flows = primal[self._columns]
            balanced = primal[len(cost) : 3 * len(cost)].sum() < 1e-6
            known = {inside.tobytes() for inside in self._sets}
            found = separate(len(cost), self._tails, self._heads, flows) if balanced else []
            sets = [inside for inside in found if inside.tobytes() not in known]
            yield Round(bound, reduced.clip(0), self._tails, self._heads, flows, sets, binding)
            if not sets:
                return
            self._add_cuts(sets)

    def _solve(self) -> bool:
        while True:
            self._clock.check()
            if not simplex(self._lp):
                return False
            if self._lp.isOptimal() or self._lp.getNIterations() < self._slice:
                return bool(self._lp.isOptimal())

    def _price(self) -> tuple[float, Floats, list[Sets]]:
        """The Lagrangian bound, which holds for any duals, and every arc's reduced cost."""
        graph, duals = self._graph, np.array(self._lp.getDual())
        leave, enter, cuts = np.split(duals, [len(graph), 2 * len(graph)])
        inside, prices = self._sets[cuts > 1e-9], cuts[cuts > 1e-9]
        reduced = graph.cost - leave[:, None] - enter - (inside.T * prices) @ ~inside
        visits = np.minimum((leave + enter) * graph.least, (leave + enter) * graph.most)
        bound = visits.sum() + prices.sum() + (np.minimum(0, reduced) * self._upper).sum()
        noise = NOISE * np.abs(duals).sum() * graph.most.max()
        return float(bound - noise), reduced, list(inside)

    def _add_arcs(self, chosen: Sets) -> None:
        tails, heads = np.nonzero(chosen)
        size, start = len(self._graph), self._lp.ncols()
        for i, j in zip(tails.tolist(), heads.tolist(), strict=True):
            cuts = 2 * size + np.flatnonzero(self._sets[:, i] & ~self._sets[:, j])
            feeds = [(row, 1) for row in (i, size + j, *cuts.tolist())]
            self._lp.addCol(feeds, self._graph.cost.item(i, j))
        self._listed |= chosen
        self._tails, self._heads = np.append(self._tails, tails), np.append(self._heads, heads)
        self._columns = np.append(self._columns, start + np.arange(len(tails)))

    def _add_cuts(self, sets: list[Sets]) -> None:
        for inside in sets:
            leaving = self._columns[inside[self._tails] & ~inside[self._heads]]
            self._lp.addRow([(column, 1) for column in leaving.tolist()], 1)
            self._lp.addCol([(self._lp.nrows() - 1, 1)], self._dear)
        self._sets = np.vstack([self._sets, *sets])


def _smallest(values: Floats, count: int) -> Sets:
    """True at the `count` least entries of each row. Ties are spread over the columns."""
    size = len(values)
    shifted = (np.arange(size) + np.arange(size)[:, None]) % size
    order = np.argsort(np.take_along_axis(values, shifted, 1), axis=1, kind="stable")[:, :count]
    chosen = np.zeros(values.shape, bool)
    np.put_along_axis(chosen, np.take_along_axis(shifted, order, 1), True, 1)
    return chosen
