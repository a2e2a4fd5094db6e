"""TSPLIB's asymmetric instances: our default method against CP-SAT and the plain model.

    pip install ".[benchmark]"
    python benchmarks/atsp.py FOLDER [--time-limit 60]

FOLDER holds the .atsp files, and optima.csv with the columns file and optimum. Each solve has a
process of its own and one thread. Reading the file and building the model count; imports do not.
"""

import argparse
import csv
import math
import multiprocessing
import sys
import time
from collections.abc import Callable
from pathlib import Path

import plain
from measuring import shifted_mean

import papercut_lab as pl
from papercut_lab.sequencing import paper_table

Outcome = tuple[float | None, float | None, float]  # the best cost, the bound and the seconds


def ours(path: Path, time_limit: float) -> Outcome:
    pl.solve(pl.example("sequencing"))  # load the kernels
    started = time.perf_counter()
    result = pl.solve(pl.read(path), time_limit=time_limit)
    return result.objective, result.bound, time.perf_counter() - started


def cp_sat(path: Path, time_limit: float) -> Outcome:
    from ortools.sat.python import cp_model

    started = time.perf_counter()
    model, rows = cp_model.CpModel(), pl.read(path).changeover
    arcs = [(i, j) for i, row in enumerate(rows) for j, cost in enumerate(row) if cost is not None]
    used = [model.new_bool_var("") for _ in arcs]
    model.add_circuit([(i, j, x) for (i, j), x in zip(arcs, used, strict=True)])
    model.minimize(cp_model.LinearExpr.weighted_sum(used, [rows[i][j] for i, j in arcs]))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2  # the level at which it adds subtour cuts
    solver.parameters.max_time_in_seconds = time_limit
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    cost = solver.objective_value if found else None
    return cost, solver.best_objective_bound, time.perf_counter() - started


def highs(path: Path, time_limit: float) -> Outcome:
    row = plain.solve(pl.read(path), time_limit)
    return row["objective"], row["objective"] if row["proved"] else None, row["seconds"]


def measure(
    solver: Callable[[Path, float], Outcome], path: Path, optimum: int, limit: float
) -> float:
    """The seconds to a proof, or infinity."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        cost, bound, seconds = pool.apply(solver, (path, limit))
    if (cost is not None and cost < optimum) or (bound or 0) > optimum + 1e-6:
        sys.exit(f"{solver.__name__} is wrong on {path.name}: cost {cost}, bound {bound}.")
    return (
        seconds
        if cost == optimum and (bound or 0) > optimum - 1 + 1e-6 and seconds <= limit
        else math.inf
    )


def main() -> int:
    parser = argparse.ArgumentParser(description="Solve TSPLIB instances, and compare with CP-SAT.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--time-limit", type=float, default=60)
    args = parser.parse_args()
    if not (args.folder / "optima.csv").is_file():
        parser.error(f"{args.folder} has no optima.csv")
    with (args.folder / "optima.csv").open(encoding="utf-8-sig") as file:
        known = {row["file"]: int(row["optimum"]) for row in csv.DictReader(file)}

    print("| Instance | Ours, s | CP-SAT, s | Plain, s |\n|---|--:|--:|--:|")
    rows = []
    for name, optimum in known.items():
        rows.append(
            [
                measure(s, args.folder / name, optimum, args.time_limit)
                for s in (ours, cp_sat, highs)
            ]
        )
        cells = " | ".join("not proved" if math.isinf(t) else f"{t:.2f}" for t in rows[-1])
        print(f"| {Path(name).stem} | {cells} |", flush=True)
    proved = [sum(map(math.isfinite, times)) for times in zip(*rows, strict=True)]
    means = [
        shifted_mean(min(t, args.time_limit) for t in times) for times in zip(*rows, strict=True)
    ]
    print(f"| Proved | {proved[0]} | {proved[1]} | {proved[2]} |")
    print(f"| Shifted geometric mean | {means[0]:.2f} | {means[1]:.2f} | {means[2]:.2f} |")

    table = paper_table()
    many = pl.solve(table.replace(lots=dict.fromkeys(table.products, 25)), time_limit=2)
    print(f"\nThe paper's table with 500 lots: {many.status} in {many.seconds:.3f} s.")
    return int(proved[0] < len(rows) - 1 or means[0] > min(means) or many.status != "optimal")


if __name__ == "__main__":
    sys.exit(main())
