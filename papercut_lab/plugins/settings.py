"""SCIP's settings for a model in which variables are still to come."""

from functools import cache
from typing import Any

from pyscipopt import SCIP_PARAMSETTING, Model

# Each of these would assume that SCIP knows every variable, or would solve no LP to price at.
NEEDED = {
    "presolving/maxrounds": 0,
    "presolving/maxrestarts": 0,
    "propagating/maxrounds": 0,
    "propagating/maxroundsroot": 0,
    "conflict/enable": False,
    "misc/usesymmetry": 0,
    "misc/transsolsorig": False,  # the priced variables of a solution do not outlive the solve
    "estimation/restarts/restartpolicy": "n",
    "pricing/delvars": False,
    "pricing/delvarsroot": False,
    "lp/solvefreq": 1,
    "lp/solvedepth": -1,
    "lp/minsolvedepth": 0,
    "lp/disablecutoff": 2,
    "lp/checkfarkas": False,  # SCIP gives up on a proof with reversed signs. We mend and check it.
}
LOOSEST = {
    "numerics/epsilon": 1e-9,
    "numerics/sumepsilon": 1e-6,
    "numerics/feastol": 1e-6,
    "numerics/dualfeastol": 1e-7,
    "numerics/lpfeastolfactor": 1.0,
    "numerics/checkfeastolfac": 1.0,
}


def settle_for_pricing(model: Model) -> None:
    """Override only what a proof depends on. Limits, node selection and your own plugins stay."""
    model.setParams(_built_in() | NEEDED)
    tighten(model)


def tighten(model: Model) -> None:
    """Allow no tolerance to be looser than SCIP's default."""
    model.setParams({name: min(most, model.getParam(name)) for name, most in LOOSEST.items()})


@cache
def _built_in() -> dict[str, Any]:
    """SCIP's own cuts and heuristics are off, and its branching rules rank below ours."""
    model = Model()
    model.setSeparating(SCIP_PARAMSETTING.OFF)
    model.setHeuristics(SCIP_PARAMSETTING.OFF)
    ours = {("separating", "freq"), ("heuristics", "freq"), ("branching", "priority")}
    ours.add(("constraints", "sepafreq"))
    return {
        name: value
        for name, value in model.getParams().items()
        if (name.partition("/")[0], name.rpartition("/")[2]) in ours
    }
