"""A seasonal ARIMA model with known parameters."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..display import charts, plots
from ..display.palette import LIGHT as colours
from ..display.plots import Axes
from ..display.text import number
from ..series.arguments import reals, whole
from ..series.check import SeriesLike
from ..series.errors import InputError
from ..series.lags import ByLag, by_lag
from ..series.limits import MAX_LAG
from . import equation, polynomials
from .covariance import autocovariances
from .forecast import Forecast, predict
from .parameters import Parameters, differencing_of, is_causal, model_factors, whole_ar
from .simulation import arma_series
from .steps import partial_autocorrelations
from .weights import pi_weights, psi_weights


@dataclass(frozen=True, repr=False)
class ARIMA(Parameters):
    """The model::

        phi(B) Phi(B^s) (w_t - mean) = theta(B) Theta(B^s) eps_t
        w_t = (1 - B)^d (1 - B^s)^D y_t

    with phi(B) = 1 - phi_1 B - ..., theta(B) = 1 + theta_1 B + ..., s = ``period``, D = ``seasonal_d``,
    and eps_t white noise of variance ``sigma2``. A model cannot be changed; ``replace`` makes a new one.
    Section 2.6, equation (2.15). Section 5.1.

    >>> model = ts.ARIMA(phi=[0.4, 0.2], theta=[0.5])
    >>> print(model)
    (1 - 0.4 B - 0.2 B^2) y_t = (1 + 0.5 B) eps_t, sigma^2 = 1
    >>> model.psi(3).round(3).tolist()
    [1.0, 0.9, 0.56, 0.404]
    """

    def psi(self, n: int) -> ByLag:
        """psi_0, ..., psi_n in y_t = eps_t + psi_1 eps_(t-1) + ..., differencing included.

        Section 3.3, equation (3.7). Section 3.4.
        """
        weights = psi_weights(whole_ar(self), self.ma_polynomial, whole(n, "n"))
        return by_lag(_finite(weights, "psi weights"), 0, "psi weight", colours.ma)

    def pi(self, n: int) -> ByLag:
        """pi_1, ..., pi_n in y_t = pi_1 y_(t-1) + pi_2 y_(t-2) + ... + eps_t, differencing included.

        Section 3.3, equation (3.5). Section 3.4.
        """
        weights = pi_weights(whole_ar(self), self.ma_polynomial, whole(n, "n"))
        return by_lag(_finite(weights, "pi weights"), 1, "pi weight", colours.ar)

    def acvf(self, n: int) -> ByLag:
        """The exact autocovariances gamma(0), ..., gamma(n). Section 2.1, equation (2.2)."""
        if not is_causal(self):
            raise InputError(
                f"The model is not stationary: an AR root has modulus {abs(self.ar_roots[0]):.4g}, so "
                "there are no autocovariances. Choose coefficients whose roots lie outside the unit circle."
            )
        if not self.is_stationary:
            raise InputError(
                "A model with differencing is not stationary and has no autocovariances. "
                "For those of the differences, use model.replace(d=0, seasonal_d=0)."
            )
        gamma = autocovariances(self.ar_polynomial, self.ma_polynomial, whole(n, "n"))
        return by_lag(self.sigma2 * gamma, 0, "ACVF", colours.forecast)

    def acf(self, n: int) -> ByLag:
        """The exact autocorrelations rho(0), ..., rho(n). Section 1.3, equation (1.2). Section 2.4."""
        gamma = self.acvf(n).to_numpy()
        return by_lag(gamma / gamma[0], 0, "ACF", colours.forecast)

    def pacf(self, n: int) -> ByLag:
        """The exact partial autocorrelations at lags 1, ..., n. Section 2.5, equation (2.13)."""
        partials = partial_autocorrelations(self.acvf(whole(n, "n", 0, MAX_LAG)))
        return by_lag(partials, 1, "PACF", colours.forecast)

    def transfer_function(self, f: ArrayLike) -> np.ndarray:
        """The squared gain of the filter that turns y into eps, at f cycles per observation.

        Section 11.3, equation (11.8).
        """
        return polynomials.squared_ratio(*model_factors(self), reals(np.ravel(f), "f").reshape(np.shape(f)))

    def spectrum(self, f: ArrayLike) -> np.ndarray:
        """The spectral density, sigma^2 / transfer function, which integrates to gamma(0) over [-1/2, 1/2].

        With a unit root this is the pseudo-spectrum, infinite at the root's frequency.
        Section 10.4, equation (10.9).
        """
        with np.errstate(divide="ignore"):
            return self.sigma2 / self.transfer_function(f)

    def simulate(self, n: int, seed: int | np.random.Generator | None = 0) -> pd.Series:
        """n values with Gaussian shocks.

        The ARMA part is drawn from its stationary law, with no burn-in. Differences are summed from zero,
        and an AR part that is not stationary starts from its mean. Section 1.4.
        """
        n = whole(n, "n", 1)
        if not (seed is None or isinstance(seed, np.random.Generator)):
            seed = whole(seed, "seed", 0, 2**63)
        shocks = np.random.default_rng(seed).normal(scale=np.sqrt(self.sigma2), size=n)
        w = arma_series(self.ar_polynomial, self.ma_polynomial, shocks, is_causal(self)) + self.mean
        return pd.Series(_finite(polynomials.recur(differencing_of(self), w), "simulated values"))

    def forecast(self, y: SeriesLike, h: int, level: float = 0.95) -> Forecast:
        """Exact forecasts of the h values after ``y``, which may have gaps, with Gaussian intervals.

        Sections 4.1, 4.3 and 5.2.
        """
        return predict(self, y, h, level)

    def plot(self, lags: int = 20) -> np.ndarray:
        """Draw the inverse roots, and the ACF, PACF and spectrum of the model's ARMA part. Section 2.6."""
        arma, f = self.replace(d=0, seasonal_d=0), np.linspace(0, 0.5, 501)
        acf, pacf = arma.acf(lags), arma.pacf(lags)
        axes = plots.figure(2, 2)
        acf.plot(axes[0, 0])
        pacf.plot(axes[0, 1])
        arma.plot_roots(axes[1, 0])
        axes[1, 1].plot(f, arma.spectrum(f), color=colours.forecast)
        axes[1, 1].set(xlabel="cycles per observation", ylabel="spectrum", ylim=(0, None))
        return axes

    def plot_roots(self, ax: Axes | None = None) -> Axes:
        """Draw the inverse roots against the unit circle. Section 2.4."""
        return charts.inverse_roots(ax, 1 / self.ar_roots, 1 / self.ma_roots)

    def __repr__(self) -> str:
        given = {
            field.name: value
            for field in fields(self)
            if (value := getattr(self, field.name)) != field.default
        }
        shown = (
            f"{name}={list(value) if isinstance(value, tuple) else value}" for name, value in given.items()
        )
        return f"ARIMA({', '.join(shown)})"

    def __str__(self) -> str:
        return f"{equation.as_text(self)}, sigma^2 = {number(self.sigma2)}"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_latex_(self) -> str:
        return equation.as_latex(self)._repr_latex_()


def _finite(values: np.ndarray, what: str) -> np.ndarray:
    if not np.isfinite(values).all():
        raise InputError(
            f"The {what} explode and overflow after {np.isfinite(values).argmin()} steps; ask for fewer."
        )
    return values
