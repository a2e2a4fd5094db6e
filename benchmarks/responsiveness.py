"""Starting up, keeping to the time limit, and keeping memory flat.

    python benchmarks/responsiveness.py [start] [limits] [memory]

The exit status is 1 if a target is missed.
"""

import gc
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import psutil

import papercut_lab as pl
from papercut_lab.catalogue import FAMILIES
from papercut_lab.core.shipped import DATA

LIMIT = 1
TOO_LARGE: dict[str, dict[str, Any]] = {
    "cutting": {"items": 3000, "most": 50},
    "leftovers": {"items": 1000, "most": 50, "bars": 3, "remnants": 300},
    "tardiness": {"items": 300, "most": 50},
    "saw_cycles": {"items": 1000},
    "modes": {"products": 500, "modes": 10, "thicknesses": 6, "sizes": 200},
    "sequencing": {"products": 1000, "most": 3},
    "strips": {"coils": 3000, "orders": 400},
    "mill": {"grammages": 8, "reels": 40, "sheets": 30, "periods": 26},
}


def start() -> bool:
    def slowest(*arguments: Any) -> float:
        times = []
        for _ in range(4):
            began = time.perf_counter()
            subprocess.run([sys.executable, *arguments], capture_output=True, check=True)
            times.append(time.perf_counter() - began)
        return max(times[1:])  # the first may have compiled

    loading = slowest("-c", "import papercut_lab")
    solving = slowest("-m", "papercut_lab", "solve", DATA / "cases/cutting-above-the-bound.json")
    print(f"import papercut_lab: {loading:.2f} s. papercut solve: {solving:.2f} s.")
    return loading < 1 and solving < 2


def overrun(kind: str, method: str, changes: dict[str, Any]) -> float:
    problem = getattr(pl, kind).generate(**TOO_LARGE[kind]).replace(**changes)
    if kind == "leftovers" and method.startswith(("m1", "scheithauer", "pinto")):
        windows = {"max_loss": None, "max_leftover": None}  # or these methods decline at once
        stock = [bar.replace(available=None, **windows) for bar in problem.stock[:3]]
        problem = problem.replace(stock=stock, **windows)
    pl.solve(pl.example(kind).replace(**changes), method=method, time_limit=0)
    began = time.perf_counter()
    pl.solve(problem, method=method, time_limit=LIMIT)
    return time.perf_counter() - began - LIMIT


def limits() -> bool:
    jobs: list[Any] = [(kind, name, {}) for kind, f in FAMILIES.items() for name in f.methods]
    jobs += [
        ("cutting", "branch-and-price", {"max_lengths": 3, "prefer": "patterns", "partial": True})
    ]
    worst = 0.0
    for kind, method, changes in jobs:
        with ProcessPoolExecutor(1) as pool:  # so that no abandoned LP slows the next
            late = pool.submit(overrun, kind, method, changes).result()
        print(f"{kind}, {method}{' with rules' * bool(changes)}: {late:+.2f} s", flush=True)
        worst = max(worst, late)
    print(f"{len(jobs)} methods, at most {worst:.2f} s past the limit.")
    return worst <= 1


def memory() -> bool:
    """A third go through SCIP's tree, and some are cut short."""
    sizes = []
    for count in 200, 1000:
        for seed in range(count):
            kind = "cutting" if seed % 3 else list(FAMILIES)[seed // 3 % len(FAMILIES)]
            tree = {"heuristics": False} if seed % 3 == 1 else {}
            pl.solve(pl.example(kind, seed=seed % 50), time_limit=0.1, **tree)  # type: ignore[arg-type]
        gc.collect()
        sizes.append(psutil.Process().memory_info().rss / 1e6)
    print(f"{sizes[0]:.0f} MB after 200 solves, and {sizes[1]:.0f} MB after 1,000 more.")
    return sizes[1] < 1.05 * sizes[0]


if __name__ == "__main__":
    studies = {"start": start, "limits": limits, "memory": memory}
    met = [studies[name]() for name in sys.argv[1:] or studies]
    sys.exit(not all(met))
