"""A cutting plan in words and rows."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..exact import Exact, plain, shown
from .problem import Cut, CuttingPlan, CuttingStock, Item, Stock


class Layout(NamedTuple):
    """A cut with its names looked up, longest pieces first."""

    cut: Cut
    bar: Stock
    pieces: list[tuple[Item, int]]
    offcut: Exact  # what remains after one more kerf


def layouts(problem: CuttingStock, plan: CuttingPlan) -> Iterator[Layout]:
    items = {item.name: item for item in problem.items}
    stock = {bar.name: bar for bar in problem.stock}
    for cut in plan.cuts:
        bar = stock[cut.stock]
        pieces = [(items[name], count) for name, count in cut.pieces.items() if count]
        pieces.sort(key=lambda pair: -pair[0].length)
        eaten = sum((item.length + problem.kerf) * count for item, count in pieces)
        offcut = max(0, bar.length - problem.trim_start - problem.trim_end - eaten)
        yield Layout(cut, bar, pieces, offcut)


def rows(problem: CuttingStock, plan: CuttingPlan) -> list[dict[str, Any]]:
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


def summary(problem: CuttingStock, plan: CuttingPlan) -> str:
    used = [(layout.bar, layout.cut.times) for layout in layouts(problem, plan)]
    bars = sum(times for _, times in used)
    cost = sum(bar.price * times for bar, times in used)
    material = sum(bar.length * times for bar, times in used)
    ordered = sum(item.length * item.demand for item in problem.items)
    waste = float(1 - ordered / material) if material else 0
    return f"{bars} bar{'s' * (bars != 1)}, cost {shown(cost)}, waste {waste:.1%}"
