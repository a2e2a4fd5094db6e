"""Other solvers for one length of bar, as a careful user of each would write the model.

All three start from first-fit decreasing, and stop there if it meets the material bound.
"""

import math
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

Plan = list[list[int]]  # the lengths on each bar
Answer = tuple[Plan, float]  # with a lower bound
Arc = tuple[int, int, int]  # tail, head, and the length cut, which is 0 for waste


def solve(peer: str, order: dict[int, int], bar: int, seconds: float) -> Answer:
    deadline, greedy = time.perf_counter() + seconds, first_fit_decreasing(order, bar)
    least = -(-sum(length * n for length, n in order.items()) // bar)
    if len(greedy) == least:
        return greedy, least
    plan, bound = PEERS[peer](
        order, bar, greedy, least, lambda: max(0.01, deadline - time.perf_counter())
    )
    bound = max(least, math.ceil(bound - 1e-6)) if math.isfinite(bound) else least
    return plan if 0 < len(plan) < len(greedy) else greedy, bound


def first_fit_decreasing(order: dict[int, int], bar: int) -> Plan:
    plan: Plan = []
    rooms = np.full(sum(order.values()), bar)
    for length in sorted(Counter(order).elements(), reverse=True):
        rooms[b := int((rooms >= length).argmax())] -= length
        plan += [[]] * (b == len(plan))
        plan[b].append(length)
    return plan


def graph(order: dict[int, int], bar: int) -> list[Arc]:
    """Longest pieces first (Valério de Carvalho), compressed both ways (Brandão and Pedroso)."""
    lengths, fills, lifts = sorted(order, reverse=True), np.arange(bar + 1) == 0, []
    for length in reversed(lengths):  # a node moves right until just its best completion fits
        for _ in range(min(order[length], bar // length)):
            fills[length:] |= fills[:-length].copy()
        lifts.append(bar - np.maximum.accumulate(np.where(fills, np.arange(bar + 1), 0))[::-1])
    arcs, reached = set[Arc](), np.zeros(1, int)
    for length, lift in zip(lengths, reversed(lifts), strict=True):
        tails = reached = np.unique(lift[reached])
        for _ in range(min(order[length], bar // length)):
            tails = tails[tails + length <= bar]
            heads = lift[tails + length]
            arcs.update((u, v, length) for u, v in zip(tails.tolist(), heads.tolist(), strict=True))
            tails = np.setdiff1d(heads, reached)
            reached = np.union1d(reached, tails)
    entering = defaultdict(list)
    for tail, head, length in arcs:
        entering[head].append((tail, length))
    label, longest = dict[int, int](), 0  # and then left, to the longest way of reaching it
    for node in sorted({end for arc in arcs for end in arc[:2]}):
        label[node] = longest = max([longest, *(label[u] + n for u, n in entering[node])])
    nodes = sorted(set(label.values()))
    waste = [(u, v, 0) for u, v in pairwise(nodes)]
    return sorted({(label[u], label[v], length) for u, v, length in arcs}) + waste


def paths(arcs: list[Arc], flows: Any, order: dict[int, int]) -> Plan:
    leaving, owed, plan = defaultdict[int, list[Any]](list), Counter(order), []
    for (tail, head, length), flow in zip(arcs, flows, strict=False):
        leaving[tail] += [(head, length)] * round(flow)
    while leaving[0]:
        node, cut = 0, []
        while leaving[node]:
            node, length = leaving[node].pop()
            owed[length] -= 1
            cut += [length] * (owed[length] >= 0)
        plan += [cut] * bool(cut)
    return plan


def highs(
    order: dict[int, int], bar: int, greedy: Plan, least: int, left: Callable[[], float]
) -> Answer:
    import highspy
    from scipy.sparse import csc_array

    arcs = graph(order, bar)
    arcs.append((max(head for _, head, _ in arcs), 0, 0))  # the way back counts the bars
    nodes = {node: k for k, node in enumerate(sorted({arc[0] for arc in arcs}))}
    rows = {length: len(nodes) + k for k, length in enumerate(order)}
    cells = [
        (x, nodes[end], j)
        for j, arc in enumerate(arcs)
        for x, end in zip((-1, 1), arc, strict=False)
    ]
    cells += [(1, rows[length], j) for j, (_, _, length) in enumerate(arcs) if length]
    values, *places = np.array(cells).T
    matrix, lp = csc_array((values.astype(float), places)), highspy.HighsLp()
    lp.num_row_, lp.num_col_ = matrix.shape
    lp.col_cost_, lp.col_lower_ = ([0] * (len(arcs) - 1) + [last] for last in (1, least))
    lp.col_upper_ = [order.get(length, len(greedy)) for _, _, length in arcs]
    lp.row_lower_ = [0] * len(nodes) + list(order.values())
    lp.row_upper_ = [0] * len(nodes) + [highspy.kHighsInf] * len(order)
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = (
        matrix.indptr,
        matrix.indices,
        matrix.data,
    )
    lp.integrality_ = [highspy.HighsVarType.kInteger] * len(arcs)
    solver = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "time_limit": left()}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    solver.passModel(lp)
    solver.run()
    solution = solver.getSolution()
    plan = paths(arcs[:-1], solution.col_value, order) if solution.value_valid else []
    return plan, solver.getInfo().mip_dual_bound


def scip(
    order: dict[int, int], bar: int, greedy: Plan, least: int, left: Callable[[], float]
) -> Answer:
    from pyscipopt import Model, quicksum

    arcs, model = graph(order, bar), Model()
    model.hideOutput()
    bars = model.addVar(vtype="I", lb=least, ub=len(greedy), obj=1)
    balance = defaultdict(list, {0: [bars], max(head for _, head, _ in arcs): [-bars]})
    flows, made = [], defaultdict(list)
    for tail, head, length in arcs:
        flows.append(x := model.addVar(vtype="I", ub=order.get(length, len(greedy))))
        balance[tail].append(-x)
        balance[head].append(x)
        made[length].append(x)
    for terms in balance.values():
        model.addCons(quicksum(terms) == 0)
    for length, demand in order.items():
        model.addCons(quicksum(made[length]) >= demand)
    model.setParam("limits/time", left())
    model.optimize()
    plan = paths(arcs, map(model.getVal, flows), order) if model.getNSols() else []
    return plan, max(0, model.getDualbound())


def cp_sat(
    order: dict[int, int], bar: int, greedy: Plan, least: int, left: Callable[[], float]
) -> Answer:
    """Counts on each of the greedy plan's bars, which is its hint."""
    from ortools.sat.python import cp_model

    model: Any = cp_model.CpModel()
    used = [model.new_int_var(int(b < least), 1, "") for b in range(len(greedy))]
    alone = [n for n in sorted(Counter(order).elements(), reverse=True) if 2 * n > bar]
    counts = []
    for b, cut in enumerate(greedy):
        most = {n: min(d, bar // n) for n, d in order.items() if 2 * n <= bar}
        counts.append({n: model.new_int_var(0, k, "") for n, k in most.items()})
        load = cp_model.LinearExpr.weighted_sum(list(counts[b].values()), list(most))
        model.add(load + sum(alone[b : b + 1]) <= bar * used[b])  # no two long pieces share a bar
        model.add(used[b] <= used[max(0, b - 1)])
        model.add_hint(used[b], 1)
        for length, count in counts[b].items():
            model.add_hint(count, cut.count(length))
    for length in counts[0]:
        model.add(sum(count[length] for count in counts) == order[length])
    model.minimize(sum(used))
    solver: Any = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, left()
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return [], 0
    plan = [
        alone[b : b + 1] + [n for n, x in count.items() for _ in range(solver.value(x))]
        for b, count in enumerate(counts)
    ]
    return [cut for cut in plan if cut], solver.best_objective_bound


PEERS = {"highs": highs, "scip": scip, "cp-sat": cp_sat}
