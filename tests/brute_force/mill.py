"""Tiny random mills, solved by trying everything. Shares nothing with the solvers."""

import itertools
import math
import random
from collections import Counter

import papercut_lab as pl


def tiny_mill(seed):
    rng = random.Random(seed)
    periods, sub_periods = rng.randint(1, 2), rng.randint(1, 2)

    def series(low, high, count=periods):
        return [rng.randint(low, high) for _ in range(count)]

    def paper(width, most, count=periods):
        return {
            "grammage": "G1",
            "width": width,
            "demand": series(0, most, count),
            "holding_cost": series(0, 3, count),
            "stock": int(rng.random() < 0.15),
        }

    def work(count=periods):
        return {
            "minutes": rng.randint(9, 12),
            "setup_minutes": rng.randint(0, 4),
            "setup_cost": series(0, 6, count),
        }

    jumbos = [
        paper(rng.randint(90, 130), 1) | work() | {"cost": series(5, 15)}
        for _ in range(rng.randint(1, 2))
    ]
    reels = [paper(rng.randint(35, 60), most) for most in (rng.choice([0, 2]), 2)]
    sheets = [
        paper(rng.randint(17, 36), 3, sub_periods) | {"length": rng.randint(35, 60)}
        for _ in range(rng.randint(1, 2))
    ]
    operations = [{"machine": "a", "cuts": f"J{k + 1}"} | work() for k in range(len(jumbos))]
    operations += [{"machine": "b", "cuts": "J1"} | work()] * (rng.random() < 0.3)
    operations += [{"machine": "c", "cuts": f"R{k}"} | work(sub_periods) for k in (1, 2)]
    waste = {
        "slitting_waste_cost": rng.choice([0, 0.1]),
        "sheeting_waste_cost": series(0, 9, sub_periods),
    }
    return pl.Mill(
        periods=periods,
        sub_periods=sub_periods,
        grammages=[{"gsm": 1000, "length": 1} | waste],
        jumbos=jumbos,
        reels=reels,
        sheets=sheets,
        operations=operations,
        making_capacity=series(35, 62),
        slitting_capacity=series(26, 38),
        sheeting_capacity=series(20, 32, sub_periods),
        trimming=rng.random() < 0.5,
        intermediate_reels=rng.random() < 0.7,
        exact_demand=rng.random() < 0.4,
    )


def fillings(sizes, room):
    every = itertools.product(*(range(room // size + 1) for size in sizes))
    return [n for n in every if sum(k * size for k, size in zip(n, sizes, strict=True)) <= room]


def sheet_counts(sheets, width, length, trimming):
    """Every list of counts that two stages can cut from a reel, the empty one included."""
    found = {(0,) * len(sheets)}
    for strip in {w for w, _ in sheets if w <= width}:
        rests = sheet_counts(sheets, width - strip, length, trimming)
        for own in fillings([size for _, size in sheets], length):
            if all(
                not n or w == strip or (trimming and w < strip)
                for n, (w, _) in zip(own, sheets, strict=True)
            ):
                found |= {tuple(map(sum, zip(own, rest, strict=True))) for rest in rests}
    return found


def at(series, t):
    return series[t % len(series)]


def choices(batches, minutes):
    """The least cost of each change in the stocks, from (job, set-up cost, cost, change)s."""
    states = {(0, ()): 0}
    for job, setup_cost, cost, change in batches:
        for (used, before), paid in list(states.items()):
            for times in range(1, (minutes - used - job.setup_minutes) // job.minutes + 1):
                after = Counter(dict(before))
                after.update({name: times * n for name, n in change.items()})
                key = used + job.setup_minutes + times * job.minutes, tuple(sorted(after.items()))
                states[key] = min(states.get(key, math.inf), paid + setup_cost + times * cost)
    least = {}
    for (_, change), paid in states.items():
        least[change] = min(paid, least.get(change, math.inf))
    return least


def least_cost(mill):
    (paper,), rolls = mill.grammages, {p.name: p for p in (*mill.jumbos, *mill.reels)}
    area = {p.name: float(p.width * getattr(p, "length", 100)) / 10_000 for p in mill.papers}

    def cutting(t, products, price):
        for job in mill.operations:
            if (job.cuts[0] == "J") != (products is mill.reels):
                continue
            width = rolls[job.cuts].width
            if products is mill.reels:
                patterns = fillings([reel.width for reel in products], width)
            else:
                patterns = sheet_counts(
                    [(s.width, s.length) for s in products], width, 100, mill.trimming
                )
            for counts in filter(any, patterns):
                made = {p.name: n for p, n in zip(products, counts, strict=True) if n}
                if mill.intermediate_reels or all(
                    any(rolls[name].demand) for name in made.keys() & rolls.keys()
                ):
                    waste = area[job.cuts] - sum(n * area[name] for name, n in made.items())
                    yield job, at(job.setup_cost, t), waste * float(price), made | {job.cuts: -1}

    # A reel or a jumbo may be owed until the phase that makes it has had its turn.
    steps = [
        (
            cutting(t, mill.sheets, at(paper.sheeting_waste_cost, t)),
            at(mill.sheeting_capacity, t),
            mill.sheets,
            t,
            mill.sub_periods,
        )
        for t in range(mill.sub_periods)
    ]
    for t in range(mill.periods):
        slitting = cutting(t, mill.reels, 100 * at(paper.slitting_waste_cost, t))
        making = [(j, at(j.setup_cost, t), at(j.cost, t), {j.name: 1}) for j in mill.jumbos]
        steps.append((slitting, at(mill.slitting_capacity, t), mill.reels, t, mill.periods))
        steps.append((making, at(mill.making_capacity, t), mill.jumbos, t, mill.periods))
    states = {tuple((p.name, p.stock) for p in mill.papers): 0}
    for batches, minutes, products, t, span in steps:
        after = {}
        for (state, paid), (change, cost) in itertools.product(
            states.items(), choices(batches, minutes).items()
        ):
            stocks = Counter(dict(state))
            stocks.update(dict(change))
            stocks.subtract({p.name: at(p.demand, t) for p in products})
            none_left = mill.exact_demand and t + 1 == span
            if all(stocks[p.name] == 0 if none_left else stocks[p.name] >= 0 for p in products):
                held = sum(stocks[p.name] * area[p.name] * at(p.holding_cost, t) for p in products)
                key = tuple(stocks.items())
                after[key] = min(after.get(key, math.inf), paid + cost + held)
        states = after
    return min(states.values(), default=None)
