"""The families by name, for files, commands and `example`."""

import sys
from typing import Any

from .core.errors import InputError, unknown
from .core.family import Family
from .core.solving import solve
from .cutting import CuttingStock
from .leftovers import Leftovers
from .mill import Mill
from .modes import Modes
from .saw_cycles import SawCycles
from .sequencing import Sequencing
from .strips import Strips
from .tardiness import Tardiness

_PROBLEMS = (CuttingStock, Leftovers, Tardiness, SawCycles, Modes, Sequencing, Strips, Mill)
FAMILIES = {problem.family.kind: problem.family for problem in _PROBLEMS}


def family_named(kind: object) -> Family:
    if not isinstance(kind, str) or kind not in FAMILIES:
        raise InputError(unknown("kind", kind, FAMILIES))
    return FAMILIES[kind]


def compile_kernels() -> None:
    """Do now what the first solve of each family would have to. numba keeps the result."""
    print("Loading the solvers. The first time, compiling them takes a minute.", file=sys.stderr)
    for kind in FAMILIES:
        solve(example(kind), time_limit=0)
    solve(example("cutting").replace(max_pieces=2, prefer="patterns"), time_limit=0)
    solve(FAMILIES["sequencing"].file("generator").generate(due_dates=True), time_limit=0)


def example(kind: str, *, seed: int = 0) -> Any:
    """A made-up problem of this kind. The same seed always gives the same problem."""
    return family_named(kind).file("generator").generate(seed)
