"""Conditional least squares: take the first p values as given and the shocks before them as zero."""

import numpy as np

from ....theory.polynomials import apply_filter, recur
from ..likelihood import Whitened
from ..problem import Estimate, FittingProblem
from .objective import Objective


def conditional_residuals(problem: FittingProblem, arma: np.ndarray) -> Whitened:
    """e_t = phi(B) w_t - theta_1 e_(t-1) - ..., for t > p, under each row of ``arma``.

    Section 7.1, equation (7.2).
    """
    residuals = [
        recur(ma, apply_filter(ar, [1.0], problem.columns)[:, len(ar) - 1 :])
        for ar, ma in zip(*problem.polynomials(arma), strict=True)
    ]
    return Whitened(np.array(residuals), np.zeros(len(arma)))


def least_squares(problem: FittingProblem) -> Estimate:
    """Minimise the sum of the squared e_t, starting from white noise. sigma^2 is their mean square.

    Section 7.1, equation (7.1).
    """
    # The zero start is forgotten only by an invertible model, so the search keeps to those.
    objective = Objective(problem, conditional_residuals, problem.wholly_free(problem.parts[1::2]))
    ends = objective.search(np.zeros((1, problem.size)))
    return objective.estimate(ends.points[0], ends.converged[0])
