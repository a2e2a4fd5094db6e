"""Solutions to the exercises of lesson 02."""

import math
from collections import Counter

from pyscipopt import SCIP_RESULT, Branchrule, Heur


def can_prune(lp_value, best_plan):
    return math.ceil(lp_value - 1e-6) >= best_plan


def arc_flows(uses):
    flows = Counter()
    for pattern, use in uses.items():
        start = 0
        for length in pattern:
            flows[length, start] += use
            start += length
    return flows


def most_fractional(flows):
    return max(flows, key=lambda flow: abs(flows[flow] - round(flows[flow])))


class RoundUp(Heur):
    def __init__(self, pricer):
        self.pricer = pricer

    def heurexec(self, heurtiming, nodeinfeasible):
        plan = {pattern: math.ceil(use - 1e-6) for pattern, use in self.pricer.uses().items()}
        kept = self.pricer.submit(plan, heuristic=self)
        return {"result": SCIP_RESULT.FOUNDSOL if kept else SCIP_RESULT.DIDNOTFIND}


class MyBranching(Branchrule):
    def __init__(self, pricer):
        self.pricer = pricer

    def branchexeclp(self, allowaddcons):
        for flow, value in self.pricer.flows().items():
            if abs(value - round(value)) > 1e-6:
                for sense, limit in ("<=", math.floor(value)), (">=", math.ceil(value)):
                    child = self.model.createChild(0, self.model.getLocalEstimate())
                    self.pricer.impose(child, flow, sense, limit)
                return {"result": SCIP_RESULT.BRANCHED}
        return {"result": SCIP_RESULT.DIDNOTRUN}
