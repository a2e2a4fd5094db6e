"""Generated problems with leftovers: the exact method at shop size, and M4 on large demands.

    python benchmarks/leftovers.py shop [--seeds 20]
    python benchmarks/leftovers.py large [--seeds 5]

`shop` fails if a problem under the generator's costs ends more than 1 % from its bound.
"""

import argparse
import sys

from measuring import gaps_to, study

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
    return int(args.study == "shop" and gaps.max() > 0.01)


if __name__ == "__main__":
    sys.exit(main())
