"""The words that people put in tables."""

import re

from .figures import folded, unit_named

# In English, Portuguese, Spanish and German. Those after a semicolon give way to those before.
_COUNT = (
    "quantity, qty, qnty, quantities, demand, count, number of pieces, no of pieces, quantidade, "
    "qtd, qtde, qde, quant, demanda, cantidad, cant, ctd, anzahl, anz, menge, stuckzahl, "
    "stueckzahl, bedarf; pieces, pcs, qt, q, amount, required, pecas, piezas, unidades, uds, "
    "stuck, stueck, stk"
)
WORDS = {
    "length": "length, lengths, len, cut length, cutting length, piece length, part length, item "
    "length, unit length, length each, comprimento, comp, compr, comprimento de corte, comprimento "
    "unitario, longitud, largo, longitud de corte, longitud unitaria, lange, laenge, schnittlange, "
    "zuschnittlange, einzellange; size, cut, l, tamanho, medida, tamano, zuschnitt; bar length, "
    "stock length, stangenlange, comprimento da barra, longitud de barra",
    "demand": _COUNT,
    "available": "available, in stock, on hand, qty on hand, qty in stock, quantity in stock, "
    "disponivel, disponible, disponibles, estoque, quantidade em estoque, existencias, bestand, "
    f"lagerbestand, verfugbar, vorrat, {_COUNT}",
    "name": "name, part name, label, nome, nombre, bezeichnung, benennung; part, piece, item, "
    "mark, peca, pieza, teil, bauteil; description, descricao, descripcion, beschreibung; part no, "
    "part number, id, ref, reference, code, codigo, referencia, artikel, etiqueta; pos, position",
    "material": "material, materials, werkstoff",
    "profile": "profile, perfil, profil, section",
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
_TOTAL = r"\b((sub-?)?(totals?|totais|totales)|sum|soma|suma|\w*summen?|(ins)?gesamt\w*)\b"
MEASURES = r"(mm|cm|m|ft|in|kg|t|lbs?|met(re|er|ro)s?|foot|feet|inch|lfm)"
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


def rank_of(field: str, words: str) -> int | None:
    levels = [field.replace("_", " "), *WORDS.get(field, "").split(";")]
    return next((max(1, k) for k, ws in enumerate(levels) if words in ws.strip().split(", ")), None)


def says_total(cell: str) -> bool:
    return not cell[:1].isdigit() and bool(re.search(_TOTAL, folded(cell[:60])))


def truth(cell: str) -> bool:
    if folded(cell) not in YES | NO:
        raise ValueError(f"must be yes or no, not {cell[:60]!r}")
    return folded(cell) in YES
