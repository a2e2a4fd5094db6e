"""What the benchmarks share."""

import math
import statistics
import sys
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import papercut_lab as pl


def peak_megabytes() -> float:
    """Of this process so far. It is not known on Windows."""
    if sys.platform == "win32":
        return math.nan
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def shifted_mean(seconds: Iterable[float]) -> float:
    """The geometric mean, with a shift of 0.1 s so that tiny times do not rule it."""
    return statistics.geometric_mean(t + 0.1 for t in seconds) - 0.1


def study(source: Any, parameters: Any, workers: int, **options: Any) -> Any:
    """A sweep in which no run may fail, or take a gigabyte."""
    with ProcessPoolExecutor(workers) as pool:
        runs = pl.sweep(source, parameters, executor=pool, measure=_figures, **options)
    if errors := set(runs.error) - {""}:
        sys.exit("\n".join(errors))
    print(f"Peak MB: {runs.megabytes.max():.0f}", file=sys.stderr)
    if runs.megabytes.max() > 1000:
        sys.exit("That is too much memory.")
    return runs


def _figures(result: pl.Result) -> dict[str, float]:
    return {"megabytes": peak_megabytes(), "cuts": len(getattr(result.plan, "cuts", ()))}


def gaps_to(runs: Any, others: Any) -> Any:
    """From each run's plan to the other's bound. No plan counts as 100 %."""
    return (1 - others.bound.fillna(0) / runs.objective).fillna(1)
