"""The parts of a mill's chart."""

from ..mill.chart import flow_chart, layout_charts, slitting_chart

__all__ = ["flow_chart", "layout_charts", "slitting_chart"]
