"""The large-sample covariances of the preliminary estimators, and of the sample mean that goes with them.

Each reads its estimates off a long autoregression or its psi weights. Those weights have the error
psi(B) xi(B), where xi_1, xi_2, ... are independent with variance 1/n. An error in phi and theta must
account for it, so to first order

    sum_j d(phi_j) B^j psi(B) + sum_j d(theta_j) B^j = theta(B) xi(B).

The innovations method solves this at the lags 1, ..., p + q. Hannan-Rissanen and Yule-Walker solve it
by least squares over all lags.
"""

import numpy as np
from scipy import linalg

from ....series.limits import MAX_LAG
from ....theory.polynomials import is_stable
from ....theory.weights import psi_weights
from ..likelihood import whiten
from ..problem import FittingProblem

ALL_LAGS = 2 * MAX_LAG


def covariance(problem: FittingProblem, arma: np.ndarray, lags: int) -> np.ndarray:
    (p, _, q), (ar, ma) = problem.order, problem.polynomials(arma)
    if not is_stable(arma[:p]):
        return np.full((problem.size + len(problem.columns) - 1,) * 2, np.nan)
    psi = psi_weights(ar, ma, max(lags - 1, 0))
    shifted = np.hstack([np.tril(linalg.toeplitz(psi, np.zeros(p + 1)))[:lags, :p], np.eye(lags, q)])
    effects = np.reshape([np.convolve(row, ma[::-1])[q:] for row in np.linalg.pinv(shifted)], (p + q, lags))
    return with_mean(problem, arma, effects @ effects.T / problem.nobs)


def with_mean(problem: FittingProblem, arma: np.ndarray, covariance: np.ndarray) -> np.ndarray:
    """Add the sample mean, whose variance is sigma^2 (theta(1) / phi(1))^2 / n."""
    if len(problem.columns) == 1:
        return covariance
    ar, ma = problem.polynomials(arma)
    sigma2 = np.mean(whiten(problem, arma[None]).columns[0, 0] ** 2)
    return linalg.block_diag(covariance, sigma2 * (ma.sum() / ar.sum()) ** 2)
