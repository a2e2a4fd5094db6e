"""Separation of subtours: the sets of nodes that a fractional tour leaves less than once."""

import numpy as np
from numpy.typing import NDArray

from .compiling import kernel
from .knapsack import Floats, Ints

Sets = NDArray[np.bool_]
"""A row for each set, true at its members."""

VIOLATION = 1e-4


def components(size: int, tails: Ints, heads: Ints) -> Ints:
    """A label for each node, the same for nodes that these arcs join."""
    from scipy.sparse import coo_array  # slow to load, and only sequencing needs it
    from scipy.sparse.csgraph import connected_components

    arcs = coo_array((np.ones(len(tails)), (tails, heads)), shape=(size, size))
    return connected_components(arcs, directed=False)[1]


def thin_sets(size: int, tails: Ints, heads: Ints, flows: Floats) -> Sets:
    """Some sets with less than 1 leaving them, or none if there is none.

    As much must enter each node as leaves it. Then half of a set's undirected cut is what leaves
    it.
    """
    used = flows > 1e-7
    tails, heads, flows = tails[used], heads[used], flows[used]
    labels = components(size, tails, heads)
    if labels.max():
        return labels == np.arange(labels.max() + (labels.max() > 1))[:, None]
    weights = np.zeros((size, size))
    np.add.at(weights, (tails, heads), flows)
    return _stoer_wagner(weights + weights.T, 2 * (1 - VIOLATION))


@kernel
def _stoer_wagner(weights: Floats, below: float) -> Sets:
    """Every phase's cut that is `below` this, among them the minimum (Stoer and Wagner 1997).

    A phase takes the nodes in turn, each the one most tightly joined to those before it. The last
    alone is a least cut between the last two, which can then be merged. It is here rather than a
    library's maximum flow since one call gives many cuts, on fractional weights, in a millisecond.
    """
    size = len(weights)
    leader, alive = np.arange(size), np.arange(size)
    sets, found = np.zeros((size, size), np.bool_), 0
    pull = np.zeros(size)
    for count in range(size, 1, -1):
        pull[:] = 0.0
        for k in range(1, count):
            best = k
            for m in range(k, count):
                pull[alive[m]] += weights[alive[k - 1], alive[m]]
                if pull[alive[m]] > pull[alive[best]]:
                    best = m
            alive[k], alive[best] = alive[best], alive[k]
        last, before = alive[count - 1], alive[count - 2]
        for node in range(size):
            sets[found, node] = leader[node] == last
            leader[node] = before if leader[node] == last else leader[node]
            weights[before, node] += weights[last, node]
            weights[node, before] = weights[before, node]
        found += pull[last] < below
    return sets[:found]
