"""The time that the rolling mill takes: section 1.4 of the thesis."""

import math
from fractions import Fraction

from ..core.errors import InputError
from ..core.exact import Exact, exact, shown
from .problem import Coil, RollingMill

DENSITY = 0.00785  # kilograms in a metre of steel that is 1 mm wide and 1 mm thick


def passes(mill: RollingMill, coil: Coil, thickness: Exact) -> int:
    """(1.5), exactly: in floating point, (2.0 - 1.2) / 0.8 need not be 1."""
    return math.ceil(Fraction(coil.thickness - thickness) / mill.max_reduction)


def rolling_minutes(mill: RollingMill, coil: Coil, thickness: Exact) -> float:
    """(1.11), for one sub-coil of any width. A single pass runs at the slower of the end speeds."""
    if not 0 < (thickness := exact(thickness)) <= coil.thickness:
        raise InputError(f"A coil {shown(coil.thickness)} thick cannot be made {shown(thickness)}.")
    if not (count := passes(mill, coil, thickness)):
        return 0.0
    ratio = float(thickness) / float(coil.thickness)
    stretch = 2 - ratio if mill.elongation == "thesis" else 1 / ratio  # (1.8)
    growth = stretch ** (1 / count)  # (1.10)
    ends = float(mill.first_speed), float(mill.last_speed)
    speeds = (
        [ends[0], *[float(mill.middle_speed)] * (count - 2), ends[1]] if count > 1 else [min(ends)]
    )
    metres = float(coil.weight) / float(coil.width * coil.thickness) / DENSITY  # (1.1)
    running = sum(metres * growth**p / speed for p, speed in enumerate(speeds, 1))
    standing = mill.start_minutes + mill.adjust_minutes * (count - 1) + mill.end_minutes
    return round(running + float(standing), 6)
