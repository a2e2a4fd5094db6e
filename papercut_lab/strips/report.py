"""A plan for strips in words and rows."""

from typing import Any

from ..core.exact import plain
from ..core.words import counted, listed, money
from .check import check
from .layout import laid_out
from .problem import Strips, StripsPlan


def rows(problem: Strips, plan: StripsPlan) -> list[dict[str, Any]]:
    """For the shop, each coil's sub-coils and offcut, and then what each order gets."""
    if plan.relaxation is not None:
        shares = ((s.coil, plain(s.thickness), round(float(s.width), 1)) for s in plan.relaxation)
        return [{"coil": c, "thickness": t, "width, not to be cut": w} for c, t, w in shares]
    if problem.model != "shop":
        return [{"coil": use.coil, "strips": listed(use.strips)} for use in plan.coils]
    plan, table = laid_out(problem, plan), []
    blank = dict.fromkeys(["coil", "part", "width", "thickness", "passes", "minutes", "strips"])
    for use in plan.coils:
        for number, part in enumerate(use.sub_coils or (), 1):
            sizes = {"width": plain(part.width or 0), "thickness": plain(part.thickness or 0)}
            rolling = {"passes": part.passes, "minutes": round(float(part.minutes or 0), 1)}
            place = {"coil": use.coil, "part": f"sub-coil {number}"}
            table.append({**place, **sizes, **rolling, "strips": listed(part.strips)})
        table.append(blank | {"coil": use.coil, "part": "offcut", "width": plain(use.offcut or 0)})
    for order in problem.orders:
        weights = f"{float((plan.delivered or {})[order.name]):.0f} kg for {plain(order.weight)}"
        table.append(blank | {"part": f"order {order.name}", "strips": weights})
    return table


def summary(problem: Strips, plan: StripsPlan) -> str:
    verdict = check(problem, plan)
    cost, totals = money(verdict.cost or 0), verdict.totals
    if problem.model == "relaxed":
        return f"the relaxed model gives {cost}. This is a bound, and not a plan to cut"
    minutes = float(totals["rolling_minutes"])
    text = f"{counted(totals['coils'], 'coil')} and {minutes:.0f} minutes of rolling, cost {cost}"
    return text + f", by the {problem.model} model's estimates" * (problem.model != "shop")
