"""A plan with leftovers in words and rows."""

from typing import Any

from ..bars import report
from ..bars.problem import CuttingPlan
from ..bars.report import Layout
from ..core.exact import shown
from .check import check
from .problem import Leftovers


def is_leftover(problem: Leftovers, layout: Layout) -> bool:
    bar: Any = layout.bar
    return layout.offcut >= problem.windows(bar).min_leftover


def rows(problem: Leftovers, plan: CuttingPlan) -> list[dict[str, Any]]:
    table = report.rows(problem, plan)
    for row, layout in zip(table, report.layouts(problem, plan), strict=True):
        kept = is_leftover(problem, layout)
        row["offcut is"] = "leftover" if kept else "loss" * bool(layout.offcut)
    return table


def summary(problem: Leftovers, plan: CuttingPlan) -> str:
    verdict = check(problem, plan)
    total = {name: shown(value) for name, value in verdict.totals.items()}
    parts = [] if verdict.goals else [f"cost {shown(verdict.exact_cost or 0)}"]
    parts += [f"length {total['length']}", f"loss {total['loss']}"]
    parts += [f"{total['leftovers']} leftover{'s' * (total['leftovers'] != '1')}"]
    return ", ".join(parts + [f"surplus {total['surplus']}"] * (total["surplus"] != "0"))
