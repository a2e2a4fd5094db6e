"""Generated problems with leftovers: the exact method at shop size, and M4 on large demands.

    python benchmarks/leftovers.py shop [--seeds 20]
    python benchmarks/leftovers.py large [--seeds 5]

`shop` fails if a problem under the generator's costs ends more than 1 % from its bound.
"""

import argparse
import statistics
import sys

import papercut_lab as pl
from papercut_lab.leftovers import generate

TIME_LIMIT = 10


def report(label: str, results: list[pl.Result], bounds: list[float]) -> float:
    """Print a row, and return the worst gap."""
    gaps = [
        1 if result.objective is None else 1 - bound / result.objective
        for result, bound in zip(results, bounds, strict=True)
    ]
    proved = sum(result.status == "optimal" for result in results)
    seconds = [result.seconds for result in results]
    print(
        f"| {label} | {len(results)} | {proved} | {statistics.mean(gaps):.3%} | {max(gaps):.3%} "
        f"| {statistics.mean(seconds):.2f} | {max(seconds):.2f} |",
        flush=True,
    )
    return max(gaps)


def solve_all(problems: list[pl.Leftovers], method: str | None = None) -> list[pl.Result]:
    return [pl.solve(problem, method=method, time_limit=TIME_LIMIT) for problem in problems]


def main() -> int:
    parser = argparse.ArgumentParser(description="Solve generated problems with leftovers.")
    parser.add_argument("study", choices=["shop", "large"])
    parser.add_argument("--seeds", type=int)
    args = parser.parse_args()
    print("| Run | Problems | Proved | Mean gap | Worst gap | Mean, s | Slowest, s |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    if args.study == "shop":
        problems = [generate(s, items=40, bars=3, remnants=30) for s in range(args.seeds or 20)]
        results = solve_all(problems)
        return int(report("shop", results, [r.bound or 0 for r in results]) > 0.01)
    problems = [
        generate(s, items=30, most=1000, bars=3, remnants=5) for s in range(args.seeds or 5)
    ]
    runs = {method: solve_all(problems, method) for method in ("branch-and-price", "m4", "m2")}
    for method, results in runs.items():  # all against the exact method's bound
        report(method, results, [r.bound or 0 for r in runs["branch-and-price"]])
    return 0


if __name__ == "__main__":
    sys.exit(main())
