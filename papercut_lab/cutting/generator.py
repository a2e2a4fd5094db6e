"""Made-up cutting problems."""

import numbers
import random
from collections.abc import Callable, Mapping
from typing import TypeVar

from ..errors import InputError, unknown
from .problem import CuttingStock, Item, Stock

T = TypeVar("T")


def seeded(seed: int) -> Callable[[int, int], int]:
    """Draws whole numbers from low to high, using only what is the same in every Python."""
    rng = random.Random(seed)
    return lambda low, high: low + int(rng.random() * (high - low + 1))


def require_counts(**counts: object) -> None:
    """Refuse a generator's sizes unless they are whole numbers from 1."""
    for name, count in counts.items():
        if not isinstance(count, numbers.Integral) or int(count) < 1:
            raise InputError(f"{name}: must be a whole number, 1 or more, not {count!r}.")


def level(factor: str, name: str, levels: Mapping[str, T]) -> T:
    """What a generator means by this level of one of its factors."""
    if name not in levels:
        raise InputError(f"{factor}: {unknown('level', name, levels)}")
    return levels[name]


def generate(seed: int = 0, *, items: int = 8, most: int = 12) -> CuttingStock:
    """A metal shop's order, in millimetres: `items` lengths, and up to `most` pieces of each.

    Lengths run from 300 to 3000. Bars of 6000 are unlimited, a few shorter ones are cheaper by the
    metre, and the blade is 4 wide.
    """
    require_counts(items=items, most=most)
    between = seeded(seed)
    lengths = sorted((between(60, 600) * 5 for _ in range(items)), reverse=True)
    return CuttingStock(
        items=tuple(Item(length=length, demand=between(1, most)) for length in lengths),
        stock=(
            Stock(name="standard", length=6000, cost=48),
            Stock(name="short", length=4500, cost=34, available=between(2, 6)),
        ),
        kerf=4,
    )
