"""The methods that `solve` offers for sequencing."""

import functools
import math
from contextlib import suppress

import numpy as np

from ..core.clock import TOO_FINE, Clock, Declined
from ..core.family import Methods
from ..core.run import Run
from ..engine.min_cut import thin_sets
from . import heuristics as start
from .due_dates import Programme, lateness_measure
from .formulations import FORMULATIONS, Formulation
from .generator import generate
from .graph import Graph
from .obstacles import NO_ORDER, cannot_split, obstacle
from .problem import Sequencing
from .splitting import plan_of
from .tours import TourSearch

MOST_CELLS = 40_000_000  # in the labels of one step of the dynamic programme


def branch_and_cut(problem: Sequencing, run: Run, *, heuristics: bool = True) -> None:
    """The exact method. With due dates, it goes on to the dynamic programme."""
    if (graph := _begin(problem, run)) is None:
        return
    graph.merge_twins()
    search = _search(graph, run)
    if not problem.has_due_dates:
        search.solve(heuristics=heuristics)
        return
    if heuristics and (walk := start.nearest_neighbour(graph, run.clock)) is not None:
        search.offer(walk)
    with suppress(Declined):  # these two give only a first plan and a first bound
        _against_due_dates(problem, run, widths=[1] * heuristics)
    with suppress(Declined):
        search.solve(heuristics=heuristics)
    if not run.closed:
        widest = MOST_CELLS // len(problem.products) ** 2
        _against_due_dates(problem, run, [w for k in range(14) if (w := 12 * 4**k) <= widest])
        if not run.closed:
            raise Declined("There are too many sequences left to try them all against due dates.")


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


def _against_due_dates(problem: Sequencing, run: Run, widths: list[int]) -> None:
    graph = Graph(problem, [lateness_measure(problem)])
    programme, costs = Programme(graph), graph.costs
    for width in widths:
        known = run.best.verdict.rank[0] if run.best else None
        cutoff = math.inf if known is None else costs.inside(known) - costs.step / 2
        walk, bound = programme.search(width, cutoff, run.clock)
        if walk is not None:
            run.offer(graph.plan(walk))
        run.prove_scaled(costs, bound - programme.noise, lambda: NO_ORDER)
        if run.closed:
            return
        if walk is None and bound >= cutoff:
            raise Declined(TOO_FINE)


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


_warm_up()
METHODS: Methods = {
    "branch-and-cut": branch_and_cut,
    **{name: functools.partial(_formulation, name) for name in FORMULATIONS},
    "nearest-neighbour": nearest_neighbour,
}
