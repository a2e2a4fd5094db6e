"""The subproblem that a user writes: a function from costs to a block's cheapest solution."""

import math
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .answers import Asked, Counts, broken
from .flows import Pair, Pieces
from .knapsack import Floats
from .master import Pattern
from .subproblem import MOST_OFFERS, Offers, Question, Scope, Subproblem

NO_LIMIT = 2**53
REMEMBERED = 30_000  # counts of a block's latest solutions, to catch a function that misses one


@dataclass(frozen=True, eq=False, repr=False)
class Block:
    """A part of a model whose rules only `price` knows. See docs/plugins.md.

    `variables` maps any keys to the model's variables, which are totals over the `copies`. A copy
    that is used pays `cost`. `price(costs)` returns the cheapest solution as `{key: count}`, or a
    list that includes it. `quick` is the same, but is asked first, and may miss.
    """

    variables: Mapping[Any, Any]
    price: Callable[..., Any]
    copies: int = 1
    cost: float = 0
    quick: Callable[..., Any] | None = None

    def __repr__(self) -> str:
        return f"Block({len(self.variables)} variables, copies={self.copies}, cost={self.cost})"


class Outgrown(Exception):
    """A solution could break a variable's upper bound that has no row."""


class BlockPricing(Subproblem):
    """`row` limits the copies, and one of the master's costs is `unit` of the user's.

    No solution is expected to count more of a key than `expected` says. It `pays` to use a copy
    whose own cost is below 0.
    """

    def __init__(
        self, name: str, block: Block, row: int, unit: float, expected: list[float], pays: bool
    ) -> None:
        self.block, self._row, self._unit, self._expected = block, row, unit, expected
        self.keys: list[Hashable] = list(block.variables)
        self.exact = Asked(f"The pricing function of {name}", block.price, self.keys)
        self._quick = block.quick and Asked(f"The quick function of {name}", block.quick, self.keys)
        self.means: set[Counts] = set()  # solutions that the function did not give
        self._pays, self.sheds = pays, self.exact.takes_limits
        self._zero_one = True  # every solution so far
        self._recent = np.zeros((max(32, REMEMBERED // (len(self.keys) + 30)), len(self.keys)))
        self._given: dict[Counts, int] = {}  # each with its row of `_recent`, oldest first
        self._scope: Scope | None = None

    def price(self, question: Question) -> Offers:
        if not self._enter(question):
            return Offers([], [0.0], True)
        zero_one, costs = self._zero_one, self._costs(question)
        if (solutions := self._ask(self.exact, costs, question)) is None:
            raise self.exact.fault(
                "returned None, but must return its cheapest solution, however dear"
            )
        for counts in solutions:
            if fault := broken(counts, self._together, self._apart):
                kind, i, j = fault
                pair = f"{self.keys[i]!r} and {self.keys[j]!r}"
                solution = self.exact.named(counts)
                raise self.exact.fault(f"returned {solution}, but had to keep {pair} {kind}")
        if zero_one and not self._zero_one and self._required:
            return self.price(question)  # a reward for taking a key is one for taking many
        # A copy that is used for nothing is no better than one unused, unless using it pays.
        solutions = solutions or ([] if self._pays else [()])
        cheapest = min((_total(costs, counts) for counts in solutions), default=math.inf)
        cheapest = self._vetted(cheapest, costs)
        (s,), (values,), (fixed,) = question.sources, question.values, question.costs.tolist()
        offers = sorted((fixed - _total(values, c), Pattern(s, c)) for c in set(solutions))
        # What the required keys were rewarded with, every solution at this node collects.
        reward = -(costs + values)[self._required].sum() if self._required and zero_one else 0
        least = fixed + cheapest + reward if solutions else 0.0
        return Offers(offers[:MOST_OFFERS], [least], True)

    def guess(self, question: Question) -> Iterator[Pattern]:
        if self._quick and self._enter(question):
            for counts in self._ask(self._quick, self._costs(question), question) or ():
                if not broken(counts, self._together, self._apart):
                    yield Pattern(question.sources[0], counts)

    def allows(self, pattern: Pattern) -> bool:
        """A whole mean of solutions keeps to any linear rules that they keep to."""
        if self.block.copies == 1:
            self.means.add(pattern.counts)
        return self.block.copies == 1

    def _enter(self, question: Question) -> bool:
        """Read the decisions of a new node or dive, and say whether a copy is left to use."""
        scope, (s,) = question.scope, question.sources
        if scope is not self._scope:
            none = [flow for flow, most in scope.at_most.items() if flow.source == s and most < 1]
            some = [flow for flow, n in scope.at_least.items() if flow.source == s and n > 0]
            pairs = [flow for flow in none if isinstance(flow, Pair)]
            self._together = [(pair.piece, pair.other) for pair in pairs if pair.split]
            self._apart = [(pair.piece, pair.other) for pair in pairs if not pair.split]
            self._limits = np.where(question.limits[0] < NO_LIMIT, question.limits[0], np.inf)
            for flow, most in scope.at_most.items():
                if flow.source == s and isinstance(flow, Pieces):
                    self._limits[flow.piece] = min(most, self._limits[flow.piece])
            self._steer = (self._limits == 0).astype(float)
            alone = self.block.copies == 1
            self._required = [flow.piece for flow in some if isinstance(flow, Pieces) and alone]
            self._scope = scope
        return self.block.copies > 0 and (scope.wanted is None or scope.wanted[self._row] > 0.5)

    def _costs(self, question: Question) -> Floats:
        """A key that is ruled out costs more than all the rest, and a required one earns that.

        The duals of the decisions would be enough in the end, but only after many more rounds.
        """
        values, steer = question.values[0], self._steer
        if self._required and self._zero_one:
            steer = steer.copy()
            steer[self._required] = -1
        return steer * (1 + 2 * np.abs(values).sum()) - values

    def _ask(self, asked: Asked, costs: Floats, question: Question) -> list[Counts] | None:
        given = costs if question.prices.farkas else costs * self._unit
        self._given_unit = 1 if question.prices.farkas else self._unit
        solutions = asked(given.tolist(), self._together, self._apart, self._limits)
        question.clock.check()
        for counts in solutions or ():
            if counts not in self._given:
                self._remember(counts)
        return solutions

    def _remember(self, counts: Counts) -> None:
        if any(count > self._expected[i] for i, count in counts):
            raise Outgrown
        self._zero_one &= all(count == 1 for _, count in counts)
        self.means.discard(counts)
        full = len(self._given) == len(self._recent)
        slot = self._given.pop(next(iter(self._given))) if full else len(self._given)
        self._given[counts], self._recent[slot] = slot, 0
        self._recent[slot, [i for i, _ in counts]] = [count for _, count in counts]

    def _vetted(self, cheapest: float, costs: Floats) -> float:
        """Raises if an earlier solution is cheaper, by more than a solver's tolerance."""
        recent = self._recent[: len(self._given)]
        totals = recent @ costs
        if not len(totals) or totals.min() >= cheapest - 1e-9:
            return cheapest
        cheaper = np.flatnonzero(totals < cheapest - 1e-9)
        if self.exact.takes_limits:
            cheaper = cheaper[(recent[cheaper] <= self._limits).all(1)]
        held = recent[cheaper] > 0
        for pairs, breaks in (self._together, np.not_equal), (self._apart, np.logical_and):
            if pairs:
                one, other = np.transpose(pairs)
                obeying = ~breaks(held[:, one], held[:, other]).any(1)
                held, cheaper = held[obeying], cheaper[obeying]
        for k in cheaper.tolist():
            counts = Pattern.of(0, recent[k]).counts
            if totals[k] < cheapest - 1e-6 * (1 + recent[k] @ np.abs(costs)):
                best, missed = cheapest * self._given_unit, totals[k] * self._given_unit
                raise self.exact.fault(
                    f"missed {self.exact.named(counts)}, which it gave earlier. That costs "
                    f"{missed:.10g}, and the best that it gave now costs {best:.10g}. "
                    "A function that may miss belongs in `quick`"
                )
            cheapest = min(cheapest, totals.item(k))
        return cheapest


def _total(numbers: Floats, counts: Counts) -> float:
    return sum([numbers.item(i) * count for i, count in counts])
