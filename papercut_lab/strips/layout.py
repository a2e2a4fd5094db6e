"""From a coil's whole strips to its sub-coils, under the shop's rules."""

import math
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from ..core.exact import common_measure, exact
from .problem import Coil, CoilUse, StripOrder, Strips, StripsPlan, SubCoil
from .rolling import passes, rolling_minutes


def fewest_sub_coils(
    problem: Strips, coil: Coil, strips: Mapping[str, int]
) -> list[dict[str, int]]:
    """The fewest are both the cheapest and the narrowest.

    Strips of one thickness for which no split is found come back as one sub-coil.
    """
    orders = sorted(
        (o for o in problem.orders if strips.get(o.name)), key=lambda o: (-o.thickness, -o.width)
    )
    sub_coils = []
    for thickness in dict.fromkeys(order.thickness for order in orders):
        group = {order: strips[order.name] for order in orders if order.thickness == thickness}
        fits = sum(n * order.width for order, n in group.items()) <= coil.width
        parts = _split(problem, group) if thickness < coil.thickness and fits else []
        sub_coils += parts or [{order.name: n for order, n in group.items()}]
    return sub_coils


def _split(problem: Strips, group: dict[StripOrder, int]) -> list[dict[str, int]]:
    import numpy as np

    from .splitting import (  # numba is slow to load, and most plans list their sub-coils
        STEPS,
        fewest,
    )

    mill, unit = problem.rolling_mill, common_measure(order.width for order in group)
    trims = 2 * problem.trim(next(iter(group)).thickness)
    least = max(1, math.ceil((mill.min_width - trims) / unit))
    most = min((mill.max_width - trims) // unit, 2**53)
    if least > most:
        return []
    widths, counts = np.array([[o.width // unit, n] for o, n in group.items()], np.int64).T.copy()
    count, where, _ = fewest(widths, counts, least, most, STEPS)
    parts = [Counter[str]() for _ in range(count)]
    for name, k in zip(
        (o.name for o, n in group.items() for _ in range(n)), where.tolist(), strict=False
    ):
        parts[k][name] += 1
    return list(map(dict, parts))


def laid_out(problem: Strips, plan: StripsPlan) -> StripsPlan:
    """A valid plan with its sub-coils, and with every figure that follows from them."""
    coils = {coil.name: coil for coil in problem.coils}
    orders, mill = {order.name: order for order in problem.orders}, problem.rolling_mill
    delivered, uses = dict.fromkeys(orders, Fraction(0)), []
    for use in plan.coils:
        coil, sub_coils = coils[use.coil], []
        given = [{name: n for name, n in part.strips.items() if n} for part in use.sub_coils or ()]
        for part in given or fewest_sub_coils(problem, coil, use.strips):
            thickness = orders[next(iter(part))].thickness
            width = 2 * problem.trim(thickness) + sum(
                n * orders[name].width for name, n in part.items()
            )
            minutes = exact(rolling_minutes(mill, coil, thickness))
            rolling: Any = {"passes": passes(mill, coil, thickness), "minutes": minutes}
            sub_coils.append(SubCoil(strips=part, thickness=thickness, width=width, **rolling))
            for name, n in part.items():
                delivered[name] += Fraction(n * orders[name].width * coil.weight) / coil.width
        offcut = (
            coil.width - 2 * problem.trim(coil.thickness) - sum(s.width or 0 for s in sub_coils)
        )
        uses.append(
            CoilUse(coil=coil.name, strips=use.strips, sub_coils=tuple(sub_coils), offcut=offcut)
        )
    return StripsPlan(
        coils=tuple(uses), delivered={name: round(kg, 3) for name, kg in delivered.items()}
    )
