"""The branching rule: on totals and arc flows, and never on a pattern's variable."""

import math
from typing import Self

from pyscipopt import SCIP_LPSOLSTAT, SCIP_RESULT, Branchrule, Model

from ..core.clock import Stopped
from ..engine.flows import WHOLE, BranchingFunction, Flow, choose_flow, decompose, distance_to_whole
from ..engine.master import Solution
from .guard import Answer
from .pricer import PatternPricer
from .slips import no_way_on


class FlowBranching(Branchrule):
    """Branches on the model's own integer variables first, then on a fractional flow.

    `choose` is given the fractional flows with their values, and returns one of them.
    """

    def __init__(self, pricer: PatternPricer, choose: BranchingFunction | None = None) -> None:
        self._pricer, self._choose = pricer, choose or choose_flow

    def include(self, model: Model) -> Self:
        # SCIP asks its rules in order of priority. Its own would branch on a pattern.
        model.includeBranchrule(self, "flows", "branches on totals and arcs", 1_000_000, -1, 1.0)
        return self

    def branchinit(self) -> None:
        self._retries: set[int] = set()

    def branchexeclp(self, allowaddcons: bool) -> Answer:
        return self._pricer.guard.run(self.model, self._branch)

    def branchexecps(self, allowaddcons: bool) -> Answer:
        """SCIP comes here without an LP solution, or if a whole variable has the top priority."""
        solved = self.model.getLPSolstat() == SCIP_LPSOLSTAT.OPTIMAL
        fractional = solved and self.model.getLPBranchCands()[0]
        return self._pricer.guard.run(self.model, self._branch if fractional else self._retry)

    def _branch(self) -> Answer:
        model, pricer = self.model, self._pricer
        candidates, values, _, _, first, _ = model.getLPBranchCands()  # by priority
        urgent = {x.ptr() for x in candidates[:first]}
        patterns = {column.x.ptr() for column in pricer.columns}
        own = [(x, v) for x, v in zip(candidates, values, strict=True) if x.ptr() not in patterns]
        if own:
            x, _ = max(own, key=lambda pair: (pair[0].ptr() in urgent, distance_to_whole(pair[1])))
            model.branchVar(x)
            return {"result": SCIP_RESULT.BRANCHED}

        flows = pricer.flows()
        fractional = {flow: v for flow, v in flows.items() if distance_to_whole(v) > WHOLE}
        if not fractional:
            # Fractional patterns, but whole flows: a plan of the same cost is hiding in them.
            if (patterns_cut := decompose(pricer.sources, flows)) is None:
                pricer.leave_unproved()
                return {"result": SCIP_RESULT.CUTOFF}
            whole = Solution(patterns_cut, pricer.plain_values())
            pricer.submit(*whole)
            if pricer.master.beats(pricer.master.cost(whole), pricer.cost_to_beat()):
                raise ArithmeticError("SCIP refused the plan that whole arc flows stand for.")
            return {"result": SCIP_RESULT.CUTOFF}

        flow = self._choose(dict(fractional))
        if not isinstance(flow, Flow) or flow not in fractional:
            raise ValueError(
                f"The branching function returned {flow!r}, which is not one of the fractional "
                "flows that it was given."
            )
        value, estimate = fractional[flow], model.getLocalEstimate()
        pricer.impose(model.createChild(0, estimate), flow, "<=", math.floor(value))
        pricer.impose(model.createChild(1, estimate), flow, ">=", math.ceil(value))
        return {"result": SCIP_RESULT.BRANCHED}

    def _retry(self) -> Answer:
        """A single child makes SCIP try the LP again."""
        if self.model.getCurrentNode().getNumber() in self._retries:
            # SCIP's own rules would branch on a pattern, and spoil the proof.
            raise Stopped(no_way_on(self.model))
        self._retries.add(self.model.createChild(0, self.model.getLocalEstimate()).getNumber())
        return {"result": SCIP_RESULT.BRANCHED}
