"""What an exercise is, and what its check has to work with."""

import copy
import itertools
import math
import numbers
import reprlib
import runpy
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, wraps
from random import Random
from typing import Any, NamedTuple

from ...core.shipped import NOTEBOOKS
from .watching import OURS, CalledSolver, TooMuchWork, failure, limited, own_line

ENDLESS = 20_000_000  # lines of Python
PROGRAMME, MODEL = "a dynamic programme", "a model in SCIP"
GENERATION = "column generation"


class Wrong(Exception):
    """The answer is wrong, and the message says how."""


@dataclass(frozen=True)
class Exercise:
    """`verify` tries the answer on inputs that grow, so that the first to fail is a small one.

    It raises `Wrong`, or lets the `NotImplementedError` of an untouched exercise through.
    Whatever it returns is told to a learner who has passed. A teacher's `hidden` check is
    written in the same way, is never handed out, and follows `verify` in marking.
    """

    name: str
    verify: Callable[[Any, Random], str | None]
    hints: Sequence[str] = ()
    hidden: Callable[[Any, Random], object] | None = None


class Large(NamedTuple):
    """An input too large to quote, which only the `method` finishes within so many `lines`."""

    about: str
    method: str
    lines: int = 2_000_000


class Call:
    """One call of the learner's function, which can be quoted back to them."""

    def __init__(
        self, function: Callable[..., Any], *arguments: Any, large: Large | None = None
    ) -> None:
        name = getattr(function, "__name__", "your function")
        quoted = (each.__name__ if callable(each) else repr(each) for each in arguments)
        self.text = f"{name}({', '.join(quoted)})"
        if large:
            self.text = f"on {large.about}, {name}"
        self._quote = reprlib.repr if large else repr
        lines, copies = large.lines if large else ENDLESS, copy.deepcopy(arguments)
        try:
            with limited(lines, solver=not large or large.method != PROGRAMME):
                self.answer = function(*copies)
        except NotImplementedError:
            raise
        except TooMuchWork as stop:
            why = "Does it loop for ever, or try too much?"
            if large:
                why = f"It is right on small inputs, but this size takes {large.method}."
            stopped = f"was stopped after {lines:,} lines of Python"
            raise Wrong(f"{self.text} {stopped}. {why}{own_line(stop)}") from None
        except CalledSolver:
            raise Wrong(f"{name} calls SCIP. This exercise asks for {PROGRAMME}.") from None
        except Exception as error:
            raise Wrong(f"{self.text} {failure(error)}") from None
        if self.answer is None:
            raise Wrong(f"{self.text} returned nothing. Is a `return` missing?")

    def require(self, condition: object, complaint: str) -> None:
        """Unless the condition holds, the answer is wrong, and the learner is told why."""
        if not condition:
            raise Wrong(f"{self.text} returned {self._quote(self.answer).rstrip('.')}. {complaint}")

    def number(self) -> float:
        self.require(isinstance(self.answer, numbers.Real), "It should be a number.")
        return float(self.answer)

    def is_about(self, right: float) -> bool:
        return math.isclose(self.number(), right, rel_tol=1e-6, abs_tol=1e-6)

    def truth(self) -> bool:
        known = isinstance(self.answer, numbers.Integral) or str(self.answer) in ("True", "False")
        self.require(known and self.answer in (True, False), "It should be True or False.")
        return bool(self.answer)

    def pattern_and_number(self, size: int, name: str) -> tuple[list[int], int]:
        pair = isinstance(self.answer, tuple | list) and len(self.answer) == 2
        whole = pair and isinstance(self.answer[1], numbers.Integral)
        self.require(whole, f"It should be a pair: (pattern, {name}).")
        return self.counts(size, self.answer[0]), int(self.answer[1])

    def counts(self, size: int, part: Any = None) -> list[int]:
        """The answer, or a part of it, as `size` whole numbers."""
        given = self.answer if part is None else part
        values = list(given) if hasattr(given, "__len__") else []
        whole = all(
            isinstance(n, numbers.Real)
            and -1e-6 < float(n) < 1e9
            and abs(float(n) - round(float(n))) < 1e-6
            for n in values
        )
        self.require(
            whole and len(values) == size and not isinstance(given, dict | set),
            f"It should be a list of length {size}, of whole numbers that are not negative.",
        )
        return [round(n) for n in values]


def rationed(pricer: Callable[..., Any], calls: int = 200) -> Callable[..., Any]:
    """For a small input, on which a loop that never ends would take minutes to run its lines."""
    made = itertools.count()

    @wraps(pricer)
    def counted(*arguments: Any, **named: Any) -> Any:
        if next(made) == calls:
            raise RuntimeError(
                f"it has priced {calls} times. Is a column that cannot improve the LP added again "
                "and again? Compare its worth with its own cost, and allow 1e-6."
            )
        return pricer(*arguments, **named)

    return counted


@cache
def solutions(lesson: str) -> dict[str, Any]:
    """Ours, by name. They pass the small inputs by brute force, and so may judge the large ones."""
    return runpy.run_path(str(NOTEBOOKS / "solutions" / f"{lesson}.py"), run_name=OURS)


def require_value(answer: Any, ours: Callable[..., float], *arguments: Any, large: Large) -> None:
    call, right = Call(answer, *arguments, large=large), ours(*arguments)
    call.require(call.is_about(right), f"The answer is {right:.8g}.")
