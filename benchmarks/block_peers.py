"""Compact models of assignment and colouring, for SCIP and for GCG. `blocks.py` runs this file.

It imports nothing of ours, since GCG needs an environment with an older PySCIPOpt.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

from pyscipopt import quicksum

Table = list[list[int]]
Rows = tuple[list[Any], list[list[Any]]]  # the linking rows, and those of each block


def read_assignment(file: Path) -> tuple[Table, Table, list[int]]:
    """Costs and weights by machine and job, and the capacities."""
    numbers = map(int, file.read_text().split())
    machines, jobs = next(numbers), next(numbers)
    table = [[next(numbers) for _ in range(jobs)] for _ in range(2 * machines)]
    return table[:machines], table[machines:], list(numbers)


def read_graph(file: Path) -> list[set[int]]:
    """The neighbours of each vertex."""
    lines = [line.split() for line in file.read_text().splitlines() if line.strip()]
    size = next(int(words[2]) for words in lines if words[0] == "p")
    neighbours: list[set[int]] = [set() for _ in range(size)]
    for u, v in (words[1:] for words in lines if words[0] == "e"):
        neighbours[int(u) - 1].add(int(v) - 1)
        neighbours[int(v) - 1].add(int(u) - 1)
    return neighbours


def assignment(model: Any, file: Path) -> Rows:
    costs, weights, capacities = read_assignment(file)
    x = [[model.addVar(vtype="B", obj=cost) for cost in row] for row in costs]
    linking = [model.addCons(quicksum(job) == 1) for job in zip(*x, strict=True)]
    loads = [
        quicksum(w * job for w, job in zip(row, own, strict=True))
        for row, own in zip(weights, x, strict=True)
    ]
    pairs = zip(loads, capacities, strict=True)
    return linking, [[model.addCons(load <= capacity)] for load, capacity in pairs]


def colouring(model: Any, file: Path) -> Rows:
    """With as many colours as the greedy method takes, largest degree first."""
    neighbours, greedy = read_graph(file), dict[int, int]()
    for v in sorted(range(len(neighbours)), key=lambda v: -len(neighbours[v])):
        greedy[v] = min(set(range(len(neighbours))) - {greedy.get(u) for u in neighbours[v]})
    cliques = [(u, v) for v, near in enumerate(neighbours) for u in near if u < v]
    alone = [(v,) for v, near in enumerate(neighbours) if not near]
    x, blocks = [], []
    for _ in set(greedy.values()):
        used = model.addVar(vtype="B", obj=1)
        x.append([model.addVar(vtype="B") for _ in neighbours])
        sums = (quicksum(x[-1][v] for v in clique) for clique in [*cliques, *alone])
        blocks.append([model.addCons(total <= used) for total in sums])
    return [model.addCons(quicksum(vertex) == 1) for vertex in zip(*x, strict=True)], blocks


def main(peer: str, file: Path, time_limit: float) -> None:
    model = __import__("pygcgopt" if peer == "gcg" else "pyscipopt").Model()
    model.hideOutput()
    started = time.perf_counter()
    linking, blocks = (colouring if file.suffix == ".col" else assignment)(model, file)
    if peer == "gcg":
        model.addDecompositionFromConss(linking, *blocks)
    model.setParam("limits/time", time_limit)
    model.optimize()
    cost = model.getPrimalbound() if model.getNSols() else None
    outcome = model.getStatus(), cost, model.getDualbound(), time.perf_counter() - started
    print("\n" + json.dumps(outcome), flush=True)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), float(sys.argv[3]))
