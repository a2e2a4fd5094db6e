"""The picture of a result, for each family."""

import textwrap
from collections.abc import Callable
from typing import Any

import altair as alt

from ..families import family_of
from ..result import Result
from .cutting import plan_chart

_PLAN_CHARTS: dict[str, Callable[..., Any]] = {"cutting": plan_chart}


def result_chart(result: Result, unit: str = "") -> alt.TopLevelMixin:
    if result.plan is None:
        raise ValueError(f"There is no plan to draw. {result!r}")
    chart = _PLAN_CHARTS[family_of(result.problem).kind](result.problem, result.plan, unit)
    chart.title = {"text": textwrap.wrap(repr(result), 95), "fontSize": 13}
    return chart
