"""What the generators of made-up problems share."""

import numbers
import random
from collections.abc import Callable, Mapping
from typing import TypeVar

from .errors import InputError, unknown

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
