"""The check of a cutting plan: plain arithmetic, sharing nothing with the solvers."""

from ..bars.check import check_bars
from ..bars.problem import CuttingPlan
from ..core.exact import Exact
from ..core.family import Verdict
from .certificate import least_cost
from .problem import CuttingStock

__all__ = ["check", "least_cost"]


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
    if problem.goals == ("cost",) and not problem.setup_cost:
        return verdict
    every = {
        "uncut": sum(items[name].length * n for name, n in owed.items() if n > 0),
        "cost": verdict.exact_cost + (problem.setup_cost or 0) * len(patterns),
        "patterns": len(patterns),
        "spent": verdict.totals["length"] - sum(longest.values()),
    }
    shown = problem.goals + ("patterns",) * bool(problem.setup_cost)
    totals = {**verdict.totals, **{name: every[name] for name in shown}}
    return Verdict(totals[problem.goals[0]], totals=totals, goals=problem.goals)
