"""Checking an answer, and giving hints that open one at a time."""

import ast
import html
import importlib
import os
import traceback
from collections import Counter
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from random import Random
from typing import Any, Literal, NamedTuple

from ..core.errors import InputError, unknown
from ..core.shipped import NOTEBOOKS
from .checks.checking import Exercise, Wrong
from .checks.watching import OURS
from .folder import Folder, note_pass

LESSONS = tuple(f"{number:02}" for number in range(16))
NO_SOLUTIONS = "PAPERCUT_NO_SOLUTIONS"
MARKS = {
    "passed": ("✓", "#009e73"),
    "wrong": ("✗", "#d55e00"),
    "untouched": ("○", "#888888"),
    "unmarked": ("?", "#e69f00"),
}
_hints_given: Counter[str] = Counter()
_passing: dict[str, Any] = {}  # the answers that passed their last check in this process
_borrowed: list[Any] = []


class Entry(NamedTuple):
    """`lesson` is a number such as "01", or the name of a teacher's `file` of exercises."""

    lesson: str
    exercise: Exercise
    file: Path  # which has the solution, unless it was made for students


@dataclass(frozen=True, repr=False)
class Feedback:
    """True if the answer passed. In a notebook, the hints of the `exercise` fold out below it."""

    outcome: Literal["passed", "wrong", "untouched", "unmarked"]
    text: str
    exercise: str = ""

    def __bool__(self) -> bool:
        return self.outcome == "passed"

    def __repr__(self) -> str:
        return f"{MARKS[self.outcome][0]} {self.text}"

    def _repr_html_(self) -> str:
        said, _, line = repr(self).partition("\n")
        parts = html.escape(said) + _as_code(line) * bool(line)
        parts += _folded_hints(self.exercise) if self.exercise else ""
        style = f"border-left: 4px solid {MARKS[self.outcome][1]}; padding: 4px 10px"
        return f'<div style="{style}">{parts}</div>'


def _as_code(text: str) -> str:
    return f'<pre style="margin: 6px 0">{html.escape(text)}</pre>'


def _folded_hints(name: str) -> str:
    """Each holds the next, and the last holds the solution."""

    def fold(title: str, inside: str) -> str:
        summary = f'<summary style="cursor: pointer; font-weight: bold">{title}</summary>'
        return f'<details style="margin-top: 4px">{summary}{inside}</details>'

    hints = _find(name).exercise.hints
    folded = "" if _withheld(name) else fold("One solution", _as_code(solution_source(name)))
    for number, text in reversed(list(enumerate(hints, 1))):
        folded = fold(f"Hint {number} of {len(hints)}", html.escape(text) + folded)
    return folded


def _withheld(name: str) -> bool:
    """A teacher's copy has no solutions, and nor have the outputs that we save in the lessons."""
    packed = (Folder.of(Path()) or Folder()).packed
    return bool(os.environ.get(NO_SOLUTIONS) or packed or _find(name).lesson not in LESSONS)


@cache
def exercises() -> dict[str, Entry]:
    """Every exercise by name. `load_exercises` adds a teacher's."""
    return {
        exercise.name: Entry(lesson, exercise, NOTEBOOKS / "solutions" / f"lesson{lesson}.py")
        for lesson in LESSONS
        for exercise in importlib.import_module(f"{__package__}.checks.lesson{lesson}").EXERCISES
    }


def exercises_of(lesson: str) -> list[str]:
    return [name for name, entry in exercises().items() if entry.lesson == lesson]


def _find(name: str) -> Entry:
    if name not in exercises():
        raise InputError(unknown("exercise", name, exercises()))
    return exercises()[name]


def check_answer(name: str, answer: Any, *, seed: int = 0) -> Feedback:
    """Try an answer to the named exercise. Another `seed` tries it on other inputs."""
    exercise = _find(name).exercise
    _passing.pop(name, None)
    if any(answer is ours for ours in _borrowed):
        return Feedback("untouched", "This is our version. Go on, and come back to it.", name)
    try:
        if answer is None or answer is ...:
            raise NotImplementedError
        report = exercise.verify(answer, Random(seed)) or ""
        if exercise.hidden:
            exercise.hidden(answer, Random(seed))
    except NotImplementedError as gap:
        return Feedback("untouched", _what_is_missing(name, gap), name)
    except Wrong as complaint:
        return Feedback("wrong", f"Not yet: {complaint}", name)
    note_pass(name)
    _passing[name] = answer
    return Feedback("passed", f"Correct: {name} passed every test. {report}".strip())


def _what_is_missing(name: str, gap: NotImplementedError) -> str:
    *_, (frame, _line) = traceback.walk_tb(gap.__traceback__)
    owner = frame.f_code.co_qualname.partition(".")[0]
    if owner == name or owner not in exercises():
        return "Not answered yet."
    return f"It needs {owner}, which is not answered yet."


def borrow(name: str) -> Any:
    """Our answer to an exercise, so that a learner who is stuck can go on. It earns no mark.

    It is built on their own earlier answers where those have passed, and otherwise on ours.
    """
    if _find(name).lesson not in LESSONS:
        raise InputError(f"{name} is your teacher's exercise, and has no answer to borrow.")
    names: dict[str, Any] = {"__name__": OURS}
    for defined, source in _statements(_find(name).file):
        exec(source, names)
        if defined == name:
            break
        if defined in _passing:
            names[defined] = _passing[defined]
    _borrowed.append(names[name])
    return names[name]


def hint(name: str) -> None:
    """Show the named exercise's hints, and after them the solution.

    In a notebook each opens on a click. Elsewhere, each call prints the next.
    """
    from IPython import get_ipython
    from IPython.display import display_html

    exercise = _find(name).exercise
    if hasattr(get_ipython(), "kernel"):
        display_html(_folded_hints(name), raw=True)
        return
    given, total = _hints_given[name], len(exercise.hints)
    _hints_given[name] += 1
    if not total:
        print("This exercise has no hints.")
    elif _withheld(name):
        print(f"Hint {given % total + 1} of {total}: {exercise.hints[given % total]}")
    elif given < total:
        after = "another hint" if given + 1 < total else "the solution"
        print(f"Hint {given + 1} of {total}: {exercise.hints[given]}\nRun this again for {after}.")
    else:
        print(f"# One solution:\n{solution_source(name)}")


def solution_source(name: str) -> str:
    return dict(_statements(_find(name).file))[name]


@cache
def _statements(file: Path) -> list[tuple[str, str]]:
    """Those of a lesson's solutions, each with the name that it defines, if any."""
    source, found = file.read_text(encoding="utf-8"), []
    for statement in ast.parse(source).body:
        target = statement.targets[0] if isinstance(statement, ast.Assign) else statement
        name = getattr(target, "name", getattr(target, "id", ""))
        found.append((name, ast.get_source_segment(source, statement) or ""))
    return found
