"""The JSON format of problems and results."""

import itertools
import json
import math
from collections import Counter
from collections.abc import Mapping
from typing import Any

from pydantic import Field, StrictInt

from ..catalogue import FAMILIES, family_named
from ..core.errors import InputError, located
from ..core.exact import plain, shown
from ..core.family import Family, check, family_of
from ..core.job import Job
from ..core.records import Record
from ..core.result import Result, Status
from .text import MOST_ENTRIES, TOO_MANY

FORMAT = 1
MOST_OBJECTS = 100_000


class _Certificate(Record):
    worth: StrictInt  # of the whole order
    prices: dict[str, StrictInt]


class _SavedResult(Record):
    status: Status
    objective: int | float | None
    bound: int | float | None
    gap: float | None = None
    goals: dict[str, Any] = Field(default_factory=dict)
    totals: dict[str, Any] = Field(default_factory=dict)
    method: str = ""
    seconds: float = 0
    message: str = ""
    details: dict[str, int | float] = Field(default_factory=dict)
    certificate: dict[str, Any] = Field(default_factory=dict)
    job: dict[str, Any] = Field(default_factory=dict)
    plan: dict[str, Any] | None
    problem: dict[str, Any]


def dumps(thing: Any) -> str:
    """A result carries its problem, so that it can be checked and drawn on its own."""
    if not isinstance(thing, Result):
        return _layout(_header(thing) | _fields(thing)) + "\n"
    totals = thing.totals
    saved = _SavedResult(
        status=thing.status,
        objective=thing.objective,
        bound=thing.bound,
        gap=thing.gap,
        goals={goal: totals[goal] for goal in check(thing.problem, thing.plan).goals},
        totals=totals,
        method=thing.method,
        seconds=round(thing.seconds, 3),
        message=thing.message,
        details=dict(thing.details),
        certificate=_certificate(thing.problem, thing.prices) if thing.prices else {},
        job=_fields(thing.job) if thing.job else {},
        plan=thing.plan and _fields(thing.plan),
        problem=_header(thing.problem) | _fields(thing.problem),
    )
    fields = {name: value for name, value in saved if value != {}}
    return _layout(_header(thing.problem) | fields) + "\n"


def _certificate(problem: Any, prices: Mapping[str, int]) -> dict[str, Any]:
    worth = sum(item.demand * prices.get(item.name, 0) for item in problem.items)
    return {"worth": worth, "prices": dict(prices)}


def in_ascii(text: str) -> str:
    """The same JSON on one line, for a place that might change anything else."""
    return json.dumps(json.loads(text)).replace("_x", "_\\u0078")  # _x0041_ is A in a workbook


def loads(text: str) -> Any:
    """A saved result opens whatever its size."""
    saved = '"status"' in text and '"objective"' in text
    budget = itertools.count() if saved else iter(range(MOST_OBJECTS))

    def read_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if next(budget, None) is None:
            raise InputError(f"there are over {MOST_OBJECTS:,} entries in all, and {TOO_MANY}")
        return _without_repeats(pairs)

    try:
        document = json.loads(text, object_pairs_hook=read_object)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {error.msg.removesuffix(' at')}.") from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or holds a number too long.") from None
    family, fields = opened(document)
    if "status" in fields or "plan" in fields:
        return _result(family, _SavedResult(**fields))
    for name, value in fields.items():
        if (size := _longest(value)) > MOST_ENTRIES:
            raise InputError(f"{name}: has a list of {size:,}, but {TOO_MANY}")
    return family.problem(**fields)


def _longest(value: Any, depth: int = 6) -> int:
    parts = list(value.values()) if isinstance(value, dict) else value
    if not isinstance(parts, list) or not depth:
        return 0
    if len(parts) > MOST_ENTRIES or {list, dict}.isdisjoint(map(type, parts)):
        return len(parts)
    return max(len(parts), *(_longest(part, depth - 1) for part in parts))


def _header(problem: Any) -> dict[str, Any]:
    return {"format": FORMAT, "kind": family_of(problem).kind}


def _fields(problem: Record) -> dict[str, Any]:
    return problem.model_dump(mode="json", exclude_none=True)


def opened(document: Any) -> tuple[Family, dict[str, Any]]:
    """The family that a document names, and its other fields."""
    if not isinstance(document, dict):
        raise InputError('expected a JSON object such as {"format": 1, "kind": "cutting", ...}.')
    fields = dict(document)
    version = fields.pop("format", FORMAT)
    if isinstance(version, bool) or version not in (FORMAT, str(FORMAT)):
        raise InputError(f"format: this release reads format {FORMAT}, not {version!r}.")
    if "kind" not in fields:
        raise InputError(f"kind: is missing. Known: {', '.join(FAMILIES)}.")
    return family_named(fields.pop("kind")), fields


def _result(family: Family, saved: _SavedResult) -> Result:
    """The plan is checked again. So is the bound, if it has a certificate."""
    problem = family.problem(**opened(saved.problem)[1])
    plan = None if saved.plan is None else family.plan(**saved.plan)
    cost = None
    if plan is not None:
        verdict = family.check(problem, plan)
        if not verdict:
            raise InputError("\n".join(f"plan: {fault}" for fault in verdict.faults))
        cost = verdict.cost
    if cost != saved.objective:
        actual = "there is no plan" if cost is None else f"the plan costs {cost}"
        raise InputError(f"objective: the file says {saved.objective}, but {actual}.")
    met = cost is not None and saved.bound is not None
    met = met and math.isclose(cost or 0, saved.bound or 0, rel_tol=1.01 * family.tolerance)
    unproved = saved.status == "optimal" and not met
    if unproved or (plan is None) != (saved.status in ("infeasible", "unknown")):
        raise InputError(f"status: {saved.status!r} does not agree with the plan and the bound.")
    with located("certificate"):
        prices = _proving_prices(family, problem, saved) if saved.certificate else {}
    job = Job(**saved.job) if saved.job else None
    kept = saved.model_dump(
        include={"status", "objective", "bound", "method", "seconds", "message", "details"}
    )
    return Result(problem=problem, plan=plan, prices=prices, job=job, **kept)


def _proving_prices(family: Family, problem: Any, saved: _SavedResult) -> dict[str, int]:
    worth, prices = (value for _, value in _Certificate(**saved.certificate))
    if (bound := family.least_cost(problem, prices)) is None:
        raise InputError("no bound can be worked out from these prices.")
    names = {item.name for item in problem.items}
    for name, price in prices.items():
        if name not in names or price < 0:
            raise InputError(f"prices, {name}: must be an item's, and 0 or more.")
    if (actual := _certificate(problem, prices)["worth"]) != worth:
        raise InputError(f"it says that the order is worth {worth}, but its prices make {actual}.")
    if plain(bound) != saved.bound:
        raise InputError(f"its prices prove a bound of {shown(bound)}, and not {saved.bound}.")
    return prices


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        name, _ = Counter(name for name, _ in pairs).most_common(1)[0]
        owner = f" of {fields['name']!r}" if "name" in fields else ""
        raise InputError(f"the field {name!r}{owner} is given twice.")
    return fields


def _layout(value: Any, margin: str = "") -> str:
    """JSON with each entry of a list on a line of its own, so that it reads like a table."""
    inner = margin + "  "
    if isinstance(value, dict) and value:
        lines = (f"{inner}{json.dumps(key)}: {_layout(part, inner)}" for key, part in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{margin}}}"
    if isinstance(value, list) and value:
        lines = (inner + json.dumps(entry, ensure_ascii=False) for entry in value)
        return "[\n" + ",\n".join(lines) + f"\n{margin}]"
    return json.dumps(value, ensure_ascii=False)
