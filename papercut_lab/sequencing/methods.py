"""The methods that `solve` offers for sequencing."""

import functools
import math
from contextlib import suppress

import numpy as np

from ..core.clock import Clock, Stopped
from ..core.family import Methods
from ..core.run import Run
from ..engine.min_cut import thin_sets
from . import heuristics as start
from .check import check
from .formulations import FORMULATIONS, Formulation
from .generator import generate
from .graph import Graph
from .lateness import against_due_dates
from .obstacles import NO_ORDER, cannot_split, obstacle
from .problem import Sequencing
from .splitting import plan_of
from .tours import TourSearch

SHARE = 0.2  # of the time, for the changeovers alone when there are due dates


def branch_and_cut(problem: Sequencing, run: Run, *, heuristics: bool = True) -> None:
    """The exact method. With due dates, it goes on to `against_due_dates`."""
    if (graph := _begin(problem, run)) is None:
        return
    graph.merge_twins()
    search = _search(graph, run)
    if not problem.has_due_dates:
        search.solve(heuristics=heuristics)
        return
    search.clock = run.clock.part(SHARE)
    if heuristics and (walk := start.nearest_neighbour(graph, run.clock)) is not None:
        search.offer(walk)
    with suppress(Stopped):  # it gives only a first plan and a first bound
        search.solve(heuristics=heuristics)
    if not run.closed:
        against_due_dates(problem, run, heuristics)


def nearest_neighbour(problem: Sequencing, run: Run) -> None:
    if (graph := _begin(problem, run)) is None:
        return
    search = _search(graph, run)
    if (walk := start.nearest_neighbour(graph, run.clock)) is not None:
        search.offer(walk)
    search.relax()
    if not run.best and not run.infeasible:
        run.message = "Nearest neighbour ran into a forbidden change. Another method may do better."


def _formulation(name: str, problem: Sequencing, run: Run) -> None:
    if (graph := _begin(problem, run)) is None:
        return
    model, search = Formulation(graph, name, run.clock), _search(graph, run)
    relaxed = model.relax()
    run.details |= {"variables": relaxed.variables, "rows": relaxed.rows}
    if math.isfinite(relaxed.lp_bound):
        run.details["lp_bound"] = relaxed.lp_bound
    search.prove(relaxed.safe)
    run.details["nodes"] = model.solve(search.offer, search.prove)
    run.give_up()


def _begin(problem: Sequencing, run: Run) -> Graph | None:
    """There is no graph if counting settles the problem."""
    if reason := cannot_split(problem):
        run.prove_infeasible(reason)
        return None
    run.prove(0)
    lots = [name for name in problem.products for _ in range(min(2, problem.lot_range(name)[0]))]
    if len(lots) <= problem.cyclic:  # nothing follows anything
        run.offer(plan_of(problem, lots))
        return None
    graph = Graph(problem)
    if reason := obstacle(graph):
        run.prove_infeasible(reason)
        return None
    return graph


def _search(graph: Graph, run: Run) -> TourSearch:
    on_bound = functools.partial(run.prove_scaled, graph.costs, why_none=lambda: NO_ORDER)
    return TourSearch(graph, run.clock, lambda w: run.offer(graph.plan(w)), on_bound, run.details)


def _warm_up() -> None:
    graph = Graph(generate(most=1))
    walk = np.arange(len(graph))
    start.improved(graph, walk, graph.cost, 1, Clock())
    thin_sets(len(graph), walk, np.roll(walk, 1), np.ones(len(graph)))


@functools.cache
def _warm_up_dates() -> None:
    problem = generate(products=2, most=1, due_dates=True)
    run = Run(problem, check, Clock())
    run.offer(plan_of(problem, problem.products))
    against_due_dates(problem, run, heuristics=True)


def warm_up(problem: Sequencing) -> None:
    if problem.has_due_dates:
        _warm_up_dates()


_warm_up()
METHODS: Methods = {
    "branch-and-cut": branch_and_cut,
    **{name: functools.partial(_formulation, name) for name in FORMULATIONS},
    "nearest-neighbour": nearest_neighbour,
}
