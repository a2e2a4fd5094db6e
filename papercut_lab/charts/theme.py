"""The one look of every chart: dark ink on a white card, which reads on light and dark pages."""

from typing import Any

WIDTH = 620
INK, FAINT, GRID = "#1f2933", "#616e7c", "#e4e7eb"
KEPT = "#3e4c59"  # a leftover: the only dark block on a bar
BLUE, ORANGE = "#0072b2", "#d55e00"  # Okabe and Ito's, for lines
# Paul Tol's "light" scheme, made for colour-blind readers and for labels in black.
PIECES = ("#77aadd", "#ee8866", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#bbcc33", "#aaaa00")
# For what is not a piece, and is always labelled: shares of a cost, and modes.
SHADES = ("#c3cfe0", "#f3e3c3", "#e6e8eb", "#cfe5d5")
MODES = ("#a99bd1", "#f0f2f4", "#d4b088", "#b5dcd0", "#e3c4dc")

CONFIG: dict[str, Any] = {
    "background": "white",
    "padding": 10,
    "view": {"stroke": None},
    "title": {"anchor": "start", "color": INK, "fontSize": 14, "subtitleColor": FAINT},
    "axis": {
        "labelColor": INK,
        "labelFontSize": 11,
        "titleColor": FAINT,
        "titleFontSize": 11,
        "titleFontWeight": "normal",
        "gridColor": GRID,
        "domainColor": FAINT,
        "tickColor": FAINT,
    },
    "legend": {"labelColor": INK, "labelFontSize": 11, "orient": "bottom", "title": None},
    "line": {"strokeWidth": 2.5},
    "range": {"category": [BLUE, ORANGE, "#009e73", "#cc79a7", "#56b4e9", "#e69f00"]},
}


def colours(names: list[str]) -> dict[str, str]:
    """An item's colour follows from its place in the order, so it is the same in every chart."""
    return {name: PIECES[i % len(PIECES)] for i, name in enumerate(names)}


def with_unit(label: str, unit: str) -> str:
    return f"{label}, {unit}" if unit else label
