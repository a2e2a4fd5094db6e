"""The check of a plan with leftovers: plain arithmetic, sharing nothing with the solvers."""

from ..bars.check import check_bars
from ..bars.problem import CuttingPlan
from ..core.exact import Exact, shown
from ..core.family import Verdict
from .problem import Leftovers


def check(problem: Leftovers, plan: CuttingPlan) -> Verdict:
    cutting = check_bars(problem, plan, problem.max_surplus)
    length_of = {item.name: item.length for item in problem.items}
    stock = {bar.name: bar for bar in problem.stock}
    faults, compartments = list(cutting.faults), set()
    loss: Exact = 0
    kept: Exact = 0
    cut_length: Exact = 0
    leftovers = pieces = 0

    for number, cut in enumerate(plan.cuts, 1):
        if not cut.times or cut.stock not in stock or not set(cut.pieces) <= set(length_of):
            continue
        bar, count = stock[cut.stock], sum(cut.pieces.values())
        filled = sum(length_of[name] * n for name, n in cut.pieces.items())
        offcut = bar.length - problem.trim_start - problem.trim_end - filled - count * problem.kerf
        offcut = max(0, offcut)
        max_loss, min_leftover, max_leftover = problem.windows(bar)
        leaves = f"Cut {number} leaves {shown(offcut)} of {bar.name!r}"
        if not count:
            faults.append(f"Cut {number} has no pieces.")
        elif offcut >= min_leftover:
            leftovers += cut.times
            kept += cut.times * offcut
            if max_leftover is not None and offcut > max_leftover:
                faults.append(f"{leaves}; the longest leftover allowed is {shown(max_leftover)}.")
        else:
            loss += cut.times * offcut
            if max_loss is not None and offcut > max_loss:
                faults.append(
                    f"{leaves}: too long for a loss ({shown(max_loss)}), and too short for a "
                    f"leftover ({shown(min_leftover)})."
                )
        pieces += cut.times * count
        cut_length += cut.times * filled
        compartments |= {bar.compartment} - {None}

    limit = problem.max_new_leftovers
    if limit is not None and leftovers > limit:
        faults.append(f"The plan makes {leftovers} leftovers; the limit is {limit}.")
    if faults or cutting.exact_cost is None:
        return Verdict(None, tuple(faults))

    surplus = cut_length - sum(item.length * item.demand for item in problem.items)
    totals = {**cutting.totals, "loss": loss, "leftovers": leftovers}
    totals |= {"leftover_length": kept, "surplus": surplus}
    cost = (
        cutting.exact_cost
        + (problem.loss_cost or 0) * loss
        + (problem.leftover_cost or 0) * kept
        + (problem.surplus_cost or 0) * surplus
        + (problem.piece_cost or 0) * pieces
        + (problem.compartment_cost or 0) * len(compartments)
    )
    goals = problem.ranked_goals
    return Verdict(totals[goals[0]] if goals else cost, totals=totals, goals=goals)
