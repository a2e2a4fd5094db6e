"""Showing a chart in JupyterLab with no internet.

Altair's own renderers load a script from the web, or use a Vega-Lite newer than JupyterLab's. Our
charts keep to Vega-Lite 5, which JupyterLab draws itself, and carry an SVG for other viewers.
"""

from typing import Any

import altair as alt
import vl_convert

from .theme import CONFIG

VEGA_LITE = "application/vnd.vegalite.v5+json"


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
