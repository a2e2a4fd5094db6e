"""Dropping stale columns. Pricing makes one again if it is ever wanted."""

from typing import Self

from pyscipopt import SCIP_EVENTTYPE, Model

from ..engine.master import Pattern
from .pricer import PatternPricer

PER_ROW = 15  # columns to keep. Twice as many are let in before any is dropped.


class Dropping:
    """Fixes at 0 the columns that have gone unused the longest. SCIP then passes them over."""

    def __init__(self, pricer: PatternPricer) -> None:
        self._pricer = pricer
        self._used: dict[Pattern, int] = {}  # how many columns had been made by then

    def include(self, model: Model) -> Self:
        self._pricer.watch(SCIP_EVENTTYPE.NODEBRANCHED, self._note)
        self._pricer.watch(SCIP_EVENTTYPE.NODEFOCUSED, self._drop)
        return self

    def _note(self, _: object) -> None:
        self._used |= dict.fromkeys(self._pricer.uses(), len(self._pricer.columns.made))

    def _drop(self, _: object) -> None:
        pricer, variables = self._pricer, self._pricer.variables
        kept = PER_ROW * len(pricer.master.rows)
        if len(variables) > 2 * kept:
            made = {column.pattern: age for age, column in enumerate(pricer.columns.made)}
            best = pricer.incumbent()
            stale = sorted(variables, key=lambda p: max(made[p], self._used.get(p, 0)))[:-kept]
            for pattern in stale:
                if not (best and pattern in best.patterns):
                    pricer.model.chgVarUbGlobal(variables.pop(pattern), 0)
                    self._used.pop(pattern, None)
