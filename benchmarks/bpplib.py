"""Solve BPPLIB instances one at a time, with us and our peers, and check every answer.

    python benchmarks/bpplib.py FOLDER [SET ...] [--solvers ours highs scip cp-sat] [--every 1]
                                [--time-limit 60] [--journal FILE] [--profile FILE.svg]

FOLDER holds one subfolder for each set, and optima.csv with the columns set, file, optimum and
record_seconds. With a journal, an interrupted run carries on. The exit status is 1 if an answer is
wrong.
"""

import argparse
import csv
import math
import multiprocessing
import os
import sys
import time
from collections import Counter
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import pandas as pd
import peers
from measuring import peak_megabytes, shifted_mean

import papercut_lab as pl
from papercut_lab.sweeps.journal import Journal

GRACE = 2  # seconds past the limit, before a solver's process is ended


def answer(solver: str, problem: pl.CuttingStock, seconds: float) -> tuple[Any, float]:
    """A plan in any form that `check` takes, and a bound."""
    if solver == "ours":
        result = pl.solve(problem, time_limit=seconds)
        return result.plan, result.bound or 0
    order, names = Counter[Any](), dict[Any, list[str]]()
    for item in problem.items:
        order[item.length] += item.demand
        names.setdefault(item.length, []).extend([item.name] * item.demand)
    plan, bound = peers.solve(solver, dict(order), int(problem.stock[0].length), seconds)
    cuts = [{"stock": "S1", "pieces": Counter(names[n].pop() for n in cut)} for cut in plan]
    return {"cuts": cuts}, bound


def serve(solver: str, line: Connection) -> None:
    """One solver's process. It loads its code on a problem that first-fit cannot settle."""
    items: Any = [{"length": 40, "demand": 2}, {"length": 30, "demand": 4}]
    answer(solver, pl.CuttingStock(items=items, stock=(pl.Stock(length=100, cost=1),)), 10)
    line.send(None)
    while True:
        path, limit = line.recv()
        problem, started = pl.read(path), time.perf_counter()
        plan, bound = answer(solver, problem, limit)
        seconds, verdict = time.perf_counter() - started, pl.check(problem, plan)
        line.send(
            {"cost": verdict.cost, "bound": bound, "seconds": seconds, "MB": peak_megabytes()}
        )


def run(solver: str, paths: list[Path], limit: float, journal: Journal) -> list[dict[str, Any]]:
    context, worker, rows = multiprocessing.get_context("spawn"), None, []
    for path in paths:
        if (key := f"{solver} {path.parent.name}/{path.name} {limit:g}") not in journal.rows:
            if worker is None:
                line, theirs = context.Pipe()
                (
                    worker := context.Process(target=serve, args=(solver, theirs), daemon=True)
                ).start()
                theirs.close()
                line.recv()
            line.send((path, limit))
            try:
                row = line.recv() if line.poll(limit + GRACE) else None
            except EOFError:
                row = None
            if row is None:
                worker.kill()
                worker, row = None, {"cost": math.inf, "bound": 0, "seconds": limit, "MB": 0}
            journal.add(key, row)
            print(key, row, file=sys.stderr)
        rows.append(journal.rows[key])
    if worker:
        worker.kill()
    return rows


def report(runs: pd.DataFrame) -> None:
    print("| Set | Solver | Instances | Proved | Wrong | Mean, s | Slowest, s | MB | Record, s |")
    print("|---|---" + "|--:" * 7 + "|")
    classic = runs[~runs["set"].str.match("an?i-|gschwind")].assign(set="classic")
    for (name, solver), part in pd.concat([runs, classic]).groupby(["set", "solver"], sort=False):
        print(
            f"| {name} | {solver} | {len(part)} | {part.proved.sum()} | {part.wrong.sum()} "
            f"| {shifted_mean(part.counted):.3f} | {part.seconds[part.proved].max():.2f} "
            f"| {part.MB.max():.0f} | {shifted_mean(part.record_seconds):.3f} |"
        )


def draw_profile(runs: pd.DataFrame, path: Path) -> None:
    """Dolan and Moré's: the share of instances proved within a factor of the fastest solver."""
    import altair as alt

    from papercut_lab.core.display import bundle

    times = (runs.seconds + 0.01).where(runs.proved)
    runs = runs.assign(ratio=times / times.groupby([runs["set"], runs.file]).transform("min"))
    points = [
        {"solver": solver, "ratio": ratio, "share": (part.ratio <= ratio).mean()}
        for solver, part in runs.groupby("solver", sort=False)
        for ratio in sorted({1, *part.ratio.dropna(), runs.ratio.max()})
    ]
    chart = alt.Chart(pd.DataFrame(points), width=560, height=240).mark_line(
        interpolate="step-after"
    )
    x = alt.X("ratio", title="time, as a multiple of the fastest solver's (0.01 s added to each)")
    chart = chart.encode(
        x=x.scale(type="log"),
        y=alt.Y("share", title="instances proved").axis(format="%"),
        color=alt.Color("solver", sort=None),
        strokeDash=alt.StrokeDash("solver", sort=None),
    )
    path.write_text(bundle(chart)["image/svg+xml"], encoding="utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(description="Solve BPPLIB instances and check the answers.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("sets", nargs="*", help="by default, the classic sets")
    parser.add_argument("--solvers", nargs="+", default=["ours"], choices=["ours", *peers.PEERS])
    parser.add_argument("--every", type=int, default=1, help="take one instance in so many")
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--journal", type=Path)
    parser.add_argument("--profile", type=Path)
    args = parser.parse_args()
    if not (args.folder / "optima.csv").is_file():
        parser.error(f"{args.folder} has no optima.csv")
    with (args.folder / "optima.csv").open(encoding="utf-8-sig") as file:
        known = pd.DataFrame(csv.DictReader(file)).astype({"optimum": int, "record_seconds": float})
    if missing := set(args.sets) - set(known["set"]):
        parser.error(f"optima.csv lists no set named {', '.join(sorted(missing))}")
    wanted = (
        known["set"].isin(args.sets) if args.sets else ~known["set"].str.match("an?i-|gschwind")
    )
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

    parts, journal = [], Journal(args.journal)
    for name, part in known[wanted].iloc[:: args.every].groupby("set"):
        for solver in args.solvers:
            rows = run(
                solver, [args.folder / name / f for f in part.file], args.time_limit, journal
            )
            parts.append(part.join(pd.DataFrame(rows, index=part.index)).assign(solver=solver))
    runs = pd.concat(parts, ignore_index=True)
    runs["wrong"] = runs.cost.isna() | (runs.bound > runs.optimum) | (runs.cost < runs.optimum)
    runs["proved"] = (runs.cost == runs.bound) & ~runs.wrong & (runs.seconds <= args.time_limit)
    runs["counted"] = runs.seconds.where(runs.proved, args.time_limit)
    report(runs)
    if args.profile:
        draw_profile(runs, args.profile)
    return int(runs.wrong.any())


if __name__ == "__main__":
    sys.exit(main())
