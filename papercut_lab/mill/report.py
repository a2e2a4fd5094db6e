"""A mill's plan in words and rows."""

from collections.abc import Mapping
from typing import Any

from ..exact import shown
from ..words import counted, money
from .check import check
from .problem import Mill, MillPlan


def rows(problem: Mill, plan: MillPlan) -> list[dict[str, Any]]:
    """A sheeting row's period is a sub-period of the first."""
    table = [("making", run.period, "", run.times, run.jumbo, "") for run in plan.making]
    table += [
        ("slitting", r.period, r.machine, r.times, r.jumbo, _listed(r.reels)) for r in plan.slitting
    ]
    for run in plan.sheeting:
        strips = (
            f"{lane.count} × {shown(lane.width)} cm ({_listed(lane.sheets)})" for lane in run.strips
        )
        table.append(
            ("sheeting", run.sub_period, run.machine, run.times, run.reel, "; ".join(strips))
        )
    headings = ("phase", "period", "machine", "times", "roll", "into")
    return [dict(zip(headings, row, strict=True)) for row in table]


def _listed(counts: Mapping[str, int]) -> str:
    return ", ".join(f"{n} × {name}" for name, n in counts.items())


def summary(problem: Mill, plan: MillPlan) -> str:
    verdict = check(problem, plan)
    jumbos, setups = (
        counted(verdict.totals["jumbos"], "jumbo"),
        counted(verdict.totals["setups"], "set-up"),
    )
    return f"{jumbos} and {setups}, cost {money(verdict.cost or 0)}"
