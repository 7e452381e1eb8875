"""Two tests for a unit root, with opposite null hypotheses."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy

from ..display import evidence
from ..display.plots import Axes
from ..display.text import Result, Summary, number
from ..series.arguments import one_of, whole
from ..series.check import SeriesLike, as_series
from ..series.errors import InputError
from ..series.limits import MAX_ORDER
from ..theory.covariance import variance_of_sum
from .correlation import sample_acvf

# Dickey and Fuller's quantiles of the t ratio, a row for each length: without a trend, then with one.
LENGTHS = (25, 50, 100, 250, 500, 100_000)
PROBABILITIES = (0.01, 0.025, 0.05, 0.1, 0.9, 0.95, 0.975, 0.99)
DICKEY_FULLER = {
    False: [
        (-3.75, -3.33, -3.00, -2.63, -0.37, 0.00, 0.34, 0.72),
        (-3.58, -3.22, -2.93, -2.60, -0.40, -0.03, 0.29, 0.66),
        (-3.51, -3.17, -2.89, -2.58, -0.42, -0.05, 0.26, 0.63),
        (-3.46, -3.14, -2.88, -2.57, -0.42, -0.06, 0.24, 0.62),
        (-3.44, -3.13, -2.87, -2.57, -0.43, -0.07, 0.24, 0.61),
        (-3.43, -3.12, -2.86, -2.57, -0.44, -0.07, 0.23, 0.60),
    ],
    True: [
        (-4.38, -3.95, -3.60, -3.24, -1.14, -0.80, -0.50, -0.15),
        (-4.15, -3.80, -3.50, -3.18, -1.19, -0.87, -0.58, -0.24),
        (-4.04, -3.73, -3.45, -3.15, -1.22, -0.90, -0.62, -0.28),
        (-3.99, -3.69, -3.43, -3.13, -1.23, -0.92, -0.64, -0.31),
        (-3.98, -3.68, -3.42, -3.13, -1.24, -0.93, -0.65, -0.32),
        (-3.96, -3.66, -3.41, -3.12, -1.25, -0.94, -0.66, -0.33),
    ],
}
# The large-sample critical values of Kwiatkowski, Phillips, Schmidt and Shin, by size of test.
KPSS = {
    False: {0.1: 0.347, 0.05: 0.463, 0.025: 0.574, 0.01: 0.739},
    True: {0.1: 0.119, 0.05: 0.146, 0.025: 0.176, 0.01: 0.216},
}


@dataclass(frozen=True, eq=False, repr=False)
class UnitRootTest(Result):
    """A test's statistic, its ``critical`` values by size, and whether it ``rejects`` its ``null`` at 5%.

    ``p_value`` is interpolated in a table, as in R. It stops at the table's ends and is rough above 0.1.
    Section 9.2.
    """

    name: str
    null: str
    statistic: float
    p_value: float
    lags: int
    critical: pd.Series

    @property
    def rejects(self) -> bool:
        """Whether the null hypothesis is rejected at the 5% level."""
        return self.p_value < 0.05

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the statistic against the critical values."""
        label = f"{self.name} statistic (null: {self.null})"
        return evidence.critical_values(ax, self.statistic, self.critical, label)

    def _summary(self) -> Summary:
        p = "< 0.01" if self.p_value <= 0.01 else "> 0.1" if self.p_value >= 0.1 else number(self.p_value, 2)
        row = {"statistic": self.statistic, "5% critical value": self.critical[0.05], "p_value": p}
        verdict = f"Null hypothesis: {self.null}. It is {'' if self.rejects else 'not '}rejected at 5%."
        return Summary(f"{self.name} test", pd.DataFrame(row | {"lags": self.lags}, [""]), [verdict])


def adf_test(y: SeriesLike, lags: int | None = None, *, trend: bool = False) -> UnitRootTest:
    """The augmented Dickey-Fuller test, whose null hypothesis is a unit root: the t ratio of g in::

        dy_t = a + b t + g y_(t-1) + c_1 dy_(t-1) + ... + c_k dy_(t-k) + eps_t,    dy_t = y_t - y_(t-1)

    The term b t is there only with ``trend``, as it always is in R's ``adf.test``. k = ``lags`` is by
    default the whole part of (n - 1)^(1/3), and fewer past 350,000 observations. Section 9.2, equation (9.3).

    Parameters
    ----------
    y : Series or array
        With no gaps but holidays.
    lags : int, optional
        How many lagged differences, k.
    trend : bool
        Whether the alternative is stationary about a line, and not a constant.

    Returns
    -------
    UnitRootTest

    Examples
    --------
    >>> test = ts.adf_test(np.log(ts.load("gnp")), trend=True)
    >>> test.lags, test.rejects
    (6, False)
    """
    x = standardised(as_series(y, least=10).to_numpy())
    n, trend = len(x), one_of(trend, "trend", (False, True))
    most = min((n - 5) // 2, MAX_ORDER, 25_000_000 // n)  # the last bounds the regression's memory
    k = (
        min(int((n - 1) ** (1 / 3)), most)
        if lags is None
        else whole(lags, f"With {n:,} observations, lags", 0, most)
    )
    if np.isnan(statistic := adf_statistic(x, k, trend)):
        raise InputError(
            "The series follows an exact pattern, such as a straight line, so there is no noise to test. "
            "Pass the observed values, not fitted ones."
        )
    quantiles = [np.interp(n - 1, LENGTHS, column) for column in np.transpose(DICKEY_FULLER[trend])]
    p_value = float(np.interp(statistic, quantiles, PROBABILITIES))
    critical = pd.Series(quantiles[:4], PROBABILITIES[:4])
    return UnitRootTest("Augmented Dickey-Fuller", "a unit root", statistic, p_value, k, critical)


def kpss_test(y: SeriesLike, lags: int | None = None, *, trend: bool = False) -> UnitRootTest:
    """The KPSS test, whose null hypothesis is a series stationary about its mean or, with ``trend``, a line::

        sum_t (e_1 + ... + e_t)^2 / (n^2 s^2),    s^2 = sum_(|k| <= L) (1 - |k| / (L + 1)) gamma_hat(k)

    e_t are the deviations from the mean or line. L = ``lags`` is by default the whole part of
    4 (n / 100)^(1/4), as in R's ``kpss.test``. Section 9.2.

    Parameters
    ----------
    y : Series or array
        With no gaps but holidays.
    lags : int, optional
        How many autocovariances, L.
    trend : bool
        Whether the null hypothesis allows a line.

    Returns
    -------
    UnitRootTest

    Examples
    --------
    >>> ts.kpss_test(np.log(ts.load("gnp"))).rejects
    True
    """
    x = standardised(as_series(y, least=10).to_numpy())
    n, trend = len(x), one_of(trend, "trend", (False, True))
    lags = (
        int(4 * (n / 100) ** 0.25)
        if lags is None
        else whole(lags, f"With {n:,} observations, lags", 0, n - 1)
    )
    errors = scipy.signal.detrend(x) if trend else x
    if errors.std() < 1e-10:
        raise InputError(
            "The series is an exact straight line, so there is no noise to test; set trend=False."
        )
    statistic, critical = kpss_statistic(errors, lags), pd.Series(KPSS[trend])
    p_value = float(np.interp(statistic, critical, critical.index))
    null = f"stationary about a {'line' if trend else 'mean'}"
    return UnitRootTest("KPSS", null, statistic, p_value, lags, critical.sort_index())


def adf_statistic(x: np.ndarray, k: int, trend: bool) -> float:
    """The t ratio of x_(t-1) in the regression of the changes on k earlier ones. An exact fit gives NaN."""
    n = len(x)
    change, t = np.diff(x, prepend=np.nan), np.arange(k + 1, n)
    columns = [np.ones(len(t)), *([t / n] if trend else []), *(change[t - j] for j in range(1, k + 1))]
    # With y_(t-1) and then dy_t as the last columns, the corner of R holds g, its scale and the residual sum.
    r = np.asarray(np.linalg.qr(np.column_stack([*columns, x[t - 1], change[t]]), mode="r"))
    if np.abs(np.diag(r)).min() < 1e-10:
        return np.nan
    return float(np.sign(r[-2, -2]) * r[-2, -1] / abs(r[-1, -1]) * np.sqrt(len(t) - len(columns) - 1))


def kpss_statistic(x: np.ndarray, lags: int) -> float:
    """The mean square of the deviations' running sums, over n times their long-run variance."""
    gamma, sums = sample_acvf(x, lags), np.cumsum(x - x.mean())
    long_run_variance = variance_of_sum(gamma) / (lags + 1)
    return float(sums @ sums / (len(x) ** 2 * long_run_variance))


def standardised(values: np.ndarray) -> np.ndarray:
    """Deviations from the mean with the largest scaled to 1, so that the data's units cannot matter."""
    deviations = values - np.nanmean(values)
    return deviations / (np.nanmax(np.abs(deviations)) or 1)
