"""Fewer distinct patterns at no more cost, by a MIP over every pattern of a few items.

    minimise    sum of used[p]
    subject to  demand[i] <= sum of count[i, p] * x[p] <= demand[i] + surplus[i]
                x[p] <= most[p] * used[p],  and no more cost or stock than before

A small order is solved whole, which is a proof. In a large one, a few cuts are redone at a time.
"""

import itertools
import random
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import ceil

from pyscipopt import SCIP_PARAMSETTING, Expr, quicksum

from ..bars import report
from ..bars.model import ItemModel
from ..bars.problem import Cut, CuttingPlan
from ..core.clock import Declined
from ..core.run import Run
from ..engine.master import Pattern
from ..engine.scip import new_model, solve_mip
from ..search.listing import if_few, patterns_of
from .problem import CuttingStock

WHOLE_ORDER, PART = 3000, 300  # the most patterns in a MIP
NODES = 5000  # for the whole order
ITEMS = (4, 12)  # in a part
PATIENCE = 4  # parts without a saving, for each cut of the plan


def fewest_patterns(problem: CuttingStock, run: Run) -> None:
    assert run.best
    rank, rng, failures = len(problem.goals) - 1, random.Random(0), 0
    run.prove(min(1, len(run.best.plan.cuts)), rank)
    while len(cuts := run.best.plan.cuts) > 2 and failures < PATIENCE * len(cuts):
        _redo(problem, run, _related(cuts, rng), PART, 20)
        failures = failures + 1 if len(run.best.plan.cuts) == len(cuts) else 0
    if not run.settled(rank):
        bound = _redo(problem, run, cuts, WHOLE_ORDER, NODES)
        if not run.best.verdict.totals.get("uncut"):  # or other pieces might do with fewer
            run.prove(min(bound, len(run.best.plan.cuts)), rank)


def _related(cuts: Sequence[Cut], rng: random.Random) -> list[Cut]:
    """A few cuts, by preference rare ones and ones with items in common."""
    chosen, items, enough = list[Cut](), set[str](), rng.randint(*ITEMS)
    others = rng.sample(cuts, min(len(cuts), 200))
    while others and (len(chosen) < 2 or len(items) < enough):
        strangers = (
            (len(cut.pieces.keys() - items) + cut.times**0.5) * rng.random() for cut in others
        )
        chosen.append(others.pop(min(zip(strangers, itertools.count()))[1]))
        items.update(chosen[-1].pieces)
    return chosen


def _redo(problem: CuttingStock, run: Run, freed: Sequence[Cut], most: int, nodes: int) -> int:
    """Offer the plan with the `freed` cuts made anew. Gives a bound on their number."""
    assert run.best
    gone = set(map(id, freed))
    kept = [cut for cut in run.best.plan.cuts if id(cut) not in gone]
    (made, taken), (loose, returned) = _sums(kept), _sums(freed)
    items = [item for item in problem.items if loose[item.name]]
    lower = {i.name: min(loose[i.name], max(0, i.demand - made[i.name])) for i in items}
    upper = {i.name: problem.most_of(i) - made[i.name] for i in items}
    part = {"items": [item.model_copy(update={"demand": upper[item.name]}) for item in items]}
    model = ItemModel(problem.model_copy(update=part))
    names, sources = [item.name for (item,) in model.groups], model.master().sources
    lists = (
        patterns_of(s, replace(source, most_kinds=0), run.clock) for s, source in enumerate(sources)
    )
    if (patterns := if_few(lists, 10 * most)) is None:
        return 0

    # A pattern is of no use if the rest of the money cannot buy room for the rest of the pieces.
    budget = sum(bar.price * returned[bar.name] for bar in model.stock)
    needed = sum(lower[name] * length for name, length in zip(names, model.lengths, strict=True))
    offers = zip(model.stock, model.capacities, strict=True)
    rate = min(Fraction(bar.price, room) for bar, room in offers)
    fill = [ceil(needed - (budget - b.price) / rate) if rate else 0 for b in model.stock]
    patterns = [
        Pattern(s, counts)
        for s, counts in patterns
        if sum(model.lengths[i] * n for i, n in counts) >= fill[s]
        and len({model.lengths[i] for i, _ in counts}) <= (problem.max_lengths or len(counts))
    ]
    if len(patterns) > most:
        return 0

    mip, x = new_model(), []
    mip.setParam("limits/totalnodes", nodes)
    mip.setParam("branching/pscost/priority", 10**6)  # the bound is weak, so nodes must be cheap
    mip.setSeparating(SCIP_PARAMSETTING.OFF)
    mip.setHeuristics(SCIP_PARAMSETTING.FAST)
    mip.setPresolve(SCIP_PARAMSETTING.FAST)
    mip.setObjlimit(len(freed) - 0.5)
    pieces: list[list[Expr]] = [[] for _ in names]
    bars: list[list[Expr]] = [[] for _ in sources]
    for s, counts in patterns:
        times = min(upper[names[i]] // n for i, n in counts)
        x.append(mip.addVar(vtype="I", ub=times))
        mip.addCons(x[-1] <= times * mip.addVar(vtype="B", obj=1))
        bars[s].append(x[-1])
        for i, n in counts:
            pieces[i].append(n * x[-1])
    for name, terms in zip(names, pieces, strict=True):
        mip.addCons(lower[name] <= (quicksum(terms) <= upper[name]))
    for bar, uses in zip(model.stock, bars, strict=True):
        if bar.available is not None:
            mip.addCons(quicksum(uses) <= bar.available - taken[bar.name])
    spent = quicksum(s.cost * quicksum(uses) for s, uses in zip(sources, bars, strict=True))
    mip.addCons(spent <= model.costs.inside(budget))

    def collect(value: Callable[[Expr], float]) -> None:
        cuts = [
            Cut(stock=model.stock[s].name, times=times, pieces={names[i]: n for i, n in counts})
            for (s, counts), use in zip(patterns, x, strict=True)
            if (times := round(value(use)))
        ]
        if all(lower[name] <= _sums(cuts)[0][name] <= upper[name] for name in names):
            run.offer(_merged([*kept, *cuts]))

    bounds = [0.0]
    with suppress(Declined):
        solve_mip(mip, run.clock, collect, bounds.append)
    return ceil(min(max(bounds), len(freed)))


def _merged(cuts: Sequence[Cut]) -> CuttingPlan:
    alike: dict[object, Cut] = {}
    for cut in cuts:
        first = alike.get(key := (cut.stock, frozenset(cut.pieces.items())))
        alike[key] = first.replace(times=first.times + cut.times) if first else cut
    return CuttingPlan(cuts=tuple(alike.values()))


def _sums(cuts: Sequence[Cut]) -> tuple[Counter[str], Counter[str]]:
    """The pieces made and the bars taken."""
    plan = CuttingPlan(cuts=tuple(cuts))
    return report.made(plan), report.taken(plan)
