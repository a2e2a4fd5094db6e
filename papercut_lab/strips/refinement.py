"""The thesis's refinement of a plan, section 2.4.1, which it left to the planner."""

import sys
from collections.abc import Mapping, Sequence
from fractions import Fraction

from ..core.errors import InputError
from ..core.result import Result
from ..core.solving import solve
from .check import check
from .layout import laid_out
from .problem import StripOrder, Strips, StripsPlan


def _as_plan(plan: object) -> StripsPlan:
    if not isinstance(plan, StripsPlan | Mapping):
        raise InputError(f"Expected a StripsPlan, but got {type(plan).__name__}.")
    return StripsPlan(**plan) if isinstance(plan, Mapping) else plan


def under_shop_rules(problem: Strips, plan: StripsPlan) -> StripsPlan:
    """Step 1: a plan of whole strips, with real sub-coils and trims. Raises if there are none."""
    shop, plan = problem.replace(model="shop"), _as_plan(plan)
    if not (verdict := check(shop, plan)):
        raise InputError("\n".join(verdict.faults))
    return laid_out(shop, plan)


def refine(problem: Strips, plan: StripsPlan, *, time_limit: float = 60) -> Result:
    """Step 2: share the strips out anew among the plan's own coils, under the shop's rules.

    The result's problem has just those coils, and its status and bound speak of them alone.
    """
    used = {use.coil for use in _as_plan(plan).coils}
    if not (coils := [coil for coil in problem.coils if coil.name in used]):
        raise InputError(
            "The plan uses none of the problem's coils, so there is nothing to refine."
        )
    return solve(problem.replace(model="shop", coils=coils), time_limit=time_limit)


def fill_offcuts(
    problem: Strips, plan: StripsPlan, later: Sequence[StripOrder]
) -> dict[str, dict[str, int]]:
    """Step 3: strips of `later` orders that the offcuts give with no more rolling, by coil.

    The orders are served in turn, and none gets more than its weight.
    """
    plan, mill = under_shop_rules(problem, plan), problem.rolling_mill
    orders = problem.replace(orders=later).orders  # which names them
    lacking, steels = {order: Fraction(order.weight) for order in orders}, dict[StripOrder, str]()
    coils, extra = {coil.name: coil for coil in problem.coils}, dict[str, dict[str, int]]()
    for use in plan.coils:
        coil, offcut = coils[use.coil], use.offcut or 0
        knives = (problem.max_strips or sys.maxsize) - sum(use.strips.values())
        parts = [[part.thickness or 0, part.width or 0] for part in use.sub_coils or ()]
        if all(thickness < coil.thickness for thickness, _ in parts):
            parts.append([coil.thickness, 0])
        for order, part in ((o, part) for o in orders for part in parts if o.thickness == part[0]):
            if coil.steel not in ([steels[order]] if order in steels else order.steels):
                continue
            trims = 0 if part[1] else 2 * problem.trim(coil.thickness)
            unrolled = part[0] == coil.thickness
            room = offcut - trims if unrolled else min(offcut, mill.max_width - part[1])
            weight = Fraction(coil.weight) / coil.width * order.width
            if (n := min(room // order.width, lacking[order] // weight, knives)) > 0:
                knives -= n
                part[1] += n * order.width + trims
                offcut = offcut - n * order.width - trims
                lacking[order] = lacking[order] - n * weight
                strips = extra.setdefault(coil.name, {})
                strips[order.name] = strips.get(order.name, 0) + n
                steels |= {order: coil.steel} if order.one_steel else {}
    return extra
