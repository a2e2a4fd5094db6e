"""Exact numbers: whole numbers stay `int`, and all others become `Fraction`."""

import math
import numbers
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Annotated

from pydantic import (
    AfterValidator,
    PlainSerializer,
    PlainValidator,
    WithJsonSchema,
)

Exact = int | Fraction

LARGEST = 10**15
_NUMBER = re.compile(
    r"[+-]?(\d{1,40}/\d{1,40}|(\d{1,40}\.?\d{0,40}|\.\d{1,40})([eE][+-]?\d{1,3})?)"
)


def exact(value: object) -> Exact:
    """Read a number, or text such as "2.4" or "1/3".

    A float means the decimal that it shows to 15 digits, as in a spreadsheet: 0.1 + 0.2 is 0.3.
    """
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        number = Fraction(int(value.numerator), int(value.denominator))
    else:
        text = str(value).strip() if isinstance(value, str | Decimal | numbers.Real) else ""
        if isinstance(value, float):
            text = f"{value:.15g}"
        if not _NUMBER.fullmatch(text) or re.search(r"/0+$", text):
            hint = " (write decimals with a point, and no thousands mark)" if "," in text else ""
            raise ValueError(f"must be a number, not {repr(value)[:60]}{hint}")
        number = Fraction(text)
    if abs(number) > LARGEST:
        raise ValueError(f"must be at most {LARGEST:,}")
    return simplest(number)


def simplest(number: Exact) -> Exact:
    return number.numerator if number.denominator == 1 else number


def plain(number: Exact) -> int | float:
    """For showing: an int if the number is whole, or else the nearest float."""
    return number.numerator if number.denominator == 1 else float(number)


def shown(number: Exact | float) -> str:
    return str(int(number)) if number == int(number) else f"{float(number):.15g}"


def common_measure(values: Iterable[Exact]) -> Fraction:
    """The largest number of which all the values are whole multiples, or 1 if all are zero."""
    fractions = list(values)
    top = math.gcd(*(f.numerator for f in fractions))
    return Fraction(top or 1, math.lcm(*(f.denominator for f in fractions)))


def for_json(number: Exact) -> int | float | str:
    """A JSON number if it reads back the same, or else text such as "1/3"."""
    return plain(number) if exact(plain(number)) == number else str(number)


def _positive(number: Exact) -> Exact:
    if number <= 0:
        raise ValueError(f"must be more than 0, not {shown(number)}")
    return number


def _not_negative(number: Exact) -> Exact:
    if number < 0:
        raise ValueError(f"must be 0 or more, not {shown(number)}")
    return number


def _count(value: object) -> int:
    number = _not_negative(exact(value))
    if not isinstance(number, int):
        raise ValueError(f"must be a whole number, not {shown(number)}")
    return number


Number = Annotated[
    Exact,
    PlainValidator(exact),
    PlainSerializer(for_json, return_type=object),
    WithJsonSchema({"type": ["number", "string"]}),
]
Positive = Annotated[Number, AfterValidator(_positive)]
NotNegative = Annotated[Number, AfterValidator(_not_negative)]
Count = Annotated[int, PlainValidator(_count), WithJsonSchema({"type": "integer", "minimum": 0})]


MOST_POSITIONS = 2**61  # two of them still add up in 64 bits


def require_exact_arithmetic(lengths: Mapping[str, Exact], bar: Exact, kerf: Exact) -> None:
    """Refuse lengths, given by name, that are too fine to count along this bar."""
    if (bar + kerf) * math.lcm(*(x.denominator for x in lengths.values())) >= MOST_POSITIONS:
        finest = max(lengths, key=lambda name: lengths[name].denominator)
        raise ValueError(
            f"{finest} is {shown(lengths[finest])}, which has too many digits to be cut "
            f"exactly from a bar of {shown(bar)}. Round it"
        )
