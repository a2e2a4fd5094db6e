"""Solutions to the exercises of lesson 00."""

import math

from pyscipopt import Model, quicksum


def bars_used(plan):
    return sum(cut.times for cut in plan.cuts)


def fits(pieces, bar, kerf):
    return sum(pieces) + (len(pieces) - 1) * kerf <= bar


def better_bound(lengths, demands, bar):
    material = math.ceil(sum(length * n for length, n in zip(lengths, demands)) / bar)
    loners = sum(n for length, n in zip(lengths, demands) if 2 * length > bar)
    return max(material, loners)


greedy_trap = [40, 40, 30, 30, 30, 30]


def cheapest_plan(patterns, costs, demands):
    model = Model()
    model.hideOutput()
    x = [model.addVar(vtype="I", obj=cost) for cost in costs]
    for i, demand in enumerate(demands):
        model.addCons(quicksum(p[i] * times for p, times in zip(patterns, x)) >= demand)
    model.optimize()
    return [round(model.getVal(times)) for times in x]
