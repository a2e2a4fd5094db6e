"""Made-up problems with leftovers, in millimetres."""

from collections.abc import Callable
from fractions import Fraction

from ..bars.problem import Item
from ..core.generating import seeded
from .problem import Leftovers, LeftoverStock

PRICE = Fraction(1, 100)  # of a millimetre of new bar


def generate(
    seed: int = 0, *, items: int = 8, most: int = 10, bars: int = 2, remnants: int = 4
) -> Leftovers:
    """An order of `items` lengths from 200 to 2500, with 1 to `most` pieces of each.

    New bars are 6000, 5000, 4000 and so on, in unlimited supply. Remnants run from 500 to 3000. A
    leftover is at least 500, a loss at most 150, and the blade is 3 wide. Remnants and new
    leftovers are valued at half the price of new bar, and a loss costs a fifth of it to scrap.
    """
    between = seeded(seed)
    order = _order(between, items, most)
    new = [6000 - 1000 * (k % 4) + 500 * (k // 4) for k in range(bars)]
    old = sorted((between(500, 3000) for _ in range(remnants)), reverse=True)
    stock = [LeftoverStock(name=f"new {n}", length=n, cost=n * PRICE) for n in new]
    for k, n in enumerate(old, 1):
        stock.append(LeftoverStock(name=f"R{k}", length=n, cost=n * PRICE / 2, remnant=True))
    return Leftovers(
        items=order,
        stock=tuple(stock),
        kerf=3,
        max_loss=150,
        min_leftover=500,
        loss_cost=PRICE / 5,
        leftover_cost=-PRICE / 2,
    )


def generate_orders(
    seed: int = 0, *, count: int = 30, items: int = 3, most: int = 3
) -> list[tuple[Item, ...]]:
    """A stream of `count` orders for `run_rack`, each drawn as `generate` draws one."""
    between = seeded(seed)
    return [_order(between, items, most) for _ in range(count)]


def _order(between: Callable[[int, int], int], items: int, most: int) -> tuple[Item, ...]:
    lengths = sorted((between(200, 2500) for _ in range(items)), reverse=True)
    return tuple(Item(length=length, demand=between(1, most)) for length in lengths)
