"""Runs a preliminary estimator on a problem: refuses what it cannot solve, and adds its covariance."""

from functools import partial

import numpy as np

from ....sample.correlation import sample_acvf
from ....series.arguments import whole
from ....series.errors import InputError
from ....series.limits import MAX_LAG
from ....theory.polynomials import from_partials
from ..problem import Estimate, FittingProblem
from . import moments
from .burg import burg
from .hannan_rissanen import hannan_rissanen
from .innovations import innovations
from .large_sample import ALL_LAGS, covariance, with_mean
from .yule_walker import yule_walker


def by_yule_walker(problem: FittingProblem) -> Estimate:
    return _estimate(problem, *yule_walker(problem.columns[0], problem.size))


def by_burg(problem: FittingProblem) -> Estimate:
    with np.errstate(all="ignore"):  # after an exact fit the errors are all zero
        partials, sigma2 = burg(problem.columns[0], problem.size)
    if not (inside := np.abs(partials) < 1).all():
        raise InputError(
            f"An AR({inside.argmin() + 1}) fits the series exactly, so there is nothing random to model."
        )
    return _estimate(problem, from_partials(partials), sigma2)


def by_innovations(problem: FittingProblem, long_order: int | None) -> Estimate:
    p, _, q = problem.order
    m = _long_order(problem, long_order, problem.nobs - 1)
    try:
        return _estimate(problem, innovations(problem.columns[0], p, q, m), lags=p + q)
    except np.linalg.LinAlgError:
        raise InputError(f"The estimated psi weights fit no {problem.name}; try a lower order.") from None


def by_hannan_rissanen(problem: FittingProblem, long_order: int | None) -> Estimate:
    (p, _, q), w = problem.order, problem.columns[0]
    m = _long_order(problem, long_order, len(w) - p - 2 * q - 1)
    return _estimate(problem, hannan_rissanen(w, p, q, m))


def by_moments(problem: FittingProblem) -> Estimate:
    p, _, q = problem.order
    if q == 0:
        return by_yule_walker(problem)
    if (p, q) != (0, 1):
        raise InputError(f'The method of moments fits an MA(1) or an AR(p), not {problem.name}; use "ml".')
    gamma = sample_acvf(problem.columns[0], 1, centre=False)
    if abs(r := gamma[1] / gamma[0]) >= 0.5:
        raise InputError(
            f"The lag-1 autocorrelation is {r:.4f}, and that of an invertible MA(1) lies between "
            '-0.5 and 0.5, so the moment equation has no such solution. Use method="ml".'
        )
    theta, sigma2 = moments.moments(gamma)
    found, variance = _estimate(problem, np.array([theta]), sigma2), moments.variance(theta, problem.nobs)
    return found._replace(covariance=partial(with_mean, problem, found.arma, np.array([[variance]])))


def _estimate(
    problem: FittingProblem, arma: np.ndarray, sigma2: float | None = None, lags: int = ALL_LAGS
) -> Estimate:
    """An estimate whose mean, if it has one, is the sample mean."""
    linear = np.zeros(len(problem.columns) - 1)
    return Estimate(arma, linear, partial(covariance, problem, arma, lags), sigma2)


def _long_order(problem: FittingProblem, m: int | None, most: int) -> int:
    """The m of the innovations and Hannan-Rissanen methods. By default it is (log n)^2, where that fits."""
    least, most = max(problem.size, 1), min(most, MAX_LAG)
    if m is None:
        return min(max(int(np.log(problem.nobs) ** 2), 2 * least), max(most // 2, least))
    return whole(m, "long_order", least, most)
