"""A plan with modes in words and rows."""

from typing import Any

from ..core.exact import Exact, shown
from ..core.words import counted
from .check import check
from .problem import ModeCut, Modes, ModesPlan


def offcut(problem: Modes, cut: ModeCut) -> Exact:
    (bar,) = (bar for bar in problem.stock if bar.name == cut.stock)
    eaten = sum((piece.length + problem.kerf) * piece.count for piece in cut.pieces)
    return max(0, bar.length - problem.trim_start - problem.trim_end - eaten)


def rows(problem: Modes, plan: ModesPlan) -> list[dict[str, Any]]:
    """The products to build, then the bars to cut."""
    table: list[dict[str, Any]] = [
        {"step": "build", "times": build.count, "what": build.product, "how": build.mode}
        for build in plan.builds
    ]
    for cut in plan.cuts:
        what = f"{cut.stock}, {cut.stack} high" if problem.max_stack > 1 else cut.stock
        pieces = ", ".join(f"{piece.count} × {shown(piece.length)}" for piece in cut.pieces)
        how = f"{pieces}; offcut {shown(offcut(problem, cut))}"
        table.append({"step": "cut", "times": cut.times, "what": what, "how": how})
    return table


def summary(problem: Modes, plan: ModesPlan) -> str:
    totals = check(problem, plan).totals
    cost = totals["material_cost"] + totals["machine_cost"]
    cycles = f" in {counted(totals['cycles'], 'cycle')}" * (problem.max_stack > 1)
    modes = {(p.name, mode.name): mode for p in problem.products for mode in p.modes}
    used = sum(
        build.count * part.count * part.length
        for build in plan.builds
        for part in modes[build.product, build.mode].pieces
    )
    waste = float(1 - used / totals["length"]) if totals["length"] else 0
    return f"{counted(totals['bars'], 'bar')}{cycles}, cost {shown(cost)}, waste {waste:.1%}"
