"""A teacher's own exercises: loading their file, and making from it what a student gets."""

import ast
import copy
import inspect
import os
import traceback
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from random import Random
from typing import Any

from ..core.errors import InputError, located
from ..files.text import as_text, read_bytes
from .checks.checking import Exercise, Wrong
from .exercises import Entry, exercises
from .folder import Folder
from .handout import notebook_of, notebooks
from .needs import Statement, needed, statements

CHECKS = "papercut_lab.sheet"  # the checks run as this, so that no error is blamed on them
JUDGE = "Judge with call.require(condition, complaint)."
OPENING = """from papercut_lab.course import check_answer, load_exercises

load_exercises({!r})"""


def load_exercises(path: str | os.PathLike[str]) -> None:
    """Run a file of exercises, so that `check_answer` and `hint` know those in its `EXERCISES`."""
    path, known = Path(path), exercises()
    with _reading(path):
        found = _run(_source(path), path).get("EXERCISES")
        if not (found and isinstance(found, list) and all(isinstance(x, Exercise) for x in found)):
            raise InputError("it needs a list EXERCISES, with an Exercise for each.")
        if path.stem.isdecimal() or path.stem in (notebook.stem for notebook in notebooks()):
            raise InputError("a lesson has this name. Choose another for the file.")
        names = [exercise.name for exercise in found]
        for exercise in found:
            other = known.get(name := exercise.name)
            if not (isinstance(name, str) and name.isidentifier()):
                raise InputError(
                    f"an Exercise begins with its solution's name in quotes, not {name!r}."
                )
            if names.count(name) > 1 or (other and other.lesson != path.stem):
                raise InputError(f"there is another exercise called {name}. Choose another name.")
            if not isinstance(exercise.hints, list | tuple):
                raise InputError(f"the hints of {name} come third, as a list, which may be empty.")
            for check in filter(None, [exercise.verify, exercise.hidden]):
                if not callable(check) or len(inspect.signature(check).parameters) != 2:
                    raise InputError(f"each check of {name} must be a function of (answer, rng).")
    for name in [name for name, entry in known.items() if entry.lesson == path.stem]:
        del known[name]
    known |= {exercise.name: Entry(path.stem, exercise, path) for exercise in found}


def sheets_in(places: Iterable[Path]) -> list[Path]:
    """Each place is a file, or a folder of them."""
    found: dict[str, Path] = {}
    for place in places:
        files = sorted(place.glob("[!._]*.py")) if place.is_dir() else [place]
        if not files:
            raise InputError(f"{place}: there is no .py file of exercises here.")
        for file in files:
            if Folder.of(file.parent.parent) and file.parent.name == "checks":
                raise InputError(f"{file}: this is the students' copy. Give your own file.")
            if found.setdefault(file.stem.casefold(), file) != file:
                raise InputError(f"{file}: another file of exercises has this name.")
    return list(found.values())


def for_students(path: Path, say: Callable[[str], object]) -> tuple[bytes, dict[str, bytes]]:
    """The notebook, and the file of visible checks by its name. Every solution is tried first."""
    load_exercises(path)
    own = [entry.exercise for entry in exercises().values() if entry.lesson == path.stem]
    source, checks = _source(path), f"checks/{path.stem}.py"
    with _reading(path):
        every = statements(str(path), source)
        public = _visible_checks(own, every)
        title = ast.get_docstring(ast.parse(source)) or f"# {path.stem}"
        cells = [("markdown", title), ("code", OPENING.format(checks))]
        visible, solutions = _run(public, Path(checks))["EXERCISES"], _run(source, path, "sheet")
        for number, (exercise, handed) in enumerate(zip(own, visible, strict=True), 1):
            task, stub = _task(exercise.name, every)
            _try(
                exercise.name,
                solutions[exercise.name],
                [exercise.verify, exercise.hidden, handed.verify],
            )
            cells += [("markdown", f"### Exercise {number}\n\n{task}"), ("exercise", stub)]
    names = {name for statement in statements(checks, public)[1:-1] for name in statement.binds}
    say(f"From {path}, students get {', '.join(sorted(names))}.")
    return notebook_of(cells), {checks: public.encode()}


def _visible_checks(own: Sequence[Exercise], every: Sequence[Statement]) -> str:
    """Only the statements that they need, without comments or docstrings."""
    solutions = needed([exercise.name for exercise in own], every)
    secrets = {getattr(s.node, "name", "") for s in solutions} | {"EXERCISES"}
    secrets |= {getattr(exercise.hidden, "__name__", "") for exercise in own}
    kept, entries = set[Statement](), []
    for exercise in own:
        check = getattr(exercise.verify, "__name__", "")
        _function(check, every, f"the visible check of {exercise.name}")
        kept.update(needs := needed([check], every))
        for statement in reversed(needs):
            if leaked := (statement.binds | statement.uses) & secrets:
                raise InputError(
                    f"line {statement.node.lineno}: students get {check}, which needs "
                    f"{min(leaked)}. That is part of a solution or a hidden check, and is secret."
                )
        entries.append(f"    Exercise({exercise.name!r}, {check}, {list(exercise.hints)!r}),\n")
    parts = ["from papercut_lab.course import Exercise", *(_bare(s) for s in every if s in kept)]
    return "\n\n".join([*parts, f"EXERCISES = [\n{''.join(entries)}]\n"])


def _bare(statement: Statement) -> str:
    for node in ast.walk(tree := copy.deepcopy(statement.node)):
        if isinstance(node, ast.FunctionDef | ast.ClassDef) and ast.get_docstring(node):
            node.body = node.body[1:] or [ast.Pass()]
    return ast.unparse(tree)


def _function(name: str, every: Sequence[Statement], what: str) -> ast.FunctionDef:
    for statement in reversed(every):
        if name in statement.binds and isinstance(statement.node, ast.FunctionDef):
            return statement.node
    raise InputError(f"{what} must be a function that this file defines with `def`.")


def _task(name: str, every: Sequence[Statement]) -> tuple[str, str]:
    """The solution's docstring, and the student's cell with its first line."""
    solution = _function(name, every, f"the solution {name}")
    if not (task := ast.get_docstring(solution)):
        raise InputError(f"line {solution.lineno}: {name} needs a docstring, which sets the task.")
    arguments = copy.deepcopy(solution.args)
    for node in ast.walk(arguments):
        if isinstance(node, ast.arg):
            node.annotation = None  # the student has not the imports for it
    if any(isinstance(node, ast.Name) for node in ast.walk(arguments)):
        raise InputError(
            f"line {solution.lineno}: write the defaults of {name} as values, not names."
        )
    head = f"def {name}({ast.unparse(arguments)}):\n    raise NotImplementedError"
    return task, f'{head}\n\n\ncheck_answer("{name}", {name})'


def _try(name: str, solution: Any, checks: Iterable[Any]) -> None:
    for check in filter(None, checks):
        try:
            for seed in range(3):
                if not isinstance(check(solution, Random(seed)), str | None):
                    raise InputError(f"{check.__name__} must not return its verdict. {JUDGE}")
        except Wrong as complaint:
            raise InputError(f"the solution {name} fails {check.__name__}: {complaint}") from None
        try:
            check(lambda *_, **__: object(), Random(0))
        except Exception:
            continue
        raise InputError(f"{check.__name__} passes an answer that is nonsense. {JUDGE}")


def _source(path: Path) -> str:
    return as_text(read_bytes(path), path)


def _run(source: str, path: Path, module: str = CHECKS) -> dict[str, Any]:
    names = {"__name__": module, "__file__": str(path)}
    exec(compile(source, path, "exec", dont_inherit=True), names)
    return names


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    """Whatever the file's code raises becomes an error that names it, and the line."""
    with located(path):
        try:
            yield
        except InputError:
            raise
        except SyntaxError as error:
            raise InputError(f"line {error.lineno}: {error.msg}.") from None
        except Exception as error:
            steps = traceback.extract_tb(error.__traceback__)
            lines = [f"line {step.lineno}: " for step in steps if step.filename == str(path)]
            raise InputError(f"{''.join(lines[-1:])}{type(error).__name__}: {error}") from None
