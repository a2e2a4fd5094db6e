"""A folder for each student, made from the course's own notebooks."""

import hashlib
import re
from collections.abc import Sequence
from pathlib import Path

from ..core.errors import InputError, raise_all
from .folder import Folder
from .handout import companions, copy_files, lessons_numbered, seeded


def pack(folder: Path, numbers: Sequence[str], students: Sequence[str], seed: int) -> list[Path]:
    """With no `students`, the folder itself is the one copy, and has the `seed` as it is."""
    chosen, seen, faults = lessons_numbered(numbers), set(), []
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
        files = {lesson.name: seeded(lesson, own) for lesson in chosen}
        copy_files(files | companions(), target, held or Folder(packed=True))
    return list(seeds)


def _seed_of(student: str, seed: int) -> int:
    return int(hashlib.sha256(f"{seed} {student}".encode()).hexdigest()[:7], 16)
