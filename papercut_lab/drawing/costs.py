"""A cost as a bar, split into its parts."""

from collections.abc import Mapping

from ..core.exact import Exact, shown
from .blocks import Block, Drawing
from .theme import SHADES


def cost_drawing(label: str, totals: Mapping[str, Exact | float], cost: float | None) -> Drawing:
    if cost is None:
        return Drawing(label, [], "no plan")
    parts = {name[:-5]: float(x) for name, x in totals.items() if name.endswith("_cost")}
    blocks, at = [], 0.0
    for n, (name, amount) in enumerate((parts or {"cost": cost}).items()):
        if amount:
            labels = [f"{name}: {_money(amount)}", _money(amount)]
            blocks.append(Block(at, at := at + amount, labels, SHADES[n % len(SHADES)]))
    return Drawing(label, blocks, _money(cost))


def _money(amount: float) -> str:
    return shown(round(amount, 2) if abs(amount) >= 10 else float(f"{amount:.4g}"))
