"""The commands for learners and teachers."""

import secrets
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from ..core.cores import usable_cores
from ..core.errors import InputError, located
from ..course import handout, serving
from ..course.sheets import sheets_in
from ..files.text import as_text, read_bytes
from .console import exit_on_bad_input

app = typer.Typer(help="Hand the course out, and mark it.", no_args_is_help=True)
Lessons = Annotated[list[str] | None, typer.Option(metavar="NN", help="May be repeated.")]
Sheets = Annotated[
    list[Path] | None,
    typer.Option(metavar="PATH", help="A file of your own exercises, or a folder of such files."),
]


@app.command()
def pack(
    folder: Path,
    lesson: Lessons = None,
    student: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="May be repeated.")
    ] = None,
    students: Annotated[Path | None, typer.Option(help="A file with one name a line.")] = None,
    seed: Annotated[int, typer.Option(help="Each student's follows from this and their name.")] = 0,
    exercises: Sheets = None,
) -> None:
    """Write a folder for each student, with their own seed and without solutions."""
    from ..course import packing

    with exit_on_bad_input():
        with located(students):
            lines = as_text(read_bytes(students), students).split("\n") if students else []
        names = [line.strip() for line in [*(student or ()), *lines] if line.strip()]
        sheets, say = sheets_in(exercises or ()), partial(typer.echo, err=True)
        for target in packing.pack(folder, lesson or (), names, seed, sheets, say):
            typer.echo(target)


@app.command()
def grade(
    folder: Annotated[Path, typer.Argument(help="A subfolder, or a notebook, for each student.")],
    out: Annotated[Path | None, typer.Option(help="By default, FOLDER/feedback.")] = None,
    lesson: Lessons = None,
    seed: Annotated[int | None, typer.Option(help="Of the inputs. By default, a new one.")] = None,
    step_limit: Annotated[
        float, typer.Option(metavar="S", help="Processor time for a statement or a check.")
    ] = 30,
    time_limit: Annotated[float, typer.Option(metavar="S", help="And for a notebook.")] = 600,
    memory_limit: Annotated[float, typer.Option(metavar="MB")] = 2000,
    exercises: Sheets = None,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Students at a time. By default, up to four.")
    ] = None,
) -> None:
    """Mark notebooks. This runs the students' code with your rights, and is no sandbox."""
    from ..course import grading, marking, supervision

    limits = supervision.Limits(step_limit, time_limit, memory_limit)
    out = out or folder / "feedback"
    with exit_on_bad_input():
        if not all(limit > 0 for limit in limits):
            raise InputError("Each limit must be more than 0.")
        seed = secrets.randbelow(10**9) if seed is None else seed
        marker = marking.Marker(seed, limits, sheets_in(exercises or ()))
        grading.grade(folder, out, lesson or (), marker, workers or usable_cores(), typer.echo)
    typer.echo(
        f"The marks are in {out / 'marks.csv'}, and the class's page is {out / 'class.html'}."
    )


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
    with exit_on_bad_input():
        if options and not options[0].startswith("-"):
            raise InputError(f'Put a name with spaces in quotes: "{folder} {options[0]}".')
        copied, kept = handout.copy_course(Path(folder))
    typer.echo(
        f"The course is in {folder}: {len(copied)} files copied, {len(kept)} kept.", err=True
    )
    for file in (file for file in copied if ".new" in file.name):
        news = f"{file.name} is a newer version of a file that you have changed."
        typer.echo(news + " Your answers are in both." * (file.suffix == ".ipynb"), err=True)
    serving.trust_untouched(Path(folder))
    if not copy_only:
        serving.open_jupyterlab(Path(folder), options)


def workbench(
    port: Annotated[int, typer.Option(min=1, max=65535, help="Or the next that is free.")] = 8866,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the link.")] = False,
) -> None:
    """Open the workbench as a page of its own, on this computer only and behind a token."""
    with exit_on_bad_input():
        serving.open_workbench(port, browser=not no_browser)
