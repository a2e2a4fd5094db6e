"""Saying why an order cannot be cut."""

from ..core.exact import shown
from .model import PatternModel
from .problem import BarProblem, Item


def too_long(problem: BarProblem) -> str:
    """A sentence about the items that fit no bar at all, if there are any."""
    stock = [bar for bar in problem.stock if bar.available != 0]
    wanted = [item for item in problem.items if item.demand]
    if wanted and not problem.stock:
        return f"There is no stock of the material {wanted[0].material!r}, for {_names(wanted)}."
    if not stock:
        return f"There is no stock for {_names(wanted)}: 'available' is 0." if wanted else ""
    bar = max(stock, key=lambda bar: bar.length)
    usable = bar.length - problem.trim_start - problem.trim_end
    misfits = [item for item in wanted if item.length > usable]
    if not misfits:
        return ""
    trimmed = f", or {shown(max(0, usable))} after its trims" if usable != bar.length else ""
    return (
        f"{_names(misfits)} {'is' if len(misfits) == 1 else 'are'} longer than every bar in "
        f"stock. The longest, {bar.name!r}, is {shown(bar.length)}{trimmed}."
    )


def too_little(model: PatternModel) -> str:
    """A sentence about a problem already known to be infeasible for lack of bars."""
    offers = list(zip(model.stock, model.capacities, strict=True))
    endless = max((room for bar, room in offers if bar.available is None), default=0)
    scarce = [i for i, length in enumerate(model.lengths) if length > endless]
    wanted, reason = 0, "cannot hold them all"
    for i in scarce:  # longest first: count the places for pieces at least this long
        wanted += model.demands[i]
        places = sum((bar.available or 0) * (room // model.lengths[i]) for bar, room in offers)
        if places < wanted:
            scarce, reason = scarce[: i + 1], f"can give at most {places} of those {wanted} pieces"
            break
    bars = [bar for bar, room in offers if room >= model.lengths[scarce[-1]]]
    listed = ", ".join(f"{bar.available} × {bar.name!r}" for bar in bars[:5])
    items = [item for i in scarce for item in model.groups[i]]
    return (
        f"There is too little stock for {_names(items)}: "
        f"the bars that are long enough ({listed}{', ...' * (len(bars) > 5)}) {reason}. "
        "Raise 'available' or add stock."
    )


def _names(items: list[Item]) -> str:
    more = f" and {len(items) - 5} more" if len(items) > 5 else ""
    return ", ".join(f"{item.name!r} ({shown(item.length)})" for item in items[:5]) + more
