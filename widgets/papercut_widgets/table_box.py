"""A table that can be uploaded, pasted or typed."""

import csv
import io
import re
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

import papercut_lab as pl
from papercut_lab.files.layout import pick
from papercut_lab.files.tables import Figure, Table, Upload, read_tables

from .transfer import upload_button


class TableBox(widgets.VBox):
    """An upload is shown as text. Until that is edited, it is the file itself that is read."""

    def __init__(self, what: str, text: str, complain: Callable[[str], None]) -> None:
        self._what, self._complain = what, complain
        self._file: Upload | None = None
        self._shown = ""
        self.text = widgets.Textarea(
            text, rows=9, layout={"width": "400px"}, continuous_update=False
        )
        self.sheet = widgets.Dropdown(layout={"display": "none", "width": "170px"})
        self.sheet.observe(lambda _: self._show(), "value")
        self._book: list[Table] = []
        label = widgets.Label(f"The {what}", layout={"width": "70px"})
        button = upload_button(f"Upload the {what}", self.load, complain)
        super().__init__([widgets.HBox([label, button, self.sheet]), self.text])
        self.add_class(f"papercut-{what}")

    @property
    def source(self) -> Any:
        """A table, or text that `read_order` will take for one."""
        return (
            self._table()
            if self._book and self.text.value == self._shown
            else self.text.value + "\n"
        )

    def load(self, file: Upload) -> None:
        try:
            book = read_tables(file)
        except pl.InputError as error:
            return self._complain(str(error))
        try:
            likely = pick(book, self._what).sheet
        except pl.InputError:
            likely = book[0].sheet  # the list of sheets is on show
        self._book = []
        self.sheet.options = [table.sheet for table in book]
        self.sheet.value, self.sheet.layout.display = likely, None if book[1:] else "none"
        self._book = book
        self._show()

    def _table(self) -> Table:
        return self._book[self.sheet.index]

    def _show(self) -> None:
        if not self._book:
            return
        text, table = io.StringIO(), self._table()
        writer = csv.writer(text, delimiter=table.separator or "\t", lineterminator="\n")
        last = 0
        for number, cells, _ in table.rows:  # rows keep their numbers, where that takes few blanks
            text.write("\n" * min(number - last - 1, 50))
            writer.writerow(
                re.sub(r"\.\d{3}$", r"\g<0>0", c) if isinstance(c, Figure) else c for c in cells
            )
            last = number
        self._shown = self.text.value = text.getvalue()
