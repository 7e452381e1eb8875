"""The residuals and the exact likelihood at any estimate, in the data's units."""

import math

import numpy as np
import pandas as pd

from ..series.errors import InputError
from .methods import METHODS, standardised_errors
from .problem import Estimate, Problem


def at_estimate(problem: Problem, estimate: Estimate, method: str) -> tuple[pd.Series, float, float]:
    """The residuals, the log-likelihood and sigma^2."""
    errors, log_r = standardised_errors(problem, estimate, method)
    mean_square = float(np.mean(errors**2))
    if not 1e-26 < mean_square < math.inf:
        raise InputError(
            f"{problem.name} fits the series exactly, or overflows, by {METHODS[method]}. Try another order."
        )
    loglik = -problem.nobs / 2 * (math.log(2 * math.pi * mean_square * problem.scale**2) + 1 + log_r)
    values = np.full(problem.columns.shape[1], np.nan)
    values[problem.gaps.informative if problem.gaps else slice(-len(errors), None)] = problem.scale * errors
    residuals = pd.Series(values, problem.y.index[problem.lost :], name="residual")
    return residuals, float(loglik), (estimate.sigma2 or mean_square) * problem.scale**2
