"""Generated mills in the paper's eight classes.

    python benchmarks/mill.py lp       column generation against the LP over all patterns
    python benchmarks/mill.py plans    whole plans, integrated and sequential
    python benchmarks/mill.py large    3 grammages, 15 reels, 10 sheets and 8 periods

The exit status is 1 if a target is missed.
"""

import argparse
import sys
from collections.abc import Iterator
from typing import Any

import plain
from measuring import study

from papercut_lab.mill.generator import draws, generate

SHORT = 2  # metres, so that a reel's patterns can be listed
LARGE = {"grammages": 3, "reels": 15, "sheets": 10, "periods": 8}


class Mills:
    def __init__(self, classes: range, count: int, workers: int) -> None:
        self._cases = [{"category": c, "seed": 1000 * c + k} for c in classes for k in range(count)]
        self._workers = workers

    def solved(self, method: str, seconds: float = 60, source: Any = "mill", **size: int) -> Any:
        cases = [case | size for case in self._cases]
        return study(source, cases, self._workers, methods=[method], time_limit=seconds)

    def lost(self, ours: Any, seconds: float, **size: int) -> bool:
        problems = [generate(**case, **size) for case in self._cases]
        return plain.report(problems, ours, seconds, self._workers)


def by_class(table: Any) -> Iterator[tuple[object, Any]]:
    yield from table.groupby("category")
    yield "All", table


def lp(mills: Mills) -> bool:
    short, listed = (mills.solved(m, length=SHORT) for m in ("column-generation", "full-lp"))
    together, apart = (mills.solved(m) for m in ("column-generation", "sequential-lp"))
    first = mills.solved("column-generation", 0.1, lambda seed, **c: next(draws(seed, **c)))
    table = listed.assign(
        difference=(short.relaxation / listed.relaxation - 1).abs().fillna(1),
        seconds=short.seconds.combine(together.seconds, max),
        infeasible=first.status == "infeasible",
        gap=apart.relaxation / together.relaxation - 1,
    )
    print("| Class | Worst difference | Slowest, s | Most columns listed ", end="")
    print("| First draws infeasible | Sequential LP's median gap |\n|---" + "|--:" * 5 + "|")
    for name, part in by_class(table):
        print(
            f"| {name} | {part.difference.max():.0e} | {part.seconds.max():.2f} "
            f"| {part['columns'].max():,.0f} | {part.infeasible.sum()} of {len(part)} "
            f"| {part.gap.median():.1%} |"
        )
    return table.difference.max() <= 1e-6 and table.seconds.max() < 1


def plans(mills: Mills) -> bool:
    ours, apart = (mills.solved(method, 10) for method in ("integrated", "sequential"))
    table = ours.assign(gap=ours.gap.fillna(1), saving=1 - ours.objective / apart.objective)
    print("| Class | Median gap | Worst gap | Sequential has a plan ", end="")
    print("| Median saving | Least | Most |\n|---" + "|--:" * 6 + "|")
    for name, part in by_class(table):
        print(
            f"| {name} | {part.gap.median():.2%} | {part.gap.max():.2%} "
            f"| {part.saving.count()} of {len(part)} | {part.saving.median():.1%} "
            f"| {part.saving.min():.1%} | {part.saving.max():.1%} |"
        )
    return not mills.lost(ours, 10) and table.gap.median() <= 0.003 and table.saving.min() >= 0


def large(mills: Mills) -> bool:
    table = mills.solved("integrated", 60, "mill", **LARGE)
    print("| Class | Cost | Bound | Gap | Sequential | Seconds |\n|---" + "|--:" * 5 + "|")
    for _, r in table.iterrows():
        figures = r.objective, r.bound, 100 * r.gap, r.get("sequential", 0), r.seconds
        print(f"| {r.category} | " + " | ".join(f"{x:.1f}" for x in figures) + " |")
    return not mills.lost(table, 60, **LARGE) and table.gap.notna().all()


def main() -> int:
    studies = {"lp": (lp, 1, 50), "plans": (plans, 1, 5), "large": (large, 3, 1)}
    parser = argparse.ArgumentParser(description="Solve generated mills.")
    parser.add_argument("study", choices=list(studies))
    parser.add_argument("--seeds", type=int, help="for each class: by default 50, 5 and 1")
    parser.add_argument("--workers", type=int, default=1)
    args = parser.parse_args()
    run, every, count = studies[args.study]
    return int(not run(Mills(range(1, 9, every), args.seeds or count, args.workers)))


if __name__ == "__main__":
    sys.exit(main())
