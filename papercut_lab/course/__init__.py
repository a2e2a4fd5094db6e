"""The checks and hints of the course's exercises."""

from .exercises import check_answer, hint
from .overview import progress

__all__ = ["check_answer", "hint", "progress"]
