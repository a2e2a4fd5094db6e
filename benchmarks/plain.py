"""The yardstick of every family: the compact model that a user might write, on HiGHS.

It gets one thread and our time limit, and building it is not counted. Its plans go through
`papercut_lab.check`, which also costs them.
"""

import itertools
import math
import sys
import time
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import pandas as pd
import plain_bars
import plain_plants
from plain_model import Model

import papercut_lab as pl

MODELS = {
    "cutting": plain_bars.cutting,
    "leftovers": plain_bars.leftovers,
    "tardiness": plain_bars.tardiness,
    "saw_cycles": plain_bars.saw_cycles,
    "modes": plain_bars.modes,
    "sequencing": plain_plants.sequencing,
    "strips": plain_plants.strips,
    "mill": plain_plants.mill,
}
HEADING = "Plain: has a plan | Proved | Cheaper than ours | Mean cost over ours"


def solve(problem: Any, seconds: float) -> dict[str, Any]:
    family, model = problem.family, Model()
    read = MODELS[family.kind](model, problem)
    started = time.perf_counter()
    found = model.solve(seconds)
    row = {"objective": math.nan, "proved": False, "seconds": time.perf_counter() - started}
    if not found:
        return row
    if not (verdict := pl.check(problem, family.plan(**read()))):
        print(f"HiGHS's plan fails the check. {verdict.faults[0]}", file=sys.stderr)
        return row
    totals = {name: float(total) for name, total in verdict.totals.items()}
    return totals | row | {"objective": verdict.cost, "proved": model.proved}


def study(problems: Iterable[Any], seconds: float, workers: int) -> Any:
    """A row for each problem."""
    with ProcessPoolExecutor(workers) as pool:
        return pd.DataFrame(pool.map(solve, problems, itertools.repeat(seconds)))


def excess(theirs: Any, ours: Any) -> Any:
    """Its cost over ours, where it has a plan. The run ends if that is below our bound."""
    costs = theirs.objective.to_numpy()
    if (costs < ours.bound.to_numpy() * (1 - 1e-6)).any():
        sys.exit("The plain model has a plan below our bound.")
    over = pd.Series(costs / ours.objective.fillna(math.inf).to_numpy() - 1).dropna()
    return over.where(over.abs() > 1e-6, 0)


def cells(theirs: Any, ours: Any) -> str:
    """Those of the `HEADING`."""
    over = excess(theirs, ours)
    mean = f"{over.mean():.2%}" if len(over) else ""
    return f"{len(over)} of {len(ours)} | {theirs.proved.sum()} | {(over < 0).sum()} | {mean}"


def report(problems: Iterable[Any], ours: Any, seconds: float, workers: int) -> bool:
    """Print how it compares with our runs, and say whether it was ever cheaper."""
    theirs = study(problems, seconds, workers)
    print(f"\n| {HEADING} |\n{'|--:' * 4}|\n| {cells(theirs, ours)} |")
    losses = (over := excess(theirs, ours))[over < 0]
    for k, share in losses.items():
        print(f"It is {-share:.2%} cheaper on problem {k}.")
    return len(losses) > 0
