"""Made-up problems with alternative modes, over the factors that the paper varied."""

from fractions import Fraction

from ..bars.problem import Stock
from ..core.generating import level, require_counts, seeded
from .problem import Mode, Modes, Part, Product

LENGTHS = {"short": (60, 300), "mixed": (60, 780), "long": (300, 780)}
PRICES = {"close": 2, "apart": 20}  # percent by which a price may stray from the common rate


def generate(
    seed: int = 0,
    *,
    products: int = 4,
    modes: int = 3,
    thicknesses: int = 3,
    sizes: int = 6,
    lengths: str = "mixed",
    prices: str = "close",
) -> Modes:
    """Poles, 5 to 40 of each, reinforced from bars of 1200 that are cut to `sizes` lengths.

    Thickness k = 0, 1, ... has a section of 2 + k, and costs about 10 for each unit of it. A pole
    needs a certain volume of steel, and each mode gets near that with two kinds of piece.
    """
    require_counts(products=products, modes=modes, thicknesses=thicknesses, sizes=sizes)
    between = seeded(seed)
    ends, spread = level("lengths", lengths, LENGTHS), level("prices", prices, PRICES)
    catalogue = [between(*ends) for _ in range(sizes)]
    stock = [
        Stock(length=1200, cost=Fraction((2 + k) * (100 + between(-spread, spread)), 10))
        for k in range(thicknesses)
    ]

    def part(volume: int) -> Part:
        k, length = between(0, thicknesses - 1), catalogue[between(0, sizes - 1)]
        count = max(1, round(volume / (length * (2 + k))))
        return Part(stock=f"S{k + 1}", length=length, count=count)

    def product(number: int) -> Product:
        volume = between(3, 6) * sum(ends) * 3 // 2
        ways = [
            Mode(name=f"mode {m + 1}", pieces=(part(volume), part(volume))) for m in range(modes)
        ]
        return Product(name=f"pole {number}", demand=between(5, 40), modes=tuple(ways))

    return Modes(stock=tuple(stock), products=tuple(product(j + 1) for j in range(products)))
