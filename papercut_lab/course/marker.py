"""The process in which one submitted notebook runs. `grading` starts it, and watches it.

It reads a job, and logs each step before and after, so that a step which never ends is known.
"""

import json
import os
import sys
from contextlib import suppress
from pathlib import Path

from IPython.core.interactiveshell import InteractiveShell

from .. import course
from ..solving import compile_kernels
from .exercises import check_answer


def main(job_file: Path, log_file: Path) -> None:
    job, shell = json.loads(job_file.read_bytes()), InteractiveShell.instance()
    # The notebook's own checks and hints do nothing here. Ours run afterwards, on other inputs.
    course.check_answer = course.hint = lambda *_, **__: None  # type: ignore[assignment]
    compile_kernels()  # before any step's clock starts
    with log_file.open("w", encoding="utf-8", buffering=1) as log:
        for step, source in job["cells"].items():
            print(json.dumps([step]), file=log)
            try:
                exec(compile(shell.transform_cell(source), step, "exec"), shell.user_ns)
            except BaseException as error:
                print(
                    json.dumps([step, "error", f"{type(error).__name__}: {error}"[:300]]), file=log
                )
        for name in job["exercises"]:
            print(json.dumps([name]), file=log)
            outcome, text = "wrong", "The check could not be finished."
            with suppress(BaseException):
                feedback = check_answer(name, shell.user_ns.get(name), seed=job["seed"])
                outcome, text = feedback.outcome, feedback.text[:2000]
            print(json.dumps([name, outcome, text]), file=log)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
    os._exit(0)  # whatever threads the notebook has left running
