"""One solve in progress: its clock, its best checked plan and its best bounds."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, NamedTuple

from .clock import TOO_FINE, Clock, Declined
from .exact import Exact, plain
from .family import Verdict
from .result import Progress, Result, Status
from .scaling import CostScale
from .trace import Trace

NEARLY = 1e-6
"""The tolerance of the families whose costs come in no steps."""


class _Checked(NamedTuple):
    plan: Any
    verdict: Verdict


class Run:
    """A method reports to its run as it goes, so that it can be stopped at any moment.

    Most problems have one goal, their cost. With ranked goals, `bounds[k]` is a bound on goal k
    among the plans that do as well as the best plan on the goals before it. A bound proves a plan
    if it falls short by no more than the share `tolerance`.
    """

    def __init__(
        self, problem: Any, check: Callable[[Any, Any], Verdict], clock: Clock, tolerance: float = 0
    ) -> None:
        self.problem, self.clock, self.tolerance, self._check = problem, clock, tolerance, check
        self.slack: Exact | float = 0  # or by no more than this
        self.best: _Checked | None = None
        self.bounds: dict[int, Exact] = {}
        self.infeasible = False
        self.message = ""
        self.details: dict[str, float] = {}
        self.prices: dict[str, int] = {}  # that may prove the bound; its parts add theirs
        self.trace: Trace | None = None
        self.unit: Exact = 1  # what one of this problem's costs is worth to the user
        self.estimate: Exact = 0  # of the least cost, from a method that makes no plan
        self.passed: _Checked | None = None  # the last plan that its whole has heard of
        self._report: Callable[[Run], None] = lambda _: None

    @property
    def closed(self) -> bool:
        return self.infeasible or (self.best is not None and self._open_goal(self.best) is None)

    @property
    def size(self) -> Exact:
        """About what a good plan costs, or 0 if that is not known."""
        if self.best is None:
            return self.estimate
        verdict = self.best.verdict
        return verdict.rank[0] if verdict.goals[:1] in ((), ("cost",)) else 0

    def part(
        self,
        problem: Any,
        report: Callable[["Run"], None],
        check: Callable[[Any, Any], Verdict] | None = None,
    ) -> "Run":
        """A run for a problem within this one. It calls `report` at each better plan or bound."""
        part = Run(problem, check or self._check, self.clock, self.tolerance)
        part._report, part.prices = report, self.prices
        return part

    def adopt(self, part: "Run", first_goal: int = 0) -> None:
        """The usual `report`, for a part with the same plans, at no higher costs."""
        if part.infeasible:
            self.prove_infeasible(part.message)
        if part.problem is self.problem:
            self.best = part.best
        elif part.best and part.best is not part.passed:
            part.passed = part.best
            self.offer(part.best.plan)
        self.estimate = part.estimate * part.unit
        for goal, bound in part.bounds.items():
            if not goal or not self.best or self._level_with(part, goal):
                self.prove(bound * part.unit, first_goal + goal)

    def _level_with(self, part: "Run", goal: int) -> bool:
        """A later goal's bound holds only while the earlier ones stand where the part has them."""
        assert self.best
        return not part.best or part.best.verdict.rank[:goal] == self.best.verdict.rank[:goal]

    @contextmanager
    def share(self, share: float) -> Iterator[None]:
        """Give the block only a share of the time that is left."""
        whole = self.clock
        self.clock = whole.part(share)
        try:
            yield
        finally:
            self.clock = whole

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
            self._report(self)
        return kept

    def prove(self, bound: Exact | float, goal: int = 0) -> None:
        """A float is lowered by a billionth, for its rounding."""
        if isinstance(bound, float):
            bound = Fraction(bound) - abs(Fraction(bound)) / 10**9
        self.bounds[goal] = max(bound, self.bounds.get(goal, bound))
        self._report(self)

    def prove_scaled(self, scale: CostScale, bound: float, why_none: Callable[[], str]) -> None:
        """For a bound on a model of this scale. An infinite one says that there is no plan."""
        if bound == math.inf:
            self.prove_infeasible(why_none())
        else:
            self.prove(scale.outside(bound))

    def give_up(self) -> None:
        """For an exact method that has done all it can: say why, if that was no proof."""
        self.clock.check()
        if not self.closed:
            raise Declined(TOO_FINE)

    def expect(self, cost: float) -> None:
        """Say about what a plan would cost, where the method makes none."""
        self.estimate = Fraction(cost)
        self._report(self)

    def prove_infeasible(self, reason: str) -> None:
        self.infeasible, self.message = True, reason
        self._report(self)

    def progress(self) -> Progress:
        best, bound = self.best, self.bounds.get(0)
        cost = best.verdict.cost if best else None
        return Progress(self.clock.elapsed, cost, None if bound is None else plain(bound))

    def result(self, method: str, ending: str) -> Result:
        """`ending` says why the method stopped, in case it stopped short of a proof."""
        bound, infeasible, best = self.bounds.get(0), self.infeasible, self.best
        status: Status = "infeasible" if infeasible else "unknown"
        message = self.message or ending
        if best:
            goal = self._open_goal(best)
            if infeasible or (goal in self.bounds and self.bounds[goal] > best.verdict.rank[goal]):
                raise RuntimeError("A solver's proof contradicts a checked plan. This is a bug.")
            bound = None if bound is None else min(bound, best.verdict.rank[0])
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
        for goal, total in enumerate(best.verdict.rank):
            bound = self.bounds.get(goal)
            slack = max(self.slack, self.tolerance * math.fabs(total))
            if bound is None or math.fabs(total - bound) > slack:
                return goal
        return None
