"""A schedule in words and rows."""

from typing import Any

from ..bars.problem import CuttingPlan
from ..bars.report import rows as cutting_rows
from ..core.exact import shown
from ..core.words import counted
from .check import check
from .problem import Tardiness


def rows(problem: Tardiness, plan: CuttingPlan) -> list[dict[str, Any]]:
    table, now = [], 0
    for cut, row in zip(plan.cuts, cutting_rows(problem, plan), strict=True):
        start, now = now, now + cut.times * sum(cut.pieces.values())
        table.append({"start": start, "end": now} | row)
    return table


def summary(problem: Tardiness, plan: CuttingPlan) -> str:
    totals = check(problem, plan).totals
    material, lateness = totals["material_cost"], totals["lateness_cost"]
    return (
        f"cost {shown(material + lateness)}, of which {shown(material)} for "
        f"{counted(totals['bars'], 'bar')} and {shown(lateness)} for "
        f"{counted(totals['late_items'], 'late item')}"
    )
