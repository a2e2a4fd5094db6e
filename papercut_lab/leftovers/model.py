"""Cutting with leftovers as a master problem, after Farias (2011), chapter 4.

Each kind of bar is up to three sources, one for each way that it can end: used to the last kerf,
with a loss, or with a leftover. Within one ending the offcut is the bar less its pieces, so its
cost is linear: the bar pays for all its length, and each piece earns its own length back
(equations 4.4 and 4.10).

A piece too many cannot be left uncut here, since that would change the offcut. So the demand rows
have an upper side, and patterns need not be maximal.
"""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from ..bars.model import PatternModel
from ..bars.problem import CuttingPlan
from ..core.exact import Exact, common_measure
from ..core.scaling import CostScale
from ..engine.master import Master, Pattern, Piece, Row, Solution, Source, Variable
from .problem import Goal, Leftovers, LeftoverStock

LARGEST_SIZE = 100  # of a new bar, in their common measure, for their total to be worth counting
Kind = Literal["full", "loss", "leftover"]
KINDS: tuple[Kind, ...] = ("full", "loss", "leftover")


class Ending(NamedTuple):
    """The patterns of stock number `bar` whose pieces and kerfs total `least` to `most`."""

    bar: int
    kind: Kind
    least: int
    most: int


@dataclass(frozen=True)
class Total:
    """A sum over a plan: so much a bar of each ending, a piece of each kind, and a compartment."""

    of_bar: list[Exact]
    of_piece: Mapping[Kind, list[Exact]]
    of_compartment: Exact = 0
    constant: Exact = 0
    scale: CostScale = field(init=False)

    def __post_init__(self) -> None:
        pieces = [amount for amounts in self.of_piece.values() for amount in amounts]
        object.__setattr__(self, "scale", CostScale([*self.of_bar, *pieces, self.of_compartment]))


class LeftoverModel:
    """Source e of every master built here is `endings[e]`."""

    def __init__(self, problem: Leftovers) -> None:
        self.problem, self.order = problem, PatternModel(problem)
        stock: Any = self.order.stock
        self.stock: list[LeftoverStock] = stock
        self.spare = {i.name: i.demand * problem.max_surplus // 100 for i in problem.items}
        self.most = [
            sum(i.demand + self.spare[i.name] for i in group) for group in self.order.groups
        ]
        self.endings = [ending for s in range(len(self.stock)) for ending in self._endings(s)]
        self.sums = [] if problem.ranked_goals else self._sums()
        self.compartments = sorted(
            {bar.compartment for bar in self.stock if bar.compartment is not None}
        )

    def _sums(self) -> list[dict[int, int]]:
        """Whole sums of the counts of bars: the length of the new ones, the remnants, and all.

        The LP can pass a fraction from one stock to the next at little cost, but not out of these.
        """
        new = {s: bar.length for s, bar in enumerate(self.stock) if not bar.remnant}
        measure, every = common_measure(new.values()), dict.fromkeys(range(len(self.stock)), 1)
        sizes = {s: length // measure for s, length in new.items()}
        sums = [sizes, {s: 1 for s in every if s not in new}, every]
        return [w for w in sums if len(w) > 1 and max(w.values()) <= LARGEST_SIZE]

    def usable(self, bar: LeftoverStock) -> Exact:
        return bar.length - self.problem.trim_start - self.problem.trim_end

    def _endings(self, s: int) -> list[Ending]:
        """The windows (4.5), (4.6), (4.11) and (4.12), as positions at which the pieces may end."""
        bar, position, full = self.stock[s], self.order.position, self.order.capacities[s]
        max_loss, min_leftover, max_leftover = self.problem.windows(bar)

        def leaving(offcut: Exact) -> Exact:
            return (self.usable(bar) - offcut) / position

        keep, whole = math.floor(leaving(min_leftover)), math.floor(leaving(0))
        lose = keep + 1 if max_loss is None else math.ceil(leaving(max_loss))
        shortest = 0 if max_leftover is None else math.ceil(leaving(max_leftover))
        endings = [
            Ending(s, "full", whole + 1, full),  # the last kerf runs off the end of the bar
            Ending(s, "loss", max(0, lose), whole),
            Ending(s, "leftover", max(0, shortest), keep),
        ]
        return [e for e in endings if e.most >= max(e.least, self.order.lengths[-1])]

    def total(self, goal: Goal | None) -> Total:
        """One goal's total, or with None the problem's cost."""
        problem = self.problem
        if goal is None:
            rates = {"loss": problem.loss_cost or 0, "leftover": problem.leftover_cost or 0}
            each, extra = problem.piece_cost or 0, problem.surplus_cost or 0
        else:
            rates, each, extra = {"loss": int(goal == "loss")}, 0, 0

        def of_bar(ending: Ending) -> Exact:
            bar = self.stock[ending.bar]
            kept = int(ending.kind == "leftover")
            own = {None: bar.price, "length": bar.length, "leftovers": kept}
            return own.get(goal, 0) + rates.get(ending.kind, 0) * self.usable(bar)

        # Every piece pays the price of surplus, and the constant refunds those that were ordered.
        lengths = [group[0].length for group in self.order.groups]
        return Total(
            [of_bar(ending) for ending in self.endings],
            {
                kind: [each + extra * n - rates.get(kind, 0) * (n + problem.kerf) for n in lengths]
                for kind in KINDS
            },
            (problem.compartment_cost or 0) if goal is None else 0,
            -extra * sum(item.length * item.demand for item in problem.items),
        )

    def nothing(self) -> Total:
        """The aim under which every plan is as good as any other."""
        return Total([0] * len(self.endings), dict.fromkeys(KINDS, [0] * len(self.most)))

    def master(
        self,
        aim: Total,
        held: list[tuple[Total, Exact | None, Exact]],
        limits: list[int] | None = None,
    ) -> Master:
        """Minimise `aim`, with each `held` total between its two sides.

        `limits` caps the copies of each length in one pattern, more tightly than the order does.
        """
        order, count = self.order, len(self.order.groups)
        # (4.17) and (4.18): the demand, and the surplus allowed.
        rows = [Row(f"demand {i}", order.demands[i], self.most[i]) for i in range(count)]
        # The bars of each stock and the leftovers are counted in variables, which the search
        # settles first. Their upper bounds are (4.19) and the limit on new leftovers.
        rows += [Row(f"bars {s}", 0, 0) for s in range(len(self.stock))] + [Row("leftovers", 0, 0)]
        leftovers, first_held = len(rows) - 1, len(rows)
        for k, (total, lower, upper) in enumerate(held):
            least = -math.inf if lower is None else total.scale.inside(lower)
            rows.append(Row(f"goal {k}", least, total.scale.inside(upper)))
        bars = [self.supply(s) for s in range(len(self.stock))]
        counters: list[dict[int, float]] = [{count + s: -1} for s in range(len(self.stock))]
        doors: dict[str, dict[int, float]] = {name: {} for name in self.compartments}
        for s, bar in enumerate(self.stock):  # (3.17): a bar is to hand if its compartment is
            if bar.compartment is not None:
                counters[s][len(rows)], doors[bar.compartment][len(rows)] = 1, -bars[s]
                rows.append(Row(f"fetch {s}", upper=0))
        limit = self.problem.max_new_leftovers
        most_new = sum(bars) if limit is None else limit
        handling = aim.scale.inside(aim.of_compartment)
        variables = [Variable("open", handling, door, 0, 1, True) for door in doors.values()]
        for rank, weights in enumerate(self.sums):
            most = sum(weight * bars[s] for s, weight in weights.items())
            priority = len(self.sums) + 2 - rank
            variables.append(Variable(f"sum {rank}", 0, {len(rows): -1}, 0, most, True, priority))
            for s, weight in weights.items():
                counters[s][len(rows)] = weight
            rows.append(Row(f"sum {rank}", 0, 0))
        for s, feeds in enumerate(counters):
            variables.append(Variable(f"count {s}", 0, feeds, 0, bars[s], True, int(bars[s] == 1)))
        variables.append(Variable("new leftovers", 0, {leftovers: -1}, 0, most_new, True, 4))

        def to_held(amounts: list[Exact]) -> dict[int, float]:
            pairs = enumerate(zip(held, amounts, strict=True), first_held)
            return {row: total.scale.inside(x) for row, ((total, _, _), x) in pairs if x}

        def piece(kind: Kind, i: int) -> Piece:
            feeds = {i: 1} | to_held([total.of_piece[kind][i] for total, _, _ in held])
            cost = aim.scale.inside(aim.of_piece[kind][i])
            return Piece(order.names[i], order.lengths[i], (limits or self.most)[i], feeds, cost)

        pieces = {kind: [piece(kind, i) for i in range(count)] for kind in KINDS}
        sources = []
        for e, (s, kind, least, most) in enumerate(self.endings):
            feeds = {count + s: 1} | to_held([total.of_bar[e] for total, _, _ in held])
            feeds |= {leftovers: 1} if kind == "leftover" else {}
            cost = aim.scale.inside(aim.of_bar[e])
            name = f"{self.stock[s].name} ({kind})"
            sources.append(
                Source(name, most, pieces[kind], cost, feeds, least, bars[s], order.position)
            )
        return Master(rows, sources, variables, aim.scale.step)

    def supply(self, s: int) -> int:
        """The most bars of this stock that a plan can cut: each holds at least one piece."""
        return min(self.stock[s].available or sum(self.most), sum(self.most))

    def classify(self, bar: int, counts: tuple[tuple[int, int], ...]) -> Pattern | None:
        """These pieces on this stock as a pattern, or None if their offcut is forbidden."""
        end = sum(self.order.lengths[i] * n for i, n in counts)
        for e, ending in enumerate(self.endings):
            if counts and ending.bar == bar and ending.least <= end <= ending.most:
                return Pattern(e, counts)
        return None

    def solution(self, patterns: Mapping[Pattern, int]) -> Solution:
        """The patterns, with the values that they give the counting variables."""
        bars: Counter[int] = Counter()
        for pattern, times in patterns.items():
            bars[self.endings[pattern.source].bar] += times
        opened = {self.stock[s].compartment for s in +bars}
        kept = sum(n for p, n in patterns.items() if self.endings[p.source].kind == "leftover")
        counts = [bars[s] for s in range(len(self.stock))]
        sums = [sum(w * bars[s] for s, w in weights.items()) for weights in self.sums]
        doors = [int(c in opened) for c in self.compartments]
        return Solution(patterns, [*doors, *sums, *counts, kept])

    def made(self, patterns: Mapping[Pattern, int]) -> list[int]:
        made = [0] * len(self.most)
        for pattern, times in patterns.items():
            for i, count in pattern.counts:
                made[i] += times * count
        return made

    def plan(self, solution: Solution) -> CuttingPlan:
        owed = {}
        made = self.made(solution.patterns)
        for group, extra, demand in zip(self.order.groups, made, self.order.demands, strict=True):
            for item in group:
                share = min(max(0, extra - demand), self.spare[item.name])
                owed[item.name], extra = item.demand + share, extra - share
        by_stock = {
            Pattern(self.endings[p.source].bar, p.counts): n for p, n in solution.patterns.items()
        }
        return self.order.hand_out(by_stock, owed)
