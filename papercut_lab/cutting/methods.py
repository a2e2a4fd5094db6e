"""The methods as `solve` offers them: over several materials, and with the shop's goals in turn."""

from contextlib import suppress
from functools import partial, wraps
from typing import Any

from ..bars.greedy import first_fit_decreasing
from ..bars.report import taken
from ..core.clock import Stopped
from ..core.exact import shown
from ..core.run import Run
from ..engine import limited, triples
from ..engine.master import Solution
from . import cheapest, goals, merging, repacking
from .check import check
from .fewer import fewest_patterns
from .materials import for_each_material
from .model import CuttingModel
from .problem import CuttingStock

SHARE = 2 / 3  # of the time left, for a goal that is not the last


@wraps(cheapest.branch_and_price)
def _exact(problem: CuttingStock, run: Run, **options: Any) -> None:
    if problem.setup_cost:
        return _with_setups(problem, run, options)
    if problem.goals == ("cost",):
        cheapest.branch_and_price(problem, run, **options)
    else:
        _in_turn(problem, run, options)
    if run.infeasible:
        with suppress(Stopped):
            run.message += _what_to_buy(problem, run)


def _with_setups(problem: CuttingStock, run: Run, options: dict[str, Any]) -> None:
    """Start from the cheapest bars, whose cost is a bound."""
    part = run.part(plain := problem.model_copy(update={"setup_cost": None}), run.adopt)
    with suppress(Stopped), part.share(SHARE):
        _exact(plain, part, **options)
    run.trace = part.trace
    if run.best and run.best.plan.cuts:
        fewest_patterns(problem, run)
    run.clock.check()
    run.message = run.message or "The search has stopped improving."


def _in_turn(problem: CuttingStock, run: Run, options: dict[str, Any]) -> None:
    for rank, goal in enumerate(problem.goals):
        if rank and not run.best:
            return
        try:
            with run.share(1 if goal == problem.goals[-1] else SHARE):
                if rank and run.best and not run.best.plan.cuts:
                    run.prove(0, rank)
                elif goal == "cost":
                    _cheapest(problem, run, options)
                else:
                    steps = {"uncut": _most_cut, "patterns": fewest_patterns}
                    steps.get(goal, goals.least_spent)(problem, run)
        except Stopped as reason:
            run.message = str(reason) or "Time ran out."
    run.message = run.message or "The search has stopped improving."


def _most_cut(problem: CuttingStock, run: Run) -> None:
    _quick(problem, run)
    if not CuttingModel(problem).stock:
        run.prove(sum(item.length * item.demand for item in problem.items))
    if not run.settled(0):
        goals.least_uncut(problem, run)


def _cheapest(problem: CuttingStock, run: Run, options: dict[str, Any]) -> None:
    if run.best and run.best.verdict.totals.get("uncut"):
        return goals.least_cost(problem, run)
    plain = problem.model_copy(update={"prefer": None, "partial": None})
    part = run.part(plain, partial(run.adopt, first_goal=problem.goals.index("cost")))
    cheapest.branch_and_price(plain, part, **options)


def _quick(problem: CuttingStock, run: Run) -> None:
    """Some plan at once, if first-fit decreasing can give one."""
    if not problem.partial:
        return cheapest.greedy(problem, run)
    model = CuttingModel(problem)
    run.offer(model.plan(first_fit_decreasing(model, partial=True) or Solution({})))
    run.prove(0)


def _what_to_buy(problem: CuttingStock, run: Run) -> str:
    """From a plan in which the bars in stock are free, and new ones are unlimited."""
    new = {f"new {bar.name}": bar for bar in problem.stock if not bar.remnant}
    stock = [bar.replace(name=name, cost=bar.price, available=None) for name, bar in new.items()]
    stock += [
        bar.replace(name=f"held {bar.name}", cost=0) for bar in problem.stock if bar.available
    ]
    wider = problem.model_copy(update={"stock": tuple(stock), "prefer": None})
    own = Run(wider, check, run.clock)
    with suppress(Stopped):  # the best purchase so far is still of use
        cheapest.branch_and_price(wider, own)
    if not own.best:
        return ""
    bought = [(new[name], n) for name, n in taken(own.best.plan).items() if name in new]
    listed = " and ".join(f"{n} × {bar.name!r} ({shown(bar.length)})" for bar, n in bought)
    spent = shown(sum(bar.price * n for bar, n in bought))
    least = f" That costs {spent}{', and nothing cheaper will do' * own.closed}."
    return f" It would be enough to buy {listed}.{least}" if listed else ""


def warm_up(problem: CuttingStock) -> None:
    repacking.warm_up()
    triples.warm_up()
    if problem.setup_cost or problem.prefer == "patterns":
        merging.warm_up()
    if any(problem.limits):
        limited.warm_up()


METHODS = {
    name: for_each_material(method, _quick)
    for name, method in (cheapest.METHODS | {"branch-and-price": _exact}).items()
}
