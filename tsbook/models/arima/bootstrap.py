"""The studentised bootstrap for forecast errors.

Take a model as the truth, and make series from it by resampling the residuals. Fit each, forecast it, and
divide the error by that forecast's own standard error. The quantiles of these ratios replace 1.96. This is
the studentised predictive root of Pan and Politis (2016), though each series is forecast from its own last
values.

The model that plays the truth is not the estimate, but the most persistent one that the data allow. An
estimate that forgets too quickly has too small a standard error, and would also make estimation look
harmless. An MA root on the unit circle is the extreme case: its refits all agree with it. So we take a
cautious point of a confidence region, after Berger and Boos (1994).
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...display.progress import progress_bar
from ...series.errors import InputError
from ...theory.model import ARIMA, differencing_of, is_causal
from ...theory.polynomials import apply_filter, differencing, recur
from ...theory.simulation import arma_series
from ...theory.weights import psi_weights
from ..search import NUDGE
from .estimators.maximum_likelihood import likelihood_objective
from .estimators.objective import Objective
from .problem import FittingProblem

REFITS = 50
FUTURES = 100  # of each series
MOST_NUMBERS = 4_000_000  # a very long horizon gets fewer futures
LEAST_RESIDUALS = 10

DROP = 1.353  # in log-likelihood: 1.645^2 / 2, which gives a one-sided 95% confidence limit
ROUNDS = 3
LENGTHS = np.linspace(0, 2.5, 41)  # of the moves tried, where a quadratic log-likelihood would allow 1
LONGEST = 0.6  # the most that length 1 may change a coordinate
FURTHEST = 2_000  # steps ahead


@np.errstate(all="ignore")
def bootstrap_errors(
    truth: ARIMA,
    effect: np.ndarray,
    missing: np.ndarray,
    residuals: np.ndarray,
    forecast: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]],
    random: np.random.RandomState,
) -> np.ndarray:
    """Forecast errors over their standard errors, with a row for each step. Section 8.10.

    ``effect`` is x_t' beta at every time, past and future, and ``missing`` marks the gaps of the past.
    ``forecast`` fits a series, and gives its forecasts and their standard errors.
    """
    shocks, h = _as_shocks(residuals, truth.sigma2), len(effect) - len(missing)
    misses, ses = [], []
    with progress_bar("Refitted", "series", REFITS) as tick:
        for _ in range(REFITS):
            # With no shocks after the past, the series runs on along the path that the truth expects.
            drawn = np.append(random.choice(shocks, len(missing)), np.zeros(h))
            w = truth.mean + arma_series(truth.ar_polynomial, truth.ma_polynomial, drawn, is_causal(truth))
            z = effect + recur(differencing_of(truth), w)
            with suppress(InputError):  # as when the moment equation has no solution
                mean, se = forecast(np.where(missing, np.nan, z[:-h]))
                if np.isfinite(mean / se).all():
                    misses.append(z[-h:] - mean)
                    ses.append(se)
            tick()
    if len(ses) < REFITS / 2:
        raise InputError(
            f"Only {len(ses)} of the bootstrap's {REFITS} series could be fitted and forecast. "
            'Use method="ml" or a smaller model, or leave interval out.'
        )
    # An error is the miss that estimation causes, as likely up as down, plus the effect of future shocks.
    futures = 2 * int(np.clip(MOST_NUMBERS // (h * REFITS), 2, FUTURES) // 2)
    future = _future_effects(truth, random.choice(shocks, (h, len(ses) * futures)).T)
    errors = future.reshape(futures, -1, h) + np.resize([1, -1], futures)[:, None, None] * misses
    return (errors / ses).reshape(-1, h).T


def _future_effects(model: ARIMA, shocks: np.ndarray) -> np.ndarray:
    """Rows of eps_(n+h) + psi_1 eps_(n+h-1) + ... + psi_(h-1) eps_(n+1)."""
    w = apply_filter(model.ma_polynomial, model.ar_polynomial, shocks)
    return recur(differencing_of(model), w)


def _as_shocks(residuals: np.ndarray, sigma2: float) -> np.ndarray:
    """The residuals, brought to mean 0 and variance sigma^2."""
    seen = residuals[~np.isnan(residuals)]
    if len(seen) < LEAST_RESIDUALS or seen.std() <= 1e-9 * np.abs(seen).max():
        raise InputError(
            f"The bootstrap needs at least {LEAST_RESIDUALS} residuals, not all the same, and this fit has "
            f'{len(seen)}. Pass a longer series, or use interval="empirical".'
        )
    return (seen - seen.mean()) * np.sqrt(sigma2) / seen.std()


@np.errstate(all="ignore")
def most_persistent(problem: FittingProblem, arma: np.ndarray) -> np.ndarray:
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
    delta, count = differencing(*problem.differences), min(problem.columns.shape[1] + problem.lost, FURTHEST)
    models = zip(*problem.polynomials(objective.arma(x)), strict=True)
    return np.log([np.sum(psi_weights(np.convolve(ar, delta), ma, count - 1) ** 2) for ar, ma in models])
