"""Solve the problem files in a folder, and compare with its expected.json.

    python benchmarks/cases.py [FOLDER] [--kind KIND]

The exit status is 1 if a case is wrong or too slow.
"""

import argparse
import json
import math
import sys
import time
from pathlib import Path

import papercut_lab as pl

TIME_LIMITS = {
    "cutting": 2,
    "leftovers": 10,
    "tardiness": 10,
    "saw_cycles": 10,
    "modes": 10,
    "sequencing": 1,
    "strips": 10,
}
LONGER = {"relaxed": 30, "simplified": 30, "complete": 180}  # for the models of strips


def main() -> int:
    parser = argparse.ArgumentParser(description="Solve the cases and check the answers.")
    parser.add_argument(
        "folder", type=Path, nargs="?", default=Path(__file__).parents[1] / "data/cases"
    )
    parser.add_argument("--kind", choices=list(TIME_LIMITS))
    args = parser.parse_args()
    expected = json.loads((args.folder / "expected.json").read_text(encoding="utf-8"))

    print("| Case | Status | Objective | As expected | Seconds |\n|---|---|--:|---|--:|")
    failures = 0
    for name, answer in expected.items():
        path = args.folder / f"{name}.json"
        kind = json.loads(path.read_text(encoding="utf-8"))["kind"]
        if kind not in TIME_LIMITS or args.kind not in (None, kind):
            continue
        pl.solve(pl.example(kind), time_limit=0)  # load the kernels
        started = time.perf_counter()
        problem = pl.read(path)
        limit = LONGER.get(getattr(problem, "model", ""), TIME_LIMITS[kind])
        result = pl.solve(problem, time_limit=limit)
        seconds = time.perf_counter() - started
        right = result.status == answer["status"]
        if "goals" in answer:
            right &= result.totals.items() >= answer["goals"].items()
        else:
            right &= math.isclose(
                result.objective or 0,
                answer.get("objective", 0),
                abs_tol=0.005 * (kind == "strips"),
            )
        failures += not right or seconds > limit
        print(f"| {name} | {result.status} | {result.objective} | {right} | {seconds:.3f} |")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
