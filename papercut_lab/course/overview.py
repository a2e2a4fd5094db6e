"""Where a learner stands."""

import html
from dataclasses import dataclass
from pathlib import Path

from .exercises import exercises_of
from .folder import Folder
from .handout import lessons
from .sheets import load_exercises


@dataclass(frozen=True, repr=False)
class Overview:
    """For each lesson's file, whether each exercise has been passed."""

    lessons: dict[str, dict[str, bool]]

    def _next(self) -> str:
        open_ = (
            (file, name) for file, each in self.lessons.items() for name in each if not each[name]
        )
        file, name = next(open_, ("", ""))
        return f"Next: {name}, in {file}." if file else "You have passed every exercise."

    def _marks(self, file: str) -> str:
        return " ".join("✓" if passed else "○" for passed in self.lessons[file].values())

    def __repr__(self) -> str:
        return "\n".join(
            [*(f"{file:30} {self._marks(file)}" for file in self.lessons), self._next()]
        )

    def _repr_html_(self) -> str:
        cell = '<td style="text-align: left">'
        rows = (
            f"<tr>{cell}{html.escape(Path(file).stem)}</td>{cell}{self._marks(file)}</td></tr>"
            for file in self.lessons
        )
        return f"<table>{''.join(rows)}</table><p><b>{html.escape(self._next())}</b></p>"


def progress() -> Overview:
    """The exercises passed in the copy of the course that this notebook is in."""
    folder = Folder.of(Path()) or Folder()
    files = {path.name: path.name[:2] for path in lessons()}
    for checks in map(Path, folder.copied):
        if checks.parent.name == "checks" and checks.exists():
            load_exercises(checks)
            files[f"{checks.stem}.ipynb"] = checks.stem
    return Overview(
        {
            file: {name: name in folder.passed for name in exercises_of(lesson)}
            for file, lesson in files.items()
            if not folder.packed or file in folder.copied
        }
    )
