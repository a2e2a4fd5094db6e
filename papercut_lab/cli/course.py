"""The commands for learners and teachers."""

from pathlib import Path
from typing import Annotated

import typer

from ..course import handout
from .console import exit_on_bad_input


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
        copied, kept = handout.copy_course(Path(folder))
    typer.echo(
        f"The course is in {folder}: {len(copied)} files copied, {len(kept)} kept.", err=True
    )
    if not copy_only:
        handout.open_jupyterlab(Path(folder), options)
