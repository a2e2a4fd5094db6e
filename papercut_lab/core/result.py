"""What solving and checking give back."""

import textwrap
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, Literal, cast

from .exact import plain, shown
from .family import PlanT, ProblemT, check, family_of
from .job import Job
from .trace import Trace

if TYPE_CHECKING:
    import altair as alt
    import pandas as pd

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


def _gap(objective: float | None, bound: float | None) -> float | None:
    if objective is None or bound is None:
        return None
    return abs(objective - bound) / max(abs(objective), abs(bound)) if objective != bound else 0.0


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
class Result(Generic[ProblemT, PlanT]):
    """The best plan found, and how much is proved about it.

    No plan of the problem costs less than `bound`. `message` says why there is no plan or no proof.
    `details` is what a method says of its own work, such as the size of its model. If there are
    `prices`, a whole number for each item, they prove the bound in exact arithmetic.
    """

    problem: ProblemT
    method: str
    status: Status
    objective: float | None
    bound: float | None
    plan: PlanT | None
    seconds: float
    message: str = ""
    details: Mapping[str, float] = field(default_factory=dict)
    prices: Mapping[str, int] = field(default_factory=dict, compare=False)
    trace: Trace | None = field(default=None, compare=False)
    job: Job | None = field(default=None, compare=False)

    @property
    def gap(self) -> float | None:
        """The share of the objective that a better plan might still save."""
        return _gap(self.objective, self.bound)

    @property
    def totals(self) -> dict[str, float]:
        """What the plan adds up to, by name. Each family's page lists the names."""
        verdict = check(cast(Any, self.problem), self.plan)
        return {name: plain(x) for name, x in verdict.totals.items()}

    def table(self) -> "pd.DataFrame":
        """The plan, one row for each pattern."""
        import pandas as pd

        return pd.DataFrame(rows_of(self))

    def chart(self, unit: str = "") -> "alt.TopLevelMixin":
        """The plan as an Altair chart, under its summary. `unit` is named on the axis."""
        if self.plan is None:
            raise ValueError(f"There is no plan to draw. {self!r}")
        unit = unit or getattr(self.problem, "unit", None) or ""
        chart = family_of(self.problem).file("chart").plan_chart(self.problem, self.plan, unit)
        chart.title = {"text": textwrap.wrap(repr(self), 95), "fontSize": 13}
        return chart

    def __repr__(self) -> str:
        if self.objective is None:
            verdict = "Infeasible" if self.status == "infeasible" else "No plan found"
            return f"{verdict}. {self.message}"
        plan = family_of(self.problem).file("report").summary(self.problem, self.plan)
        if self.status == "optimal":
            return f"Proved optimal: {plan}."
        limit = f" No plan can go below {shown(self.bound or 0)}." if self.gap else ""
        return f"Feasible, not proved optimal: {plan}.{limit} {self.message}".rstrip()

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        from .display import bundle

        picture = bundle(self.chart()) if self.plan else {}
        return picture | {"text/plain": repr(self)}


def rows_of(result: Result) -> list[dict[str, Any]]:
    report = family_of(result.problem).file("report")
    return report.rows(result.problem, result.plan) if result.plan else []
