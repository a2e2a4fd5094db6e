"""Problems and results, to and from files. The formats are in docs/files.md."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..errors import InputError
from . import bpplib, changeovers, documents, tsplib
from .tables import Table
from .text import read_text, write_text

__all__ = ["read", "write"]


def read(path: str | os.PathLike[str]) -> Any:
    """Read a problem or a saved result (.json), or a BPPLIB (.txt) or TSPLIB (.atsp) instance."""
    path = Path(path)
    with _in_file(path):
        text = read_text(path)
        if path.suffix.lower() == ".json" or text.lstrip().startswith("{"):
            return documents.loads(text)
        if path.suffix.lower() == ".atsp" or tsplib.recognises(text):
            return tsplib.loads(text)
        return bpplib.loads(text)


def read_sequencing(matrix: Path, lots: Path | None) -> Any:
    """A changeover table and perhaps a lot list, both in CSV."""
    with _in_file(matrix):
        problem = changeovers.changeover_table(Table(read_text(matrix)))
    if lots is None:
        return problem
    with _in_file(lots):
        return changeovers.with_lots(problem, Table(read_text(lots)))


def write(problem_or_result: Any, path: str | os.PathLike[str]) -> None:
    """Save as JSON. If writing fails, a file that was there is left as it was."""
    path = Path(path)
    check_target(path)
    text = documents.dumps(problem_or_result)
    with _in_file(path):
        write_text(path, text)


def check_target(path: Path) -> None:
    """Refuse a path that cannot be written, before any time is spent on its contents."""
    if path.suffix.lower() != ".json":
        raise InputError(f"{path}: the name must end in .json.")
    if not os.path.isdir(path.parent):
        raise InputError(f"{path}: the folder {path.parent} does not exist.")
    if os.path.isdir(path):
        raise InputError(f"{path}: this is a folder, not a file.")


@contextmanager
def _in_file(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError("\n".join(f"{path}: {line}" for line in str(error).splitlines())) from None
