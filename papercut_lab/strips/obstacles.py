"""Why an order cannot be served, even with every coil to itself."""

from fractions import Fraction

from ..core.exact import Exact, shown
from .problem import Coil, StripOrder, Strips
from .thesis import estimated_room

MOST_SUMS = 20_000


def obstacles(problem: Strips) -> list[str]:
    """None for the relaxed model, which knows only groups of orders."""
    if problem.tolerance == 1 or problem.model == "relaxed":
        return []
    wanted = [order for order in problem.orders if order.weight]
    return [f"Order {o.name!r} {reason}." for o in wanted if (reason := _reason(problem, o))]


def _reason(problem: Strips, order: StripOrder) -> str:
    steels = order.steels[: 1 if problem.model == "simplified" else None]
    if not (coils := [coil for coil in problem.coils if coil.steel in steels]):
        return f"has no coil of its steel, {' or '.join(map(repr, steels))}"
    said = f"needs a thickness of {shown(order.thickness)}"
    if not (coils := [coil for coil in coils if coil.thickness >= order.thickness]):
        return f"{said}, and every coil of its steel is thinner"
    ratio = 1 if problem.max_rolled_groups == 0 else problem.min_thickness_ratio
    if not (coils := [coil for coil in coils if ratio * coil.thickness <= order.thickness]):
        return f"{said}, and no coil of its steel may be rolled so far"
    counts = {coil: most_strips(problem, coil, order) for coil in coils}
    if not any(counts.values()):
        rolled = any(coil.thickness != order.thickness for coil in coils)
        limit = "its coils and the mill" if rolled else "its coils"
        return f"has a width of {shown(order.width)}, which with the trims does not suit {limit}"

    strips = {coil: Fraction(coil.weight) / coil.width * order.width for coil in coils}
    least = order.weight * (1 - (problem.tolerance or 0))
    choices = [[steel] for steel in steels] if order.one_steel else [list(steels)]
    stock = max(
        sum(counts[c] * strips[c] for c in coils if c.steel in choice) for choice in choices
    )
    if stock < least:
        return f"needs {shown(least)} kg, but its coils have too little weight: {int(stock)} kg"
    if problem.tolerance is not None:
        most = order.weight * (1 + problem.tolerance)
        if not _some_sum([(strips[c], counts[c]) for c in coils], least, most):
            lightest = min(strips[coil] for coil in coils if counts[coil])
            return (
                f"takes {shown(least)} to {shown(most)} kg, and no whole strips add up to that. "
                f"The lightest weighs {float(lightest):.0f} kg"
            )
    return ""


def most_strips(problem: Strips, coil: Coil, order: StripOrder) -> int:
    fitting = _fitting(problem, coil, order)
    return min(fitting, problem.max_strips or fitting)


def _fitting(problem: Strips, coil: Coil, order: StripOrder) -> int:
    if problem.model != "shop":
        return estimated_room(problem, coil) // order.width
    room, trims = coil.width - 2 * problem.trim(coil.thickness), 2 * problem.trim(order.thickness)
    if coil.thickness == order.thickness:
        return max(0, (room - trims) // order.width)
    mill = problem.rolling_mill
    each = (min(room, mill.max_width) - trims) // order.width
    alone = (
        sum(o.thickness == order.thickness and coil.steel in o.steels for o in problem.orders) == 1
    )
    if each < 1 or (alone and each * order.width + trims < mill.min_width):
        return 0
    full, rest = divmod(room, each * order.width + trims)
    return full * each + max(0, (rest - trims) // order.width)


def _some_sum(strips: list[tuple[Fraction, int]], least: Exact, most: Exact) -> bool:
    """Might some of these weights, each up to its count, add up to within the range?"""
    sums, low, high = {0.0}, float(least) * (1 - 1e-9), float(most) * (1 + 1e-9)
    for weight, count in strips:
        steps = [n * float(weight) for n in range(1, min(count, most // weight, MOST_SUMS) + 1)]
        if len(sums) * len(steps) >= MOST_SUMS:
            return True
        sums |= {total + step for total in sums for step in steps if total + step <= high}
        if max(sums) >= low:
            return True
    return False
