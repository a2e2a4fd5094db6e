"""The one error that bad input raises, and the sentences it carries."""

import difflib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

MOST_NAMES, MOST_LINES = 30, 200


class InputError(ValueError):
    """A problem, file or option that cannot be used. Each line of the message is one fault."""


def raise_all(faults: Sequence[str]) -> None:
    """Raise the faults together, if there are any."""
    if faults:
        more = [f"... and {len(faults) - MOST_LINES} more faults."] * (len(faults) > MOST_LINES)
        raise InputError("\n".join([*faults[:MOST_LINES], *more]))


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put a file's name, or some other place, before each fault."""
    try:
        yield
    except InputError as error:
        lines = (f"{place}: {line}" for line in str(error).splitlines())
        raise InputError("\n".join(lines)) from None


def unknown(what: str, name: object, known: Iterable[str]) -> str:
    """A sentence about an unknown name that suggests the nearest known one."""
    names = list(known)
    if not names:
        return f"unknown {what} {name!r}: there are none to choose from."
    lowered = {known.lower(): known for known in reversed(names)}
    nearest = lowered[difflib.get_close_matches(str(name).lower()[:99], lowered, 1, 0)[0]]
    listed = ", ".join(names[:MOST_NAMES]) + ", ..." * (len(names) > MOST_NAMES)
    return f"unknown {what} {name!r}. Did you mean {nearest!r}? Known: {listed}."
