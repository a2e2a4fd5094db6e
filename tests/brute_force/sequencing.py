"""Small random problems, solved by trying every sequence. Shares nothing with the solvers."""

import itertools
import math
import random

import papercut_lab as pl


def random_problem(seed, *, dates=False, split=False):
    """Forbidden changes, allowed repeats, twins, tenths, cycles and a product on the machine."""
    rng = random.Random(seed)
    size = rng.randint(1, 4 if split else 6)
    names, barred = list("ABCDEF"[:size]), rng.choice([0, 0.1, 0.35])
    kinds = [rng.randrange(size) for _ in names] if seed % 4 == 0 else range(size)
    times = [0, 1, 2, 2.5, 3, 5, 8, 13, 21]
    base = [[None if rng.random() < barred else rng.choice(times) for _ in names] for _ in names]
    table = [[base[a][b] for b in kinds] for a in kinds]
    for i in range(size):
        table[i][i] = rng.choice([None, None, None, 0, 4])
    lots = {name: rng.choice([0, 1, 1, 1, 2, 3]) for name in names}
    while sum(lots.values()) > (3 if split else 7):
        lots[rng.choice(names)] = rng.choice([0, 1])
    tonnage = {}
    for name in names[: 2 * split]:
        del lots[name]
        tonnage[name] = {
            "tonnes": rng.choice([0, 3, 4, 5, 6]),
            "least": 2,
            "greatest": rng.randint(2, 5),
        }
    timing = {}
    for name in names * dates:
        timing[name] = {"minutes": rng.choice([0, 3, 10]), "weight": rng.choice([0, 0.5, 1, 3])}
        dues = [None, -3, 5, 12, 20.5, 30, 45]
        if name in tonnage:
            timing[name]["minutes_per_tonne"] = rng.choice([0, 1.5, 4])
        if name in lots and rng.random() < 0.4:
            timing[name]["lots_due"] = rng.choices(dues, k=lots[name])
        else:
            timing[name]["due"] = rng.choice(dues)
    cyclic = not dates and rng.random() < 0.4
    current = None if cyclic else rng.choice([None, *names[:2]])
    return pl.Sequencing(
        products=names,
        changeover=table,
        lots=lots,
        cyclic=cyclic,
        current=current,
        timing=timing or None,
        tonnage=tonnage or None,
    )


def _splits(name, order):
    """Every list of whole weights, which is enough, since the cost is linear between them."""
    sizes = range(order.least, order.greatest + 1)
    lists = (w for count in range(4) for w in itertools.product(sizes, repeat=count))
    return [
        [(name, tonnes) for tonnes in w]
        for w in lists
        if sum(w) == order.tonnes and list(w) == sorted(w)
    ]


def _cost(problem, sequence):
    names = [name for name, _ in sequence]
    before = names[-1] if problem.cyclic and len(names) > 1 else problem.current
    cost = now = 0
    for place, (name, tonnes) in enumerate(sequence):
        change = 0
        if before is not None:
            change = problem.changeover[problem.products.index(before)][
                problem.products.index(name)
            ]
        if change is None:
            return math.inf
        cost, now, before = cost + change, now + change, name
        if timing := (problem.timing or {}).get(name):
            now += timing.minutes + tonnes * (timing.minutes_per_tonne or 0)
            due = None if name in names[place + 1 :] else timing.due
            due = timing.lots_due[names[:place].count(name)] if timing.lots_due else due
            cost += 0 if due is None else timing.weight * max(0, now - due)
    return cost


def optimum(problem):
    """Infinite if there is no sequence."""
    fixed = [(name, 0) for name, count in problem.lots.items() for _ in range(count)]
    choices = itertools.product(*(_splits(*pair) for pair in (problem.tonnage or {}).items()))
    lists = ([*fixed, *itertools.chain(*choice)] for choice in choices)
    sequences = {sequence for lots in lists for sequence in itertools.permutations(lots)}
    return min((_cost(problem, sequence) for sequence in sequences), default=math.inf)


def held_karp(minutes):
    """The shortest cycle through every row of a table."""
    size, least = len(minutes), {(1, 0): 0}
    for seen in range(1, 1 << size, 2):
        for last in range(size):
            for then in range(size) if (seen, last) in least else ():
                if not seen >> then & 1 and minutes[last][then] is not None:
                    key, cost = (seen | 1 << then, then), least[seen, last] + minutes[last][then]
                    least[key] = min(cost, least.get(key, math.inf))
    ends = (last for last in range(1, size) if minutes[last][0] is not None)
    return min(
        (least.get(((1 << size) - 1, last), math.inf) + minutes[last][0] for last in ends),
        default=math.inf,
    )
