"""Marking one notebook, in a process of its own with limits. This is no sandbox."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from ..core.errors import InputError
from ..core.shipped import DATA
from ..files.text import as_text, read_bytes
from .exercises import Feedback


class Limits(NamedTuple):
    step: float = 30  # seconds for one cell, or one exercise's check
    notebook: float = 600  # seconds in all
    megabytes: float = 2000


@dataclass
class Submission:
    """`notes` tells of what went wrong outside the exercises."""

    path: Path
    cells: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    marks: dict[str, Feedback] = field(default_factory=dict)


def opened(path: Path) -> Submission:
    """The code cells that are not labs. Outputs are never looked at."""
    submission = Submission(path)
    try:
        text = _text_of(path)
    except InputError as error:
        submission.notes.append(f"It could not be read: {error}")
        return submission
    try:
        cells = [
            ("".join(cell["source"]), "lab" in cell.get("metadata", {}).get("tags", ()))
            for cell in json.loads(text)["cells"]
            if cell["cell_type"] == "code"
        ]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        cells = _salvaged(text)
        submission.notes.append(f"The file is damaged. {len(cells)} cells of code were saved.")
    for number, (source, lab) in enumerate(cells, 1):
        if not lab or re.search(r"^(def|class) ", source, re.MULTILINE):
            submission.cells[f"Code cell {number}"] = source
    return submission


def _text_of(path: Path) -> str:
    data = read_bytes(path)
    try:
        return as_text(data, path)
    except InputError:  # cut short in the middle of a letter, or padded with zeros
        return data.decode("utf-8", "replace").replace("\0", "")


def _salvaged(text: str) -> list[tuple[str, bool]]:
    cells = []
    for part in re.split(r'"cell_type":\s*', text):
        if part.startswith('"code"') and (start := re.search(r'"source":\s*', part)):
            with suppress(ValueError, TypeError, RecursionError):
                cells.append(("".join(json.JSONDecoder().raw_decode(part, start.end())[0]), False))
    return cells


def mark(submission: Submission, exercises: Sequence[str], seed: int, limits: Limits) -> None:
    """After a step that ends the process or passes a limit, start again without that step."""
    cells, deadline = dict(submission.cells), time.monotonic() + limits.notebook
    notes, trimmed = list[str](), list[str]()
    while left := [name for name in exercises if name not in submission.marks]:
        job = {"cells": cells, "trimmed": trimmed, "exercises": left, "seed": seed}
        lines, why = _attempt(job, limits, deadline)
        for step, outcome, text in (line for line in lines if len(line) == 3):
            if step in left:
                submission.marks[step] = Feedback(outcome, text)
            else:
                notes.append(f"{step} raised {text}.")
        culprit = lines[-1][0] if lines and lines[-1][0] not in submission.marks else None
        if time.monotonic() > deadline or not (culprit in cells or culprit in left):
            lost = Feedback("wrong", f"Not checked: the notebook {why}.")
            submission.marks |= {name: lost for name in left if name not in submission.marks}
        elif culprit in cells:
            if culprit in trimmed:
                del cells[culprit]
            trimmed.append(culprit)
            notes.append(f"{culprit} {why}, and only its definitions were kept.")
        else:
            submission.marks[culprit] = Feedback("wrong", f"Your answer {why}.")
    submission.notes += dict.fromkeys(notes)


def _attempt(job: dict[str, Any], limits: Limits, deadline: float) -> tuple[list[Any], str]:
    """The log of one process, and why it ended, should that have been too soon."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        job_file, log, home = (Path(folder, name) for name in ("job", "log", "course"))
        shutil.copytree(DATA, home / "data")
        job_file.write_text(json.dumps(job), encoding="utf-8")
        log.touch()
        command = [sys.executable, "-m", f"{__package__}.marker", job_file, log]
        quiet = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.DEVNULL)
        process, family = psutil.Popen(command, cwd=home, **quiet), set[Any]()
        size, since, why = 0, time.monotonic(), ""
        try:
            while not why:
                time.sleep(0.05)
                now, used = time.monotonic(), 0
                if size != (size := log.stat().st_size) or not size:
                    since = now
                with suppress(psutil.Error):
                    family.update(members := [process, *process.children(recursive=True)])
                    used = sum(member.memory_info().rss for member in members)
                if process.poll() is not None:
                    why = "crashed Python"
                elif used > 1e6 * limits.megabytes:
                    why = f"used over {limits.megabytes:g} MB"
                elif now > deadline:
                    why = f"ran for over {limits.notebook:g} s in all"
                elif now > since + limits.step:
                    why = f"ran for over {limits.step:g} s"
        finally:
            for member in family | {process}:
                with suppress(psutil.Error):
                    member.kill()
            process.wait()
        lines = log.read_text(encoding="utf-8", errors="replace").split("\n")[:-1]
    return [json.loads(line) for line in lines], why
