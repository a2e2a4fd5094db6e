"""# Offcuts

A saw cuts pieces from a bar. Each cut turns a `kerf` of the bar to dust. The data is made up.
"""

from papercut_lab.course import Call, Exercise


def offcut(bar, pieces, kerf):
    """Return the length that is left of the `bar` once these `pieces` are cut from it.

    The last piece needs no cut if it reaches the end of the bar.
    """
    return max(0, bar - sum(pieces) - kerf * len(pieces))


def visible(answer, rng):
    for count in (1, 2, 5):
        pieces, left = [rng.randint(20, 90) for _ in range(count)], rng.randint(1, 50)
        call = Call(answer, sum(pieces) + 3 * count + left, pieces, 3)
        call.require(call.is_about(left), "Does each piece take one cut?")


def hidden(answer, rng):
    for kerf in (2, 5):
        pieces = [rng.randint(20, 90) for _ in range(2)]
        call = Call(answer, sum(pieces) + kerf, pieces, kerf)
        call.require(call.is_about(offcut(sum(pieces) + kerf, pieces, kerf)), "Nothing is left.")


EXERCISES = [
    Exercise("offcut", visible, ["Start from the bar, and take away all that it loses."], hidden),
]
