"""What an exercise is, and what its check has to work with."""

import copy
import itertools
import math
import numbers
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any


class Wrong(Exception):
    """The answer is wrong, and the message says how."""


@dataclass(frozen=True)
class Exercise:
    """`verify` tries the answer on inputs that grow, so that the first to fail is a small one.

    It raises `Wrong`, or lets the `NotImplementedError` of an untouched exercise through.
    """

    name: str
    verify: Callable[[Any, Random], None]
    hints: Sequence[str]


class Call:
    """One call of the learner's function, which can be quoted back to them."""

    def __init__(self, function: Callable[..., Any], *arguments: Any) -> None:
        name = getattr(function, "__name__", "your function")
        self.text = f"{name}({', '.join(map(repr, arguments))})"
        try:
            self.answer = function(*copy.deepcopy(arguments))
        except NotImplementedError:
            raise
        except Exception as error:
            raise Wrong(f"{self.text} raised {type(error).__name__}: {error}") from None
        if self.answer is None:
            raise Wrong(f"{self.text} returned nothing. Is a `return` missing?")

    def require(self, condition: object, complaint: str) -> None:
        if not condition:
            raise Wrong(f"{self.text} returned {self.answer!r}. {complaint}")

    def number(self) -> float:
        self.require(isinstance(self.answer, numbers.Real), "It should be a number.")
        return float(self.answer)

    def is_about(self, right: float) -> bool:
        return math.isclose(self.number(), right, abs_tol=1e-6)

    def truth(self) -> bool:
        known = isinstance(self.answer, numbers.Integral) or str(self.answer) in ("True", "False")
        self.require(known and self.answer in (True, False), "It should be True or False.")
        return bool(self.answer)

    def counts(self, size: int) -> list[int]:
        """The answer as `size` whole numbers."""
        values = list(self.answer) if hasattr(self.answer, "__len__") else []
        whole = all(
            isinstance(n, numbers.Real)
            and -1e-6 < float(n) < 1e9
            and abs(float(n) - round(float(n))) < 1e-6
            for n in values
        )
        self.require(
            whole and len(values) == size and not isinstance(self.answer, dict | set),
            f"It should be a list of length {size}, of whole numbers that are not negative.",
        )
        return [round(n) for n in values]


def dot(left: Sequence[float], right: Sequence[float]) -> float:
    return sum(a * b for a, b in zip(left, right, strict=True))


def every_pattern(lengths: list[int], limits: list[int], bar: int) -> Iterator[tuple[int, ...]]:
    """By brute force, the empty pattern included."""
    for counts in itertools.product(*(range(limit + 1) for limit in limits)):
        if dot(counts, lengths) <= bar:
            yield counts
