"""The pricer: it owns the pattern variables, and makes new ones at every node of SCIP's tree."""

import math
from collections import Counter
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import replace
from itertools import chain, repeat
from typing import Literal, Self

import numpy as np
from pyscipopt import (
    SCIP_EVENTTYPE,
    SCIP_RESULT,
    SCIP_STAGE,
    Constraint,
    Heur,
    Model,
    Pricer,
    Variable,
)
from pyscipopt.scip import Node

from ..core.clock import TOO_FINE, Clock, Stopped
from ..engine.bar import PricingFunction
from ..engine.duality import Term, dual_value, rightly_signed, variable_terms
from ..engine.flows import WHOLE, Flow
from ..engine.knapsack import Floats
from ..engine.master import NOISE, Pattern, Solution, Source, column_of
from ..engine.pricing import SHARE, Pricing
from ..engine.smoothing import Smoothing
from ..engine.subproblem import Prices
from . import slips
from .columns import Column, Columns
from .decisions import Decisions
from .guard import Answer, Guard
from .reading import read_farkas_sign, read_master, read_side
from .settings import settle_for_pricing

CENTRES = 20_000  # how many nodes keep their best prices for their children


class PatternPricer(Pricer):
    """Prices the patterns of `sources` into `rows`; the sources' feeds are positions in `rows`.

    Give a `step` if every whole-number solution costs a multiple of it: bounds are then rounded
    up. `pricing` is a knapsack function to ask before ours.
    """

    def __init__(
        self,
        rows: Sequence[Constraint],
        sources: Sequence[Source],
        *,
        step: float = 0,
        pricing: PricingFunction | None = None,
        clock: Clock | None = None,
    ) -> None:
        self.sources = sources
        self.known_bound = -math.inf  # a bound proved before SCIP starts
        self.step_is_sure = False  # or else it is used only if every cost is a multiple of it
        self.share = SHARE  # of a pattern's cost, below which a reduced cost counts as none
        self.first_smoothing = Smoothing()  # for the root
        self._given, self._step, self._function = list(rows), step, pricing
        self._clock = clock or Clock()
        self._watchers = 0
        self._early: list[Column] = []  # made before the solve, and so kept after it
        self._reset()

    def _reset(self) -> None:
        """Forget a solve. SCIP frees its priced variables, and its copies of the rows."""
        self.columns, self._rows = Columns(self._early), self._given
        self.lp_value = self.node_bound = math.inf  # after the latest round of pricing
        self.guard = Guard()
        self._smoothings: dict[int, Smoothing] = {}  # by node
        self._plain: list[Variable] = []
        self._duality_gap = 0.0  # the most by which a fully priced LP exceeded its safe bound
        self._unproved = math.inf  # the least bound of a node whose pricing was cut short
        self._branched_on_pattern = False

    @property
    def variables(self) -> dict[Pattern, Variable]:
        return self.columns.variables

    def include(self, model: Model) -> Self:
        """Join the model, and turn off whatever in SCIP assumes that it knows every variable."""
        slips.vet_rows(model, self._given, self.sources)
        model.includePricer(self, "patterns", "prices cutting patterns by knapsack")
        for row in self._given:
            model.setModifiable(row, True)
        settle_for_pricing(model)
        self.watch(SCIP_EVENTTYPE.NODEFOCUSED, self._enter)
        return self

    def watch(self, event_type: int, callback: Callable[..., None]) -> None:
        """Have SCIP pass each event of this type to `callback`."""
        self._watchers += 1
        self.model.attachEventHandlerCallback(
            lambda model, event: self.guard.run(model, lambda: callback(event)),
            [event_type],
            name=f"patterns {self._watchers}",
        )

    # What SCIP calls

    def pricerinit(self) -> None:
        self.guard.run(self.model, self._start)

    def pricerexit(self) -> None:
        self._reset()

    def pricerredcost(self) -> Answer:
        return self.guard.run(self.model, lambda: self._price(farkas=False))

    def pricerfarkas(self) -> Answer:
        return self.guard.run(self.model, lambda: self._price(farkas=True))

    def _start(self) -> None:
        settle_for_pricing(self.model)  # again, in case an emphasis or a reset has undone it
        slips.vet_rows(self.model, self._given, self.sources)
        for pattern, x in self.variables.items():
            slips.vet_variable(self.model, x, column_of(self.sources, pattern).cost)
        self._plain = self._plain_variables()
        self.master = read_master(self.model, self._rows, self._plain, self.sources, self._step)
        if self._step and not self.step_is_sure and not slips.keeps_step(self.master):
            self.master = replace(self.master, step=0)
        self.pricing = Pricing(self.master, self._clock, self._function)
        self.pricing.share = self.share
        fed = self.master.rows[: len(self._rows)]
        self._sides = np.array([row.lower for row in fed]), np.array([row.upper for row in fed])
        # SCIP solves a transformed copy of the model, and only that copy has duals.
        self._rows = [self.model.getTransformedCons(row) for row in self._rows]
        copies = [c._replace(x=self.model.getTransformedVar(c.x)) for c in self.columns.made]
        self.columns = Columns(copies)
        self.decisions = Decisions(self.model, self.pricing, self.columns, self._sides)

    def _enter(self, _: object) -> None:
        node = self.model.getCurrentNode()
        if branchings := node.getParentBranchings():
            own = self.plain_pointers()
            self._branched_on_pattern |= any(x.ptr() not in own for x in branchings[0])
        self.decisions.enter()
        above = self._smoothings.get(node.getParent().getNumber()) if node.getDepth() else None
        self.smoothing = above.below(self.master) if above else replace(self.first_smoothing)
        if self.smoothing.tuning or self.smoothing.stride:
            self._smoothings[node.getNumber()] = self.smoothing
            if len(self._smoothings) > CENTRES:
                del self._smoothings[next(iter(self._smoothings))]

    def _price(self, *, farkas: bool) -> Answer:
        """One round of column generation."""
        # If this call ends in an exception, all that is known of the node is its bound so far.
        # If not, this is undone below.
        unproved = self._unproved
        self.leave_unproved()
        if self.guard.tripped:
            raise Stopped
        self.lp_value = value = math.inf if farkas else self.model.getLPObjVal()
        prices, known = self._read_prices(farkas)
        cutoff, step, scope = self.cost_to_beat(), self.master.step, self.decisions.scope
        # Each try prices, and raises `smoothing.bound` by `master.lagrangian`.
        for priced in self.smoothing.tries(self.pricing, prices, value, known, scope):
            bound = max(self.master.round_up(self.smoothing.bound), self.known_bound)
            # Once the rounded bound has passed the LP's value, no pattern can raise it further.
            settled = bound >= min(cutoff, value + 1e-3 * step if step else math.inf)
            if settled or priced.patterns:
                break
        if not (priced.patterns or priced.complete or settled):
            raise Stopped(
                TOO_FINE if farkas else "Pricing is too large to finish, so there is no proof."
            )
        self._unproved = unproved

        answer: Answer = {"result": SCIP_RESULT.SUCCESS}
        if farkas and settled:  # no pattern is offered, so SCIP drops the node, as it should
            return answer
        if not farkas:
            self.node_bound = max(bound, self.model.getCurrentNode().getLowerbound())
            if math.isfinite(bound):
                answer["lowerbound"] = bound
            finished = priced.complete and not priced.patterns
            if finished:  # SCIP will take the LP's value as the bound
                self._duality_gap = max(self._duality_gap, value - self.smoothing.bound)
            if settled:
                return answer | {"stopearly": not finished}
        for pattern in priced.patterns:
            self._add(pattern, "Farkas pricing" if farkas else "pricing")
        self.decisions.catch_up()
        return answer

    def _read_prices(self, farkas: bool) -> tuple[Prices, Container[Pattern]]:
        """The LP's duals or its proof of infeasibility, and the patterns not to be made again."""
        model = self.model
        sign = read_farkas_sign(model, self._plain) if farkas else 1
        if not sign:
            raise Stopped(TOO_FINE)
        dual = model.getDualfarkasLinear if farkas else model.getDualsolLinear
        of_rows = rightly_signed(sign * np.array(list(map(dual, self._rows))), *self._sides)
        of_flows, decided = self.decisions.duals(lambda row: sign * dual(row))
        value = -math.inf if farkas else self._dual_value(of_rows, decided)
        # SCIP brings back the patterns it has set aside by itself, unless the signs misled it.
        known = self.variables if sign > 0 else self.columns.read(lambda x: x.isInLP())
        return Prices(of_rows, of_flows, farkas, value), known

    def _dual_value(self, duals: Floats, decided: list[Term]) -> float:
        """From the duals themselves, unless the model has other rows, whose duals are not read."""
        if max(self.model.getNLPRows() - len(decided), len(self.master.rows)) > len(self._rows):
            return self.lp_value - NOISE * abs(self.lp_value)
        plain = variable_terms(self.master.variables, self.plain_ranges(), duals)
        rows = zip(duals.tolist(), *(side.tolist() for side in self._sides), strict=True)
        return dual_value([*rows, *decided, *plain])

    # What the other plugins, and you, call

    def variable(self, pattern: Pattern) -> Variable:
        """The pattern's variable, made if need be. It has no upper bound, and must not get one."""
        if pattern not in self.variables:
            pattern = slips.as_pattern(self.sources, pattern)
        if pattern not in self.variables:
            self._add(pattern, "a plan")
            if self.model.getStage() == SCIP_STAGE.PROBLEM:
                self._early.append(self.columns.made[-1])
            else:
                self.decisions.catch_up()
        return self.variables[pattern]

    def uses(self) -> dict[Pattern, float]:
        """The patterns in the current node's LP solution, and how often it cuts each."""
        return self.columns.read(lambda x: x.getLPSol())

    def plain_values(self) -> list[float]:
        """The other variables in the current node's LP solution, in the order they were made."""
        return [self.model.getTransformedVar(x).getLPSol() for x in self._plain]

    def plain_pointers(self) -> set[int]:
        return {self.model.getTransformedVar(x).ptr() for x in self._plain}

    def plain_ranges(self) -> list[tuple[float, float]]:
        """The bounds of the other variables at the current node."""
        local = map(self.model.getTransformedVar, self._plain)
        return [
            (read_side(self.model, x.getLbLocal()), read_side(self.model, x.getUbLocal()))
            for x in local
        ]

    def flows(self) -> dict[Flow, float]:
        """The totals and arc flows of the current node's LP solution."""
        return self.pricing.flows(self.uses())

    def impose(self, child: Node, flow: Flow, sense: Literal["<=", ">="], value: int) -> None:
        """Require `flow sense value` in a new child node and all below it."""
        self.decisions.impose(child, flow, sense, value)

    def submit(
        self,
        patterns: Mapping[Pattern, int],
        values: Sequence[float] = (),
        heuristic: Heur | None = None,
    ) -> bool:
        """Hand SCIP a plan, and say whether it kept it. `values` are the other variables'."""
        model, uses = self.model, Counter[Pattern]()
        if model.getStage() == SCIP_STAGE.SOLVED:
            raise ValueError("The solve is over. Call freeTransform before submitting a plan.")
        for pattern, times in patterns.items():
            if not slips.is_count(times):
                raise ValueError(f"{pattern!r} is cut {times!r} times, which is not a count.")
            uses[slips.as_pattern(self.sources, pattern)] += round(times)
        building = model.getStage() == SCIP_STAGE.PROBLEM
        plain = self._plain_variables() if building else self._plain
        if len(values) > len(plain):
            raise ValueError(f"There are {len(values)} values for {len(plain)} variables.")
        pairs = list(zip(plain, chain(values, repeat(0)), strict=False))
        if not all(x.getLbOriginal() - WHOLE <= v <= x.getUbOriginal() + WHOLE for x, v in pairs):
            return False
        pairs = [(x if building else model.getTransformedVar(x), v) for x, v in pairs]
        cut = [p for p in uses if p.counts or (self.sources[p.source].nest is not None)]
        pairs += [(self.variable(pattern), uses[pattern]) for pattern in cut]
        candidate = model.createSol(heuristic)
        for x, value in pairs:
            model.setSolVal(candidate, x, value)
        if building:
            return bool(model.addSol(candidate))
        return bool(model.trySol(candidate, printreason=False, checkbounds=False))

    def solution(self) -> Solution | None:
        """SCIP's best solution, if it has one.

        Raises any error that a plugin met, and says so if SCIP's status is not to be believed.
        """
        best = self.incumbent()
        if reason := self._spoilt():
            raise RuntimeError(reason)
        return best

    def incumbent(self) -> Solution | None:
        """Like `solution`, for a caller who relies on `bound`, and not on SCIP's status."""
        self.guard.reraise()
        if not self.model.getNSols():
            return None
        best = self.model.getBestSol()
        uses = self.columns.read(lambda x: round(self.model.getSolVal(best, x)))
        values = [self.model.getSolVal(best, x) for x in self._plain]
        return Solution({pattern: int(n) for pattern, n in uses.items()}, values)

    def _spoilt(self) -> str:
        """Why the solve stopped, or why the proof that SCIP claims is none."""
        if self.model.getStage() != SCIP_STAGE.SOLVED and not self.guard.reason:
            return ""
        cost, bound = self.cost_to_beat(), self.bound() - self.model.getObjoffset()
        if bound == cost or bound >= cost - 1e-6 * abs(cost):
            return ""
        if self._branched_on_pattern:
            return "SCIP branched on a pattern, which spoils the proof. Include FlowBranching."
        return self.guard.reason or slips.odd_costs(self.master)

    def leave_unproved(self) -> None:
        """Keep the current node's bound in `bound`, even once SCIP has dropped the node."""
        self._unproved = min(self._unproved, self.model.getCurrentNode().getLowerbound())

    def cost_to_beat(self) -> float:
        """The best solution's cost without the objective's offset, or infinity."""
        return read_side(self.model, self.model.getPrimalbound()) - self.model.getObjoffset()

    def bound(self) -> float:
        """SCIP's bound, less what its tolerances may hide. It is infinite if there is no plan."""
        bound = read_side(self.model, self.model.getDualbound())
        offset = self.model.getObjoffset()
        bound = min(bound - offset, read_side(self.model, self._unproved))
        if math.isfinite(bound):
            bound = self.master.round_up(bound - self._duality_gap - NOISE * max(1, abs(bound)))
        return bound + offset

    def _add(self, pattern: Pattern, origin: str) -> None:
        cost, feeds = column_of(self.sources, pattern)
        name = f"pattern {len(self.columns.made)}"
        x = self.model.addVar(name, "I", obj=cost, pricedVar=origin != "a plan")
        for row, amount in feeds.items():
            self.model.addCoefLinear(self._rows[row], x, amount)
        self.columns.add(Column(pattern, x, origin))

    def _plain_variables(self) -> list[Variable]:
        ours = {column.x.ptr() for column in self.columns.made}
        plain = (x for x in self.model.getVars() if x.ptr() not in ours)
        return sorted(plain, key=lambda x: x.getIndex())
