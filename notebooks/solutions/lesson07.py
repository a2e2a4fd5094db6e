"""Solutions to the exercises of lesson 07."""

import itertools

from pyscipopt import Model, quicksum


def changeover_minutes(minutes, sequence):
    return sum(minutes[a][b] for a, b in itertools.pairwise(sequence))


def loops(after):
    found = []
    for lot in after:
        if not any(lot in loop for loop in found):
            loop = set()
            while lot not in loop:
                loop.add(lot)
                lot = after[lot]
            found.append(loop)
    return found


def separate(flows):
    lots = sorted({i for i, _ in flows})
    for size in range(1, len(lots) // 2 + 1):  # as much leaves a set as leaves the rest
        for inside in map(set, itertools.combinations(lots, size)):
            leaving = sum(flow for (i, j), flow in flows.items() if i in inside and j not in inside)
            if leaving < 1 - 1e-6:
                return [inside]
    return []


def least_with_rule(minutes, first, then):
    model = Model()
    model.hideOutput()
    n = len(minutes)  # lot n is the dummy
    arcs = itertools.permutations(range(n + 1), 2)
    x = {(i, j): model.addVar(vtype="B", obj=0 if n in (i, j) else minutes[i][j]) for i, j in arcs}
    for k in range(n + 1):
        model.addCons(quicksum(x[i, j] for i, j in x if i == k) == 1)
        model.addCons(quicksum(x[i, j] for i, j in x if j == k) == 1)
    place = [model.addVar(ub=n - 1) for _ in range(n)]
    for i, j in itertools.permutations(range(n), 2):
        model.addCons(place[i] - place[j] + n * x[i, j] <= n - 1)
    model.addCons(place[first] + 1 <= place[then])
    model.optimize()
    return model.getObjVal()
