"""Problems and results, to and from files. The formats are in docs/files.md and docs/tables.md."""

import hashlib
import os
import re
import warnings
from pathlib import Path
from typing import Any

from ..core.errors import InputError, located
from ..core.result import Result
from . import bpplib, changeovers, cut_list, documents, tsplib, workbooks
from .figures import folded
from .orders import Reading, read_order
from .page import page
from .spreadsheets import Rows, as_csv, as_xlsx, with_header
from .tables import Table, has_sheet, read_tables, workbook
from .text import as_text, read_bytes, write_bytes

__all__ = ["Reading", "read", "read_order", "write"]

ENDINGS = (".json", ".xlsx", ".csv", ".html")
SAVED = "saved result"  # a hidden sheet: a digest of the others, and then the JSON in slices
SLICE = 30_000


def read(path: str | os.PathLike[str]) -> Any:
    """Read a problem or a saved result (.json, .xlsx, .html), or a BPPLIB or TSPLIB instance."""
    path = Path(path)
    with located(path):
        data = read_bytes(path)
        if not data.startswith((b"PK\3\4", b"\xd0\xcf")) or path.suffix.lower() == ".json":
            return _from_text(as_text(data, path), path.suffix.lower())
        if data.startswith(b"PK") and has_sheet(data, SAVED):
            return _saved_result(data, path)
    book = read_tables(path)
    if not workbooks.is_problem(book):
        raise InputError(
            f"{path}: there is no sheet 'settings' that names a kind. "
            "For an order, use `papercut cut` or `read_order`."
        )
    problem = (reader := workbooks.Reader(book, str(path))).problem()
    reader.warn()
    return problem


def _from_text(text: str, ending: str) -> Any:
    if ending == ".json" or text.lstrip().startswith("{"):
        return documents.loads(text)
    if saved := re.search(r'id="papercut-result">([^<]*)</script>', text):
        return documents.loads(saved[1])
    if ending in (".csv", ".tsv"):
        raise InputError(
            "a table is not a whole problem. For an order, use `papercut cut` or `read_order`. "
            "To read a plan back, save it as .json, .xlsx or .html."
        )
    return (
        tsplib.loads(text) if ending == ".atsp" or tsplib.recognises(text) else bpplib.loads(text)
    )


def _saved_result(data: bytes, path: Path) -> Any:
    with workbook(data) as book:
        sheets = {sheet.title: list(sheet.values) for sheet in book.worksheets}
    digest, *slices = (str(row[0]) for row in sheets.pop(SAVED) if row and row[0])
    if digest != _digest(sheets):
        message = f"{path} has been edited. What is read is the plan as it was first saved."
        warnings.warn(message, stacklevel=3)
    return documents.loads("".join(part[1:-1] for part in slices))


def _digest(sheets: dict[str, Any]) -> str:
    cells = (cell for rows in sheets.values() for row in rows for cell in row if cell is not None)
    words = (f"{c:.12g}" if isinstance(c, int | float) else "".join(str(c).split()) for c in cells)
    return hashlib.sha256("|".join(filter(None, words)).encode()).hexdigest()


def read_sequencing(
    matrix: Any, lots: Any = None, decimal: str | None = None
) -> tuple[Any, list[str]]:
    """A changeover table and perhaps a lot list, with notes on how they were read."""

    def sheet(book: list[Table], name: str) -> Table:
        named = [table for table in book if folded(table.sheet).startswith(name)] or book
        if len(named) > 1:
            raise InputError(f"{book[0].place}: there are other sheets. Name one {name!r}.")
        return named[0]

    book, notes = read_tables(matrix), list[str]()
    if workbooks.is_problem(book) and lots is None:
        return (reader := workbooks.Reader(book, str(matrix), decimal)).problem(), reader.notes
    problem = changeovers.changeover_table(sheet(book, "changeover"), decimal, notes)
    listed = [t for t in book if folded(t.sheet) == "lots"] if lots is None else read_tables(lots)
    if listed:
        problem = changeovers.with_lots(problem, sheet(listed, "lots"), decimal, notes)
    return problem, notes


def write(problem_or_result: Any, path: str | os.PathLike[str]) -> None:
    """Save in the format that the name ends in. If writing fails, an earlier file is left whole."""
    path = Path(path)
    check_target(path)
    with located(path):
        write_bytes(path, contents(problem_or_result, path.suffix.lower()))


def contents(thing: Any, ending: str) -> bytes:
    """The file that `write` would save."""
    saved = documents.dumps(thing)
    if ending == ".json":
        return saved.encode()
    if not isinstance(thing, Result):
        if ending != ".xlsx":
            raise InputError("a problem is saved as .json or .xlsx.")
        return as_xlsx(workbooks.sheets_of(thing))
    if ending == ".html":
        return page(thing, saved).encode()
    parts = cut_list.sections(thing)
    if ending == ".csv":
        rows = parts.get("Cuts") or parts.get("Plan") or []
        for piece in parts.get("Not cut", ()):
            blank = dict.fromkeys(rows[0]) if rows else {}
            count = {"on each bar": piece.pop("count")}
            rows.append(blank | {"pattern": "not cut"} | piece | count)
        return as_csv(with_header(cut_list.for_spreadsheet(thing, rows or parts["Summary"])))
    sheets: dict[str, Rows] = {
        title: with_header(cut_list.for_spreadsheet(thing, rows)) for title, rows in parts.items()
    }
    saved = documents.in_ascii(saved)
    slices = [[f"|{saved[at : at + SLICE]}|"] for at in range(0, len(saved), SLICE)]
    return as_xlsx(sheets | {SAVED: [[_digest(sheets)], *slices]}, hidden=[SAVED])


def check_target(path: Path) -> None:
    """Refuse a path that cannot be written, before any time is spent on its contents."""
    if path.suffix.lower() not in ENDINGS:
        raise InputError(f"{path}: the name must end in one of {', '.join(ENDINGS)}.")
    if not os.path.isdir(path.parent):
        raise InputError(f"{path}: the folder {path.parent} does not exist.")
    if os.path.isdir(path):
        raise InputError(f"{path}: this is a folder, not a file.")
