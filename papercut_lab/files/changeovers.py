"""A changeover table and a lot list, from two tables. See docs/sequencing.md."""

from collections import Counter
from typing import Any

from ..core.errors import InputError, located, raise_all, unknown
from ..core.exact import Exact
from ..sequencing import Sequencing, Timing, Tonnage
from ..sequencing.problem import MOST_PRODUCTS
from .columns import Columns
from .figures import Figures
from .headings import says_total
from .tables import Line, Table

FORBIDDEN = {"", "-", "--", "–", "—", "x", "n/a", "na", "inf", "∞", "forbidden"}
FIELDS = ["product", "lots", "minutes", "minutes_per_tonne", "due", "weight", *Tonnage.model_fields]
UNITS = {
    **dict.fromkeys(["minutes", "due"], ("minutes", "min", "mins")),
    **dict.fromkeys(["tonnes", "least", "greatest"], ("tonnes", "t")),
    "weight": ("minutes of changeover for each minute late; a heading for tonnes is tonnes",),
}


def changeover_table(table: Table, decimal: str | None, notes: list[str]) -> Sequencing:
    with located(table.place):
        return _changeovers(table, decimal, notes)


def _changeovers(table: Table, decimal: str | None, notes: list[str]) -> Sequencing:
    """The first row with names beyond the first column is the header. Rows may be in any order."""
    start = next((k for k, row in enumerate(table.rows) if any(row.cells[1:])), None)
    if start is None:
        raise InputError("expected a table with the products' names along its top and its left.")
    header, *rows = table.rows[start:]
    names, faults = header.cells[1:], []
    if len(names) > MOST_PRODUCTS:
        raise InputError(f"row {header.number}: there may be at most {MOST_PRODUCTS} products.")
    for column, name in enumerate(names, table.first_column + 1):
        if not name or name in names[: column - table.first_column - 1]:
            cause = f"{name!r} heads two columns" if name else "the column has no product's name"
            faults.append(f"row {header.number}, column {column}: {cause}.")
    raise_all(faults)
    if rows and not any(_find(row.cells[0], names) for row in rows):
        raise InputError(
            f"row {header.number}: the names along this row should also run down the first "
            "column, below a corner cell."
        )
    minutes: dict[str, tuple[Exact | None, ...]] = {}
    figures = Figures((c for row in rows for c in row.cells[1:]), (), decimal, table.separator)
    notes.append(f"{table.place}: {table.form}, from each row's product to each column's.")
    notes += [f"Left out row {row.number}, above the header." for row in table.rows[:start]]
    for row in rows:
        if not (product := _find(row.cells[0], names)) and says_total(row.cells[0]):
            notes.append(f"Left out row {row.number}, a total.")
        elif not product:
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
            minutes[product] = tuple(_minutes(figures, row, to, cell, faults) for to, cell in pairs)
    faults += [f"{name!r} has a column, but no row." for name in names if name not in minutes]
    raise_all(faults)
    notes += filter(None, [figures.note])
    return Sequencing(products=tuple(names), changeover=tuple(minutes[name] for name in names))


def _minutes(figures: Figures, row: Line, to: str, cell: str, faults: list[str]) -> Exact | None:
    try:
        if (minutes := None if cell.lower() in FORBIDDEN else figures.number(cell)) and minutes < 0:
            raise ValueError(f"must be 0 or more, not {cell}")
    except ValueError as cause:
        faults.append(f"row {row.number}, column {to!r}: {cause}.")
        return None
    return minutes


def with_lots(
    problem: Sequencing, table: Table, decimal: str | None, notes: list[str]
) -> Sequencing:
    """Rows of one product add up. Without a column of lots, each row is one lot."""
    columns, lots = _columns(problem, table), Counter[str]()
    figures = columns.figures(FIELDS[2:], ["lots"], decimal)
    extras: dict[str, dict[str, Any]] = {"timing": {}, "tonnage": {}}
    dates: dict[str, list[tuple[Exact | None, int]]] = {}
    for row, given in columns.data(["product"]):
        name = given.pop("product", "")
        values: Any = columns.record(row, given, dict.fromkeys(FIELDS, figures.count), dict)
        try:
            if not (product := _find(name, list(problem.products))):
                raise InputError(unknown("product", name, problem.products))
            if values is None:
                continue
            if sizes := {f: values.pop(f) for f in Tonnage.model_fields if f in values}:
                if product in extras["tonnage"] or "lots" in values:
                    raise InputError(f"{product!r} has a tonnage, so it takes one row and no lots.")
                extras["tonnage"][product] = Tonnage(**sizes)
            else:
                count = values.pop("lots", None if "lots" in columns.at else 1)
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
            columns.faults += [f"row {row.number}: {fault}" for fault in str(error).splitlines()]
    if not lots and not extras["tonnage"] and not columns.faults:
        columns.faults.append("there are no lots below the header.")
    columns.raise_faults()
    notes += columns.account()
    for product, batches in dates.items():
        batches.sort(key=lambda batch: (batch[0] is None, batch[0] or 0))
        dues = [date for due, count in batches for date in [*[None] * (count - 1), due][:count]]
        if any(due is not None for due in dues):
            extras["timing"][product] = extras["timing"][product].replace(lots_due=dues)
    timings = {name: t for name, t in extras["timing"].items() if t != Timing()}
    return problem.replace(
        lots=dict(lots), timing=timings or None, tonnage=extras["tonnage"] or None
    )


def _columns(problem: Sequencing, table: Table) -> Columns:
    """With no header, the columns are the product and then its lots."""
    columns, first = Columns(table, FIELDS, "product"), table.rows[0]
    if not columns.header or any(cell in problem.products for cell in columns.header.cells):
        if len(first.cells) > 2:
            raise InputError(f"{table.place}: row {first.number}: expected product and lots.")
        numbers = range(table.first_column, table.first_column + len(first.cells))
        return Columns(table, FIELDS, "", dict(zip(FIELDS, numbers, strict=False)))
    for field in columns.at.keys() & UNITS:
        if columns.bracket(field) not in ("", *UNITS[field]):
            columns.fault(columns.header, field, f"{field} must be in {UNITS[field][0]}")
    if columns.unused and not columns.at.keys() & {"lots", "tonnes"}:  # it may be the count
        heading = columns.header.cells[columns.unused[0]]
        columns.fault(columns.header, None, unknown("heading", heading, FIELDS))
    columns.raise_faults()
    return columns


def _find(name: str, products: list[str]) -> str | None:
    """The product of this name, in any letter case if that leaves no doubt."""
    if name in products:
        return name
    alike = [product for product in products if product.casefold() == name.casefold()]
    return alike[0] if len(alike) == 1 else None
