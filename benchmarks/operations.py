"""Generated problems with due dates, saw cycles or modes: our method, the paper's, the baselines.

    python benchmarks/operations.py KIND [--first-seed 0] [--workers 1]

Each method runs on one core. The exit status is 1 if our mean gap misses its target, or if a
baseline ever beats us.
"""

import argparse
import itertools
import statistics
import sys
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import papercut_lab as pl
from papercut_lab import modes, saw_cycles, tardiness
from papercut_lab.families import FAMILIES

LENGTHS = ("short", "mixed", "long")
LIMITS = {"tardiness": (30, 0.05), "saw_cycles": (10, 0.01), "modes": (10, 0.002)}  # seconds, gap


def settings(kind: str) -> list[dict[str, Any]]:
    """36 for each kind: every class three times, at different sizes."""
    if kind == "tardiness":
        sizes = [(10, 20, None), (15, 10, 4), (20, 20, None)]
        return [
            {"lengths": a, "deadlines": b, "weights": c, "items": n, "most": most, "dates": dates}
            for a, b, c in itertools.product(LENGTHS, ("tight", "loose"), ("light", "heavy"))
            for n, most, dates in sizes
        ]
    if kind == "saw_cycles":
        classes = itertools.product(LENGTHS, ("low", "high"), ("cheap", "dear"), (10, 25, 40))
        return [
            {
                "lengths": a,
                "demands": b,
                "machine": c,
                "items": n,
                "max_stack": 2 + (k + k // 9) % 9,
            }
            for k, (a, b, c, n) in enumerate(classes)
        ]
    mixes = itertools.product(LENGTHS, ("close", "apart"), (2, 10), (2, 4, 6))
    return [
        {"lengths": a, "prices": b, "modes": m, "thicknesses": t, "products": 30, "sizes": 20}
        for a, b, m, t in mixes
    ]


def run(kind: str, seed: int, setting: dict[str, Any], method: str) -> pl.Result:
    package: Any = {"tardiness": tardiness, "saw_cycles": saw_cycles, "modes": modes}[kind]
    return pl.solve(package.generate(seed, **setting), method=method, time_limit=LIMITS[kind][0])


def gap(result: pl.Result, bound: float | None) -> float:
    """No plan counts as 100 %."""
    return 1 if result.objective is None else 1 - (bound or 0) / result.objective


def main() -> int:
    parser = argparse.ArgumentParser(description="Compare the methods on generated problems.")
    parser.add_argument("kind", choices=list(LIMITS))
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--workers", type=int, default=1, help="at most one for each core")
    args = parser.parse_args()
    cases = list(enumerate(settings(args.kind), args.first_seed))
    methods = list(FAMILIES[args.kind].methods())
    with ProcessPoolExecutor(args.workers) as pool:
        jobs = {m: [pool.submit(run, args.kind, *case, m) for case in cases] for m in methods}
        results = {method: [job.result() for job in jobs[method]] for method in methods}

    ours = results[methods[0]]
    for (seed, setting), *row in zip(cases, *results.values(), strict=True):
        print(
            seed,
            setting,
            ours[seed - args.first_seed].bound,
            [r.objective for r in row],
            file=sys.stderr,
        )
    print(
        "| Method | Proved | Mean gap to its own bound | To ours | Worst | Beats ours | Mean, s |"
    )
    print("|---|--:|--:|--:|--:|--:|--:|")
    beaten = {}
    for method, runs in results.items():
        pairs = list(zip(runs, ours, strict=True))
        gaps = [gap(theirs, own.bound) for theirs, own in pairs]
        beaten[method] = sum(gap(theirs, 1) < gap(own, 1) for theirs, own in pairs)
        seconds = statistics.mean(r.seconds for r in runs)
        print(
            f"| `{method}` | {sum(r.status == 'optimal' for r in runs)} "
            f"| {statistics.mean(gap(r, r.bound) for r in runs):.2%} | {statistics.mean(gaps):.2%} "
            f"| {max(gaps):.2%} | {beaten[method]} | {seconds:.1f} |"
        )
    missed = statistics.mean(gap(r, r.bound) for r in ours) > LIMITS[args.kind][1]
    return int(missed or any(beaten[baseline] for baseline in methods[2:]))


if __name__ == "__main__":
    sys.exit(main())
