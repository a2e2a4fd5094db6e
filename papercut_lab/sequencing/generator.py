"""The paper's changeover table, and made-up problems."""

import csv

from ..core.generating import require_counts, seeded
from ..core.shipped import DATA
from .problem import Sequencing, Timing


def paper_table() -> Sequencing:
    """Table 1 of Niquini and others, with one lot of each of its 20 products."""
    with (DATA / "niquini-changeovers.csv").open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    minutes = tuple(tuple(int(cell) if cell else None for cell in row[1:]) for row in rows)
    return Sequencing(products=tuple(header[1:]), changeover=minutes)


def generate(
    seed: int = 0, *, products: int = 8, most: int = 2, due_dates: bool = False
) -> Sequencing:
    """Grades of board in families of about four, with 1 to `most` lots of each.

    A change takes 10 to 25 minutes within a family and 30 to 60 between two. With `due_dates`, a
    lot runs for 60 to 240 minutes, and a product is due at 30 to 110 % of the time that all lots
    run.
    """
    require_counts(products=products, most=most)
    between = seeded(seed)
    family = [between(0, products // 4) for _ in range(products)]
    names = tuple(f"{chr(65 + f % 26)}{i + 1}" for i, f in enumerate(family))

    def change(i: int, j: int) -> int | None:
        return None if i == j else between(10, 25) if family[i] == family[j] else between(30, 60)

    table = tuple(tuple(change(i, j) for j in range(products)) for i in range(products))
    lots = {name: between(1, most) for name in names}
    runs = {name: 10 * between(6, 24) for name in names}
    total = sum(runs[name] * lots[name] for name in names)
    timing = {n: Timing(minutes=runs[n], due=total * between(30, 110) // 100) for n in names}
    return Sequencing(
        products=names, changeover=table, lots=lots, timing=timing if due_dates else None
    )
