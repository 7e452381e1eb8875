"""The one door to every estimator."""

from collections.abc import Mapping, Sequence
from functools import partial

import pandas as pd

from ..series.arguments import one_of
from ..series.check import SeriesLike
from ..series.errors import InputError
from ..series.summer_time import check_daily_season
from .methods import METHODS, TWO_STEP, estimate
from .problem import Estimate, Problem
from .residuals import at_estimate
from .result import Fit


def fit(
    y: SeriesLike,
    order: Sequence[int],
    seasonal_order: Sequence[int] | None = None,
    mean: bool | str = "auto",
    method: str = "ml",
    long_order: int | None = None,
    regressors: pd.DataFrame | None = None,
    fixed: Mapping[str, float] | None = None,
    transform: str | float | None = None,
) -> Fit:
    """Fit an ARIMA model of ``order`` (p, d, q) and ``seasonal_order`` (P, D, Q, s).

    ``mean`` is that of the differenced series, so with one difference it is the drift. ``"auto"``
    estimates it when d + D <= 1, ``True`` always and ``False`` never. ``"sample"`` subtracts the sample
    mean and then treats it as known.

    ``method`` is ``"ml"`` (exact maximum likelihood), ``"css"`` (conditional least squares), or one of
    the preliminary estimators ``"yule-walker"``, ``"burg"``, ``"innovations"``, ``"hannan-rissanen"`` and
    ``"moments"``. ``long_order`` is the m of the innovations and Hannan-Rissanen methods, by default
    about (log n)^2. Only ``"ml"`` takes a series with gaps; the others step over holidays and missing ends.

    With ``regressors`` x_t, the model is for y_t - x_t' beta. ``fixed`` holds coefficients at given
    values, as in ``{"phi2": 0}``. ``transform`` is ``"log"`` or a Box-Cox power.

    Sections 6.1, 6.2, 6.4, 6.6, 6.7, 7.1, 7.3 and 7.4. Section 7.8, equation (7.11).

    >>> fit = ts.fit(ts.load("airline"), (0, 1, 1), (0, 1, 1, 12), transform="log")
    >>> fit.coef.round(4).to_dict()
    {'theta1': -0.4018, 'Theta1': -0.5569}
    >>> fit.forecast(2).mean.round().tolist()
    [450.0, 426.0]
    """
    method = one_of(method, "method", list(METHODS))
    if long_order is not None and method not in TWO_STEP:
        raise InputError(f'long_order is for "innovations" and "hannan-rissanen"; drop it for "{method}".')
    problem = Problem(y, order, seasonal_order, mean, regressors, fixed, transform, method)
    check_daily_season(problem.y.index, problem.seasonal_order[3])
    return assemble(problem, estimate(problem, method, long_order), method, long_order)


def assemble(problem: Problem, found: Estimate, method: str, long_order: int | None = None) -> Fit:
    """An estimate on the problem's standard scale, as a fit in the data's units."""
    residuals, loglik, sigma2 = at_estimate(problem, found, method)
    coefficients = problem.coefficients(found.arma, found.linear)
    return Fit(
        problem.model(coefficients, sigma2),
        method,
        pd.Series(coefficients, pd.Index(problem.labels, object), name="estimate"),
        loglik,
        problem.nobs,
        residuals,
        found.converged,
        _problem=problem,
        _covariance=partial(problem.covariance, found),
        _long_order=long_order,
    )
