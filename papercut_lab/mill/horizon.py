"""A rolling horizon: carry out a plan's first period, and plan again from its stocks."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeVar

from ..core.errors import InputError, unknown
from ..core.records import Record
from ..core.result import Result
from ..core.solving import solve
from .check import Books
from .problem import Mill, MillPlan

R = TypeVar("R", bound=Record)
SheetDemand = Mapping[str, Sequence[int]]


def next_period(problem: Mill, plan: MillPlan, sheet_demand: SheetDemand | None = None) -> Mill:
    """The mill a period later. `sheet_demand` is for the new sub-periods, and by default none."""
    books = Books(problem, plan)
    if books.faults:
        raise InputError("\n".join(books.faults))
    return _after(problem, books, sheet_demand or {})


def rolling_horizon(
    problem: Mill,
    sheet_demands: Sequence[SheetDemand] = (),
    *,
    look_ahead: int | None = None,
    **options: Any,
) -> Iterator[Result]:
    """A result for each period, planned `look_ahead` periods far. It ends at one with no plan.

    `sheet_demands` begins with the second period, and `options` go to `solve`.
    """
    if look_ahead is not None and not (isinstance(look_ahead, int) and look_ahead >= 1):
        raise InputError(f"look_ahead: must be a whole number, 1 or more, not {look_ahead!r}.")
    later = iter(sheet_demands)
    while True:
        yield (result := solve(_window(problem, 0, look_ahead or problem.periods), **options))
        if result.plan is None or problem.periods == 1:
            return
        problem = _after(problem, Books(result.problem, result.plan), next(later, {}))


def _after(problem: Mill, books: Books, sheet_demand: SheetDemand) -> Mill:
    if problem.periods == 1:
        raise InputError("That was the last period.")
    names = [sheet.name for sheet in problem.sheets]
    if strangers := [name for name in sheet_demand if name not in names]:
        raise InputError(unknown("sheet", strangers[0], names))
    later, end = _window(problem, 1, problem.periods), problem.sub_periods - 1
    return later.replace(
        jumbos=[jumbo.replace(stock=books.stocks[jumbo.name, 0]) for jumbo in later.jumbos],
        reels=[reel.replace(stock=books.stocks[reel.name, 0]) for reel in later.reels],
        sheets=[
            s.replace(stock=books.stocks[s.name, end], demand=sheet_demand.get(s.name, 0))
            for s in later.sheets
        ],
    )


def _window(problem: Mill, start: int, stop: int) -> Mill:
    """Only these periods. A reel that has orders in others does not become an intermediate one."""

    def cut(record: R) -> dict[str, Any]:
        kinds = ("cost", "demand", "capacity")
        series = ((f, x) for f, x in record if f.endswith(kinds) and isinstance(x, tuple))
        return {f: x[start:stop] for f, x in series if len(x) > 1 and not f.startswith("sheeting")}

    jumbos = {jumbo.name for jumbo in problem.jumbos}
    fields = cut(problem) | {"periods": min(stop, problem.periods) - start}
    fields["exact_demand"] = problem.exact_demand and stop >= problem.periods
    for field in "grammages", "jumbos", "reels":
        fields[field] = [record.replace(**cut(record)) for record in getattr(problem, field)]
    fields["operations"] = [
        o.replace(**cut(o)) if o.cuts in jumbos else o for o in problem.operations
    ]
    if not problem.intermediate_reels and all(any(reel.demand) for reel in problem.reels):
        fields["intermediate_reels"] = True
    return problem.replace(**fields)
