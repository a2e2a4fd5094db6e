"""Sequencing as a closed walk that visits each node so many times, and the way back to a plan.

A node is a product, so the graph does not grow with the number of lots. An open sequence has one
more node, the paper's dummy lot, at which the walk starts and ends.
"""

import itertools
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..core.exact import Exact
from ..core.scaling import CostScale
from ..engine.knapsack import Floats, Ints
from .problem import SequencePlan, Sequencing
from .splitting import plan_of


class Graph:
    """Node i is visited from least[i] to most[i] times. cost[i, j] is infinite if forbidden.

    `members[i]` is the products that node i stands for: none for the dummy, which is node 0.
    `other_costs` are further amounts that a plan may pay, for the scale.
    """

    def __init__(self, problem: Sequencing, other_costs: Sequence[Exact] = ()) -> None:
        self.problem = problem
        ranges = [problem.lot_range(name) for name in problem.products]
        kept = [i for i, (least, _) in enumerate(ranges) if least]
        self.members = [[problem.products[i]] for i in kept]
        rows = [[row[j] for j in kept] for row in (problem.changeover[i] for i in kept)]
        visits = [ranges[i] for i in kept]
        if not problem.cyclic:
            first: list[Exact | None] = [0] * len(kept)
            if problem.current is not None:
                now = problem.products.index(problem.current)
                first = [problem.changeover[now][j] for j in kept]
            rows = [[None, *first], *([0, *row] for row in rows)]
            self.members, visits = [[], *self.members], [(1, 1), *visits]
        self.least, self.most = np.array(visits, np.int64).reshape(-1, 2).T.copy()

        minutes = {x for x in set(itertools.chain(*rows)) if x is not None}
        self.costs = CostScale([*minutes, *other_costs])
        inside = {None: np.inf} | {x: self.costs.inside(x) for x in minutes}
        self.cost: Floats = np.array([[inside[x] for x in row] for row in rows], float)
        apart = np.isinf(self.cost.diagonal())  # each of these lots needs another after it
        self.most[apart] = np.minimum(
            self.most, np.maximum(self.least, self.most.sum() - self.most)
        )[apart]
        once = np.flatnonzero(self.most == 1)
        self.cost[once, once] = np.inf

    def __len__(self) -> int:
        return len(self.members)

    def name(self, node: int) -> str:
        return "/".join(self.members[node]) or "start"

    def minutes(self, cost: float) -> float:
        """An LP's value, for showing."""
        return float(f"{max(0, cost) * float(self.costs.unit):.9g}")

    def penalised(self) -> Floats:
        """The costs for a heuristic: a forbidden arc costs more than any walk that avoids them."""
        allowed = np.isfinite(self.cost)
        return np.where(allowed, self.cost, 1 + self.cost[allowed].max(initial=0) * self.most.sum())

    def length(self, walk: Ints) -> float:
        return self.cost[walk, np.roll(walk, -1)].sum().item()

    def merge_twins(self) -> None:
        """Products of one lot that change over alike are as good as lots of one product."""
        single = [i for i, names in enumerate(self.members) if names and self.most[i] == 1]
        rows, columns = np.sort(self.cost), np.sort(self.cost.T)
        groups: dict[bytes, list[list[int]]] = {}
        for i in single:  # twins hold the same numbers, which leaves few pairs to compare
            alike = groups.setdefault(rows[i].tobytes() + columns[i].tobytes(), [])
            if group := next((g for g in alike[:50] if self._twins(g[0], i)), None):
                group.append(i)
            else:
                alike.append([i])
        keep = np.ones(len(self), bool)
        for first, *others in itertools.chain(*groups.values()):
            for other in others:
                self.members[first] = self.members[first] + self.members[other]
                self.cost[first, first], keep[other] = self.cost[first, other], False
            self.least[first] = self.most[first] = 1 + len(others)
        self.members = list(itertools.compress(self.members, keep))
        self.cost = self.cost[keep][:, keep]
        self.least = self.least[keep]
        self.most = self.most[keep]

    def _twins(self, i: int, j: int) -> bool:
        swap = np.arange(len(self))
        swap[[i, j]] = j, i
        same_row = np.array_equal(self.cost[i], self.cost[j, swap])
        return same_row and np.array_equal(self.cost[:, i], self.cost[swap, j])

    def plan(self, walk: Ints) -> SequencePlan:
        """From the nodes in the order visited, which may begin anywhere."""
        turns = [itertools.cycle(names) for names in self.members]
        nodes = np.roll(walk, -int(walk.argmin())).tolist()
        return plan_of(self.problem, [next(turns[i]) for i in nodes if self.members[i]])


def euler_walk(arcs: Counter[tuple[int, int]]) -> Ints:
    """A closed walk that uses each arc so many times (Hierholzer). They must be connected."""
    leaving: dict[int, list[int]] = {}
    for (tail, head), times in sorted(arcs.items(), reverse=True):
        leaving.setdefault(tail, []).extend([head] * times)
    path, walk = [min(leaving)], []
    while path:
        if heads := leaving[path[-1]]:
            path.append(heads.pop())
        else:
            walk.append(path.pop())
    return np.array(walk[:0:-1], np.int64)
