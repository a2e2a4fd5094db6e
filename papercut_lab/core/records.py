"""The base of every problem and plan: frozen, checked on creation, and clear about its faults."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Self, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    ValidationError,
    model_validator,
)
from pydantic_core import ErrorDetails

from .errors import InputError, unknown

MOST_FAULTS = 20
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff]")
_SENTENCES = {
    "missing": "is missing",
    "tuple_type": "must be a list",
    "model_type": "must be an object with named fields",
    "dict_type": "must be an object with named fields",
    "string_type": "must be text",
    "string_unicode": "must be valid Unicode text",
}


def _name(value: object) -> object:
    """Part numbers are often given as numbers."""
    if isinstance(value, str) and _CONTROL.search(value):
        raise ValueError(f"must not hold control characters, as {value!r} does")
    return str(value) if type(value) is int else value


Name = Annotated[str, BeforeValidator(_name)]


class Record(BaseModel):
    """Raises `InputError`, with every fault at once, if it is given something it cannot use."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def __init__(self, /, **fields: Any) -> None:
        try:
            super().__init__(**fields)
        except ValidationError as error:
            faults = [_sentence(fault, fields) for fault in error.errors()]
            if len(faults) > MOST_FAULTS:
                faults[MOST_FAULTS:] = [f"... and {len(faults) - MOST_FAULTS} more faults."]
            raise InputError("\n".join(faults)) from None

    # Nested records then skip this __init__, so that their faults reach the outermost with a path.
    __init__.__pydantic_base_init__ = True  # type: ignore[attr-defined]

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed, checked like a new one."""
        return type(self)(**{**dict(self), **changes})

    @model_validator(mode="before")
    @classmethod
    def _only_known_fields(cls, fields: Any) -> Any:
        if isinstance(fields, Mapping):
            strangers = [name for name in fields if name not in cls.model_fields]
            if strangers:
                raise ValueError(" ".join(unknown("field", s, cls.model_fields) for s in strangers))
        return fields


def _sentence(fault: ErrorDetails, fields: Any) -> str:
    """Say where a fault is in the user's terms: `items, entry 2 ('rail'), length: ...`."""
    place = []
    for key in fault["loc"]:
        try:
            fields = fields[key]
        except (LookupError, TypeError):
            fields = None
        if isinstance(key, int):
            name = fields.get("name") if isinstance(fields, Mapping) else None
            place.append(f"entry {key + 1}" + (f" ({name!r})" if name else ""))
        else:
            place.append(key)
    cause = _SENTENCES.get(fault["type"], fault["msg"].removeprefix("Value error, "))
    cause += "" if cause.endswith((".", "?")) else "."
    return f"{', '.join(place)}: {cause}" if place else cause


class Named(Record):
    name: Name = ""


N = TypeVar("N", bound=Named)


def with_names(entries: Sequence[N], prefix: str) -> tuple[N, ...]:
    """Name the unnamed entries by position (P1, P2, ...), and refuse a name used twice."""
    if not entries:
        raise ValueError("must have at least one entry")
    taken = Counter(entry.name for entry in entries if entry.name)
    if twice := [name for name, count in taken.items() if count > 1]:
        raise ValueError(
            f"the name {twice[0]!r} is used {taken[twice[0]]} times, but must be unique"
        )
    named = []
    for position, entry in enumerate(entries, 1):
        name = f"{prefix}{position}"
        while name in taken:
            name += "'"
        named.append(entry if entry.name else entry.model_copy(update={"name": name}))
    return tuple(named)


def named(prefix: str) -> AfterValidator:
    """For the annotation of a list whose entries get `with_names`."""
    return AfterValidator(lambda entries: with_names(entries, prefix))
