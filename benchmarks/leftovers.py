"""Generated problems with leftovers: the exact method at shop size, and M4 on large demands.

    python benchmarks/leftovers.py shop [--seeds 20]
    python benchmarks/leftovers.py large [--seeds 5]

`shop` fails if under half are proved, or if the plain model is ever cheaper.
"""

import argparse
import sys

import plain
from measuring import gaps_to, study

from papercut_lab.leftovers import generate

STUDIES = {
    "shop": ({"items": 40, "bars": 3, "remnants": 30}, 20, ["branch-and-price"]),
    "large": (
        {"items": 30, "most": 1000, "bars": 3, "remnants": 5},
        5,
        ["branch-and-price", "m4", "m2"],
    ),
}


def main() -> int:
    parser = argparse.ArgumentParser(description="Solve generated problems with leftovers.")
    parser.add_argument("study", choices=["shop", "large"])
    parser.add_argument("--seeds", type=int)
    parser.add_argument("--workers", type=int, default=1)
    args = parser.parse_args()
    size, count, methods = STUDIES[args.study]
    seeds = range(args.seeds or count)
    runs = study("leftovers", [size], args.workers, seeds=seeds, methods=methods, time_limit=10)
    results = {method: part.reset_index() for method, part in runs.groupby("method", sort=False)}
    print(
        "| Method | Problems | Proved | Mean gap | Worst gap | Mean, s |\n|---" + "|--:" * 5 + "|"
    )
    for method, own in results.items():
        gaps = gaps_to(own, results[methods[0]])
        print(
            f"| `{method}` | {len(own)} | {(own.status == 'optimal').sum()} | {gaps.mean():.3%} "
            f"| {gaps.max():.3%} | {own.seconds.mean():.1f} |"
        )
    if args.study == "large":  # the plain model would need thousands of bars
        return 0
    lost = plain.report([generate(seed, **size) for seed in seeds], runs, 10, args.workers)
    return int(lost or (runs.status == "optimal").mean() < 0.5)


if __name__ == "__main__":
    sys.exit(main())
