"""The weights of the lots, once their number is chosen."""

from collections import Counter
from collections.abc import Sequence

from ..core.exact import Exact, common_measure
from .problem import SequencePlan, Sequencing, Tonnage


def plan_of(problem: Sequencing, sequence: Sequence[str]) -> SequencePlan:
    if not problem.tonnage:
        return SequencePlan(sequence=tuple(sequence))
    split, counts = heaviest_last if problem.has_due_dates else evenly, Counter(sequence)
    weights = {
        name: iter(split(t, counts[name])) for name, t in problem.tonnage.items() if t.tonnes
    }
    tonnes = tuple(next(weights[name]) if name in weights else None for name in sequence)
    return SequencePlan(sequence=tuple(sequence), tonnes=tonnes)


def evenly(order: Tonnage, lots: int) -> list[Exact]:
    """As near equal as whole tonnes, or the order's own finer unit, allow."""
    unit = common_measure([1, order.tonnes, order.least, order.greatest])
    each, spare = divmod(order.tonnes // unit, lots)
    return [(each + (k < spare)) * unit for k in range(lots)]


def heaviest_last(order: Tonnage, lots: int) -> list[Exact]:
    """The best split when there are due dates, whatever the sequence.

    The product's own last lot ends after all its tonnes in any case, and this way the other
    products wait for as few of them as they can.
    """
    spare, weights = order.tonnes - lots * order.least, []
    for _ in range(lots):
        extra = min(spare, order.greatest - order.least)
        weights.append(order.least + extra)
        spare -= extra
    return weights[::-1]
