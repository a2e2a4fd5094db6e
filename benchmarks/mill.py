"""Generated mills in the paper's eight classes.

    python benchmarks/mill.py lp       column generation against the LP over all patterns
    python benchmarks/mill.py plans    whole plans, integrated and sequential
    python benchmarks/mill.py large    3 grammages, 15 reels, 10 sheets and 8 periods

The exit status is 1 if a target is missed.
"""

import argparse
import statistics
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor

import papercut_lab as pl
from papercut_lab import mill
from papercut_lab.mill.generator import draws

CLASSES = range(1, 9)
SHORT = 2  # metres, so that a reel's patterns can be listed
LARGE = {"grammages": 3, "reels": 15, "sheets": 10, "periods": 8}


def lp(category: int, seed: int) -> tuple[float, float, int, bool, float | None]:
    """The difference, the slower time and the columns listed.

    Then whether the first draw is infeasible, and the sequential LP's gap if it has a solution.
    """
    short, full = (mill.generate(seed, category=category, length=m) for m in (SHORT, 2000))
    generated, listed = (pl.solve(short, method=m) for m in ("column-generation", "full-lp"))
    together, apart = (pl.solve(full, method=m) for m in ("column-generation", "sequential-lp"))
    difference = abs(generated.details["relaxation"] / listed.details["relaxation"] - 1)
    first = pl.solve(
        next(draws(seed, category=category)), method="column-generation", time_limit=0.1
    )
    gap = (
        apart.details["relaxation"] / together.details["relaxation"] - 1 if apart.details else None
    )
    seconds = max(generated.seconds, together.seconds)
    return difference, seconds, int(listed.details["columns"]), first.status == "infeasible", gap


def plans(category: int, seed: int) -> tuple[float, float | None]:
    """The gap, and the saving on the sequential plan if there is one."""
    problem = mill.generate(seed, category=category)
    ours, apart = (pl.solve(problem, method=m, time_limit=10) for m in (None, "sequential"))
    assert ours.objective and ours.gap is not None
    return ours.gap, apart.objective and 1 - ours.objective / apart.objective


def large(category: int, seed: int) -> pl.Result:
    return pl.solve(mill.generate(seed, category=category, **LARGE), time_limit=60)


def main() -> int:
    parser = argparse.ArgumentParser(description="Solve generated mills.")
    parser.add_argument("study", choices=["lp", "plans", "large"])
    parser.add_argument("--seeds", type=int, help="for each class: by default 50, 5 and 1")
    parser.add_argument("--workers", type=int, default=1)
    args = parser.parse_args()
    count = args.seeds or {"lp": 50, "plans": 5, "large": 1}[args.study]
    with ProcessPoolExecutor(args.workers) as pool:
        jobs = [
            (c, 1000 * c + seed)
            for c in CLASSES[:: 3 if args.study == "large" else 1]
            for seed in range(count)
        ]
        study = {"lp": lp, "plans": plans, "large": large}[args.study]
        rows = list(pool.map(study, *zip(*jobs, strict=True)))  # type: ignore[arg-type]
    return int(
        not {"lp": _lp_table, "plans": _plans_table, "large": _large_table}[args.study](rows, count)
    )


def _by_class(rows: list, count: int) -> Iterator[tuple[str, list]]:
    yield from ((str(c), rows[k * count : (k + 1) * count]) for k, c in enumerate(CLASSES))
    yield "All", rows


def _lp_table(rows: list, count: int) -> bool:
    print("| Class | Worst difference | Slowest, s | Most columns listed ", end="")
    print("| First draws infeasible | Sequential LP's median gap |")
    print("|---" + "|--:" * 5 + "|")
    for name, part in _by_class(rows, count):
        differences, seconds, columns, infeasible, gaps = zip(*part, strict=True)
        gap = statistics.median(gap for gap in gaps if gap is not None)
        print(f"| {name} | {max(differences):.0e} | {max(seconds):.2f} | {max(columns):,} ", end="")
        print(f"| {sum(infeasible)} of {len(part)} | {gap:.1%} |")
    return max(differences) <= 1e-6 and max(seconds) < 1


def _plans_table(rows: list, count: int) -> bool:
    print(
        "| Class | Median gap | Worst gap | Sequential has a plan | Median saving | Least | Most |"
    )
    print("|---" + "|--:" * 6 + "|")
    for name, part in _by_class(rows, count):
        gaps, savings = (
            [gap for gap, _ in part],
            [saving for _, saving in part if saving is not None],
        )
        print(f"| {name} | {statistics.median(gaps):.2%} | {max(gaps):.2%} ", end="")
        print(f"| {len(savings)} of {len(part)} ", end="")
        print(f"| {statistics.median(savings):.1%} | {min(savings):.1%} | {max(savings):.1%} |")
    return statistics.median(gaps) <= 0.02 and min(savings) >= 0


def _large_table(rows: list, count: int) -> bool:
    print("| Class | Cost | Bound | Gap | Sequential | Seconds |\n|---" + "|--:" * 5 + "|")
    for k, r in enumerate(rows):
        figures = (r.objective, r.bound, 100 * (r.gap or 0), r.details.get("sequential"), r.seconds)
        print(
            f"| {CLASSES[::3][k // count]} | " + " | ".join(f"{x or 0:.1f}" for x in figures) + " |"
        )
    return all(r.plan and r.bound for r in rows)


if __name__ == "__main__":
    sys.exit(main())
