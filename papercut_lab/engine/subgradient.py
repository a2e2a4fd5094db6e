"""The subgradient method, for a Lagrangian bound that a dynamic programme works out."""

from collections.abc import Callable, Iterator
from typing import Protocol, TypeVar

from .knapsack import Floats

FRESH = 0.15  # the weight of the latest slopes in the direction
SHRINK, SLOWEST = 0.6, 0.003


class Evaluated(Protocol):
    @property
    def bound(self) -> float: ...


T = TypeVar("T", bound=Evaluated)


def ascend(
    evaluate: Callable[[Floats], tuple[T, Floats]],
    prices: Floats,
    target: Callable[[], float],
    patience: int,
) -> Iterator[T]:
    """The best so far, after each evaluation. `evaluate` also gives the slope of every price.

    Steps aim at the `target`, the best plan's cost (Polyak). They follow a running mean of the
    slopes, and shrink after `patience` of them in a row have not raised the bound.
    """
    best, direction, pace, stalled = None, 0 * prices, 1.0, 0
    while pace > SLOWEST:
        (found, slopes), aim = evaluate(prices), target()
        stalled = stalled + 1 if best and found.bound <= best.bound + 1e-6 * aim else 0
        best = best if best and found.bound <= best.bound else found
        yield best
        if stalled and not stalled % patience:
            pace *= SHRINK
        direction = FRESH * slopes + (1 - FRESH) * direction
        if not slopes.any() or not direction.any() or found.bound >= aim:
            return
        prices = prices + direction * pace * (aim - best.bound) / max((direction**2).sum(), 1)
