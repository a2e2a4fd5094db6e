"""`sweep`: one family over many parameters, seeds and methods."""

import hashlib
import itertools
import os
import re
import sys
import threading
import uuid
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import TYPE_CHECKING, Any

from ..catalogue import family_named
from ..core.errors import InputError
from ..core.family import family_of
from ..core.records import Record
from ..core.result import Result
from ..core.solving import INTERRUPTED, solve
from ..files import documents
from .journal import Journal
from .workers import Job, Row, locally, on_executor

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = ("status", "objective", "bound", "gap", "seconds", "error")
_STOPS = defaultdict[str, threading.Event](threading.Event)  # by sweep, in each process


def sweep(
    source: str | Record | Callable[..., Any],
    parameters: Mapping[str, Iterable[Any]] | Sequence[Mapping[str, Any]] = ({},),
    *,
    seeds: Iterable[int] = (0,),
    methods: Iterable[str | None] = (None,),
    time_limit: float = 60,
    measure: Callable[[Result], Mapping[str, Any]] | None = None,
    executor: Executor | None = None,
    journal: str | os.PathLike[str] | None = None,
    progress: bool | Callable[[int, int], object] = True,
    **options: Any,
) -> "pd.DataFrame":
    """Solve every combination, and give a row for each run. See docs/sweeps.md.

    `source` is a kind, whose generator takes the `parameters`; or a problem, whose fields they
    replace; or a function of a seed and the parameters. Runs in the `journal` are not repeated.
    """
    import pandas as pd

    methods = [methods] if methods is None or isinstance(methods, str) else list(methods)
    if not isinstance(seeds, Iterable):
        raise InputError(f"seeds: must be a list, such as range({seeds!r}).")
    make, study = _maker(source), uuid.uuid4().hex
    kept, rows, failed, jobs = Journal(journal), list[tuple[Row, str]](), dict[str, Row](), {}
    for setting, seed in itertools.product(_settings(parameters), seeds):
        labels = {**setting, "seed": setting.get("seed", seed)}
        try:
            problem = make(**labels)
            default, text = next(iter(family_of(problem).methods)), documents.dumps(problem)
        except Exception as error:
            key = f"unmade {len(rows)}"
            rows += [(labels | {"method": m}, key) for m in methods]
            failed[key] = _failure(error)
            continue
        for method in (method or default for method in methods):
            named = re.sub(r" at 0x\w+", "", f"{sorted(options.items())} {measure}")
            recipe = f"{text} {method} {float(time_limit)} {named}"
            key = hashlib.sha256(recipe.encode()).hexdigest()[:32]
            rows.append((labels | {"method": method}, key))
            if key not in kept.rows:
                work = partial(
                    _run, study, problem, measure, method=method, time_limit=time_limit, **options
                )
                jobs[key] = Job(key, work)

    show = progress if callable(progress) else _show if progress else lambda *_: None
    outcomes = on_executor(executor, [*jobs.values()]) if executor else locally([*jobs.values()])
    try:
        for done, (job, outcome) in enumerate(outcomes, 1):
            if isinstance(outcome, BaseException):
                failed[job.key] = _failure(outcome)
            else:
                kept.add(job.key, outcome)
            show(done, len(jobs))
    finally:
        _STOPS[study].set()
        outcomes.close()
    table = []
    for labels, key in rows:
        outcome = dict.fromkeys(COLUMNS) | {"error": ""} | (failed.get(key) or kept.rows[key])
        table.append(labels | {f"plan_{k}" if k in labels else k: v for k, v in outcome.items()})
    frame = pd.DataFrame(table, columns=None if table else ["seed", "method", *COLUMNS])
    return frame.astype(dict.fromkeys(COLUMNS[1:5], float))


def _maker(source: Any) -> Callable[..., Any]:
    if isinstance(source, str):
        return family_named(source).file("generator").generate
    if callable(source):
        return lambda seed, **setting: source(seed, **setting)
    family_of(source)
    return lambda seed, **setting: source.replace(**setting)


def _settings(parameters: Any) -> list[Row]:
    if not isinstance(parameters, Mapping):
        return [dict(setting) for setting in parameters]
    for name, values in parameters.items():
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise InputError(f"parameters, {name}: must be a list of values, such as [{values!r}].")
    return [dict(zip(parameters, x, strict=True)) for x in itertools.product(*parameters.values())]


def _run(
    study: str, problem: Any, measure: Callable[[Result], Mapping[str, Any]] | None, **options: Any
) -> Row:
    """An executor cannot take back the runs that a worker holds, so one Ctrl-C ends them all."""
    stop = _STOPS[study]
    if stop.is_set():
        raise KeyboardInterrupt
    result = solve(problem, stop=options.pop("stop", stop), **options)
    if INTERRUPTED in result.message:  # half a run must not be kept as a whole one
        stop.set()
        raise KeyboardInterrupt
    row = {name: getattr(result, name) for name in COLUMNS[:-1]}
    return {**result.details, **result.totals, **row, **(measure(result) if measure else {})}


def _failure(error: BaseException) -> Row:
    return {"status": "error", "error": f"{type(error).__name__}: {error}"}


def _show(done: int, total: int) -> None:
    """One line that changes, where it can."""
    text = f"{done} of {total} runs done"
    if "ipykernel" in sys.modules or sys.stderr.isatty():
        out = sys.stdout if "ipykernel" in sys.modules else sys.stderr
        print(f"\r{text}", end="\n" * (done == total), file=out, flush=True)
    elif done == total or done % max(1, total // 10) == 0:
        print(text, file=sys.stderr)
