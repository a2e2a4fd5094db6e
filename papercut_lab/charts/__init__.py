"""Altair charts of orders, plans and searches. Call `enable` to see them with no internet."""

from .cutting import order_chart, pattern_chart
from .display import enable
from .leftovers import rack_chart
from .results import plan_chart
from .tree import tree_chart

__all__ = ["enable", "order_chart", "pattern_chart", "plan_chart", "rack_chart", "tree_chart"]
