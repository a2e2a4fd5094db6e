"""Generated problems with due dates, saw cycles or modes: ours, the paper's and the baselines.

    python benchmarks/operations.py KIND [--first-seed 0] [--workers 1]

Each method runs on one core. The exit status is 1 if our mean gap misses its target, or if a
baseline or the plain model ever beats us.
"""

import argparse
import itertools
import sys
from typing import Any

import plain
from measuring import gaps_to, study

from papercut_lab.catalogue import FAMILIES

LENGTHS = ("short", "mixed", "long")
LIMITS = {"tardiness": (30, 0.01), "saw_cycles": (10, 0.01), "modes": (10, 0.002)}  # seconds, gap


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


def main() -> int:
    parser = argparse.ArgumentParser(description="Compare the methods on generated problems.")
    parser.add_argument("kind", choices=list(LIMITS))
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--workers", type=int, default=1, help="at most one for each core")
    parser.add_argument("--methods", nargs="+", help="by default all, with ours first")
    args = parser.parse_args()
    cases = [x | {"seed": seed} for seed, x in enumerate(settings(args.kind), args.first_seed)]
    methods, (limit, target) = list(FAMILIES[args.kind].methods), LIMITS[args.kind]
    runs = study(args.kind, cases, args.workers, methods=args.methods or methods, time_limit=limit)
    results = {method: part.reset_index() for method, part in runs.groupby("method", sort=False)}
    ours, beaten = results[methods[0]], {}
    print(
        "| Method | Proved | Mean gap to its own bound | To ours | Worst | Beats ours | Mean, s |"
    )
    print("|---|--:|--:|--:|--:|--:|--:|")
    for method, own in results.items():
        gaps, beaten[method] = gaps_to(own, ours), (own.objective < ours.objective).sum()
        print(
            f"| `{method}` | {(own.status == 'optimal').sum()} | {gaps_to(own, own).mean():.2%} "
            f"| {gaps.mean():.2%} "
            f"| {gaps.max():.2%} | {beaten[method]} | {own.seconds.mean():.1f} |"
        )
    generate = FAMILIES[args.kind].file("generator").generate
    lost = plain.report([generate(**case) for case in cases], ours, limit, args.workers)
    return int(gaps_to(ours, ours).mean() > target or lost or any(map(beaten.get, methods[2:])))


if __name__ == "__main__":
    sys.exit(main())
