"""The thesis's example, a tube mill's, and made-up plants after the thesis's section 3.1."""

import math
from fractions import Fraction
from typing import Any

from ..core.errors import InputError
from ..core.exact import Exact
from ..core.generating import require_counts, seeded
from ..core.shipped import case
from .problem import Coil, CoilUse, StripOrder, Strips, StripsPlan, Trim

# In hundredths of a millimetre: those of tables 3.1 and 3.3, and then more for a larger plant.
THESIS_GAUGES = [200, 120, 190, 150, 90, 300, 265, 225, 335]
COIL_GAUGES = [*THESIS_GAUGES, 100, 106, 130, 170, 180, 240, 250, 280, 375, 425, 475]
STRIP_GAUGES = [90, 100, 120, 130, 150, 190, 200]
TRIMS = [(100, 2), (120, 3), (150, 4), (200, 5), (225, 6), (265, 7), (335, 8), (475, 10)]
DRAWS = 200


def thesis_example() -> Strips:
    """Tables 3.1 to 3.3: 20 coils and 5 orders."""
    return Strips(**case("strips-b20p5-shop"))


def tube_mill_example() -> Strips:
    """37 coils and 4 orders, with no rolling, from Victor Balabanov. See data/README.md."""
    return Strips(**case("tubes_01", "tubes"), max_strips=19)


def thesis_plan() -> StripsPlan:
    """The thesis's first plan for its example. Its drawing is lost, but its weights fix it."""
    counts = {3: (0, 0, 2, 11, 0), 7: (2, 0, 1, 9, 0), 15: (0, 1, 0, 0, 5), 20: (0, 0, 1, 13, 1)}
    uses = [
        CoilUse(coil=f"C{i}", strips={f"O{j}": n for j, n in enumerate(row, 1) if n})
        for i, row in counts.items()
    ]
    return StripsPlan(coils=tuple(uses))


def generate(
    seed: int = 0, *, coils: int = 20, orders: int = 5, steels: int = 3, thicknesses: int = 9
) -> Strips:
    """Coils of 5.3 to 14 tonnes, and orders of 0.48 to 30 tonnes. The ranges are in docs/strips.md.

    An order is drawn again until the coils not yet set aside can fill it alone, in its first steel,
    so there is always a plan.
    """
    require_counts(coils=coils, orders=orders, steels=steels, thicknesses=thicknesses)
    if thicknesses > len(COIL_GAUGES):
        raise InputError(f"thicknesses: must be at most {len(COIL_GAUGES)}, not {thicknesses}.")
    between, names = seeded(seed), [str(1008 + 2 * k) for k in range(steels)]
    stock = []
    for _ in range(coils):
        gauge, steel = COIL_GAUGES[between(0, thicknesses - 1)], names[between(0, steels - 1)]
        price = Fraction(3 if gauge > 300 else 4, 10)
        size: Any = {"thickness": Fraction(gauge, 100), "width": 1200}
        stock.append(Coil(steel=steel, **size, weight=between(5300, 14000), price_per_kg=price))
    free, book = sorted(stock, key=lambda coil: coil.thickness), list[StripOrder]()
    for _ in range(DRAWS * orders):
        order = StripOrder(
            steels=tuple(names[between(0, steels - 1)] for _ in range(between(1, 3))),
            thickness=Fraction(STRIP_GAUGES[between(0, len(STRIP_GAUGES) - 1)], 100),
            width=Fraction(between(404, 3198), 10),
            weight=round(480 * math.pow(30000 / 480, between(0, 1000) / 1000)),
        )
        if (rest := _set_aside(free, order, spare=orders - len(book) - 1)) is not None:
            free = rest
            book.append(order)
        if len(book) == orders:
            trims = [Trim(up_to=Fraction(gauge, 100), trim=trim) for gauge, trim in TRIMS]
            return Strips(coils=tuple(stock), orders=tuple(book), trims=tuple(trims))
    raise InputError(f"coils: {coils} are too few for {orders} orders.")


def _set_aside(free: list[Coil], order: StripOrder, spare: int) -> list[Coil] | None:
    """The coils that are left, if at least `spare`. Two full sub-coils always fit a coil."""
    lacking: Exact = order.weight
    rest = []
    for coil in free:
        if lacking > 0 and coil.steel == order.steels[0] and coil.thickness >= order.thickness:
            lacking -= Fraction(coil.weight) / coil.width * 2 * (446 // order.width) * order.width
        else:
            rest.append(coil)
    return rest if lacking <= 0 and len(rest) >= spare else None
