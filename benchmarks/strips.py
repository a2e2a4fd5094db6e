"""Generated plants at the sizes of the thesis's table 3.4: `shop`, and SCIP on `simplified`.

    python benchmarks/strips.py [--seeds 5] [--first-seed 0] [--workers 1]

Each solve has one core. The exit status is 1 if a target is missed.
"""

import argparse
import sys

from measuring import gaps_to, peak_megabytes, study

import papercut_lab as pl
from papercut_lab import strips

SIZES = [(20, 5), (50, 10), (70, 20), (100, 30), (200, 50), (300, 70)]
PLANT = (1100, 150)


def plant(seed: int, size: tuple[int, int], model: str) -> pl.Strips:
    variety = {"steels": 18, "thicknesses": 20} if size == PLANT else {}
    return strips.generate(seed, coils=size[0], orders=size[1], **variety).replace(model=model)


def in_the_shop(result: pl.Result) -> dict[str, float | None]:
    verdict = pl.check(result.problem.replace(model="shop"), result.plan)
    return {"real_cost": verdict.cost, "megabytes": peak_megabytes()}


def main() -> int:
    parser = argparse.ArgumentParser(description="Solve generated plants.")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--time-limit", type=float, default=60)
    args = parser.parse_args()
    seeds, missed = range(args.first_seed, args.first_seed + args.seeds), False
    print("| Coils | Orders | Proved | Mean gap | Worst | Peak MB ", end="")
    print("| `simplified`: mean gap | Can be made | Cost over ours |\n" + "|--:" * 9 + "|")
    for size in [*SIZES, PLANT]:
        runs = study(
            plant,
            {"size": [size], "model": ["shop", "simplified"]},
            args.workers,
            seeds=seeds[: 1 if size == PLANT else None],
            time_limit=args.time_limit * (3 if size == PLANT else 1),
            measure=in_the_shop,
        )
        ours, theirs = (part.reset_index() for _, part in runs.groupby("model"))
        gaps, over = gaps_to(ours, ours), (theirs.real_cost / ours.real_cost - 1).dropna()
        print(
            f"| {size[0]} | {size[1]} | {(ours.status == 'optimal').sum()} of {len(ours)} "
            f"| {gaps.mean():.2%} | {gaps.max():.2%} | {ours.megabytes.max():.0f} "
            f"| {gaps_to(theirs, theirs).mean():.2%} | {len(over)} | {over.mean():.1%} |",
            flush=True,
        )
        missed |= ours.megabytes.max() > 2000 or gaps.mean() > (0.99 if size == PLANT else 0.05)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
