"""A folder for each student, made from the course's own notebooks."""

import hashlib
import json
import re
from collections.abc import Sequence
from pathlib import Path

from ..errors import InputError, raise_all
from .folder import Folder
from .handout import companions, copy_files, lessons_numbered


def pack(folder: Path, numbers: Sequence[str], students: Sequence[str], seed: int) -> list[Path]:
    """With no `students`, the folder itself is the one copy, and has the `seed` as it is."""
    chosen, seen, faults = lessons_numbered(numbers), set(), []
    for name in students:
        if not re.fullmatch(r"\w([\w .,'@-]{0,78}\w)?", name):
            faults.append(f"student {name!r}: use letters, digits, spaces and . , ' @ - only.")
        elif name.casefold() in seen:
            faults.append(f"student {name!r}: is listed twice.")
        seen.add(name.casefold())
    seeds = {folder / name: _seed_of(name, seed) for name in students} or {folder: seed}
    faults += [f"{target}: this is a file, not a folder." for target in seeds if target.is_file()]
    raise_all(faults)
    for target, own in seeds.items():
        if (held := Folder.of(target)) and not held.packed:
            raise InputError(f"{target}: this is a learner's own copy. Choose another folder.")
        files = {lesson.name: _seeded(lesson, own) for lesson in chosen}
        copy_files(files | companions(), target, held or Folder(packed=True))
    return list(seeds)


def _seed_of(student: str, seed: int) -> int:
    return int(hashlib.sha256(f"{seed} {student}".encode()).hexdigest()[:7], 16)


def _seeded(lesson: Path, seed: int) -> bytes:
    """Each check gets the seed, and the hints no longer promise a solution."""
    notebook = json.loads(lesson.read_bytes())
    for cell in notebook["cells"]:
        text = "".join(cell["source"]).replace(", and the last gives a solution", "")
        text = re.sub(r'(check_answer\("\w+", \w+)\)', rf"\1, seed={seed})", text)
        cell["source"] = text.splitlines(keepends=True)
    return json.dumps(notebook, indent=1, ensure_ascii=False).encode()
