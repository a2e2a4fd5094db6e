"""Fewer distinct patterns: at no more cost, or where each set-up has a price.

A local search comes first. Then a small order is solved whole, which is a proof:

    minimise    sum of used[p], or the cost of the bars and the set-ups
    subject to  demand[i] <= sum of count[i, p] * x[p] <= demand[i] + surplus[i]
                x[p] <= most[p] * used[p],  and no more cost or stock than before
"""

import random
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import ceil

import numpy as np
from pyscipopt import SCIP_PARAMSETTING, Expr, quicksum

from ..bars.model import ItemModel
from ..bars.problem import Cut, CuttingPlan
from ..bars.report import made, taken
from ..core.clock import Declined
from ..core.exact import Exact
from ..core.run import Run
from ..core.scaling import CostScale
from ..engine.master import Pattern
from ..engine.scip import new_model, solve_mip
from ..search.listing import if_few, patterns_of
from .counting import least_bars
from .merging import Rules, merge
from .problem import CuttingStock

PATTERNS, NODES = 3000, 5000  # the most in the MIP
CUTS, TRIES = 60, 300  # in a part of the local search, and for each of its cuts
PATIENCE = 2  # parts without a saving, for each cut of the plan


def fewest_patterns(problem: CuttingStock, run: Run) -> None:
    assert run.best
    model, rank, rng = ItemModel(problem), len(problem.goals) - 1, random.Random(0)
    whole = not run.best.verdict.totals.get("uncut")  # or other pieces might do with fewer
    least = least_bars(model.lengths, [1] * len(model.lengths), max(model.capacities))[0] * whole
    setup, failures = problem.setup_cost, 0
    run.prove(run.bounds.get(rank, 0) + setup * least if setup else max(1, least), rank)
    while failures < PATIENCE * len(run.best.plan.cuts) and not run.settled(rank):
        run.clock.check()
        failures = 0 if run.offer(_with_a_part_merged(model, run, rng)) else failures + 1
    if not run.settled(rank):
        bound = _solve_whole(problem, run, least)
        run.prove(min(bound, run.best.verdict.rank[rank]) * whole, rank)


def _with_a_part_merged(model: ItemModel, run: Run, rng: random.Random) -> CuttingPlan:
    """Some neighbouring cuts of one stock are handed to the local search."""
    assert run.best
    problem, plan = run.problem, run.best.plan
    stock = rng.choice(plan.cuts).stock
    s, bar = next((s, bar) for s, bar in enumerate(model.stock) if bar.name == stock)
    own = [cut for cut in plan.cuts if cut.stock == stock]
    first = rng.randrange(len(own))
    freed = CuttingPlan(cuts=tuple(own[first:] + own[:first])[:CUTS])
    loose, total, bars = made(freed), made(plan), taken(freed)[stock]
    names, items = [], []
    for (item,), length in zip(model.groups, model.lengths, strict=True):
        if count := loose[item.name]:
            others = total[item.name] - count
            names.append(item.name)
            items.append([min(count, item.demand - others), problem.most_of(item) - others, length])
    counts, times = np.zeros((2 * CUTS, len(names)), np.int64), np.zeros(2 * CUTS, np.int64)
    for p, cut in enumerate(freed.cuts):
        counts[p], times[p] = [cut.pieces.get(name, 0) for name in names], cut.times
    room, (pieces, kinds) = model.capacities[s], problem.limits
    spare = bars if bar.available is None else bar.available - taken(plan)[stock]
    setup = (problem.setup_cost or 0) / bar.price if bar.price else bars
    rules = Rules(room, pieces or room, kinds or room, bars + min(spare, bars), float(setup))
    table, tries = np.array(items, np.int64), TRIES * len(freed.cuts)
    merge(counts, times, table, rules, tries, rng.getrandbits(30), run.clock.flag)
    gone = set(map(id, freed.cuts))
    cuts = [
        Cut(stock=stock, times=t, pieces={name: n for name, n in zip(names, row, strict=True) if n})
        for row, t in zip(counts.tolist(), times.tolist(), strict=True)
        if t
    ]
    return _united([*(cut for cut in plan.cuts if id(cut) not in gone), *cuts])


def _solve_whole(problem: CuttingStock, run: Run, least: int) -> Exact:
    """Offer better plans, and give a bound on the last goal. There are at `least` so many cuts."""
    assert run.best
    now, setup = made(run.best.plan), problem.setup_cost
    items = [item for item in problem.items if now[item.name]]
    lower = {item.name: min(now[item.name], item.demand) for item in items}
    upper = {item.name: problem.most_of(item) for item in items}
    wider = [item.model_copy(update={"demand": upper[item.name]}) for item in items]
    model = ItemModel(problem.model_copy(update={"items": wider}))
    names = [item.name for (item,) in model.groups]
    budget = run.best.verdict.totals["cost"] - (setup or 0) * least
    patterns = _of_use(model, [lower[name] for name in names], budget, run)
    if patterns is None:
        return 0

    scale = CostScale([setup, *(bar.price for bar in model.stock)] if setup else [1])
    mip, x = new_model(), []
    mip.setParam("limits/totalnodes", NODES)
    mip.setParam("branching/pscost/priority", 10**6)  # the bound is weak, so nodes must be cheap
    mip.setSeparating(SCIP_PARAMSETTING.OFF)
    mip.setHeuristics(SCIP_PARAMSETTING.FAST)
    mip.setPresolve(SCIP_PARAMSETTING.FAST)
    mip.setObjlimit(limit := scale.inside(run.best.verdict.rank[-1]) - scale.step / 2)
    pieces: list[list[Expr]] = [[] for _ in names]
    bars: list[list[Expr]] = [[] for _ in model.stock]
    for s, counts in patterns:
        times = min(upper[names[i]] // n for i, n in counts)
        price = scale.inside(model.stock[s].price) if setup else 0
        x.append(mip.addVar(vtype="I", ub=times, obj=price))
        mip.addCons(x[-1] <= times * mip.addVar(vtype="B", obj=scale.inside(setup or 1)))
        bars[s].append(x[-1])
        for i, n in counts:
            pieces[i].append(n * x[-1])
    for name, terms in zip(names, pieces, strict=True):
        mip.addCons(lower[name] <= (quicksum(terms) <= upper[name]))
    spent = []
    for bar, uses in zip(model.stock, bars, strict=True):
        spent.append(model.costs.inside(bar.price) * quicksum(uses))
        if bar.available is not None:
            mip.addCons(quicksum(uses) <= bar.available)
    mip.addCons(quicksum(spent) <= model.costs.inside(budget))

    def collect(value: Callable[[Expr], float]) -> None:
        plan = _united(
            Cut(stock=model.stock[s].name, times=times, pieces={names[i]: n for i, n in counts})
            for (s, counts), use in zip(patterns, x, strict=True)
            if (times := round(value(use)))
        )
        if all(lower[name] <= made(plan)[name] <= upper[name] for name in names):
            run.offer(plan)

    bounds = [0.0]
    with suppress(Declined):
        solve_mip(mip, run.clock, collect, bounds.append)
    bound = min(max(bounds), limit)
    return scale.outside(ceil(bound / scale.step) * scale.step if scale.step else bound)


def _of_use(
    model: ItemModel, needs: Sequence[int], budget: Exact, run: Run
) -> list[Pattern] | None:
    """The patterns that leave enough of the money to buy room for the other pieces, if few."""
    sources = enumerate(model.master().sources)
    lists = (patterns_of(s, replace(source, most_kinds=0), run.clock) for s, source in sources)
    if (every := if_few(lists, 10 * PATTERNS)) is None:
        return None
    needed = sum(n * length for n, length in zip(needs, model.lengths, strict=True))
    offers = zip(model.stock, model.capacities, strict=True)
    rate = min(Fraction(bar.price, room) for bar, room in offers)
    fill = [ceil(needed - (budget - b.price) / rate) if rate else 0 for b in model.stock]
    patterns = [
        Pattern(s, counts)
        for s, counts in every
        if sum(model.lengths[i] * n for i, n in counts) >= fill[s]
        and len({model.lengths[i] for i, _ in counts}) <= (run.problem.max_lengths or len(counts))
    ]
    return patterns if len(patterns) <= PATTERNS else None


def _united(cuts: Iterable[Cut]) -> CuttingPlan:
    alike: dict[object, Cut] = {}
    for cut in cuts:
        first = alike.get(key := (cut.stock, frozenset(cut.pieces.items())))
        alike[key] = first.replace(times=first.times + cut.times) if first else cut
    return CuttingPlan(cuts=tuple(alike.values()))
