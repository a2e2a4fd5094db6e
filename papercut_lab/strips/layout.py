"""From a coil's whole strips to its sub-coils, under the shop's rules."""

import functools
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from ..exact import Exact, exact
from .problem import Coil, CoilUse, Strips, StripsPlan, SubCoil
from .rolling import passes, rolling_minutes

Counts = tuple[int, ...]


def share_out(
    widths: Sequence[Exact], counts: Counts, parts: int, least: Exact, most: Exact
) -> list[Counts] | None:
    """Split the strips into so many parts, each from `least` to `most` wide, if that can be."""

    def fillings(left: Counts, room: Exact, first: bool) -> Iterator[Counts]:
        """Fullest first. Each has a strip of the first kind left, which must go somewhere."""
        if not left:
            yield ()
            return
        width = widths[-len(left)]
        for n in range(min(left[0], room // width), int(first and left[0] > 0) - 1, -1):
            for rest in fillings(left[1:], room - n * width, first and not left[0]):
                yield (n, *rest)

    @functools.cache
    def split(left: Counts, parts: int) -> list[Counts] | None:
        total = sum(n * width for n, width in zip(left, widths, strict=True))
        if not parts * least <= total <= parts * most or sum(left) < parts:
            return None
        if parts == 1:
            return [left]
        for part in fillings(left, most, True):
            if sum(n * width for n, width in zip(part, widths, strict=True)) >= least:
                rest = split(tuple(a - b for a, b in zip(left, part, strict=True)), parts - 1)
                if rest is not None:
                    return [part, *rest]
        return None

    return split(counts, parts)


def fewest_sub_coils(
    problem: Strips, coil: Coil, strips: Mapping[str, int]
) -> list[dict[str, int]]:
    """The fewest are both the cheapest and the narrowest.

    Strips of one thickness that no split fits to the mill come back as one sub-coil.
    """
    orders = sorted(
        (o for o in problem.orders if strips.get(o.name)), key=lambda o: (-o.thickness, -o.width)
    )
    mill, sub_coils = problem.rolling_mill, []
    for thickness in dict.fromkeys(order.thickness for order in orders):
        group = [order for order in orders if order.thickness == thickness]
        widths, counts = [o.width for o in group], tuple(strips[o.name] for o in group)
        least, most = (w - 2 * problem.trim(thickness) for w in (mill.min_width, mill.max_width))
        fits = sum(n * width for n, width in zip(counts, widths, strict=True)) <= coil.width
        tries = (
            range(1, sum(counts) + 1)
            if thickness < coil.thickness and fits and widths[0] <= most
            else ()
        )
        splits = (share_out(widths, counts, parts, least, most) for parts in tries)
        for part in next(filter(None, splits), [counts]):
            sub_coils.append({order.name: n for order, n in zip(group, part, strict=True) if n})
    return sub_coils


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
            sub_coils.append(
                SubCoil(
                    strips=part,
                    thickness=thickness,
                    width=width,
                    passes=passes(mill, coil, thickness),
                    minutes=minutes,
                )
            )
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
