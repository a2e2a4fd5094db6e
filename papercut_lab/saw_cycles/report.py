"""A plan of saw cycles in words and rows."""

from typing import Any

from ..bars.problem import CuttingPlan
from ..bars.report import rows as cutting_rows
from ..core.exact import shown
from ..core.words import counted
from .check import check
from .problem import SawCycles, SawPlan


def rows(problem: SawCycles, plan: SawPlan) -> list[dict[str, Any]]:
    table = cutting_rows(problem, CuttingPlan(cuts=plan.cuts))
    return [
        {"cycles": row.pop("times"), "stack": cut.stack} | row
        for cut, row in zip(plan.cuts, table, strict=True)
    ]


def summary(problem: SawCycles, plan: SawPlan) -> str:
    totals = check(problem, plan).totals
    material, machine = totals["material_cost"], totals["machine_cost"]
    return (
        f"cost {shown(material + machine)}, of which {shown(material)} for "
        f"{counted(totals['bars'], 'bar')} and {shown(machine)} for "
        f"{counted(totals['cycles'], 'cycle')}; {counted(totals['surplus_pieces'], 'piece')} over"
    )
