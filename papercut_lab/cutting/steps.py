"""Column generation one pattern at a time, written down for a lesson to step through."""

from dataclasses import dataclass

from ..bars.model import PatternModel
from ..bars.shortage import too_long
from ..core.clock import Clock
from ..core.errors import InputError
from ..engine.bar import PricingFunction
from ..engine.master import Pattern
from ..engine.pricing import Pricing
from ..engine.relaxation import Relaxation
from ..engine.subproblem import Prices
from .problem import CuttingStock


@dataclass(frozen=True)
class Step:
    """One round. Patterns are counts by item name, and `pattern` is None in the last round."""

    value: float
    bound: float
    prices: dict[str, float]
    mix: list[tuple[dict[str, int], float]]
    pattern: dict[str, int] | None
    worth: float  # of the new pattern, at these prices
    missed: float  # how much more the best pattern is worth


def steps_of(
    problem: CuttingStock, clock: Clock, pricing: PricingFunction | None = None
) -> list[Step]:
    """Start from bars that hold one length each, and add one pattern a round."""
    model = PatternModel(problem)
    if len(problem.stock) > 1 or problem.stock[0].available is not None or not model.demands:
        raise InputError("This lab needs an order, and one kind of bar in unlimited supply.")
    if any(model.most):
        raise InputError("This lab takes no limit on the pieces or lengths of a bar.")
    if reason := too_long(problem):
        raise InputError(reason)
    master, unit = model.master(), float(model.costs.unit)
    (source,) = master.sources
    single = [
        Pattern(0, ((i, min(piece.limit, source.length // piece.length)),))
        for i, piece in enumerate(source.pieces)
    ]
    relaxation, exact = Relaxation(Pricing(master, clock, pricing), single), Pricing(master, clock)

    def named(pattern: Pattern) -> dict[str, int]:
        return {model.groups[i][0].name: count for i, count in pattern.counts}

    steps, bound = [], 0.0
    for turn in relaxation.rounds(most=1):
        prices = Prices(turn.prices)
        least = exact(prices, turn.value, ()).reduced
        bound = max(bound, master.lagrangian(turn.value, least))
        reduced = exact.reduced_cost(turn.patterns[0], prices) if turn.patterns else 0
        steps.append(
            Step(
                value=turn.value * unit,
                bound=bound * unit,
                prices={
                    item.name: max(0.0, turn.prices.item(i)) * unit
                    for i, group in enumerate(model.groups)
                    for item in group
                },
                mix=[(named(pattern), use) for pattern, use in relaxation.uses()[0].items()],
                pattern=named(turn.patterns[0]) if turn.patterns else None,
                worth=(source.cost - reduced) * unit,
                missed=round(reduced - least[0], 7) * unit,
            )
        )
    return steps
