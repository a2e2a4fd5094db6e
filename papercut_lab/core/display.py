"""Showing a chart in JupyterLab with no internet.

Altair's own renderers load a script from the web, or use a Vega-Lite newer than JupyterLab's. Our
charts keep to Vega-Lite 5, which JupyterLab draws itself, and carry an SVG for other viewers.
"""

from typing import Any

import altair as alt
import vl_convert

VEGA_LITE = "application/vnd.vegalite.v5+json"
INK, FAINT, GRID = "#1f2933", "#616e7c", "#e4e7eb"
BLUE, ORANGE = "#0072b2", "#d55e00"  # Okabe and Ito's, for lines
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


def enable() -> None:
    """Show every Altair chart, yours too, in the course's theme and without the internet."""
    alt.renderers.register("papercut", _render)
    alt.renderers.enable("papercut")


def bundle(chart: alt.TopLevelMixin, *, still: bool = True) -> dict[str, Any]:
    """The chart as a Jupyter output. Leave out the `still` picture where speed matters."""
    return _render(chart.to_dict(validate=False), still=still)


def _render(spec: dict[str, Any], *, still: bool = True, **_: object) -> dict[str, Any]:
    spec = spec | {
        "$schema": "https://vega.github.io/schema/vega-lite/v5.json",
        "config": spec.get("config", {}) | CONFIG,
        "usermeta": {"embedOptions": {"renderer": "svg", "actions": False}},
    }
    data: dict[str, Any] = {VEGA_LITE: spec, "text/plain": "Run this cell to see its chart."}
    if still:
        data["image/svg+xml"] = vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])
    return data
