"""The lab of lesson 10: from your own order to a cut list."""

import re
from functools import partial
from typing import Any

import ipywidgets as widgets
import pandas as pd

import papercut_lab as pl
from papercut_lab import files
from papercut_lab.bars.report import uncut
from papercut_lab.charts import plan_chart
from papercut_lab.core.exact import shown
from papercut_lab.files.cut_list import sections
from papercut_lab.files.figures import folded
from papercut_lab.files.layout import SHEETS
from papercut_lab.files.orders import OrderReader
from papercut_lab.files.rack import new_rack
from papercut_lab.files.tables import Table, Upload, read_tables

from .grid import Grid, sheet_of
from .lab import Job, Lab, as_html, button, labelled, no_mathematics
from .table_box import TableBox
from .transfer import download_button

TYPED = {
    "kerf": "Kerf",
    "trim_start": "Trim at the start",
    "trim_end": "Trim at the end",
    "max_pieces": "Most pieces on a bar",
    "max_lengths": "Most lengths on a bar",
    "max_surplus": "Surplus allowed, %",
    "min_leftover": "Keep offcuts from",
    "setup_cost": "Cost of a set-up",
}
CHOSEN: dict[str, tuple[str, dict[str, Any]]] = {
    "prefer": ("Prefer", {"nothing": "", "fewer patterns": "patterns", "one offcut": "offcut"}),
    "partial": ("If stock runs out", {"say what to buy": "", "cut what fits": True}),
    "unit": ("Unit", {"as written": ""} | {u: u for u in ("mm", "cm", "m", "in", "ft")}),
    "decimal": ("Decimal mark", {"as written": "", "point": ".", "comma": ","}),
}
DOWNLOADS = {
    "Page to print": (".html", None),
    "Labels": (".html", "labels"),
    "Workbook": (".xlsx", None),
    "CSV": (".csv", None),
    "JSON": (".json", None),
    "New rack": (".csv", "rack"),
}


class Workbench(Lab):
    """`order` and `stock` are pasted cells to start from, and `rules` are `read_order`'s options.

    `scenarios` has the results that were kept, by name.
    """

    def __init__(self, order: str, stock: str, **rules: Any) -> None:
        if strangers := rules.keys() - TYPED.keys() - CHOSEN.keys():
            raise pl.InputError(f"The workbench has no control for {min(strangers)}.")
        self.scenarios: dict[str, pl.Result] = {}
        self.order, self.stock, self.rack = (
            TableBox(what, text, self._complain)
            for what, text in (("order", order), ("stock", stock), ("rack", ""))
        )
        self.order.on_book = self._take_stock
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
        self.seconds = labelled(
            widgets.BoundedIntText, "Time limit, s", 255, value=10, min=1, max=86_400
        )
        self.name = labelled(widgets.Text, "Scenario", 255, placeholder="a name")
        self.keep = button("Keep this plan", self._keep)
        self.restock = button("Use the new rack", self._restock)
        self.recall = labelled(widgets.Dropdown, "Go back to", 255)
        self.recall.observe(lambda change: self._recall(change.new), "value")
        self._reading, self._comparison = widgets.HTML(), widgets.HTML()
        self._reading.add_class("papercut-reading")
        self._settings: dict[str, list[Any]] = {}
        self._downloads = {
            text: download_button(text, partial(self.file, *kind))
            for text, kind in DOWNLOADS.items()
        }
        wrap = {"flex_flow": "row wrap"}
        view = widgets.VBox(
            [
                widgets.HBox([widgets.Label("Download"), *self._downloads.values()], layout=wrap),
                widgets.HBox([self.name, self.keep, self.recall, self.restock], layout=wrap),
                self._comparison,
            ]
        )
        settings = [*self.rules.values(), self.seconds]
        self._reading.layout.width = "100%"
        boxes = [self.order, self.stock, self.rack]
        inputs = [*(box.grid for box in boxes), *settings]
        super().__init__([*boxes, *settings, self._reading], inputs, view)

    def file(self, ending: str, what: str | None = None) -> Upload | None:
        """What a download button saves."""
        try:
            if self.result is None:
                return None
            return Upload(
                f"{what or 'cut-list'}{ending}", files.contents(self.result, ending, what)
            )
        except pl.InputError as error:
            self._complain(str(error))
            return None

    def _refresh(self, _: object = None) -> None:
        self._offer(None)  # the plan is for other settings, and must not be kept or downloaded
        super()._refresh()

    def _compute(self, job: Job, *settings: Any) -> pl.Result:
        order, stock, rack, *values, seconds = settings
        rules = {
            name: x for name, x in zip(self.rules, values, strict=True) if x and str(x).strip()
        }
        reader = OrderReader(
            rules.pop("unit", None), rules.pop("decimal", None), order.choices(), dict(order.rows)
        )
        given = {self.stock.grid: stock, self.rack.grid: rack}
        tables = {grid: own.table() for grid, own in given.items() if any(map(any, own.cells))}
        for grid, table in tables.items():
            reader.choose(table, given[grid].choices(), remnants=grid is self.rack.grid)
        self._reading.value = ""
        try:
            reading = reader.read(order.table(), list(tables.values()), None, rules)
        finally:
            self._if_newest(job, partial(self._explain, reader, tables))
        self._reading.value = (
            f'<div style="line-height: 1.4"><b>How it was read.</b> {as_html(repr(reading))}</div>'
        )
        return reading.solve(time_limit=seconds, progress=job.progress, stop=job.stop)

    def _explain(self, reader: OrderReader, tables: dict[Grid, Table]) -> None:
        self.order.grid.explain(next(iter(reader.tables), None))
        for grid in self.stock.grid, self.rack.grid:
            grid.explain(next((c for c in reader.tables if c.table is tables.get(grid)), None))

    def _fail(self, error: Exception) -> None:
        """A question names the menu that answers it, in place of the option."""
        text = re.sub(
            r"[Ss]et the option column to .*", "Choose the role above the column.", str(error)
        )
        text = re.sub(r"Set the option row to .*", "Choose beside the row's number.", text)
        super()._fail(pl.InputError(text) if isinstance(error, pl.InputError) else error)
        self._offer(None)

    def _show(self, answer: pl.Result) -> None:
        self._offer(answer)
        if answer.plan is None:
            self._complain(repr(answer))
        else:
            missing = list(uncut(answer.problem, answer.plan).items())
            listed = ", ".join(f"{n} × {i.name} ({shown(i.length)})" for i, n in missing[:30])
            self._say(
                f"Not cut: {listed}{', ...' * bool(missing[30:])}." * bool(missing), repr(answer)
            )
        unit = answer.problem.unit or ""
        self._draw(answer.plan and plan_chart(answer.problem, answer.plan, unit))

    def _offer(self, result: pl.Result | None) -> None:
        """A button with nothing to give is disabled."""
        self.result, planned = result, bool(result and result.plan)
        racked = bool(
            result and planned and (len(new_rack(result)) > 1 or self.rack.grid.value.cells)
        )
        for each in self.keep, *self._downloads.values():
            each.disabled = not planned
        self.restock.disabled = self._downloads["New rack"].disabled = not racked
        self.recall.disabled = not self.scenarios

    def _take_stock(self, book: list[Table]) -> None:
        """An order's file may bring its own."""
        own = [table for table in book if folded(table.sheet) in SHEETS["stock"]]
        if 0 < len(own) < len(book):
            self.stock.show(own)

    def _restock(self) -> None:
        if rack := self.file(".csv", "rack"):
            self.stock.grid.drop_rows("remnant")  # they are on the new rack, or used up
            self.rack.grid.value = sheet_of(read_tables(rack)[0])

    def _keep(self) -> None:
        if self.result is None:
            return
        name = self.name.value.strip() or f"Scenario {len(self.scenarios) + 1}"
        while name in self.scenarios:
            name += "'"
        self.scenarios[name], self._settings[name] = self.result, [c.value for c in self._inputs]
        self.name.value = ""
        self.recall.options = [("", None), *((name, name) for name in self.scenarios)]
        self.recall.disabled = False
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
                for f in ("max_pieces", "max_lengths", "max_surplus", "setup_cost", "prefer")
            }
            chosen = {what: value for what, value in rules.items() if value}
            values = {"status": result.status, "pieces not cut": 0} | figures | chosen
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
