"""Pinto's five strategies, as section 3.3 of Farias (2011) restates them.

They assign pieces to single bars, and gather the offcut on a set number R of them. The first three
begin by choosing the bars of least total length; the last two choose as they go.
"""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from pyscipopt import Expr, Variable, quicksum

from ..bars.greedy import first_fit_decreasing
from ..core.errors import InputError
from ..core.run import Run
from ..engine.master import Pattern, Solution
from ..engine.scip import MOST_VARIABLES, new_model, solve_mip, too_many
from .model import LeftoverModel
from .problem import Leftovers
from .stages import begin, refuse_forbidden_offcuts, stages

NODES = 20_000


class _Bar(NamedTuple):
    """One bar of stock number `s`. Lengths are in positions."""

    s: int
    length: float
    longest_loss: float  # the thesis's S - 1
    used: Variable  # y
    counts: list[Variable]  # a
    offcut: Expr


class _Assignment:
    """The rows that all five share: exact demand (3.30), and no bar overfilled (3.31)."""

    def __init__(self, model: LeftoverModel, run: Run, stock: Sequence[int], chosen: bool) -> None:
        """If the bars are already `chosen`, all of them are cut."""
        order, self.scip, self.bars = model.order, new_model(), []
        self._run, self.slack = run, float(model.problem.kerf / order.position) + 1
        self.scip.setParam("limits/totalnodes", NODES)
        for s in stock:
            run.clock.check()
            usable = model.usable(model.stock[s])
            shortest = model.problem.windows(model.stock[s]).min_leftover
            last_leftover = (usable - shortest) // order.position
            used = self.scip.addVar(vtype="B", lb=int(chosen))
            counts = [self.scip.addVar(vtype="I", ub=demand) for demand in order.demands]
            filled = quicksum(n * x for n, x in zip(order.lengths, counts, strict=True))
            self.scip.addCons(filled <= order.capacities[s] * used)
            self.scip.addCons(quicksum(counts) >= used)
            end = usable // order.position
            length = float(model.stock[s].length / order.position)
            self.bars.append(
                _Bar(s, length, end - last_leftover - 1, used, counts, end * used - filled)
            )
        for i, demand in enumerate(order.demands):
            self.scip.addCons(quicksum(bar.counts[i] for bar in self.bars) == demand)

    def length(self) -> Expr:
        return quicksum(bar.length * bar.used for bar in self.bars)

    def gather(self, leftovers: int) -> list[Variable]:
        """(3.35) and (3.38): R bars are marked by w, and each of them leaves a leftover."""
        marks = [self.scip.addVar(vtype="B") for _ in self.bars]
        self.scip.addCons(quicksum(marks) == leftovers)
        for bar, w in zip(self.bars, marks, strict=True):
            self.scip.addCons(bar.offcut >= (bar.longest_loss + 1) * w - self.slack * (1 - w))
        return marks

    def only_there(self, marks: list[Variable]) -> None:
        """(3.37): the other bars leave less than a leftover."""
        for bar, w in zip(self.bars, marks, strict=True):
            self.scip.addCons(bar.offcut <= bar.length * w + bar.longest_loss * (1 - w))

    def loss(self, marks: list[Variable]) -> Expr:
        """(3.46): T is the offcut of a bar that is not marked. Minimising it makes (3.47) hold."""
        losses = [self.scip.addVar() for _ in self.bars]
        for bar, w, t in zip(self.bars, marks, losses, strict=True):
            self.scip.addCons(bar.offcut <= t + bar.length * w)
        return quicksum(losses)

    def minimise(self, objective: Any, found: Callable[[Counter[Pattern]], None]) -> None:
        def collect(value: Callable[[Expr], float]) -> None:
            cut = (Pattern.of(bar.s, (round(value(x)) for x in bar.counts)) for bar in self.bars)
            found(Counter(pattern for pattern in cut if pattern.counts))

        self.scip.setObjective(objective)
        solve_mip(self.scip, self._run.clock, collect, lambda _: None)


def _strategy_1(plan: _Assignment, leftovers: int) -> Any:
    """(3.34) to (3.40). With the bars fixed, the total offcut is the same for every solution."""
    plan.only_there(plan.gather(leftovers))
    return quicksum(bar.offcut for bar in plan.bars)


def _strategy_2(plan: _Assignment, leftovers: int) -> Any:
    """(3.41) to (3.50): the least offcut on the unmarked bars."""
    return plan.loss(plan.gather(leftovers))


def _strategy_3(plan: _Assignment, leftovers: int) -> Any:
    """(3.51) to (3.54): the most offcut on the R longest bars."""
    longest = sorted(plan.bars, key=lambda bar: -bar.length)[:leftovers]
    return -quicksum(bar.offcut for bar in longest)


def _strategy_4(plan: _Assignment, leftovers: int) -> Any:
    """(3.55) to (3.62): the least length, with exactly R leftovers."""
    plan.only_there(plan.gather(leftovers))
    return plan.length()


def _strategy_5(plan: _Assignment, leftovers: int) -> Any:
    """(3.63) to (3.73): the least length plus loss."""
    return plan.length() + plan.loss(plan.gather(leftovers))


class Strategy(NamedTuple):
    build: Callable[[_Assignment, int], Any]
    chooses_bars_first: bool


STRATEGIES = {
    1: Strategy(_strategy_1, True),
    2: Strategy(_strategy_2, True),
    3: Strategy(_strategy_3, True),
    4: Strategy(_strategy_4, False),
    5: Strategy(_strategy_5, False),
}


def solve(
    strategy: Strategy, problem: Leftovers, run: Run, *, leftovers: int | None = None
) -> None:
    """`leftovers` is R. By default it is the first of 1, 0, 2, 3, ... that has a solution."""
    if leftovers is not None and (type(leftovers) is not int or leftovers < 0):
        raise InputError(f"leftovers: must be a whole number, 0 or more, not {leftovers!r}.")
    refuse_forbidden_offcuts(problem, "Pinto's model")
    if (model := begin(problem, run)) is None:
        return
    next(stages(model, run)).search(None).relax()
    stock = [] if run.infeasible else _candidate_bars(model, leftovers or 1)
    if strategy.chooses_bars_first and stock:  # (3.29) to (3.33)
        choice, found = _Assignment(model, run, stock, chosen=False), [Counter[Pattern]()]
        choice.minimise(choice.length(), found.append)
        stock = sorted(pattern.source for pattern in found[-1].elements())

    def keep(patterns: Counter[Pattern]) -> None:
        run.offer(model.order.plan(Solution(patterns)), regardless=True)

    tries = [1, 0, *range(2, len(stock) + 1)] if leftovers is None else [leftovers]
    for count in (count for count in tries if stock and count <= len(stock)):
        plan = _Assignment(model, run, stock, strategy.chooses_bars_first)
        plan.minimise(strategy.build(plan, count), keep)
        if run.best:
            return
    run.clock.check()
    if stock and leftovers is not None:
        run.message = f"The strategy found no plan with leftovers={leftovers}. Try another number."


def _candidate_bars(model: LeftoverModel, leftovers: int) -> list[int]:
    """Every bar in stock, but no more of one kind than could cut the order by itself."""
    order = model.order
    total = sum(n * length for n, length in zip(order.demands, order.lengths, strict=True))
    greedy = first_fit_decreasing(order)
    enough: Any = math.inf
    if greedy:
        enough = sum(model.stock[p.source].length * n for p, n in greedy.patterns.items())
    counts = [
        int(min(model.supply(s), min(2 * total // room + 1, enough / bar.length) + leftovers))
        for s, (bar, room) in enumerate(zip(model.stock, order.capacities, strict=True))
    ]
    if sum(counts) * (len(order.lengths) + 3) > MOST_VARIABLES:
        raise too_many("variables")
    return [s for s, count in enumerate(counts) for _ in range(count)]
