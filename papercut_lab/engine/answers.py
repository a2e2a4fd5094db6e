"""Calling a user's pricing function, and saying what is wrong with its answer."""

import inspect
import itertools
import math
import numbers
import reprlib
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from ..core.errors import InputError
from .knapsack import Floats

Counts = tuple[tuple[int, int], ...]
"""(position of the key, count) pairs, by position."""

Pairs = Sequence[tuple[int, int]]
MOST_SHOWN = 40


class PricingError(InputError):
    """`costs` is all that the function was given, for trying it again."""

    costs: dict[Hashable, float]


class Asked:
    """One function of a block, with keys by their positions."""

    def __init__(self, name: str, function: Callable[..., Any], keys: Sequence[Hashable]) -> None:
        if not callable(function):
            raise InputError(f"{name} must be a function, not {reprlib.repr(function)}.")
        self._name, self._function, self._keys = name, function, keys
        self._once = {key: (i, 1) for i, key in enumerate(keys)}  # shared, to save memory
        try:
            parameters = set(inspect.signature(function).parameters)
        except ValueError:  # compiled code may not say
            parameters = set()
        taken, self.takes_limits = {"together", "apart"} & parameters, "limits" in parameters
        if len(taken) == 1:
            raise InputError(
                f"{name} takes `{taken.pop()}`, but needs both `together` and `apart`."
            )
        self.takes_pairs = bool(taken)
        self._costs: list[float] = []
        self._more: dict[str, Any] = {}

    def __call__(
        self, costs: list[float], together: Pairs, apart: Pairs, limits: Floats
    ) -> list[Counts] | None:
        keys, self._costs, self._more = self._keys, costs, {}
        if self.takes_pairs:
            self._more["together"] = [(keys[i], keys[j]) for i, j in together]
            self._more["apart"] = [(keys[i], keys[j]) for i, j in apart]
        if self.takes_limits:
            whole = (n if n == math.inf else int(n) for n in limits.tolist())
            self._more["limits"] = dict(zip(keys, whole, strict=True))
        try:
            answer = self._function(dict(zip(keys, costs, strict=True)), **self._more)
        except Exception as error:
            raise self.fault(f"raised {type(error).__name__}: {error}") from error
        if answer is None:
            return None
        solutions = answer if isinstance(answer, list | tuple) else [answer]
        if not all(isinstance(solution, Mapping) for solution in solutions):
            form = "but must return {key: count}, or a list of those"
            raise self.fault(f"returned {reprlib.repr(answer)}, {form}")
        return [self._counts(solution) for solution in solutions]

    def _counts(self, solution: Mapping[Hashable, Any]) -> Counts:
        counts = []
        for key, count in solution.items():
            if (once := self._once.get(key)) is None:
                raise self.fault(f"returned the key {key!r}, which is not among its variables")
            if type(count) is not int or count < 0:
                number = float(count) if isinstance(count, numbers.Real | np.bool_) else math.nan
                if not (-1e-6 < number < math.inf and abs(number - round(number)) < 1e-6):
                    rule = "but a count is a whole number, 0 or more"
                    raise self.fault(f"returned {count!r} for {key!r}, {rule}")
                count = round(number)
            if count:
                counts.append(once if count == 1 else (once[0], count))
        return tuple(sorted(counts))

    def named(self, counts: Counts) -> dict[Hashable, int]:
        return {self._keys[i]: count for i, count in counts}

    def fault(self, what: str) -> PricingError:
        """About the latest call."""
        costs = dict(zip(self._keys, self._costs, strict=True))
        first = itertools.islice(costs.items(), MOST_SHOWN)
        shown = "{" + ", ".join(f"{key!r}: {cost:.10g}" for key, cost in first) + "}"
        if len(costs) > MOST_SHOWN:
            shown += f" and {len(costs) - MOST_SHOWN} more, which are all in this error's `costs`"
        pairs = "".join(f", with {kind}={own}" for kind, own in self._more.items() if own)
        error = PricingError(f"{self._name} {what}.\nIt was given the costs {shown}{pairs}.")
        error.costs = costs
        return error


def broken(counts: Counts, together: Pairs, apart: Pairs) -> tuple[str, int, int] | None:
    """The first of Ryan and Foster's decisions that the solution breaks."""
    if not together and not apart:
        return None
    held = dict(counts)
    parted = (("together", i, j) for i, j in together if (i in held) != (j in held))
    joined = (("apart", i, j) for i, j in apart if i in held and j in held)
    return next(itertools.chain(parted, joined), None)
