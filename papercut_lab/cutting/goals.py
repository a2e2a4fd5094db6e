"""The goals before and after cost: the least left uncut, and the offcut gathered on one bar.

Each is the same master with other costs, and a row that holds each earlier goal where it is.
"""

import math
from collections import Counter
from dataclasses import replace

from ..bars.model import PatternModel
from ..core.exact import Exact
from ..core.run import Run
from ..core.scaling import CostScale
from ..engine.master import Master, Pattern, Row, Solution, Variable
from ..search.reshaping import Total, totalled, with_totals
from ..search.route import Search
from .model import CuttingModel
from .problem import CuttingStock

NODES = 300  # for a goal that is only preferred


def least_uncut(problem: CuttingStock, run: Run) -> None:
    """Bars are free, and a piece that is not cut costs its length."""
    model = CuttingModel(problem)
    lengths = [group[0].length for group in model.groups]
    master, scale = model.master(), CostScale(lengths)
    sources = [replace(source, cost=0) for source in master.sources]
    uncut = [
        Variable(f"uncut {i}", scale.inside(length), {i: 1}, upper=model.demands[i])
        for i, length in enumerate(lengths)
    ]
    _search(model, run, "uncut", Master(master.rows, sources, uncut, scale.step), scale)


def least_cost(problem: CuttingStock, run: Run) -> None:
    """Among the plans that leave no more uncut than the best one."""
    model = CuttingModel(problem)
    _search(model, run, "cost", _held_uncut(model, run), model.costs)


def least_spent(problem: CuttingStock, run: Run) -> None:
    """Every bar costs its length, but for one that costs only the part of it that is used."""
    assert run.best
    model, trims = CuttingModel(problem), problem.trim_start + problem.trim_end
    master, lengths = _held_uncut(model, run), [g[0].length + problem.kerf for g in model.groups]
    scale = CostScale([trims, *lengths, *(bar.length for bar in model.stock)])
    budget, last = len(master.rows), len(master.rows) + 1
    rows = [
        *master.rows,
        Row("cost", upper=model.costs.inside(run.best.verdict.totals["cost"])),
        Row("last bar", upper=1),
    ]
    whole = [
        replace(source, cost=scale.inside(bar.length), feeds={**source.feeds, budget: source.cost})
        for source, bar in zip(master.sources, model.stock, strict=True)
    ]
    priced = [
        replace(piece, cost=scale.inside(length))
        for piece, length in zip(whole[0].pieces, lengths, strict=True)
    ]
    begun = [
        replace(s, cost=scale.inside(trims), pieces=priced, feeds={**s.feeds, last: 1}, bars=1)
        for s in whole
    ]
    master = Master(rows, [*whole, *begun], master.variables, scale.step)
    _search(model, run, "spent", master, scale, NODES)


def _held_uncut(model: PatternModel, run: Run) -> Master:
    master = model.master()
    if not run.best or not (uncut := run.best.verdict.totals.get("uncut")):
        return master
    lengths = [group[0].length for group in model.groups]
    scale, held = CostScale(lengths), len(master.rows)
    variables = [
        Variable(f"uncut {i}", 0, {i: 1, held: scale.inside(length)}, upper=model.demands[i])
        for i, length in enumerate(lengths)
    ]
    rows = [*master.rows, Row("uncut", upper=scale.inside(uncut))]
    return Master(rows, master.sources, variables, master.step)


def _search(
    model: PatternModel, run: Run, goal: str, master: Master, scale: CostScale, nodes: int = -1
) -> None:
    """Improve on the run's plan. Source s is a bar of stock s, counting round and round."""
    assert run.best
    rank, stocks = run.problem.goals.index(goal), len(model.stock)
    totals = [Total(dict.fromkeys(range(stocks), 1))] * (goal == "spent")

    def on_solution(solution: Solution) -> None:
        patterns = Counter[Pattern]()
        for (source, counts), times in solution.patterns.items():
            patterns[Pattern(source % stocks, counts)] += times
        run.offer(model.plan(Solution(patterns)))

    def on_bound(bound: float) -> None:
        assert run.best
        reached: Exact = run.best.verdict.rank[rank]
        run.prove(min(scale.outside(bound), reached) if math.isfinite(bound) else reached, rank)

    search = Search(with_totals(master, totals), run.clock, on_solution, on_bound)
    patterns, owed = model.patterns(run.best.plan), list(model.demands)
    for pattern, times in patterns.items():
        for i, count in pattern.counts:
            owed[i] = max(0, owed[i] - count * times)
    search.offer(totalled(Solution(patterns, owed[: len(master.variables)]), totals))
    if (reached := scale.inside(run.best.verdict.rank[rank])) < search.cost:
        search.pool, search.best, search.cost = list(patterns), None, reached
    search.prove(0)
    if not search.closed:
        search.relax_and_dive()
    if not search.closed:
        search.branch_and_price(nodes=nodes)
