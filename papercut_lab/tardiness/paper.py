"""The model (1) to (7) of Lemos, Cherri and de Araujo, with as many batches as items.

Z[i, k] says that item i was finished before batch k. The time at which batch k ends has a variable
of its own, which keeps the rows (3) short. The paper mentions valid inequalities without printing
them. These are ours, and hold because some best plan finishes one more item in each batch.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..bars.model import without_surplus
from ..core.exact import Exact
from ..engine.master import Master, Pattern, Row, Solution, Variable
from .model import Bars, BatchModel, Order

Key = tuple[str | int, ...]


class BigM:
    """Source k * len(stock) + s is stock s in batch k, with every item as a piece."""

    def __init__(self, model: BatchModel, material: Exact, *, inequalities: bool = True) -> None:
        self._model, self._size = model, len(model.items)
        cutting = model.cutting(material if inequalities else 0)
        self._rows = list(cutting.rows)  # (2), and the limits on stock
        self._feeds: dict[Key, dict[int, float]] = defaultdict(dict)
        self._clock()
        self._lateness()
        self._finishing()
        if inequalities:
            self._inequalities()

        sources, each = [], range(self._size)
        for k in each:
            pieces = [
                replace(piece, feeds={i: 1} | self._feeds["cut", i, k])
                for i, piece in enumerate(cutting.sources[0].pieces)
            ]
            sources += [replace(source, pieces=pieces) for source in cutting.sources]
        variables = [
            *(self._variable(("end", k), 0, model.horizon) for k in each),
            *(self._variable(("T", i), model.shop.weights.item(i), model.horizon) for i in each),
            *(self._variable(("Z", i, k), 0, 1) for i in each for k in each[1:]),
        ]
        self.master = Master(self._rows, sources, variables, model.costs.step)

    def _clock(self) -> None:
        for k in range(self._size):
            cut: dict[Key, float] = {("cut", i, k): -1 for i in range(self._size)}
            self._row({("end", k): 1, ("end", k - 1): -1} | cut, 0, 0)

    def _lateness(self) -> None:
        """(3). M is the least that can switch the row off."""
        for i, due in enumerate(self._model.shop.dues.tolist()):
            for k in range(self._size):
                self._row(
                    {("T", i): 1, ("end", k): -1, ("Z", i, k): self._model.horizon - due}, -due
                )

    def _finishing(self) -> None:
        """(4)."""
        for i, demand in enumerate(self._model.demands):
            for k in range(1, self._size):
                self._row({("cut", i, q): 1 for q in range(k)} | {("Z", i, k): -demand}, 0)

    def _inequalities(self) -> None:
        """Finished items stay so; k are finished before batch k; and those take some least time."""
        size, shop = self._size, self._model.shop
        for k in range(1, size):
            self._row({("Z", i, k): 1 for i in range(size)}, k)
        for i in range(size):
            for k in range(2, size):
                self._row({("Z", i, k): 1, ("Z", i, k - 1): -1}, 0)
            others = np.sort(np.delete(shop.demands, i))
            late = np.maximum(0, shop.demands[i] + np.cumsum([0, *others]) - shop.dues[i]).tolist()
            savings: dict[Key, float] = {("Z", i, k): late[k] - late[k - 1] for k in range(1, size)}
            self._row({("T", i): 1, **savings}, late[-1])

    def _row(self, terms: Mapping[Key, float], lower: float, upper: float = np.inf) -> None:
        for key, amount in terms.items():
            if amount:
                self._feeds[key][len(self._rows)] = amount
        self._rows.append(Row(f"row {len(self._rows)}", lower, upper))

    def _variable(self, key: Key, cost: float, upper: float) -> Variable:
        return Variable(str(key), cost, self._feeds[key], upper=upper, integer=key[0] == "Z")

    def solution(self, bars: Bars, order: Order) -> Solution:
        """A plan in this model's terms."""
        place, stocks = np.argsort(order).tolist(), len(self._model.stock)
        patterns, pieces = {}, np.zeros(self._size)
        for (stock, counts), times in bars.items():
            k = min(place[i] for i, _ in counts)
            patterns[Pattern(k * stocks + stock, counts)] = times
            pieces[k] += times * sum(n for _, n in counts)
        ends = pieces.cumsum()
        late = np.maximum(0, ends[place] - self._model.shop.dues)
        finished = [int(turn < k) for turn in place for k in range(1, self._size)]
        return Solution(patterns, [*ends.tolist(), *late.tolist(), *finished])

    def plan(self, solution: Solution) -> tuple[Bars, Order]:
        bars: Bars = Counter()
        for (source, counts), times in sorted(solution.patterns.items()):
            bars[Pattern(source % len(self._model.stock), counts)] += times
        owed, turns = list(self._model.demands), [0] * self._size
        for source, counts in sorted(solution.patterns):
            for i, n in counts:
                if owed[i] > 0:
                    owed[i] -= n * solution.patterns[Pattern(source, counts)]
                    turns[i] = source
        return without_surplus(bars, self._model.demands), np.argsort(turns, kind="stable").tolist()

    def in_every_batch(self, patterns: list[Pattern]) -> list[Pattern]:
        stocks = len(self._model.stock)
        ways = dict.fromkeys((source % stocks, counts) for source, counts in patterns)
        return [Pattern(k * stocks + s, counts) for k in range(self._size) for s, counts in ways]
