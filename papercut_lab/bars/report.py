"""The cuts of a plan, with their names looked up."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..core.exact import Exact, plain, shown
from .problem import BarProblem, Cut, CuttingPlan, Item, Stock


class Layout(NamedTuple):
    """A cut with its names looked up, longest pieces first."""

    cut: Cut
    bar: Stock
    pieces: list[tuple[Item, int]]
    offcut: Exact  # what remains after one more kerf


def layouts(problem: BarProblem, plan: CuttingPlan) -> Iterator[Layout]:
    items = {item.name: item for item in problem.items}
    stock = {bar.name: bar for bar in problem.stock}
    for cut in plan.cuts:
        bar = stock[cut.stock]
        pieces = [(items[name], count) for name, count in cut.pieces.items() if count]
        pieces.sort(key=lambda pair: -pair[0].length)
        eaten = sum((item.length + problem.kerf) * count for item, count in pieces)
        offcut = max(0, bar.length - problem.trim_start - problem.trim_end - eaten)
        yield Layout(cut, bar, pieces, offcut)


def rows(problem: BarProblem, plan: CuttingPlan) -> list[dict[str, Any]]:
    return [
        {
            "stock": bar.name,
            "length": plain(bar.length),
            "times": cut.times,
            "pieces": ", ".join(f"{n} × {item.name} ({shown(item.length)})" for item, n in pieces),
            "offcut": plain(offcut),
        }
        for cut, bar, pieces, offcut in layouts(problem, plan)
    ]


def made(plan: CuttingPlan) -> Counter[str]:
    pieces = Counter[str]()
    for cut in plan.cuts:
        pieces.update({name: count * cut.times for name, count in cut.pieces.items()})
    return pieces


def taken(plan: CuttingPlan) -> Counter[str]:
    bars = Counter[str]()
    for cut in plan.cuts:
        bars[cut.stock] += cut.times
    return bars


def uncut(problem: BarProblem, plan: CuttingPlan) -> dict[Item, int]:
    """What a partial plan leaves out."""
    cut = made(plan)
    return {i: i.demand - cut[i.name] for i in problem.items if i.demand > cut[i.name]}
