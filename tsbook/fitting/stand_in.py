"""The model that stands in for the truth in a bootstrap: the most persistent one that the data allow.

An estimate that forgets too quickly has too small a standard error, and as a stand-in it would also make
estimation look harmless. An MA root on the unit circle is the extreme case: its refits all agree with it.
So the stand-in is a cautious point of a confidence region, after Berger and Boos (1994).
"""

from dataclasses import replace

import numpy as np

from ..theory.polynomials import differencing
from ..theory.weights import psi_weights
from .estimators.maximum_likelihood import likelihood_objective
from .objective import Objective
from .problem import Problem
from .search import NUDGE

DROP = 1.353  # in log-likelihood: 1.645^2 / 2, which gives a one-sided 95% confidence limit
ROUNDS = 3
LENGTHS = np.linspace(0, 2.5, 41)  # of the moves tried, where a quadratic log-likelihood would allow 1
LONGEST = 0.6  # the most that length 1 may change a coordinate
FURTHEST = 2_000  # steps ahead


@np.errstate(all="ignore")
def most_persistent(problem: Problem, arma: np.ndarray) -> np.ndarray:
    """The ARMA coefficients, within DROP of the log-likelihood of ``arma``, whose far future is least sure.

    Each round aims a line from ``arma``, by the slopes at the best point so far, and tries points along it.
    An estimate that is not stationary and invertible is left as it is. Section 8.10.
    """
    objective = replace(likelihood_objective(problem), bounded=problem.wholly_free(problem.parts))
    # A root exactly on the circle has no partial autocorrelations.
    best = start = objective.point(arma[None] * (1 - 1e-9))
    if not start.size or not np.allclose(objective.arma(start), arma, rtol=0, atol=1e-4):
        return arma
    for _ in range(ROUNDS):
        # Every slope is zero on the unit circle, so they are taken a little way inside.
        line = start + LENGTHS[:, None] * _uphill(objective, 0.95 * best)
        squares = np.sum(objective.residuals(line) ** 2, axis=1)
        allowed = np.vstack([best, line[problem.nobs / 2 * np.log(squares / squares[0]) <= DROP]])
        best = allowed[[_persistence(objective, allowed).argmax()]]
    return objective.arma(best)[0]


def _uphill(objective: Objective, x: np.ndarray) -> np.ndarray:
    """The move that adds most persistence for a loss of DROP, if the log-likelihood is quadratic."""
    nudged = x + NUDGE * np.eye(x.size + 1, x.size, -1)
    r, values = objective.residuals(nudged), _persistence(objective, nudged)
    jacobian, gradient = (r[1:] - r[0]) / NUDGE, (values[1:] - values[0]) / NUDGE
    information = jacobian @ jacobian.T * objective.problem.nobs / (r[0] @ r[0])
    # The identity keeps the move finite where AR and MA factors cancel.
    move = np.linalg.solve(information + np.eye(x.size), gradient)
    move *= min(np.sqrt(2 * DROP / (gradient @ move)), LONGEST / np.abs(move).max())
    return np.nan_to_num(move)


def _persistence(objective: Objective, x: np.ndarray) -> np.ndarray:
    """For each row of x, log(psi_0^2 + psi_1^2 + ...), as far ahead as the series is long."""
    problem = objective.problem
    delta, count = differencing(*problem.differences), min(len(problem.y), FURTHEST)
    models = zip(*problem.polynomials(objective.arma(x)), strict=True)
    return np.log([np.sum(psi_weights(np.convolve(ar, delta), ma, count - 1) ** 2) for ar, ma in models])
