"""The methods that find the cheapest plan in one material."""

import math
from collections.abc import Callable
from functools import partial

from pyscipopt import Model

from ..engine.clock import Declined, Stopped
from ..engine.flows import WHOLE, BranchingFunction
from ..engine.master import Solution
from ..engine.pricing import PricingFunction
from ..engine.scip import TOO_FINE
from ..engine.search import Search
from ..errors import InputError
from ..plugins import PatternPricer
from ..run import Run
from ..trace import Trace
from . import compact
from .check import check_bars
from .counting import least_bars
from .greedy import first_fit_decreasing
from .model import PatternModel
from .problem import BarProblem, CuttingPlan, CuttingStock
from .repacking import repack
from .shortage import too_little, too_long

EFFORTS = (100, 300)  # of repacking, before the LP and after it


def branch_and_price(
    problem: CuttingStock,
    run: Run,
    *,
    heuristics: bool = True,
    pricing: PricingFunction | None = None,
    branching: BranchingFunction | None = None,
    trace: bool = False,
    on_model: Callable[[Model, PatternPricer], None] | None = None,
) -> None:
    """The exact method. Without `heuristics`, SCIP starts from nothing and never dives."""
    model, search = _begin(problem, run, pricing)
    if search is None:
        return
    if heuristics:
        _greedy(model, search)
        if len(model.stock) == 1:
            bars = least_bars(model.lengths, model.demands, model.capacities[0])
            search.prove(model.costs.bound_inside(bars * model.stock[0].price))
        # Repacking makes every bar different, so it waits if a dive would repeat its patterns.
        early = search.best and sum(search.best.patterns.values()) <= 2 * len(model.demands)
        _repack(search, EFFORTS[0] if early else 0)
        if not run.closed or pricing:
            relaxation = search.relax()
            _repack(search, EFFORTS[1] if early else 0)
            search.dive(relaxation)
            _repack(search, 0 if early else EFFORTS[1])
    if not run.closed or ((trace or on_model) and not run.infeasible):
        run.trace = Trace() if trace else None
        search.branch_and_price(
            diving=heuristics,
            branching=branching,
            trace=run.trace,
            unit=float(model.costs.unit),
            on_model=on_model,
        )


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
        model, search = _begin(problem, plain)
        if search:
            _greedy(model, search)
            if not plain.closed:
                search.relax_and_dive()
            if not plain.best and not plain.closed:
                search.branch_and_price()
    except Stopped:
        if plain.best:
            if_stopped(plain.best.plan)
        raise
    return plain.best.plan if plain.best else None


def greedy(problem: CuttingStock, run: Run) -> None:
    model, search = _begin(problem, run)
    if search and not _greedy(model, search):
        run.message = "First-fit decreasing ran out of stock. Another method may find a plan."


def rounded_lp(problem: CuttingStock, run: Run, *, pricing: PricingFunction | None = None) -> None:
    """Round the LP up. If the stock does not allow that, round it down and finish greedily."""
    model, search = _begin(problem, run, pricing)
    if search is None:
        return
    uses, _ = search.relax(fully=True).uses()
    if run.infeasible:
        return
    up = {pattern: math.ceil(use - WHOLE) for pattern, use in uses.items()}
    down = {pattern: math.floor(use + WHOLE) for pattern, use in uses.items()}
    if solution := first_fit_decreasing(model, up) or first_fit_decreasing(model, down):
        search.offer(solution)
    else:
        run.message = "Rounding the LP ran out of stock. Another method may find a plan."


def root_mip(problem: CuttingStock, run: Run, *, pricing: PricingFunction | None = None) -> None:
    """A MIP over the columns generated for the LP. Only the LP's bound holds for the problem."""
    model, search = _begin(problem, run, pricing)
    if search is None:
        return
    _greedy(model, search)
    search.relax(fully=True)
    if not run.closed:
        search.solve_over(search.pool, complete=False)


def _one_mip(build: Callable[[Search, list[int]], None], problem: CuttingStock, run: Run) -> None:
    """The greedy plan is there to fall back on, should the MIP find none as good."""
    model, search = _begin(problem, run)
    if search is None:
        return
    _greedy(model, search)
    if any(model.most):
        raise Declined("This model has no rows for max_pieces or max_lengths.")
    build(search, model.demands)
    run.clock.check()
    if not run.closed:
        raise Declined(TOO_FINE)


def _begin(
    problem: BarProblem, run: Run, pricing: PricingFunction | None = None
) -> tuple[PatternModel, Search | None]:
    """Join a search to the run. There is none if plain arithmetic settles the problem."""
    if isinstance(problem, CuttingStock) and problem.partial:
        raise InputError("Only the default method makes a partial plan.")
    model = PatternModel(problem)

    def on_solution(solution: Solution) -> None:
        run.offer(model.plan(solution))

    def on_bound(bound: float) -> None:
        if bound == math.inf:
            run.prove_infeasible(too_little(model))
        else:
            run.prove(model.costs.outside(bound))

    if reason := too_long(problem):
        run.prove_infeasible(reason)
    elif (bound := model.material_bound()) is None:
        on_bound(math.inf)
    else:
        run.prove(bound)
        if model.demands:
            search = Search(model.master(), run.clock, on_solution, on_bound, pricing)
            search.bound = model.costs.bound_inside(bound)
            return model, search
        on_solution(Solution({}))
    return model, None


def _greedy(model: PatternModel, search: Search) -> bool:
    solution = first_fit_decreasing(model)
    if solution:
        search.offer(solution)
    return solution is not None


def _repack(search: Search, effort: int) -> None:
    (source, *others), best = search.master.sources, search.best
    if effort and best and not search.closed and not others and not any(source.most):
        least = round(search.bound / source.cost)
        if solution := repack(source, best.patterns, least, effort, search.clock.flag):
            search.offer(solution)


METHODS: dict[str, Callable[..., None]] = {
    "branch-and-price": branch_and_price,
    "first-fit-decreasing": greedy,
    "assignment": partial(_one_mip, compact.assignment),
    "all-patterns": partial(_one_mip, compact.all_patterns),
    "arc-flow": partial(_one_mip, compact.arc_flow),
    "rounded-lp": rounded_lp,
    "root-mip": root_mip,
}
