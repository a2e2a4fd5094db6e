"""`solve`, the same for every family."""

import inspect
import numbers
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from .clock import Clock, Stopped
from .errors import InputError, unknown
from .exact import plain
from .family import PlanT, Problem, ProblemT, family_of
from .repricing import in_scale
from .result import Progress, Result
from .run import Run

INTERRUPTED = "The solve was interrupted."
WORKER = "papercut solve"  # the name of the thread
TICK = 0.05  # seconds between looks at the clock
HEARTBEAT = 0.5  # progress is reported at least this often
GRACE = 0.6  # how long a stopped method gets to return


def solve(
    problem: Problem[ProblemT, PlanT],
    *,
    method: str | None = None,
    time_limit: float = 60,
    progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
    **options: Any,
) -> Result[ProblemT, PlanT]:
    """Solve a problem by its family's exact method, or by the one named.

    `progress` is called, in your own thread, when the plan or the bound improves and at least twice
    a second. Ctrl-C, setting `stop` or reaching `time_limit` (in seconds) ends the solve with the
    best plan so far. `options` go to the method: see docs/library.md.
    """
    family = family_of(problem)
    methods = family.methods
    name = next(iter(methods)) if method is None else method
    if not isinstance(name, str) or name not in methods:
        raise InputError(unknown("method", name, methods))
    accepted = ["method", "time_limit", "progress", "stop"]
    accepted += list(inspect.signature(methods[name]).parameters)[2:]
    if strangers := [option for option in options if option not in accepted]:
        raise InputError(f"{name}: {unknown('option', strangers[0], accepted)}")

    family.warm_up(problem)  # compiling is not on the clock
    run = Run(problem, family.check, clock_for(time_limit), family.tolerance)
    work = partial(in_scale, partial(methods[name], **options), run, family.prices)
    ending = supervise(work, run, progress, stop)
    prices, exact = dict(run.prices), None
    with suppress(KeyboardInterrupt):  # which must not lose the plan
        exact = family.least_cost(problem, prices) if run.best else None
    if exact is None:
        return run.result(name, ending)
    run.prove(exact)
    result = run.result(name, ending)
    return replace(result, prices=prices) if result.bound == plain(exact) else result


def clock_for(time_limit: float) -> Clock:
    if not isinstance(time_limit, numbers.Real) or not time_limit >= 0:
        raise InputError(f"The time limit must be 0 or more seconds, not {time_limit!r}.")
    return Clock(time_limit)


def supervise(
    work: Callable[[], None],
    run: Run,
    progress: Callable[[Progress], object] | None,
    stop: threading.Event | None,
) -> str:
    """Do the work in a thread, and say why it ended.

    Compiled code does not see Ctrl-C, so this thread stays free to catch it. If SCIP is deep in
    an LP and does not answer within `GRACE`, it is left to finish that LP in the background.
    """
    failures: list[BaseException] = []
    done = threading.Event()

    def guarded() -> None:
        try:
            work()
        except Stopped as reason:
            run.message = run.message or str(reason)
        except BaseException as failure:
            failures.append(failure)
        finally:
            done.set()

    ending, last = "", Progress(-HEARTBEAT, None, None)
    try:
        threading.Thread(target=guarded, name=WORKER, daemon=True).start()
        while not done.wait(TICK) and run.clock.left > 0:
            if stop is not None and stop.is_set():
                raise KeyboardInterrupt
            now = run.progress()
            news = (now.objective, now.bound) != (last.objective, last.bound)
            if progress and (news or now.seconds >= last.seconds + HEARTBEAT - TICK):
                progress(last := now)
        if run.clock.left == 0:
            ending = "The time limit was reached."
    except KeyboardInterrupt:
        ending = INTERRUPTED
    finally:
        _wind_down(run.clock, done)
    if failures:
        raise failures[0]
    if progress and ending != INTERRUPTED:
        progress(run.progress())
    return ending or ("" if run.best else "The default method finds one, or proves there is none.")


def _wind_down(clock: Clock, done: threading.Event) -> None:
    patience = time.monotonic() + GRACE
    while not done.is_set() and time.monotonic() < patience:
        try:
            clock.stop()
            done.wait(TICK)
        except KeyboardInterrupt:  # a second Ctrl-C must not lose the plan
            return
