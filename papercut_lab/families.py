"""The register of problem families."""

from . import cutting, leftovers, mill, modes, saw_cycles, sequencing, strips, tardiness
from .errors import InputError, unknown
from .family import Family

FAMILIES = {
    package.FAMILY.kind: package.FAMILY
    for package in (cutting, leftovers, tardiness, saw_cycles, modes, sequencing, strips, mill)
}


def family_named(kind: object) -> Family:
    if not isinstance(kind, str) or kind not in FAMILIES:
        raise InputError(unknown("kind", kind, FAMILIES))
    return FAMILIES[kind]


def family_of(problem: object) -> Family:
    for ancestor in type(problem).__mro__:  # one family's problem may extend another's
        for family in FAMILIES.values():
            if family.problem is ancestor:
                return family
    known = ", ".join(family.problem.__name__ for family in FAMILIES.values())
    raise InputError(f"Expected a problem ({known}), but got a {type(problem).__name__}.")
