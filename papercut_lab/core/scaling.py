"""Between a problem's exact costs and the floating-point costs of its model."""

import math
from collections.abc import Iterable
from fractions import Fraction

from .exact import Exact, common_measure


class CostScale:
    """Every plan costs a whole combination of the given amounts, and so a multiple of `measure`.

    Inside the model, costs count in `unit`: the measure, unless that makes numbers too large for
    an LP. It follows the smallest amount where it can, since the largest may never be paid.
    `step` is the measure in that unit.
    """

    def __init__(self, amounts: Iterable[Exact]) -> None:
        sizes = [max(amount, -amount) for amount in amounts]
        self.measure = common_measure(sizes)
        digits = [int(size / self.measure).bit_length() for size in sizes if size] or [0]
        self.unit = self.measure * 2 ** max(0, min(digits) - 14, max(digits) - 24)
        self.step = float(self.measure / self.unit)

    def inside(self, cost: Exact) -> float:
        return float(cost / self.unit)

    def bound_inside(self, bound: Exact) -> float:
        """Like `inside`, but never above the truth."""
        nearest = self.inside(bound)
        above = Fraction(nearest) * self.unit > bound
        return math.nextafter(nearest, -math.inf) if above else nearest

    def outside(self, bound: float) -> Exact:
        """A bound on the model, as the least exact cost that it allows."""
        return self.round_up(Fraction(bound) * self.unit)

    def round_up(self, cost: Exact) -> Exact:
        return math.ceil(cost / self.measure) * self.measure
