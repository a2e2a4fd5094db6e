"""An order in several materials is one problem for each, solved in turn and reported together."""

from collections.abc import Callable
from functools import partial, wraps
from typing import Any

from ..bars.problem import CuttingPlan
from ..core.clock import Stopped
from ..core.run import Run
from .problem import CuttingStock

Method = Callable[..., None]


def by_material(problem: CuttingStock) -> list[CuttingStock]:
    """The one with the fewest items comes first."""
    parts: dict[str | None, dict[str, list[Any]]] = {}
    for item in problem.items:
        parts.setdefault(item.material, {"items": [], "stock": []})["items"].append(item)
    if None in parts:
        return [problem]
    for bar in problem.stock:
        parts.get(bar.material, {"stock": []})["stock"].append(bar)
    ordered = sorted(parts.values(), key=lambda part: len(part["items"]))
    return [problem.model_copy(update={f: tuple(x) for f, x in part.items()}) for part in ordered]


def for_each_material(method: Method, quick: Method) -> Method:
    """`quick` gives every material a plan first, in case the solve is stopped."""

    @wraps(method)
    def solve(problem: CuttingStock, run: Run, **options: Any) -> None:
        parts = by_material(problem)
        if len(parts) == 1:
            return method(parts[0], run, **options)
        runs: list[Run] = []
        runs += [run.part(part, partial(_gather, runs, run)) for part in parts]
        for own in runs:
            quick(own.problem, own)
        for k, own in enumerate(runs):
            own.clock, own.message = run.clock.part(1 / (len(runs) - k)), ""
            try:
                method(own.problem, own, **options)
            except Stopped as reason:
                own.message = own.message or str(reason) or "Time ran out."
            run.trace = own.trace
        _gather(runs, run, runs[-1])
        if not run.closed:
            run.message = next((own.message for own in runs if own.message), "")

    return solve


def _gather(runs: list[Run], run: Run, changed: Run) -> None:
    if reasons := [own.message for own in runs if own.infeasible]:
        return run.prove_infeasible(" ".join(reasons))
    if changed.best is not changed.passed and all(own.best for own in runs):
        changed.passed = changed.best
        plans = (own.best.plan for own in runs if own.best)
        run.offer(CuttingPlan(cuts=tuple(cut for plan in plans for cut in plan.cuts)))
    run.prove(sum(own.bounds.get(0, 0) for own in runs))
    for goal in range(1, len(run.problem.goals)):
        if all(own.settled(goal - 1) for own in runs):  # or one could trade with another
            run.prove(sum(own.bounds.get(goal, 0) for own in runs), goal)
