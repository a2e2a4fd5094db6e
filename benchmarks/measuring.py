"""What the benchmarks measure besides time."""

import math
import statistics
import sys
from collections.abc import Iterable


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
