"""One solve in progress: its clock, its best checked plan and its best bound."""

from collections.abc import Callable
from typing import Any

from .engine.clock import Clock
from .exact import Exact, plain
from .result import Progress, Result, Status, Verdict
from .trace import Trace


class Run:
    """A method reports to its run as it goes, so that it can be stopped at any moment."""

    def __init__(self, problem: Any, check: Callable[[Any, Any], Verdict], clock: Clock) -> None:
        self.problem, self.clock, self._check = problem, clock, check
        self.best: tuple[Exact, Any] | None = None  # cost and plan, swapped as one
        self.bound: Exact | None = None
        self.infeasible = False
        self.message = ""
        self.trace: Trace | None = None

    @property
    def closed(self) -> bool:
        return self.infeasible or (self.best is not None and self.best[0] == self.bound)

    def offer(self, plan: Any) -> None:
        verdict = self._check(self.problem, plan)
        if verdict.exact_cost is None:
            raise RuntimeError(f"A solver made a faulty plan. This is a bug. {verdict}")
        if self.best is None or verdict.exact_cost < self.best[0]:
            self.best = verdict.exact_cost, plan

    def prove(self, bound: Exact) -> None:
        if self.bound is None or bound > self.bound:
            self.bound = bound

    def prove_infeasible(self, reason: str) -> None:
        self.infeasible, self.message = True, reason

    def progress(self) -> Progress:
        best, bound = self.best, self.bound
        return Progress(
            self.clock.elapsed,
            None if best is None else plain(best[0]),
            None if bound is None else plain(bound),
        )

    def result(self, method: str, ending: str) -> Result:
        """`ending` says why the method stopped, in case it stopped short of a proof."""
        best, bound, infeasible = self.best, self.bound, self.infeasible
        if best and (infeasible or (bound is not None and bound > best[0])):
            raise RuntimeError("A solver's proof contradicts a checked plan. This is a bug.")
        status: Status = "infeasible" if infeasible else "unknown"
        if best:
            status = "optimal" if best[0] == bound else "feasible"
        return Result(
            problem=self.problem,
            method=method,
            status=status,
            objective=plain(best[0]) if best else None,
            bound=None if infeasible or bound is None else plain(bound),
            plan=best[1] if best else None,
            seconds=self.clock.elapsed,
            message="" if status == "optimal" else self.message or ending,
            trace=self.trace,
        )
