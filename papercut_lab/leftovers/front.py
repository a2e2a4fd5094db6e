"""The whole trade-off between loss and the number of leftovers."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..core.errors import InputError
from ..core.result import Progress, Result
from ..core.solving import solve
from .problem import Leftovers

if TYPE_CHECKING:
    import altair as alt
    import pandas as pd


@dataclass(frozen=True, repr=False)
class Front:
    """Plans from the fewest leftovers to the least loss. None beats another on both counts.

    If `proved`, every plan of the problem is matched or beaten on both counts by one of these.
    """

    points: tuple[Result, ...]
    proved: bool
    message: str = ""

    def table(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(
            [p.totals for p in self.points], columns=["leftovers", "loss", "length"]
        )

    def chart(self, unit: str = "") -> "alt.TopLevelMixin":
        from .chart import front_chart

        return front_chart(self.points, self.proved, unit)

    def __repr__(self) -> str:
        pairs = ", ".join(f"({p.totals['leftovers']}, {p.totals['loss']})" for p in self.points)
        state = "Proved front" if self.proved else "Unproved front"
        return f"{state} of (leftovers, loss): {pairs or 'no plan'}. {self.message}".rstrip()

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        from ..core.display import bundle

        return (bundle(self.chart()) if self.points else {}) | {"text/plain": repr(self)}


def front(
    problem: Leftovers,
    *,
    time_limit: float = 60,
    progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
) -> Front:
    """Find the least loss, then allow one leftover fewer than that took, until no plan is left.

    The problem's own goals or costs are set aside. Ties go to the plan that cuts the least length.
    The time limit is for the whole front.
    """
    if not isinstance(problem, Leftovers):
        raise InputError(f"Expected a Leftovers problem, but got a {type(problem).__name__}.")
    ranked, points = problem.with_goals("loss", "leftovers", "length"), list[Result]()
    while True:
        result = solve(ranked, time_limit=time_limit, progress=progress, stop=stop)
        time_limit = max(0, time_limit - result.seconds)
        if result.plan is not None:
            points.insert(0, result)
        if result.status != "optimal" or not result.totals["leftovers"]:
            proved = result.status in ("optimal", "infeasible")
            return Front(tuple(points), proved, "" if proved and points else result.message)
        ranked = ranked.replace(max_new_leftovers=result.totals["leftovers"] - 1)
