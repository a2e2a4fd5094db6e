"""Checking a proof that an LP is infeasible."""

import math
from collections.abc import Sequence


def farkas_sign(terms: Sequence[tuple[float, float, float]]) -> int:
    """1 if the multipliers prove infeasibility, -1 if their negatives do, and 0 if neither do.

    A term is (multiplier, lower, upper): one for each row, and one for each plain variable with
    minus its weighted column sum as the multiplier. They are a proof if the least that the terms
    can add up to is positive, and no pattern has a positive weighted sum; pricing tests that part.
    SoPlex, the LP solver in SCIP, now and then returns a ray with every sign reversed.
    """
    noise = 1e-9 * max((abs(y) for y, _, _ in terms), default=0)
    for sign in (1, -1):
        signed = ((sign * y, lower, upper) for y, lower, upper in terms if abs(y) > noise)
        if math.fsum(y * (lower if y > 0 else upper) for y, lower, upper in signed) > noise:
            return sign
    return 0
