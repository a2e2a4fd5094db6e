"""Problems and results, to and from files. The formats are in docs/files.md."""

import os
from pathlib import Path
from typing import Any

from ..errors import InputError
from . import bpplib, documents
from .text import read_text, write_text

__all__ = ["read", "write"]


def read(path: str | os.PathLike[str]) -> Any:
    """Read a problem or a saved result (.json), or a BPPLIB instance (.txt)."""
    path = Path(path)
    try:
        text = read_text(path)
        if path.suffix.lower() == ".json" or text.lstrip().startswith("{"):
            return documents.loads(text)
        return bpplib.loads(text)
    except InputError as error:
        raise _in_file(path, error) from None


def write(problem_or_result: Any, path: str | os.PathLike[str]) -> None:
    """Save as JSON. If writing fails, a file that was there is left as it was."""
    path = Path(path)
    check_target(path)
    text = documents.dumps(problem_or_result)
    try:
        write_text(path, text)
    except InputError as error:
        raise _in_file(path, error) from None


def check_target(path: Path) -> None:
    """Refuse a path that cannot be written, before any time is spent on its contents."""
    if path.suffix.lower() != ".json":
        raise InputError(f"{path}: the name must end in .json.")
    if not os.path.isdir(path.parent):
        raise InputError(f"{path}: the folder {path.parent} does not exist.")
    if os.path.isdir(path):
        raise InputError(f"{path}: this is a folder, not a file.")


def _in_file(path: Path, error: InputError) -> InputError:
    return InputError("\n".join(f"{path}: {line}" for line in str(error).splitlines()))
