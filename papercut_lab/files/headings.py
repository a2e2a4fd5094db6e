"""Finding a table's header, its columns and its rows of data, and saying what was passed over."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any, TypeVar

from ..errors import InputError, located, raise_all, unknown
from ..exact import Exact
from .figures import Figures, folded, unit_named
from .tables import Line, Table

T = TypeVar("T")

# In English, Portuguese, Spanish and German. Those after a semicolon give way to those before.
_COUNT = (
    "quantity, qty, qnty, quantities, demand, count, number of pieces, no of pieces, quantidade, "
    "qtd, qtde, qde, quant, demanda, cantidad, cant, ctd, anzahl, anz, menge, stuckzahl, "
    "stueckzahl, bedarf; pieces, pcs, qt, q, amount, required, pecas, piezas, unidades, uds, "
    "stuck, stueck, stk"
)
WORDS = {
    "length": "length, lengths, len, cut length, piece length, part length, bar length, stock "
    "length, comprimento, comp, compr, comprimento de corte, longitud, largo, longitud de corte, "
    "lange, laenge, schnittlange, zuschnittlange, stangenlange; size, cut, l, tamanho, medida, "
    "tamano, mass, zuschnitt",
    "demand": _COUNT,
    "available": "available, in stock, on hand, disponivel, disponible, disponibles, estoque, "
    f"existencias, bestand, verfugbar, vorrat, {_COUNT}",
    "name": "name, part name, label, nome, nombre, bezeichnung, benennung; part, piece, item, "
    "mark, peca, pieza, teil, bauteil; description, descricao, descripcion, beschreibung; part no, "
    "part number, id, ref, reference, code, codigo, referencia, artikel, etiqueta; pos, position",
    "material": "material, materials, werkstoff; profile, perfil, profil, section",
    "cost": "cost, price, unit price, unit cost, price per bar, cost per bar, preco, custo, "
    "precio, costo, coste, preis, kosten",
    "remnant": "remnant, offcut, leftover, retalho, sobra, retal, sobrante, rest, reststuck",
    "unit": "unit, units, uom, unidade, unidad, einheit",
    "product": "product, products, produto, producto, produkt; name, grade, item, nome, nombre",
    "lots": f"lots, lot count, number of lots, lotes, lose, {_COUNT}",
    "minutes": "minutes, run time, run minutes, minutos, minuten",
    "due": "due, due date, prazo, plazo, termin",
    "tonnes": "tonnes, tonnage, toneladas, tonnen",
    "least": "least, least lot",
    "greatest": "greatest, greatest lot",
    "width": "width, largura, ancho, breite",
    "thickness": "thickness, espessura, espesor, dicke",
    "weight": "weight, peso, gewicht",
    "steel": "steel, aco, acero, stahl",
}
TOTAL = re.compile(
    r"(grand |sub-? ?)?(totals?|totais|totales|sum|soma|suma|(gesamt|zwischen)?summe|gesamt)"
    r"( geral| general| pieces| length)? ?[:.]?"
)
YES = {"yes", "y", "true", "x", "1", "sim", "si", "ja", "wahr", "verdadeiro", "verdadero"}
NO = {"no", "n", "false", "0", "-", "nao", "nein", "falsch", "falso"}


def parsed(heading: str) -> tuple[str, str]:
    """A heading's words, and its unit or whatever else is in its brackets."""
    text = folded(heading)
    if bracket := re.fullmatch(r"(.*?)[(\[](?:(?:in|em|en) )?(.*)[)\]][\s:*]*", text):
        text, unit = bracket[1], bracket[2].strip()
    else:
        last = re.fullmatch(r"(.*?\w)(?:[ _](?:in|em|en))?[ _,/-]+([^ _,/-]+?):?", text)
        text, unit = (last[1], last[2]) if last and unit_named(last[2]) else (text, "")
    return " ".join(re.findall(r"[^\W_]+", text)), unit


def _rank(field: str, words: str) -> int | None:
    levels = [field.replace("_", " "), *WORDS.get(field, "").split(";")]
    return next((max(1, k) for k, ws in enumerate(levels) if words in ws.strip().split(", ")), None)


class Columns:
    """A table read as these `fields`. `chosen` gives a field's heading or number, or "" for none.

    `notes` tells the user how it was read. `faults` gathers what is wrong, to be raised at once.
    """

    def __init__(
        self,
        table: Table,
        fields: Collection[str],
        key: str,
        chosen: Mapping[str, str | int] | None = None,
    ) -> None:
        """The header is the row near the top with the most known headings, `key` among them."""
        self.table, self.notes, self.faults = table, list[str](), list[str]()
        self._chosen = dict(chosen or {})
        if strangers := [field for field in self._chosen if field not in fields]:
            raise InputError(f"columns: {unknown('field', strangers[0], fields)}")
        readings = [(self._named(row, fields), k) for k, row in enumerate(table.rows[:30])]
        named, start = max(
            ((named, k) for named, k in readings if key in named),
            key=lambda pair: (len(pair[0]), -pair[1]),
            default=({}, -1),
        )
        self.header = table.rows[start] if named else None
        self.rows, self.at = table.rows[start + 1 :], dict[str, int]()
        for row in table.rows[: max(0, start)]:
            self.pass_over(row, "above the header")
        for field, places in named.items():
            if len(places) > 1 and field != "name":
                both = " and ".join(self.title(k) for k in places)
                self.faults.append(
                    f"row {table.rows[start].number}: {both} could each be the {field}. "
                    f"Rename one, or set the option column to {field}=HEADING."
                )
            self.at[field] = places[0]
        for field, choice in self._chosen.items():
            if str(choice).isdecimal() and 0 <= int(choice) - table.first_column < self.width:
                self.at[field] = int(choice) - table.first_column
            elif choice != "" and field not in self.at:
                self.faults.append(f"there is no column {choice!r} for the {field}.")
        self.raise_faults()

    def _named(self, row: Line, fields: Collection[str]) -> dict[str, list[int]]:
        ranked: dict[str, list[tuple[int, int]]] = {}
        wanted = {folded(str(choice)): field for field, choice in self._chosen.items() if choice}
        for k, cell in enumerate(row.cells):
            if not cell or len(cell) > 80 or cell.isdigit():
                continue
            words = parsed(cell)[0] or parsed(f"length {cell}")[0] * bool(unit_named(cell))
            own = [f for f in fields if f not in self._chosen]
            ranks = [(0, wanted[folded(cell)])] if folded(cell) in wanted else []
            ranks += [(0, f) for f in own if f == cell]
            ranks += [(rank, f) for f in own if (rank := _rank(f, words))]
            if ranks:
                ranked.setdefault(min(ranks)[1], []).append((max(1, min(ranks)[0]), k))
        return {f: [k for rank, k in each if rank == min(each)[0]] for f, each in ranked.items()}

    @property
    def width(self) -> int:
        return len(self.table.rows[0].cells)

    @property
    def unused(self) -> list[int]:
        spare = (k for k in range(self.width) if k not in self.at.values())
        return [k for k in spare if any(row.cells[k] for row in self.rows)]

    def title(self, k: int) -> str:
        heading = self.header and self.header.cells[k]
        return f"column {heading!r}" if heading else f"column {k + self.table.first_column}"

    def bracket(self, field: str) -> str:
        return parsed(self.header.cells[self.at[field]])[1] if self.header else ""

    def figures(self, numbers: list[str], counts: list[str], decimal: str | None) -> Figures:
        cells, whole = (
            [row.cells[self.at[f]] for f in fields if f in self.at for row in self.rows]
            for fields in (numbers, counts)
        )
        self._figures = Figures(cells, whole, decimal, self.table.separator)
        return self._figures

    def data(
        self, needed: Collection[str], *, remarks: bool = True
    ) -> Iterator[tuple[Line, dict[str, str]]]:
        """The filled cells by field, of each row that is not a heading, a remark or a total."""
        sums: dict[str, list[Exact]] = {field: [0, 0] for field in self.at}  # in all, and lately
        for row in self.rows:
            given = {field: row.cells[k] for field, k in self.at.items() if row.cells[k]}
            values = {f: x for f, cell in given.items() if (x := self._amount(cell)) is not None}
            labels = [c for c in row.cells if c[:1].isalpha() and TOTAL.fullmatch(folded(c[:30]))]
            adds_up = [f for f in values if f != "name" and values[f] and values[f] in sums[f]]
            whole = all(field in given and given[field] not in labels for field in needed)
            bare = row is self.rows[-1] and not whole and 0 < len(adds_up) == len(given)
            if self.header and row.cells == self.header.cells:
                self.pass_over(row, "the header again")
            elif bare or (labels and (adds_up or not whole)):
                self.pass_over(row, "a total")
                sums = {field: [total, 0] for field, (total, _) in sums.items()}
            elif not given.keys() - ({"name", "material", "unit"} if remarks else set()):
                self.pass_over(row, "which has no figures")
            elif self._spills(row):
                self.fault(row, None, "has more cells than the header. Is a comma part of a value?")
            else:
                if labels:
                    self.notes.append(f"Row {row.number} is no sum of those above, and is read.")
                for field, x in values.items():
                    sums[field] = [total + x for total in sums[field]]
                yield row, given

    def _amount(self, cell: str) -> Exact | None:
        try:
            return self._figures.length(cell)[0] if re.match(r"[\d.,+-]", cell) else None
        except ValueError:
            return None

    def _spills(self, row: Line) -> bool:
        beyond = row.cells[self.header.written :] if self.header else []
        return self.table.separator == "," and any(cell[:1].isdigit() for cell in beyond)

    def pass_over(self, row: Line, why: str) -> None:
        text = " | ".join(filter(None, row.cells))
        self.notes.append(f"Left out row {row.number}, {why}: {text[:70]}")

    def fault(self, row: Line, field: str | None, cause: object) -> None:
        column = f", {self.title(self.at[field])}" if field in self.at else f", {field}"
        text = str(cause) + "." * (not str(cause).endswith((".", "?")))
        self.faults.append(f"row {row.number}{column if field else ''}: {text}")

    def record(
        self,
        row: Line,
        given: Mapping[str, str],
        readers: Mapping[str, Callable[[str], Any]],
        make: Callable[..., T],
    ) -> T | None:
        """Read each cell by its field's reader, if any. None if there are faults."""
        values, bad = {}, set[str | None]()
        for field, cell in given.items():
            try:
                values[field] = readers.get(field, str)(cell)
            except ValueError as cause:
                self.fault(row, field, cause)
                bad.add(field)
        try:
            made = make(**values)
        except InputError as error:
            for line in str(error).splitlines():
                named = re.fullmatch(r"(\w+)(?:, entry \d+)?: (.*)", line)
                if (named and named[1]) not in bad:
                    self.fault(row, *(named.groups() if named else (None, line)))
            return None
        return None if bad else made

    def raise_faults(self) -> None:
        with located(self.table.place):
            raise_all(self.faults)

    def account(self) -> list[str]:
        """How the table was read, as sentences."""
        used = "; ".join(f"{field} from {self.title(k)}" for field, k in self.at.items())
        lines = [f"{self.table.place}: {self.table.form}. Read {used}."]
        if self.unused:
            lines.append(f"Not used: {', '.join(map(self.title, self.unused))}.")
        return [*lines, *self.notes, *filter(None, [self._figures.note])]


def truth(cell: str) -> bool:
    if folded(cell) not in YES | NO:
        raise ValueError(f"must be yes or no, not {cell[:60]!r}")
    return folded(cell) in YES
