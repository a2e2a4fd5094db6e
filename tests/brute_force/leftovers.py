"""Small random problems with leftovers, and every outcome by exhaustive search.

It reads the problem's fields and shares no code with the solvers or the check.
"""

import functools
import itertools
import random
from fractions import Fraction
from typing import NamedTuple

import papercut_lab as pl


def random_problem(seed):
    """Windows of both kinds, kerf, limits, surplus and compartments, under goals or costs."""
    rng = random.Random(seed)
    priced, strict = rng.random() < 0.5, rng.random() < 0.6

    def sometimes(*values):
        return rng.choice([None, *values]) if strict else None

    stock = [
        pl.LeftoverStock(
            length=rng.randint(20, 45),
            cost=rng.choice([0, 10, 14, 17]) if priced else None,
            available=rng.choice([None, None, 1, 2, 3]),
            max_loss=sometimes(None, None, 0, 3),
            min_leftover=rng.choice([None, None, None, 7]),
            max_leftover=sometimes(None, None, 0, 20),
            compartment=rng.choice([None, "A", "B"]) if priced else None,
        )
        for _ in range(rng.randint(1, 3))
    ]
    if seed % 3 == 0:
        stock = [bar.replace(available=None) for bar in stock]
    costs = {
        "loss_cost": rng.choice([0, 1, Fraction(5, 2)]),
        "leftover_cost": rng.choice([None, 0.2, -0.25, -1]),
        "surplus_cost": rng.choice([None, 0.5]),
        "piece_cost": rng.choice([None, 1]),
        "compartment_cost": rng.choice([None, 6]),
    }
    goals = {"goals": rng.sample(["length", "loss", "leftovers"], rng.randint(1, 3))}
    return pl.Leftovers(
        items=[
            pl.Item(length=Fraction(rng.randint(8, 38), 2), demand=rng.randint(1, 3))
            for _ in range(rng.randint(2, 3))
        ],
        stock=stock,
        kerf=rng.choice([0, 0, 1, 0.3]),
        trim_end=rng.choice([0, 0, 1]),
        min_leftover=rng.choice([6, 8.25, 12]),
        max_loss=sometimes(2, 4.5),
        max_leftover=sometimes(None, 16),
        max_new_leftovers=sometimes(None, 0, 1, 2),
        max_surplus=rng.choice([0, 0, 0, 50]),
        **(costs if priced else goals),
    )


class Outcome(NamedTuple):
    length: Fraction = 0
    loss: Fraction = 0
    leftovers: int = 0
    cost: Fraction = 0


def _one_bar(problem, bar, counts):
    """What cutting these pieces from this bar adds, or None if that is not allowed."""

    def rule(name):
        own = getattr(bar, name)
        return getattr(problem, name) if own is None else own

    filled = sum(n * item.length for n, item in zip(counts, problem.items, strict=True))
    room = bar.length - problem.trim_start - problem.trim_end - filled
    if room < (sum(counts) - 1) * problem.kerf:
        return None
    offcut = max(0, room - sum(counts) * problem.kerf)
    kept = offcut >= rule("min_leftover")
    limit = rule("max_leftover" if kept else "max_loss")
    if limit is not None and offcut > limit:
        return None
    cost = (bar.cost or 0) + (problem.piece_cost or 0) * sum(counts)
    cost += offcut * ((problem.leftover_cost if kept else problem.loss_cost) or 0)
    return Outcome(bar.length, 0 if kept else offcut, int(kept), cost)


def outcomes(problem):
    """The totals of every valid plan."""

    @functools.cache
    def finish(owed, left, opened):
        if not any(owed):
            return {Outcome(cost=len(opened - {None}) * (problem.compartment_cost or 0))}
        first, found = next(i for i, n in enumerate(owed) if n), set()
        for counts in itertools.product(*(range(i == first, n + 1) for i, n in enumerate(owed))):
            for s, bar in enumerate(problem.stock):
                if left[s] != 0 and (added := _one_bar(problem, bar, counts)):
                    rests = finish(
                        tuple(n - k for n, k in zip(owed, counts, strict=True)),
                        tuple(n - 1 if n and t == s else n for t, n in enumerate(left)),
                        opened | {bar.compartment},
                    )
                    found |= {Outcome(*map(sum, zip(added, rest, strict=True))) for rest in rests}
        return found

    found, limit = set(), problem.max_new_leftovers
    spare = [range(int(item.demand * problem.max_surplus / 100) + 1) for item in problem.items]
    for extra in itertools.product(*spare):
        pairs = list(zip(problem.items, extra, strict=True))
        charge = sum(item.length * n for item, n in pairs) * (problem.surplus_cost or 0)
        owed = tuple(item.demand + n for item, n in pairs)
        for o in finish(owed, tuple(bar.available for bar in problem.stock), frozenset()):
            if limit is None or o.leftovers <= limit:
                found.add(o._replace(cost=o.cost + charge))
    return found


def rank(problem, outcome):
    return tuple(getattr(outcome, goal) for goal in problem.goals or ["cost"])
