"""What solving and checking give back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from .exact import Exact, plain, shown
from .trace import Trace

if TYPE_CHECKING:
    import altair as alt
    import pandas as pd

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


def _gap(objective: float | None, bound: float | None) -> float | None:
    if objective is None or bound is None:
        return None
    return (objective - bound) / max(abs(objective), abs(bound)) if objective != bound else 0.0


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
class Progress:
    """The state of a solve that is still running."""

    seconds: float
    objective: float | None
    bound: float | None

    @property
    def gap(self) -> float | None:
        return _gap(self.objective, self.bound)

    def __str__(self) -> str:
        best = "no plan yet" if self.objective is None else f"best {shown(self.objective)}"
        bound = "" if self.bound is None else f", bound {shown(self.bound)}"
        return f"{self.seconds:.1f} s: {best}{bound}"


@dataclass(frozen=True, repr=False, kw_only=True)
class Result:
    """The best plan found, and how much is proved about it.

    No plan of the problem costs less than `bound`. `message` says why there is no plan or no proof.
    `details` is what a method says of its own work, such as the size of its model.
    """

    problem: Any
    method: str
    status: Status
    objective: float | None
    bound: float | None
    plan: Any
    seconds: float
    message: str = ""
    details: Mapping[str, float] = field(default_factory=dict)
    trace: Trace | None = field(default=None, compare=False)

    @property
    def gap(self) -> float | None:
        """The share of the objective that a better plan might still save."""
        return _gap(self.objective, self.bound)

    @property
    def totals(self) -> dict[str, float]:
        """What the plan adds up to, by name. Each family's page lists the names."""
        from .solving import check

        return {name: plain(x) for name, x in check(self.problem, self.plan).totals.items()}

    def table(self) -> "pd.DataFrame":
        """The plan, one row for each pattern."""
        import pandas as pd

        from .families import family_of

        return pd.DataFrame(
            family_of(self.problem).rows(self.problem, self.plan) if self.plan else []
        )

    def chart(self, unit: str = "") -> "alt.TopLevelMixin":
        """The plan as an Altair chart, under its summary. `unit` is named on the axis."""
        from .charts.results import result_chart

        return result_chart(self, unit or getattr(self.problem, "unit", None) or "")

    def __repr__(self) -> str:
        if self.objective is None:
            verdict = "Infeasible" if self.status == "infeasible" else "No plan found"
            return f"{verdict}. {self.message}"
        from .families import family_of

        plan = family_of(self.problem).summary(self.problem, self.plan)
        if self.status == "optimal":
            return f"Proved optimal: {plan}."
        limit = f" No plan can go below {shown(self.bound or 0)}." if self.gap else ""
        return f"Feasible, not proved optimal: {plan}.{limit} {self.message}".rstrip()

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        from .charts.display import bundle

        picture = bundle(self.chart()) if self.plan else {}
        return picture | {"text/plain": repr(self)}
