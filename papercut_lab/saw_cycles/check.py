"""The check of a plan of saw cycles: plain arithmetic, sharing nothing with the solvers."""

from ..bars.check import check_bars
from ..bars.problem import Cut, CuttingPlan
from ..core.family import Verdict
from .problem import SawCycles, SawPlan


def check(problem: SawCycles, plan: SawPlan) -> Verdict:
    bars = [
        Cut(stock=cut.stock, times=cut.times * cut.stack, pieces=cut.pieces) for cut in plan.cuts
    ]
    cutting = check_bars(problem, CuttingPlan(cuts=tuple(bars)), surplus=None)
    faults = cutting.faults + tuple(
        f"Cut {number} stacks {cut.stack} bars; the saw takes 1 to {problem.max_stack}."
        for number, cut in enumerate(plan.cuts, 1)
        if not 1 <= cut.stack <= problem.max_stack
    )
    if faults or cutting.exact_cost is None:
        return Verdict(None, faults)
    cycles = sum(cut.times for cut in plan.cuts)
    strokes = sum(cut.times * sum(cut.pieces.values()) for cut in plan.cuts)
    made = sum(cut.times * sum(cut.pieces.values()) for cut in bars)
    machine = cycles * problem.cycle_cost + strokes * problem.piece_cost
    totals = {
        "cycles": cycles,
        "surplus_pieces": made - sum(item.demand for item in problem.items),
        "material_cost": cutting.exact_cost,
        "machine_cost": machine,
    }
    return Verdict(cutting.exact_cost + machine, totals={**cutting.totals, **totals})
