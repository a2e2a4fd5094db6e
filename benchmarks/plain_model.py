"""A MIP for HiGHS, and two building blocks that the plain models share."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import highspy
from peers import graph, paths


class Repeated(NamedTuple):
    """A pattern with so many `counts`, cut so many `times`. `made` is their product."""

    used: Any
    times: Any
    counts: dict[Any, Any]
    made: dict[Any, Any]


class Model:
    def __init__(self) -> None:
        self.highs, self._values = highspy.Highs(), list[float]()
        self.highs.silent()
        self.add, self.sum = self.highs.addConstr, self.highs.qsum

    def whole(self, most: Any = math.inf, cost: Any = 0) -> Any:
        return self.highs.addIntegral(ub=float(most), obj=float(cost))

    def amount(self, most: Any = math.inf, cost: Any = 0) -> Any:
        return self.highs.addVariable(ub=float(most), obj=float(cost))

    def total(self, terms: Iterable[Any], cost: Any = 0) -> Any:
        """A sum that may not be negative."""
        self.add((total := self.amount(cost=cost)) == self.sum(terms))
        return total

    def solve(self, seconds: float) -> bool:
        """Whether it found a solution."""
        for name, value in {"threads": 1, "mip_rel_gap": 0.0, "time_limit": float(seconds)}.items():
            self.highs.setOptionValue(name, value)
        self.highs.run()
        self._values = self.highs.getSolution().col_value
        return self.highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible

    @property
    def proved(self) -> bool:
        return self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal

    def __getitem__(self, x: Any) -> int:
        return round(self._values[x.index])

    def nonzero(self, counts: Mapping[Any, Any]) -> dict[Any, int]:
        return {name: self[x] for name, x in counts.items() if self[x]}

    def repeated(self, most: int, limits: Mapping[Any, int], setup: Any, cost: Any = 0) -> Repeated:
        """The times are written in binary, which makes the products linear (Vanderbeck 2000)."""
        used, bits = self.whole(1, setup), [self.whole(1) for _ in range(most.bit_length())]
        times = self.total((2**k * bit for k, bit in enumerate(bits)), cost)
        self.add(times <= most * used)
        counts, made = {name: self.whole(limit) for name, limit in limits.items()}, {}
        for name, limit in limits.items():
            parts = [self.amount() for _ in bits]
            for part, bit in zip(parts, bits, strict=True):
                self.add(part <= counts[name])
                self.add(part <= limit * bit)
                self.add(part >= counts[name] - limit * (1 - bit))
            made[name] = self.total(2**k * part for k, part in enumerate(parts))
        return Repeated(used, times, counts, made)

    def arc_flow(
        self, bar: int, lengths: Mapping[Any, int], cost: Any, piece_cost: Any
    ) -> tuple[dict[Any, Any], Callable[[], list[Counter[Any]]]]:
        """The pieces made of each name, and a function that gives the names on each bar."""
        arcs = graph(dict.fromkeys(lengths.values(), bar), bar)
        flows, net, cut = [self.whole() for _ in arcs], defaultdict(list), defaultdict(list)
        for (tail, head, length), flow in zip(arcs, flows, strict=True):
            net[tail].append(-flow)
            net[head].append(flow)
            cut[length].append(flow)
        net[0].append(bars := self.whole(cost=cost))
        net[max(net)].append(-bars)
        made = {name: self.whole(cost=piece_cost) for name in lengths}
        for name, length in lengths.items():
            cut[length].append(-made[name])
        for terms in net.values():
            self.add(self.sum(terms) == 0)
        for length in set(lengths.values()):
            self.add(self.sum(cut[length]) >= 0)

        def read() -> list[Counter[Any]]:
            names = defaultdict[int, list[Any]](list)
            for name, length in lengths.items():
                names[length] += [name] * self[made[name]]
            found = paths(arcs, [self[x] for x in flows], {n: len(x) for n, x in names.items()})
            return [Counter(names[length].pop() for length in path) for path in found]

        return made, read
