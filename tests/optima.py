"""Comparing a method with known optima."""

import math

import papercut_lab as pl


def assert_exact(cases, **options):
    for seed, (problem, optimum) in enumerate(cases):
        result = pl.solve(problem, **options)
        if optimum == math.inf:
            assert result.status == "infeasible" and result.message, seed
        else:
            assert (result.status, result.objective) == ("optimal", optimum), seed
