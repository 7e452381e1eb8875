"""The estimators by name, and what each can handle."""

import numpy as np

from ..series.errors import InputError
from ..theory.polynomials import is_stable
from .estimators.least_squares import least_squares
from .estimators.maximum_likelihood import maximum_likelihood
from .likelihood import whiten, whiten_after_start
from .preliminary import by_burg, by_hannan_rissanen, by_innovations, by_moments, by_yule_walker
from .problem import Estimate, Problem

METHODS = {
    "ml": "maximum likelihood",
    "css": "conditional least squares",
    "yule-walker": "Yule-Walker",
    "burg": "Burg's method",
    "innovations": "the innovations method",
    "hannan-rissanen": "Hannan-Rissanen",
    "moments": "the method of moments",
}
DIRECT = {"css": least_squares, "yule-walker": by_yule_walker, "burg": by_burg, "moments": by_moments}
TWO_STEP = {"innovations": by_innovations, "hannan-rissanen": by_hannan_rissanen}


def estimate(problem: Problem, method: str, long_order: int | None, every_start: bool = True) -> Estimate:
    check_reach(problem, method)
    if method == "ml":
        return maximum_likelihood(problem, every_start)
    return TWO_STEP[method](problem, long_order) if method in TWO_STEP else DIRECT[method](problem)


def check_reach(problem: Problem, method: str) -> None:
    preliminary = method not in ("ml", "css")
    beyond = {
        "missing values": method != "ml" and problem.gaps,
        "MA terms": method in ("yule-walker", "burg") and problem.order[2],
        "seasonal AR or MA terms": preliminary and any(problem.seasonal_order[0:3:2]),
        "regressors": preliminary and problem.regressors is not None,
        "fixed ARMA coefficients": preliminary and not problem.free[: problem.size].all(),
    }
    for what, found in beyond.items():
        if found:
            also = " with no long_order" if method in TWO_STEP else ""
            raise InputError(f'The method "{method}" cannot handle {what}; use method="ml"{also}.')


def standardised_errors(problem: Problem, found: Estimate, method: str) -> tuple[np.ndarray, float]:
    """The innovations at an estimate, each over sqrt(r), and the mean of log r.

    With no stationary law there is no exact likelihood: the first p values have no errors, and the mean
    is NaN.
    """
    stationary = method == "ml" or all(is_stable(found.arma[part]) for part in problem.parts[::2])
    (columns,), (log_r,) = (whiten if stationary else whiten_after_start)(problem, found.arma[None])
    return columns[0] - found.linear @ columns[1:], log_r if stationary else np.nan
