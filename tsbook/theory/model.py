"""A seasonal ARIMA model with known parameters."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..display import charts, plots
from ..display.palette import LIGHT as colours
from ..display.plots import Axes
from ..display.text import number
from ..forecasts.forecast import Forecast, dated_forecast
from ..series.arguments import as_order, as_seasonal_order, as_seed, real, reals, whole
from ..series.check import SeriesLike
from ..series.errors import InputError
from ..series.lags import ByLag, by_lag
from ..series.limits import MAX_LAG, MAX_PERIOD
from ..series.observations import observe
from . import polynomials
from .covariance import autocovariances
from .equation import Equation
from .explain import explain
from .polynomials import Factors, differencing, lag_polynomial
from .prediction import Conditional
from .simulation import arma_series
from .steps import partial_autocorrelations
from .weights import pi_weights, psi_weights


@dataclass(frozen=True, repr=False)
class ARIMA:
    """The model::

        phi(B) Phi(B^s) (w_t - mean) = theta(B) Theta(B^s) eps_t
        w_t = (1 - B)^d (1 - B^s)^D y_t

    with phi(B) = 1 - phi_1 B - ..., theta(B) = 1 + theta_1 B + ..., s = ``period``, D = ``seasonal_d``,
    and eps_t white noise of variance ``sigma2``. A model cannot be changed; ``replace`` makes a new one.
    Section 2.6, equation (2.15). Section 5.1.

    Parameters
    ----------
    phi, theta : list of float
        The AR and MA coefficients.
    d : int
        How many ordinary differences.
    mean : float
        That of the differenced series w.
    sigma2 : float
        The variance of the shocks.
    seasonal_phi, seasonal_theta : list of float
        Phi and Theta.
    seasonal_d : int
        How many seasonal differences.
    period : int
        The season's length.

    Examples
    --------
    >>> model = ts.ARIMA(phi=[0.4, 0.2], theta=[0.5])
    >>> print(model)
    (1 - 0.4 B - 0.2 B^2) y_t = (1 + 0.5 B) eps_t, sigma^2 = 1
    >>> model.psi(3).round(3).tolist()
    [1.0, 0.9, 0.56, 0.404]
    """

    phi: Sequence[float] = ()
    theta: Sequence[float] = ()
    d: int = 0
    mean: float = 0.0
    sigma2: float = 1.0
    seasonal_phi: Sequence[float] = ()
    seasonal_theta: Sequence[float] = ()
    seasonal_d: int = 0
    period: int = 1

    def __post_init__(self) -> None:
        # The class is frozen, so the checked values go straight into its dictionary.
        values = vars(self)
        for name in ("phi", "theta", "seasonal_phi", "seasonal_theta"):
            values[name] = tuple(reals(values[name], name).tolist())
        values.update(mean=real(self.mean, "mean"), sigma2=real(self.sigma2, "sigma2"))
        values.update(d=as_order(self.order)[1], period=whole(self.period, "period", 1, MAX_PERIOD))
        values.update(seasonal_d=as_seasonal_order(self.seasonal_order)[1])
        check_longest_lag(self.order, self.seasonal_order)
        if self.sigma2 <= 0:
            raise InputError(
                f"sigma2 is the variance of the shocks and must be positive, not {self.sigma2:g}."
            )

    @property
    def order(self) -> tuple[int, int, int]:
        """(p, d, q). Section 5.1."""
        return len(self.phi), self.d, len(self.theta)

    @property
    def seasonal_order(self) -> tuple[int, int, int, int]:
        """(P, D, Q, s). Section 5.5."""
        return len(self.seasonal_phi), self.seasonal_d, len(self.seasonal_theta), self.period

    @property
    def ar_polynomial(self) -> np.ndarray:
        """phi(B) Phi(B^s) multiplied out, in rising powers of B, without the differencing."""
        return lag_polynomial(np.negative(self.phi), np.negative(self.seasonal_phi), self.period)

    @property
    def ma_polynomial(self) -> np.ndarray:
        """theta(B) Theta(B^s) multiplied out, in rising powers of B."""
        return lag_polynomial(self.theta, self.seasonal_theta, self.period)

    @property
    def intercept(self) -> float:
        """The constant in the model's recursion: mean phi(1) Phi(1).

        Section 2.3, equation (2.6). Section 7.7, equation (7.10).
        """
        return self.mean * (1 - sum(self.phi)) * (1 - sum(self.seasonal_phi))

    @property
    def ar_roots(self) -> np.ndarray:
        """The zeros of phi(z) Phi(z^s), nearest the origin first. Their reciprocals are the inverse roots.

        Section 2.3, equation (2.7).
        """
        return self._roots(np.negative(self.phi), np.negative(self.seasonal_phi))

    @property
    def ma_roots(self) -> np.ndarray:
        """The zeros of theta(z) Theta(z^s), nearest the origin first. Section 3.2."""
        return self._roots(self.theta, self.seasonal_theta)

    def _roots(self, plain: ArrayLike, seasonal: ArrayLike) -> np.ndarray:
        roots = 1 / np.append(
            polynomials.inverse_roots(plain), polynomials.inverse_roots(seasonal, self.period)
        )
        return roots[np.lexsort((-roots.imag.round(9), np.abs(roots).round(9)))]

    @property
    def is_stationary(self) -> bool:
        """Whether there is no differencing and every AR root lies outside the unit circle. Section 2.3."""
        return self.d + self.seasonal_d == 0 and is_causal(self)

    @property
    def is_invertible(self) -> bool:
        """Whether every MA root lies outside the unit circle. Section 3.2."""
        return all(polynomials.is_stable(np.negative(theta)) for theta in (self.theta, self.seasonal_theta))

    def replace(self, **changes: Any) -> Self:
        """A copy with some parameters changed: ``model.replace(d=0)``.

        Parameters
        ----------
        **changes
            New values of any of the parameters.

        Returns
        -------
        ARIMA
        """
        return replace(self, **changes)

    def invertible(self) -> Self:
        """The twin with the same autocovariances and no MA root inside the unit circle.

        A root on the circle has no mirror image and stays where it is. Section 3.6.
        """
        theta, factor = polynomials.reflect(self.theta)
        seasonal_theta, seasonal_factor = polynomials.reflect(self.seasonal_theta)
        return self.replace(
            theta=theta, seasonal_theta=seasonal_theta, sigma2=self.sigma2 * factor * seasonal_factor
        )

    def psi(self, n: int) -> ByLag:
        """psi_0, ..., psi_n in y_t = eps_t + psi_1 eps_(t-1) + ..., differencing included.

        Section 3.3, equation (3.7). Section 3.4.

        Parameters
        ----------
        n : int
            The last lag.

        Returns
        -------
        ByLag
        """
        weights = psi_weights(whole_ar(self), self.ma_polynomial, whole(n, "n"))
        return by_lag(_finite(weights, "psi weights"), 0, "psi weight", colours.ma)

    def pi(self, n: int) -> ByLag:
        """pi_1, ..., pi_n in y_t = pi_1 y_(t-1) + pi_2 y_(t-2) + ... + eps_t, differencing included.

        Section 3.3, equation (3.5). Section 3.4.

        Parameters
        ----------
        n : int
            The last lag.

        Returns
        -------
        ByLag
        """
        weights = pi_weights(whole_ar(self), self.ma_polynomial, whole(n, "n"))
        return by_lag(_finite(weights, "pi weights"), 1, "pi weight", colours.ar)

    def acvf(self, n: int) -> ByLag:
        """The exact autocovariances gamma(0), ..., gamma(n). Section 2.1, equation (2.2).

        Parameters
        ----------
        n : int
            The last lag.

        Returns
        -------
        ByLag
        """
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
        """The exact autocorrelations rho(0), ..., rho(n). Section 1.3, equation (1.2). Section 2.4.

        Parameters
        ----------
        n : int
            The last lag.

        Returns
        -------
        ByLag
        """
        gamma = self.acvf(n).to_numpy()
        return by_lag(gamma / gamma[0], 0, "ACF", colours.forecast)

    def pacf(self, n: int) -> ByLag:
        """The exact partial autocorrelations at lags 1, ..., n. Section 2.5, equation (2.13).

        Parameters
        ----------
        n : int
            The last lag.

        Returns
        -------
        ByLag
        """
        partials = partial_autocorrelations(self.acvf(whole(n, "n", 0, MAX_LAG)))
        return by_lag(partials, 1, "PACF", colours.forecast)

    def transfer_function(self, f: ArrayLike) -> np.ndarray:
        """The squared gain of the filter that turns y into eps, at f cycles per observation.

        Section 11.3, equation (11.8).

        Parameters
        ----------
        f : float or array
            Frequencies, in cycles per observation.

        Returns
        -------
        array
        """
        return polynomials.squared_ratio(*model_factors(self), reals(np.ravel(f), "f").reshape(np.shape(f)))

    def spectrum(self, f: ArrayLike) -> np.ndarray:
        """The spectral density, sigma^2 / transfer function, which integrates to gamma(0) over [-1/2, 1/2].

        With a unit root this is the pseudo-spectrum, infinite at the root's frequency.
        Section 10.4, equation (10.9).

        Parameters
        ----------
        f : float or array
            Frequencies, in cycles per observation.

        Returns
        -------
        array
        """
        with np.errstate(divide="ignore"):
            return self.sigma2 / self.transfer_function(f)

    def simulate(self, n: int, seed: int | np.random.Generator | None = 0) -> pd.Series:
        """n values with Gaussian shocks.

        The ARMA part is drawn from its stationary law, with no burn-in. Differences are summed from zero,
        and an AR part that is not stationary starts from its mean. Section 1.4.

        Parameters
        ----------
        n : int
        seed : int, Generator or None
            The same number gives the same series, and None a new one each time.

        Returns
        -------
        Series
        """
        n = whole(n, "n", 1)
        shocks = np.random.default_rng(as_seed(seed)).normal(scale=np.sqrt(self.sigma2), size=n)
        w = arma_series(self.ar_polynomial, self.ma_polynomial, shocks, is_causal(self)) + self.mean
        return pd.Series(_finite(polynomials.recur(differencing_of(self), w), "simulated values"))

    def forecast(self, y: SeriesLike, h: int, level: float = 0.95) -> Forecast:
        """Exact forecasts of the h values after ``y``, which may have gaps, with Gaussian intervals.

        Sections 4.1, 4.3 and 5.2.

        Parameters
        ----------
        y : Series or array
        h : int
            How many times to forecast.
        level : float
            The share of values that the interval is meant to hold.

        Returns
        -------
        Forecast
        """
        data = observe(y, self.seasonal_order[3], least=1, constant=True, closing=False)
        model = self.replace(period=data.period) if data.clock else self
        future, known = data.future(h), given(model, data.z)
        made = dated_forecast(data.y, future, *known.ahead(future.steps.max()), level)
        return replace(made, model=model, _explain=partial(explain, known, future.steps))

    def plot(self, lags: int = 20) -> np.ndarray:
        """Draw the inverse roots, and the ACF, PACF and spectrum of the model's ARMA part. Section 2.6.

        Parameters
        ----------
        lags : int
            The last lag of the ACF and PACF.

        Returns
        -------
        array of Axes
        """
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
        """Draw the inverse roots against the unit circle. Section 2.4.

        Parameters
        ----------
        ax : Axes, optional
            Where to draw. By default, on a new figure.

        Returns
        -------
        Axes
        """
        return charts.inverse_roots(ax, 1 / self.ar_roots, 1 / self.ma_roots)

    def __repr__(self) -> str:
        changed = {
            field.name: value
            for field in fields(self)
            if (value := getattr(self, field.name)) != field.default
        }
        shown = (
            f"{name}={list(value) if isinstance(value, tuple) else value}" for name, value in changed.items()
        )
        return f"ARIMA({', '.join(shown)})"

    def __str__(self) -> str:
        return f"{equation_of(self).text()}, sigma^2 = {number(self.sigma2)}"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_latex_(self) -> str:
        return equation_of(self).latex(variance=self.sigma2)._repr_latex_()


def differencing_of(model: ARIMA) -> np.ndarray:
    """(1 - B)^d (1 - B^s)^D."""
    return differencing(model.d, model.seasonal_d, model.period)


def whole_ar(model: ARIMA) -> np.ndarray:
    """The whole left side of the model's equation: phi(B) Phi(B^s) times the differencing."""
    return np.convolve(model.ar_polynomial, differencing_of(model))


def model_factors(model: ARIMA) -> tuple[Factors, Factors]:
    """The factors on the left of a model's equation, differences included, and those on the right."""
    s = model.period
    left = [lag_polynomial(np.negative(model.phi)), lag_polynomial([], np.negative(model.seasonal_phi), s)]
    left += [differencing(1)] * model.d + [differencing(0, 1, s)] * model.seasonal_d
    return left, [lag_polynomial(model.theta), lag_polynomial([], model.seasonal_theta, s)]


def is_causal(model: ARIMA) -> bool:
    """Whether every root of phi and Phi lies outside the unit circle, whatever the differencing."""
    return bool(polynomials.is_stable(model.phi) and polynomials.is_stable(model.seasonal_phi))


def check_longest_lag(order: Sequence[int], seasonal_order: Sequence[int]) -> None:
    longest = max(
        plain + seasonal_order[3] * seasonal for plain, seasonal in zip(order, seasonal_order, strict=False)
    )
    if longest > MAX_LAG:
        raise InputError(
            f"The model reaches back {longest:,} steps, and the limit is {MAX_LAG:,}. Lower the seasonal "
            "orders, or describe a long season with sine and cosine regressors."
        )


def given(model: ARIMA, y: np.ndarray) -> Conditional:
    """What the model expects of a series in which NaN marks each unseen value."""
    if is_causal(model):
        ar, delta, constant = model.ar_polynomial, differencing_of(model), model.mean
    else:
        # An AR part that is not stationary gives its first values no law. So, like the differencing,
        # it takes them as given and runs on from there.
        ar, delta, constant = np.ones(1), whole_ar(model), model.intercept
    return Conditional(ar, model.ma_polynomial, delta, constant, model.sigma2, model.order, model.period, y)


def equation_of(model: ARIMA) -> Equation:
    return Equation(*(getattr(model, name) for name in Equation._fields))


def _finite(values: np.ndarray, what: str) -> np.ndarray:
    if not np.isfinite(values).all():
        raise InputError(
            f"The {what} explode and overflow after {np.isfinite(values).argmin()} steps; ask for fewer."
        )
    return values
