"""The checks and hints of the course's exercises, and what a teacher needs to write more."""

from .checks.checking import Call, Exercise, Large
from .exercises import borrow, check_answer, hint
from .overview import progress
from .own_tree import record_tree
from .sheets import load_exercises

__all__ = [
    "Call",
    "Exercise",
    "Large",
    "borrow",
    "check_answer",
    "hint",
    "load_exercises",
    "progress",
    "record_tree",
]
