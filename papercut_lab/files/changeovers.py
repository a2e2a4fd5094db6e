"""A changeover table and a lot list, from the rows of two CSV files. See docs/sequencing.md."""

import re
import warnings
from collections import Counter
from typing import Any

from ..errors import InputError, unknown
from ..exact import Exact
from ..schema import MOST_FAULTS
from ..sequencing import Sequencing, Timing, Tonnage
from .tables import Line, Table

FORBIDDEN = {"", "-", "--", "–", "—", "x", "n/a", "na", "inf", "∞", "forbidden"}
HEADINGS = {
    "product": ("product", "products", "name", "grade", "item", "produto"),
    "lots": ("lots", "lot count", "number of lots", "count", "quantity", "qty", "lotes"),
    "minutes": ("minutes", "run time", "run minutes"),
    "minutes_per_tonne": ("minutes per tonne",),
    "due": ("due", "due date"),
    "weight": ("weight",),
    "tonnes": ("tonnes", "tonnage"),
    "least": ("least", "least lot"),
    "greatest": ("greatest", "greatest lot"),
}
UNITS = {
    **dict.fromkeys(["minutes", "due"], ("minutes", "min", "mins")),
    **dict.fromkeys(["tonnes", "least", "greatest"], ("tonnes", "t")),
    "weight": ("minutes of changeover for each minute late; a heading for tonnes is tonnes",),
}


def changeover_table(table: Table) -> Sequencing:
    """The first row with names beyond the first column is the header. Rows may be in any order."""
    start = next((k for k, row in enumerate(table.rows) if any(row.cells[1:])), None)
    if start is None:
        raise InputError("expected a table with the products' names along its top and its left.")
    header, *rows = table.rows[start:]
    names, faults = header.cells[1:], []
    for column, name in enumerate(names, table.first_column + 1):
        if not name or name in names[: column - table.first_column - 1]:
            cause = f"{name!r} heads two columns" if name else "the column has no product's name"
            faults.append(f"row {header.number}, column {column}: {cause}.")
    _raise(faults)
    if rows and not any(_find(row.cells[0], names) for row in rows):
        raise InputError(
            f"row {header.number}: the names along this row should also run down the first "
            "column, below a corner cell."
        )
    minutes: dict[str, tuple[Exact | None, ...]] = {}
    for row in rows:
        if not (product := _find(row.cells[0], names)):
            faults.append(f"row {row.number}: {unknown('product', row.cells[0], names)}")
        elif row.written < len(names) + (product != names[-1]):  # only a diagonal may be left off
            minutes[product] = ()
            faults.append(
                f"row {row.number}: has {row.written} cells, and the header has {len(names) + 1}."
            )
        elif product in minutes:
            faults.append(f"row {row.number}: {product!r} already has a row.")
        else:
            pairs = zip(names, row.cells[1:], strict=True)
            minutes[product] = tuple(_minutes(table, row, to, cell, faults) for to, cell in pairs)
    faults += [f"{name!r} has a column, but no row." for name in names if name not in minutes]
    _raise(faults)
    return Sequencing(products=tuple(names), changeover=tuple(minutes[name] for name in names))


def _minutes(table: Table, row: Line, to: str, cell: str, faults: list[str]) -> Exact | None:
    try:
        if (minutes := None if cell.lower() in FORBIDDEN else table.number(cell)) and minutes < 0:
            raise ValueError(f"must be 0 or more, not {cell}")
    except ValueError as cause:
        faults.append(f"row {row.number}, column {to!r}: {cause}.")
        return None
    return minutes


def with_lots(problem: Sequencing, table: Table) -> Sequencing:
    """Rows of one product add up. Without a column of lots, each row is one lot."""
    columns, rows = _columns(problem, table)
    lots, faults = Counter[str](), []
    extras: dict[str, dict[str, Any]] = {"timing": {}, "tonnage": {}}
    dates: dict[str, list[tuple[Exact | None, int]]] = {}
    for row in rows:
        given = {field: row.cells[k] for field, k in columns.items() if row.cells[k]}
        name = given.pop("product", "")
        try:
            if not (product := _find(name, list(problem.products))):
                raise InputError(unknown("product", name, problem.products))
            values: dict[str, Any] = {
                field: _value(table, field, cell) for field, cell in given.items()
            }
            if sizes := {f: values.pop(f) for f in Tonnage.model_fields if f in values}:
                if product in extras["tonnage"] or "lots" in values:
                    raise InputError(f"{product!r} has a tonnage, so it takes one row and no lots.")
                extras["tonnage"][product] = Tonnage(**sizes)
            else:
                count = values.pop("lots", None if "lots" in columns else 1)
                if not isinstance(count, int) or not 0 <= count <= 10**6:
                    raise InputError(
                        f"lots: must be a whole number, not {given.get('lots', '')!r}."
                    )
                lots[product] += count
                due = values.pop("due", None)
                dates.setdefault(product, []).append((due, count))
            timing = Timing(**values)
            if extras["timing"].setdefault(product, timing) != timing:
                raise InputError(
                    f"the minutes or weight of {product!r} differ from an earlier row's."
                )
        except InputError as error:
            faults += [f"row {row.number}: {fault}" for fault in str(error).splitlines()]
    _raise(faults)
    for product, batches in dates.items():
        batches.sort(key=lambda batch: (batch[0] is None, batch[0] or 0))
        dues = [date for due, count in batches for date in [*[None] * (count - 1), due][:count]]
        if any(due is not None for due in dues):
            extras["timing"][product] = extras["timing"][product].replace(lots_due=dues)
    timings = {name: t for name, t in extras["timing"].items() if t != Timing()}
    return problem.replace(
        lots=dict(lots), timing=timings or None, tonnage=extras["tonnage"] or None
    )


def _columns(problem: Sequencing, table: Table) -> tuple[dict[str, int], list[Line]]:
    """The columns by their headings, and the rows below. With no header: product, then lots."""
    fields = {heading: field for field, headings in HEADINGS.items() for heading in headings}
    for start, row in enumerate(table.rows):
        if any(_find(cell, list(problem.products)) for cell in row.cells):
            break
        named = [
            fields.get(re.sub(r"\s*\(.*\)", "", cell.lower()).replace("_", " "))
            for cell in row.cells
        ]
        if "product" in named:
            columns = {field: k for k, field in enumerate(named) if field}
            if len(columns) < sum(map(bool, named)):
                raise InputError(f"row {row.number}: two columns have the same meaning.")
            for field, k in columns.items():
                unit = re.search(r"\((.*)\)", row.cells[k].lower())
                if unit and field in UNITS and unit[1].strip() not in UNITS[field]:
                    meaning = f"{field} must be in {UNITS[field][0]}"
                    raise InputError(f"row {row.number}, column {row.cells[k]!r}: {meaning}.")
            unread = [
                cell for cell, field in zip(row.cells, named, strict=True) if cell and not field
            ]
            if unread and not columns.keys() & {"lots", "tonnes"}:  # one of them may be the count
                raise InputError(f"row {row.number}: {unknown('heading', unread[0], HEADINGS)}")
            if unread:
                warnings.warn(f"The lot list's columns {unread} were not used.", stacklevel=4)
            return columns, table.rows[start + 1 :]
    if len(table.rows[0].cells) > 2:
        raise InputError(f"row {table.rows[0].number}: expected the headings product and lots.")
    return dict(zip(("product", "lots"), range(len(table.rows[0].cells)), strict=False)), table.rows


def _value(table: Table, field: str, cell: str) -> Exact:
    try:
        return table.number(cell)
    except ValueError as cause:
        raise InputError(f"{field}: {cause}.") from None


def _find(name: str, products: list[str]) -> str | None:
    """The product of this name, in any letter case if that leaves no doubt."""
    if name in products:
        return name
    alike = [product for product in products if product.casefold() == name.casefold()]
    return alike[0] if len(alike) == 1 else None


def _raise(faults: list[str]) -> None:
    if faults:
        raise InputError("\n".join(faults[:MOST_FAULTS]))
