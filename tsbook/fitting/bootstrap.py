"""The studentised bootstrap for forecast errors.

Let a model stand in for the truth, and make series from it by resampling the residuals. Fit each, forecast
it, and divide the error by that forecast's own standard error. The quantiles of these ratios replace 1.96.
This is the studentised predictive root of Pan and Politis (2016), though each series is forecast from its
own last values, and the stand-in is more persistent than the fitted model.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from ..display.progress import progress_bar
from ..series.errors import InputError
from ..theory.model import ARIMA
from ..theory.parameters import differencing_of, is_causal
from ..theory.polynomials import apply_filter, recur
from ..theory.simulation import arma_series
from .refitting import Refitter, Regression

REFITS = 50
FUTURES = 100  # of each series
MOST_NUMBERS = 4_000_000  # a very long horizon gets fewer futures
LEAST_RESIDUALS = 10


@np.errstate(all="ignore")
def bootstrap_errors(
    truth: Regression,
    refit: Refitter,
    residuals: np.ndarray,
    h: int,
    random: np.random.RandomState,
    progress: bool,
) -> np.ndarray:
    """Forecast errors over their standard errors, with a row for each step. Section 8.10."""
    shocks = _as_shocks(residuals, truth.model.sigma2)
    misses, ses = [], []
    with progress_bar("Refitted", "series", REFITS, progress) as bar:
        for again, past, expected in _trials(truth, refit, shocks, h, random, bar):
            mean, se = again.forecast(past, h)
            if np.isfinite(mean / se).all():
                misses.append(expected - mean)
                ses.append(se)
    if len(ses) < REFITS / 2:
        raise InputError(
            f"Only {len(ses)} of the bootstrap's {REFITS} series could be fitted and forecast. "
            'Use method="ml" or a smaller model, or leave interval out.'
        )
    # An error is the miss that estimation causes, as likely up as down, plus the effect of future shocks.
    futures = 2 * int(np.clip(MOST_NUMBERS // (h * REFITS), 2, FUTURES) // 2)
    future = _future_effects(truth.model, random.choice(shocks, (h, len(ses) * futures)).T)
    errors = future.reshape(futures, -1, h) + np.resize([1, -1], futures)[:, None, None] * misses
    return (errors / ses).reshape(-1, h).T


def _trials(
    truth: Regression,
    refit: Refitter,
    shocks: np.ndarray,
    h: int,
    random: np.random.RandomState,
    bar: Any,
) -> Iterator[tuple[Regression, np.ndarray, np.ndarray]]:
    """For each new series, with the data's gaps: its fit, its values, and the future that truth expects."""
    model, missing = truth.model, np.isnan(refit.problem.z.to_numpy())
    for _ in range(REFITS):
        drawn = np.append(random.choice(shocks, len(missing)), np.zeros(h))
        w = model.mean + arma_series(model.ar_polynomial, model.ma_polynomial, drawn, is_causal(model))
        z = truth.effect + recur(differencing_of(model), w)
        past = np.where(missing, np.nan, z[:-h])
        with suppress(InputError):  # as when the moment equation has no solution
            yield refit(past), past, z[-h:]
        bar.update()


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
