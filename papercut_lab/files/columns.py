"""Finding a table's header, its columns and its rows of data, and saying what was passed over."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any, TypeVar

from ..core.errors import InputError, located, raise_all, unknown
from ..core.exact import Exact
from .figures import Figures, folded, unit_named
from .headings import MEASURES, parsed, rank_of, says_total
from .tables import Line, Table

T = TypeVar("T")


class Columns:
    """A table read as these `fields`. `chosen` gives a field's heading or number, or "" for none.

    `notes` tells the user how it was read. `faults` gathers what is wrong, to be raised at once.
    """

    def __init__(
        self,
        table: Table,
        fields: Collection[str],
        key: str,
        chosen: Mapping[str, str | int] | None = None,
    ) -> None:
        """The header is the first row near the top with `key`, another heading and no number."""
        self.table, self.notes, self.faults = table, list[str](), list[str]()
        self._chosen = dict(chosen or {})
        if strangers := [field for field in self._chosen if field not in fields]:
            raise InputError(f"columns: {unknown('field', strangers[0], fields)}")
        readings = [(self._named(row, fields), k) for k, row in enumerate(table.rows[:30])]
        named, start = max(
            ((named, k) for named, k in readings if key in named),
            key=lambda pair: (len(pair[0]) > 1, not _has_number(table.rows[pair[1]]), -pair[1]),
            default=({}, -1),
        )
        self.header = table.rows[start] if named else None
        self.rows, self.at = table.rows[start + 1 :], dict[str, int]()
        for row in table.rows[: max(0, start)]:
            self.pass_over(row, "above the header")
        self._units = self.rows[0].cells if named and self._has_units(named[key][0]) else None
        self.rows = self.rows[bool(self._units) :]
        for field, places in named.items():
            if len(places) > 1 and field != "name":
                both = " and ".join(self.title(k) for k in places)
                self.faults.append(
                    f"row {table.rows[start].number}: {both} could each be the {field}. "
                    f"Rename one, or set the option column to {field}=HEADING."
                )
            self.at[field] = places[0]
        for field, choice in self._chosen.items():
            if str(choice).isdecimal() and 0 <= int(choice) - table.first_column < self.width:
                self.at[field] = int(choice) - table.first_column
            elif choice != "" and field not in self.at:
                self.faults.append(f"there is no column {choice!r} for the {field}.")
        self.raise_faults()

    def _has_units(self, k: int) -> bool:
        """Is the header's second row one of units?"""
        return any(
            unit_named(r.cells[k].strip("()[]")) and not _has_number(r) for r in self.rows[:1]
        )

    def _named(self, row: Line, fields: Collection[str]) -> dict[str, list[int]]:
        ranked: dict[str, list[tuple[int, int]]] = {}
        wanted = {folded(str(choice)): field for field, choice in self._chosen.items() if choice}
        for k, cell in enumerate(row.cells):
            if not cell or len(cell) > 80 or cell.isdigit():
                continue
            words = parsed(cell)[0] or parsed(f"length {cell}")[0] * bool(unit_named(cell))
            counts = ("demand", "available", "lots") * bool(re.fullmatch(MEASURES, parsed(cell)[1]))
            own = [f for f in fields if f not in self._chosen and f not in counts]
            ranks = [(0, wanted[folded(cell)])] if folded(cell) in wanted else []
            ranks += [(0, f) for f in own if f == cell]
            ranks += [(rank, f) for f in own if (rank := rank_of(f, words))]
            if ranks:
                ranked.setdefault(min(ranks)[1], []).append((max(1, min(ranks)[0]), k))
        return {f: [k for rank, k in each if rank == min(each)[0]] for f, each in ranked.items()}

    @property
    def width(self) -> int:
        return len(self.table.rows[0].cells)

    @property
    def unused(self) -> list[int]:
        spare = (k for k in range(self.width) if k not in self.at.values())
        return [k for k in spare if any(row.cells[k] for row in self.rows)]

    def title(self, k: int) -> str:
        heading = self.header and self.header.cells[k]
        return f"column {heading!r}" if heading else f"column {k + self.table.first_column}"

    def bracket(self, field: str) -> str:
        if self._units:
            return folded(self._units[self.at[field]]).strip("()[]")
        return parsed(self.header.cells[self.at[field]])[1] if self.header else ""

    def figures(self, numbers: list[str], counts: list[str], decimal: str | None) -> Figures:
        cells, whole = (
            [row.cells[self.at[f]] for f in fields if f in self.at for row in self.rows]
            for fields in (numbers, counts)
        )
        self._figures = Figures(cells, whole, decimal, self.table.separator)
        return self._figures

    def data(
        self, needed: Collection[str], *, remarks: bool = True
    ) -> Iterator[tuple[Line, dict[str, str]]]:
        """The filled cells by field, of each row that is not a heading, a remark or a total."""
        sums: dict[str, list[Exact]] = {field: [0, 0] for field in self.at}  # in all, and lately
        for row in self.rows:
            given = {field: row.cells[k] for field, k in self.at.items() if row.cells[k]}
            values = {f: x for f, cell in given.items() if (x := self._amount(cell)) is not None}
            filled = list(filter(None, row.cells))
            labels = [cell for cell in (filled[0], *given.values()) if says_total(cell)]
            adds_up = [f for f in values if f != "name" and values[f] and values[f] in sums[f]]
            whole = all(field in given and given[field] not in labels for field in needed)
            unnamed = (
                "name" in self.at and "name" not in given and self.rows[0].cells[self.at["name"]]
            )
            last = row is self.rows[-1] and set(needed) & given.keys() <= set(adds_up) and adds_up
            bare = last and (not whole or (unnamed and len(self.rows) > 2))
            summed = "demand" in adds_up or (adds_up and "demand" not in given)
            prose = (
                len(filled) == 1 and filled[0].count(" ") > 1 and not re.search(r"\d", filled[0])
            )
            if self.header and row.cells == self.header.cells:
                self.pass_over(row, "the header again")
            elif bare or (labels and (summed or not whole)):
                self.pass_over(row, "a total")
                sums = {field: [total, 0] for field, (total, _) in sums.items()}
            elif (prose and remarks) or not given.keys() - (
                {"name", "material", "profile", "unit"} if remarks else set()
            ):
                self.pass_over(row, "which has no figures")
            elif self._spills(row):
                self.fault(row, None, "has more cells than the header. Is a comma part of a value?")
            else:
                if labels or (last and len(self.rows) > 2):
                    self.notes.append(f"Row {row.number} looks like a total, but is read as data.")
                for field, x in values.items():
                    sums[field] = [total + x for total in sums[field]]
                yield row, given

    def _amount(self, cell: str) -> Exact | None:
        try:
            return self._figures.length(cell)[0] if re.match(r"[\d.,+-]", cell) else None
        except ValueError:
            return None

    def _spills(self, row: Line) -> bool:
        beyond = row.cells[self.header.written :] if self.header else []
        return self.table.separator == "," and any(cell[:1].isdigit() for cell in beyond)

    def pass_over(self, row: Line, why: str) -> None:
        text = " | ".join(filter(None, row.cells))
        self.notes.append(f"Left out row {row.number}, {why}: {text[:70]}")

    def fault(self, row: Line, field: str | None, cause: object) -> None:
        column = f", {self.title(self.at[field])}" if field in self.at else f", {field}"
        text = str(cause) + "." * (not str(cause).endswith((".", "?")))
        self.faults.append(f"row {row.number}{column if field else ''}: {text}")

    def record(
        self,
        row: Line,
        given: Mapping[str, str],
        readers: Mapping[str, Callable[[str], Any]],
        make: Callable[..., T],
    ) -> T | None:
        """Read each cell by its field's reader, if any. None if there are faults."""
        values, bad = {}, set[str | None]()
        for field, cell in given.items():
            try:
                values[field] = readers.get(field, str)(cell)
            except ValueError as cause:
                self.fault(row, field, cause)
                bad.add(field)
        try:
            made = make(**values)
        except InputError as error:
            for line in str(error).splitlines():
                named = re.fullmatch(r"(\w+)(?:, entry \d+)?: (.*)", line)
                if (named and named[1]) not in bad:
                    self.fault(row, *(named.groups() if named else (None, line)))
            return None
        return None if bad else made

    def raise_faults(self) -> None:
        with located(self.table.place):
            raise_all(self.faults)

    def account(self) -> list[str]:
        """How the table was read, as sentences."""
        used = "; ".join(f"{field} from {self.title(k)}" for field, k in self.at.items())
        lines = [f"{self.table.place}: {self.table.form}. Read {used}."]
        if self.unused:
            lines.append(f"Not used: {', '.join(map(self.title, self.unused))}.")
        return [*lines, *self.notes, *filter(None, [self._figures.note])]


def _has_number(row: Line) -> bool:
    return any(cell[:1].isdigit() for cell in row.cells)
