"""The column-generation loop: solve the LP over the patterns so far, price, add, repeat."""

import math
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from pyscipopt import LP, SCIP_LPPARAM

from .duality import Term, dual_value, farkas_sign, rightly_signed, variable_terms
from .knapsack import Floats
from .master import Column, Master, Pattern, column_of, pieces_of
from .pricing import Pricing
from .scip import simplex
from .smoothing import Smoothing
from .subproblem import Prices, Scope


@dataclass(frozen=True)
class Round:
    """One turn of the loop: the LP's value and prices, the best bound yet, and the new patterns.

    The value is infinite while the patterns so far cannot meet the rows.
    """

    value: float
    bound: float
    prices: Floats
    patterns: list[Pattern]


class Relaxation:
    """The master's LP over a growing pool of patterns."""

    def __init__(
        self, pricing: Pricing, patterns: Iterable[Pattern] = (), smoothing: Smoothing | None = None
    ) -> None:
        self.pricing, self.master = pricing, pricing.master
        self.smoothing = replace(smoothing or Smoothing())
        self.pool: dict[Pattern, Column] = {}
        self.value = math.inf
        self._lp = LP()
        self._lp.setRealParam(SCIP_LPPARAM.FEASTOL, 1e-8)
        costs = [s.cost for s in self.master.sources] + [v.cost for v in self.master.variables]
        dearest = max(map(abs, costs), default=0)
        self._lp.setRealParam(SCIP_LPPARAM.DUALFEASTOL, max(1e-9, 1e-14 * dearest))
        self._lp.setIntParam(SCIP_LPPARAM.PRESOLVING, 0)
        # The simplex method holds Python's lock, so it runs in slices of about a tenth of a second.
        self._slice = max(100, 500_000 // max(1, len(self.master.rows)))
        self._lp.setIntParam(SCIP_LPPARAM.LPITLIM, self._slice)
        self._lower = np.array([row.lower for row in self.master.rows], float)
        self._upper = np.array([row.upper for row in self.master.rows], float)
        self._ranges = [(v.lower, v.upper) for v in self.master.variables]
        self._fixed_cost = 0.0
        self._scope = Scope((self._lower, self._upper))
        self._capped = _capped_rows(self.master)
        self._any_capped = any(self._capped)
        self._excess = array("d")  # triples: column, row, and what it feeds with one piece fewer
        self._barred: set[int] = set()
        self._feasible = False  # whether the basis in hand is
        for lower, upper in zip(self._lower, self._upper, strict=True):
            self._lp.addRow([], *self._finite(lower, upper))
        for v in self.master.variables:
            self._lp.addCol(list(v.feeds.items()), v.cost, *self._finite(v.lower, v.upper))
        self.add(patterns)
        self._recentre()

    def add(self, patterns: Iterable[Pattern]) -> None:
        for pattern in patterns:
            if pattern not in self.pool:
                cost, feeds = column_of(self.master.sources, pattern)
                for i, count in pattern.counts if self._any_capped else ():
                    for row, amount in self.master.sources[pattern.source].pieces[i].feeds.items():
                        self._excess.extend((self._lp.ncols(), row, (count - 1) * amount))
                self._lp.addCol(list(feeds.items()), cost)
                self.pool[pattern] = Column(cost, feeds)

    def restrict(self, fixed: Mapping[Pattern, int], ranges: Sequence[tuple[float, float]]) -> None:
        """Take the `fixed` patterns as already cut, and narrow the plain variables to `ranges`.

        Patterns that overshoot what is left are barred, which makes the LP tighter. From here on,
        bounds hold only for the restricted problem.
        """
        fed, self._fixed_cost = [0.0] * len(self._lower), 0.0
        for pattern, times in fixed.items():
            cost, feeds = self.pool.get(pattern) or column_of(self.master.sources, pattern)
            self._fixed_cost += times * cost
            for row, amount in feeds.items():
                fed[row] += times * amount
        lower = np.array([row.lower for row in self.master.rows]) - fed
        upper = np.array([row.upper for row in self.master.rows]) - fed
        for row in np.flatnonzero((lower != self._lower) | (upper != self._upper)).tolist():
            self._lp.chgSide(row, *self._finite(lower[row], upper[row]))
        for j, limits in enumerate(ranges):
            if limits != self._ranges[j]:
                self._lp.chgBound(j, *self._finite(*limits))
        self._lower, self._upper, self._ranges = lower, upper, list(ranges)

        wanted = np.where(self._capped, np.where(np.isfinite(upper), upper, lower), np.inf)
        columns, rows, excess = np.array(self._excess).reshape(-1, 3).T
        barred = set(columns[excess > wanted[rows.astype(int)] - 1e-9].astype(int).tolist())
        for column in sorted(barred ^ self._barred):
            self._lp.chgBound(column, 0, 0 if column in barred else self._lp.infinity())
        self._barred, self._feasible, self._scope = barred, False, Scope((lower, upper), wanted)
        self.smoothing = self.smoothing.below(self.master)
        self._recentre()

    def _recentre(self) -> None:
        """The best prices of another LP are a good guess here, but prove something else."""
        smoothing, centre = self.smoothing, self.smoothing.centre
        if smoothing.steps or (centre and smoothing.tuning):
            guess = Prices(centre.rows if centre else np.zeros(len(self._lower)))
            centre = replace(guess, value=dual_value(self._terms(guess)))
        smoothing.centre = centre if centre and math.isfinite(centre.value) else None
        smoothing.bound = -math.inf

    def rounds(self, most: int | None = None) -> Iterator[Round]:
        """Generate columns, up to `most` a round, until none is left that improves the LP."""
        while prices := self._solve_lp():
            tries = self.smoothing.tries(self.pricing, prices, self.value, self.pool, self._scope)
            for priced in tries:
                bound = self._fixed_cost + self.smoothing.bound
                if prices.farkas and priced.complete and not priced.patterns:
                    bound = math.inf  # no pattern can mend the LP: it is infeasible
                yield Round(self.value, bound, prices.rows, priced.patterns[:most])
            if not priced.patterns:
                return
            self.add(priced.patterns[:most])

    def bounds(self, cutoff: float = math.inf) -> Iterator[float]:
        """The rising, rounded bound. Ends once it reaches `cutoff` or can rise no further."""
        for turn in self.rounds():
            bound = self.master.round_up(turn.bound)
            yield bound
            settled = self.master.step and bound >= turn.value - 1e-6 * self.master.step
            if settled or not self.master.beats(bound, cutoff):
                return

    def uses(self) -> tuple[dict[Pattern, float], list[float]]:
        """The last LP solution: the patterns that it uses, and the plain variables."""
        if math.isinf(self.value):
            return {}, []
        primal, plain = self._lp.getPrimal(), len(self._ranges)
        patterns = zip(self.pool, primal[plain:], strict=True)
        return {pattern: use for pattern, use in patterns if use > 1e-9}, primal[:plain]

    def promising(self, most: int) -> list[Pattern]:
        """The patterns of least reduced cost in the last LP."""
        if math.isinf(self.value) or not self._lp.isOptimal():
            return list(self.pool)
        reduced = dict(zip(self.pool, self._lp.getRedcost()[len(self._ranges) :], strict=True))
        return list(self.uses()[0] | dict.fromkeys(sorted(reduced, key=reduced.__getitem__)[:most]))

    def _solve_lp(self) -> Prices | None:
        """The duals, or a proof of infeasibility. None if the simplex method gives neither."""
        self.value = math.inf
        while True:
            self.pricing.clock.check()
            if not simplex(self._lp, dual=not self._feasible):
                return None
            if self._lp.isOptimal():
                self._feasible, self.value = True, self._lp.getObjVal() + self._fixed_cost
                duals = rightly_signed(np.array(self._lp.getDual()), self._lower, self._upper)
                return Prices(duals, value=dual_value(self._terms(Prices(duals))))
            if (ray := self._lp.getDualRay()) is not None:
                self._feasible = False
                sign = farkas_sign(self._terms(Prices(np.array(ray), farkas=True)))
                return Prices(sign * np.array(ray), farkas=True) if sign else None
            if self._lp.getNIterations() < self._slice:
                return None

    def _terms(self, prices: Prices) -> list[Term]:
        rows = zip(prices.rows.tolist(), self._lower.tolist(), self._upper.tolist(), strict=True)
        plain = variable_terms(self.master.variables, self._ranges, prices.rows, prices.farkas)
        return [*rows, *plain]

    def _finite(self, lower: float, upper: float) -> tuple[float, float]:
        return max(lower, -self._lp.infinity()), min(upper, self._lp.infinity())


def _capped_rows(master: Master) -> list[bool]:
    """Which rows tell, by their sides alone, how many more pieces are of any use."""
    free_ends = all(s.nest.sheds if s.nest else not s.least for s in master.sources)
    capped = [
        not row.implied and (math.isfinite(row.upper) or (free_ends and math.isfinite(row.lower)))
        for row in master.rows
    ]
    of_pieces = [piece.feeds for piece in pieces_of(master.sources)]
    for feeds in [source.feeds for source in master.sources] + of_pieces:
        for row, amount in feeds.items():
            capped[row] &= amount > 0
    for variable in master.variables:
        for row in variable.feeds:
            capped[row] = False
    return capped
