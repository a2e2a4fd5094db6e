"""Made-up problems with saw cycles, over the factors that the paper varied."""

from ..bars.problem import LENGTHS, Item, Stock
from ..core.generating import level, require_counts, seeded
from .problem import SawCycles

DEMANDS = {"low": (5, 60), "high": (50, 300)}
MACHINE = {"cheap": (10, 1), "dear": (60, 5)}  # the cost of a cycle, and of a piece in it


def generate(
    seed: int = 0,
    *,
    items: int = 5,
    max_stack: int = 7,
    lengths: str = "mixed",
    demands: str = "low",
    machine: str = "dear",
) -> SawCycles:
    """`items` lengths, cut from bars of 1000 that cost 40."""
    require_counts(items=items)
    between = seeded(seed)
    sizes, amounts = level("lengths", lengths, LENGTHS), level("demands", demands, DEMANDS)
    cycle_cost, piece_cost = level("machine", machine, MACHINE)
    return SawCycles(
        items=tuple(Item(length=between(*sizes), demand=between(*amounts)) for _ in range(items)),
        stock=(Stock(name="tube", length=1000, cost=40),),
        max_stack=max_stack,
        cycle_cost=cycle_cost,
        piece_cost=piece_cost,
    )
