"""Algebra on models: generating functions, common factors, sums, and the variance of a mean."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike
from scipy import linalg

from ..display import plots
from ..display.formulas import Ratio
from ..display.plots import Axes
from ..display.text import Result, Summary, number, tex
from ..series.arguments import real, whole
from ..series.errors import InputError, shown
from ..series.lags import ByLag, by_lag
from ..series.limits import MAX_ORDER
from .covariance import variance_of_sum
from .filters import as_model, multiply, written_out
from .model import ARIMA, model_factors
from .polynomials import differencing, from_inverse_roots, inverse_roots, lagged_products


@dataclass(frozen=True, eq=False, repr=False)
class GeneratingFunction(Ratio):
    """The autocovariance generating function of ``model``. Call it with any real or complex z.

    Section 2.7.
    """

    model: ARIMA

    @property
    def numerator(self) -> ByLag:
        """The coefficient of z^k, and so of z^-k, in sigma^2 theta(z) theta(1/z)."""
        return by_lag(self.model.sigma2 * lagged_products(self.model.ma_polynomial), 0, "coefficient")

    @property
    def denominator(self) -> ByLag:
        """The coefficient of z^k, and so of z^-k, in phi(z) phi(1/z)."""
        return by_lag(lagged_products(self.model.ar_polynomial), 0, "coefficient")

    def __call__(self, z: ArrayLike) -> np.ndarray:
        at, sides = np.asarray(z), (self.model.ma_polynomial, self.model.ar_polynomial)
        if not np.issubdtype(at.dtype, np.number) or not (np.isfinite(at) & (at != 0)).all():
            raise InputError(f"z must be finite numbers other than 0, such as np.exp(1j), not {shown(z)}.")
        above, below = (polyval(at, side) * polyval(1 / at, side) for side in sides)
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.real_if_close(self.model.sigma2 * above / below, tol=1e6)

    def plot(self, ax: Axes | None = None, *, lags: int = 12) -> Axes:
        """Draw the coefficient of each power of z, which is gamma(k)."""
        gamma = self.model.acvf(lags).to_numpy()
        ax, k = ax or plots.figure(), np.arange(1 - len(gamma), len(gamma))
        plots.stems(ax, k, gamma[np.abs(k)], plots.colours.forecast)
        ax.set(xlabel="power of z, or lag", ylabel="coefficient, or ACVF")
        return ax

    def _formula(self) -> tuple[str, list[str], list[str]]:
        def term(c: float, k: int) -> str:
            return f"{tex(number(c, 5))} ({'z' if k == 1 else f'z^{{{k}}}'} + z^{{-{k}}})"

        left, right = model_factors(self.model)
        above = [np.sqrt([self.model.sigma2]), *right]
        return r"\Gamma(z)", written_out(above, term), written_out(left, term)


def generating_function(model: ARIMA) -> GeneratingFunction:
    """The autocovariance generating function of a stationary model::

        Gamma(z) = sum_k gamma(k) z^k = sigma^2 theta(z) theta(1/z) / (phi(z) phi(1/z))

    On the unit circle it is the spectrum: Gamma(exp(-2 pi i f)). Section 2.7, equation (2.17).

    Parameters
    ----------
    model : ARIMA

    Returns
    -------
    GeneratingFunction
        It can be called with a value of z.

    Examples
    --------
    >>> ts.generating_function(ts.ARIMA(theta=[0.5], sigma2=2))
    Gamma(z) = 2 (1.25 + 0.5 (z + z^-1))
    """
    as_model(model).acvf(0)  # refuses a model that is not stationary
    return GeneratingFunction(model)


@dataclass(frozen=True, eq=False, repr=False)
class CommonFactors(Result):
    """The factors (1 - root B^lag) found on both sides of ``model``, and the ``reduced`` model without them.

    ``table`` has a row for each pair: its lag, its AR and MA inverse roots, and the distance between them.
    The result is false if there is none. Section 2.6.
    """

    model: ARIMA
    reduced: ARIMA
    table: pd.DataFrame

    def __bool__(self) -> bool:
        return len(self.table) > 0

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the inverse roots. A common factor is an AR root on top of an MA root."""
        return self.model.plot_roots(ax)

    def _summary(self) -> Summary:
        if not self:
            return Summary("No common factors")
        roots = {
            side: [f"{z if abs(z.imag) > 1e-4 else z.real:.4g}" for z in self.table[side]]
            for side in ("ar", "ma")
        }
        table = self.table.assign(**roots).round(6)
        return Summary(
            "Inverse roots common to both sides", table, [f"Cancelling them leaves {self.reduced}."]
        )


def common_factors(model: ARIMA, tolerance: float = 1e-4) -> CommonFactors:
    """Cancel each AR inverse root against an MA one that lies within ``tolerance`` of it, nearest first.

    phi is matched with theta, and Phi with Theta; differences stay. The default finds exact factors, up to
    rounding. For estimated coefficients try 0.1. Section 2.6.

    Parameters
    ----------
    model : ARIMA
    tolerance : float
        The greatest distance between inverse roots that cancel.

    Returns
    -------
    CommonFactors

    Examples
    --------
    >>> print(ts.common_factors(ts.ARIMA(phi=[0.4, 0.45], theta=[1, 0.25])).reduced)
    (1 - 0.9 B) y_t = (1 + 0.5 B) eps_t, sigma^2 = 1
    """
    if real(tolerance, "tolerance") < 0:
        raise InputError(
            f"tolerance is a distance between roots and cannot be negative, as {tolerance:g} is."
        )
    rows = []
    changes: dict[str, np.ndarray] = {}
    for lag, phi, theta in ((1, "phi", "theta"), (as_model(model).period, "seasonal_phi", "seasonal_theta")):
        ar, ma = inverse_roots(np.negative(getattr(model, phi))), inverse_roots(getattr(model, theta))
        while (distances := np.abs(ar[:, None] - ma)).min(initial=np.inf) <= tolerance:
            i, j = np.unravel_index(distances.argmin(), distances.shape)
            rows.append((lag, ar[i], ma[j], distances[i, j]))
            ar, ma = np.delete(ar, i), np.delete(ma, j)
            changes |= {phi: -from_inverse_roots(ar), theta: from_inverse_roots(ma)}
    table = pd.DataFrame(rows, columns=["lag", "ar", "ma", "distance"])
    return CommonFactors(model, model.replace(**changes), table)


def reduced_form(*models: ARIMA) -> ARIMA:
    """The one ARIMA model that the sum of independent series from these models follows.

    Multiplying x_t + y_t by both AR polynomials leaves a sum of two moving averages, which is one::

        phi_x(B) phi_y(B) (x_t + y_t) = phi_y(B) theta_x(B) a_t + phi_x(B) theta_y(B) b_t

    So p <= p_x + p_y and q <= max(p_x + q_y, p_y + q_x). The sum has the larger of each order of
    differencing. Seasonal AR and MA parts come out multiplied into phi and theta.
    Section 2.7, equation (2.18).

    Parameters
    ----------
    *models : ARIMA
        Two or more.

    Returns
    -------
    ARIMA

    Examples
    --------
    >>> print(ts.reduced_form(ts.ARIMA(phi=[0.8]), ts.ARIMA(sigma2=1)))
    (1 - 0.8 B) y_t = (1 - 0.3376 B) eps_t, sigma^2 = 2.37
    """
    whole(len(models), "The number of models", 1, MAX_ORDER)
    periods = {model.period for model in models if as_model(model).seasonal_d} or {1}
    if len(periods) > 1:
        raise InputError(
            f"The models difference at periods {sorted(periods)}, but their sum can have only one."
        )
    period, d, seasonal_d = periods.pop(), max(m.d for m in models), max(m.seasonal_d for m in models)
    # An AR polynomial that several models share is needed only once.
    ars = [np.trim_zeros(model.ar_polynomial, "b") for model in models]
    distinct = {tuple(ar): ar for ar in ars}
    ar, mas, mean = multiply(list(distinct.values())), [], 0.0
    for model, own in zip(models, ars, strict=True):
        extra = differencing(d - model.d, seasonal_d - model.seasonal_d, period)
        others = [other for key, other in distinct.items() if key != tuple(own)]
        mas.append(np.sqrt(model.sigma2) * multiply([model.ma_polynomial, extra, *others]))
        mean += model.mean * extra.sum()
        if (longest := max(len(ar), len(mas[-1])) - 1) > MAX_ORDER:
            raise InputError(
                f"The sum would reach order {longest}, past the limit of {MAX_ORDER}; use smaller models."
            )
    ma = _sum_of_moving_averages(mas)
    phi, theta = list(-ar[1:]), list(ma[1:] / ma[0])
    total = ARIMA(phi, theta, d, mean, ma[0] ** 2, seasonal_d=seasonal_d, period=period)
    return common_factors(total, 1e-9).reduced


def _sum_of_moving_averages(mas: list[np.ndarray]) -> np.ndarray:
    """The c(B) for which c(B) e_t has the autocovariances of the sum, when all shocks have variance 1."""
    # A zero on the unit circle costs Newton's method half its digits, so a shared 1 - B is set aside.
    if all(abs(ma.sum()) < 1e-14 * np.abs(ma).max() for ma in mas):
        return np.convolve([1, -1], _sum_of_moving_averages([np.cumsum(ma)[:-1] for ma in mas]))
    gamma = np.sum([np.pad(lagged_products(ma), (0, MAX_ORDER + 1 - len(ma))) for ma in mas], axis=0)
    q = np.flatnonzero(np.abs(gamma) > 1e-14 * gamma[0])[-1]
    return np.sqrt(gamma[0]) * _factorise(gamma[: q + 1] / gamma[0])


def _factorise(rho: np.ndarray) -> np.ndarray:
    """The c with no zero inside the unit circle and lagged_products(c) = rho, by Newton's method (Wilson)."""
    c = np.eye(len(rho))[0]
    # With a zero on the circle convergence is only linear, hence the many steps.
    for _ in range(200):
        products = lagged_products(c)
        if np.abs(products - rho).max() < 2e-15:
            break
        c = np.linalg.solve(linalg.hankel(c) + np.triu(linalg.toeplitz(c)), rho + products)
    return np.where(np.abs(c) > 1e-14, c, 0)


def variance_of_mean(model: ARIMA, n: int) -> float:
    """The exact variance of the mean of n consecutive values of a stationary model::

        (gamma(0) + 2 sum_(k < n) (1 - k / n) gamma(k)) / n

    For large n this is close to ``model.spectrum(0) / n``. Section 1.7, equation (1.11).

    Parameters
    ----------
    model : ARIMA
    n : int
        How many values are averaged.

    Returns
    -------
    float

    Examples
    --------
    >>> round(ts.variance_of_mean(ts.ARIMA(theta=[-0.5]), 100), 6)
    0.0026
    """
    n = whole(n, "n", 1)
    gamma = as_model(model).acvf(n - 1).to_numpy()
    return variance_of_sum(gamma) / n**2
