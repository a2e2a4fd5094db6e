"""A plan with modes: the mix of each product, and the patterns of each thickness."""

import altair as alt

from ..bars.chart import MOST_COPIES, blocks_of, with_stacks
from ..bars.problem import BarProblem, Item
from ..core.exact import Exact, shown
from ..core.words import counted
from ..drawing.blocks import Block, Drawing, bars_chart
from ..drawing.layers import stacked
from ..drawing.theme import MODES, colours
from .problem import Modes, ModesPlan
from .report import offcut


def plan_chart(problem: Modes, plan: ModesPlan, unit: str = "") -> alt.VConcatChart:
    return stacked(mix_chart(problem, plan), patterns_chart(problem, plan, unit))


def mix_chart(problem: Modes, plan: ModesPlan) -> alt.LayerChart:
    drawings = []
    for product in problem.products:
        blocks, at = [], 0
        for m, mode in enumerate(product.modes):
            own = (b for b in plan.builds if (b.product, b.mode) == (product.name, mode.name))
            if count := sum(build.count for build in own):
                labels = [f"{count} × {mode.name}", f"{count}"]
                blocks.append(Block(at, at := at + count, labels, MODES[m % len(MODES)]))
        drawings.append(Drawing(product.name, blocks))
    return bars_chart(drawings, measure="products built")


def patterns_chart(problem: Modes, plan: ModesPlan, unit: str = "") -> alt.LayerChart:
    items, bars = _items(problem), {bar.name: bar for bar in problem.stock}
    rules = {name: getattr(problem, name) for name in ("kerf", "trim_start", "trim_end")}
    rules |= {"items": tuple(items.values()), "stock": problem.stock}
    plain: BarProblem = BarProblem.model_construct(**rules)
    drawings = []
    for cut in plan.cuts:
        pieces = [(items[p.length], p.count) for p in cut.pieces if p.count and p.length in items]
        blocks = blocks_of(plain, pieces, bars[cut.stock].length, offcut(problem, cut))
        times = f"{counted(cut.times, 'cycle')} of" if problem.max_stack > 1 else f"{cut.times} ×"
        drawings.append(Drawing(f"{times} {cut.stock}", blocks))
    if problem.max_stack == 1:
        return bars_chart(drawings, unit)
    return with_stacks(drawings, [cut.stack for cut in plan.cuts], problem.max_stack, unit)


def order_chart(problem: Modes, unit: str = "") -> alt.LayerChart:
    """Each mode's pieces, laid end to end and labelled with their stock."""
    colour, drawings = colours([item.name for item in _items(problem).values()]), []
    for product in problem.products:
        for mode in product.modes:
            blocks, at = [], 0.0
            for part in mode.pieces:
                size, together = shown(part.length), part.count if part.count > MOST_COPIES else 1
                for _ in range(part.count // together):
                    label = f"{together} × " * (together > 1) + f"{size} {part.stock}"
                    end = at + together * float(part.length)
                    blocks.append(Block(at, at := end, [label, size], colour[size]))
            drawings.append(Drawing(f"{product.demand} × {product.name}: {mode.name}", blocks))
    return bars_chart(drawings, unit)


def _items(problem: Modes) -> dict[Exact, Item]:
    """Each length as an item, named after itself, so that it keeps one colour."""
    parts = (part for p in problem.products for mode in p.modes for part in mode.pieces)
    lengths = sorted({part.length for part in parts}, reverse=True)
    return {length: Item(name=shown(length), length=length) for length in lengths}
