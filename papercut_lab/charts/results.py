"""The picture of a plan or a result, for each family."""

import textwrap
from collections.abc import Callable
from typing import Any

import altair as alt

from ..families import family_of
from ..result import Result
from .cutting import cutting_chart, items_chart
from .leftovers import leftovers_chart
from .mill import demand_chart, mill_chart
from .modes import bills_chart, modes_chart
from .saw_cycles import cycles_chart
from .sequencing import heat_map, sequence_chart
from .strips import coils_chart, stock_chart
from .tardiness import schedule_chart

_PLAN_CHARTS: dict[str, Callable[..., Any]] = {
    "cutting": cutting_chart,
    "leftovers": leftovers_chart,
    "tardiness": schedule_chart,
    "saw_cycles": cycles_chart,
    "modes": modes_chart,
    "sequencing": sequence_chart,
    "strips": coils_chart,
    "mill": mill_chart,
}
_ORDER_CHARTS: dict[str, Callable[..., Any]] = {
    "modes": bills_chart,
    "sequencing": heat_map,
    "strips": stock_chart,
    "mill": demand_chart,
}


def order_chart(problem: Any, unit: str = "") -> Any:
    """What any family's problem asks for, to scale."""
    return _ORDER_CHARTS.get(family_of(problem).kind, items_chart)(problem, unit)


def plan_chart(problem: Any, plan: Any, unit: str = "") -> Any:
    """Any family's plan. `unit` is named on the axis."""
    return _PLAN_CHARTS[family_of(problem).kind](problem, plan, unit)


def result_chart(result: Result, unit: str = "") -> alt.TopLevelMixin:
    if result.plan is None:
        raise ValueError(f"There is no plan to draw. {result!r}")
    chart = plan_chart(result.problem, result.plan, unit)
    chart.title = {"text": textwrap.wrap(repr(result), 95), "fontSize": 13}
    return chart
