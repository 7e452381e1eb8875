"""The estimators by name, and what each can handle."""

from functools import partial

import numpy as np

from ....series.errors import InputError
from ..problem import Estimate, FittingProblem
from .least_squares import least_squares
from .maximum_likelihood import maximum_likelihood
from .preliminary import by_burg, by_hannan_rissanen, by_innovations, by_moments, by_yule_walker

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


def estimate(problem: FittingProblem, every_start: bool = True) -> Estimate:
    method, long_order = problem.specification.method, problem.specification.long_order
    check_reach(problem, method)
    if problem.exact:  # nothing is left for AR or MA terms to explain
        linear, size = np.zeros(len(problem.unmix)), problem.size + len(problem.unmix)
        return Estimate(
            np.nan_to_num(problem.known[: problem.size]), linear, partial(np.full, (size, size), np.nan), 1.0
        )
    if method == "ml":
        return maximum_likelihood(problem, every_start)
    return TWO_STEP[method](problem, long_order) if method in TWO_STEP else DIRECT[method](problem)


def check_reach(problem: FittingProblem, method: str) -> None:
    preliminary = method not in ("ml", "css")
    beyond = {
        "missing values": method != "ml" and problem.gaps,
        "MA terms": method in ("yule-walker", "burg") and problem.order[2],
        "seasonal AR or MA terms": preliminary and any(problem.seasonal_order[0:3:2]),
        "regressors": preliminary and len(problem.labels) > problem.size + bool(problem.mean),
        "fixed ARMA coefficients": preliminary and not problem.free[: problem.size].all(),
    }
    for what, found in beyond.items():
        if found:
            also = " with no long_order" if method in TWO_STEP else ""
            raise InputError(f'The method "{method}" cannot handle {what}; use method="ml"{also}.')
