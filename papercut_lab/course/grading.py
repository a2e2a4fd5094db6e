"""Marks for a class: finding each student's notebooks, and marking them side by side."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path

from ..core.errors import InputError
from .exercises import Feedback, exercises, exercises_of
from .handout import lessons_numbered
from .marking import Marker, Marks, not_marked
from .reports import Student, write_class, write_student
from .sheets import load_exercises
from .submission import Submission, opened

Work = dict[str, list[Submission]]  # by lesson, and under "" those that are of none


def grade(
    folder: Path,
    out: Path,
    numbers: Sequence[str],
    marker: Marker,
    workers: int,
    say: Callable[[str], object],
) -> None:
    """Without `numbers`, the lessons are those that anyone has handed in."""
    for sheet in marker.sheets:
        load_exercises(sheet)
    work = _handed_in(folder, say)
    chosen = [lesson.name[:2] for lesson in lessons_numbered(numbers)] if numbers else []
    chosen = chosen or sorted({number for each in work.values() for number in each if number})
    if not chosen:
        raise InputError(f"{folder}: there is no notebook of the course here.")
    if numbers:
        chosen += [sheet.stem for sheet in marker.sheets]
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{out}: cannot be made: {error.strerror}.") from None
    students = []
    with ThreadPoolExecutor(workers) as pool:
        try:
            for student in pool.map(partial(_student, marker, chosen), work, work.values()):
                students.append(student)
                write_student(out, student, marker.seed)
                with suppress(InputError):  # a spreadsheet may have the marks open for now
                    write_class(out, students, marker.seed)
                say(f"{student.name}: {student.score}")
        finally:
            marker.stop.set()
            pool.shutdown(cancel_futures=True)
    write_class(out, students, marker.seed)


def _student(marker: Marker, chosen: Sequence[str], name: str, work: Work) -> Student:
    """If a student hands in several copies of a lesson, the best one counts."""
    strays, lessons = work.get("", []), {}
    missing = Feedback("untouched", "Not handed in.")
    if damaged := [stray.path.name for stray in strays if stray.damage]:
        missing = not_marked(f"it may have been in {damaged[0]}, which is damaged")
    for number in chosen:
        copies = [marker.mark(copy, exercises_of(number)) for copy in work.get(number, ())]
        nothing = Marks(of=dict.fromkeys(exercises_of(number), missing))
        lessons[number] = max(copies, key=lambda m: sum(map(bool, m.of.values())), default=nothing)
    notes = [f"{marks.path.name}: {note}" for marks in lessons.values() for note in marks.notes]
    notes += [f"{s.path.name}: {s.damage or 'It is none of the lessons.'}" for s in strays]
    notes += [f"No notebook of {number} was found." for number in chosen if number not in work]
    return Student(name, lessons, notes)


def _handed_in(folder: Path, say: Callable[[str], object]) -> dict[str, Work]:
    """A student is a subfolder, or the name of a loose notebook."""
    if not folder.is_dir():
        raise InputError(f"{folder}: there is no such folder.")
    work: dict[str, Work] = {}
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
                    own.setdefault(number, []).append(submission)
        if not own.keys() - {""}:
            say(f"{entry}: holds no notebook of a lesson, or of the --exercises given.")
    return work


def _lessons_of(submission: Submission) -> list[str]:
    """Those of which it defines two exercises, or the only one, and that in its name."""
    code = "\n".join(submission.cells.values())
    defined = set(re.findall(r"^(?:def |class )?(\w+) ?[(=:]", code, re.MULTILINE))
    votes = Counter(entry.lesson for name, entry in exercises().items() if name in defined)
    named = [n for n in (submission.path.stem, submission.path.name[:2]) if exercises_of(n)][:1]
    sure = [n for n, count in votes.items() if count >= len(exercises_of(n)[:2]) or n in named]
    return sure or named
