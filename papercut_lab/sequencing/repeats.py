"""A bound on changeovers and lateness, from schedules in which a lot may repeat or be left out.

Give each stage a price, and let a step earn the price of the stage that it leaves, less that of the
next. A real plan earns just the prices of the first stages. The best schedule, real or not, is a
shortest path through time:

    start[t, j] = min over j's steps of  lateness(t + minutes) - earnings + rest[t + minutes, j]
    rest[t, i]  = min(0, min over j of  changeover[i, j] + start[t + changeover[i, j], j])

So any prices give a bound, and the best give that of column generation over such schedules
(Abdul-Razaq and Potts 1988). Time goes in ticks, which never make a lot later than it is.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..engine.compiling import kernel
from ..engine.knapsack import Flags, Floats, Ints
from ..engine.subgradient import ascend
from .graph import Graph
from .steps import Steps, time_measure

CELLS = 1_000_000  # ticks times steps, beyond which a tick is made longer
PATIENCE = 15


class Outlook(NamedTuple):
    """What is still to pay is at least `rest`, plus the `prices` of the products' stages.

    `noise` is the most that rounding can add to such a bound.
    """

    prices: Floats
    rest: Floats
    tick: float
    bound: float
    noise: float

    def after(self, time: Floats, last: Ints) -> Floats:
        ticks = np.floor(time / self.tick + 1e-12).astype(np.int64)
        return self.rest[np.minimum(ticks, len(self.rest) - 1), last]


class Repeats:
    def __init__(self, graph: Graph, steps: Steps, stop: Flags) -> None:
        self._graph, self._steps, self._stop = graph, steps, stop
        changes = np.nan_to_num(graph.cost, posinf=0)
        longest = steps.minutes + changes.max(axis=0)[steps.node]
        longest = longest[steps.lots == graph.most[steps.node]].sum()
        measure = graph.costs.inside(time_measure(graph.problem))
        coarseness = max(1, math.ceil(longest / measure * len(steps.node) / CELLS))
        self._tick = tick = coarseness * measure
        self._changes = (np.round(changes / measure) // coarseness).astype(np.int64)
        # A step takes at least a tick, and the dates move by all that this could add.
        self._runs = (np.round(steps.minutes / measure) // coarseness).astype(np.int64).clip(1)
        added = np.maximum(0, tick - steps.minutes).sum()
        self._dues = steps.due + added
        self._ticks = int((longest + added) / tick) + 2
        self.work = self._ticks * (
            len(steps.node) + len(graph) * (len(graph) if changes.any() else 8)
        )
        dates = np.abs(steps.due[np.isfinite(steps.due)]).max(initial=0)
        self._size = (longest + added + dates) * (1 + steps.weight.sum())

    def at(self, prices: Floats) -> tuple[Outlook, Floats]:
        """Also gives the slopes: how often each stage is reached, less how often it is left."""
        steps, size = self._steps, len(self._graph)
        rest = np.zeros((self._ticks, size))
        lots = steps._replace(due=self._dues)
        times = self._changes, self._runs, self._tick
        slopes = _best_schedule(lots, self._graph.cost, *times, prices, rest, self._stop)
        slopes[1:size] += 1
        slopes[0] = 0
        noise = 1e-13 * float(self._size + np.abs(prices).sum() - rest.min())
        bound = -math.inf if self._stop[0] else rest.item(0, 0) + prices[:size].sum().item()
        return Outlook(prices, rest, self._tick, bound, noise), slopes

    def improving(self, walk: Ints, cost: Callable[[], float]) -> Iterator[Outlook]:
        """From prices at which each lot of this walk just pays for itself, and for its delay."""
        steps, taken = self._steps, self._steps.taken_by(walk)
        changes, weights = self._graph.cost[walk[:-1], walk[1:]], steps.weight[taken]
        minutes = changes + steps.minutes[taken]
        late = np.maximum(0, minutes.cumsum() - steps.due[taken])
        waiting = (weights * (late > 0))[::-1].cumsum()[::-1] - weights * (late > 0)
        own = changes + weights * late + minutes * waiting
        prices = self.no_prices()
        for step, amount in zip(taken[::-1], own[::-1], strict=True):
            prices[steps.before[step]] = prices[steps.after[step]] + amount
        return ascend(self.at, prices, cost, PATIENCE)

    def no_prices(self) -> Floats:
        return np.zeros(self._steps.before.max() + 1)


@kernel
def _best_schedule(
    steps: Steps,
    cost: Floats,
    changes: Ints,
    runs: Ints,
    tick: float,
    prices: Floats,
    rest: Floats,
    stop: Flags,
) -> Floats:
    """Fills `rest`, and counts the arrivals less the departures of the best path at each stage.

    To start later is never cheaper. So the next products are tried in the order of `start` now,
    until that alone is too dear.
    """
    ticks, size = rest.shape
    start, chosen = np.full((ticks, size), np.inf), np.zeros((ticks, size), np.int32)
    following, order = np.zeros((ticks, size), np.int32), np.arange(size)
    for t in range(ticks - 1, -1, -1):
        if stop[0]:
            break
        for s in range(len(runs)):
            end, j = t + runs[s], steps.node[s]
            if end < ticks:
                late = steps.weight[s] * max(0.0, end * tick - steps.due[s])
                total = late - prices[steps.before[s]] + prices[steps.after[s]] + rest[end, j]
                if total < start[t, j]:
                    start[t, j], chosen[t, j] = total, s
        for k in range(1, size):  # the order of a tick later is nearly right
            while k and start[t, order[k]] < start[t, order[k - 1]]:
                order[k], order[k - 1] = order[k - 1], order[k]
                k -= 1
        for i in range(size):
            for j in order:
                if start[t, j] >= rest[t, i]:
                    break
                then = t + changes[i, j]
                if then < ticks and cost[i, j] + start[then, j] < rest[t, i]:
                    rest[t, i], following[t, i] = cost[i, j] + start[then, j], j

    slopes, now, last = np.zeros(len(prices)), 0, 0
    while following[now, last]:
        node = following[now, last]
        now += changes[last, node]
        step = chosen[now, node]
        slopes[steps.before[step]] -= 1
        slopes[steps.after[step]] += 1
        now, last = now + runs[step], node
    return slopes
