"""Small helps for sentences."""

from .exact import Exact


def counted(number: Exact, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def money(amount: float) -> str:
    """To two decimals, or to three digits if it is below 1."""
    return f"{amount:.3g}" if 0 < abs(amount) < 1 else f"{amount:.2f}"
