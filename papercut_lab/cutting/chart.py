"""Plain cutting is drawn as bars are."""

from ..bars.chart import order_chart, plan_chart

__all__ = ["order_chart", "plan_chart"]
