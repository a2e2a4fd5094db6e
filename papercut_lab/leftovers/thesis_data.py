"""The eight examples of Farias (2011), and the results printed for them."""

from typing import TYPE_CHECKING

from ..core.errors import InputError
from ..core.shipped import DATA, case
from .problem import Leftovers

if TYPE_CHECKING:
    import pandas as pd


def thesis_example(number: int) -> Leftovers:
    """Example 0 (unlimited stock) to 7, with the goals length, loss and leftovers."""
    if number not in range(8):
        raise InputError(f"The thesis's examples are numbered 0 to 7, not {number!r}.")
    return Leftovers(**case(f"leftovers-farias{int(number)}-least-length"))


def thesis_results() -> "pd.DataFrame":
    """Tables 6.1 to 6.8, a row for each example and method. See data/README.md."""
    import pandas as pd

    return pd.read_csv(DATA / "farias-results.csv").convert_dtypes()
