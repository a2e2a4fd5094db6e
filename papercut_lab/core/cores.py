"""How many processes to run side by side."""

import os


def usable_cores() -> int:
    """Few by default, since a shared server may let its user have less than it shows."""
    asked = os.environ.get("PAPERCUT_WORKERS", "")
    return max(1, int(asked)) if asked.isdecimal() else min(os.cpu_count() or 1, 4)
