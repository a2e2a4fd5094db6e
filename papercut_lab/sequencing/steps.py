"""A problem with due dates as arrays. A *step* runs one lot, and moves its product on a stage.

Node i begins at stage i, and ends at stage 0. A product whose tonnage may be split has a chain of
stages for each number of lots. Amounts are in the graph's unit.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..core.clock import Declined
from ..core.exact import Exact, common_measure
from ..engine.knapsack import Floats, Ints
from .graph import Graph
from .problem import Sequencing, Timing
from .splitting import heaviest_last

MOST_STEPS = 5000


class Steps(NamedTuple):
    """By step. `lots` is the length of its chain."""

    node: Ints
    before: Ints
    after: Ints
    lots: Ints
    minutes: Floats
    due: Floats
    weight: Floats

    def taken_by(self, walk: Ints) -> Ints:
        """The step of each lot of a walk that begins at the dummy."""
        nodes = walk[1:]
        steps = np.empty_like(nodes)
        chains = np.flatnonzero(self.lots == np.bincount(nodes)[self.node])
        steps[np.argsort(nodes, kind="stable")] = chains
        return steps


def time_measure(problem: Sequencing) -> Exact:
    """Every lot ends, and is due, at a multiple of this."""
    times = {x for row in problem.changeover for x in set(row) if x}
    for name, timing in (problem.timing or {}).items():
        times |= {timing.minutes, timing.due or 0, *(due or 0 for due in timing.lots_due or ())}
        if split := (problem.tonnage or {}).get(name):
            rate = timing.minutes_per_tonne or 0
            times |= {rate * split.tonnes, rate * split.least, rate * split.greatest}
    return common_measure(times)


def lateness_measure(problem: Sequencing) -> Exact:
    """Every cost of lateness is a multiple of this."""
    weights = (timing.weight for timing in (problem.timing or {}).values())
    return time_measure(problem) * common_measure(weights)


def steps_of(graph: Graph) -> Steps:
    spans = zip(graph.least.tolist(), graph.most.tolist(), strict=True)
    if sum((least + most) * (most - least + 1) // 2 for least, most in spans) > MOST_STEPS:
        raise Declined("There are too many lots to plan them against due dates.")
    rows, stages = [], len(graph)
    for node in range(1, len(graph)):
        for chain in _chains(graph, node):
            path = [node, *range(stages, stages + len(chain) - 1), 0]
            rows += [(node, path[k], path[k + 1], len(chain), *lot) for k, lot in enumerate(chain)]
            stages += len(chain) - 1
    columns = np.array(rows).T.copy()
    return Steps(*columns[:4].astype(np.int64), *columns[4:])


def _chains(graph: Graph, node: int) -> Iterator[list[tuple[float, float, float]]]:
    """Each way to run a product, fewest lots first: the minutes, date and weight of every lot."""
    problem, name, inside = graph.problem, graph.name(node), graph.costs.inside
    timing = (problem.timing or {}).get(name, Timing())
    split = (problem.tonnage or {}).get(name)
    for count in range(graph.least[node], graph.most[node] + 1):
        tonnes = heaviest_last(split, count) if split else [0] * count
        dues = timing.lots_due or [*[None] * (count - 1), timing.due]
        minutes = (inside(timing.minutes + t * (timing.minutes_per_tonne or 0)) for t in tonnes)
        dates = (math.inf if due is None else inside(due) for due in dues)
        yield [(*lot, float(timing.weight)) for lot in zip(minutes, dates, strict=True)]
