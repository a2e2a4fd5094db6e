"""Dual smoothing (Wentges 1997): price between the LP's duals and the best ones seen so far.

The duals of a degenerate LP leap from corner to corner, and the patterns that they ask for are
soon of no use. The *centre*, the prices that gave the best bound, moves calmly.
"""

import math
from collections.abc import Callable, Container, Generator, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from .ascent import climb
from .master import Master, Pattern
from .pricing import Priced, Pricing
from .subproblem import Prices, Scope

Tuning = Callable[[float, bool], float]
"""(the centre's weight, whether the bound was rising towards the LP's duals) -> the next weight."""

HEAVIEST, NUDGE = 0.99, 1e-3
FINE = 0.01  # a later ascent's stride, as a share of the first one's longest
CALLS = 1.2  # of the subproblems in a later ascent, for each row
KEPT = 3  # of an ascent's patterns, for each row


def self_tuning(weight: float, rising: bool) -> float:
    """The rule of Pessoa, Sadykov, Uchoa and Vanderbeck (2018)."""
    return max(0, weight - 0.1) if rising else min(HEAVIEST, weight + 0.1 * (1 - weight))


def between(centre: Prices, prices: Prices, weight: float) -> Prices:
    """The dual objective is concave, so the mix of the values is no more than the mix's value."""
    flows = {flow: weight * dual for flow, dual in centre.flows.items()}
    for flow, dual in prices.flows.items():
        flows[flow] = flows.get(flow, 0) + (1 - weight) * dual
    rows = weight * centre.rows + (1 - weight) * prices.rows
    return Prices(rows, flows, value=weight * centre.value + (1 - weight) * prices.value)


@dataclass
class Smoothing:
    """Keeps the best `bound` of one LP. Without a `tuning`, it prices at the LP's own duals."""

    tuning: Tuning | None = None
    weight: float = 0.5
    centre: Prices | None = None
    bound: float = -math.inf
    steps: int = 0  # of the ascent, before the next round
    stride: float = 0  # that suits an ascent near the optimum, once it is known

    def below(self, master: Master) -> "Smoothing":
        """A start for this LP with more restrictions."""
        steps = int(CALLS * len(master.rows) / len(master.sources)) if self.stride else 0
        return replace(self, steps=steps)

    def tries(
        self,
        pricing: Pricing,
        prices: Prices,
        value: float,
        known: Container[Pattern],
        scope: Scope,
    ) -> Iterator[Priced]:
        """Price ever nearer the LP's duals, until a pattern improves the LP.

        Smoothed prices can miss one, so only the last try, at the duals themselves, is `complete`.
        """
        if self.steps and self.centre and len(pricing.master.once) == len(pricing.master.sources):
            found = yield from self._climb(pricing, self.centre, scope)
            if new := [pattern for pattern in found if pattern not in known]:
                yield Priced(new, [], complete=False)
                return
        distance, first = 1 - min(self.weight, HEAVIEST), True
        while self.tuning and self.centre and not prices.farkas and distance < 1:
            asked = between(self.centre, prices, 1 - distance)
            priced = pricing(asked, value, (), scope)
            bound = self._note(pricing, asked, priced)
            if first and math.isfinite(bound):
                rising = _nudged_bound(pricing, asked, prices, priced) > bound
                self.weight = self.tuning(self.weight, rising)
            patterns = pricing.improving(priced.offered, prices, value, known)
            yield replace(priced, patterns=patterns, complete=False)
            if patterns:
                return
            distance, first = 2 * distance, False
        priced = pricing(prices, value, known, scope)
        if not prices.farkas:
            bound = self._note(pricing, prices, priced)
            if self.tuning and not self.weight:
                self.weight = self.tuning(0, bound >= self.bound)
        yield priced

    def _climb(
        self, pricing: Pricing, start: Prices, scope: Scope
    ) -> Generator[Priced, None, list[Pattern]]:
        """Move the centre by `ascent`, and return the latest patterns."""
        steps, self.steps, first = self.steps, 0, not self.stride
        latest: dict[Pattern, int] = {}
        ascent = islice(climb(pricing, start, scope, self.stride or 1), steps)
        for step, (prices, bound, patterns, stride) in enumerate(ascent):
            if bound > self.bound:
                self.centre, self.bound = prices, bound
            if first:
                self.stride = max(self.stride, FINE * stride)
            latest |= dict.fromkeys(patterns, step)
            yield Priced([], [], complete=False)
        return sorted(latest, key=latest.__getitem__)[-KEPT * len(start.rows) :]

    def _note(self, pricing: Pricing, prices: Prices, priced: Priced) -> float:
        duals = prices.rows if self.tuning else None
        bound = pricing.master.lagrangian(prices.value, priced.reduced, duals)
        if bound > self.bound:
            self.centre, self.bound = prices, bound
        return bound


def _nudged_bound(pricing: Pricing, asked: Prices, prices: Prices, priced: Priced) -> float:
    """The bound a small step from `asked` towards `prices`, if the best patterns stay the best."""
    reduced = list(priced.reduced)
    for s, pattern in {p.source: p for p in reversed(priced.offered)}.items():
        reduced[s] += NUDGE * (pricing.reduced_cost(pattern, prices) - reduced[s])
    nudged = between(asked, prices, 1 - NUDGE)
    return pricing.master.lagrangian(nudged.value, reduced, nudged.rows)
