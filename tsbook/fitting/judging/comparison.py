"""Ranking fits by information criteria, and testing one against a larger one."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...display import charts
from ...display.plots import Axes
from ...display.text import Result, Summary, rounded
from ...series.arguments import one_of
from ...series.errors import InputError
from ...theory.parameters import differencing_of
from ..methods import METHODS
from ..problem import Problem
from ..result import Fit

CRITERIA = {"aic": "AIC", "aicc": "AICc", "bic": "BIC"}


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Result):
    """Fits ranked by a criterion, best first.

    ``table`` has the columns k (coefficients and sigma^2), sigma2, loglik, aic, aicc, bic, and delta,
    the criterion less its smallest value. Section 9.5.
    """

    best: Fit
    table: pd.DataFrame
    criterion: str

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw how far each model, of the best 15, lies behind the smallest value of the criterion."""
        delta = self.table["delta"].replace(np.inf, np.nan).dropna().iloc[:15]
        return charts.ranking(ax, delta, f"{CRITERIA[self.criterion]} above the smallest")

    def _printed(self) -> pd.DataFrame:
        table = self.table.copy()
        for column in ("loglik", *CRITERIA, "delta"):
            table[column] = ["" if np.isnan(value) else rounded(value, 2) for value in table[column]]
        return table.rename_axis(None)

    def _summary(self) -> Summary:
        return Summary(f"Ranked by {CRITERIA[self.criterion]}, smallest first", self._printed())


def criteria_table(fits: Mapping[str, Fit], criterion: str) -> pd.DataFrame:
    rows = [(f._recipe_().problem.count, f.sigma2, f.loglik, f.aic, f.aicc, f.bic) for f in fits.values()]
    table = pd.DataFrame(rows, pd.Index(list(fits), name="model"), ["k", "sigma2", "loglik", *CRITERIA])
    table["delta"] = table[criterion] - table[criterion].min()
    return table.sort_values(criterion, kind="stable")


def compare(fits: Iterable[Fit] | Mapping[str, Fit], criterion: str = "aicc") -> Comparison:
    """Rank fits of one series by ``"aicc"``, ``"aic"`` or ``"bic"``. A dictionary names them.

    Likelihoods of different data cannot be ranked, so the fits must share their differencing and transform.
    Section 9.5.

    >>> lake = ts.load("lake_huron")
    >>> ts.compare([ts.fit(lake, (2, 0, 0)), ts.fit(lake, (1, 0, 1))]).best.name
    'ARIMA(1,0,1) with mean'
    """
    criterion = one_of(criterion, "criterion", list(CRITERIA))
    listed = list(fits.values() if isinstance(fits, Mapping) else fits) if isinstance(fits, Iterable) else []
    if not listed:
        raise InputError("Pass the fits as one list, as in ts.compare([fit_a, fit_b]).")
    comparable(listed)
    names = [str(name) for name in fits] if isinstance(fits, Mapping) else [fit.name for fit in listed]
    if not isinstance(fits, Mapping) and len({fit.method for fit in listed}) > 1:
        names = [f"{fit.name}, by {METHODS[fit.method]}" for fit in listed]
    names = [f"{name} (fit {i})" if names.count(name) > 1 else name for i, name in enumerate(names, 1)]
    named = dict(zip(names, listed, strict=True))
    table = criteria_table(named, criterion)
    return Comparison(named[table.index[0]], table, criterion)


def comparable(fits: list[Fit]) -> list[Problem]:
    """The problem behind each fit, once it is certain that their likelihoods are of the same data."""
    problems = []
    for fit in fits:
        if not isinstance(fit, Fit):
            raise InputError(f"Only results of ts.fit can be compared, not a {type(fit).__name__}.")
        problems.append(problem := fit._recipe_().problem)
        remedy = "Compare their forecasts with ts.rolling_origin instead."
        if not np.array_equal(problem.y.dropna(), problems[0].y.dropna()):
            raise InputError(
                "The fits are of different series. Fit each model to the same values; where a lagged "
                "regressor starts late, start the series there for every model."
            )
        if problem.power != problems[0].power:
            raise InputError(
                f"The fits use different transforms, so their likelihoods cannot be ranked. {remedy}"
            )
        if not np.array_equal(differencing_of(fit.model), differencing_of(fits[0].model)):
            raise InputError(
                f"{fits[0].name} and {fit.name} use different differencing, so their likelihoods are of "
                f"different data and cannot be ranked. {remedy}"
            )
    return problems
