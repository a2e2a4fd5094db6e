"""Jobs on unlike machines (generalised assignment). Each machine is a block, and a knapsack."""

from functools import partial

import numpy as np
from numba import njit
from pyscipopt import Model, quicksum

from papercut_lab.plugins import Block, branch_and_price


@njit
def knapsack(costs, hours, capacity):
    """The cheapest jobs that fit. least[j, room] is the best that the first j jobs can do."""
    jobs = np.flatnonzero(costs < 0)
    least = np.zeros((len(jobs) + 1, capacity + 1))
    for j, job in enumerate(jobs):
        least[j + 1] = least[j]
        for room in range(hours[job], capacity + 1):
            least[j + 1, room] = min(least[j, room], least[j, room - hours[job]] + costs[job])
    chosen, room = [], capacity
    for j in range(len(jobs) - 1, -1, -1):
        if least[j + 1, room] < least[j, room]:
            chosen.append(jobs[j])
            room -= hours[jobs[j]]
    return chosen


def price(hours, capacity, costs):
    return dict.fromkeys(knapsack(np.array(list(costs.values())), hours, capacity), 1)


def assign(costs, hours, capacities, **options):
    """costs[m][j] and hours[m][j] are for job j on machine m."""
    model = Model()
    x = [{j: model.addVar(vtype="B", obj=cost) for j, cost in enumerate(row)} for row in costs]
    for j in x[0]:
        model.addCons(quicksum(own[j] for own in x) == 1)
    blocks = [Block(x[m], partial(price, np.array(hours[m]), c)) for m, c in enumerate(capacities)]
    return branch_and_price(model, blocks, **options)


if __name__ == "__main__":  # made-up data
    print(assign([[4, 6, 3, 8], [7, 2, 5, 6]], [[3, 4, 5, 2], [2, 5, 3, 4]], [7, 8]))
