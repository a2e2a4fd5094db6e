"""The examples of `branch_and_price` against GCG, and against SCIP on the compact model.

    python benchmarks/blocks.py FOLDER [FOLDER ...] --gcg PYTHON

Each folder has assignment (.txt) or DIMACS (.col) files, and `optima.csv` with the columns `file`
and `optimum`. PYTHON is that of an environment with pygcgopt 0.4.0 and pyscipopt 5.2.1.
"""

import argparse
import csv
import json
import runpy
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from block_peers import read_assignment, read_graph
from measuring import peak_megabytes, shifted_mean

HERE = Path(__file__).parent
EXAMPLES = HERE.parent / "docs" / "examples"


class Timed(NamedTuple):
    status: str
    cost: float | None
    bound: float | None
    seconds: float
    megabytes: float = 0


def ours(file: Path, time_limit: float) -> Timed:
    """The plan is recounted from the file."""
    if file.suffix == ".col":
        near = read_graph(file)
        outcome = runpy.run_path(str(EXAMPLES / "colouring.py"))["colour"](
            near, time_limit=time_limit
        )
        size, cost = len(near), len(outcome.columns)
        assert not any(near[v] & c.counts.keys() for c in outcome.columns for v in c.counts)
    else:
        costs, hours, rooms = read_assignment(file)
        assign = runpy.run_path(str(EXAMPLES / "assignment.py"))["assign"]
        assign([[1]], [[1]], [1])  # compiles the knapsack
        outcome, size, cost = assign(costs, hours, rooms, time_limit=time_limit), len(costs[0]), 0
        for block, jobs, _ in outcome.columns:
            m = block.variables[0].getIndex() // size
            assert sum(hours[m][j] for j in jobs) <= rooms[m]
            cost += sum(costs[m][j] for j in jobs)
    held = sorted(key for column in outcome.columns for key in column.counts)
    assert outcome.objective is None or (held, cost) == (list(range(size)), outcome.objective)
    return Timed(
        outcome.status, outcome.objective, outcome.bound, outcome.seconds, peak_megabytes()
    )


def timed(solver: str, python: str, file: Path, time_limit: float) -> Timed:
    if solver == "ours":
        with ProcessPoolExecutor(1) as process:
            return process.submit(ours, file, time_limit).result()
    command = [python, str(HERE / "block_peers.py"), solver, str(file), str(time_limit)]
    try:
        said = subprocess.check_output(command, text=True, timeout=time_limit + 5)
    except subprocess.SubprocessError:  # GCG may overrun its limit, or crash
        return Timed("failed", None, None, time_limit)
    return Timed(*json.loads(said.splitlines()[-1]))


def table(folder: Path, pythons: dict[str, str], time_limit: float) -> None:
    print(f"\n| {folder.name} | {' | '.join(pythons)} |\n|---|{'--:|' * len(pythons)}")
    times: dict[str, list[float]] = {solver: [] for solver in pythons}
    peak = 0.0
    for row in csv.DictReader((folder / "optima.csv").read_text().splitlines()):
        cells, optimum = [], float(row["optimum"])
        for solver, python in pythons.items():
            run = timed(solver, python, folder / row["file"], time_limit)
            proved, peak = run.status == "optimal", max(peak, run.megabytes)
            if not (run.bound or 0) - 1e-6 <= optimum <= (run.cost or optimum) + 1e-6:
                sys.exit(f"{solver} is wrong on {row['file']}: {run}")
            if run.status == "infeasible" or (proved and round(run.cost or 0) != optimum):
                sys.exit(f"{solver} is wrong on {row['file']}: {run}")
            times[solver].append(min(run.seconds, time_limit) if proved else time_limit)
            best = f"best {run.cost:.0f}" if run.cost else "no plan"
            best = "failed" if run.status == "failed" else best
            cells.append(f"{run.seconds:.2f}" if proved else best)
        print(f"| {Path(row['file']).stem} | {' | '.join(cells)} |", flush=True)
    print("| Proved |", *(f"{sum(t < time_limit for t in own)} |" for own in times.values()))
    print("| Mean |", *(f"{shifted_mean(own):.2f} |" for own in times.values()))
    print(f"\nOur peak is {peak:.0f} MB.", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--gcg", metavar="PYTHON")
    parser.add_argument("--solvers", nargs="+", default=["ours", "scip"], choices=["ours", "scip"])
    parser.add_argument("--time-limit", type=float, default=60)
    arguments = parser.parse_args()
    solvers = dict.fromkeys(arguments.solvers, sys.executable)
    solvers |= {"gcg": arguments.gcg} if arguments.gcg else {}
    for each in arguments.folders:
        table(each, solvers, arguments.time_limit)
