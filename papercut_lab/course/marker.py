"""The process in which one student's answers run. `supervision` starts it, and watches it.

It reads a job, and logs each step before and after, so that a step which never ends is known.
"""

import ast
import json
import linecache
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

from .. import course
from ..catalogue import compile_kernels
from .exercises import check_answer, exercises
from .sheets import load_exercises


def main(job_file: Path, log_file: Path) -> None:
    job = json.loads(job_file.read_bytes())
    for sheet in job["sheets"]:
        load_exercises(sheet)
    # The notebook's own checks and hints do nothing here. Ours run afterwards, on other inputs.
    for name in "check_answer", "hint", "load_exercises":
        setattr(course, name, _nothing)
    exercises()
    if job["warm"]:
        compile_kernels()
    with log_file.open("w", encoding="utf-8", buffering=1) as log:
        for entry in _steps(job):
            print(json.dumps(entry), file=log)


def _nothing(*_: object, **__: object) -> None:
    pass


def _steps(job: dict[str, Any]) -> Iterator[list[Any]]:
    """A step is a statement's number, or an exercise's name."""
    sys.modules["__main__"] = notebook = ModuleType("__main__")
    names = vars(notebook)
    names["display"] = _nothing
    for cell, source in job["cells"].items():
        linecache.cache[cell] = len(source), None, source.splitlines(True), cell  # to quote a line
    parsed = {cell: ast.parse(source).body for cell, source in job["cells"].items()}
    for step, *where in job["steps"]:
        yield [step]
        if isinstance(step, str):
            yield [step, *_verdict(step, where[0], names, job["seed"])]
            continue
        cell, position = where
        try:
            exec(compile(ast.Module([parsed[cell][position]], []), cell, "exec"), names)
        except BaseException as error:
            yield [step, "error", f"raised {type(error).__name__}: {error}"[:300]]


def _verdict(name: str, expression: str, names: dict[str, Any], seed: int) -> tuple[str, str]:
    try:
        answer = eval(expression, names)
    except BaseException as error:
        return "wrong", f"{expression} raised {type(error).__name__}: {error}"[:300]
    try:
        feedback = check_answer(name, answer, seed=seed)
    except Exception as error:
        return "unmarked", f"the check raised {type(error).__name__}: {error}"[:300]
    except BaseException as error:
        return "wrong", f"Your answer raised {type(error).__name__}."
    return feedback.outcome, feedback.text.removeprefix("Not yet: ")[:2000]


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
    os._exit(0)  # whatever threads the notebook has left running
