"""Generated plants at the sizes of the thesis's table 3.4: `shop`, and SCIP on `simplified`.

    python benchmarks/strips.py [--seeds 5] [--first-seed 0] [--workers 1]

Each solve has a process of its own, on one core. The exit status is 1 if a target is missed.
"""

import argparse
import statistics
import sys
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

from measuring import peak_megabytes

import papercut_lab as pl
from papercut_lab import strips

SIZES = [(20, 5), (50, 10), (70, 20), (100, 30), (200, 50), (300, 70)]
PLANT = (1100, 150)


class Outcome(NamedTuple):
    """`gap` is under the model's own rules, and `cost` under the shop's."""

    gap: float
    cost: float | None
    megabytes: float


def run(size: tuple[int, int], seed: int, model: str) -> Outcome:
    variety = {"steels": 18, "thicknesses": 20} if size == PLANT else {}
    problem = strips.generate(seed, coils=size[0], orders=size[1], **variety)
    result = pl.solve(problem.replace(model=model), time_limit=180 if size == PLANT else 60)
    gap = 1 if result.gap is None else result.gap
    return Outcome(gap, pl.check(problem, result.plan).cost, peak_megabytes())


def main() -> int:
    parser = argparse.ArgumentParser(description="Solve generated plants.")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--workers", type=int, default=1)
    args = parser.parse_args()
    seeds, missed = range(args.first_seed, args.first_seed + args.seeds), False
    print("| Coils | Orders | Proved | Mean gap | Worst | Peak MB ", end="")
    print("| `simplified`: mean gap | Can be made | Cost over ours |\n" + "|--:" * 9 + "|")
    with ProcessPoolExecutor(args.workers, max_tasks_per_child=1) as pool:
        jobs = {
            size: [
                [pool.submit(run, size, seed, model) for model in ("shop", "simplified")]
                for seed in seeds[: 1 if size == PLANT else None]
            ]
            for size in [*SIZES, PLANT]
        }
        for size, futures in jobs.items():
            pairs = [(shop.result(), other.result()) for shop, other in futures]
            gaps, memory = [ours.gap for ours, _ in pairs], max(ours.megabytes for ours, _ in pairs)
            over = [b.cost / a.cost - 1 for a, b in pairs if a.cost and b.cost]
            print(
                f"| {size[0]} | {size[1]} | {gaps.count(0)} of {len(gaps)} "
                f"| {statistics.mean(gaps):.2%} | {max(gaps):.2%} | {memory:.0f} "
                f"| {statistics.mean(theirs.gap for _, theirs in pairs):.2%} | {len(over)} "
                f"| {format(statistics.mean(over), '.1%') if over else ''} |",
                flush=True,
            )
            missed |= (
                gaps[0] == 1 or memory > 2000 if size == PLANT else statistics.mean(gaps) > 0.05
            )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
