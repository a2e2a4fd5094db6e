"""The methods that `solve` offers for a mill."""

import functools
import math
from collections.abc import Callable, Mapping

import numpy as np

from ..core.clock import Declined
from ..core.family import Methods
from ..core.run import Run
from ..engine import knapsack
from .bounding import bulk_model, listed_model
from .check import PHASES as NAMES
from .check import check, when
from .improving import Improver
from .model import Overtime
from .patterns import unbounded
from .plant import MAKING, PHASES, SHEETING, SLITTING, Batch, Plant, Schedule
from .problem import Mill
from .relaxation import MillLP, Relaxed, sequential_lp
from .runs import best_run
from .simple import simple_plan

NODES, SHARE = 3000, 0.4  # of the first tree of the bound, and of the time
LARGE = 150  # demands, by item and period, beyond which that tree seldom reaches a solution
HINTS = 4  # the last so many of the bound's are tried
SWEEPS = 2  # of improvement, for a phase that is planned alone


def integrated(problem: Mill, run: Run, *, patience: int = 12) -> None:
    """All three phases together. It improves on the sequential plan, and so never costs more.

    It ends after `patience` sweeps in a row without a better plan.
    """
    plant = Plant(problem)
    lp = _relax(plant, run)
    if run.infeasible:
        return
    _offer(plant, run, simple_plan(plant))
    apart = _in_turn(plant, run, [[SHEETING], [SLITTING], [MAKING]])[0]
    if _offer(plant, run, apart):
        run.details["sequential"] = float(check(problem, plant.plan(apart)).rank[0] * run.unit)
    large = sum(len(item.demand) for item in plant.items if item.phase) > LARGE
    hinted = _bound(plant, run, lp, NODES if patience and not large else 1, SHARE)
    if run.closed:
        return
    start = _in_turn(plant, run, [[SHEETING], [MAKING, SLITTING]], lp, SWEEPS * large)[0]
    _offer(plant, run, start)
    start = apart if run.best and run.best.plan == plant.plan(apart) else start
    search = Improver(
        plant, PHASES, plant.demands, start, run.clock, lambda s: _offer(plant, run, s)
    )
    for batches in filter(None, hinted[-HINTS:][::-1]):
        search.follow(batches)
    idle = 0
    while idle < patience and not run.closed:
        idle = 0 if search.improve(1) else idle + 1
    if patience and not run.closed:
        _bound(plant, run, lp, patience * NODES, 1)
    if not run.closed:
        attempt = _lacks(search.overtime, "The best attempt")
        raise Declined("The search has stopped improving." if run.best else attempt)


def sequential(problem: Mill, run: Run) -> None:
    """Sheets, then reels, then jumbos, each made whole as in the default method."""
    plant = Plant(problem)
    _relax(plant, run)
    if not run.infeasible:
        schedule, overtime = _in_turn(plant, run, [[SHEETING], [SLITTING], [MAKING]])
        if not _offer(plant, run, schedule):
            run.message = _lacks(overtime, "Planned one after another")


def _in_turn(
    plant: Plant, run: Run, stages: list[list[int]], lp: Relaxed | None = None, sweeps: int = SWEEPS
) -> tuple[Schedule, Overtime]:
    """Plan the phases of each stage for the needs of those before. An `lp` gives reels a price.

    `sweeps` improve the stages after the sheets'.
    """
    schedule: Schedule = {}
    overtime: Overtime = {}
    for phases in stages:
        demands = plant.with_needs(plant.demands, schedule)
        start = simple_plan(plant, phases, schedule)
        priced = plant.with_prices(lp.prices) if lp else plant
        search = Improver(priced, phases, demands, start, run.clock)
        own = lp if SHEETING in phases else None
        own = own or MillLP(plant, phases, demands, run.clock).generated()
        search.round(own.batches)
        search.improve(SWEEPS if SHEETING in phases else sweeps)
        schedule, overtime = schedule | search.schedule, overtime | search.overtime
    return schedule, overtime


def _offer(plant: Plant, run: Run, schedule: Schedule) -> bool:
    """False if it is no plan: SCIP's tolerances and overtime can both be the cause."""
    if valid := bool(check(plant.problem, plan := plant.plan(schedule))):
        run.offer(plan)
    return valid


def _relax(plant: Plant, run: Run) -> Relaxed:
    lp = MillLP(plant, PHASES, plant.demands, run.clock).generated()
    if lp.bound == math.inf:
        _explain(plant, run)
    else:
        run.prove(max(0, lp.bound))
    return lp


def _bound(plant: Plant, run: Run, lp: Relaxed, nodes: int, share: float) -> list[list[Batch]]:
    """By a MIP, in a share of the time. Gives the batches that each of its solutions hints at."""
    listed, infeasible = listed_model(plant), []
    model = listed or bulk_model(plant, lp.prices, run.clock)

    def on_solution(schedule: Schedule, *_: object) -> None:
        _offer(plant, run, schedule)

    def on_bound(bound: float) -> None:
        infeasible.append(True) if bound == math.inf else run.prove(max(0, bound))

    try:
        model.solve(run.clock.part(share), nodes * (10 if listed else 1), on_solution, on_bound)
    except Declined as reason:  # its numbers are too large for SCIP's bound to be trusted
        run.message = f"The bound is only the LP's. {reason}"
    if infeasible:
        _explain(plant, run)
    return model.hinted


def _explain(plant: Plant, run: Run) -> None:
    """Say why a mill that is proved infeasible is so."""
    for i, item in enumerate(plant.items):
        if sum(item.demand) > item.paper.stock and not plant.makers(i):
            run.prove_infeasible(
                f"Nothing that the mill can get and cut gives {item.paper.name!r}."
            )
            return

    def on_solution(_: Schedule, overtime: Overtime, __: float) -> None:
        run.message = _lacks(overtime, "There is too little capacity") if overtime else run.message

    run.prove_infeasible("There is too little capacity, or opening stock that cannot be used up.")
    model = listed_model(plant, lacking=True) or bulk_model(plant, {}, run.clock, lacking=True)
    model.solve(run.clock, NODES, on_solution)


def _lacks(overtime: Mapping[tuple[int, int], float], lead: str) -> str:
    parts = (
        f"{NAMES[phase]} lacks {minutes:.6g} minutes in {when(NAMES[phase], t)}"
        for (phase, t), minutes in sorted(overtime.items())
    )
    return f"{lead}: {'; '.join(parts) or 'the stocks do not balance'}."


def _relaxation(solve: Callable[[MillLP], Relaxed], problem: Mill, run: Run) -> None:
    plant = Plant(problem)
    lp = solve(MillLP(plant, PHASES, plant.demands, run.clock))
    if lp.bound == math.inf:
        _explain(plant, run)
    elif math.isfinite(lp.value):
        run.prove(max(0, lp.bound))
        _report(run, [lp])


def _sequential_relaxation(problem: Mill, run: Run) -> None:
    """Its value is no bound, since planning the phases together may cost less."""
    phases = sequential_lp(Plant(problem), run.clock)
    if math.isinf(phases[-1].value):
        raise Declined(f"Planned one after another, {NAMES[-len(phases)]} cannot meet its demand.")
    _report(run, phases)


def _report(run: Run, parts: list[Relaxed]) -> None:
    run.expect(value := sum(part.value for part in parts))
    value *= float(run.unit)
    run.details |= {
        "relaxation": value,
        "columns": sum(p.columns for p in parts),
        "rounds": sum(p.rounds for p in parts),
    }
    run.message = (
        f"This is a relaxation, of value {value:.8g}: it has fractions, and pays no set-ups."
    )


knapsack.warm_up()
best_run(np.ones((1, 1), np.int64), np.zeros((1, 2), np.int64), 1, np.zeros(4))
unbounded(np.ones(1, np.int64), np.ones(1), 1)  # compiles it
METHODS: Methods = {
    "integrated": integrated,
    "sequential": sequential,
    "column-generation": functools.partial(_relaxation, MillLP.generated),
    "full-lp": functools.partial(_relaxation, MillLP.listed),
    "sequential-lp": _sequential_relaxation,
}
