"""A chart whose clicks reach Python."""

from collections.abc import Callable
from typing import Any

import altair as alt

from papercut_lab.core.display import CONFIG, INK
from papercut_lab.drawing.layers import layer

RING = {"size": 1100, "filled": True, "color": "transparent", "stroke": INK, "strokeWidth": 2.5}


class ClickableChart:
    """For layered charts whose second layer is points, each with a number from 1 in `field`."""

    def __init__(self, chart: alt.LayerChart, field: str, on_click: Callable[[int], None]) -> None:
        self._field, self._on_click = field, on_click
        alt.JupyterChart.enable_offline()
        options = {"actions": False, "renderer": "svg"}
        self.widget: Any = alt.JupyterChart(self._with_rings(chart), embed_options=options)

    def show(self, chart: alt.LayerChart) -> None:
        self.widget.chart = self._with_rings(chart)
        self.widget.selections.observe(self._clicked, "clicked")

    def ring(self, number: int) -> None:
        """Mark the point with this number, and no other."""
        self.widget.params.chosen = number

    def _clicked(self, change: Any) -> None:
        if change.new.value and (number := change.new.value[0].get(self._field)):
            self._on_click(number)

    def _with_rings(self, chart: alt.LayerChart) -> alt.LayerChart:
        """Add clear discs that take the clicks. The chosen one shows its rim."""
        dots: Any = chart.layer[1]
        encoding = {channel: dots.encoding[channel] for channel in ("x", "y", "tooltip")}
        chosen = {"test": f"datum.{self._field} == chosen", "value": 1}
        encoding["strokeOpacity"] = {"condition": chosen, "value": 0}
        discs = layer(dots.data["values"], dots.mark | RING | {"cursor": "pointer"}, **encoding)
        clicked = alt.selection_point(name="clicked", fields=[self._field], toggle=False)
        chart = chart + discs.add_params(clicked)
        chart.config = CONFIG
        return chart.add_params(alt.param(name="chosen", value=-1))
