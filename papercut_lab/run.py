"""One solve in progress: its clock, its best checked plan and its best bounds."""

import copy
import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from .engine.clock import Clock
from .exact import Exact, plain
from .result import Progress, Result, Status, Verdict
from .trace import Trace

NEARLY = 1e-6


class _Checked(NamedTuple):
    plan: Any
    verdict: Verdict


class Run:
    """A method reports to its run as it goes, so that it can be stopped at any moment.

    Most problems have one goal, their cost. With ranked goals, `bounds[k]` is a bound on goal k
    among the plans that do as well as the best plan on the goals before it.
    """

    def __init__(self, problem: Any, check: Callable[[Any, Any], Verdict], clock: Clock) -> None:
        self.problem, self.clock, self._check = problem, clock, check
        self.best: _Checked | None = None
        self.bounds: dict[int, Exact] = {}
        self.infeasible = self._nearly = False
        self.message = ""
        self.details: dict[str, float] = {}
        self.trace: Trace | None = None
        self.listener: Callable[[], None] = lambda: None  # hears of each better plan and bound

    @property
    def closed(self) -> bool:
        return self.infeasible or (self.best is not None and self._open_goal(self.best) is None)

    def part(self, share: float) -> "Run":
        """This run with a share of its time, for one step. Plans and bounds come back here."""
        part = copy.copy(self)
        part.clock = self.clock.part(share)

        def pass_on() -> None:
            self.best = part.best
            self.listener()

        part.listener = pass_on
        return part

    def settled(self, goal: int) -> bool:
        """Is the best plan proved the best on this goal?"""
        return self.best is not None and self.bounds.get(goal) == self.best.verdict.rank[goal]

    def offer(self, plan: Any, *, regardless: bool = False) -> bool:
        """Keep the plan if it is better, or `regardless`, for a method with an aim of its own."""
        verdict = self._check(self.problem, plan)
        if not verdict:
            raise RuntimeError(f"A solver made a faulty plan. This is a bug. {verdict}")
        if kept := regardless or self.best is None or verdict.rank < self.best.verdict.rank:
            self.best = _Checked(plan, verdict)
            self.listener()
        return kept

    def prove(self, bound: Exact, goal: int = 0) -> None:
        self.bounds[goal] = max(bound, self.bounds.get(goal, bound))
        self.listener()

    def prove_nearly(self, bound: float) -> None:
        """For costs that come in no steps: a bound within `NEARLY` of the best plan proves it."""
        self.prove(Fraction(bound) - abs(Fraction(bound)) / 10**9)
        self._nearly = True

    def prove_infeasible(self, reason: str) -> None:
        self.infeasible, self.message = True, reason

    def progress(self) -> Progress:
        best, bound = self.best, self.bounds.get(0)
        cost = best.verdict.cost if best else None
        return Progress(self.clock.elapsed, cost, None if bound is None else plain(bound))

    def result(self, method: str, ending: str) -> Result:
        """`ending` says why the method stopped, in case it stopped short of a proof."""
        if self.best and self.closed and self._nearly:
            self.bounds[0] = self.best.verdict.rank[0]
        bound, infeasible, best = self.bounds.get(0), self.infeasible, self.best
        status: Status = "infeasible" if infeasible else "unknown"
        message = self.message or ending
        if best:
            goal = self._open_goal(best)
            overshot = (
                goal is not None and self.bounds.get(goal, -math.inf) > best.verdict.rank[goal]
            )
            if infeasible or overshot:
                raise RuntimeError("A solver's proof contradicts a checked plan. This is a bug.")
            status = "optimal" if goal is None else "feasible"
            if goal:
                settled, open_ = best.verdict.goals[:goal], best.verdict.goals[goal]
                message = f"It is proved for {' and '.join(settled)}, but not {open_}. {message}"
        return Result(
            problem=self.problem,
            method=method,
            status=status,
            objective=best.verdict.cost if best else None,
            bound=None if infeasible or bound is None else plain(bound),
            plan=best.plan if best else None,
            seconds=self.clock.elapsed,
            message="" if status == "optimal" else message.strip(),
            details=dict(self.details),
            trace=self.trace,
        )

    def _open_goal(self, best: _Checked) -> int | None:
        """The first goal on which the plan is not proved the best."""
        rank = best.verdict.rank
        if self._nearly and math.isclose(
            rank[0], self.bounds[0], rel_tol=NEARLY, abs_tol=10 * NEARLY
        ):
            return None
        return next((k for k, total in enumerate(rank) if self.bounds.get(k) != total), None)
