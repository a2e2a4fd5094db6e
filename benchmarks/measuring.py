"""What the benchmarks measure besides time."""

import math
import sys


def peak_megabytes() -> float:
    """Of this process so far. It is not known on Windows."""
    if sys.platform == "win32":
        return math.nan
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)
