"""The methods that `solve` offers for cutting to due dates."""

import itertools
from collections.abc import Iterator

from ..bars.problem import CuttingPlan
from ..core.clock import Clock, Declined
from ..core.family import Methods
from ..core.run import Run
from ..search.route import Search
from . import pool_bound
from .check import check
from .generator import generate
from .ordering import best_order, unmixed
from .paper import BigM
from .planner import Planner
from .pool_bound import Tables
from .problem import Tardiness
from .tree import OrderTree

MOST_BATCHES = 40  # the paper's model has rows for every item in every batch


def branch_and_price(problem: Tardiness, run: Run, *, heuristics: bool = True) -> None:
    """The exact method. It takes turns at local search and the tree, twice as long each time.

    Without `heuristics`, only the tree improves on the first plan.
    """
    planner = Planner(problem, run)
    if heuristics:
        planner.earliest_due_date()
    if (tree := _begin(planner, sequence=True)) is None:
        return
    shop, moves = planner.model.shop, min(20 * planner.model.horizon, 5000)
    ideal = best_order(shop, unmixed(shop), run.clock)
    if heuristics and not run.closed:
        planner.anneal(ideal, moves, 0)
    pricing = pool_bound.improving(shop, tree.material, lambda: planner.cost)
    for turn in itertools.count(1):
        if not _raise_bound(planner, tree, pricing, 40 << turn):  # the tree waits for its tables
            for bound in tree.grow(250 << turn, lambda: planner.cost, planner.settle, run.clock):
                planner.prove(bound)
            planner.prove(tree.bound)
        if run.closed:
            return
        if tree.bound >= planner.cost:
            raise Declined(planner.excuse)
        if heuristics:
            planner.anneal(ideal, moves << turn, 2 * turn)
            planner.settle(planner.order, 0)
            planner.anneal(planner.order, moves << turn, 2 * turn + 1)
            planner.sequence(planner.bars)


def _raise_bound(planner: Planner, tree: OrderTree, pricing: Iterator[Tables], steps: int) -> bool:
    """Take so many subgradient steps, and say whether there are more to take."""
    while steps and not planner.run.closed and (tables := next(pricing, None)):
        tree.tables, steps = tables, steps - 1
        planner.prove(planner.rounded(tables.bound))
        planner.run.clock.check()
    return not steps


def root_mip(problem: Tardiness, run: Run, *, inequalities: bool = True) -> None:
    """The paper's method: column generation on (1) to (7), then a MIP over those patterns."""
    planner = Planner(problem, run)
    planner.earliest_due_date()
    if _begin(planner, sequence=not run.best) is None or run.closed:
        return
    if len(planner.order) > MOST_BATCHES:
        raise Declined(f"The paper's model is too large for more than {MOST_BATCHES} items.")
    model = BigM(planner.model, planner.material, inequalities=inequalities)
    search = Search(model.master, run.clock, lambda s: planner.offer(*model.plan(s)), planner.prove)
    search.offer(model.solution(planner.bars, planner.order))
    search.relax(fully=True)
    if not run.closed:
        search.solve_over(model.in_every_batch(search.pool), complete=False)


def earliest_due_date(problem: Tardiness, run: Run) -> None:
    planner = Planner(problem, run)
    planner.earliest_due_date()
    if _begin(planner, sequence=False) and not run.best:
        run.message = "The rule ran out of stock. Another method will find a plan."


def least_material(problem: Tardiness, run: Run) -> None:
    """Cut for the least material, and only then put those bars in their best order."""
    _begin(Planner(problem, run), sequence=True)


def _begin(planner: Planner, *, sequence: bool) -> OrderTree | None:
    """Bound the bars and the lateness apart. There is no tree if that settles the problem."""
    model = planner.model
    if (bars := planner.least_material()) is None:
        return None
    if not bars:
        planner.run.offer(CuttingPlan(cuts=()))
        return None
    if sequence:
        planner.sequence(bars)
    tree = OrderTree(model.shop, model.costs.bound_inside(planner.material), planner.rounded)
    planner.prove(tree.bound)
    return tree


def _warm_up() -> None:
    problem = generate(items=2, most=1)
    planner = Planner(problem, Run(problem, check, Clock()))
    planner.earliest_due_date()
    planner.sequence(planner.bars)
    planner.anneal(planner.order, 1, 0)
    next(pool_bound.improving(planner.model.shop, 1.0, lambda: planner.cost))


_warm_up()
METHODS: Methods = {
    "branch-and-price": branch_and_price,
    "root-mip": root_mip,
    "earliest-due-date": earliest_due_date,
    "least-material": least_material,
}
