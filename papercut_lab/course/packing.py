"""A folder for each student, made from the course's own notebooks."""

import hashlib
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from ..core.errors import InputError, raise_all
from .folder import Folder
from .handout import companions, copy_files, lessons_numbered, seeded
from .sheets import for_students


def pack(
    folder: Path,
    numbers: Sequence[str],
    students: Sequence[str],
    seed: int,
    sheets: Sequence[Path] = (),
    say: Callable[[str], object] = print,
) -> list[Path]:
    """With no `students`, the folder itself is the one copy, and has the `seed` as it is.

    With neither `numbers` nor a teacher's `sheets`, every lesson is packed.
    """
    chosen = lessons_numbered(numbers) if numbers or not sheets else []
    notebooks, others = {path.name: path.read_bytes() for path in chosen}, companions()
    for sheet in sheets:
        if sheet.resolve().is_relative_to(folder.resolve()):
            raise InputError(f"{sheet}: it has the solutions, so keep it outside {folder}.")
        notebooks[f"{sheet.stem}.ipynb"], checks = for_students(sheet, say)
        others |= checks
    seen, faults = set(), []
    students = [name.rstrip(". ") for name in students]  # as Windows would
    for name in students:
        if not re.fullmatch(r'[^.<>:"/\\|?*\x00-\x1f][^<>:"/\\|?*\x00-\x1f]{0,79}', name):
            faults.append(f"student {name!r}: cannot be the name of a folder.")
        elif name.casefold() in seen:
            faults.append(f"student {name!r}: is listed twice.")
        seen.add(name.casefold())
    seeds = {folder / name: _seed_of(name, seed) for name in students} or {folder: seed}
    faults += [f"{target}: this is a file, not a folder." for target in seeds if target.is_file()]
    raise_all(faults)
    for target, own in seeds.items():
        if (held := Folder.of(target)) and not held.packed:
            raise InputError(f"{target}: this is a learner's own copy. Choose another folder.")
        files = {name: seeded(notebook, own) for name, notebook in notebooks.items()}
        copy_files(files | others, target, held or Folder(packed=True))
    return list(seeds)


def _seed_of(student: str, seed: int) -> int:
    return int(hashlib.sha256(f"{seed} {student}".encode()).hexdigest()[:7], 16)
