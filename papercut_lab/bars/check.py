"""The check of the bars in a plan: plain arithmetic, sharing nothing with the solvers."""

from collections import Counter

from ..core.exact import Exact, shown
from ..core.family import Verdict
from .problem import BarProblem, CuttingPlan


def check_bars(
    problem: BarProblem, plan: CuttingPlan, surplus: Exact | None = 0, *, partial: bool = False
) -> Verdict:
    """`surplus` is the percentage by which each item's demand may be exceeded. None is any."""
    items = {item.name: item for item in problem.items}
    stock = {bar.name: bar for bar in problem.stock}
    made: Counter[str] = Counter()
    taken: Counter[str] = Counter()
    faults = []
    cost: Exact = 0

    for number, cut in enumerate(plan.cuts, 1):
        pieces = {name: count for name, count in cut.pieces.items() if name in items}
        for name in cut.pieces:
            made[name] += cut.times * cut.pieces[name]
            if name not in items:
                faults.append(f"Cut {number} has pieces of {name!r}, which is not in the order.")
        if cut.stock not in stock:
            faults.append(f"Cut {number} uses {cut.stock!r}, which is not in the stock.")
            continue
        bar = stock[cut.stock]
        taken[bar.name] += cut.times
        cost += cut.times * bar.price
        needed = sum(items[name].length * count for name, count in pieces.items())
        needed += problem.kerf * max(0, sum(pieces.values()) - 1)
        usable = bar.length - problem.trim_start - problem.trim_end
        if needed > max(0, usable):
            faults.append(
                f"Cut {number} needs {shown(needed)} with its kerfs, but a bar of {bar.name!r} "
                f"has {shown(usable)} to use."
            )

    for item in problem.items:
        most = item.demand * (100 + (surplus or 0)) // 100
        short = made[item.name] < item.demand and not partial
        if short or (surplus is not None and made[item.name] > most):
            order = f"{item.demand}" + f", or at most {most}" * (most > item.demand)
            faults.append(
                f"The plan cuts {made[item.name]} of {item.name!r}; the order is for {order}."
            )
    for bar in problem.stock:
        if bar.available is not None and taken[bar.name] > bar.available:
            faults.append(
                f"The plan takes {taken[bar.name]} of {bar.name!r}; the stock has {bar.available}."
            )
    if faults:
        return Verdict(None, tuple(faults))
    length = sum(stock[name].length * count for name, count in taken.items())
    return Verdict(cost, totals={"bars": taken.total(), "length": length})
