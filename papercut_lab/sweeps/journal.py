"""The finished runs of a long study, kept on disk so that it can carry on."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..core.errors import InputError

HEADER = b'{"format": 1, "kind": "journal"}'


class Journal:
    """One line of JSON for each run. Without a path, it is kept only in memory."""

    def __init__(self, path: str | os.PathLike[str] | None) -> None:
        self._path = None if path is None else Path(path)
        self.rows: dict[str, dict[str, Any]] = {}
        if self._path is None:
            return
        try:
            self._path.touch()
            lines = self._path.read_bytes().splitlines()
        except OSError as error:
            raise InputError(f"{path}: cannot be used: {error.strerror}.") from None
        if not lines:
            self._path.write_bytes(HEADER)
        elif lines[0].removeprefix(b"\xef\xbb\xbf") != HEADER:
            raise InputError(f"{path}: line 1: this is not a journal, and is left as it is.")
        for line in lines[1:]:
            with suppress(ValueError, TypeError):  # a line that was cut short is run again
                key, row = json.loads(line)
                self.rows[key] = dict(row)

    def add(self, key: str, row: dict[str, Any]) -> None:
        line = json.dumps([key, row], default=float)
        self.rows[key] = json.loads(line)[1]
        if self._path:
            with self._path.open("a", encoding="utf-8") as file:
                file.write(f"\n{line}")
