"""Bytes to text and back: the one place that knows about encodings and line ends."""

import codecs
import os
import re
import shutil
import uuid
import warnings
from itertools import islice
from pathlib import Path

from ..core.errors import InputError

MOST_BYTES = 50_000_000
MOST_ENTRIES = 20_000  # in any one list of a problem
TOO_MANY = f"a problem may list at most {MOST_ENTRIES:,} of anything. Add up the equal ones."
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except FileNotFoundError:
        raise InputError("there is no such file.") from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}.") from None
    if len(data) > MOST_BYTES:
        raise InputError(f"the file is larger than {MOST_BYTES // 10**6} MB.")
    return data


def as_text(data: bytes, path: object) -> str:
    text = _decode(data, path).lstrip("\ufeff").rstrip("\x1a")  # 1A is the end mark of old editors
    if "\0" in text:
        raise InputError("this is not a text file.")
    if not text.strip():
        raise InputError("the file is empty.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def line_after(text: str, most: int) -> int:
    """The number of the line that follows so many with a word or figure, or 0 if none does."""
    beyond = next(islice(re.finditer(r"\w.*", text), most, None), None)
    return text.count("\n", 0, beyond.start()) + 1 if beyond else 0


def _decode(data: bytes, path: object) -> str:
    """Unicode as the file marks it. Unmarked text that is not UTF-8 is taken as Windows-1252."""
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    even, odd = data[:200:2].count(0), data[1:200:2].count(0)
    if not encodings and abs(even - odd) > len(data[:200]) / 5:  # mostly ASCII, two bytes each
        encodings = ["utf-16-le" if odd > even else "utf-16-be"]
    # A few pairs of Windows-1252 letters are valid UTF-8 by chance, but most of them are not.
    trial = data.decode("utf-8", "replace")
    strays = trial.count("\ufffd")
    damaged_utf8 = len(trial) - len(trial.encode("ascii", "ignore")) - strays >= strays
    for encoding in encodings or ["utf-8"] + ["cp1252"] * (not damaged_utf8):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding == "cp1252":
            advice = "If names look wrong, save it as UTF-8."
            warnings.warn(
                f"{path} is not UTF-8, and was read as Windows-1252. {advice}", stacklevel=4
            )
        return text
    raise InputError("this is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.")


def write_bytes(path: Path, data: bytes) -> None:
    """Write a draft beside the file, and swap it in only when it is whole."""
    path = Path(os.path.realpath(path))
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        try:
            draft.write_bytes(data)
            if path.exists():
                shutil.copymode(path, draft)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}.") from None
