"""The methods that find the cheapest plan in one material."""

import math
from collections.abc import Callable, Sequence
from functools import partial

from pyscipopt import Model

from ..bars.greedy import first_fit_decreasing
from ..bars.methods import begin, offer_greedy
from ..core.clock import Declined
from ..core.errors import InputError
from ..core.family import Methods
from ..core.run import Run
from ..core.trace import Trace
from ..engine.bar import PricingFunction
from ..engine.flows import WHOLE, BranchingFunction
from ..engine.smoothing import Smoothing, self_tuning
from ..plugins import PatternPricer
from ..plugins.tree import DIVE_STEPS
from ..search.close_calls import branch_and_cut_finely, is_close_call, settle_by_listing
from ..search.listing import snug_patterns
from ..search.route import Search
from . import compact
from .counting import least_bars
from .model import CuttingModel
from .problem import CuttingStock
from .repacking import repack

MANY_LENGTHS = 100  # from here on, smoothing the duals saves more than it costs
PRICE = 10**9  # of the dearest piece, in whole numbers
SEEDS = 5  # patterns to start the LP from, for each length
DIVE_WORK = 2_000_000  # LPs times the square of their rows
EFFORTS = (100, 300)  # of repacking, before the LP and after it


def branch_and_price(
    problem: CuttingStock,
    run: Run,
    *,
    heuristics: bool = True,
    cuts: bool | None = None,
    pricing: PricingFunction | None = None,
    branching: BranchingFunction | None = None,
    trace: bool = False,
    on_model: Callable[[Model, PatternPricer], None] | None = None,
) -> None:
    """The exact method. Without `heuristics`, SCIP starts from nothing and never dives.

    `cuts` says whether the tree has subset-row cuts. By default it has, if just one bar is in
    doubt, and you are neither watching the tree nor running a function of your own in it.
    """
    if not (search := begin(model := _model(problem), run, pricing)):
        return
    if len(model.demands) >= MANY_LENGTHS and not pricing:
        search.smoothing = Smoothing(self_tuning)
    _note_prices(model, run, model.lengths)
    watched = pricing or branching or trace or on_model
    if heuristics:
        _before_the_tree(model, search, run, listing=not watched)
    if cuts is not False and not watched and is_close_call(search):
        branch_and_cut_finely(search, model.demands)
    if not run.closed or ((trace or on_model) and not run.infeasible):
        run.trace = Trace() if trace else None
        search.branch_and_price(
            diving=heuristics,
            demands=model.demands if cuts else (),
            branching=branching,
            trace=run.trace,
            unit=float(model.costs.unit),
            on_model=on_model,
        )


def _before_the_tree(model: CuttingModel, search: Search, run: Run, *, listing: bool) -> None:
    offer_greedy(model, search)
    size, own_pricing = len(model.demands), search.pricing.function
    if len(model.stock) == 1:
        bars, prices = least_bars(model.lengths, model.demands, model.capacities[0])
        if (bound := model.costs.bound_inside(bars * model.stock[0].price)) > search.bound:
            search.prove(bound)
            _note_prices(model, run, prices)
    # Repacking makes every bar different, so it waits if a dive would repeat its patterns.
    early = search.best and sum(search.best.patterns.values()) <= 2 * size
    _repack(search, EFFORTS[0] if early else 0)
    if run.closed and not own_pricing:
        return
    if size >= MANY_LENGTHS and len(model.stock) == 1 and not own_pricing:
        search.pool += snug_patterns(search.master.sources[0], SEEDS * size)
    before, relaxation = search.bound, search.relax()
    if search.bound > before and (centre := search.smoothing.centre):
        duals = centre.rows[:size]
        _note_prices(model, run, [round(x) for x in PRICE * duals / (duals.max() or 1)])
    _repack(search, EFFORTS[1] if early else 0)
    search.dive(relaxation, min(DIVE_STEPS, DIVE_WORK // size**2))
    _repack(search, 0 if early else EFFORTS[1])
    if listing and is_close_call(search):
        settle_by_listing(search, relaxation)


def _note_prices(model: CuttingModel, run: Run, prices: Sequence[int]) -> None:
    """Those that give the best bound so far, for `solve` to work out again exactly."""
    common = math.gcd(*prices) or 1
    for group, price in zip(model.groups, prices, strict=True):
        run.prices |= {item.name: price // common for item in group}


def greedy(problem: CuttingStock, run: Run) -> None:
    search = begin(model := _model(problem), run)
    if search and not offer_greedy(model, search):
        run.message = "First-fit decreasing ran out of stock. Another method may find a plan."


def rounded_lp(problem: CuttingStock, run: Run, *, pricing: PricingFunction | None = None) -> None:
    """Round the LP up. If the stock does not allow that, round it down and finish greedily."""
    if not (search := begin(model := _model(problem), run, pricing)):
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
    if not (search := begin(model := _model(problem), run, pricing)):
        return
    offer_greedy(model, search)
    search.relax(fully=True)
    if not run.closed:
        search.solve_over(search.pool, complete=False)


def _one_mip(build: Callable[[Search, list[int]], None], problem: CuttingStock, run: Run) -> None:
    """The greedy plan is there to fall back on, should the MIP find none as good."""
    if not (search := begin(model := _model(problem), run)):
        return
    offer_greedy(model, search)
    if any(model.most):
        raise Declined("This model has no rows for max_pieces or max_lengths.")
    build(search, model.demands)
    run.give_up()


def _model(problem: CuttingStock) -> CuttingModel:
    if problem.partial:
        raise InputError("Only the default method makes a partial plan.")
    return CuttingModel(problem)


def _repack(search: Search, effort: int) -> None:
    (source, *others), best = search.master.sources, search.best
    if effort and best and not search.closed and not others and not any(source.most):
        least = round(search.bound / source.cost)
        if solution := repack(source, best.patterns, least, effort, search.clock.flag):
            search.offer(solution)


METHODS: Methods = {
    "branch-and-price": branch_and_price,
    "first-fit-decreasing": greedy,
    "assignment": partial(_one_mip, compact.assignment),
    "all-patterns": partial(_one_mip, compact.all_patterns),
    "arc-flow": partial(_one_mip, compact.arc_flow),
    "rounded-lp": rounded_lp,
    "root-mip": root_mip,
}
