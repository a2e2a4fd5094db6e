"""A problem, the family that it belongs to, and the check of a plan."""

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, ClassVar, Generic, TypeVar

from .errors import InputError
from .exact import Exact, plain, shown
from .records import Record

ProblemT = TypeVar("ProblemT", bound=Record, covariant=True)
PlanT = TypeVar("PlanT", bound=Record, covariant=True)
Methods = dict[str, Callable[..., None]]


@dataclass(frozen=True, repr=False)
class Verdict:
    """The cost of a plan, or every rule that it breaks. True if it breaks none.

    Where a problem ranks `goals`, the cost is the first goal's total.
    """

    exact_cost: Exact | None
    faults: tuple[str, ...] = ()
    totals: Mapping[str, Exact] = field(default_factory=dict)
    goals: tuple[str, ...] = ()

    @property
    def rank(self) -> tuple[Exact, ...]:
        """Of two valid plans, the one with the lower rank is the better."""
        return (self.exact_cost or 0, *(self.totals[goal] for goal in self.goals[1:]))

    @property
    def cost(self) -> float | None:
        return None if self.exact_cost is None else plain(self.exact_cost)

    def __bool__(self) -> bool:
        return not self.faults

    def __repr__(self) -> str:
        if self.exact_cost is None:
            return "\n- ".join(("The plan is not valid:", *self.faults))
        return f"The plan is valid and costs {shown(self.exact_cost)}."


@dataclass(frozen=True)
class Family:
    """One kind of problem. `prices` names the fields that a plan pays for, such as "stock.cost".

    Its functions are in the files beside its `problem.py`, and are loaded on demand, since SCIP,
    numba and Altair are slow to load. A family may also be a single file. See `Run` for the
    `tolerance`.
    """

    kind: str
    problem: type[Record]
    plan: type[Record]
    prices: tuple[str, ...] = ()
    tolerance: float = 0

    def file(self, name: str) -> Any:
        """Its `check`, `methods`, `generator`, `report` or `chart`."""
        folder, _, file = self.problem.__module__.rpartition(".")
        if folder and file == "problem":
            return import_module(f"{folder}.{name}")
        return sys.modules[self.problem.__module__]

    @property
    def check(self) -> Callable[[Any, Any], Verdict]:
        return self.file("check").check

    @property
    def methods(self) -> Methods:
        """The first is the default. Each takes the problem, a `Run`, and options by keyword."""
        return self.file("methods").METHODS

    def least_cost(self, problem: Any, prices: Mapping[str, int]) -> Exact | None:
        """The bound that these prices prove, in a family whose `check` file can work one out."""
        own = getattr(self.file("check"), "least_cost", None)
        return own(problem, prices) if own and prices else None

    def warm_up(self, problem: Record) -> None:
        """Compile the kernels that only some problems need. Importing `methods` does the rest."""
        if own := getattr(self.file("methods"), "warm_up", None):
            own(problem)


class Problem(Record, Generic[ProblemT, PlanT]):
    """A subclass gives its own type and its plan's, so that an editor knows its results."""

    family: ClassVar[Family]

    def __class_getitem__(cls, types: Any) -> Any:
        return cls  # the types are for editors alone, and pydantic would make a class of them


def family_of(problem: object) -> Family:
    if not isinstance(problem, Problem) or not hasattr(problem, "family"):
        kind = type(problem).__name__
        raise InputError(f"Expected a problem, such as a CuttingStock, but got a {kind}.")
    return problem.family


def check(problem: Problem[ProblemT, PlanT], plan: PlanT | Mapping[str, Any] | None) -> Verdict:
    """Recount a plan by plain arithmetic. The plan may be given as it appears in JSON."""
    family = family_of(problem)
    record = family.plan(**plan) if isinstance(plan, Mapping) else plan
    if record is None:
        return Verdict(None, ("There is no plan.",))
    if not isinstance(record, family.plan):
        raise InputError(f"Expected a {family.plan.__name__}, but got a {type(plan).__name__}.")
    return family.check(problem, record)
