"""A mill's plan in words and rows."""

from typing import Any

from ..core.exact import shown
from ..core.words import counted, listed, money
from .check import check
from .problem import Mill, MillPlan


def rows(problem: Mill, plan: MillPlan) -> list[dict[str, Any]]:
    """A sheeting row's period is a sub-period of the first."""
    table = [("making", run.period, "", run.times, run.jumbo, "") for run in plan.making]
    table += [
        ("slitting", r.period, r.machine, r.times, r.jumbo, listed(r.reels)) for r in plan.slitting
    ]
    for run in plan.sheeting:
        strips = (
            f"{lane.count} × {shown(lane.width)} cm ({listed(lane.sheets)})" for lane in run.strips
        )
        table.append(
            ("sheeting", run.sub_period, run.machine, run.times, run.reel, "; ".join(strips))
        )
    headings = ("phase", "period", "machine", "times", "roll", "into")
    return [dict(zip(headings, row, strict=True)) for row in table]


def summary(problem: Mill, plan: MillPlan) -> str:
    verdict = check(problem, plan)
    jumbos = counted(verdict.totals["jumbos"], "jumbo")
    setups = counted(verdict.totals["setups"], "set-up")
    return f"{jumbos} and {setups}, cost {money(verdict.cost or 0)}"
