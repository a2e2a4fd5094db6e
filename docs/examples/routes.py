"""Delivery routes. The vans are copies of one block, whose keys are the roads between places."""

from functools import partial
from itertools import pairwise, permutations

from pyscipopt import Model, quicksum

from papercut_lab.plugins import Block, branch_and_price


def cheap_routes(loads, capacity, costs):
    """Labelling. A label is a path from place 0, the depot, with its cost, load and places."""
    kept, routes = {place: [] for place in range(1, len(loads))}, []
    labels = [(0, 0, frozenset(), (0,))]
    for cost, load, seen, path in labels:  # the list grows as we go
        if seen:
            routes.append((cost + costs[path[-1], 0], (*path, 0)))
        for place in kept.keys() - seen:
            new = cost + costs[path[-1], place], load + loads[place], seen | {place}
            beaten = any(c <= new[0] and s <= new[2] for c, _, s in kept[place])
            if new[1] <= capacity and not beaten:
                kept[place].append(new)
                labels.append((*new, (*path, place)))
    return [dict.fromkeys(pairwise(path), 1) for _, path in sorted(routes)[:20]]


def deliver(distances, loads, capacity, vans, **options):
    model, places = Model(), range(len(loads))
    x = {(i, j): model.addVar(vtype="B", obj=distances[i][j]) for i, j in permutations(places, 2)}
    for j in places[1:]:
        model.addCons(quicksum(x[i, j] for i in places if i != j) == 1)
    fleet = Block(x, partial(cheap_routes, loads, capacity), copies=vans)
    return branch_and_price(model, [fleet], **options)


if __name__ == "__main__":  # made-up data
    miles = [[0, 4, 6, 7], [4, 0, 3, 8], [6, 3, 0, 5], [7, 8, 5, 0]]
    print(deliver(miles, loads=[0, 3, 4, 5], capacity=9, vans=2))
