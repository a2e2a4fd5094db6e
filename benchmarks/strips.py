"""Generated plants at the sizes of the thesis's table 3.4: ours, and the plain model.

    python benchmarks/strips.py [--seeds 5] [--first-seed 0] [--workers 1]

Each solve has one core. The exit status is 1 if a target is missed.
"""

import argparse
import sys
from typing import Any

import plain
from measuring import gaps_to, study

import papercut_lab as pl
from papercut_lab import strips

SIZES = [(20, 5), (50, 10), (70, 20), (100, 30), (200, 50), (300, 70)]
PLANT = (1100, 150)


def plant(seed: int, size: tuple[int, int]) -> pl.Strips:
    variety = {"steels": 18, "thicknesses": 20} if size == PLANT else {}
    return strips.generate(seed, coils=size[0], orders=size[1], **variety)


def main() -> int:
    parser = argparse.ArgumentParser(description="Solve generated plants.")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--time-limit", type=float, default=60)
    args = parser.parse_args()
    seeds, missed = range(args.first_seed, args.first_seed + args.seeds), False
    cases: list[dict[str, Any]] = [{"size": size, "seed": seed} for size in SIZES for seed in seeds]
    print(f"| Coils | Orders | Proved | Mean gap | Worst | Peak MB | {plain.HEADING} |")
    print("|--:" * 10 + "|")
    for part, factor in (cases, 1), ([{"size": PLANT, "seed": args.first_seed}], 3):
        runs = study(plant, part, args.workers, time_limit=factor * args.time_limit)
        others = plain.study([plant(**c) for c in part], factor * args.time_limit, args.workers)
        for size in dict.fromkeys(case["size"] for case in part):
            rows = [case["size"] == size for case in part]
            ours, theirs, gaps = runs[rows], others[rows], gaps_to(runs, runs)[rows]
            print(
                f"| {size[0]} | {size[1]} | {(ours.status == 'optimal').sum()} of {len(ours)} "
                f"| {gaps.mean():.2%} | {gaps.max():.2%} | {ours.megabytes.max():.0f} "
                f"| {plain.cells(theirs, ours)} |",
                flush=True,
            )
            missed |= (plain.excess(theirs, ours) < 0).any()
            missed |= size != PLANT and gaps.mean() > 0.02
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
