"""Where the notebooks and the data are: inside an installed package, or beside it in a clone."""

import json
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).parents[1]
_ROOT = _PACKAGE if (_PACKAGE / "notebooks").is_dir() else _PACKAGE.parent

NOTEBOOKS = _ROOT / "notebooks"
DATA = _ROOT / "data"


def case(name: str, folder: str = "cases") -> dict[str, Any]:
    """The fields of one of our own problem files."""
    document = json.loads((DATA / folder / f"{name}.json").read_bytes())
    return {field: value for field, value in document.items() if field not in ("format", "kind")}
