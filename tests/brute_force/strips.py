"""Tiny random plants, solved by trying every use of every coil. Shares nothing with the solvers."""

import itertools
import math
import random
from fractions import Fraction

import papercut_lab as pl


def tiny_plant(seed, model="shop"):
    rng = random.Random(seed)
    coils = [
        pl.Coil(
            steel=rng.choice("aab"),
            thickness=rng.choice([1, 1.5, 2, 2, 2.6]),
            width=rng.choice([100, 100, 120.5]),
            weight=rng.randint(300, 900),
            price_per_kg=rng.choice([0.3, 0.4]),
        )
        for _ in range(rng.randint(2, 4))
    ]
    orders = [
        pl.StripOrder(
            steels=rng.choice(["a", "ab", "ab", "ba"]).replace("", " ").split(),
            thickness=rng.choice([1, 1, 1, 1.5, 2]),
            width=rng.randint(130, 400) / 10,
            weight=rng.randint(50, 450) * (rng.random() < 0.93),
            one_steel=rng.random() < 0.3,
            surplus_cost=rng.choice([0, 0, 0.5]),
        )
        for _ in range(rng.randint(1, 3))
    ]
    mill = pl.RollingMill(
        min_width=rng.choice([0, 20, 30, 40]),
        max_width=rng.choice([45, 50, 70]),
        cost_per_minute=rng.choice([0, 0.5, 3]),
        elongation=rng.choice(["thesis", "volume"]),
    )
    return pl.Strips(
        model=model,
        coils=coils,
        orders=orders,
        trims=rng.choice([[], [{"up_to": 1, "trim": 0.5}, {"up_to": 3, "trim": 2}]]),
        rolling_mill=mill,
        tolerance=rng.choice([None, None, None, 0.2, 0.5]),
        min_thickness_ratio=rng.choice([0, 0, 0.5]),
        max_rolled_groups=rng.choice([None, None, None, 1]),
        max_strips=rng.choice([None, None, 2, 3, 4]),
    )


def tiny_slitter(seed):
    """Nothing is rolled, so only coils cost anything, and some of them are alike."""
    rng = random.Random(seed)
    sizes = [{"width": rng.choice([80, 100]), "weight": rng.randint(300, 600)} for _ in range(2)]
    coils = [pl.Coil(steel="a", thickness=1, **rng.choice(sizes)) for _ in range(5)]
    orders = [
        pl.StripOrder(
            steels=["a"], thickness=1, width=rng.randint(15, 40), weight=rng.randint(100, 600)
        )
        for _ in range(rng.randint(2, 3))
    ]
    return pl.Strips(coils=coils, orders=orders, max_strips=rng.choice([None, 2, 3]))


def minutes(mill, coil, thickness):
    passes = math.ceil(Fraction(coil.thickness - thickness) / mill.max_reduction)
    ratio = Fraction(thickness) / coil.thickness
    final = 2 - ratio if mill.elongation == "thesis" else 1 / ratio
    metres = coil.weight / (coil.width * coil.thickness * 0.00785)
    speeds = [20 if p in (1, passes) else 150 for p in range(1, passes + 1)]
    return 15 + sum(5 + metres * final ** (p / passes) / v for p, v in enumerate(speeds, 1))


def fewest_parts(strips, least, most):
    def parts(left, loads):
        if not left:
            return len(loads) if min(loads) >= least else math.inf
        ways = {
            tuple(sorted((*loads[:k], loads[k] + left[0], *loads[k + 1 :])))
            for k in range(len(loads))
        }
        ways.add(tuple(sorted((*loads, left[0]))))
        return min((parts(left[1:], way) for way in ways if way[-1] <= most), default=math.inf)

    return parts(strips, ())


def use_cost(problem, coil, counts):
    """Infinite if the coil cannot give so many strips of each order."""

    def trims(thickness):
        return 2 * min((row.trim for row in problem.trims if thickness <= row.up_to), default=0)

    mill, groups = problem.rolling_mill, {}
    for order, n in zip(problem.orders, counts, strict=True):
        steels = order.steels[:1] if problem.model == "simplified" else order.steels
        if n and (
            coil.steel not in steels
            or not problem.min_thickness_ratio <= Fraction(order.thickness) / coil.thickness <= 1
        ):
            return math.inf
        if n:
            groups.setdefault(order.thickness, []).extend([order.width] * n)
    room, cost = coil.width - trims(coil.thickness), coil.weight * coil.price_per_kg
    if problem.model != "shop":
        room -= trims(coil.thickness) * math.ceil(Fraction(room) / mill.max_width)
    room -= sum(map(sum, groups.values()))
    limit = problem.max_rolled_groups
    if sum(counts) > (problem.max_strips or math.inf):
        return math.inf
    if room < 0 or (limit is not None and len(groups.keys() - {coil.thickness}) > limit):
        return math.inf
    for thickness, strips in groups.items():
        rolled, parts = thickness < coil.thickness, 1
        if rolled and problem.model == "shop":
            parts = fewest_parts(
                strips, *(w - trims(thickness) for w in (mill.min_width, mill.max_width))
            )
        elif rolled:
            parts = Fraction(sum(strips)) / mill.max_width
            parts = math.ceil(parts) if problem.model == "complete" else parts
            parts = parts if sum(strips) >= mill.min_width else math.inf
        if parts == math.inf:
            return math.inf
        cost += parts * mill.cost_per_minute * minutes(mill, coil, thickness) if rolled else 0
        room -= parts * trims(thickness) * (problem.model == "shop")
    return cost * bool(groups) if room >= 0 else math.inf


def least_cost(problem):
    """Coil by coil, the least cost of every state: each order's weight, and its one steel."""
    orders, tolerance = problem.orders, problem.tolerance
    states = {((0, None),) * len(orders): 0}
    for coil in problem.coils:
        every = itertools.product(*(range(coil.width // o.width + 1) for o in orders))
        uses = [(n, cost) for n in every if (cost := use_cost(problem, coil, n)) < math.inf]
        after = {}
        for (state, paid), (counts, cost) in itertools.product(states.items(), uses):
            new = []
            for order, (weight, steel), n in zip(orders, state, counts, strict=True):
                more = Fraction(coil.weight) / coil.width * order.width * n if n else 0
                mixed = n and steel not in (None, coil.steel)
                if mixed or (
                    tolerance is not None and weight + more > order.weight * (1 + tolerance)
                ):
                    break
                cost += order.surplus_cost * (
                    max(weight + more, order.weight) - max(weight, order.weight)
                )
                kept = weight + more if tolerance is not None else min(weight + more, order.weight)
                new.append((kept, coil.steel if n and order.one_steel else steel))
            else:
                after[tuple(new)] = min(after.get(tuple(new), math.inf), paid + cost)
        states = after
    needs = [order.weight * (1 - (tolerance or 0)) for order in orders]
    met = (
        cost
        for state, cost in states.items()
        if all(w >= need for (w, _), need in zip(state, needs, strict=True))
    )
    return min(met, default=None)
