"""The lab of lesson 10: from your own order to a cut list."""

from functools import partial
from typing import Any

import ipywidgets as widgets
import pandas as pd

import papercut_lab as pl
from papercut_lab import files
from papercut_lab.charts import plan_chart
from papercut_lab.files.cut_list import sections
from papercut_lab.files.tables import Upload

from .lab import Job, Lab, as_html, labelled, no_mathematics
from .table_box import TableBox
from .transfer import download_button

TYPED = {
    "kerf": "Kerf",
    "trim_start": "Trim at the start",
    "trim_end": "Trim at the end",
    "max_pieces": "Most pieces on a bar",
    "max_lengths": "Most lengths on a bar",
    "max_surplus": "Surplus allowed, %",
}
CHOSEN: dict[str, tuple[str, dict[str, Any]]] = {
    "prefer": ("Prefer", {"nothing": "", "fewer patterns": "patterns", "one offcut": "offcut"}),
    "partial": ("If stock runs out", {"say what to buy": "", "cut what fits": True}),
    "unit": ("Unit", {"as written": ""} | {u: u for u in ("mm", "cm", "m", "in", "ft")}),
    "decimal": ("Decimal mark", {"as written": "", "point": ".", "comma": ","}),
}
DOWNLOADS = {".html": "Page to print", ".xlsx": "Workbook", ".csv": "CSV", ".json": "JSON"}


class Workbench(Lab):
    """`order` and `stock` are pasted cells to start from, and `rules` are `read_order`'s options.

    `scenarios` has the results that were kept, by name.
    """

    def __init__(self, order: str, stock: str, **rules: Any) -> None:
        if strangers := rules.keys() - TYPED.keys() - CHOSEN.keys():
            raise pl.InputError(f"The workbench has no control for {min(strangers)}.")
        self.scenarios: dict[str, pl.Result] = {}
        self.order, self.stock = (
            TableBox(what, text, self._say) for what, text in (("order", order), ("stock", stock))
        )
        typed: dict[str, Any] = {"width": 255, "continuous_update": False}
        self.rules = {
            name: labelled(widgets.Text, label, value=str(rules.get(name, "")), **typed)
            for name, label in TYPED.items()
        } | {
            name: labelled(
                widgets.Dropdown, label, 255, options=options, value=rules.get(name) or ""
            )
            for name, (label, options) in CHOSEN.items()
        }
        self.columns = labelled(
            widgets.Text, "Columns", placeholder="length=B; quantity=N", **typed
        )
        self.seconds = labelled(
            widgets.BoundedIntText, "Time limit, s", 255, value=10, min=1, max=86_400
        )
        self.name = labelled(widgets.Text, "Scenario", 255, placeholder="a name")
        self.keep = widgets.Button(description="Keep this plan")
        self.keep.on_click(lambda _: self._keep())
        self.recall = labelled(widgets.Dropdown, "Go back to", 255)
        self.recall.observe(lambda change: self._recall(change.new), "value")
        self._reading, self._comparison = widgets.HTML(), widgets.HTML()
        self._reading.add_class("papercut-reading")
        self._settings: dict[str, list[Any]] = {}
        downloads = [download_button(text, partial(self.file, e)) for e, text in DOWNLOADS.items()]
        wrap = {"flex_flow": "row wrap"}
        view = widgets.VBox(
            [
                widgets.HBox([widgets.Label("Download"), *downloads], layout=wrap),
                widgets.HBox([self.name, self.keep, self.recall], layout=wrap),
                self._comparison,
            ]
        )
        settings = [*self.rules.values(), self.columns, self.seconds]
        self._reading.layout.width = "100%"
        controls = [self.order, self.stock, *settings, self._reading]
        super().__init__(controls, [self.order.text, self.stock.text, *settings], view)

    def file(self, ending: str) -> Upload | None:
        """What a download button saves."""
        try:
            if self.result is None:
                raise pl.InputError("There is no plan to download yet.")
            return Upload(f"cut-list{ending}", files.contents(self.result, ending))
        except pl.InputError as error:
            self._say(str(error))
            return None

    def _refresh(self, _: object = None) -> None:
        self.result = None  # it is for other settings, and must not be kept or downloaded
        super()._refresh()

    def _compute(self, job: Job, *settings: Any) -> pl.Result:
        _, _, *values, columns, seconds = settings
        rules = {
            name: x for name, x in zip(self.rules, values, strict=True) if x and str(x).strip()
        }
        pairs = (choice.partition("=")[::2] for choice in columns.split(";") if choice.strip())
        chosen = {field.strip(): heading.strip() for field, heading in pairs}
        self._reading.value = ""
        reading = pl.read_order(self.order.source, self.stock.source, columns=chosen, **rules)
        self._reading.value = (
            f'<div style="line-height: 1.4"><b>How it was read.</b> {as_html(repr(reading))}</div>'
        )
        return pl.solve(reading.problem, time_limit=seconds, progress=job.progress, stop=job.stop)

    def _show(self, answer: pl.Result) -> None:
        self.result = answer
        self._say("", repr(answer))
        unit = answer.problem.unit or ""
        self._draw(answer.plan and plan_chart(answer.problem, answer.plan, unit))

    def _keep(self) -> None:
        if self.result is None:
            return self._say("There is no plan to keep yet.")
        name = self.name.value.strip() or f"Scenario {len(self.scenarios) + 1}"
        while name in self.scenarios:
            name += "'"
        self.scenarios[name], self._settings[name] = self.result, [c.value for c in self._inputs]
        self.name.value = ""
        self.recall.options = [("", None), *((name, name) for name in self.scenarios)]
        table = no_mathematics(self.comparison().to_html(border=0, justify="right", na_rep=""))
        self._comparison.value = (
            f'<div class="jp-RenderedHTMLCommon" style="line-height: 1.2">{table}</div>'
        )

    def comparison(self) -> pd.DataFrame:
        """The kept scenarios side by side."""
        columns = {}
        for name, result in self.scenarios.items():
            rows = sections(result)["Summary"][1:]
            figures = {row["what"]: row["value"] for row in rows}
            rules = {
                TYPED.get(f, f).lower(): getattr(result.problem, f)
                for f in ("max_pieces", "max_lengths", "max_surplus", "prefer")
            }
            values = {"status": result.status} | figures | {k: v for k, v in rules.items() if v}
            columns[name] = {
                k: v if isinstance(v, str) else f"{float(v):.10g}" for k, v in values.items()
            }
        return pd.DataFrame(columns)

    def _recall(self, name: str | None) -> None:
        if name is None:
            return
        with self._showing:
            for control, value in zip(self._inputs, self._settings[name], strict=True):
                control.value = value
            if self._newest:
                self._newest.stop.set()
            self._reading.value, self._newest = "", None  # the kept plan is shown, and no other
            self._stop.layout.display = "none"
            self._show(self.scenarios[name])
        self.recall.value = None
