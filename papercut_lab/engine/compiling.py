"""Compiling a kernel with numba, and keeping the result where that is possible."""

import hashlib
import os
import shutil
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from numba import njit
from numba.extending import is_jitted

F = TypeVar("F", bound=Callable[..., Any])

NO_CACHE = (
    "There is nowhere to keep the compiled solvers, so each run compiles them again. "
    "Set the environment variable NUMBA_CACHE_DIR to a folder that you can write."
)


def kernel(function: F) -> F:
    """Compile at first use, to run without Python's lock.

    numba renews its cache only when the kernel's own file changes. So the name under which it is
    kept also spells out what the file has imported by name: helpers, constants and named tuples.
    """
    borrowed = repr(list(_borrowed(function.__globals__)))
    function.__qualname__ += "_" + hashlib.sha256(borrowed.encode()).hexdigest()[:8]
    try:
        compiled = njit(cache=True, nogil=True, _nrt=True)(function)
    except RuntimeError:
        warnings.warn(NO_CACHE, stacklevel=1)
        return njit(nogil=True, _nrt=True)(function)
    _take_installed(function, Path(compiled.stats.cache_path))
    return compiled


def _take_installed(function: Callable[..., Any], cache: Path) -> None:
    """numba reads only a cache that it can write. So copy what a read-only installation holds."""
    source = Path(function.__code__.co_filename)
    if (installed := source.parent / "__pycache__") != cache:
        with suppress(OSError):  # it is then compiled again
            for file in installed.glob(f"{source.stem}.{function.__qualname__}-*.nb?"):
                own = cache / file.name
                if not own.exists() or own.stat().st_mtime < file.stat().st_mtime:
                    partial = own.with_suffix(f".{os.getpid()}")  # another process may be reading
                    Path(shutil.copyfile(file, partial)).replace(own)


def inlined(function: F) -> F:
    """For the helpers of a kernel's innermost loop. They may not make arrays.

    An ordinary call counts a reference to every array that it passes, which can cost more than
    the work.
    """
    return njit(_nrt=False, forceinline=True)(function)


def _borrowed(names: dict[str, Any]) -> Iterator[object]:
    for name, thing in names.items():
        if is_jitted(thing) and thing.__module__ != names["__name__"]:
            yield thing.__qualname__, Path(thing.__code__.co_filename).read_bytes()
        elif isinstance(thing, int | float):
            yield name, thing
        elif isinstance(thing, type) and issubclass(thing, tuple):
            yield name, getattr(thing, "_fields", ())
