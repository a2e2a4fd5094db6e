"""The shop's master problem. A column is one way to use one coil.

    minimise    the coils' prices, the rolling of their sub-coils, and the surplus
    subject to  each order gets its weight (and with a tolerance, no more than it takes)
                each kind of coil is used no more often than it is in stock

A column counts for a share f of what an order needs, and for no more than 1. Whole columns whose
shares add up to 1 also keep the *rounding rows*

    sum of (floor(k * f) + 1) over the columns with f > 0  >=  k + 1,        k = 1, 2, ...

since each term is above k * f. For k = 1: an order takes two coils, unless one fills it. These are
not linear in the strips, so an order's first, second, ... strip on a coil are different pieces.
Branching on them is then branching on "at least so many strips".
"""

import functools
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..core.clock import Clock
from ..core.exact import Exact
from ..engine.knapsack import Floats
from ..engine.master import Master, Pattern, Piece, Row, Solution, Source, Variable
from ..engine.pieces import PieceArrays
from ..engine.subproblem import Offers, Prices, Question, Subproblem, one_each
from .plant import Cuts, Group, Plant
from .pricing import Coils, best_uses

ROUNDINGS = range(1, 9)


class _Place(NamedTuple):
    """Where a group's pieces are in its coil's list: its own, and each order's."""

    group: Group
    own: int
    orders: dict[int, range]


class ShopModel(Subproblem):
    """What is left to plan once `kept` is cut, on these `coils`. It also prices them.

    Coils that are alike share a source. With `totals` each has its own, so that branching can
    tell them apart, and whole variables count the coils, sub-coils and strips, to be branched on
    first.
    """

    def __init__(
        self, plant: Plant, coils: Sequence[int], kept: Cuts, *, totals: bool = False
    ) -> None:
        self.plant, self.kept = plant, kept
        self._rows: list[Row] = []
        self._variables: list[Variable] = []
        self._totals: dict[object, int] | None = {} if totals else None
        self._cover: dict[tuple[int, str], int] = {}  # rows, by order and steel
        self._choice: dict[tuple[int, str], int] = {}
        self._weighed: dict[int, int] = {}
        self.needs: list[Exact] = [0] * len(plant.widths)
        self._allowed: list[Exact | None] = []  # the most that each order can still take
        steels = {j: plant.problem.coils[i].steel for i in kept for j in kept[i]}
        for j, delivered in enumerate(plant.delivered(kept)):
            self._add_order(j, delivered, steels.get(j))
        self.coils: list[list[int]] = []  # of each source
        self._places: list[list[_Place]] = []
        alike = defaultdict(list)
        for i in coils:
            alike[i if totals else plant.kinds[i]].append(i)
        sources = [source for same in alike.values() if (source := self._source(same))]
        self._source_of = {i: s for s, same in enumerate(self.coils) for i in same}
        self.master = Master(self._rows, sources, self._variables)
        self._arrays = self._as_arrays()

    def _row(self, name: str, lower: float = -math.inf, upper: float = math.inf) -> int:
        self._rows.append(Row(name, lower, upper))
        return len(self._rows) - 1

    def _add_order(self, j: int, delivered: Fraction, steel: str | None) -> None:
        """(2.3) to (2.6), (3.3) and (3.4). `steel` is one that the order has had already."""
        order, tolerance = self.plant.problem.orders[j], self.plant.problem.tolerance
        self.needs[j] = need = max(Fraction(0), self.plant.least[j] - delivered)
        self._allowed.append(
            None if tolerance is None else order.weight * (1 + tolerance) - delivered
        )
        sides = [float(need), *(k + 1 for k in ROUNDINGS)] if need else []
        steels = [steel] if order.one_steel and steel else order.steels
        if order.one_steel and len(steels) > 1:
            one = self._row(f"one steel for {order.name}", 1, 1)
            most = sum(self.plant.rooms) // self.plant.widths[j] + 1
            for option in steels:
                self._cover[j, option] = len(self._rows)
                covers = {self._row(f"{order.name} in {option}", 0): -side for side in sides}
                only = self._choice[j, option] = self._row(f"only {option}", upper=0)
                feeds = {one: 1, only: -most, **covers}
                self._variables.append(
                    Variable(f"{order.name} in {option}", 0, feeds, 0, 1, True, 4)
                )
        else:
            self._cover |= {(j, option): len(self._rows) for option in steels}
            for side in sides if need else ():
                self._row(order.name, side)
        if tolerance is not None or order.surplus_cost:
            row = self._weighed[j] = self._row(
                f"weight of {order.name}", upper=float(order.weight - delivered)
            )
            most_over = math.inf if tolerance is None else float(tolerance * order.weight)
            name, cost = f"surplus of {order.name}", float(order.surplus_cost)
            self._variables.append(Variable(name, cost, {row: -1}, 0, most_over))

    def _total(self, key: object, priority: int) -> dict[int, float]:
        """What to feed in order to be counted."""
        if self._totals is None:
            return {}
        if key not in self._totals:
            row = self._totals[key] = self._row(f"total {key}", 0, 0)
            most = len(self.plant.rooms) * (1 + max(self.plant.rooms) // min(self.plant.widths))
            self._variables.append(Variable(f"total {key}", 0, {row: -1}, 0, most, True, priority))
        return {self._totals[key]: 1}

    def _source(self, alike: list[int]) -> Source | None:
        plant, i = self.plant, alike[0]
        coil = plant.problem.coils[i]
        pieces, places = list[Piece](), []
        for group in plant.groups[i]:
            orders = [j for j in group.orders if (j, coil.steel) in self._cover]
            needed = [j for j in orders if self.needs[j]]
            if not needed:
                continue
            places.append(place := _Place(group, len(pieces), {}))
            counted = self._total(("sub-coils", group.number), 2) if group.rolled else {}
            pieces.append(
                Piece("sub-coil", group.trims, plant.rooms[i] // group.least, counted, group.cost)
            )
            narrow = plant.widths[needed[-1]] < group.least
            for j in orders if narrow else needed:
                if strips := self._strips(i, group, j, narrow):
                    place.orders[j] = range(len(pieces), len(pieces) + len(strips))
                    pieces += strips
            if not place.orders:  # every strip would be too heavy
                del places[-1], pieces[-1]
        if not pieces:
            return None
        self.coils.append(alike)
        self._places.append(places)
        feeds = {self._row(coil.name, upper=len(alike)): 1, **self._total("coils", 3)}
        if plant.kinds.count(plant.kinds[i]) > 1:
            feeds |= self._total(("coils", plant.kinds[i]), 2)
        room, price = plant.rooms[i], plant.prices[i]
        return Source(
            coil.name, room, pieces, price, feeds, bars=len(alike), unit=plant.unit, nest=self
        )

    def _strips(self, i: int, group: Group, j: int, narrow: bool) -> list[Piece]:
        """A piece for each strip that the order needs, and one for any that widen a sub-coil."""
        plant, name, width = self.plant, self.plant.problem.orders[j].name, self.plant.widths[j]
        key, need = (j, plant.problem.coils[i].steel), self.needs[j]
        top, bottom = plant.kilos[i].numerator * width, plant.kilos[i].denominator  # its weight
        each = {self._weighed[j]: top / bottom} if j in self._weighed else {}
        each |= {self._choice[key]: 1} if key in self._choice else {}
        fit, pieces = min(plant.most_strips, (plant.rooms[i] - group.trims) // width), []
        if (allowed := self._allowed[j]) is not None:
            fit = min(fit, allowed * bottom // top)
        if need:
            each |= self._total(("strips", j), 1)
            share = top * need.denominator, bottom * need.numerator
            cover, kilos = self._cover[key], float(need)
            for part, steps in _counts_for(*share, fit):
                feeds = {cover + k: step for k, step in steps}
                pieces.append(Piece(name, width, 1, {cover: part * kilos, **feeds, **each}))
        if narrow and fit > len(pieces):
            pieces.append(Piece(name, width, fit - len(pieces), each))
        return pieces

    # Between plans and solutions

    def pattern(self, i: int, strips: Mapping[int, int]) -> Pattern | None:
        """The column of a coil with these strips, less any that are of no more use."""
        if (s := self._source_of.get(i)) is None:
            return None
        pieces, counts = self.master.sources[s].pieces, []
        for group, own, orders in self._places[s]:
            held = {
                j: min(strips[j], len(span) - 1 + pieces[span[-1]].limit)
                for j, span in orders.items()
                if strips.get(j)
            }
            if parts := any(self.needs[j] for j in held) and self.plant.sub_coils(group, held):
                counts.append((own, parts))
                for j, n in held.items():
                    counts += _as_pieces(orders[j], n)
        pattern = Pattern(s, tuple(counts))
        fits = sum(pieces[p].length * n for p, n in counts) <= self.plant.rooms[i]
        few = sum(self.strips(pattern).values()) <= self.plant.most_strips
        return pattern if counts and fits and few else None

    def plain_patterns(self) -> list[Pattern]:
        """Columns of one order each, on more coils than it takes, for an LP to start from."""
        patterns, taken = [], [0] * len(self.coils)
        offers = defaultdict(list)
        for s, places in enumerate(self._places):
            for group, _, orders in places:
                for j in orders:
                    offers[j].append((s, group))
        for j in sorted(offers, key=lambda j: len(offers[j])):
            lacking, width = 2.0 * bool(self.needs[j]), self.plant.widths[j]
            for s, group in sorted(offers[j], key=lambda offer: (taken[offer[0]], offer[1].cost)):
                if lacking <= 0:
                    break
                i, each = self.coils[s][0], group.most // width
                strips = self.plant.rooms[i] // (each * width + group.trims) * each
                if pattern := self.pattern(i, {j: strips}):
                    patterns.append(pattern)
                    taken[s] += 1
                    kilos = self.plant.kilos[i] * self.strips(pattern)[j] * width
                    lacking -= len(self.coils[s]) * min(1, float(kilos / self.needs[j]))
        return patterns

    def strips(self, pattern: Pattern) -> dict[int, int]:
        counts = dict(pattern.counts)
        used = (place for place in self._places[pattern.source] if place.own in counts)
        spans = (pair for place in used for pair in place.orders.items())
        return {j: n for j, span in spans if (n := sum(counts.get(p, 0) for p in span))}

    def use(self, pattern: Pattern) -> tuple[int, dict[int, int]]:
        return self.coils[pattern.source][0], self.strips(pattern)

    def promise(self, duals: Floats, clock: Clock) -> dict[int, float]:
        """By how much each coil's best use falls short of its price, as a share of that."""
        sources = self.master.sources
        values = np.concatenate(PieceArrays(sources).values(Prices(duals)))
        best, *_ = best_uses(self._arrays, values, np.zeros(len(sources)), 500, clock.flag)
        return {
            i: max(0, 1 - x / (s.cost or 1))
            for alike, s, x in zip(self.coils, sources, best.clip(0).tolist(), strict=True)
            for i in alike
        }

    def cuts(self, solution: Solution) -> Cuts:
        """The whole plan, with what was kept. The model must have `totals`."""
        used = (pattern for pattern, times in solution.patterns.items() if times and pattern.counts)
        return self.kept | dict(map(self.use, used))

    # What the engine calls

    def price(self, question: Question) -> Offers:
        arrays, values = self._arrays, np.concatenate(question.values)
        states = max(question.effort // 4, question.effort**2 // 200_000)
        best, missed, sub_coils, strips = best_uses(
            arrays, values, question.thresholds, states, question.clock.flag
        )

        def pattern(s: int) -> Pattern:
            counts = []
            for g, (_, own, orders) in enumerate(self._places[s], arrays.groups[s]):
                if sub_coils[g]:
                    counts.append((own, sub_coils.item(g)))
                    held = strips[arrays.orders[g] : arrays.orders[g + 1]].tolist()
                    for span, n in zip(orders.values(), held, strict=True):
                        counts += _as_pieces(span, n)
            return Pattern(s, tuple(counts))

        return one_each(question, best, missed, pattern)

    def allows(self, pattern: Pattern) -> bool:
        return self.pattern(*self.use(pattern)) == pattern

    def _as_arrays(self) -> Coils:
        groups, orders, start = [], list[tuple[int, ...]](), 0
        for source, places in zip(self.master.sources, self._places, strict=True):
            for group, own, spans in places:
                groups.append(
                    (len(orders), start + own, group.rolled, group.least, group.most, group.trims)
                )
                for j, span in spans.items():
                    most = len(span) - 1 + source.pieces[span[-1]].limit
                    orders.append((self.plant.widths[j], start + span[0], start + span[-1], most))
            start += len(source.pieces)
        first, *by_group = np.array(groups, np.int64).reshape(-1, 6).T.copy()
        return Coils(
            np.array([source.length for source in self.master.sources], np.int64),
            np.cumsum([0, *map(len, self._places)], dtype=np.int64),
            self.plant.most_rolled,
            self.plant.problem.max_strips or 0,
            np.append(first, len(orders)),
            *by_group,
            *np.array(orders, np.int64).reshape(-1, 4).T.copy(),
        )


def _as_pieces(span: range, strips: int) -> list[tuple[int, int]]:
    """One of each piece in turn, and any further strips as more of the last."""
    more = strips - len(span) + 1
    return [(piece, 1) for piece in span[:-1][:strips]] + [(span[-1], more)] * (more > 0)


@functools.lru_cache(20_000)
def _counts_for(top: int, bottom: int, most: int) -> list[tuple[float, list[tuple[int, int]]]]:
    """What each further strip adds to an order's share, and to each of its rounding rows.

    One strip is top / bottom of what the order needs.
    """
    strips, before = [], 0
    for n in range(1, min(most, -(-bottom // top)) + 1):
        now = min(n * top, bottom)
        steps = ((k, k * now // bottom - k * before // bottom + (n == 1)) for k in ROUNDINGS)
        strips.append(((now - before) / bottom, [(k, step) for k, step in steps if step]))
        before = now
    return strips
