"""The method for due dates: turns at local search, at the bound's prices and at the programme."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from ..core.clock import TOO_FINE, Declined
from ..core.run import Run
from ..engine.knapsack import Ints
from .due_dates import beam_search
from .graph import Graph
from .obstacles import NO_ORDER
from .problem import Sequencing
from .reordering import reordered
from .repeats import Outlook, Repeats
from .steps import lateness_measure, steps_of

KICKS, WIDTH = 20, 30  # in the first turn; each turn doubles them
KICK_WORK = 1000  # for each pair of lots, in the unit of `Repeats.work`
MOST_CELLS = 40_000_000  # in the labels of one step of the dynamic programme
LAST_TURN = 12


def against_due_dates(problem: Sequencing, run: Run, heuristics: bool) -> None:
    graph = Graph(problem, [lateness_measure(problem)])
    steps, costs, clock = steps_of(graph), graph.costs, run.clock
    repeats, nodes = (
        Repeats(graph, steps, clock.flag),
        {graph.name(i): i for i in range(len(graph))},
    )

    def cost() -> float:
        return costs.inside(run.best.verdict.rank[0]) if run.best else math.inf

    def walk() -> Ints:
        assert run.best
        return np.array([0, *(nodes[name] for name in run.best.plan.sequence)])

    def prove(bound: float) -> None:
        clock.check()
        run.prove_scaled(costs, bound - outlook.noise, lambda: NO_ORDER)

    outlook, _ = repeats.at(repeats.no_prices())
    pricings = min(2 * KICKS, KICKS * KICK_WORK * int(graph.least.sum()) ** 2 / repeats.work)
    pricing: Iterator[Outlook] | None = None
    tried, widest = 0, MOST_CELLS // (len(graph) * len(steps.node))
    for turn in itertools.count():
        if run.best and heuristics:
            found = reordered(steps, graph.cost, walk(), KICKS << turn, turn, clock.flag)
            run.offer(graph.plan(found))
        if run.best:
            pricing = pricing or repeats.improving(walk(), cost)
            for outlook in itertools.islice(pricing, math.ceil(pricings * 2**turn)):
                prove(outlook.bound)
                if run.closed:
                    return
        width = max(1, min(WIDTH << turn, widest))
        if width > tried:
            cutoff, tried = cost() - costs.step / 2, width
            better, bound = beam_search(steps, graph.cost, outlook, width, cutoff, clock)
            if better is not None:
                run.offer(graph.plan(better))
            prove(bound)
            if run.closed:
                return
            if better is None and bound >= cutoff:
                raise Declined(TOO_FINE)
        elif turn >= LAST_TURN:
            raise Declined("There are too many sequences left to try them all against due dates.")
