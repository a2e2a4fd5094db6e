"""The picture of any family's problem or plan."""

from typing import Any

from ..core.family import family_of


def order_chart(problem: Any, unit: str = "") -> Any:
    """What any family's problem asks for, to scale."""
    return family_of(problem).file("chart").order_chart(problem, unit)


def plan_chart(problem: Any, plan: Any, unit: str = "") -> Any:
    """Any family's plan. `unit` is named on the axis."""
    return family_of(problem).file("chart").plan_chart(problem, plan, unit)
