"""The `papercut` command."""

import os
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.console import Console
from rich.table import Table
from rich.text import Text

from . import files, solving
from .course import handout
from .errors import InputError
from .families import FAMILIES, family_of
from .files import documents
from .result import Progress, Result

app = typer.Typer(
    help="A course in industrial cutting and scheduling, and the solvers behind it.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
TimeLimit = Annotated[float, typer.Option(metavar="S", help="In seconds.")]
Method = Annotated[str | None, typer.Option(help="By default, the exact method.")]
Out = Annotated[Path | None, typer.Option(help="Save the result to this .json file.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]


@app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
def lab(
    context: typer.Context,
    folder: Annotated[str, typer.Argument(help="Where your copy lives.")] = "papercut-course",
    copy_only: Annotated[bool, typer.Option("--copy-only", help="Do not open JupyterLab.")] = False,
) -> None:
    """Copy the course to a folder, never over your edits, and open it in JupyterLab.

    Further options, such as --no-browser or --port=8890, go to JupyterLab.
    """
    options = list(context.args)
    if folder.startswith("-"):  # JupyterLab's options came first, and the folder may be the last
        options.insert(0, folder)
        free = len(options) > 1 and ("=" in options[-2] or options[-2] == "--no-browser")
        folder = options.pop() if free and not options[-1].startswith("-") else "papercut-course"
    with _exit_on_bad_input():
        copied, kept = handout.copy_course(Path(folder))
    typer.echo(
        f"The course is in {folder}: {len(copied)} files copied, {len(kept)} kept.", err=True
    )
    if not copy_only:
        handout.open_jupyterlab(Path(folder), options)


@app.command()
def solve(
    file: Annotated[
        Path, typer.Argument(help="A problem (.json), or BPPLIB (.txt) or TSPLIB (.atsp).")
    ],
    time_limit: TimeLimit = 60,
    method: Method = None,
    out: Out = None,
    as_json: AsJson = False,
) -> None:
    """Solve a problem file. Ctrl-C stops and keeps the best plan so far.

    The exit status is 0 with a plan, 1 without one, and 2 for bad input.
    """
    with _exit_on_bad_input():
        problem = files.read(file)
    problem = problem.problem if isinstance(problem, Result) else problem
    _solve(problem, file, time_limit, method, out, as_json)


@app.command()
def sequence(
    matrix: Annotated[
        Path, typer.Argument(help="CSV: minutes from each row's product to each column's.")
    ],
    lots: Annotated[
        Path | None, typer.Option(help="CSV: product, lots. By default, one of each.")
    ] = None,
    cyclic: Annotated[bool, typer.Option("--cyclic", help="Return to the first lot.")] = False,
    current: Annotated[str | None, typer.Option(help="The product now on the machine.")] = None,
    time_limit: TimeLimit = 60,
    method: Method = None,
    out: Out = None,
    as_json: AsJson = False,
) -> None:
    """Put lots in the order with the least changeover. An empty cell forbids that change."""
    with _exit_on_bad_input():
        problem = files.read_sequencing(matrix, lots).replace(cyclic=cyclic, current=current)
    _solve(problem, lots or matrix, time_limit, method, out, as_json)


@app.command()
def example(
    kind: Annotated[str, typer.Argument(help=f"One of: {', '.join(FAMILIES)}.")],
    seed: Annotated[int, typer.Option(metavar="N", help="Each seed gives another problem.")] = 0,
) -> None:
    """Print a made-up problem file to start from."""
    with _exit_on_bad_input():
        _print_json(solving.example(kind, seed=seed))


def _solve(
    problem: Any, file: Path, time_limit: float, method: str | None, out: Path | None, as_json: bool
) -> None:
    with _exit_on_bad_input():
        if out:
            files.check_target(out)
        with _progress() as progress, _solver_output_to_stderr():
            result = solving.solve(problem, method=method, time_limit=time_limit, progress=progress)
        try:
            if out:
                files.write(result, out)
        finally:  # a plan that could not be saved is still shown
            _print_json(result) if as_json else _print_plan(result)
    if result.plan is None:
        if as_json:
            typer.echo(f"{file}: {result!r}", err=True)
        raise typer.Exit(1)


@contextmanager
def _exit_on_bad_input() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        typer.echo(error, err=True)
        raise typer.Exit(2) from None


@contextmanager
def _progress() -> Iterator[Callable[[Progress], None]]:
    """One changing line on a terminal. Elsewhere, a line for each improvement and every 5 s."""
    console = Console(stderr=True)
    if console.is_terminal:
        with console.status("Solving") as status:
            yield lambda now: status.update(f"{now} (Ctrl-C stops)")
        return
    last: Progress | None = None

    def log(now: Progress) -> None:
        nonlocal last
        same = last is not None and (now.objective, now.bound) == (last.objective, last.bound)
        if last is None or not same or now.seconds > last.seconds + 5:
            typer.echo(last := now, err=True)

    yield log


@contextmanager
def _solver_output_to_stderr() -> Iterator[None]:
    """SCIP's LP solver prints its rare warnings directly, which would spoil --json."""
    sys.stdout.flush()
    stdout = os.dup(1)
    os.dup2(2, 1)
    try:
        yield
    finally:
        os.dup2(stdout, 1)
        os.close(stdout)


def _print_json(thing: Any) -> None:
    typer.echo(documents.dumps(thing).encode(), nl=False)  # UTF-8, whatever the console uses


def _print_plan(result: Result) -> None:
    console = Console(highlight=False)
    rows = family_of(result.problem).rows(result.problem, result.plan) if result.plan else []
    if rows:
        table = Table(box=None, pad_edge=False)
        for heading, value in rows[0].items():
            justify: Any = "left" if isinstance(value, str) else "right"
            table.add_column(heading, justify=justify, overflow="fold")
        for row in rows:
            table.add_row(*(Text("" if value is None else str(value)) for value in row.values()))
        console.print(table)
    console.print(Text(repr(result)), soft_wrap=True)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a name that the console cannot show must not crash it
            stream.reconfigure(errors="backslashreplace")
    warnings.showwarning = lambda message, *_, **__: typer.echo(message, err=True)
    try:
        app(prog_name="papercut")
    except SystemExit as ending:
        if any(thread.name == solving.WORKER for thread in threading.enumerate()):
            # SCIP is still inside an LP, and would crash if Python were torn down around it.
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(int(ending.code or 0))
        raise
