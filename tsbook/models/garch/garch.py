"""``ts.garch``, and the ``GARCH`` that it returns."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...display import plots
from ...display.plots import Axes
from ...display.text import Summary, aligned, number, tex, with_errors, wrap
from ...series.arguments import one_of, whole
from ...series.check import SeriesLike, as_series
from ...series.errors import InputError, shown
from ...series.limits import MAX_GARCH_ORDER
from ...series.observations import Observations, observe
from ..base import LikelihoodModel
from .recursion import covariances, estimate, likelihood, project, variances

PER_COEFFICIENT = 5  # observations, at the very least


@dataclass(frozen=True, eq=False, repr=False)
class GARCH(LikelihoodModel):
    """A fitted model of changing variance. Section 15.4.

    Its ``residuals`` are the shocks eps_t: the series less its mean. Its forecast is that mean at every step,
    with the forecast volatility as ``se``. Section 15.6.

    Attributes
    ----------
    order : (int, int)
        The numbers of alphas and of betas.
    coef : Series
        The mean, omega, the alphas and the betas, with labels such as ``alpha1``.
    converged : bool
        Whether the search came to rest.

    Examples
    --------
    >>> fit = ts.garch(ts.load("dem_gbp"))
    >>> round(fit.persistence, 3), round(fit.half_life, 1)
    (0.959, 16.6)
    """

    order: tuple[int, int]
    coef: pd.Series
    converged: bool
    _mean: bool  # whether it was estimated
    _sample: np.ndarray  # the values behind the estimates, which ``update`` leaves alone

    @property
    def name(self) -> str:
        p, q = self.order
        return f"GARCH({p},{q})" if q else f"ARCH({p})"

    @property
    def volatility(self) -> pd.Series:
        """sigma_t, the standard deviation of each value given those before it."""
        sigma = np.sqrt(self._at_observed(variances(*self._arguments())))
        return self.data.dated(sigma, "volatility").reindex(self.y.index)

    @property
    def standardised(self) -> pd.Series:
        """eps_t / sigma_t, which should be independent, with variance 1. ``diagnose`` tests these.

        Section 15.5, equation (15.11).
        """
        return (self.residuals / self.volatility).rename("residual / volatility")

    @property
    def parameter_count(self) -> int:
        return len(self.coef) - 1 + self._mean

    @property
    def persistence(self) -> float:
        """The sum of the alphas and betas. Section 15.3."""
        return min(round(float(self.coef.iloc[2:].sum()), 9), 1.0)

    @property
    def half_life(self) -> float:
        """log(0.5) / log(persistence): for GARCH(1,1), the steps in which an excess of variance halves.

        Section 15.6.
        """
        if 0 < self.persistence < 1:
            return math.log(0.5) / math.log(self.persistence)
        return math.inf if self.persistence else 0.0

    @property
    def long_run_variance(self) -> float:
        """omega / (1 - persistence), to which the variance forecasts tend. Section 15.3, equation (15.8)."""
        return float(self.coef["omega"]) / (1 - self.persistence) if self.persistence < 1 else math.inf

    @property
    def se(self) -> pd.Series:
        """Standard errors from the observed information, which assume normal shocks.

        A coefficient that was not estimated, or is at its bound of zero, has NaN.
        """
        return pd.Series(self._standard_errors[0], self.coef.index, name="se")

    @property
    def robust_se(self) -> pd.Series:
        """Sandwich standard errors, which hold for shocks that are not normal too."""
        return pd.Series(self._standard_errors[1], self.coef.index, name="robust_se")

    @cached_property
    def _standard_errors(self) -> np.ndarray:
        x, coef = self._sample, self.coef.to_numpy()
        units = _units(x.std(), len(coef))
        free, errors = np.append(self._mean, coef[1:] > 0), np.full((2, len(coef)), np.nan)
        with np.errstate(all="ignore"):
            both = covariances(x / units[0], coef / units, self.order[0], free)
            errors[:, free] = np.sqrt([np.diag(each) for each in both])
        return errors * units

    @property
    def table(self) -> pd.DataFrame:
        """The estimates, in the columns estimate, se and robust_se."""
        return pd.concat([self.coef, self.se, self.robust_se], axis=1)

    @property
    def warnings(self) -> list[str]:
        found = [] if self.converged else ["The search did not converge. Try a smaller order."]
        eps = self.residuals.dropna().to_numpy() / self.volatility.max()
        if (r1 := eps[1:] @ eps[:-1] / (eps @ eps)) ** 2 > max(0.3**2, 9 / len(eps)):
            found.append(
                f"Neighbouring values have correlation {r1:.2f}, and GARCH assumes none. "
                "Pass returns, not prices, or the residuals of an ARIMA fit."
            )
        if not self.coef.iloc[2 : 2 + self.order[0]].any():
            found.append("Every alpha is 0: no clustering was found.")
        elif self.persistence == 1:
            found.append(
                "The persistence is at its bound of 1, so there is no long-run variance. "
                "Look for a break or an outlier."
            )
        if np.isnan(self._standard_errors).all():
            found.append("There are no standard errors: the data do not pin these coefficients down.")
        return found

    def _arguments(self) -> tuple[np.ndarray, np.ndarray, int]:
        """What the recursion takes. Missing values are skipped, like days on which a market is shut."""
        return self.data.z[~np.isnan(self.data.z)], self.coef.to_numpy(), self.order[0]

    def _at_observed(self, values: np.ndarray) -> np.ndarray:
        spread = np.full(len(self.data.z), np.nan)
        spread[~np.isnan(self.data.z)] = values
        return spread

    def _log_densities(self) -> np.ndarray:
        return self._at_observed(likelihood(*self._arguments())[0])

    def _predictions(self) -> np.ndarray:
        return np.full(len(self.data.z), self.coef["mean"])

    def _project(self, h: int) -> tuple[np.ndarray, np.ndarray]:
        return np.full(h, self.coef["mean"]), np.sqrt(project(*self._arguments(), np.ones(h)))

    def _paths(self, h: int, count: int, random: np.random.RandomState) -> np.ndarray:
        u = random.standard_normal((h, count))
        return self.coef["mean"] + np.sqrt(project(*self._arguments(), u)) * u

    def _refit(self, data: Observations) -> GARCH:
        return _fitted(data, *self.order, self._mean)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the data inside the 95% interval that the model gave for each value, one step before it."""
        ax, mean, half = ax or plots.figure(), self.coef["mean"], 1.96 * self.volatility.dropna()
        plots.line(ax, self.y.dropna(), linewidth=0.5, label="data")
        plots.band(ax, half.index, mean - half, mean + half)
        plots.line(
            ax, mean + half, plots.colours.forecast, linewidth=0.9, label="95% interval, one step ahead"
        )
        plots.line(ax, mean - half, plots.colours.forecast, linewidth=0.9)
        plots.legend(ax)
        return ax

    def _equation(self) -> tuple[str, str]:
        """As text, and as LaTeX."""
        p, q = self.order
        lags = [("eps", j + 1) for j in range(p)] + [("sigma", j + 1) for j in range(q)]
        omega, *values = map(number, self.coef.iloc[1:])
        text, latex = [f"sigma_t^2 = {omega}"], [rf"\sigma_t^2 = {{}} & {tex(omega)}"]
        for value, (letter, j) in zip(values, lags, strict=True):
            text.append(f"+ {value} {letter}_(t-{j})^2")
            latex.append(rf"+ {tex(value)}\,\{letter.replace('eps', 'varepsilon')}_{{t-{j}}}^2")
        first, *rest = wrap(latex, 40)
        return " ".join(text), aligned([first, *(f"& {line}" for line in rest)])

    def _report(self) -> Summary:
        text, latex = self._equation()
        rows = {label: with_errors(*row) for label, *row in self.table.itertuples()}
        notes = [text, f"persistence = {number(self.persistence)}"]
        if self.persistence < 1:
            notes[-1] += f", long-run variance = {number(self.long_run_variance)}"
        notes.append(f"n = {self.nobs}, log-likelihood = {self.loglik:.2f}")
        notes.append(f"AIC = {self.aic:.2f}, BIC = {self.bic:.2f}")
        table = pd.DataFrame.from_dict(rows, "index", columns=["estimate", "se", "robust se"])
        return Summary(f"{self.name}, by maximum likelihood", table, notes, latex)


def _units(scale: float, count: int) -> np.ndarray:
    """What each coefficient is multiplied by when the series is multiplied by ``scale``."""
    return np.array([scale, scale**2, *np.ones(count - 2)])


def garch(y: SeriesLike, order: tuple[int, int] = (1, 1), *, mean: bool = True) -> GARCH:
    """Fit a constant mean and a changing variance to returns or residuals, by Gaussian likelihood::

        y_t = mean + eps_t
        sigma_t^2 = omega + alpha1 eps_(t-1)^2 + beta1 sigma_(t-1)^2

    No alpha or beta is negative, and their sum is at most 1. Before the data, eps^2 and sigma^2 are taken to
    be the mean of the eps_t^2. Section 15.2, equation (15.2). Section 15.3, equation (15.6). Section 15.4.

    Parameters
    ----------
    y : Series or array
        Returns or residuals. Missing values are skipped, like days on which a market is shut.
    order : (int, int)
        The number of alphas and then of betas, so (2, 0) is ARCH(2).
    mean : bool
        False holds the mean at zero.

    Returns
    -------
    GARCH

    Examples
    --------
    >>> ts.garch(ts.load("dem_gbp")).coef.round(4).to_dict()
    {'mean': -0.0062, 'omega': 0.0108, 'alpha1': 0.1531, 'beta1': 0.806}
    """
    if not isinstance(order, tuple | list | np.ndarray) or np.array(order, object).shape != (2,):
        raise InputError(
            f"order must be two whole numbers, the alphas and the betas, such as (1, 1), not {shown(order)}."
        )
    p = whole(order[0], "The number of alphas", 1, MAX_GARCH_ORDER)
    q = whole(order[1], "The number of betas", 0, MAX_GARCH_ORDER)
    return _fitted(
        observe(y, least=PER_COEFFICIENT * (2 + p + q)), p, q, bool(one_of(mean, "mean", (True, False)))
    )


def _fitted(data: Observations, p: int, q: int, mean: bool) -> GARCH:
    x = as_series(data.z[~np.isnan(data.z)], least=PER_COEFFICIENT * (2 + p + q)).to_numpy()
    centre = x.mean() if mean else 0.0
    units = _units(np.sqrt(np.mean((x - centre) ** 2)), 2 + p + q)
    coef, converged = estimate((x - centre) / units[0], p, q, mean)
    coef = coef * units + centre * np.eye(len(coef))[0]
    labels = ["mean", "omega", *(f"alpha{j + 1}" for j in range(p)), *(f"beta{j + 1}" for j in range(q))]
    return GARCH(data, (p, q), pd.Series(coef, labels, name="estimate"), converged, mean, x)
