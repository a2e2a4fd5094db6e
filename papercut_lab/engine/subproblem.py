"""The seam between the engine and whoever knows what a pattern may hold.

The engine turns duals into a value for each piece, and asks. A subproblem answers with its most
valuable patterns, and with a limit on any that it may have missed.
"""

import itertools
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..core.clock import Clock
from .flows import Bars, Flow, Pair, Pieces, Sum
from .knapsack import Floats, Ints
from .master import Pattern, Source

MOST_OFFERS = 60


@dataclass(frozen=True)
class Prices:
    """Duals of the master's rows and of a node's own, and their dual objective `value`.

    With `farkas` they prove the columns so far infeasible, and costs do not count.
    """

    rows: Floats
    flows: Mapping[Sum, float] = field(default_factory=dict)
    farkas: bool = False
    value: float = -np.inf


@dataclass(frozen=True, eq=False)
class Scope:
    """One LP: its rows' `sides`, what each still lacks in a dive, and a node's decisions."""

    sides: tuple[Floats, Floats] = (np.empty(0), np.empty(0))
    wanted: Floats | None = None
    at_most: Mapping[Flow, float] = field(default_factory=dict)
    at_least: Mapping[Flow, float] = field(default_factory=dict)


class Question(NamedTuple):
    """Which patterns of these sources are worth more than they cost? Lists are by source.

    A pattern's reduced cost is its source's entry in `costs`, less the `values` of its pieces.
    None need hold more than the `limits`. `effort` is about how many states a search may keep.
    """

    sources: list[int]
    values: list[Floats]
    limits: list[Ints]
    costs: Floats
    tolerance: Floats
    prices: Prices
    scope: Scope
    known: Container[Pattern]
    clock: Clock
    effort: int = 0

    @property
    def thresholds(self) -> Floats:
        """What a pattern's pieces must be worth to improve the LP."""
        return self.costs + self.tolerance


class Offers(NamedTuple):
    """(reduced cost, pattern) pairs. No pattern of the k-th source goes below `least[k]`.

    That holds even if the search was not `complete`.
    """

    patterns: list[tuple[float, Pattern]]
    least: list[float]
    complete: bool


class Subproblem(ABC):
    """Finds the patterns of the sources that name it as their `nest`. Only `price` is a must.

    The knapsack of a bar adds arcs to these flows, and can split any whole arc flows into patterns.
    """

    sheds = False  # whether, in a dive, it can offer patterns within what the rows still lack

    @abstractmethod
    def price(self, question: Question) -> Offers: ...

    def guess(self, question: Question) -> Iterable[Pattern]:
        """Patterns from a quick method that proves nothing. `price` waits until these fail."""
        return ()

    def flows(self, sources: Sequence[Source], pattern: Pattern) -> dict[Flow, int]:
        """What one use of the pattern adds to each flow that may be branched on."""
        s = pattern.source
        return {Bars(s): 1, **{Pieces(s, i): count for i, count in pattern.counts}}

    def amount(self, source: Source, pattern: Pattern, flow: Flow) -> int:
        """What one use of the pattern adds to a flow of its source."""
        if isinstance(flow, Bars):
            return 1
        counts = dict(pattern.counts)
        if isinstance(flow, Pair):
            return (flow.piece in counts) + (flow.other in counts) == (1 if flow.split else 2)
        return counts.get(flow.piece, 0)

    def whole(self, s: int, source: Source, uses: Mapping[Pattern, float]) -> Counter | None:
        """Whole uses of patterns with the same flows, which are whole, or None if none is found."""
        if round(sum(uses.values())) != 1:
            return None
        counts: Counter[int] = Counter()
        for pattern, use in uses.items():
            counts.update({i: count * use for i, count in pattern.counts})
        mean = Pattern(s, tuple((i, round(n)) for i, n in sorted(counts.items()) if round(n)))
        return Counter([mean]) if mean in uses or self.allows(mean) else None

    def allows(self, pattern: Pattern) -> bool:
        """Is this mean of some patterns surely a pattern too?"""
        return False

    def describe(self, sources: Sequence[Source], flow: Flow) -> str:
        source = sources[flow.source or 0]
        if isinstance(flow, Bars):
            return f"uses of {source.name}"
        piece = source.pieces[flow.piece].name
        if isinstance(flow, Pair):
            other = source.pieces[flow.other].name
            return f"{piece} {'parted from' if flow.split else 'with'} {other} in {source.name}"
        return f"{piece} in {source.name}"


def one_each(
    question: Question, best: Floats, missed: Floats, pattern: Callable[[int], Pattern]
) -> Offers:
    """The offers of a search that keeps one pattern for each source.

    `best` is its worth, or minus infinity if none beats the threshold. `missed` is the most that
    one could be worth among those not tried, and `pattern(k)` gets that of the k-th source.
    """
    question.clock.check()
    reduced = question.costs - best
    order = np.argsort(reduced, kind="stable")[: np.isfinite(reduced).sum()].tolist()
    every = ((reduced.item(k), pattern(k)) for k in order)
    new = (offer for offer in every if offer[1] not in question.known)
    certain = np.maximum(best, question.thresholds)
    least = question.costs - np.maximum(certain, missed)
    complete = bool((missed <= certain).all())
    return Offers(list(itertools.islice(new, MOST_OFFERS)), least.tolist(), complete)
