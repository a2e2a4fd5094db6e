"""Alternative modes as a master problem: (11) to (15) of the paper, and the way back to a plan.

    minimise    sum over stocks k and patterns p of  price[k] * x[p, k]
    subject to  sum over the modes m of product j of  z[j, m] = demand[j]                    (12)
                sum over p of  count[i, p] * x[p, k] >= sum of  bill[i, k, m] * z[j, m]      (13)

The paper's (12) allows more than the demand, which never helps. `Stacks` puts the model on a saw.
"""

import math
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction

from ..bars.model import without_surplus
from ..bars.problem import Stock
from ..bars.stacks import Stacks
from ..core.exact import Exact, shown
from ..core.scaling import CostScale
from ..engine.master import Master, Pattern, Piece, Row, Solution, Source, Variable
from .problem import Build, Lengths, Mode, ModeCut, Modes, ModesPlan, Product

Bill = Counter[tuple[str, Exact]]
"""Pieces by stock and length."""


def bill_of(mode: Mode) -> Bill:
    bill: Bill = Counter()
    for part in mode.pieces:
        bill[part.stock, part.length] += part.count
    return +bill


class ModesModel:
    """Variable number n is `choices[n]`, a product and a mode that the stock allows.

    Row r is `sizes[r]`, a stock and a length. Flat source s cuts `stock[s]`.
    """

    def __init__(self, problem: Modes) -> None:
        self.problem = problem
        self._bars = {bar.name: bar for bar in problem.stock}
        self.products = [product for product in problem.products if product.demand]
        self.choices = [(p, mode) for p in self.products for mode in p.modes if not self.flaw(mode)]
        self._bills = [bill_of(mode) for _, mode in self.choices]
        self._most: Bill = Counter()
        for product in self.products:
            largest: Bill = Counter()
            for n in self.numbers(product):
                largest |= self._bills[n]
            self._most.update({size: product.demand * count for size, count in largest.items()})
        self.sizes = sorted(self._most, key=lambda size: (size[0], -size[1]))
        self.stock = [bar for bar in problem.stock if any(bar.name == s for s, _ in self.sizes)]
        saw = problem.cycle_cost, problem.piece_cost
        self.costs = CostScale([*(bar.price for bar in self.stock), *saw])
        self._flat = self._flat_master()
        self.stacks = Stacks(self._flat, problem.max_stack, *map(self.costs.inside, saw))

    def numbers(self, product: Product) -> list[int]:
        return [n for n, (owner, _) in enumerate(self.choices) if owner is product]

    def flaw(self, mode: Mode) -> str:
        """Why this mode cannot be built at all, if it cannot."""
        for stock, length in bill_of(mode):
            if self._bars[stock].available == 0:
                return f"{mode.name!r} needs {stock!r}, of which none is available"
            if length > self._usable(self._bars[stock]):
                return f"{mode.name!r} needs a piece of {shown(length)}, too long for {stock!r}"
        return ""

    def steel_cost(self, n: int) -> Exact:
        """What a choice's pieces cost by their length, as if nothing were wasted."""
        bars = self._bars
        parts = self._bills[n].items()
        return sum(
            Fraction(bars[s].price * size * count, bars[s].length) for (s, size), count in parts
        )

    def _usable(self, bar: Stock) -> Exact:
        return bar.length - self.problem.trim_start - self.problem.trim_end

    def _flat_master(self) -> Master:
        rows = [Row(f"size {r}", lower=0) for r in range(len(self.sizes))]
        row_of, variables = {size: r for r, size in enumerate(self.sizes)}, []
        for product in self.products:
            for n in self.numbers(product):
                feeds = {len(rows): 1} | {
                    row_of[size]: -count for size, count in self._bills[n].items()
                }
                variables.append(
                    Variable(f"mode {n}", 0, feeds, upper=product.demand, integer=True)
                )
            rows.append(Row(f"product {len(rows)}", product.demand, product.demand))
        sources = [self._source(bar, rows) for bar in self.stock]
        return Master(rows, sources, variables, self.costs.step)

    def _source(self, bar: Stock, rows: list[Row]) -> Source:
        """Adds a row if the stock is limited. Each piece and the bar gain one kerf."""
        kerf = self.problem.kerf
        own = {
            r: length + kerf for r, (stock, length) in enumerate(self.sizes) if stock == bar.name
        }
        scale = math.lcm(*(length.denominator for length in own.values()))
        pieces = [
            Piece(shown(length - kerf), int(length * scale), self._most[self.sizes[r]], {r: 1})
            for r, length in own.items()
        ]
        bars, feeds = sum(piece.limit for piece in pieces), {}
        if bar.available is not None or not bar.price:
            bars = bars if bar.available is None else min(bars, bar.available)
            feeds = {len(rows): 1}
            rows.append(Row(f"stock {len(rows)}", upper=bars))
        room, cost = int((self._usable(bar) + kerf) * scale), self.costs.inside(bar.price)
        return Source(bar.name, room, pieces, cost, feeds, bars=bars, unit=Fraction(1, scale))

    def plan(self, solution: Solution) -> ModesPlan:
        counts = [round(value) for value in solution.values]
        builds = [
            Build(product=product.name, mode=mode.name, count=count)
            for (product, mode), count in zip(self.choices, counts, strict=True)
            if count
        ]
        cuts = []
        for (n, pieces), times in sorted(self._needed_of(solution.patterns, counts).items()):
            s, height = self.stacks.kinds[n]
            lengths = [Lengths(length=self.sizes[r][1], count=count) for r, count in pieces]
            cuts.append(
                ModeCut(stock=self.stock[s].name, times=times, stack=height, pieces=tuple(lengths))
            )
        return ModesPlan(builds=tuple(builds), cuts=tuple(cuts))

    def _needed_of(self, patterns: Mapping[Pattern, int], built: list[int]) -> Counter[Pattern]:
        """The patterns with rows in place of piece numbers. Needless pieces are left uncut."""
        by_row, sources = Counter[Pattern](), self.stacks.master.sources
        for (n, counts), times in sorted(patterns.items()):
            by_row[Pattern(n, tuple((min(sources[n].pieces[i].feeds), c) for i, c in counts))] += (
                times
            )
        pairs = [(bill, n) for bill, n in zip(self._bills, built, strict=True) if n]
        needs = [sum(n * bill[size] for bill, n in pairs) for size in self.sizes]
        return without_surplus(by_row, needs, self.stacks.heights)
