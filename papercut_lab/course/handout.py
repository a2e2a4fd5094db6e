"""Giving a learner their own copy of the course."""

import hashlib
import itertools
import json
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from ..core.errors import InputError, located
from ..core.shipped import DATA, NOTEBOOKS
from ..files.text import write_bytes
from .answers import with_answers
from .folder import Folder


def lessons() -> list[Path]:
    return sorted(NOTEBOOKS.glob("[0-9][0-9]-*.ipynb"))


def notebooks() -> list[Path]:
    """The lessons, and the primer."""
    return [*lessons(), *NOTEBOOKS.glob("primer-*.ipynb")]


def lessons_numbered(numbers: Sequence[str]) -> list[Path]:
    """All of them, if no numbers are given."""
    known, wanted = {path.name[:2]: path for path in lessons()}, {n.zfill(2) for n in numbers}
    if strangers := wanted - known.keys():
        raise InputError(f"There is no lesson {min(strangers)}. They go from 00 to {max(known)}.")
    return [path for number, path in known.items() if number in wanted or not wanted]


def companions() -> dict[str, bytes]:
    """What goes with any choice of lessons."""
    pages = [*notebooks()[len(lessons()) :], NOTEBOOKS / "glossary.md"]
    pages += sorted(NOTEBOOKS.glob("figures/*.svg"))
    own = {page.relative_to(NOTEBOOKS).as_posix(): page for page in pages}
    data = {f"data/{file.relative_to(DATA).as_posix()}": file for file in DATA.rglob("*.*")}
    return {name: file.read_bytes() for name, file in (own | data).items()}


def copy_course(folder: Path) -> tuple[list[Path], list[Path]]:
    """Bring a copy up to date, unless a teacher packed it. Gives the files copied and kept."""
    if (held := Folder.of(folder) or Folder()).packed:
        return [], [folder / name for name in held.copied]
    return copy_files({p.name: p.read_bytes() for p in lessons()} | companions(), folder, held)


def copy_files(
    files: Mapping[str, bytes], folder: Path, held: Folder
) -> tuple[list[Path], list[Path]]:
    """Only a file that is still as we wrote it is replaced. A newer one goes beside any other.

    A newer lesson is given the learner's answers from the copies before it.
    """
    copied, kept = [], []
    try:
        for name, data in files.items():
            first = target = folder / name
            present = _digest(target.read_bytes()) if target.exists() else None
            if present and _digest(data) in (present, held.copied.get(name)):
                kept.append(target)
            else:
                written = data
                if present not in (None, held.copied.get(name)):
                    marks = itertools.chain([".new"], map(".new-{}".format, itertools.count(2)))
                    places = (first.with_stem(first.stem + mark) for mark in marks)
                    target = next(place for place in places if not os.path.lexists(place))
                    if first.suffix == ".ipynb":
                        earlier = [first, *folder.glob(f"{first.stem}.new*.ipynb")]
                        written = with_answers(data, sorted(earlier, key=os.path.getmtime))
                target.parent.mkdir(parents=True, exist_ok=True)
                with located(target):
                    write_bytes(target, written)
                copied.append(target)
            held.copied[name] = _digest(data)
    except OSError as error:
        raise InputError(f"{folder}: cannot copy the course here: {error.strerror}.") from None
    with located(folder):
        held.save(folder)
    return copied, kept


def seeded(lesson: bytes, seed: int) -> bytes:
    """Each check gets the seed, and the hints no longer promise a solution."""
    notebook = json.loads(lesson)
    for cell in notebook["cells"]:
        text = "".join(cell["source"]).replace(", and the last gives a solution", "")
        text = re.sub(r'(check_answer\("\w+", \w+)\)', rf"\1, seed={seed})", text)
        cell["source"] = text.splitlines(keepends=True)
    return json.dumps(notebook, indent=1, ensure_ascii=False).encode()


def notebook_of(cells: Sequence[tuple[str, str]]) -> bytes:
    """Each cell is "markdown", "code" or "exercise", with its text."""
    import nbformat.v4 as notebook

    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    made = notebook.new_notebook(metadata={"kernelspec": kernel})
    for number, (kind, text) in enumerate(cells):
        new = notebook.new_markdown_cell if kind == "markdown" else notebook.new_code_cell
        tags = ["exercise"] * (kind == "exercise")
        made.cells.append(new(text, id=f"c{number:03}", metadata={"tags": tags}))
    return str(notebook.writes(made)).encode()


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
