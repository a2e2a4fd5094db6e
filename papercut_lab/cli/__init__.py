"""The `papercut` command."""

import atexit
import gc
import os
import sys
import threading
import warnings

import typer

from ..catalogue import compile_kernels
from ..core import solving
from . import course, problems

app = typer.Typer(
    help="A course in industrial cutting and scheduling, and the solvers behind it.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})(course.lab)
app.command()(course.workbench)
for command in problems.cut, problems.solve, problems.sequence, problems.check, problems.example:
    app.command()(command)  # type: ignore[arg-type]
app.command("compile", help="Compile the solvers now, and not at first use.")(compile_kernels)
app.add_typer(course.app, name="course")


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a name that the console cannot show must not crash it
            stream.reconfigure(errors="backslashreplace")
    warnings.showwarning = lambda message, *_, **__: typer.echo(message, err=True)
    gc.set_threshold(100_000)  # numba makes that many objects as it loads, and keeps them
    atexit.register(gc.freeze)  # and there is no need to sweep them up at the end
    try:
        app(prog_name="papercut")
    except SystemExit as ending:
        if any(thread.name == solving.WORKER for thread in threading.enumerate()):
            # SCIP is still inside an LP, and would crash if Python were torn down around it.
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(int(ending.code or 0))
        raise
