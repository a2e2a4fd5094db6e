"""Solutions to the exercises of lesson 08."""

import itertools
import math

from pyscipopt import Model, quicksum


def strips_needed(ordered, width, coil_weight, coil_width):
    return math.ceil(ordered * coil_width / (coil_weight * width))


def sub_coils_needed(widths, trim, widest):
    for parts in itertools.count(1):
        for places in itertools.product(range(parts), repeat=len(widths)):
            loads = [sum(w for w, p in zip(widths, places) if p == k) for k in range(parts)]
            if max(loads) + 2 * trim <= widest:
                return parts


def best_coil_value(widths, values, rolling, trim, widest, room):
    def knapsack(items, capacity):
        best = [0] * (capacity + 1)
        for free in range(capacity + 1):
            best[free] = max([0] + [best[free - w] + v for w, v in items if w <= free])
        return best

    inner = knapsack(list(zip(widths, values)), widest - 2 * trim)
    sub_coils = [(w + 2 * trim, value - rolling) for w, value in enumerate(inner) if w]
    return knapsack(sub_coils, room)[room]


def cost_within_minutes(uses, ordered, limit):
    model = Model()
    model.hideOutput()
    x = [model.addVar(vtype="B", obj=cost) for _, cost, _, _ in uses]
    for coil in {use[0] for use in uses}:
        model.addCons(quicksum(v for v, use in zip(x, uses) if use[0] == coil) <= 1)
    for j, weight in enumerate(ordered):
        model.addCons(quicksum(use[3][j] * v for v, use in zip(x, uses)) >= weight)
    model.addCons(quicksum(use[2] * v for v, use in zip(x, uses)) <= limit)
    model.optimize()
    return model.getObjVal() if model.getStatus() == "optimal" else -1
