"""Altair charts of orders, plans and searches. Call `enable` to see them with no internet."""

from .cutting import order_chart, pattern_chart, plan_chart
from .display import enable
from .tree import tree_chart

__all__ = ["enable", "order_chart", "pattern_chart", "plan_chart", "tree_chart"]
