"""The methods that `solve` offers for saw cycles."""

import math
from collections import Counter

from ..bars.methods import least_material
from ..bars.model import ItemModel
from ..bars.problem import CuttingPlan
from ..core.family import Methods
from ..core.run import Run
from ..engine.master import Master
from ..search.neighbourhood import improve_and_branch
from ..search.reshaping import with_rounding
from ..search.route import Search
from .model import CycleModel
from .problem import SawCycles, SawPlan, StackedCut

OUT_OF_STOCK = "Full stacks need more bars than there are. Another method will find a plan."


def branch_and_price(problem: SawCycles, run: Run, *, heuristics: bool = True) -> None:
    """The exact method. Without `heuristics`, only SCIP's tree improves on the first plan."""
    if heuristics:
        _one_item_a_cycle(problem, run)
    if not (flat := _cut_flat(problem, run)):
        return
    run.offer(_stacked(problem, flat, full=False))
    model = CycleModel(problem)
    stacks = model.stacks
    search = _search(model, with_rounding(stacks.master, thorough=stacks.small), run)
    if heuristics:
        search.relax_and_dive(steps=0)
        improve_and_branch(search, stacks.master, stacks.totals())
    else:
        search.branch_and_price(diving=False, totals=stacks.totals())


def root_mip(problem: SawCycles, run: Run) -> None:
    """The paper's method: price full stacks, then a MIP over those patterns at every height."""
    if not (flat := _cut_flat(problem, run)):
        return
    run.offer(_stacked(problem, flat, full=False))
    model = CycleModel(problem)
    full = _search(model, model.stacks.full_only(), run)
    full.relax(fully=True)
    if not run.closed:
        patterns = model.stacks.at_every_height(full.pool)
        _search(model, model.stacks.master, run).solve_over(patterns, complete=False)


def factory_rule(problem: SawCycles, run: Run) -> None:
    _one_item_a_cycle(problem, run)
    if _bound(problem, run) and not run.best:
        run.message = OUT_OF_STOCK


def full_cycles(problem: SawCycles, run: Run) -> None:
    """Cut for the least material, then round each pattern up to full stacks."""
    if flat := _bound(problem, run):
        _offer_if_in_stock(problem, run, _stacked(problem, flat, full=True))
        run.message = "" if run.best else OUT_OF_STOCK


def _bound(problem: SawCycles, run: Run) -> CuttingPlan | None:
    """For the baselines: the LP's bound, and the plan of least material."""
    if flat := _cut_flat(problem, run, full=True):
        model = CycleModel(problem)
        _search(model, with_rounding(model.stacks.master), run).relax()
    return flat


def _cut_flat(problem: SawCycles, run: Run, *, full: bool = False) -> CuttingPlan | None:
    """The plan of least material. None if there is no plan, or nothing to cut."""
    flat = least_material(
        problem,
        run,
        lambda plan: _offer_if_in_stock(problem, run, _stacked(problem, plan, full=full)),
    )
    if flat and not flat.cuts:
        run.offer(SawPlan(cuts=()))
    return flat if flat and flat.cuts else None


def _search(model: CycleModel, master: Master, run: Run) -> Search:
    return Search(
        master,
        run.clock,
        lambda solution: run.offer(model.saw_plan(solution)),
        lambda bound: run.prove(model.costs.outside(bound)),
    )


def _stacked(problem: SawCycles, flat: CuttingPlan, *, full: bool) -> SawPlan:
    """Each pattern in stacks. The last one is as low as will do, unless they must all be `full`."""
    cuts = []
    for cut in flat.cuts:
        cycles, rest = divmod(cut.times, problem.max_stack)
        heights = Counter({problem.max_stack: cycles})
        heights[problem.max_stack if full else rest] += rest > 0
        cuts += [
            StackedCut(stock=cut.stock, times=n, stack=k, pieces=cut.pieces)
            for k, n in heights.items()
            if n
        ]
    return SawPlan(cuts=tuple(cuts))


def _one_item_a_cycle(problem: SawCycles, run: Run) -> None:
    """Full stacks of one item at a time, from the cheapest stock that has enough bars for it."""
    model, cuts, height = ItemModel(problem), [], problem.max_stack
    left = [math.inf if bar.available is None else bar.available for bar in model.stock]
    for (item,), length in zip(model.groups, model.lengths, strict=True):
        strokes, fits = -(-item.demand // height), [room // length for room in model.capacities]
        bars = {s: -(-strokes // n) * height for s, n in enumerate(fits) if n}
        offers = [(model.stock[s].price * n, s) for s, n in bars.items() if n <= left[s]]
        if not offers:
            return
        _, s = min(offers)
        left[s] -= bars[s]
        stock, (cycles, rest) = model.stock[s].name, divmod(strokes, fits[s])
        for times, count in (cycles, fits[s]), (1, rest):
            if times and count:
                pieces = {item.name: count}
                cuts.append(StackedCut(stock=stock, times=times, stack=height, pieces=pieces))
    run.offer(SawPlan(cuts=tuple(cuts)))


def _offer_if_in_stock(problem: SawCycles, run: Run, plan: SawPlan) -> None:
    for bar in problem.stock:
        taken = sum(cut.times * cut.stack for cut in plan.cuts if cut.stock == bar.name)
        if bar.available is not None and taken > bar.available:
            return
    run.offer(plan)


METHODS: Methods = {
    "branch-and-price": branch_and_price,
    "root-mip": root_mip,
    "factory-rule": factory_rule,
    "full-cycles": full_cycles,
}
