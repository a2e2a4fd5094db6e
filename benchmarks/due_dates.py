"""Weighted tardiness on one machine, with set-ups (wtsds) and without (wt).

    python benchmarks/due_dates.py FOLDER [--workers 1]

FOLDER holds the problem files, and optima.csv with the columns file and optimum. The optimum is
that of the lateness alone. The exit status is 1 if a target is missed.
"""

import argparse
import sys
from functools import partial
from pathlib import Path

import pandas as pd
import plain
from measuring import study

import papercut_lab as pl


def lots(folder: Path, seed: int, file: str) -> pl.Sequencing:
    return pl.read(folder / file)


def main() -> int:
    parser = argparse.ArgumentParser(description="Sequence lots against due dates.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--workers", type=int, default=1)
    args = parser.parse_args()
    known, make = pd.read_csv(args.folder / "optima.csv"), partial(lots, args.folder)
    runs = study(make, {"file": list(known.file)}, args.workers, time_limit=10)
    theirs = plain.study([make(0, file) for file in known.file], 10, args.workers)
    best = known.optimum + runs.changeover_cost
    if (runs.bound > best).any() or (runs.lateness_cost < known.optimum).any():
        sys.exit("A bound or a plan contradicts the optimum.")
    table = runs.assign(
        found=runs.lateness_cost == known.optimum,
        proved=runs.status == "optimal",
        above=(runs.lateness_cost / known.optimum - 1).fillna(0),
        below=(1 - runs.bound / known.optimum).where(known.optimum > 0, 0),
    )
    print("| Set | Optima found | Proved | Mean cost over the optimum | Worst ", end="")
    print(f"| Mean bound below it | Mean, s | {plain.HEADING} |\n|---" + "|--:" * 10 + "|")
    sets = dict(list(table.groupby(table.file.str.split("-").str[0], sort=False)))
    for name, part in sets.items():
        print(
            f"| `{name}` | {part.found.sum()} of {len(part)} | {part.proved.sum()} "
            f"| {part.above.mean():.2%} | {part.above.max():.2%} | {part.below.mean():.2%} "
            f"| {part.seconds.mean():.1f} | {plain.cells(theirs.loc[part.index], part)} |"
        )
    met = sets["wt40"].found.all() and sets["wt100"].found.all()
    met = met and sets["wtsds"].above.mean() <= 0.03 and sets["wt40"].below.mean() <= 0.05
    return int(not met or (plain.excess(theirs, runs) < 0).any())


if __name__ == "__main__":
    sys.exit(main())
