"""The text format of BPPLIB (Delorme, Iori and Martello 2018).

The number of item lines, the length of the bar, then `length demand` on each line. In the library's
bin-packing files a line has only the length, and the demand is 1.
"""

import re
from collections.abc import Callable
from typing import TypeVar

from ..bars.problem import Item, Stock
from ..core.errors import InputError
from ..core.records import MOST_FAULTS
from ..cutting import CuttingStock
from .text import MOST_ENTRIES, TOO_MANY, line_after

T = TypeVar("T")


def loads(text: str) -> CuttingStock:
    if number := line_after(text, MOST_ENTRIES + 2):
        raise InputError(f"line {number}: {TOO_MANY}")
    lines = [(n, line.split()) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    first, words = lines[0]
    if len(words) != 1 or not re.fullmatch(r"[0-9]{1,9}", words[0]):
        raise InputError(
            f"line {first}: expected the number of item lines of a BPPLIB file, or the '{{' of a "
            f"JSON problem, but found {' '.join(words)[:40]!r}."
        )
    if len(lines) < 3:
        raise InputError(f"line {lines[-1][0]}: the file ends before its first item.")
    faults: list[str] = []

    def parse(line: tuple[int, list[str]], fields: list[str], make: Callable[..., T]) -> list[T]:
        number, words = line
        try:
            if len(words) != len(fields):
                expected = " and ".join(f"a {field}" for field in fields)
                raise InputError(f"expected {expected}, but found {' '.join(words)[:40]!r}.")
            return [make(**dict(zip(fields, words, strict=True)))]
        except InputError as error:
            faults.extend(f"line {number}: {fault}" for fault in str(error).splitlines())
            return []

    stock = parse(lines[1], ["length"], lambda length: Stock(length=length, cost=1))
    with_demands = any(len(words) > 1 for _, words in lines[2:])
    fields = ["length", "demand"] if with_demands else ["length"]
    items = [item for line in lines[2:] for item in parse(line, fields, Item)]
    if len(lines) - 2 != int(words[0]):
        faults.insert(
            0, f"line {first}: it announces {words[0]} items, but {len(lines) - 2} follow."
        )
    if faults:
        raise InputError("\n".join(faults[:MOST_FAULTS]))
    return CuttingStock(items=tuple(items), stock=tuple(stock))
