"""Each coil through its stages to scale, what each order gets, and the split of the cost."""

from collections import defaultdict
from functools import partial

import altair as alt

from ..core.exact import Exact, shown
from ..drawing.blocks import Block, Drawing, bars_chart
from ..drawing.costs import cost_drawing
from ..drawing.layers import stacked
from ..drawing.theme import SHADES, colours
from .check import check
from .layout import laid_out
from .problem import Coil, CoilUse, StripOrder, Strips, StripsPlan

ROLLED, UNROLLED = SHADES[1], SHADES[0]  # as rolling and steel are in the cost


def order_chart(problem: Strips, unit: str = "") -> alt.VConcatChart:
    """The orders and the coils, by weight."""
    colour = colours([order.name for order in problem.orders])

    def bar(label: str, steel: Coil | StripOrder, shade: str) -> Drawing:
        block = Block(0, float(steel.weight), [f"{shown(steel.weight)} kg"], shade)
        note = f"{shown(steel.thickness)} × {shown(steel.width)} mm"
        return Drawing(f"{label} {steel.name}", [block], note)

    orders = [bar("order", order, colour[order.name]) for order in problem.orders]
    coils = [bar("coil", c, UNROLLED) for c in sorted(problem.coils, key=lambda c: c.thickness)]
    reach = float(max([o.weight for o in problem.orders] + [c.weight for c in problem.coils]))
    weighed = partial(bars_chart, reach=reach, measure="weight, kg")
    return stacked(weighed(orders), weighed(coils))


def plan_chart(problem: Strips, plan: StripsPlan, unit: str = "") -> alt.VConcatChart:
    """A relaxation shows only its cost, since there is nothing to cut."""
    verdict = check(problem, plan)
    cost = bars_chart([cost_drawing("", verdict.totals, verdict.cost)], measure="cost")
    if plan.relaxation is not None:
        return stacked(cost)
    return stacked(stages_chart(problem, plan), delivery_chart(problem, plan), cost)


def stages_chart(problem: Strips, plan: StripsPlan) -> alt.LayerChart:
    """The thesis's models have no real sub-coils, so only their strips are drawn."""
    coils, shop = {coil.name: coil for coil in problem.coils}, problem.model == "shop"
    rows = _stages if shop else _strips_alone
    uses = (laid_out(problem, plan) if shop else plan).coils
    drawings = [row for use in uses for row in rows(problem, coils[use.coil], use)]
    return bars_chart(drawings, measure="width across the coil, mm; the narrow gaps are trims")


def _stages(problem: Strips, coil: Coil, use: CoilUse) -> list[Drawing]:
    first, second, at = [], list[Block](), problem.trim(coil.thickness)
    for part in use.sub_coils or ():
        width, thickness = part.width or 0, shown(part.thickness or 0)
        minutes = f"{float(part.minutes or 0):.0f} min"
        passes = f"{part.passes} pass{'es' * (part.passes != 1)}"
        to = f"to {thickness}"
        labels = [f"{to} mm in {passes}, {minutes}", f"{to}, {minutes}", minutes]
        labels = labels if part.passes else [f"not rolled: {thickness} mm", "not rolled"]
        shade = ROLLED if part.passes else UNROLLED
        first.append(Block(float(at), float(at + width), labels, shade))
        second += _strips(problem, part.strips, at + problem.trim(part.thickness or 0))
        at += width
    if offcut := use.offcut:
        labels = [f"offcut: {shown(offcut)}", shown(offcut)]
        first.append(Block(float(at), float(at + offcut), labels))
    label = f"{coil.name}, {shown(coil.thickness)} mm"
    return [Drawing(label, first, f"{shown(coil.weight)} kg"), Drawing("slit again", second)]


def _strips_alone(problem: Strips, coil: Coil, use: CoilUse) -> list[Drawing]:
    blocks = _strips(problem, use.strips, problem.trim(coil.thickness))
    rest = Block(blocks[-1].end if blocks else 0, float(coil.width), ["trims and offcut", ""])
    label = f"{coil.name}, {shown(coil.thickness)} mm"
    return [Drawing(label, [*blocks, rest], f"{shown(coil.weight)} kg")]


def _strips(problem: Strips, strips: dict[str, int], at: Exact) -> list[Block]:
    colour, blocks = colours([order.name for order in problem.orders]), []
    for order in problem.orders:
        count = strips.get(order.name, 0)
        labels = [f"{order.name}: {shown(order.width)}", order.name]
        for n in [1] * count if count <= 60 else [count]:
            start, at = at, at + n * order.width
            blocks.append(Block(float(start), float(at), labels, colour[order.name]))
    return blocks


def delivery_chart(problem: Strips, plan: StripsPlan) -> alt.LayerChart:
    coils = {coil.name: coil for coil in problem.coils}
    colour = colours([o.name for o in problem.orders])
    kilos = defaultdict[str, float](float)  # for a millimetre of strip
    for use in plan.coils:
        for name, n in use.strips.items():
            kilos[name] += n * float(coils[use.coil].weight / coils[use.coil].width)
    drawings = []
    for order in problem.orders:
        got, ordered = kilos[order.name] * float(order.width), float(order.weight)
        labels = [f"{got:.0f} for {ordered:.0f} ordered", f"{got:.0f}"]
        blocks = [Block(0, min(got, ordered), labels, colour[order.name])]
        blocks += [Block(ordered, got, [f"{got - ordered:.0f} over"])] * (got > ordered)
        share = f"{got / ordered - 1:+.1%}" if ordered else ""
        drawings.append(Drawing(order.name, blocks, share))
    return bars_chart(drawings, measure="weight delivered, kg")
