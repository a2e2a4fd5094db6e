"""Running SCIP under a clock."""

import math
from collections.abc import Callable
from contextlib import suppress

from pyscipopt import (
    LP,
    SCIP_EVENTTYPE,
    SCIP_PARAMSETTING,
    SCIP_STAGE,
    Expr,
    Model,
)

from ..core.clock import Clock, Declined

# SCIP's tolerances are relative. Above the first of these sizes its cuts can remove good plans, and
# above the second, one whole unit can vanish in a row.
EASY, TRUSTED = 50_000, 5_000_000
# It may misjudge each unit of a variable by SLIP, which adds up where costs are below FAINT.
SLIP, FAINT = 1e-6, 1e-3


def new_model() -> Model:
    model = Model()
    model.hideOutput()
    model.setParam("misc/catchctrlc", False)  # or Python would never see Ctrl-C
    return model


def simplex(lp: LP, *, dual: bool = True) -> bool:
    """Run one method, and the other if it fails. False if numerical trouble defeats both."""
    for method in dual, not dual:
        with suppress(Exception):  # PySCIPOpt raises nothing more specific
            lp.solve(dual=method)
            return True
    return False


def interrupt(model: Model) -> None:
    """SCIP refuses this just as it begins to solve. Whoever wants it stopped asks again."""
    if model.getStage() != SCIP_STAGE.INITSOLVE:
        model.interruptSolve()


def optimize(model: Model, clock: Clock) -> None:
    """Solve without holding Python's lock, until the clock runs out or is stopped."""
    clock.check()
    model.setParam("limits/time", min(clock.left, 1e20))
    with clock.on_stop(lambda: interrupt(model)):
        model.optimizeNogil()


def solve_mip(
    model: Model,
    clock: Clock,
    on_solution: Callable[[Callable[[Expr], float]], None],
    on_bound: Callable[[float], None],
) -> int:
    """Solve an ordinary MIP, report its solutions and bounds as they come, and free it.

    `on_solution` is given a function that reads a variable's value. Returns the number of nodes.
    """
    failures: list[BaseException] = []
    largest = _largest_number(model, clock)
    faint = [(x, min(SLIP, abs(c))) for x in model.getVars() if 0 < abs(c := x.getObj()) < FAINT]
    hidden = math.inf if faint else 0.0  # what those may add to the bound
    if largest > EASY:
        model.setSeparating(SCIP_PARAMSETTING.OFF)
        model.setPresolve(SCIP_PARAMSETTING.OFF)
        model.setParam("numerics/feastol", 1e-7)

    def report_solution() -> None:
        nonlocal hidden
        if model.getNSols():
            best = model.getBestSol()
            hidden = sum(slip * abs(model.getSolVal(best, x)) for x, slip in faint)
            on_solution(lambda x: model.getSolVal(best, x))

    def report_bound() -> None:
        bound = model.getDualbound()
        if largest > TRUSTED:
            return
        if model.isInfinity(abs(bound)):
            on_bound(math.copysign(math.inf, bound))
        else:  # allow for SCIP's tolerances, since the caller may round up
            on_bound(bound - hidden - SLIP - 1e-9 * abs(bound))

    def listen(_: Model, event: object) -> None:
        try:
            found = event.getType() == SCIP_EVENTTYPE.BESTSOLFOUND  # type: ignore[attr-defined]
            report_solution() if found else report_bound()
        except BaseException as failure:  # SCIP would print it and go on
            failures.append(failure)
        if failures or clock.left == 0:
            interrupt(model)

    events = [SCIP_EVENTTYPE.BESTSOLFOUND, SCIP_EVENTTYPE.FIRSTLPSOLVED, SCIP_EVENTTYPE.NODEFOCUSED]
    model.attachEventHandlerCallback(listen, events)
    try:
        optimize(model, clock)
        if failures:
            raise failures[0]
        report_solution()
        report_bound()
        if largest > TRUSTED:
            raise Declined(f"SCIP's proof is not trusted on a model with numbers over {TRUSTED:,}.")
        return int(model.getNTotalNodes())
    finally:
        model.free()


def _largest_number(model: Model, clock: Clock) -> float:
    """Among the coefficients and finite sides of the rows."""
    largest = 0.0
    for row in filter(lambda row: row.isLinear(), model.getConss()):
        clock.check()
        sides = [s for s in (model.getLhs(row), model.getRhs(row)) if not model.isInfinity(abs(s))]
        largest = max([largest, *map(abs, sides + model.getConsVals(row))])
    return largest


MOST_VARIABLES = 300_000


def too_many(what: str) -> Declined:
    return Declined(f"The model was not built: it needs more than {MOST_VARIABLES:,} {what}.")
