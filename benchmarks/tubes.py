"""Slitting problems from a tube mill, with and without its limit on strips.

    python benchmarks/tubes.py FOLDER [--workers 1]

FOLDER holds the problem files, and max-strips.csv with the columns file and max_strips. The exit
status is 1 if the plain model is ever cheaper in 10 s, or if our mean gap in 60 s is over 1 %.
"""

import argparse
import sys
from functools import partial
from pathlib import Path

import pandas as pd
import plain
from measuring import study

import papercut_lab as pl


def plant(folder: Path, seed: int, file: str, limit: int) -> pl.Strips:
    return pl.read(folder / file).replace(max_strips=limit or None)


def main() -> int:
    parser = argparse.ArgumentParser(description="Solve the tube mill's problems.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--workers", type=int, default=1)
    args = parser.parse_args()
    limits = pd.read_csv(args.folder / "max-strips.csv").to_numpy().tolist()
    cases = [{"file": file, "limit": n} for file, most in limits for n in (0, most)]
    make = partial(plant, args.folder)
    short, long = (study(make, cases, args.workers, time_limit=limit) for limit in (10, 60))
    theirs = plain.study([make(0, **case) for case in cases], 10, args.workers)
    print("| Problem | `max_strips` | Plain, 10 s | Ours, 10 s | Ours, 60 s | Its gap |")
    print("|---" + "|--:" * 5 + "|")
    for k, case in enumerate(cases):
        costs = " | ".join(f"{runs.objective[k]:,.0f}" for runs in (theirs, short, long))
        print(
            f"| {Path(case['file']).stem} | {case['limit'] or ''} | {costs} | {long.gap[k]:.2%} |"
        )
    means = long.gap.groupby(long.limit > 0).mean()
    print(f"\nMean gap: {means[False]:.2%} without the limit, and {means[True]:.2%} with it.")
    print(f"{plain.HEADING}: {plain.cells(theirs, short)}")
    return int((plain.excess(theirs, short) < 0).any() or means.max() > 0.01)


if __name__ == "__main__":
    sys.exit(main())
