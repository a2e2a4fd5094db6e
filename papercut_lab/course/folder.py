"""What a copy of the course remembers about itself, in one small file."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from ..core.errors import InputError
from ..files.text import write_bytes

NAME = ".papercut-course.json"


@dataclass
class Folder:
    """`copied` has the digest of each file as we wrote it. A teacher's copy is `packed`."""

    copied: dict[str, str] = field(default_factory=dict)
    passed: list[str] = field(default_factory=list)
    packed: bool = False
    format: int = 1

    @classmethod
    def of(cls, folder: Path) -> "Folder | None":
        """None if this is no copy of the course, or its file cannot be read."""
        with suppress(OSError, ValueError, TypeError, LookupError):
            saved = json.loads((folder / NAME).read_bytes())
            return cls(dict(saved["copied"]), list(saved["passed"]), bool(saved["packed"]))
        return None

    def save(self, folder: Path) -> None:
        write_bytes(folder / NAME, json.dumps(asdict(self), indent=1).encode())


def note_pass(name: str) -> None:
    if (folder := Folder.of(Path())) and name not in folder.passed:
        folder.passed.append(name)
        with suppress(InputError):  # an answer is no less right for a folder that is read-only
            folder.save(Path())
