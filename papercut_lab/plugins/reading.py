"""Reading a SCIP model in the engine's terms, so that bounds and dives respect all of it."""

import math
from collections.abc import Sequence
from functools import partial

import pyscipopt as scip

from ..engine.duality import farkas_sign
from ..engine.master import Master, Row, Source, Variable


def read_side(model: scip.Model, value: float) -> float:
    """SCIP's infinity is 1e20, and ours is the real one."""
    return math.copysign(math.inf, value) if model.isInfinity(abs(value)) else value


def read_master(
    model: scip.Model,
    fed: Sequence[scip.Constraint],
    plain: Sequence[scip.Variable],
    sources: Sequence[Source],
    step: float,
) -> Master:
    """The rows that patterns feed come first, in their order, then the other linear rows."""
    side = partial(read_side, model)
    listed = set(fed)
    others = [c for c in model.getConss(transformed=False) if c.isLinear() and c not in listed]
    rows = []
    feeds: dict[int, dict[int, float]] = {x.ptr(): {} for x in plain}
    for r, cons in enumerate([*fed, *others]):
        rows.append(Row(cons.name, side(model.getLhs(cons)), side(model.getRhs(cons))))
        for x, amount in zip(model.getConsVars(cons), model.getConsVals(cons), strict=True):
            if x.ptr() in feeds:
                feeds[x.ptr()][r] = feeds[x.ptr()].get(r, 0) + amount
    variables = []
    for x in plain:
        bounds = side(x.getLbOriginal()), side(x.getUbOriginal())
        whole = x.vtype() != "CONTINUOUS"
        variables.append(Variable(x.name, x.getObj(), feeds[x.ptr()], *bounds, integer=whole))
    return Master(rows, sources, variables, step)


def read_farkas_sign(model: scip.Model, plain: Sequence[scip.Variable]) -> int:
    """`farkas_sign` for the proof that the current node's LP is infeasible."""
    variables = [model.getTransformedVar(x) for x in plain]
    sums = {x.ptr(): 0.0 for x in variables}
    terms = []
    for row in model.getLPRowsData():
        if y := row.getDualfarkas():
            terms.append((y, row.getLhs() - row.getConstant(), row.getRhs() - row.getConstant()))
            for column, amount in zip(row.getCols(), row.getVals(), strict=True) if plain else ():
                if (key := column.getVar().ptr()) in sums:
                    sums[key] += y * amount
    return farkas_sign(
        terms + [(-sums[x.ptr()], x.getLbLocal(), x.getUbLocal()) for x in variables]
    )
