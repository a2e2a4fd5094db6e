"""The asymmetric instances of TSPLIB (Reinelt 1991): a few keywords, then a full matrix."""

import re

from ..core.errors import InputError
from ..core.exact import Exact, exact
from ..core.records import MOST_FAULTS
from ..sequencing import Sequencing
from ..sequencing.problem import MOST_PRODUCTS

KNOWN = {
    "TYPE": ("ATSP", "TSP"),
    "EDGE_WEIGHT_TYPE": ("EXPLICIT",),
    "EDGE_WEIGHT_FORMAT": ("FULL_MATRIX",),
}


def recognises(text: str) -> bool:
    return bool(re.match(r"\s*(NAME|TYPE|COMMENT|DIMENSION)\s*:", text, re.IGNORECASE))


def loads(text: str) -> Sequencing:
    """A cycle through one lot of each city, named from 1. The diagonal is not read."""
    section = re.search(r"^\s*EDGE_WEIGHT_SECTION\b[ \t]*:?", text, re.IGNORECASE | re.MULTILINE)
    size = _dimension(text[: section.start()] if section else text)
    if not section:
        raise InputError("there is no EDGE_WEIGHT_SECTION.")
    cells: list[Exact | None] = []
    faults = []
    if len(text) > 10_000 + 100 * size * size:
        raise InputError(f"DIMENSION is {size}, but far more than {size * size} numbers follow.")
    body = re.split(r"\bEOF\b|\b\w+_SECTION\b", text[section.end() :], maxsplit=1, flags=re.I)[0]
    for number, line in enumerate(body.split("\n"), text.count("\n", 0, section.end()) + 1):
        for word in line.split():
            try:
                cells.append(_minutes(word) if len(cells) % (size + 1) else None)
            except ValueError as cause:
                row, column = divmod(len(cells), size)
                faults.append(f"line {number}, from city {row + 1} to {column + 1}: {cause}.")
                cells.append(None)
    if len(cells) != size * size:
        faults = [
            f"DIMENSION is {size}, which takes {size * size} numbers, but {len(cells)} follow.",
            *faults,
        ]
    if faults:
        raise InputError("\n".join(faults[:MOST_FAULTS]))
    rows = tuple(tuple(cells[i * size : (i + 1) * size]) for i in range(size))
    return Sequencing(products=tuple(str(i + 1) for i in range(size)), changeover=rows, cyclic=True)


def _dimension(header: str) -> int:
    size = None
    for number, line in enumerate(header.upper().split("\n"), 1):
        key, value = [*re.split(r"\s*:\s*|\s+", line.strip(), maxsplit=1), ""][:2]
        if key in KNOWN and value not in KNOWN[key]:
            raise InputError(
                f"line {number}: {key} is {value[:40]!r}, but must be {KNOWN[key][0]}."
            )
        if key == "DIMENSION":
            size = int(value) if re.fullmatch(r"[0-9]{1,9}", value) else 0
            if not 1 <= size <= MOST_PRODUCTS:
                raise InputError(
                    f"line {number}: DIMENSION must be 1 to {MOST_PRODUCTS}, not {value[:40]!r}."
                )
    if size is None:
        raise InputError("there is no DIMENSION line.")
    return size


def _minutes(word: str) -> Exact:
    if len(word) < 15 and word.isascii() and word.isdigit():
        return int(word)
    if (minutes := exact(word)) < 0:
        raise ValueError(f"must be 0 or more, not {word}")
    return minutes
