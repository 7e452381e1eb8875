"""Ranking fits by information criteria, and testing one against a larger one."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from ...display import plots
from ...display.plots import Axes
from ...display.text import Result, Summary, p_value, rounded
from ...series.check import one_of
from ...series.errors import InputError
from ...theory.parameters import differencing_of
from ..result import METHODS, Fit

CRITERIA = {"aic": "AIC", "aicc": "AICc", "bic": "BIC"}


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Result):
    """Fits ranked by a criterion, best first.

    ``table`` has the columns k (coefficients and sigma^2), sigma2, loglik, aic, aicc, bic, and delta,
    the criterion less its smallest value.
    """

    best: Fit
    table: pd.DataFrame
    criterion: str

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw how far each model, of the best 15, lies behind the smallest value of the criterion."""
        delta = self.table["delta"].replace(np.inf, np.nan).dropna().iloc[:15]
        ax = ax or plots.figure(height=0.9 + 0.24 * len(delta))
        rows = np.arange(len(delta))
        ax.hlines(rows, 0, delta, color=plots.colours.muted, linewidth=0.8)
        ax.plot(delta, rows, "o", color=plots.colours.forecast, markersize=5, clip_on=False)
        ax.set_yticks(rows, [plots.literal(name) for name in delta.index])
        ax.set(xlabel=f"{CRITERIA[self.criterion]} above the smallest", ylim=(len(delta) - 0.5, -0.5))
        return ax

    def _printed(self) -> pd.DataFrame:
        table = self.table.copy()
        for column in ("loglik", *CRITERIA, "delta"):
            table[column] = ["" if np.isnan(value) else rounded(value, 2) for value in table[column]]
        return table.rename_axis(None)

    def _summary(self) -> Summary:
        return Summary(f"Ranked by {CRITERIA[self.criterion]}, smallest first", self._printed())


def criteria_table(fits: Mapping[str, Fit], criterion: str) -> pd.DataFrame:
    rows = [(f._problem.count, f.sigma2, f.loglik, f.aic, f.aicc, f.bic) for f in fits.values()]
    table = pd.DataFrame(rows, pd.Index(list(fits), name="model"), ["k", "sigma2", "loglik", *CRITERIA])
    table["delta"] = table[criterion] - table[criterion].min()
    return table.sort_values(criterion, kind="stable")


def compare(fits: Iterable[Fit] | Mapping[str, Fit], criterion: str = "aicc") -> Comparison:
    """Rank fits of one series by ``"aicc"``, ``"aic"`` or ``"bic"``. A dictionary names them.

    Likelihoods of different data cannot be ranked, so the fits must share their differencing and transform.

    >>> lake = ts.load("lake_huron")
    >>> ts.compare([ts.fit(lake, (2, 0, 0)), ts.fit(lake, (1, 0, 1))]).best.name
    'ARIMA(1,0,1) with mean'
    """
    criterion = one_of(criterion, "criterion", list(CRITERIA))
    listed = list(fits.values() if isinstance(fits, Mapping) else fits) if isinstance(fits, Iterable) else []
    if not listed:
        raise InputError("Pass the fits as one list, as in ts.compare([fit_a, fit_b]).")
    _check_same_data(listed)
    names = [str(name) for name in fits] if isinstance(fits, Mapping) else [fit.name for fit in listed]
    if not isinstance(fits, Mapping) and len({fit.method for fit in listed}) > 1:
        names = [f"{fit.name}, by {METHODS[fit.method]}" for fit in listed]
    names = [f"{name} (fit {i})" if names.count(name) > 1 else name for i, name in enumerate(names, 1)]
    named = dict(zip(names, listed, strict=True))
    table = criteria_table(named, criterion)
    return Comparison(named[table.index[0]], table, criterion)


def _check_same_data(fits: list[Fit]) -> None:
    for fit in fits:
        if not isinstance(fit, Fit):
            raise InputError(f"Only results of ts.fit can be compared, not a {type(fit).__name__}.")
        remedy = "Compare their forecasts with ts.rolling_origin instead."
        if not np.array_equal(fit._problem.y.dropna(), fits[0]._problem.y.dropna()):
            raise InputError(
                "The fits are of different series. Fit each model to the same values; where a lagged "
                "regressor starts late, start the series there for every model."
            )
        if fit._problem.power != fits[0]._problem.power:
            raise InputError(
                f"The fits use different transforms, so their likelihoods cannot be ranked. {remedy}"
            )
        if not np.array_equal(differencing_of(fit.model), differencing_of(fits[0].model)):
            raise InputError(
                f"{fits[0].name} and {fit.name} use different differencing, so their likelihoods are of "
                f"different data and cannot be ranked. {remedy}"
            )


@dataclass(frozen=True, eq=False, repr=False)
class LikelihoodRatio(Result):
    """The ``statistic`` 2 (log L_larger - log L_smaller), its ``df`` and its chi-squared ``p_value``."""

    smaller: Fit
    larger: Fit
    statistic: float
    df: int
    p_value: float

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the chance of exceeding each value when the smaller model is true, and mark the statistic."""
        ax = ax or plots.figure()
        x = np.linspace(0, 1.1 * max(self.statistic, special.chdtri(self.df, 0.005)), 300)
        ax.plot(x, special.chdtrc(self.df, x), color=plots.colours.data, label=f"chi-squared, {self.df} df")
        ax.axhline(0.05, color=plots.colours.muted, linestyle="--", linewidth=0.8, label="5%")
        ax.plot(
            self.statistic, self.p_value, "o", color=plots.colours.forecast, markersize=6, label="observed"
        )
        ax.set(xlabel="likelihood-ratio statistic", ylabel="chance of a larger value")
        plots.legend(ax)
        return ax

    def _summary(self) -> Summary:
        verdict = "is rejected" if self.p_value < 0.05 else "is not rejected"
        notes = [
            f"statistic = {self.statistic:.2f}, df = {self.df}, p-value: {p_value(self.p_value)}",
            f"At the 5% level the smaller model {verdict}.",
        ]
        return Summary(f"{self.smaller.name} against {self.larger.name}", None, notes)


def likelihood_ratio(smaller: Fit, larger: Fit) -> LikelihoodRatio:
    """Test a model against a larger one that contains it. They may be given in either order.

    >>> lake = ts.load("lake_huron")
    >>> test = ts.likelihood_ratio(ts.fit(lake, (1, 0, 0)), ts.fit(lake, (2, 0, 0)))
    >>> round(test.statistic, 2), test.df
    (5.93, 1)
    """
    _check_same_data([smaller, larger])
    if {smaller.method, larger.method} != {"ml"}:
        raise InputError('A likelihood-ratio test compares maxima, so fit both models with method="ml".')
    smaller, larger = sorted((smaller, larger), key=lambda fit: fit._problem.count)
    df = larger._problem.count - smaller._problem.count
    if df == 0 or not _is_nested(smaller, larger):
        raise InputError(
            f"{smaller.name} is not nested in {larger.name}: holding some coefficients of the larger model "
            "fixed must give the smaller. Rank them with ts.compare instead."
        )
    grows = np.array([_free_order(larger, part) > _order(smaller, part) for part in range(4)])
    if grows.reshape(2, 2).all(axis=1).any():
        raise InputError(
            f"{larger.name} adds both AR and MA terms to {smaller.name}. If the smaller is true, any pair of "
            "cancelling roots fits alike, and the statistic is not chi-squared. Add to one side at a time."
        )
    statistic = max(2 * (larger.loglik - smaller.loglik), 0.0)
    return LikelihoodRatio(smaller, larger, statistic, df, float(special.chdtrc(df, statistic)))


def _order(fit: Fit, part: int) -> int:
    """The last lag of phi, theta, Phi or Theta whose coefficient is not zero."""
    return len(np.trim_zeros(fit.coef.to_numpy()[fit._problem.parts[part]], "b"))


def _free_order(fit: Fit, part: int) -> int:
    return len(np.trim_zeros(fit._problem.free[fit._problem.parts[part]], "b"))


def _is_nested(smaller: Fit, larger: Fit) -> bool:
    small, large = smaller._problem, larger._problem
    if any(small.seasonal_order[0:3:2]) and small.seasonal_order[3] != large.seasonal_order[3]:
        return False
    if small.regressors is not None and large.regressors is not None:
        shared = small.regressors.columns.intersection(large.regressors.columns)
        if not np.array_equal(
            small.regressors[small.y.notna()][shared], large.regressors[large.y.notna()][shared]
        ):
            return False
    # A free coefficient is NaN here, and one that a model lacks is fixed at zero.
    known = (pd.Series(problem.known, problem.labels) for problem in (small, large))
    table = pd.concat(known, axis=1, keys=["small", "large"])
    for name, problem in (("small", small), ("large", large)):
        table.loc[~table.index.isin(problem.labels), name] = 0
    return bool((table["large"].isna() | (table["large"] == table["small"])).all())
