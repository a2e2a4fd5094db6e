"""Small random problems with due dates, saw cycles and modes, solved by exhaustive search.

Shares nothing with the solvers.
"""

import functools
import itertools
import math
import random
from fractions import Fraction

import papercut_lab as pl


def _shop(rng, kinds):
    priced = rng.random() < 0.85
    stock = [
        pl.Stock(
            length=rng.randint(24, 40),
            cost=rng.choice([0, 7, 9, 10, 10, 12, Fraction(23, 2)]) if priced else None,
            available=rng.choice([None, None, None, None, 0, 2, 3, 5]),
        )
        for _ in range(kinds)
    ]
    return {"stock": stock, "kerf": rng.choice([0, 0, 0.5]), "trim_end": rng.choice([0, 0, 1])}


def _saw(rng):
    costs = {"cycle_cost": rng.choice([0, 4, 15]), "piece_cost": rng.choice([0, 1, 2.5])}
    return {"max_stack": rng.randint(1, 4), **costs}


def random_tardiness(seed):
    rng = random.Random(seed)
    items = [
        pl.DueItem(
            length=rng.randint(4, 25),
            demand=rng.choice([0, 1, 2, 2, 3, 4]),
            due=rng.choice([None, -2, 0, 1, 2, 3, 4, 4.5, 5, 6, 8, 30]),
            weight=rng.choice([0, 0.5, 1, 2, 3, 8]),
        )
        for _ in range(rng.randint(1, 5))
    ]
    return pl.Tardiness(items=items, **_shop(rng, rng.choice([1, 1, 2])))


def random_saw(seed):
    rng = random.Random(seed)
    items = [
        pl.Item(length=rng.randint(6, 25), demand=rng.randint(0, 8))
        for _ in range(rng.randint(1, 3))
    ]
    return pl.SawCycles(items=items, **_shop(rng, rng.choice([1, 1, 2])), **_saw(rng))


def random_modes(seed):
    rng = random.Random(seed)
    lengths = [rng.randint(6, 26) for _ in range(2)]

    def mode():
        parts = [
            pl.Part(stock=rng.choice(["S1", "S2"]), length=rng.choice(lengths), count=count)
            for count in rng.choice([[1], [2], [1, 1], [2, 1], [0, 1]])
        ]
        return pl.Mode(pieces=parts)

    products = [
        pl.Product(demand=rng.randint(0, 3), modes=[mode() for _ in range(rng.randint(1, 3))])
        for _ in range(rng.randint(1, 2))
    ]
    return pl.Modes(products=products, **_shop(rng, 2), **(_saw(rng) if seed % 2 else {}))


def _patterns(problem, bar, lengths, most):
    for counts in itertools.product(*(range(n + 1) for n in most)):
        filled = sum(n * (length + problem.kerf) for n, length in zip(counts, lengths, strict=True))
        if any(counts) and filled - problem.kerf + problem.trim_end <= bar.length:
            yield counts


def _price(bar):
    return bar.length if bar.cost is None else bar.cost


def _less(left, s, bars):
    return tuple(n - bars if t == s and n is not None else n for t, n in enumerate(left))


def tardiness_optimum(problem):
    """Try every next bar. Infinite if there is no plan."""
    items, total = problem.items, sum(item.demand for item in problem.items)
    lengths, demands = [item.length for item in items], tuple(item.demand for item in items)
    ways = [list(_patterns(problem, bar, lengths, demands)) for bar in problem.stock]

    @functools.cache
    def least(owed, left):
        best = math.inf if any(owed) else 0
        for s, bar in enumerate(problem.stock):
            for counts in ways[s] if left[s] != 0 else ():
                rest = tuple(n - k for n, k in zip(owed, counts, strict=True))
                if min(rest) >= 0:
                    done = [i for i, k, n in zip(items, counts, rest, strict=True) if k and not n]
                    now = total - sum(rest)
                    late = sum(i.weight * max(0, now - i.due) for i in done if i.due is not None)
                    best = min(best, _price(bar) + late + least(rest, _less(left, s, 1)))
        return best

    return least(demands, tuple(bar.available for bar in problem.stock))


def _cycles(problem, stock, lengths, demands):
    """Try every cycle that cuts the first piece still owed."""
    ways = [list(_patterns(problem, bar, lengths, demands)) for bar in stock]

    @functools.cache
    def least(owed, left):
        if not any(owed):
            return 0
        first, best = next(i for i, n in enumerate(owed) if n), math.inf
        for (s, bar), k in itertools.product(enumerate(stock), range(1, problem.max_stack + 1)):
            for counts in ways[s] if left[s] is None or left[s] >= k else ():
                if counts[first]:
                    rest = tuple(max(0, n - k * c) for n, c in zip(owed, counts, strict=True))
                    cost = k * _price(bar) + problem.cycle_cost + problem.piece_cost * sum(counts)
                    best = min(best, cost + least(rest, _less(left, s, k)))
        return best

    return least(tuple(demands), tuple(bar.available for bar in stock))


def saw_optimum(problem):
    lengths, demands = zip(*((item.length, item.demand) for item in problem.items), strict=True)
    return _cycles(problem, problem.stock, lengths, demands)


def modes_optimum(problem):
    """Try every mix of modes, and cut each stock for it."""

    @functools.cache
    def cut(bar, pieces):
        lengths = sorted(set(pieces))
        return _cycles(problem, [bar], lengths, [pieces.count(length) for length in lengths])

    best = math.inf
    mixes = [itertools.combinations_with_replacement(p.modes, p.demand) for p in problem.products]
    for mix in itertools.product(*mixes):
        parts = [p for modes in mix for mode in modes for p in mode.pieces for _ in range(p.count)]
        own = {
            b: tuple(sorted(p.length for p in parts if p.stock == b.name)) for b in problem.stock
        }
        best = min(best, sum(cut(bar, pieces) for bar, pieces in own.items()))
    return best
