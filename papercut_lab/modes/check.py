"""The check of a plan with modes: plain arithmetic, sharing nothing with the solvers."""

from collections import Counter

from ..core.exact import Exact, shown
from ..core.family import Verdict
from .problem import Modes, ModesPlan

Pieces = Counter[tuple[str, Exact]]
"""Counts by stock and length."""


def check(problem: Modes, plan: ModesPlan) -> Verdict:
    faults: list[str] = []
    needed, made = _needed(problem, plan, faults), _made(problem, plan, faults)
    for stock, length in sorted(needed | made):
        have, want = made[stock, length], needed[stock, length]
        if have < want or (have > want and problem.max_stack == 1):
            faults.append(
                f"The plan cuts {have} of length {shown(length)} from {stock!r}; "
                f"its products need {want}."
            )
    taken = {
        bar: sum(c.times * c.stack for c in plan.cuts if c.stock == bar.name)
        for bar in problem.stock
    }
    for bar, count in taken.items():
        if bar.available is not None and count > bar.available:
            faults.append(f"The plan takes {count} of {bar.name!r}; the stock has {bar.available}.")
    if faults:
        return Verdict(None, tuple(faults))

    material = sum(n * bar.price for bar, n in taken.items())
    cycles = sum(cut.times for cut in plan.cuts)
    strokes = sum(cut.times * piece.count for cut in plan.cuts for piece in cut.pieces)
    machine = cycles * problem.cycle_cost + strokes * problem.piece_cost
    totals = {
        "bars": sum(taken.values()),
        "length": sum(n * bar.length for bar, n in taken.items()),
        "cycles": cycles,
        "surplus_pieces": made.total() - needed.total(),
        "material_cost": material,
        "machine_cost": machine,
    }
    return Verdict(material + machine, totals=totals)


def _needed(problem: Modes, plan: ModesPlan, faults: list[str]) -> Pieces:
    modes = {(p.name, mode.name): mode for p in problem.products for mode in p.modes}
    needed: Pieces = Counter()
    built: Counter[str] = Counter()
    for number, build in enumerate(plan.builds, 1):
        if (build.product, build.mode) not in modes:
            faults.append(
                f"Build {number} has {build.product!r} in mode {build.mode!r}, "
                "which is not in the order."
            )
            continue
        built[build.product] += build.count
        for part in modes[build.product, build.mode].pieces:
            needed[part.stock, part.length] += build.count * part.count
    for product in problem.products:
        if built[product.name] != product.demand:
            faults.append(
                f"The plan builds {built[product.name]} of {product.name!r}; "
                f"the order is for {product.demand}."
            )
    return needed


def _made(problem: Modes, plan: ModesPlan, faults: list[str]) -> Pieces:
    usable = {bar.name: bar.length - problem.trim_start - problem.trim_end for bar in problem.stock}
    made: Pieces = Counter()
    for number, cut in enumerate(plan.cuts, 1):
        if not 1 <= cut.stack <= problem.max_stack:
            faults.append(
                f"Cut {number} stacks {cut.stack} bars; the saw takes 1 to {problem.max_stack}."
            )
        if cut.stock not in usable:
            faults.append(f"Cut {number} uses {cut.stock!r}, which is not in the stock.")
            continue
        for piece in cut.pieces:
            made[cut.stock, piece.length] += cut.times * cut.stack * piece.count
        filled = sum(piece.length * piece.count for piece in cut.pieces)
        filled += problem.kerf * max(0, sum(piece.count for piece in cut.pieces) - 1)
        if filled > max(0, usable[cut.stock]):
            faults.append(
                f"Cut {number} needs {shown(filled)} with its kerfs, but a bar of {cut.stock!r} "
                f"has {shown(usable[cut.stock])} to use."
            )
    return made
