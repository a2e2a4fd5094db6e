"""Cutting stock as a master problem (Gilmore and Gomory 1961), and the way back to a plan.

    minimise    sum over patterns p of  cost[p] * x[p]
    subject to  sum over p of  count[i, p] * x[p] >= demand[i]     for each length i
                sum over the patterns p of stock s of  x[p] <= available[s]

Covering the demand is as good as meeting it: a piece too many is simply left uncut.
"""

import math
from collections import Counter, deque
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, groupby

from ..core.exact import Exact
from ..core.scaling import CostScale
from ..engine.master import Master, Pattern, Piece, Row, Solution, Source
from .problem import BarProblem, Cut, CuttingPlan, Item


class PatternModel:
    """The problem in whole numbers.

    Each piece and each bar gains one kerf, since n pieces need only n - 1 cuts between them. Items
    of one length share a row, longest first. `stock[s]` is the bar of source s.
    """

    def __init__(self, problem: BarProblem) -> None:
        self.problem = problem
        wanted = [item for item in problem.items if item.demand]
        self.groups = self._grouped(sorted(wanted, key=lambda item: -item.length))
        alike = [group[0].length + problem.kerf for group in self.groups]
        self.names = ["/".join(item.name for item in group) for group in self.groups]
        self.demands = [sum(item.demand for item in group) for group in self.groups]

        scale = math.lcm(*(length.denominator for length in alike))
        self.lengths = [int(length * scale) for length in alike]
        grain = math.gcd(*self.lengths) or 1  # pieces can end only at its multiples
        spare = problem.kerf - problem.trim_start - problem.trim_end
        room = {bar: (bar.length + spare) * scale // grain * grain for bar in problem.stock}
        shortest = min(self.lengths, default=math.inf)
        self.stock = [bar for bar in problem.stock if bar.available != 0 and room[bar] >= shortest]
        self.capacities = [room[bar] for bar in self.stock]
        self.position = Fraction(1, scale)

        self.costs = CostScale(bar.price for bar in self.stock)
        self.most = self._binding_limits() if any(problem.limits) else (0, 0)

    def _binding_limits(self) -> tuple[int, int]:
        """The most pieces and lengths on a bar, or 0 for a limit that no pattern could break."""
        room, fit = max(self.capacities, default=0), 0
        kinds = sum(end <= room for end in accumulate(reversed(self.lengths)))
        for length, demand in zip(reversed(self.lengths), reversed(self.demands), strict=True):
            count = min(demand, room // length)
            fit, room = fit + count, room - count * length
        pieces, lengths = self.problem.limits[0] or fit, self.problem.limits[1] or kinds
        return pieces * (pieces < fit), lengths * (lengths < min(kinds, pieces))

    def _grouped(self, items: list[Item]) -> list[list[Item]]:
        return [list(group) for _, group in groupby(items, key=lambda item: item.length)]

    def master(self) -> Master:
        rows, pieces, sources = [], [], []
        for i, (name, demand) in enumerate(zip(self.names, self.demands, strict=True)):
            rows.append(Row(f"demand {i}", lower=demand))
            pieces.append(Piece(name, self.lengths[i], demand, {i: 1}))
        for s, (bar, capacity) in enumerate(zip(self.stock, self.capacities, strict=True)):
            bars, feeds = sum(self.demands), {}
            # Free bars need a limit too, or branching could ask for ever more of them.
            if bar.available is not None or not bar.price:
                bars, feeds = min(bars, bar.available or bars), {len(rows): 1}
                rows.append(Row(f"stock {s}", upper=bars))
            cost = self.costs.inside(bar.price)
            source = Source(bar.name, capacity, pieces, cost, feeds, bars=bars, unit=self.position)
            if any(self.most):
                source = replace(source, most_pieces=self.most[0], most_kinds=self.most[1])
            sources.append(source)
        return Master(rows, sources, step=self.costs.step)

    def material_bound(self) -> Exact | None:
        """The cost of the cheapest bars that add up to the order, or None if too few exist."""
        left = sum(n * length for n, length in zip(self.demands, self.lengths, strict=True))
        cost = Fraction(0)
        offers = zip(self.stock, self.capacities, strict=True)
        for bar, capacity in sorted(offers, key=lambda o: Fraction(o[0].price, o[1])):
            taken = left if bar.available is None else min(left, bar.available * capacity)
            cost += Fraction(taken, capacity) * bar.price
            left -= taken
        return None if left else self.costs.round_up(cost)

    def plan(self, solution: Solution) -> CuttingPlan:
        owed = {item.name: item.demand for group in self.groups for item in group}
        return self.hand_out(solution.patterns, owed)

    def patterns(self, plan: CuttingPlan) -> Counter[Pattern]:
        """The way back from a plan."""
        rows = {item.name: i for i, group in enumerate(self.groups) for item in group}
        sources, patterns = {bar.name: s for s, bar in enumerate(self.stock)}, Counter[Pattern]()
        for cut in plan.cuts:
            counts = Counter[int]()
            for name, count in cut.pieces.items():
                counts[rows[name]] += count
            patterns[Pattern(sources[cut.stock], tuple(sorted(counts.items())))] += cut.times
        return patterns

    def hand_out(self, patterns: Mapping[Pattern, int], owed: dict[str, int]) -> CuttingPlan:
        """Give the pieces to the named items that are `owed` them, and leave any others uncut."""
        queues = [deque(item.name for item in group) for group in self.groups]
        cuts: dict[tuple[int, tuple[tuple[str, int], ...]], int] = {}
        for pattern, left in sorted(patterns.items(), key=_longest_first):
            while left and (pieces := _next_bar(pattern, queues, owed)):
                times = min(left, *(owed[name] // count for name, count in pieces.items()))
                for name, count in pieces.items():
                    owed[name] -= times * count
                key = pattern.source, tuple(pieces.items())
                cuts[key] = cuts.get(key, 0) + times
                left -= times
        names = [bar.name for bar in self.stock]
        plan = (Cut(stock=names[s], times=n, pieces=dict(held)) for (s, held), n in cuts.items())
        return CuttingPlan(cuts=tuple(plan))


class ItemModel(PatternModel):
    """For problems in which two items of one length cannot stand in for each other."""

    def _grouped(self, items: list[Item]) -> list[list[Item]]:
        return [[item] for item in items]


def without_surplus(
    bars: Mapping[Pattern, int], demands: Sequence[int], heights: Sequence[int] = ()
) -> Counter[Pattern]:
    """The same bars with any needless piece left uncut. The first bars keep theirs.

    With `heights`, a pattern of source s is cut from a stack of heights[s] bars.
    """
    owed, exact = list(demands), Counter[Pattern]()
    for (source, counts), left in bars.items():
        k = heights[source] if heights else 1
        while left and (kept := [(i, min(n, -(-owed[i] // k))) for i, n in counts if owed[i] > 0]):
            times = min(left, *(max(1, owed[i] // (k * n)) for i, n in kept))
            exact[Pattern(source, tuple(kept))] += times
            left -= times
            for i, n in kept:
                owed[i] -= times * k * n
    return exact


def _longest_first(use: tuple[Pattern, int]) -> tuple[int, list[tuple[int, int]]]:
    return use[0].source, [(i, -count) for i, count in use[0].counts]


def _next_bar(pattern: Pattern, queues: list[deque[str]], owed: dict[str, int]) -> dict[str, int]:
    """Fill the pattern's places with the items that are first in line for each length."""
    pieces = {}
    for i, places in pattern.counts:
        while queues[i] and not owed[queues[i][0]]:
            queues[i].popleft()
        for name in queues[i]:
            if not places:
                break
            pieces[name] = min(places, owed[name])
            places -= pieces[name]
    return pieces
