"""Ranking models by information criteria."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..display import charts
from ..display.plots import Axes
from ..display.text import Result, Summary, rounded
from ..models.arima.estimators.methods import METHODS
from ..models.base import FittedModel, LikelihoodModel
from ..series.arguments import one_of
from ..series.errors import InputError

CRITERIA = {"aic": "AIC", "aicc": "AICc", "bic": "BIC"}


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Result):
    """Fits ranked by a criterion, best first.

    ``table`` has the columns k (coefficients and sigma^2), sigma2, loglik, aic, aicc, bic, and delta,
    the criterion less its smallest value. Section 9.5.
    """

    best: Any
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


def criteria_table(fits: Mapping[str, LikelihoodModel], criterion: str) -> pd.DataFrame:
    rows = [
        (f.parameter_count, getattr(f, "sigma2", np.nan), f.loglik, f.aic, f.aicc, f.bic)
        for f in fits.values()
    ]
    table = pd.DataFrame(rows, pd.Index(list(fits), name="model"), ["k", "sigma2", "loglik", *CRITERIA])
    table["delta"] = table[criterion] - table[criterion].min()
    return table.sort_values(criterion, kind="stable")


def compare(fits: Iterable[FittedModel] | Mapping[str, FittedModel], criterion: str = "aicc") -> Comparison:
    """Rank models of one series by an information criterion. Section 9.5.

    Likelihoods of different data cannot be ranked. So the models must share their transform, and ARIMA fits
    their differencing. Holt-Winters forms can be ranked only among themselves. ``rolling_origin`` ranks any.

    Parameters
    ----------
    fits : list or dict of fitted models
        A dictionary names them.
    criterion : {"aicc", "aic", "bic"}

    Returns
    -------
    Comparison

    Examples
    --------
    >>> lake = ts.load("lake_huron")
    >>> ts.compare([ts.fit(lake, (2, 0, 0)), ts.fit(lake, (1, 0, 1))]).best.name
    'ARIMA(1,0,1) with mean'
    """
    criterion = one_of(criterion, "criterion", list(CRITERIA))
    listed = list(fits.values() if isinstance(fits, Mapping) else fits) if isinstance(fits, Iterable) else []
    if not listed:
        raise InputError("Pass the fits as one list, as in ts.compare([fit_a, fit_b]).")
    models = comparable(listed)
    names = [str(name) for name in fits] if isinstance(fits, Mapping) else _names(models)
    named = dict(zip(distinct(names, "fit "), models, strict=True))
    table = criteria_table(named, criterion)
    return Comparison(named[table.index[0]], table, criterion)


def _names(models: list[LikelihoodModel]) -> list[str]:
    """With the estimator too, if that is not the same for all."""
    by = [METHODS.get(getattr(model, "method", ""), "") for model in models]
    mixed = len(set(by) - {""}) > 1
    return [
        f"{model.name}, by {how}" if mixed and how else model.name
        for model, how in zip(models, by, strict=True)
    ]


def distinct(names: list[str], word: str = "") -> list[str]:
    """Numbers any name that is repeated."""
    return [f"{name} ({word}{i})" if names.count(name) > 1 else name for i, name in enumerate(names, 1)]


def comparable(fits: list[Any]) -> list[LikelihoodModel]:
    """The fits, once it is certain that their likelihoods are of the same data."""
    remedy = "Compare their forecasts with ts.rolling_origin instead."
    for fit in fits:
        if not isinstance(fit, FittedModel):
            raise InputError(f"Only fitted models can be compared, not a {type(fit).__name__}: use ts.fit.")
        if not isinstance(fit, LikelihoodModel):
            raise InputError(f"This model ({fit.name}) has no likelihood, and so no criteria. {remedy}")
        if not np.array_equal(fit.y.dropna(), fits[0].y.dropna()):
            raise InputError(
                "The fits are of different series. Fit each model to the same values; where a lagged "
                "regressor starts late, start the series there for every model."
            )
        if fit.data.power != fits[0].data.power:
            raise InputError(
                f"The fits use different transforms, so their likelihoods cannot be ranked. {remedy}"
            )
        if fit.likelihood_of != fits[0].likelihood_of:
            raise InputError(
                f"One likelihood is of {fits[0].likelihood_of}, and another of {fit.likelihood_of}. "
                f"Likelihoods of different data cannot be ranked. {remedy}"
            )
    return fits
