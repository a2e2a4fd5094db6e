"""The first steps of any method that cuts bars."""

import math
from collections.abc import Callable
from functools import partial

from ..core.clock import Stopped
from ..core.run import Run
from ..engine.bar import PricingFunction
from ..engine.master import Solution
from ..search.route import Search
from .check import check_bars
from .greedy import first_fit_decreasing
from .model import PatternModel
from .problem import BarProblem, CuttingPlan
from .shortage import too_little, too_long


def least_material(
    problem: BarProblem, run: Run, if_stopped: Callable[[CuttingPlan], object]
) -> CuttingPlan | None:
    """For families that pay for more than bars. It branches only if the dive finds no plan.

    Their `run` is given the bound on the bars' cost, or the reason why there is no plan. If time
    runs out, the best plan so far goes to `if_stopped`.
    """

    def report(plain: Run) -> None:
        run.prove_infeasible(plain.message) if plain.infeasible else run.prove(plain.bounds[0])

    plain = run.part(problem, report, partial(check_bars, surplus=None))
    try:
        if search := begin(model := PatternModel(problem), plain):
            offer_greedy(model, search)
            if not plain.closed:
                search.relax_and_dive()
            if not plain.best and not plain.closed:
                search.branch_and_price()
    except Stopped:
        if plain.best:
            if_stopped(plain.best.plan)
        raise
    return plain.best.plan if plain.best else None


def begin(model: PatternModel, run: Run, pricing: PricingFunction | None = None) -> Search | None:
    """Join a search to the run. There is none if plain arithmetic settles the problem."""

    def on_solution(solution: Solution) -> None:
        run.offer(model.plan(solution))

    on_bound = partial(run.prove_scaled, model.costs, why_none=partial(too_little, model))
    if reason := too_long(model.problem):
        run.prove_infeasible(reason)
    elif (bound := model.material_bound()) is None:
        on_bound(math.inf)
    else:
        run.prove(bound)
        if model.demands:
            search = Search(model.master(), run.clock, on_solution, on_bound, pricing)
            search.bound = model.costs.bound_inside(bound)
            return search
        on_solution(Solution({}))
    return None


def offer_greedy(model: PatternModel, search: Search) -> bool:
    solution = first_fit_decreasing(model)
    if solution:
        search.offer(solution)
    return solution is not None
