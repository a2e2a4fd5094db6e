"""Pricing: given the prices of the rows, find patterns that are worth more than they cost."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..core.clock import Clock
from .bar import Knapsack, PricingFunction
from .flows import WHOLE, Bars, Flow, Sum, Triple, distance_to_whole
from .knapsack import Floats
from .master import Master, Pattern, by_source, column_of
from .pieces import PieceArrays
from .subproblem import Prices, Question, Scope, Subproblem

STATES = (2_000, 50_000, 2_000_000)  # short searches first: any good pattern will do until the end
PATTERNS_A_ROUND = 40
SHARE = 1e-9
EVERYTHING = Scope()


@dataclass(frozen=True)
class Priced:
    """New patterns of negative reduced cost, best first, and each source's least reduced cost.

    `reduced` is a valid lower bound even when the search was not `complete`. `offered` is all that
    the subproblems gave, best first, of use or not.
    """

    patterns: list[Pattern]
    reduced: list[float]
    complete: bool
    offered: list[Pattern] = field(default_factory=list)


class Pricing:
    """Puts the questions to a master's subproblems. A source with no `nest` gets a `Knapsack`."""

    def __init__(
        self,
        master: Master,
        clock: Clock,
        function: PricingFunction | None = None,
        states: Sequence[int] = (),
    ) -> None:
        self.master, self.clock, self.function = master, clock, function
        self._states, sources = states or STATES, master.sources
        self.pieces, self.share = PieceArrays(sources), SHARE
        groups = defaultdict(list)
        for s, source in enumerate(sources):
            groups[source.nest or (id(source.pieces), source.most)].append(s)
        asked = [
            group
            for group in groups.values()
            if sources[group[0]].nest or any(piece.limit for piece in sources[group[0]].pieces)
        ]
        knapsacks = sum(not sources[group[0]].nest for group in asked)
        quota = max(4, PATTERNS_A_ROUND // max(1, knapsacks))
        self._of: dict[int, Subproblem] = {}
        for group in groups.values():
            own = [sources[s] for s in group]
            self._of |= dict.fromkeys(group, own[0].nest or Knapsack(own, quota, function))
        self._groups = [(group, np.array(group)) for group in asked]
        self._costs = np.array([source.cost for source in sources], float)

    def __call__(
        self, prices: Prices, lp_value: float, known: Container[Pattern], scope: Scope = EVERYTHING
    ) -> Priced:
        """Price with ever more effort until something is found."""
        tolerance = self.tolerances(prices, lp_value)
        waiting = list(self.questions(prices, tolerance, known, scope))
        guesses = dict.fromkeys(p for own, question in waiting for p in own.guess(question))
        if new := self.improving(list(guesses), prices, lp_value, known):
            return Priced(new, [-np.inf] * len(tolerance), False, new)
        offers, reduced = list[tuple[float, Pattern]](), (-tolerance).tolist()
        for effort in self._states:
            asked, waiting = waiting, []
            for subproblem, question in asked:
                patterns, least, complete = subproblem.price(question._replace(effort=effort))
                offers += patterns
                waiting += [(subproblem, question)] * (not complete)
                for s, lowest in zip(question.sources, least, strict=True):
                    reduced[s] = lowest
            offers.sort()
            new = [p for cost, p in offers if cost < -tolerance[p.source] and p not in known]
            if new or not waiting:
                break
        # A known pattern can refute a proof of infeasibility.
        refuted = prices.farkas and not new and (np.array(reduced) < -1e4 * tolerance).any()
        return Priced(new, reduced, not waiting and not refuted, [p for _, p in offers])

    def questions(
        self, prices: Prices, tolerance: Floats, known: Container[Pattern], scope: Scope
    ) -> Iterator[tuple[Subproblem, Question]]:
        values, limits = self.pieces.values(prices), self.pieces.limits(scope.wanted)
        costs = self.bar_costs(prices)
        for group, index in self._groups:
            own = (
                [values[s] for s in group],
                [limits[s] for s in group],
                costs[index],
                tolerance[index],
            )
            yield self._of[group[0]], Question(group, *own, prices, scope, known, self.clock)

    def improving(
        self, patterns: list[Pattern], prices: Prices, lp_value: float, known: Container[Pattern]
    ) -> list[Pattern]:
        if not (new := [pattern for pattern in patterns if pattern not in known]):
            return []
        tolerance = self.tolerances(prices, lp_value)
        return [p for p in new if self.reduced_cost(p, prices) < -tolerance[p.source]]

    def reduced_cost(self, pattern: Pattern, prices: Prices) -> float:
        cost, feeds = column_of(self.master.sources, pattern)
        earned = sum(prices.rows.item(row) * amount for row, amount in feeds.items())
        for flow, dual in prices.flows.items():
            earned += dual * self.amount(pattern, flow)
        return (0 if prices.farkas else cost) - earned

    def tolerances(self, prices: Prices, lp_value: float) -> Floats:
        """For each source, the reduced cost that counts as zero.

        It is a share of the source's own cost, far less than a step even over a whole plan.
        """
        sources, step = self.master.sources, self.master.step
        if prices.farkas:
            largest = max([*np.abs(prices.rows), *map(abs, prices.flows.values())])
            return np.full(len(sources), 1e-9 * largest)
        share = min(self.share, max(1e-14, 1e-3 * step / max(abs(lp_value), 1e-9) or 1))
        sizes = np.maximum(np.abs(self._costs), np.abs(self.bar_costs(prices)))
        return share * np.maximum(sizes, step or 1)

    def bar_costs(self, prices: Prices) -> Floats:
        """The reduced cost of a bar of each source before any piece is cut from it."""
        duals, feeds = prices.rows.item, (source.feeds for source in self.master.sources)
        earned = np.array([sum(duals(r) * amount for r, amount in f.items()) for f in feeds], float)
        for flow, dual in prices.flows.items():
            if isinstance(flow, Bars):
                earned[slice(None) if flow.source is None else flow.source] += dual
        return (0.0 if prices.farkas else self._costs) - earned

    # What branching asks of the subproblems

    def flows(self, uses: Mapping[Pattern, float]) -> dict[Flow, float]:
        totals: dict[Flow, float] = defaultdict(float)
        for pattern, use in uses.items():
            flows = self._of[pattern.source].flows(self.master.sources, pattern)
            for flow, amount in flows.items():
                totals[flow] += use * amount
        return dict(totals)

    def amount(self, pattern: Pattern, flow: Sum) -> int:
        if isinstance(flow, Triple):
            return sum(n for i, n in pattern.counts if i in flow.pieces) // 2
        s = pattern.source
        if flow.source not in (s, None):
            return 0
        return self._of[s].amount(self.master.sources[s], pattern, flow)

    def whole(self, uses: Mapping[Pattern, float]) -> Counter[Pattern] | None:
        """Where all flows are whole: whole uses of patterns with the same flows, if found."""
        patterns = Counter[Pattern]()
        for s, own in by_source(uses).items():
            if all(distance_to_whole(use) <= WHOLE for use in own.values()):
                patterns += {pattern: round(use) for pattern, use in own.items()}
            elif (found := self._of[s].whole(s, self.master.sources[s], own)) is not None:
                patterns += found
            else:
                return None
        return patterns

    def describe(self, flow: Flow) -> str:
        if flow.source is None:
            return "bars in all"
        return self._of[flow.source].describe(self.master.sources, flow)
