"""What dual values prove, worked out again from the values themselves."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from .knapsack import Floats
from .master import NOISE, Variable

Term = tuple[float, float, float]
"""A multiplier, and the lower and upper end of what it multiplies."""


def rightly_signed(duals: Floats, lower: Floats, upper: Floats) -> Floats:
    """The duals with 0 for any that leans on a side its row lacks, as LP tolerances let it."""
    return np.where(np.isfinite(np.where(duals > 0, lower, upper)), duals, 0.0)


def variable_terms(
    variables: Sequence[Variable],
    ranges: Sequence[tuple[float, float]],
    duals: Floats,
    farkas: bool = False,
) -> list[Term]:
    """Each plain variable's reduced cost, with its range. Towards no end, mere noise is 0."""
    terms = []
    for v, (lower, upper) in zip(variables, ranges, strict=True):
        parts = [-duals.item(row) * a for row, a in v.feeds.items()]
        reduced = sum(parts, 0 if farkas else v.cost)
        if not farkas and math.isinf(lower if reduced > 0 else upper):
            reduced *= abs(reduced) > 1e-8 + 1e-12 * sum(map(abs, parts))
        terms.append((reduced, lower, upper))
    return terms


def dual_value(terms: Iterable[Term]) -> float:
    """The least that the terms can add up to, less their rounding error."""
    worths = [y * (lower if y > 0 else upper) for y, lower, upper in terms if y]
    return math.fsum(worths) - NOISE * math.fsum(map(abs, worths))


def farkas_sign(terms: Sequence[Term]) -> int:
    """1 if the multipliers prove infeasibility, -1 if their negatives do, and 0 if neither do.

    They are a proof if the least that the terms can add up to is positive, and no pattern has a
    positive weighted sum; pricing tests that part. SoPlex, the LP solver in SCIP, now and then
    returns a ray with every sign reversed.
    """
    noise = 1e-9 * max((abs(y) for y, _, _ in terms), default=0)
    for sign in (1, -1):
        signed = ((sign * y, lower, upper) for y, lower, upper in terms if abs(y) > noise)
        if math.fsum(y * (lower if y > 0 else upper) for y, lower, upper in signed) > noise:
            return sign
    return 0
