"""Testing a fit against a larger one that contains it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from ..display import evidence
from ..display.plots import Axes
from ..display.text import Result, Summary, p_value
from ..models.arima.fit import Fit
from ..models.arima.problem import FittingProblem
from ..series.errors import InputError
from .comparison import comparable


@dataclass(frozen=True, eq=False, repr=False)
class LikelihoodRatio(Result):
    """The ``statistic`` 2 (log L_larger - log L_smaller), its ``df`` and its chi-squared ``p_value``.

    Section 7.6.
    """

    smaller: Fit
    larger: Fit
    statistic: float
    df: int
    p_value: float

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the chance of exceeding each value when the smaller model is true, and mark the statistic."""
        return evidence.chi_squared_tail(ax, self.statistic, self.df, "likelihood-ratio statistic")

    def _summary(self) -> Summary:
        verdict = "is rejected" if self.p_value < 0.05 else "is not rejected"
        notes = [
            f"statistic = {self.statistic:.2f}, df = {self.df}, p-value: {p_value(self.p_value)}",
            f"At the 5% level the smaller model {verdict}.",
        ]
        return Summary(f"{self.smaller.name} against {self.larger.name}", None, notes)


def likelihood_ratio(smaller: Fit, larger: Fit) -> LikelihoodRatio:
    """Test a model against a larger one that contains it. They may be given in either order.

    Section 7.6, equation (7.9).

    Parameters
    ----------
    smaller, larger : Fit
        Maximum likelihood fits of one series.

    Returns
    -------
    LikelihoodRatio

    Examples
    --------
    >>> lake = ts.load("lake_huron")
    >>> test = ts.likelihood_ratio(ts.fit(lake, (1, 0, 0)), ts.fit(lake, (2, 0, 0)))
    >>> round(test.statistic, 2), test.df
    (5.93, 1)
    """
    if not all(isinstance(fit, Fit) and fit.method == "ml" for fit in comparable([smaller, larger])):
        raise InputError('A likelihood-ratio test compares maxima, so make both with ts.fit and method="ml".')
    smaller, larger = sorted([smaller, larger], key=lambda fit: fit.parameter_count)
    small, large, df = smaller.problem, larger.problem, larger.parameter_count - smaller.parameter_count
    if df == 0 or not _is_nested(smaller, larger):
        raise InputError(
            f"{smaller.name} is not nested in {larger.name}: holding some coefficients of the larger model "
            "fixed must give the smaller. Rank them with ts.compare instead."
        )
    grows = _last_lags(large.free, large) > _last_lags(smaller.coef.to_numpy(), small)
    if grows.reshape(2, 2).all(axis=1).any():
        raise InputError(
            f"{larger.name} adds both AR and MA terms to {smaller.name}. If the smaller is true, any pair of "
            "cancelling roots fits alike, and the statistic is not chi-squared. Add to one side at a time."
        )
    statistic = max(2 * (larger.loglik - smaller.loglik), 0.0)
    return LikelihoodRatio(smaller, larger, statistic, df, float(special.chdtrc(df, statistic)))


def _last_lags(values: np.ndarray, problem: FittingProblem) -> np.ndarray:
    """For each of phi, theta, Phi and Theta, the last lag whose value is not zero."""
    return np.array([len(np.trim_zeros(values[part], "b")) for part in problem.parts])


def _is_nested(smaller: Fit, larger: Fit) -> bool:
    small, large = smaller.problem, larger.problem
    if any(small.seasonal_order[0:3:2]) and small.seasonal_order[3] != large.seasonal_order[3]:
        return False
    if shared := sorted(set(smaller.data.names) & set(larger.data.names)):
        columns = [pd.DataFrame(fit.data.regressors)[fit.y.notna()][shared] for fit in (smaller, larger)]
        if not np.array_equal(*columns):
            return False
    # A free coefficient is NaN here, and one that a model lacks is fixed at zero.
    known = [pd.Series(problem.known, problem.labels) for problem in (small, large)]
    labels = known[0].index.union(known[1].index)
    in_small, in_large = (values.reindex(labels, fill_value=0) for values in known)
    return bool((in_large.isna() | (in_large == in_small)).all())
