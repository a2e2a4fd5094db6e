"""The commands that read, solve and check problems."""

from collections import defaultdict
from pathlib import Path
from typing import Annotated, Any

import typer

from .. import catalogue, files
from ..catalogue import FAMILIES
from ..core import family
from ..core.errors import InputError
from ..core.exact import shown
from ..core.result import Result
from .console import exit_on_bad_input, print_json, solve_and_show

TimeLimit = Annotated[float, typer.Option(metavar="S", help="In seconds.")]
Method = Annotated[str | None, typer.Option(help="By default, the exact method.")]
Out = Annotated[
    list[Path] | None, typer.Option(help="Save as .html, .xlsx, .csv or .json. May be repeated.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Decimal = Annotated[str | None, typer.Option(help="point or comma, if the table leaves it open.")]
Column = Annotated[
    list[str] | None,
    typer.Option(metavar="ROLE=HEADING", help="Say what a column is for. May be repeated."),
]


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
    problem, job = (
        (problem.problem, problem.job) if isinstance(problem, Result) else (problem, None)
    )
    solve_and_show(problem, [file], time_limit, method, out, as_json, job)


def cut(
    order: Annotated[Path, typer.Argument(help="Text or a workbook: name, length, quantity.")],
    stock: Annotated[
        list[str] | None, _rule("A bar. May be repeated.", "LENGTH[:COST[:COUNT]]")
    ] = None,
    stock_file: Annotated[
        list[Path] | None, _rule("A table of bars, or a saved rack. May be repeated.")
    ] = None,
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
    setup_cost: Annotated[str | None, _rule("Paid for each distinct pattern.", "COST")] = None,
    partial: Annotated[bool | None, _rule("Cut what the stock allows.")] = None,
    min_leftover: Annotated[str | None, _rule("Keep offcuts this long.", "LENGTH")] = None,
    save_rack: Annotated[Path | None, _rule("The rack afterwards, as .csv or .xlsx.")] = None,
    labels: Annotated[
        Path | None, typer.Option(help="Save a label for each piece, as .html.")
    ] = None,
    unit: Annotated[str | None, typer.Option(help="Of bare numbers: mm, cm, m, in or ft.")] = None,
    decimal: Decimal = None,
    sheet: Annotated[str | None, typer.Option(help="The order's sheet in a workbook.")] = None,
    column: Column = None,
    row: Annotated[
        list[str] | None,
        typer.Option(metavar="N=use|ignore", help="Settle a row that is in doubt."),
    ] = None,
    time_limit: TimeLimit = 60,
    method: Method = None,
    out: Out = None,
    as_json: AsJson = False,
) -> None:
    """Turn an order into a cut list."""
    options = {"kerf": kerf, "trim_start": trim_start, "trim_end": trim_end, "prefer": prefer}
    rules: dict[str, Any] = {**options, "max_pieces": max_pieces, "max_lengths": max_lengths}
    rules |= {"max_surplus": max_surplus, "partial": partial, "min_leftover": min_leftover}
    rules |= {"setup_cost": setup_cost}
    rules = {name: value for name, value in rules.items() if value is not None}
    with exit_on_bad_input():
        bars: list[Any] = [_bar(text, "length", "cost", "available") for text in stock or ()]
        bars += stock_file or ()
        rack = [_bar(text, "length", "available") | {"remnant": True} for text in remnant or ()]
        reading = files.read_order(
            order,
            bars + rack or None,
            unit=unit,
            decimal=decimal,
            sheet=sheet,
            columns=_choices(column),
            rows={int(n) if n.isdecimal() else n: str(w) for n, w in _choices(row).items()},  # type: ignore[misc]
            **rules,
        )
    typer.echo(repr(reading), err=True)
    extras = {"labels": labels, "rack": save_rack}
    inputs = [order, *(stock_file or ())]
    solve_and_show(reading.problem, inputs, time_limit, method, out, as_json, reading.job, extras)


def _choices(texts: list[str] | None) -> dict[str, Any]:
    """What is given more than once becomes a list."""
    chosen = defaultdict(list)
    for role, _, heading in (text.partition("=") for text in texts or ()):
        chosen[role.strip()].append(heading.strip())
    return {role: own if own[1:] else own[0] for role, own in chosen.items()}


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
    column: Column = None,
    names: Annotated[
        str | None, typer.Option(metavar="yes|no", help="Are the first row and column names?")
    ] = None,
    down: Annotated[
        str | None, typer.Option(metavar="from|to", help="Which products run down the left?")
    ] = None,
    time_limit: TimeLimit = 60,
    method: Method = None,
    out: Out = None,
    as_json: AsJson = False,
) -> None:
    """Put lots in the order with the least changeover. An empty cell forbids that change."""
    with exit_on_bad_input():
        if names not in (None, "yes", "no"):
            raise InputError(f"names: must be yes or no, not {names!r}.")
        layout = {"names": names and names == "yes", "down": down}
        problem, notes = files.read_sequencing(
            matrix, lots, decimal, columns=_choices(column), **layout
        )
        problem = problem.replace(
            cyclic=cyclic or problem.cyclic, current=current or problem.current
        )
    typer.echo("\n".join(notes), err=True)
    solve_and_show(problem, [lots or matrix, matrix], time_limit, method, out, as_json)


def check(file: Annotated[Path, typer.Argument(help="A saved .json, .xlsx or .html.")]) -> None:
    """Recount a saved plan, and its bound if it has prices. A broken rule is bad input."""
    with exit_on_bad_input():
        if not isinstance(result := files.read(file), Result):
            raise InputError(f"{file}: this is a problem, and has no plan.")
    typer.echo(verdict := family.check(result.problem, result.plan))
    if verdict:
        typer.echo(_about_the_bound(result, verdict.goals[1:]))
    raise typer.Exit(0 if verdict else 1)


def _about_the_bound(result: Result, later_goals: tuple[str, ...]) -> str:
    """Reading the file has verified any prices."""
    if not result.prices or result.bound is None:
        return "Its bound was not checked, since the file has no prices that prove it."
    proved = (
        f"Its prices prove, in exact arithmetic, that no plan costs under {shown(result.bound)}."
    )
    if result.bound != result.objective:
        return proved
    if later_goals:
        return f"{proved} The bound on {' and '.join(later_goals)} was not checked."
    return f"{proved} So it is optimal."


def example(
    kind: Annotated[str, typer.Argument(help=f"One of: {', '.join(FAMILIES)}.")],
    seed: Annotated[int, typer.Option(metavar="N", help="Each seed gives another problem.")] = 0,
    out: Annotated[Path | None, typer.Option(help="Save it as .xlsx or .json instead.")] = None,
) -> None:
    """Print a made-up problem file to start from."""
    with exit_on_bad_input():
        problem = catalogue.example(kind, seed=seed)
        files.write(problem, out) if out else print_json(problem)
