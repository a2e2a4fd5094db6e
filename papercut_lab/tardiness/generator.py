"""Made-up problems with due dates, over the factors that the paper varied."""

from fractions import Fraction

from ..bars.problem import LENGTHS, Stock
from ..core.generating import level, require_counts, seeded
from .problem import DueItem, Tardiness

DEADLINES = {"tight": (10, 60), "loose": (30, 100)}  # percent of the time that the order takes
WEIGHTS = {"light": 10, "heavy": 1}  # what divides a draw from 1 to 10


def generate(
    seed: int = 0,
    *,
    items: int = 5,
    most: int = 6,
    lengths: str = "mixed",
    deadlines: str = "tight",
    weights: str = "heavy",
    dates: int | None = None,
) -> Tardiness:
    """`items` lengths with up to `most` pieces of each, from bars of 1000 that cost 10.

    The items share `dates` due dates. By default each has its own.
    """
    require_counts(items=items, most=most, dates=items if dates is None else dates)
    between = seeded(seed)
    sizes, early = level("lengths", lengths, LENGTHS), level("deadlines", deadlines, DEADLINES)
    divisor = level("weights", weights, WEIGHTS)
    order = [(between(*sizes), between(1, most), between(1, 10)) for _ in range(items)]
    total = sum(demand for _, demand, _ in order)
    dues = [max(1, total * between(*early) // 100) for _ in range(dates or items)]
    wanted = tuple(
        DueItem(length=length, demand=n, due=dues[i % len(dues)], weight=Fraction(weight, divisor))
        for i, (length, n, weight) in enumerate(order)
    )
    return Tardiness(items=wanted, stock=(Stock(name="tube", length=1000, cost=10),))
