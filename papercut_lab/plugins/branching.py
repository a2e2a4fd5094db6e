"""The branching rule: on totals and arc flows, and never on a pattern's variable."""

import math
from typing import Literal, Self

from pyscipopt import SCIP_LPSOLSTAT, SCIP_RESULT, Branchrule, Model

from ..core.clock import Stopped
from ..engine.flows import WHOLE, BranchingFunction, Flow, choose_flow, distance_to_whole
from ..engine.master import Pattern, Solution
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
        urgent, plain = {x.ptr() for x in candidates[:first]}, pricer.plain_pointers()
        own = [(x, v) for x, v in zip(candidates, values, strict=True) if x.ptr() in plain]
        if own:
            x, _ = max(own, key=lambda pair: (pair[0].ptr() in urgent, distance_to_whole(pair[1])))
            model.branchVar(x)
            return {"result": SCIP_RESULT.BRANCHED}

        uses = pricer.uses()
        flows = pricer.pricing.flows(uses)
        fractional = {flow: v for flow, v in flows.items() if distance_to_whole(v) > WHOLE}
        return self.on_flows(uses, fractional) if fractional else self.whole_flows(uses)

    def on_flows(self, uses: dict[Pattern, float], fractional: dict[Flow, float]) -> Answer:
        flow = self._choose(dict(fractional))
        if not isinstance(flow, Flow) or flow not in fractional:
            raise ValueError(
                f"The branching function returned {flow!r}, which is not one of the fractional "
                "flows that it was given."
            )
        value = fractional[flow]
        return self.split((flow, "<=", math.floor(value)), (flow, ">=", math.ceil(value)))

    def split(self, *decisions: tuple[Flow, Literal["<=", ">="], int]) -> Answer:
        """Make a child for each decision. The last is searched first."""
        for priority, decision in enumerate(decisions):
            child = self.model.createChild(priority, self.model.getLocalEstimate())
            self._pricer.impose(child, *decision)
        return {"result": SCIP_RESULT.BRANCHED}

    def whole_flows(self, uses: dict[Pattern, float]) -> Answer:
        """Fractional patterns, but whole flows: a plan of the same cost may be hiding in them."""
        pricer = self._pricer
        if (patterns := pricer.pricing.whole(uses)) is None:
            pricer.leave_unproved()  # SCIP drops the node, but its bound stays in ours
        else:
            whole = Solution(patterns, pricer.plain_values())
            pricer.submit(*whole)
            if pricer.master.beats(pricer.master.cost(whole), pricer.cost_to_beat()):
                raise ArithmeticError("SCIP refused the plan that whole flows stand for.")
        return {"result": SCIP_RESULT.CUTOFF}

    def _retry(self) -> Answer:
        """A single child makes SCIP try the LP again."""
        if self.model.getCurrentNode().getNumber() in self._retries:
            # SCIP's own rules would branch on a pattern, and spoil the proof.
            raise Stopped(no_way_on(self.model))
        self._retries.add(self.model.createChild(0, self.model.getLocalEstimate()).getNumber())
        return {"result": SCIP_RESULT.BRANCHED}
