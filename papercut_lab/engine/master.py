"""The master problem: rows, plain variables, and sources that stand for all the patterns.

    minimise    sum of cost * use, over the patterns of every source and the plain variables
    subject to  row.lower <= sum of what each of them feeds the row <= row.upper

Patterns are used a whole number of times. Lengths here are whole numbers that include the kerf.
Plain cutting stock has a row `>= demand` for each item, a piece that feeds that row 1, and one
source of cost 1 that holds the pieces.
"""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from .knapsack import Floats

Feeds = Mapping[int, float]
"""Row number -> coefficient."""

NOISE = 1e-13
"""Bounds are lowered by this share of the terms they sum: 450 times the rounding of one term."""


@dataclass(frozen=True)
class Row:
    """An `implied` row is a valid inequality: it is there only to tighten the LP."""

    name: str
    lower: float = -math.inf
    upper: float = math.inf
    implied: bool = False


@dataclass(frozen=True)
class Variable:
    """A column that is not a pattern. Those of higher `priority` are branched on first."""

    name: str
    cost: float
    feeds: Feeds
    lower: float = 0
    upper: float = math.inf
    integer: bool = False
    priority: int = 0


@dataclass(frozen=True)
class Piece:
    """Something to cut. Some best plan has no more than `limit` of it on any one bar."""

    name: str
    length: int
    limit: int
    feeds: Feeds
    cost: float = 0


@dataclass(frozen=True, eq=False)
class Source:
    """All the ways to cut one kind of bar: one or more pieces that total `least` to `length`.

    A pattern costs `cost` and feeds `feeds`, plus whatever its pieces cost and feed. Sources that
    hold the same `pieces` object are priced by one knapsack. Some best plan cuts no more than
    `bars` patterns of this source; only a source that can be cut at no cost needs to say so.
    `unit` is the size of one position in the user's units, for display. A `nest` is a
    `Subproblem` that finds the patterns in place of the knapsack. `most_pieces` and
    `most_kinds` limit what one bar holds, unless they are 0; they do not go with `least`.
    """

    name: str
    length: int
    pieces: Sequence[Piece]
    cost: float = 1
    feeds: Feeds = field(default_factory=dict)
    least: int = 0
    bars: float = math.inf
    unit: Fraction = Fraction(1)
    nest: Any = None
    most_pieces: int = 0
    most_kinds: int = 0

    def __post_init__(self) -> None:
        if self.least and any(self.most):
            raise ValueError(f"{self.name} cannot have both `least` and a limit on its pieces.")
        pieces = () if self.nest else self.pieces
        for name, length in [(self.name, self.length), *((p.name, p.length) for p in pieces)]:
            if length != int(length) or length < 1:
                raise ValueError(
                    f"{name} has length {length}, but the knapsack needs positive "
                    "whole numbers: use a smaller unit."
                )

    @property
    def most(self) -> tuple[int, int]:
        return self.most_pieces, self.most_kinds

    def holds(self, counts: Sequence[tuple[int, int]]) -> bool:
        """Do these (piece, count) pairs make a pattern?"""
        return (
            self.least <= sum(self.pieces[i].length * n for i, n in counts) <= self.length
            and sum(n for _, n in counts) <= (self.most_pieces or math.inf)
            and len(counts) <= (self.most_kinds or math.inf)
        )

    @cached_property
    def least_cost(self) -> float:
        """No pattern costs less than this."""
        rebates = (p.cost / p.length if p.length else -math.inf for p in self.pieces if p.cost < 0)
        return self.cost + min(rebates, default=0) * self.length


def pieces_of(sources: Sequence[Source]) -> list[Piece]:
    """Those of a list that several sources hold come once."""
    lists = {id(source.pieces): source.pieces for source in sources}
    return [piece for pieces in lists.values() for piece in pieces]


class Pattern(NamedTuple):
    """One way to cut a bar: the source's number and (piece number, count) pairs, by number."""

    source: int
    counts: tuple[tuple[int, int], ...]

    @classmethod
    def of(cls, source: int, counts: Iterable[int]) -> "Pattern":
        """The pattern with counts[i] copies of piece i."""
        return cls(source, tuple((i, int(count)) for i, count in enumerate(counts) if count))


def by_source(uses: Mapping[Pattern, float]) -> dict[int, dict[Pattern, float]]:
    parts: dict[int, dict[Pattern, float]] = {}
    for pattern, use in uses.items():
        parts.setdefault(pattern.source, {})[pattern] = use
    return parts


class Column(NamedTuple):
    cost: float
    feeds: Feeds


def column_of(sources: Sequence[Source], pattern: Pattern) -> Column:
    source = sources[pattern.source]
    cost, feeds = source.cost, dict(source.feeds)
    for i, count in pattern.counts:
        piece = source.pieces[i]
        cost += count * piece.cost
        for row, amount in piece.feeds.items():
            feeds[row] = feeds.get(row, 0) + count * amount
    return Column(cost, feeds)


class Solution(NamedTuple):
    """How often each pattern is cut, and the value of each plain variable."""

    patterns: Mapping[Pattern, int]
    values: Sequence[float] = ()


@dataclass(frozen=True, eq=False)
class Master:
    """If `step` is not zero, every whole-number solution costs a multiple of it."""

    rows: Sequence[Row]
    sources: Sequence[Source]
    variables: Sequence[Variable] = ()
    step: float = 0

    def cost(self, solution: Solution) -> float:
        cuts = (column_of(self.sources, p).cost * n for p, n in solution.patterns.items())
        rest = (v.cost * x for v, x in zip(self.variables, solution.values, strict=True))
        return math.fsum(cuts) + math.fsum(rest)

    def allows(self, solution: Solution) -> bool:
        """Does it really keep to the rows and fit the bars? SCIP's tolerances are relative."""
        fed: list[list[float]] = [[] for _ in self.rows]
        for pattern, times in solution.patterns.items():
            if times < 0 or not self.sources[pattern.source].holds(pattern.counts):
                return False
            for row, amount in column_of(self.sources, pattern).feeds.items():
                fed[row].append(times * amount)
        for variable, x in zip(self.variables, solution.values, strict=True):
            for row, amount in variable.feeds.items():
                fed[row].append(x * amount)
        totals = zip(self.rows, map(math.fsum, fed), strict=True)
        return all(row.lower - 1e-4 <= total <= row.upper + 1e-4 for row, total in totals)

    def round_up(self, bound: float) -> float:
        """The least cost that a whole-number solution can have, given a safe bound."""
        if not self.step or math.isinf(bound):
            return bound
        return math.ceil(bound / self.step) * self.step

    def beats(self, bound: float, cost: float) -> bool:
        """Might a solution that obeys this (rounded) bound be cheaper than `cost`?"""
        if math.isinf(cost):
            return bound < cost
        return bound < cost - (self.step / 2 or 1e-7 * max(1, abs(cost)))

    def lagrangian(
        self, value: float, reduced: Sequence[float], duals: Floats | None = None
    ) -> float:
        """A bound over all patterns, from a dual value and each source's least reduced cost.

        Every solution costs at least `value` plus the reduced costs of the bars it cuts. With one
        source, of least reduced cost r < 0, that gives these two, of which the higher counts:

            value + bars * r            (Lagrange)
            value / (1 - r / cost)      (Farley 1990)

        The `duals` only sharpen it: that of a row in `once` is raised by what its source can spare.
        """
        if duals is not None:
            spare = (
                min(reduced[s], -duals.item(row)) for s, row in self.once.items() if reduced[s] > 0
            )
            value += sum(spare)
        gains = [(s, -r) for s, r in zip(self.sources, reduced, strict=True) if r < 0]
        bound = value - sum(s.bars * gain for s, gain in gains)
        share = max((gain / s.least_cost for s, gain in gains if s.least_cost > 0), default=0)
        if share and math.isfinite(self._floor):
            free = sum(s.bars * gain for s, gain in gains if s.least_cost <= 0)
            bound = max(bound, (value - free + share * self._floor) / (1 + share))
        return bound - NOISE * max(1, abs(value))

    @cached_property
    def once(self) -> dict[int, int]:
        """The sources that have a row to themselves which allows one pattern, each with its row."""
        parts: list[Any] = [*self.sources, *self.variables, *pieces_of(self.sources)]
        feeders = Counter(row for part in parts for row in part.feeds)
        own = [r for r, row in enumerate(self.rows) if (row.lower, row.upper) == (-math.inf, 1)]
        rows = {r for r in own if feeders[r] == 1}
        feeds = (
            (s, *feed) for s, source in enumerate(self.sources) for feed in source.feeds.items()
        )
        return {s: r for s, r, amount in feeds if r in rows and amount == 1}

    @cached_property
    def _floor(self) -> float:
        """The least that everything but the patterns of positive cost can add up to."""
        rest = sum(min(v.cost * v.lower, v.cost * v.upper) for v in self.variables if v.cost)
        return rest + sum(s.least_cost * s.bars for s in self.sources if s.least_cost < 0)
