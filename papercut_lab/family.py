"""What a problem family registers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from .result import Verdict
from .schema import Record


@dataclass(frozen=True)
class Family:
    """One kind of problem.

    A method takes the problem, a `Run` to report to, and its own options by keyword. `methods`
    imports them on demand, since SCIP and numba are slow to load; the first is the default.
    `prices` names the fields that a plan pays for. See `Run` for the `tolerance`.
    """

    kind: str
    problem: type[Record]
    plan: type[Record]
    methods: Callable[[], Mapping[str, Callable[..., None]]]
    check: Callable[[Any, Any], Verdict]
    example: Callable[..., Record]  # the generator: a seed, and its own keywords
    summary: Callable[[Any, Any], str]
    rows: Callable[[Any, Any], list[dict[str, Any]]]
    prices: tuple[str, ...] = ()
    tolerance: float = 0
