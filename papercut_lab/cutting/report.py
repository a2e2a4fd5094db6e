"""A cutting plan in words and rows."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..exact import Exact, plain, shown
from ..words import counted
from .problem import BarProblem, Cut, CuttingPlan, CuttingStock, Item, Stock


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


def summary(problem: BarProblem, plan: CuttingPlan) -> str:
    used = [(layout.bar, layout.cut.times) for layout in layouts(problem, plan)]
    bars = sum(times for _, times in used)
    cost = sum(bar.price * times for bar, times in used)
    material = sum(bar.length * times for bar, times in used)
    missing = uncut(problem, plan)
    ordered = sum(item.length * (item.demand - missing.get(item, 0)) for item in problem.items)
    waste = float(1 - ordered / material) if material else 0
    text = f"{counted(bars, 'bar')}, cost {shown(cost)}, waste {waste:.1%}"
    if isinstance(problem, CuttingStock) and problem.prefer == "patterns":
        text += f", {counted(len(plan.cuts), 'pattern')}"
    return text + f", {counted(sum(missing.values()), 'piece')} not cut" * bool(missing)


def made(plan: CuttingPlan) -> Counter[str]:
    pieces = Counter[str]()
    for cut in plan.cuts:
        pieces.update({name: count * cut.times for name, count in cut.pieces.items()})
    return pieces


def uncut(problem: BarProblem, plan: CuttingPlan) -> dict[Item, int]:
    """What a partial plan leaves out."""
    cut = made(plan)
    return {i: i.demand - cut[i.name] for i in problem.items if i.demand > cut[i.name]}
