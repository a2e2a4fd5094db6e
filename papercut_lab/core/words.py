"""Small helps for sentences."""

from collections.abc import Mapping

from .exact import Exact


def counted(number: Exact, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def money(amount: float) -> str:
    """To two decimals, or to three digits if it is below 1."""
    return f"{amount:.3g}" if 0 < abs(amount) < 1 else f"{amount:.2f}"


def listed(counts: Mapping[str, int]) -> str:
    return ", ".join(f"{n} × {name}" for name, n in counts.items())
