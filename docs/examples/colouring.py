"""Graph colouring. The colours are copies of one block, whose solutions are independent sets."""

from functools import cache, partial

from pyscipopt import Model

from papercut_lab.plugins import Block, branch_and_price


def independent_set(neighbours, costs, together, apart):
    """Vertices that must be together become one group. A set of groups is the bits of a number."""
    group = {v: frozenset([v]) for v in costs}
    for u, v in together:
        group |= dict.fromkeys(group[u] | group[v], group[u] | group[v])
    near = {v: set(neighbours[v]) for v in costs}
    for u, v in apart:
        near[u].add(v)
        near[v].add(u)
    worth = {g: -sum(costs[v] for v in g) for g in group.values()}
    clash = {g: {group[u] for v in g for u in near[v]} for g in worth if worth[g] > 0}
    groups = in_turn({g: clash[g] & clash.keys() for g in clash if g not in clash[g]})
    barred = [sum(1 << k for k, h in enumerate(groups) if h in clash[g]) for g in groups]

    @cache
    def best(left):
        """The most that these groups can be worth, by taking the first of them or leaving it."""
        if not left:
            return 0, 0
        first = left & -left
        k, rest = first.bit_length() - 1, left - first
        gain, taken = best(rest & ~barred[k])
        take = gain + worth[groups[k]], taken | first
        return max(take, best(rest)) if rest & barred[k] else take

    _, taken = best(2 ** len(groups) - 1)
    best.cache_clear()
    return {v: 1 for k, g in enumerate(groups) if taken >> k & 1 for v in g}


def in_turn(clash):
    """An order in which few groups ahead clash with those behind, so that `best` repeats itself."""
    order, left, ahead = [], dict(clash), set()
    while left:
        order.append(g := min(left, key=lambda g: len(left[g] - ahead) - (g in ahead)))
        ahead |= left.pop(g) | {g}
    return order


def colour(neighbours, **options):
    model = Model()
    x = {v: model.addVar(vtype="B") for v in range(len(neighbours))}
    for v in x:
        model.addCons(x[v] == 1)
    colours = Block(x, partial(independent_set, neighbours), copies=len(x), cost=1)
    return branch_and_price(model, [colours], **options)


if __name__ == "__main__":  # a ring of five
    print(colour([{(v - 1) % 5, (v + 1) % 5} for v in range(5)]))
