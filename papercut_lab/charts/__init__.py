"""Altair charts of orders, plans and searches. Call `enable` to see them with no internet."""

from .comparison import cost_chart, factor_chart, tradeoff_chart
from .cutting import pattern_chart
from .display import enable
from .leftovers import rack_chart
from .results import order_chart, plan_chart
from .tree import tree_chart

__all__ = [
    "cost_chart",
    "enable",
    "factor_chart",
    "order_chart",
    "pattern_chart",
    "plan_chart",
    "rack_chart",
    "tradeoff_chart",
    "tree_chart",
]
