"""Tiny random models with blocks, whose every solution is listed."""

import itertools
import math
import random
from dataclasses import dataclass

from pyscipopt import Model, quicksum

from papercut_lab.plugins import Block


@dataclass
class Case:
    """`solutions` are each block's tuples of counts. The rows are over all variables in turn."""

    model: Model
    blocks: list
    solutions: list
    variables: list
    costs: list
    ranges: list
    rows: list
    sign: int
    offset: float

    def objective(self, values, used):
        """Or None, if the values break a row or a bound."""
        sums = [(lo, dot(amounts, values), hi) for amounts, lo, hi in self.rows]
        sums += [(lo, x, hi) for x, (lo, hi) in zip(values, self.ranges, strict=True)]
        if all(lo - 1e-6 <= total <= hi + 1e-6 for lo, total, hi in sums):
            return dot(self.costs, values) + dot([b.cost for b in self.blocks], used) + self.offset

    def optimum(self):
        pairs = zip(self.blocks, self.solutions, strict=True)
        ways = [_totals(own, block.copies, len(block.variables)) for block, own in pairs]
        inside = sum(len(block.variables) for block in self.blocks)
        plain = [range(lo, hi + 1) for lo, hi in self.ranges[inside:]]
        found = []
        for chosen in itertools.product(*ways):
            totals, used = [n for total, _ in chosen for n in total], [k for _, k in chosen]
            found += [self.objective([*totals, *rest], used) for rest in itertools.product(*plain)]
        return min((x for x in found if x is not None), key=lambda x: self.sign * x, default=None)


def dot(a, b):
    return sum(x * y for x, y in zip(a, b, strict=True))


def _totals(solutions, copies, keys):
    picks = (itertools.combinations_with_replacement(solutions, k) for k in range(copies + 1))
    return {
        (tuple(sum(s[i] for s in pick) for i in range(keys)), len(pick))
        for pick in itertools.chain(*picks)
    }


def _function(solutions, pairs, several):
    def price(costs, together=(), apart=()):
        obeying = [
            s
            for s in solutions
            if all(bool(s[i]) == bool(s[j]) for i, j in together)
            and not any(s[i] and s[j] for i, j in apart)
        ]
        ranked = [dict(enumerate(s)) for s in sorted(obeying, key=lambda s: dot(costs.values(), s))]
        return ranked[:3] if several or not ranked else ranked[0]

    def limited(costs, together, apart, limits):
        within = [s for s in solutions if all(n <= limits[i] for i, n in enumerate(s))]
        return _function(within, True, False)(costs, together, apart)

    if pairs and several and len(solutions) % 2:
        return limited
    return price if pairs else lambda costs: price(costs)


def random_case(seed, kind, *, pairs=True, scale=1):
    """`kind` is "distinct", "counts" (above 1), "partition" (copies, totals of 1) or "copies"."""
    rng, model = random.Random(seed), Model()
    sign, alike = rng.choice([1, 1, -1]), kind in ("partition", "copies")
    blocks, lists, variables, costs, ranges, planted = [], [], [], [], [], []

    def add(lower, upper):
        costs.append(scale * rng.choice([0, rng.randint(-4, 9), rng.randint(-20, 40) / 4]))
        ranges.append((lower, upper))
        variables.append(model.addVar(vtype="I", lb=lower, ub=min(upper, 1e20), obj=costs[-1]))
        return variables[-1]

    for _ in range(1 if alike else rng.randint(1, 3)):
        keys = (
            rng.randint(4, 7)
            if kind == "partition"
            else rng.randint(1, 3 if kind == "counts" else 4)
        )
        most = rng.choice([1, 2]) if kind == "copies" else 3 if kind == "counts" else 1
        every = list(itertools.product(range(most + 1), repeat=keys))
        if kind == "counts":  # a linear rule, so that any whole mean of solutions is one
            weights, room = [rng.randint(1, 5) for _ in range(keys)], rng.randint(3, 9)
            own = [s for s in every if room - 6 <= dot(weights, s) <= room]
        elif kind == "partition":
            small = [s for s in every if 1 <= sum(s) <= 3]
            own = rng.sample(small, rng.randint(6, 14))
        else:
            own = rng.sample(every, rng.randint(1, min(7, len(every))))
        copies = rng.randint(2, 4) if alike else 1
        uppers = [1] if kind == "partition" else [1, 2, math.inf, math.inf]
        x = {i: add(int(rng.random() < 0.05), rng.choice(uppers)) for i in range(keys)}
        cost = scale * sign * rng.choice([0, 0, 3, 10, -1])
        blocks.append(Block(x, _function(own, pairs, rng.random() < 0.3), copies, cost))
        lists.append(own)
        picks = rng.choices(own, k=rng.randint(1, copies)) if own else []
        planted += [sum(s[i] for s in picks) for i in range(keys)]
    for _ in range(rng.choice([0, 0, 1, 2])):
        add(lower := rng.randint(-2, 0), lower + rng.randint(1, 3))
        planted.append(lower)

    rows = []
    for i in range(keys) if kind == "partition" else ():
        rows.append(([int(i == j) for j in range(len(variables))], int(rng.random() < 0.8), 1))
    for _ in range(rng.randint(0, 1) if kind == "partition" else rng.randint(1, 4)):
        amounts = [rng.choice([0, 1, 1, 2, 3, -1]) for _ in variables]
        side = dot(amounts, planted) + rng.choice([0, 0, 0, 1, -1])
        lower, upper = rng.choice([(0, 0), (0, math.inf), (-math.inf, 0), (-1, 1)])
        rows.append((amounts, side + lower, side + upper))
    for amounts, lower, upper in rows:
        total = quicksum(a * x for a, x in zip(amounts, variables, strict=True) if a)
        model.addCons((total >= max(lower, -1e20)) <= min(upper, 1e20))
    model.addObjoffset(offset := scale * rng.choice([0, 0, 7.5]))
    if sign < 0:
        model.setMaximize()
    return Case(model, blocks, lists, variables, costs, ranges, rows, sign, offset)
