"""The stages of each coil."""

from ..strips.chart import stages_chart

__all__ = ["stages_chart"]
