"""The check of a sequence: plain arithmetic, sharing nothing with the solvers."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ..core.exact import Exact, shown
from ..core.family import Verdict
from ..core.records import MOST_FAULTS
from .problem import SequencePlan, Sequencing, Timing

UNTIMED = Timing()


class Lot(NamedTuple):
    """`changeover` is the one before the lot, from `previous`, and None if that is forbidden."""

    product: str
    tonnes: Exact | None
    previous: str | None
    changeover: Exact | None
    start: Exact
    end: Exact
    due: Exact | None
    late: Exact


def lots_of(problem: Sequencing, plan: SequencePlan) -> Iterator[Lot]:
    """The plan against the clock. In a cycle, the first lot follows the last."""
    number = {name: i for i, name in enumerate(problem.products)}
    total, done = Counter(plan.sequence), Counter[str]()
    previous = plan.sequence[-1] if problem.cyclic and len(plan.sequence) > 1 else problem.current
    now: Exact = 0
    for name, tonnes in zip(plan.sequence, plan.tonnes or [None] * total.total(), strict=True):
        timing = (problem.timing or {}).get(name, UNTIMED)
        minutes = 0 if previous is None else problem.changeover[number[previous]][number[name]]
        start = now + (minutes or 0)
        now = start + timing.minutes + (timing.minutes_per_tonne or 0) * (tonnes or 0)
        done[name] += 1
        due = timing.due if done[name] == total[name] else None
        if done[name] <= len(dates := timing.lots_due or ()):
            due = dates[done[name] - 1]
        late = 0 if due is None else max(0, now - due)
        yield Lot(name, tonnes, previous, minutes, start, now, due, late)
        previous = name


def check(problem: Sequencing, plan: SequencePlan) -> Verdict:
    strangers = sorted(set(plan.sequence) - set(problem.products))
    faults = [f"The sequence has {name!r}, which is not a product." for name in strangers]
    if plan.tonnes is not None and len(plan.tonnes) != len(plan.sequence):
        faults.append(f"The plan has {len(plan.tonnes)} weights for {len(plan.sequence)} lots.")
    if faults:
        return Verdict(None, tuple(faults))
    lots = list(lots_of(problem, plan))
    for place, lot in enumerate(lots, 1):
        if lot.changeover is None:
            faults.append(f"Lot {place}: {lot.product!r} may not follow {lot.previous!r}.")
    if faults := faults[:MOST_FAULTS] + _amount_faults(problem, lots):
        return Verdict(None, tuple(faults))
    timing = problem.timing or {}
    changeovers = sum(lot.changeover or 0 for lot in lots)
    lateness = sum(timing[lot.product].weight * lot.late for lot in lots if lot.late)
    totals = {
        "lots": len(lots),
        "changeover_cost": changeovers,
        "lateness_cost": lateness,
        "late_lots": sum(lot.late > 0 for lot in lots),
        "minutes": lots[-1].end if lots else 0,
    }
    return Verdict(changeovers + lateness, totals=totals)


def _amount_faults(problem: Sequencing, lots: list[Lot]) -> list[str]:
    faults, split = [], problem.tonnage or {}
    counts, weights = Counter(lot.product for lot in lots), dict[str, Exact]()
    for place, lot in enumerate(lots, 1):
        if rule := split.get(lot.product):
            weights[lot.product] = weights.get(lot.product, 0) + (lot.tonnes or 0)
            if not rule.least <= (lot.tonnes or 0) <= rule.greatest:
                faults.append(
                    f"Lot {place} weighs {shown(lot.tonnes or 0)}; one of {lot.product!r} must "
                    f"weigh from {shown(rule.least)} to {shown(rule.greatest)}."
                )
    listed = (
        dict.fromkeys(problem.products, 1) if problem.lots is None and not split else problem.lots
    )
    for name in problem.products:
        if name in split and weights.get(name, 0) != split[name].tonnes:
            made, ordered = shown(weights.get(name, 0)), shown(split[name].tonnes)
            faults.append(f"The plan makes {made} tonnes of {name!r}; the order is for {ordered}.")
        elif name not in split and counts[name] != (wanted := (listed or {}).get(name, 0)):
            faults.append(f"The plan has {counts[name]} lots of {name!r}; the list has {wanted}.")
    return faults
