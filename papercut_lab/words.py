"""Small helps for sentences."""

from .exact import Exact


def counted(number: Exact, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
