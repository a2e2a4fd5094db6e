"""Solve BPPLIB instances one at a time, and compare with their known optima.

    python benchmarks/bpplib.py FOLDER [SET ...] [--time-limit 5]

FOLDER holds one subfolder for each set, and optima.csv with the columns set, file and optimum.
The exit status is 1 if an instance is not proved in time, or if an answer is wrong.
"""

import argparse
import csv
import statistics
import sys
import time
from pathlib import Path

import papercut_lab as pl

SETS = ["falkenauer-u", "scholl-1", "schwerin-1", "schwerin-2"]


def measure(path: Path, optimum: int, time_limit: float) -> tuple[str, float]:
    """Whether the instance was proved, missed or got wrong, and the seconds with reading."""
    started = time.perf_counter()
    problem = pl.read(path)
    result = pl.solve(problem, time_limit=time_limit)
    seconds = time.perf_counter() - started
    cost = pl.check(problem, result.plan).cost
    if cost is None or result.bound is None or not result.bound <= optimum <= cost:
        outcome = "wrong"
    else:
        outcome = "proved" if result.status == "optimal" and seconds <= time_limit else "missed"
    if outcome != "proved":
        print(f"{outcome}: {path.name}, optimum {optimum}: {result}", file=sys.stderr)
    return outcome, seconds


def main() -> int:
    parser = argparse.ArgumentParser(description="Solve BPPLIB instances and check the answers.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("sets", nargs="*", default=SETS)
    parser.add_argument("--time-limit", type=float, default=5)
    args = parser.parse_args()
    if not (args.folder / "optima.csv").is_file():
        parser.error(f"{args.folder} has no optima.csv")
    with (args.folder / "optima.csv").open(encoding="utf-8-sig") as file:
        known = list(csv.DictReader(file))
    if missing := set(args.sets) - {row["set"] for row in known}:
        parser.error(f"optima.csv lists no set named {', '.join(sorted(missing))}")

    pl.solve(pl.example("cutting"))  # load the kernels
    print("| Set | Instances | Proved | Wrong | Mean, s | Slowest, s |\n|---|--:|--:|--:|--:|--:|")
    failures = 0
    for name in args.sets:
        runs = [
            measure(args.folder / name / row["file"], int(row["optimum"]), args.time_limit)
            for row in known
            if row["set"] == name
        ]
        outcomes, times = [outcome for outcome, _ in runs], [seconds for _, seconds in runs]
        failures += len(runs) - outcomes.count("proved")
        print(
            f"| {name} | {len(runs)} | {outcomes.count('proved')} | {outcomes.count('wrong')} "
            f"| {statistics.mean(times):.3f} | {max(times):.2f} |",
            flush=True,
        )
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
