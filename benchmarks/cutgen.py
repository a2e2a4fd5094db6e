"""Few patterns at the least bars, on Gau and Wäscher's classes.

    python benchmarks/cutgen.py FOLDER [--workers 1]

The exit status is 1 if, with surplus, the classes' means sum to more than Foerster and Wäscher's.
"""

import argparse
import sys
from functools import partial
from pathlib import Path

import pandas as pd
import plain
from measuring import study

import papercut_lab as pl

RULES: dict[str, dict[str, object]] = {
    "No preference": {},
    "Exact demand": {"prefer": "patterns"},
    "With surplus": {"prefer": "patterns", "max_surplus": 100},
}


def order(folder: Path, seed: int, file: str, rules: str) -> pl.CuttingStock:
    return pl.read(folder / file).replace(**RULES[rules])


def main() -> int:
    parser = argparse.ArgumentParser(description="Count the patterns on the cutgen classes.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--workers", type=int, default=1)
    args = parser.parse_args()
    files = sorted(path.name for path in args.folder.glob("class*.txt"))
    cases = {"file": files, "rules": list(RULES)}
    runs = study(partial(order, args.folder), cases, args.workers, time_limit=2)
    runs["Class"] = runs.file.str[5:7].astype(int)
    table = runs.pivot_table("cuts", "Class", "rules")[list(RULES)]
    published = pd.read_csv(args.folder / "published.csv")
    table["Foerster and Wäscher"] = published.mean_patterns_foerster00.to_numpy()
    table["Belov and Scheithauer"] = published.mean_patterns_belov03.to_numpy()
    table.loc["Sum"] = table.sum(skipna=False)
    print("| Class | " + " | ".join(table) + " |\n|---" + "|--:" * len(table.columns) + "|")
    for name, row in table.iterrows():
        print(f"| {name} | " + " | ".join("" if pd.isna(x) else f"{x:.1f}" for x in row) + " |")
    print(f"\nAbove the least bars, or not proved: {(runs.objective > runs.bound).sum()}")
    print(
        f"Fewest patterns proved: {(runs.status == 'optimal').groupby(runs.rules).sum().to_dict()}"
    )
    ours = runs[runs.rules == "With surplus"].reset_index()
    theirs = plain.study([order(args.folder, 0, f, "With surplus") for f in files], 2, args.workers)
    least = theirs.objective <= ours.objective
    fewer = theirs.get("patterns", ours.cuts) < ours.cuts
    print(f"Plain: {theirs.objective.count()} plans, {least.sum()} at the least bars, ", end="")
    print(f"{(least & fewer).sum()} of those with fewer patterns than ours.")
    return int(table["With surplus"]["Sum"] > table["Foerster and Wäscher"]["Sum"])


if __name__ == "__main__":
    sys.exit(main())
