"""The check of a cutting plan: plain arithmetic, sharing nothing with the solvers."""

from collections import Counter

from ..exact import Exact, shown
from ..result import Verdict
from .problem import BarProblem, CuttingPlan, CuttingStock


def check(problem: CuttingStock, plan: CuttingPlan) -> Verdict:
    verdict = check_bars(problem, plan, problem.max_surplus or 0, partial=bool(problem.partial))
    items = {item.name: item for item in problem.items}
    stock = {bar.name: bar for bar in problem.stock}
    faults, patterns = list(verdict.faults), set()
    owed = {item.name: item.demand for item in problem.items}
    longest: dict[str | None, Exact] = {}
    for number, cut in enumerate(plan.cuts, 1):
        pieces = [(items[name], n) for name, n in cut.pieces.items() if n and name in items]
        count, lengths = sum(n for _, n in pieces), len({item.length for item, _ in pieces})
        if count > (problem.max_pieces or count):
            faults.append(f"Cut {number} has {count} pieces; the most is {problem.max_pieces}.")
        if lengths > (problem.max_lengths or lengths):
            faults.append(f"Cut {number} has {lengths} lengths; the most is {problem.max_lengths}.")
        if not (bar := stock.get(cut.stock)) or not cut.times:
            continue
        offcut = bar.length - problem.trim_start - problem.trim_end
        for item, n in pieces:
            owed[item.name] -= n * cut.times
            offcut -= n * (item.length + problem.kerf)
            if item.material not in (None, bar.material):
                faults.append(
                    f"Cut {number} takes {item.name!r}, which is {item.material}, from "
                    f"{bar.name!r}, which is {bar.material}."
                )
        longest[bar.material] = max(longest.get(bar.material, 0), offcut)
        patterns.add((bar.name, frozenset((item.name, n) for item, n in pieces)))
    if faults or verdict.exact_cost is None:
        return Verdict(None, tuple(faults))
    if problem.goals == ("cost",):
        return verdict
    every = {
        "uncut": sum(items[name].length * n for name, n in owed.items() if n > 0),
        "cost": verdict.exact_cost,
        "patterns": len(patterns),
        "spent": verdict.totals["length"] - sum(longest.values()),
    }
    totals = {**verdict.totals, **{goal: every[goal] for goal in problem.goals}}
    return Verdict(totals[problem.goals[0]], totals=totals, goals=problem.goals)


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
