"""A result as the tables that a shop needs: totals, what to buy, and where to cut."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ..bars.report import Layout, layouts, made, uncut
from ..core.exact import Exact, plain
from ..core.job import Job
from ..core.result import Result, rows_of
from ..cutting import CuttingStock
from ..cutting.report import is_kept, kept, patterns

Records = list[dict[str, Any]]
LENGTHS = ("length", "bar length", "first cut", "last cut", "offcut", "total length")
READING = "How it was read"


def sections(result: Result) -> dict[str, Records]:
    """By title, without the empty ones. Numbers are exact."""
    problem, plan = result.problem, result.plan
    totals: dict[str, Any] = {"result": repr(result)}
    if plan is None or not isinstance(problem, CuttingStock):
        parts = {"Summary": _pairs(totals | result.totals), "Plan": rows_of(result)}
        return {title: records for title, records in parts.items() if records}

    bars, cut = list(layouts(problem, plan)), made(plan)
    taken = Counter[Any]()
    for layout in bars:
        taken[layout.bar] += layout.cut.times
    priced = any(bar.cost is not None for bar in problem.stock)
    stock = [
        {"stock": bar.name, "material": bar.material, "length": bar.length, "bars": count}
        | {"total length": count * bar.length, "cost": count * bar.price if priced else None}
        for bar, count in taken.items()
    ]
    used = sum(count * bar.length for bar, count in taken.items())
    useful = sum(item.length * min(item.demand, cut[item.name]) for item in problem.items)
    job, rack = result.job or Job(), kept(problem, plan)
    missing = uncut(problem, plan)
    setups = (problem.setup_cost or 0) * patterns(plan)
    cost = sum(count * bar.price for bar, count in taken.items()) + setups
    totals |= {
        "job": job.title or None,
        "pieces not cut": sum(missing.values()) or None,
        "bars": taken.total(),
        "patterns": patterns(plan),
        "pieces": cut.total(),
        "cost": cost if priced or setups else None,
        "of which set-ups": setups or None,
        "length of the bars": used,
        "length of the ordered pieces cut": useful,
        "yield, %": round(Fraction(100 * useful, used or 1), 1),
        "length kept as offcuts": sum(length * n for (_, length), n in rack.items()) or None,
        "kerf": problem.kerf,
        "trim at the start": problem.trim_start or None,
        "trim at the end": problem.trim_end or None,
        "unit of length": problem.unit,
    }
    over = {item: cut[item.name] - item.demand for item in problem.items}
    parts = {
        "Summary": _pairs(totals),
        "Purchase list": [row for row, bar in zip(stock, taken, strict=True) if not bar.remnant],
        "From the rack": [row for row, bar in zip(stock, taken, strict=True) if bar.remnant],
        "To the rack": [{"material": m, "length": x, "count": n} for (m, x), n in rack.items()],
        "Not cut": _pieces(missing, job),
        "Surplus": _pieces({item: n for item, n in over.items() if n > 0}, job),
        "Cuts": [row for k, bar in enumerate(bars, 1) for row in _cuts(problem, k, bar, job)],
        READING: [{"note": line} for line in job.reading],
    }
    return {title: _filled(records) for title, records in parts.items() if records}


def for_spreadsheet(result: Result, records: Records) -> Records:
    """With plain numbers, and the unit in the headings."""
    unit = getattr(result.problem, "unit", None)
    units = {name: f"{name} ({unit})" for name in LENGTHS if unit}
    return [
        {units.get(name, name): plain(x) if isinstance(x, Fraction) else x for name, x in r.items()}
        for r in records
    ]


def _cuts(problem: CuttingStock, number: int, layout: Layout, job: Job) -> Iterator[dict[str, Any]]:
    """A cut is where a piece ends, from the start of the bar. The blade runs beyond that mark."""
    at: Exact = problem.trim_start
    for item, count in layout.pieces:
        first, at = at + item.length, at + count * (item.length + problem.kerf)
        yield {
            "pattern": number,
            "bars": layout.cut.times,
            "stock": layout.bar.name,
            "material": layout.bar.material,
            "bar length": layout.bar.length,
            "piece": item.name,
            "length": item.length,
            "on each bar": count,
            "first cut": first,
            "last cut": at - problem.kerf,
            "offcut": layout.offcut,
            "keep the offcut": "yes" if is_kept(problem, layout.offcut) else None,
            "notes": job.remark(item.name) or None,
        }


def _pairs(values: dict[str, Any]) -> Records:
    return [{"what": name, "value": value} for name, value in values.items() if value is not None]


def _pieces(counts: dict[Any, int], job: Job) -> Records:
    return [
        {"piece": item.name, "material": item.material, "length": item.length, "count": count}
        | {"notes": job.remark(item.name) or None}
        for item, count in counts.items()
    ]


def _filled(records: Records) -> Records:
    """Without the columns that are empty."""
    names = [name for name in records[0] if any(r[name] is not None for r in records)]
    return [{name: record[name] for name in names} for record in records]
