"""``ts.garch``: checks the input, and presents the result."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from ..display import plots
from ..display.plots import Axes
from ..display.text import Result, Summary, aligned, number, tex, with_errors, wrap
from ..sample import criteria
from ..series.arguments import one_of, whole
from ..series.check import SeriesLike, as_series
from ..series.errors import InputError, shown
from ..series.limits import MAX_GARCH_ORDER
from ..theory.forecast import Forecast, as_horizon, with_intervals
from .garch import covariances, estimate, likelihood, project, variances

PER_COEFFICIENT = 5  # observations, at the very least


@dataclass(frozen=True, eq=False, repr=False)
class GARCH(Result):
    """A fitted model of changing variance.

    ``coef`` holds the mean, omega, the alphas and the betas, with labels such as ``alpha1``.
    ``volatility`` is sigma_t, the standard deviation of each value given those before it. ``loglik`` is the
    Gaussian log-likelihood. Section 15.4.

    >>> fit = ts.garch(ts.load("dem_gbp"))
    >>> round(fit.persistence, 3), round(fit.half_life, 1)
    (0.959, 16.6)
    """

    y: pd.Series
    order: tuple[int, int]
    coef: pd.Series
    loglik: float
    volatility: pd.Series
    converged: bool
    _mean: bool = field(kw_only=True)

    @property
    def name(self) -> str:
        """Such as ``"GARCH(1,1)"`` or ``"ARCH(2)"``."""
        p, q = self.order
        return f"GARCH({p},{q})" if q else f"ARCH({p})"

    @property
    def nobs(self) -> int:
        """How many values were observed."""
        return int(self.y.count())

    @property
    def residuals(self) -> pd.Series:
        """The shocks eps_t: the series less its mean."""
        return (self.y - self.coef["mean"]).rename("residual")

    @property
    def standardised(self) -> pd.Series:
        """eps_t / sigma_t, which should be independent, with variance 1. ``diagnose`` tests these.

        Section 15.5, equation (15.11).
        """
        return (self.residuals / self.volatility).rename("residual / volatility")

    @property
    def arma_count(self) -> int:
        """0, since no AR or MA coefficient was estimated. ``diagnose`` takes off no degree of freedom."""
        return 0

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
    def aic(self) -> float:
        """-2 log L + 2k, where k counts the estimated coefficients."""
        return criteria.aic(self.loglik, len(self.coef) - 1 + self._mean)

    @property
    def bic(self) -> float:
        """-2 log L + k log n."""
        return criteria.bic(self.loglik, len(self.coef) - 1 + self._mean, self.nobs)

    @property
    def se(self) -> pd.Series:
        """Standard errors from the observed information, which assume normal shocks.

        A coefficient that was not estimated, or is at its bound of zero, has NaN.
        """
        return pd.Series(self._errors[0], self.coef.index, name="se")

    @property
    def robust_se(self) -> pd.Series:
        """Sandwich standard errors, which hold for shocks that are not normal too."""
        return pd.Series(self._errors[1], self.coef.index, name="robust_se")

    @cached_property
    def _errors(self) -> np.ndarray:
        x, coef = self.y.dropna().to_numpy(), self.coef.to_numpy()
        units = _units(x.std(), len(coef))
        free, errors = np.append(self._mean, coef[1:] > 0), np.full((2, len(coef)), np.nan)
        with np.errstate(all="ignore"):
            both = covariances(x / units[0], coef / units, self.order[0], free)
            errors[:, free] = np.sqrt([np.diag(each) for each in both])
        return errors * units

    @property
    def table(self) -> pd.DataFrame:
        """The columns estimate, se and robust_se."""
        return pd.concat([self.coef, self.se, self.robust_se], axis=1)

    @property
    def warnings(self) -> list[str]:
        """Reasons not to take the fit at face value, in words."""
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
        if np.isnan(self._errors).all():
            found.append("There are no standard errors: the data do not pin these coefficients down.")
        return found

    def forecast(self, h: int, level: float = 0.95) -> Forecast:
        """The mean at every step, with the forecast volatility as ``se``, and normal intervals.

        Beyond one step a value is a mixture of normals, so those intervals are approximate. Section 15.6.
        """
        ahead = project(self.y.dropna().to_numpy(), self.coef.to_numpy(), self.order[0], as_horizon(h))
        return with_intervals(self.y, np.full(len(ahead), self.coef["mean"]), np.sqrt(ahead), level)

    def refit(self, y: SeriesLike) -> GARCH:
        """Fit the same model to another series, as ``rolling_origin`` does."""
        return garch(y, self.order, mean=self._mean)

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

    def _summary(self) -> Summary:
        text, latex = self._equation()
        rows = {label: with_errors(*row) for label, *row in self.table.itertuples()}
        notes = [text, f"persistence = {number(self.persistence)}"]
        if self.persistence < 1:
            notes[-1] += f", long-run variance = {number(self.long_run_variance)}"
        notes.append(f"n = {self.nobs}, log-likelihood = {self.loglik:.2f}")
        notes.append(f"AIC = {self.aic:.2f}, BIC = {self.bic:.2f}")
        notes += [f"Warning: {warning}" for warning in self.warnings]
        table = pd.DataFrame.from_dict(rows, "index", columns=["estimate", "se", "robust se"])
        return Summary(f"{self.name}, by maximum likelihood", table, notes, latex)


def _units(scale: float, count: int) -> np.ndarray:
    """What each coefficient is multiplied by when the series is multiplied by ``scale``."""
    return np.array([scale, scale**2, *np.ones(count - 2)])


def garch(y: SeriesLike, order: tuple[int, int] = (1, 1), *, mean: bool = True) -> GARCH:
    """Fit a constant mean and a changing variance to returns or residuals, by Gaussian likelihood::

        y_t = mean + eps_t
        sigma_t^2 = omega + alpha1 eps_(t-1)^2 + beta1 sigma_(t-1)^2

    ``order`` is the number of alphas and then of betas, so (2, 0) is ARCH(2). None of them is negative, and
    their sum is at most 1. ``mean=False`` holds the mean at zero. Before the data, eps^2 and sigma^2 are
    taken to be the mean of the eps_t^2. Missing values are skipped, like days on which a market is shut.
    Section 15.2, equation (15.2). Section 15.3, equation (15.6). Section 15.4.

    >>> ts.garch(ts.load("dem_gbp")).coef.round(4).to_dict()
    {'mean': -0.0062, 'omega': 0.0108, 'alpha1': 0.1531, 'beta1': 0.806}
    """
    if not isinstance(order, tuple | list | np.ndarray) or np.array(order, object).shape != (2,):
        raise InputError(
            f"order must be two whole numbers, the alphas and the betas, such as (1, 1), not {shown(order)}."
        )
    p = whole(order[0], "The number of alphas", 1, MAX_GARCH_ORDER)
    q = whole(order[1], "The number of betas", 0, MAX_GARCH_ORDER)
    mean = bool(one_of(mean, "mean", (True, False)))
    series = as_series(y, least=PER_COEFFICIENT * (2 + p + q), missing=True)
    seen = series.notna().to_numpy()
    x = series.to_numpy()[seen]
    centre = x.mean() if mean else 0.0
    units = _units(np.sqrt(np.mean((x - centre) ** 2)), 2 + p + q)
    x = (x - centre) / units[0]
    coef, converged = estimate(x, p, q, mean)
    volatility = np.full(len(series), np.nan)
    volatility[seen] = units[0] * np.sqrt(variances(x, coef, p))
    loglik = float(likelihood(x, coef, p)[0].sum()) - len(x) * math.log(units[0])
    coef = coef * units + centre * np.eye(len(coef))[0]
    labels = ["mean", "omega", *(f"alpha{j + 1}" for j in range(p)), *(f"beta{j + 1}" for j in range(q))]
    return GARCH(
        series,
        (p, q),
        pd.Series(coef, labels, name="estimate"),
        loglik,
        pd.Series(volatility, series.index, name="volatility"),
        converged,
        _mean=mean,
    )
