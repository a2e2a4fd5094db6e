"""The commands that read, solve and check problems."""

from pathlib import Path
from typing import Annotated, Any

import typer

from .. import catalogue, files
from ..catalogue import FAMILIES
from ..core import family
from ..core.errors import InputError
from ..core.result import Result
from .console import exit_on_bad_input, print_json, solve_and_show

TimeLimit = Annotated[float, typer.Option(metavar="S", help="In seconds.")]
Method = Annotated[str | None, typer.Option(help="By default, the exact method.")]
Out = Annotated[
    list[Path] | None, typer.Option(help="Save as .html, .xlsx, .csv or .json. May be repeated.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Decimal = Annotated[str | None, typer.Option(help="point or comma, if the table leaves it open.")]


def _rule(text: str, metavar: str | None = None) -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel="Stock and rules")


def solve(
    file: Annotated[
        Path, typer.Argument(help="A problem (.json, .xlsx), BPPLIB (.txt) or TSPLIB (.atsp).")
    ],
    time_limit: TimeLimit = 60,
    method: Method = None,
    out: Out = None,
    as_json: AsJson = False,
) -> None:
    """Solve a problem file. Ctrl-C stops and keeps the best plan so far.

    The exit status is 0 with a plan, 1 without one, and 2 for bad input.
    """
    with exit_on_bad_input():
        problem = files.read(file)
    problem = problem.problem if isinstance(problem, Result) else problem
    solve_and_show(problem, [file], time_limit, method, out, as_json)


def cut(
    order: Annotated[Path, typer.Argument(help="CSV, TSV or xlsx: name, length, quantity.")],
    stock: Annotated[
        list[str] | None, _rule("A bar. May be repeated.", "LENGTH[:COST[:COUNT]]")
    ] = None,
    stock_file: Annotated[Path | None, _rule("A table: length, cost, available, material.")] = None,
    remnant: Annotated[
        list[str] | None, _rule("On the rack. May be repeated.", "LENGTH[:COUNT]")
    ] = None,
    kerf: Annotated[str | None, _rule("What each cut eats.", "LENGTH")] = None,
    trim_start: Annotated[str | None, _rule("Lost at a bar's start.", "LENGTH")] = None,
    trim_end: Annotated[str | None, _rule("Lost at a bar's end.", "LENGTH")] = None,
    max_pieces: Annotated[int | None, _rule("On one bar.")] = None,
    max_lengths: Annotated[int | None, _rule("Different lengths on one bar.")] = None,
    max_surplus: Annotated[float | None, _rule("Of each item.", "PERCENT")] = None,
    prefer: Annotated[str | None, _rule("Among the cheapest plans.", "patterns|offcut")] = None,
    partial: Annotated[bool | None, _rule("Cut what the stock allows.")] = None,
    unit: Annotated[str | None, typer.Option(help="Of bare numbers: mm, cm, m, in or ft.")] = None,
    decimal: Decimal = None,
    sheet: Annotated[str | None, typer.Option(help="The order's sheet in a workbook.")] = None,
    column: Annotated[
        list[str] | None, typer.Option(metavar="FIELD=HEADING", help="Choose a column yourself.")
    ] = None,
    time_limit: TimeLimit = 60,
    method: Method = None,
    out: Out = None,
    as_json: AsJson = False,
) -> None:
    """Turn an order into a cut list."""
    options = {"kerf": kerf, "trim_start": trim_start, "trim_end": trim_end, "prefer": prefer}
    rules: dict[str, Any] = {**options, "max_pieces": max_pieces, "max_lengths": max_lengths}
    rules |= {"max_surplus": max_surplus, "partial": partial}
    rules = {name: value for name, value in rules.items() if value is not None}
    with exit_on_bad_input():
        bars: list[Any] = [_bar(text, "length", "cost", "available") for text in stock or ()]
        bars += [stock_file] * bool(stock_file)
        rack = [_bar(text, "length", "available") | {"remnant": True} for text in remnant or ()]
        reading = files.read_order(
            order,
            bars + rack or None,
            unit=unit,
            decimal=decimal,
            sheet=sheet,
            columns=dict(choice.partition("=")[::2] for choice in column or ()),
            **rules,
        )
    typer.echo(repr(reading), err=True)
    solve_and_show(reading.problem, [order, stock_file], time_limit, method, out, as_json)


def _bar(text: str, *fields: str) -> dict[str, Any]:
    if len(parts := text.split(":")) > len(fields):
        raise InputError(f"stock: {text!r} has more parts than {':'.join(fields)}.")
    return {field: part for field, part in zip(fields, parts, strict=False) if part}


def sequence(
    matrix: Annotated[
        Path, typer.Argument(help="A table: minutes from each row's product to each column's.")
    ],
    lots: Annotated[
        Path | None, typer.Option(help="A table: product, lots. By default, one of each.")
    ] = None,
    cyclic: Annotated[bool, typer.Option("--cyclic", help="Return to the first lot.")] = False,
    current: Annotated[str | None, typer.Option(help="The product now on the machine.")] = None,
    decimal: Decimal = None,
    time_limit: TimeLimit = 60,
    method: Method = None,
    out: Out = None,
    as_json: AsJson = False,
) -> None:
    """Put lots in the order with the least changeover. An empty cell forbids that change."""
    with exit_on_bad_input():
        problem, notes = files.read_sequencing(matrix, lots, decimal)
        problem = problem.replace(
            cyclic=cyclic or problem.cyclic, current=current or problem.current
        )
    typer.echo("\n".join(notes), err=True)
    solve_and_show(problem, [lots or matrix, matrix], time_limit, method, out, as_json)


def check(file: Annotated[Path, typer.Argument(help="A saved .json, .xlsx or .html.")]) -> None:
    """Read a saved plan, and recount it. A broken rule is bad input."""
    with exit_on_bad_input():
        if not isinstance(result := files.read(file), Result):
            raise InputError(f"{file}: this is a problem, and has no plan.")
    typer.echo(verdict := family.check(result.problem, result.plan))
    raise typer.Exit(0 if verdict else 1)


def example(
    kind: Annotated[str, typer.Argument(help=f"One of: {', '.join(FAMILIES)}.")],
    seed: Annotated[int, typer.Option(metavar="N", help="Each seed gives another problem.")] = 0,
    out: Annotated[Path | None, typer.Option(help="Save it as .xlsx or .json instead.")] = None,
) -> None:
    """Print a made-up problem file to start from."""
    with exit_on_bad_input():
        problem = catalogue.example(kind, seed=seed)
        files.write(problem, out) if out else print_json(problem)
