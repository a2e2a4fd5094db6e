"""What marking writes: a table of marks, a page for each student, and a page for the class."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from jinja2 import Environment, FileSystemLoader

from ..core.errors import located
from ..files.spreadsheets import as_csv
from ..files.text import write_bytes
from .exercises import MARKS, Feedback
from .marking import Marks

NOT_MARKED, CLASS_PAGE = "not marked", "class.html"


@dataclass
class Student:
    name: str
    lessons: dict[str, Marks]
    notes: list[str]

    @property
    def marks(self) -> dict[str, Feedback]:
        return {name: mark for each in self.lessons.values() for name, mark in each.of.items()}

    @property
    def remarks(self) -> list[str]:
        """The notes, and why each answer was not marked."""
        marks = self.marks.items()
        return self.notes + [f"{name}: {m.text}" for name, m in marks if m.outcome == "unmarked"]

    def count(self, outcome: str) -> int:
        return sum(mark.outcome == outcome for mark in self.marks.values())

    @property
    def total(self) -> int | str:
        return NOT_MARKED if self.count("unmarked") == len(self.marks) else self.count("passed")

    @property
    def score(self) -> str:
        if self.total == NOT_MARKED:
            return NOT_MARKED
        left = self.count("unmarked")
        return f"{self.total} of {len(self.marks)}" + f", and {left} {NOT_MARKED}" * bool(left)

    @property
    def page(self) -> str:
        taken = f"{self.name}.html".casefold() == CLASS_PAGE
        return f"{self.name}{' (student)' * taken}.html"


class Mistake(NamedTuple):
    verdict: str
    students: list[Student]


def write_student(out: Path, student: Student, seed: int) -> None:
    _write_page(out / student.page, "student.html", student=student, seed=seed)


def write_class(out: Path, students: Sequence[Student], seed: int) -> None:
    names = list(students[0].marks)
    rows: list[list[object]] = [["student", "total", "possible", *names, "notes", NOT_MARKED]]
    for student in students:
        marks = student.marks.values()
        cells = [NOT_MARKED if mark.outcome == "unmarked" else int(bool(mark)) for mark in marks]
        said, left = " ".join(student.remarks)[:1000], student.count("unmarked")
        rows.append([student.name, student.total, len(names), *cells, said, left])
    with located(out / "marks.csv"):
        write_bytes(out / "marks.csv", as_csv(rows))
    mistakes = {name: _mistakes(students, name) for name in names}
    _write_page(out / CLASS_PAGE, CLASS_PAGE, students=students, mistakes=mistakes, seed=seed)


def _mistakes(students: Sequence[Student], name: str) -> list[Mistake]:
    """The commonest first. All get the same inputs, so the same mistake gets the same verdict."""
    alike = defaultdict(list)
    for student in students:
        if (mark := student.marks[name]).outcome == "wrong":
            verdict = mark.text.partition("\n")[0]
            alike[re.sub(r" at 0x\w+| \(Code cell .*", "", verdict)].append(student)
    return sorted((Mistake(*pair) for pair in alike.items()), key=lambda m: -len(m.students))


def _write_page(path: Path, template: str, **values: Any) -> None:
    page = _templates().get_template(template).render(signs=MARKS, **values)
    with located(path):
        write_bytes(path, page.encode(errors="replace"))


@cache
def _templates() -> Environment:
    return Environment(loader=FileSystemLoader(Path(__file__).parent), autoescape=True)
