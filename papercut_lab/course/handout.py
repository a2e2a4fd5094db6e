"""Giving a learner their own copy of the course."""

import os
from contextlib import suppress
from pathlib import Path

from ..errors import InputError
from ..shipped import DATA, NOTEBOOKS
from ..solving import compile_kernels


def lessons() -> list[Path]:
    return sorted(NOTEBOOKS.glob("[0-9][0-9]-*.ipynb"))


def copy_course(folder: Path) -> tuple[list[Path], list[Path]]:
    """Copy the lessons and data that the folder lacks. Returns the files copied and those kept."""
    wanted = {folder / lesson.name: lesson for lesson in lessons()}
    for file in sorted(DATA.rglob("*.*")):
        wanted[folder / "data" / file.relative_to(DATA)] = file
    copied, kept = [], []
    for target, source in wanted.items():
        if os.path.lexists(target):
            kept.append(target)
            continue
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            draft = target.with_name(f".{target.name}.tmp")  # half a copy would be kept for good
            draft.write_bytes(source.read_bytes())
            draft.rename(target)
        except OSError as error:
            raise InputError(f"{folder}: cannot copy the course here: {error.strerror}.") from None
        copied.append(target)
    return copied, kept


def _trust_untouched(folder: Path) -> None:
    """Sign the copies that are still exactly ours, or JupyterLab would hide their saved charts."""
    import nbformat
    from nbformat.sign import NotebookNotary

    with suppress(OSError):  # the charts then appear when their cells are run
        notary = NotebookNotary()
        for lesson in lessons():
            if (folder / lesson.name).read_bytes() == lesson.read_bytes():
                notary.sign(nbformat.read(lesson, as_version=4))


def open_jupyterlab(folder: Path, options: list[str]) -> None:
    from jupyterlab.labapp import LabApp

    compile_kernels()
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"  # this Python's kernel, not another "python3"
    _trust_untouched(folder)
    os.chdir(folder)
    settings = [f"--LabApp.default_url=/lab/tree/{lessons()[0].name}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # as in most containers
        settings.append("--allow-root")
    LabApp.launch_instance([*settings, *options])
