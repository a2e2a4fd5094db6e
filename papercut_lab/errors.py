"""The one error that bad input raises, and the sentences it carries."""

import difflib
from collections.abc import Iterable

MOST_NAMES = 30


class InputError(ValueError):
    """A problem, file or option that cannot be used. Each line of the message is one fault."""


def unknown(what: str, name: object, known: Iterable[str]) -> str:
    """A sentence about an unknown name that suggests the nearest known one."""
    names = list(known)
    if not names:
        return f"unknown {what} {name!r}: there are none to choose from."
    lowered = {known.lower(): known for known in reversed(names)}
    nearest = lowered[difflib.get_close_matches(str(name).lower(), lowered, n=1, cutoff=0)[0]]
    listed = ", ".join(names[:MOST_NAMES]) + ", ..." * (len(names) > MOST_NAMES)
    return f"unknown {what} {name!r}. Did you mean {nearest!r}? Known: {listed}."
