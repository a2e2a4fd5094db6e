"""Marks for a class: a table of them, and a page of feedback for each student."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from ..catalogue import compile_kernels
from ..core.errors import InputError, located
from ..files.spreadsheets import as_csv
from ..files.text import write_bytes
from .exercises import Feedback, exercises, exercises_of
from .handout import lessons_numbered
from .submission import Limits, Submission, mark, opened

PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>Feedback for {{ student }}</title>
<body style="font: 11pt/1.5 system-ui, sans-serif; max-width: 46em; margin: 2em auto">
<h1>{{ student }}: {{ total }} of {{ possible }}</h1>
{% for number, work in lessons.items() %}
<h2>Lesson {{ number }} <small>{{ work.path.name }}</small></h2>
{% for name in names[number] %}<h3 style="margin: .8em 0 .2em"><code>{{ name }}</code></h3>
{{ work.marks[name]._repr_html_() | safe }}{% endfor %}
{% for note in work.notes %}<p>{{ note }}</p>{% endfor %}
{% endfor %}
<p>Your answers were tried on new inputs, from seed {{ seed }}.</p>
"""


def grade(
    folder: Path,
    out: Path,
    numbers: Sequence[str],
    seed: int,
    limits: Limits,
    say: Callable[[str], object],
) -> None:
    """Without `numbers`, the lessons are those that anyone has handed in."""
    from jinja2 import Environment

    work = _handed_in(folder, say)
    chosen = [lesson.name[:2] for lesson in lessons_numbered(numbers)] if numbers else []
    chosen = chosen or sorted({number for each in work.values() for number in each if number})
    if not chosen:
        raise InputError(f"{folder}: there is no notebook of the course here.")
    names = {number: exercises_of(number) for number in chosen}
    every = [name for each in names.values() for name in each]
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{out}: cannot be made: {error.strerror}.") from None
    rows: list[list[object]] = [["student", "total", "possible", *every, "notes"]]
    compile_kernels()  # now, and not on the first student's clock
    template = Environment(autoescape=True).from_string(PAGE)
    for student, own in work.items():
        lessons = {n: _best(own.get(n, []), names[n], seed, limits) for n in chosen}
        notes = [
            f"{s.path.name}: {note}"
            for s in [*lessons.values(), *own.get("", ())]
            for note in s.notes
        ]
        marks = [int(bool(lessons[n].marks[name])) for n in chosen for name in names[n]]
        rows.append([student, sum(marks), len(every), *marks, " ".join(notes)[:1000]])
        page = template.render(
            student=student,
            total=sum(marks),
            possible=len(every),
            lessons=lessons,
            names=names,
            seed=seed,
        )
        with located(out):
            write_bytes(out / f"{student}.html", page.encode(errors="replace"))
        with suppress(InputError):  # a spreadsheet may have it open for now
            write_bytes(out / "marks.csv", as_csv(rows))
        say(f"{student}: {sum(marks)} of {len(every)}")
    with located(out / "marks.csv"):
        write_bytes(out / "marks.csv", as_csv(rows))


def _handed_in(
    folder: Path, say: Callable[[str], object]
) -> dict[str, dict[str, list[Submission]]]:
    """By student and lesson. A student is a subfolder, or the name of a loose notebook."""
    if not folder.is_dir():
        raise InputError(f"{folder}: there is no such folder.")
    work: dict[str, dict[str, list[Submission]]] = {}
    for entry in sorted(folder.iterdir()):
        if entry.name.startswith((".", "__MACOSX")) or (entry / "marks.csv").exists():
            continue
        if not entry.is_dir() and entry.suffix != ".ipynb":
            say(f"{entry}: not marked, since it is no notebook or folder.")
            continue
        own = work.setdefault(entry.name.removesuffix(".ipynb"), {})
        for path in sorted(entry.rglob("*.ipynb")) if entry.is_dir() else [entry]:
            hidden = any(part.startswith((".", "__")) for part in path.relative_to(folder).parts)
            if not hidden and path.stem != "primer-duality":
                submission = opened(path)
                for number in _lessons_of(submission) or [""]:
                    notes = submission.notes + ["It is none of the lessons."] * (not number)
                    own.setdefault(number, []).append(Submission(path, submission.cells, notes))
        if not own.keys() - {""}:
            say(f"{entry}: holds none of the lessons.")
    return work


def _lessons_of(submission: Submission) -> list[str]:
    """Those of which it defines two exercises or more, and that which it is named after."""
    code = "\n".join(submission.cells.values())
    defined = set(re.findall(r"^(?:def |class )?(\w+) ?[(=:]", code, re.MULTILINE))
    votes = Counter(lesson[-2:] for name, (lesson, _) in exercises().items() if name in defined)
    named = submission.path.name[:2]
    sure = [n for n, count in votes.items() if count > 1 or n == named]
    return sure or [named] * bool(exercises_of(named))


def _best(copies: list[Submission], names: list[str], seed: int, limits: Limits) -> Submission:
    """If a student hands in several copies of a lesson, the best one counts."""
    for submission in copies:
        mark(submission, names, seed, limits)
    nothing = Submission(
        Path(), marks=dict.fromkeys(names, Feedback("untouched", "Not handed in."))
    )
    return max(copies, key=lambda s: sum(map(bool, s.marks.values())), default=nothing)
