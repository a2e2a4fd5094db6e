"""Small random problems, and their optima by exhaustive search. Shares nothing with the solvers."""

import functools
import itertools
import random
from fractions import Fraction

import papercut_lab as pl


def random_problem(seed):
    """Up to three stocks with prices or limits, kerf, trims, tenths, and repeated lengths."""
    rng = random.Random(seed)
    unit = rng.choice([1, 1, Fraction(1, 10)])
    priced = rng.random() < 0.7
    stock = [
        pl.Stock(
            length=rng.randint(24, 48) * unit,
            cost=rng.choice([0, 7, 9, 10, 12, 13, Fraction(23, 2)]) if priced else None,
            available=rng.choice([None, None, 0, 1, 2, 3, 4]),
        )
        for _ in range(rng.randint(1, 3))
    ]
    items = [
        pl.Item(length=rng.randint(4, 24) * unit, demand=rng.choice([0, 1, 1, 2, 2, 3, 4]))
        for _ in range(rng.randint(2, 5))
    ]
    return pl.CuttingStock(
        items=items,
        stock=stock,
        kerf=rng.choice([0, 0, 1, Fraction(1, 2)]) * unit,
        trim_start=rng.choice([0, 0, 1]) * unit,
        trim_end=rng.choice([0, 0, Fraction(3, 2)]) * unit,
    )


def optimum(problem):
    """The least cost, or None if there is no plan: try every bar for the first piece still owed."""
    lengths = [item.length for item in problem.items]

    @functools.cache
    def needs(counts):
        pieces = sum(n * length for n, length in zip(counts, lengths, strict=True))
        return pieces + (sum(counts) - 1) * problem.kerf + problem.trim_start + problem.trim_end

    @functools.cache
    def least(owed, left):
        if not any(owed):
            return 0
        first = next(i for i, n in enumerate(owed) if n)
        costs = []
        for counts in itertools.product(*(range(i == first, n + 1) for i, n in enumerate(owed))):
            kinds = {length for n, length in zip(counts, lengths, strict=True) if n}
            if sum(counts) > (problem.max_pieces or 99) or len(kinds) > (problem.max_lengths or 99):
                continue
            for s, bar in enumerate(problem.stock):
                if left[s] != 0 and needs(counts) <= bar.length:
                    rest = least(
                        tuple(n - k for n, k in zip(owed, counts, strict=True)),
                        tuple(n - 1 if n and t == s else n for t, n in enumerate(left)),
                    )
                    if rest is not None:
                        costs.append(rest + (bar.length if bar.cost is None else bar.cost))
        return min(costs, default=None)

    return least(
        tuple(item.demand for item in problem.items), tuple(bar.available for bar in problem.stock)
    )
