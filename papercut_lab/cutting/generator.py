"""Made-up cutting problems."""

from ..bars.problem import Item, Stock
from ..core.generating import require_counts, seeded
from .problem import CuttingStock


def generate(seed: int = 0, *, items: int = 8, most: int = 12) -> CuttingStock:
    """A metal shop's order, in millimetres: `items` lengths, and up to `most` pieces of each.

    Lengths run from 300 to 3000. Bars of 6000 are unlimited, a few shorter ones are cheaper by the
    metre, and the blade is 4 wide.
    """
    require_counts(items=items, most=most)
    between = seeded(seed)
    lengths = sorted((between(60, 600) * 5 for _ in range(items)), reverse=True)
    return CuttingStock(
        items=tuple(Item(length=length, demand=between(1, most)) for length in lengths),
        stock=(
            Stock(name="standard", length=6000, cost=48),
            Stock(name="short", length=4500, cost=34, available=between(2, 6)),
        ),
        kerf=4,
    )
