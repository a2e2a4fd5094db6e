"""Changeovers and lateness together, by a dynamic programme over the lots already run.

A *label* is the start of a sequence: how far each product has got, which ran last, the time, and
the cost. Of two labels in one state, one that is no later and no dearer makes the other needless.
Each pass adds a lot at a time, and keeps only the `width` labels with the least bound. The least
bound that it dropped holds for the whole problem, so a pass that drops nothing promising is a
proof.
"""

import math
from typing import NamedTuple

import numpy as np

from ..core.clock import Clock
from ..engine.knapsack import Floats, Ints
from .repeats import Outlook
from .steps import Steps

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


def beam_search(
    steps: Steps, changes: Floats, outlook: Outlook, width: int, cutoff: float, clock: Clock
) -> tuple[Ints | None, float]:
    """The best walk that it finds below `cutoff`, and a bound on all others."""
    zero, none = np.zeros(1, np.int64), np.zeros(1)
    labels = Labels(np.arange(len(changes))[None], zero, none, none, zero, none)
    history: list[tuple[Ints, Ints]] = []
    best, dropped = None, math.inf
    batch = max(1, CELLS // len(steps.node))
    while len(labels.last):
        history.append((labels.last, labels.parent))
        parts = []
        for start in range(0, len(labels.last), batch):
            clock.check()
            part = _extended(
                steps, changes, outlook, labels.at(slice(start, start + batch)), cutoff
            )
            parts.append(part._replace(parent=part.parent + start))
        labels = _undominated(Labels(*map(np.concatenate, zip(*parts, strict=True))))
        if len(done := np.flatnonzero(~labels.stages.any(axis=1))):
            row = done[labels.cost[done].argmin()]
            if labels.cost[row] < cutoff:
                best, cutoff = _unwound(history, labels, row), labels.cost.item(row)
        order = np.argsort(labels.bound, kind="stable")
        order = order[labels.bound[order] < cutoff]
        dropped = min(dropped, labels.bound[order[width:]].min(initial=math.inf))
        labels = labels.at(order[:width])
    return best, min(dropped, cutoff)


def _extended(
    steps: Steps, changes: Floats, outlook: Outlook, labels: Labels, cutoff: float
) -> Labels:
    change = changes[labels.last][:, steps.node]
    rows, s = np.nonzero((labels.stages[:, steps.node] == steps.before) & np.isfinite(change))
    node, change, prices = steps.node[s], change[rows, s], outlook.prices
    time = labels.time[rows] + change + steps.minutes[s]
    cost = labels.cost[rows] + change + steps.weight[s] * np.maximum(0, time - steps.due[s])
    left = (
        prices[labels.stages].sum(axis=1)[rows] - prices[steps.before[s]] + prices[steps.after[s]]
    )
    bound = cost + np.maximum(0, left + outlook.after(time, node))
    new = Labels(s, node, time, cost, rows, bound).at(np.flatnonzero(bound < cutoff))
    stages = labels.stages[new.parent]
    stages[np.arange(len(stages)), new.last] = steps.after[new.stages]
    return new._replace(stages=stages)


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
