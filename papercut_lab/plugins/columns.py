"""The pattern variables of a model, and an index of them by what they hold."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from pyscipopt import Variable

from ..engine.flows import Bars, Pair, Sum, Triple
from ..engine.master import Pattern


class Column(NamedTuple):
    pattern: Pattern
    x: Variable
    origin: str


class Columns:
    """`made` is every column, oldest first, and `variables` has those that were not dropped."""

    def __init__(self, columns: Sequence[Column] = ()) -> None:
        self.made = list(columns)
        self.variables = {column.pattern: column.x for column in columns}
        self._holders: dict[tuple[int | None, int | None], list[int]] = defaultdict(list)
        self._indexed = 0

    def add(self, column: Column) -> None:
        self.made.append(column)
        self.variables[column.pattern] = column.x

    def read(self, value: Callable[[Variable], float]) -> dict[Pattern, float]:
        return {pattern: use for pattern, x in self.variables.items() if (use := value(x)) > 1e-9}

    def near(self, flow: Sum, first: int) -> Iterator[Column]:
        """The columns from number `first` on that may add to the flow."""
        self._index()
        if isinstance(flow, Triple):
            pieces: list[int | None] = [*flow.pieces]
        else:
            pieces = [None if isinstance(flow, Bars) else flow.piece]
            pieces += [flow.other] if isinstance(flow, Pair) else []
        numbers = set[int]()
        for piece in pieces:
            holders = self._holders[flow.source, piece]
            if not first:
                holders[:] = filter(self._kept, holders)
            numbers.update(takewhile(first.__le__, reversed(holders)))
        return (self.made[j] for j in sorted(numbers) if self._kept(j))

    def _kept(self, j: int) -> bool:
        return self.variables.get(self.made[j].pattern) is self.made[j].x

    def _index(self) -> None:
        for j in range(self._indexed, len(self.made)):
            source, counts = self.made[j].pattern
            self._holders[None, None].append(j)
            self._holders[source, None].append(j)
            for piece, _ in counts:
                self._holders[None, piece].append(j)
                self._holders[source, piece].append(j)
        self._indexed = len(self.made)
