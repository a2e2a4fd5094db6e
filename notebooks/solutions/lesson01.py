"""Solutions to the exercises of lesson 01."""

from pyscipopt import Model, quicksum


def reduced_cost(pattern, prices):
    return 1 - sum(count * price for count, price in zip(pattern, prices))


def bars_at_least(demands, prices, best_worth):
    return sum(demand * price for demand, price in zip(demands, prices)) / best_worth


def best_pattern(lengths, values, limits, capacity):
    best = {0: (0, [0] * len(lengths))}  # length filled: (worth, counts)
    for i, length in enumerate(lengths):
        for _ in range(min(limits[i], capacity // length)):
            for filled, (worth, counts) in list(best.items()):
                end, more = filled + length, worth + values[i]
                if end <= capacity and (end not in best or more > best[end][0]):
                    best[end] = more, [n + (j == i) for j, n in enumerate(counts)]
    return max(best.values())[1]


def best_short_pattern(lengths, values, limits, capacity, most):
    model = Model()
    model.hideOutput()
    counts = [model.addVar(vtype="I", ub=limit, obj=v) for limit, v in zip(limits, values)]
    model.addCons(quicksum(length * n for length, n in zip(lengths, counts)) <= capacity)
    model.addCons(quicksum(counts) <= most)
    model.setMaximize()
    model.optimize()
    return [round(model.getVal(n)) for n in counts]
