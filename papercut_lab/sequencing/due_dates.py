"""Changeovers and lateness together, by a dynamic programme over the lots already run.

A *label* is the start of a sequence: how far each product has got, which ran last, the time, and
the cost. Of two labels in one state, one that is no later and no dearer makes the other needless.
Each pass adds a lot at a time, and keeps only the `width` labels with the least bound. The least
bound that it dropped holds for the whole problem, so a pass that drops nothing promising is a
proof.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..core.clock import Clock, Declined
from ..core.exact import Exact, common_measure
from ..engine.knapsack import Floats, Ints
from .graph import Graph
from .problem import Sequencing, Timing
from .splitting import heaviest_last

MOST_STEPS = 5000
CELLS = 400_000  # in the arrays of one batch of labels


class Labels(NamedTuple):
    stages: Ints  # a column for each node
    last: Ints
    time: Floats
    cost: Floats
    parent: Ints
    bound: Floats

    def at(self, rows: Ints | slice) -> "Labels":
        return Labels._make(column[rows] for column in self)


def lateness_measure(problem: Sequencing) -> Exact:
    """Every cost of lateness is a multiple of this."""
    timings = (problem.timing or {}).items()
    times = {x for row in problem.changeover for x in set(row) if x}
    for name, timing in timings:
        times |= {timing.minutes, timing.due or 0, *(due or 0 for due in timing.lots_due or ())}
        if split := (problem.tonnage or {}).get(name):
            rate = timing.minutes_per_tonne or 0
            times |= {rate * split.tonnes, rate * split.least, rate * split.greatest}
    return common_measure(times) * common_measure(timing.weight for _, timing in timings)


class Programme:
    """A *step* runs one lot, and moves its product on a stage. Amounts are in the graph's unit.

    A product whose tonnage may be split has a chain of stages for each number of lots.
    """

    def __init__(self, graph: Graph) -> None:
        self.graph, timings = graph, graph.problem.timing or {}
        spans = zip(graph.least.tolist(), graph.most.tolist(), strict=True)
        if sum((least + most) * (most - least + 1) // 2 for least, most in spans) > MOST_STEPS:
            raise Declined("There are too many lots to plan them against due dates.")
        weights = [timings.get(graph.name(i), Timing()).weight for i in range(len(graph))]
        self._weights = np.array(weights, float) * list(map(bool, graph.members))
        self._enter = np.nan_to_num(graph.cost[1:].min(axis=0), posinf=0)  # the least change

        steps: list[tuple[int, int, int, float, float]] = []  # node, from, to, minutes, due
        ahead: list[list[tuple[float, float]]] = [[]]  # the lots left at each stage; 0 is the end
        self._first = np.zeros(len(graph), np.int64)
        for node in range(1, len(graph)):
            chains = list(self._chains(node))
            self._first[node] = len(ahead)
            ahead.append(chains[0])
            for chain in chains:
                stage = self._first.item(node)
                for k, lot in enumerate(chain, 1):
                    steps.append((node, stage, stage := len(ahead) if chain[k:] else 0, *lot))
                    ahead += [chain[k:]] if stage else []
        columns = np.array(steps).T
        self._node, self._from, self._to = columns[:3].astype(np.int64)
        self._minutes, self._due = columns[3:]
        self._left = np.array([len(lots) for lots in ahead])
        self._work = np.array([sum(minutes for minutes, _ in lots) for lots in ahead])
        self._final_due = np.array([lots[-1][1] if lots else np.inf for lots in ahead])
        dates = np.abs(self._due[np.isfinite(self._due)]).sum()
        horizon = self._minutes.sum() + graph.penalised().max() + dates
        self.noise = 1e-13 * horizon.item() * (1 + self._weights.sum().item())  # in any bound
        self._next = np.array([lots[0] if len(lots) > 1 else (0, np.inf) for lots in ahead]).T

    def _chains(self, node: int) -> Iterator[list[tuple[float, float]]]:
        """Each way to run a product, fewest lots first: the minutes and due date of every lot."""
        problem, name, inside = self.graph.problem, self.graph.name(node), self.graph.costs.inside
        timing = (problem.timing or {}).get(name, Timing())
        split = (problem.tonnage or {}).get(name)
        for count in range(self.graph.least[node], self.graph.most[node] + 1):
            tonnes = heaviest_last(split, count) if split else [0] * count
            dues = timing.lots_due or [*[None] * (count - 1), timing.due]
            minutes = (inside(timing.minutes + t * (timing.minutes_per_tonne or 0)) for t in tonnes)
            dates = (math.inf if due is None else inside(due) for due in dues)
            yield list(zip(minutes, dates, strict=True))

    def search(self, width: int, cutoff: float, clock: Clock) -> tuple[Ints | None, float]:
        """The best walk that it finds below `cutoff`, and a bound on all others."""
        zero, none = np.zeros(1, np.int64), np.zeros(1)
        labels = Labels(self._first[None], zero, none, none, zero, none)
        history: list[tuple[Ints, Ints]] = []
        best, dropped = None, math.inf
        batch = max(1, CELLS // (len(self.graph) ** 2 + len(self._node)))
        while len(labels.last):
            history.append((labels.last, labels.parent))
            parts = []
            for start in range(0, len(labels.last), batch):
                clock.check()
                part = self._extended(labels.at(slice(start, start + batch)), start)
                parts.append(part.at(np.flatnonzero(part.bound < cutoff)))
            labels = _undominated(Labels(*map(np.concatenate, zip(*parts, strict=True))))
            order = np.argsort(labels.bound, kind="stable")
            if len(done := order[~labels.stages[order].any(axis=1)]):
                best, cutoff = _unwound(history, labels, done[0]), labels.bound.item(done[0])
            order = order[labels.bound[order] < cutoff]
            dropped = min(dropped, labels.bound[order[width:]].min(initial=math.inf))
            labels = labels.at(order[:width])
        return best, min(dropped, cutoff)

    def _extended(self, labels: Labels, offset: int) -> Labels:
        change = self.graph.cost[labels.last][:, self._node]
        rows, steps = np.nonzero((labels.stages[:, self._node] == self._from) & np.isfinite(change))
        node, change, stages = self._node[steps], change[rows, steps], labels.stages[rows]
        stages[np.arange(len(rows)), node] = self._to[steps]
        time = labels.time[rows] + change + self._minutes[steps]
        late = np.maximum(0, time - self._due[steps])
        cost = labels.cost[rows] + change + self._weights[node] * late
        bound = np.maximum(labels.bound[rows], cost + self._still_to_pay(stages, time))
        return Labels(stages, node, time, cost, rows + offset, bound)

    def _still_to_pay(self, stages: Ints, time: Floats) -> Floats:
        """The least changeovers into the lots that are left, and two bounds on their lateness.

        One runs each product as if it came next. The other lets an early product earn, which makes
        the best order that of weight over time (Smith 1956); it counts only those late in that
        order.
        """
        changes = self._left[stages] * self._enter
        work, due = self._work[stages] + changes, self._final_due[stages]
        alone = self._weights * np.maximum(0, time[:, None] + work - due)
        minutes, soon = self._next[:, stages]
        earlier = self._weights * np.maximum(0, time[:, None] + self._enter + minutes - soon)

        order = np.argsort(-self._weights / np.maximum(work, 1e-100), axis=1)
        work, due = (np.take_along_axis(x, order, axis=1) for x in (work, due))
        counted = time[:, None] + np.where(np.isfinite(due), work, 0).cumsum(axis=1) > due
        ends = time[:, None] + np.where(counted, work, 0).cumsum(axis=1)
        smith = (self._weights[order] * np.where(counted, ends - due, 0)).sum(axis=1)
        return changes.sum(axis=1) + earlier.sum(axis=1) + np.maximum(alone.sum(axis=1), smith)


def _undominated(labels: Labels) -> Labels:
    """Within each state, in order of time, keep only a label that is cheaper than all before."""
    if not len(labels.last):
        return labels
    states = np.ascontiguousarray(np.column_stack([labels.stages, labels.last]), np.int16)
    state = np.unique(states.view(f"V{states.strides[0]}").ravel(), return_inverse=True)[1]
    order = np.lexsort((labels.cost, labels.time, state))
    ranks = np.unique(labels.cost, return_inverse=True)[1]
    falling = (ranks - state * len(ranks))[order]  # a new state starts below all earlier ones
    lowest = np.minimum.accumulate(falling)
    return labels.at(order[np.append(True, falling[1:] < lowest[:-1])])


def _unwound(history: list[tuple[Ints, Ints]], labels: Labels, row: int) -> Ints:
    walk, row = [labels.last[row]], labels.parent[row]
    for last, parent in reversed(history):
        walk.append(last[row])
        row = parent[row]
    return np.array(walk[::-1])
