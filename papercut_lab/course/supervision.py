"""Running the marker within limits that a busy machine does not tighten. This is no sandbox."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from ..core.shipped import DATA

TICK = 0.05
IDLE = 0.01  # of a core, over a second: a process that takes less is waiting, and not working
ENVIRONMENT = {
    "PYTHONHASHSEED": "0",  # so that the order of a set is the same in every marking
    "PAPERCUT_WORKERS": "1",
    "OPENBLAS_NUM_THREADS": "1",  # spare threads spin, and that is processor time
}


class Limits(NamedTuple):
    step: float = 30  # seconds of processor time for one statement, or one exercise's check
    notebook: float = 600  # and in all
    megabytes: float = 2000


class Attempt(NamedTuple):
    """`why` the process ended, if that was too soon, and whether the step is to `blame`."""

    log: list[list[Any]]
    seconds: float
    why: str
    blame: bool


def attempt(job: dict[str, Any], limits: Limits, spent: float, stop: threading.Event) -> Attempt:
    """`spent` is what the notebook has had of its time in earlier attempts."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        job_file, log, home = (Path(folder, name) for name in ("job", "log", "course"))
        shutil.copytree(DATA, home / "data")
        job_file.write_text(json.dumps(job), encoding="utf-8")
        log.touch()
        command = [sys.executable, "-m", f"{__package__}.marker", job_file, log]
        quiet = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.DEVNULL)
        process = psutil.Popen(command, cwd=home, env=os.environ | ENVIRONMENT, **quiet)
        family = {process: 0.0}
        try:
            ending = _watch(process, family, log, limits, spent, stop)
        finally:
            for member in family:
                with suppress(psutil.Error):
                    member.kill()
            process.wait()
        lines = log.read_text(encoding="utf-8", errors="replace").split("\n")[:-1]
    return Attempt([json.loads(line) for line in lines], *ending)


def _watch(
    process: Any,
    family: dict[Any, float],
    log: Path,
    limits: Limits,
    spent: float,
    stop: threading.Event,
) -> tuple[float, str, bool]:
    """`family` gets the processor time of each process. Starting up is on no clock."""
    size, idle = 0, 0
    start = step = before = 0.0  # the processor time at the first step, this one, and a second ago
    second = time.monotonic()
    while not stop.wait(TICK):
        memory, used = _measure(process, family), sum(family.values())
        start = start if size else used
        if size != (size := log.stat().st_size) or not size:
            step, idle = used, 0
        if time.monotonic() > second + 1:
            idle += used < before + IDLE
            second, before = time.monotonic(), used
        if process.poll() is not None:
            return used - start, "crashed Python", True
        if memory > 1e6 * limits.megabytes:
            return used - start, f"used over {limits.megabytes:g} MB", True
        if used > step + limits.step:
            return used - start, f"ran for over {limits.step:g} s", True
        if spent + used - start > limits.notebook:
            return used - start, f"ran for over {limits.notebook:g} s in all", False
        if idle > limits.step:
            return used - start, f"stood still for over {limits.step:g} s", False
    raise KeyboardInterrupt


def _measure(process: Any, family: dict[Any, float]) -> int:
    """Bring the times up to date, and give the bytes in use."""
    memory = 0
    with suppress(psutil.Error):
        for member in process, *process.children(recursive=True):
            family[member] = sum(member.cpu_times()[:2])
            memory += member.memory_info().rss
    return memory
