"""Nine tests of the hypothesis that a series is independent, identically distributed noise.

Each takes a plain array with no gaps, except that the first three keep their lags true across gaps.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
import scipy
from scipy import special

from ..theory.recursions import durbin_levinson
from .correlation import pair_counts, sample_acf
from .criteria import aicc


class Outcome(NamedTuple):
    """A statistic, its degrees of freedom if it is chi-squared, and its p-value."""

    statistic: float
    df: float
    p_value: float


def _chi_squared(statistic: float, df: int) -> Outcome:
    return Outcome(statistic, df, special.chdtrc(df, statistic))


def _normal(statistic: float, mean: float, variance: float) -> Outcome:
    return Outcome(statistic, np.nan, 2 * special.ndtr(-abs(statistic - mean) / np.sqrt(variance)))


def ljung_box_sums(x: np.ndarray, lags: int) -> np.ndarray:
    """Q(h) = n (n + 2) sum_(k <= h) r_k^2 / (n - k), for h = 1, ..., lags."""
    pairs = pair_counts(x, lags)  # n - k, or fewer with gaps
    n, r = pairs + np.arange(lags + 1), sample_acf(x, lags)
    return (n[0] + 2) / n[0] * np.cumsum(((n * r) ** 2 / np.maximum(pairs, 1))[1:])


def ljung_box(x: np.ndarray, lags: int, arma_count: int = 0) -> Outcome:
    """Correlation at any of the first lags. Each fitted ARMA coefficient costs a degree of freedom.

    Section 8.3, equation (8.4).
    """
    return _chi_squared(ljung_box_sums(x, lags)[-1], lags - arma_count)


def box_pierce(x: np.ndarray, lags: int, arma_count: int = 0) -> Outcome:
    """n sum r_k^2: Ljung-Box without its small-sample correction. Section 8.3, equation (8.3)."""
    n = pair_counts(x, lags) + np.arange(lags + 1)
    return _chi_squared(n[1:] @ sample_acf(x, lags)[1:] ** 2, lags - arma_count)


def mcleod_li(x: np.ndarray, lags: int) -> Outcome:
    """Ljung-Box on the squares, which finds large values that come together. Section 8.5."""
    squares = x**2
    if np.nanstd(squares) <= 1e-12 * np.nanmean(squares):
        return Outcome(np.nan, lags, np.nan)
    return ljung_box(squares, lags)


def turning_points(x: np.ndarray) -> Outcome:
    """The number of peaks and troughs: too few in a smooth series, too many in a zigzag.

    Section 8.6, equation (8.6).
    """
    n, rises = len(x), np.diff(x) > 0
    return _normal(np.sum(rises[1:] != rises[:-1]), 2 * (n - 2) / 3, (16 * n - 29) / 90)


def difference_sign(x: np.ndarray) -> Outcome:
    """The number of rises from one value to the next, which finds a trend. Section 8.6."""
    n = len(x)
    return _normal(int(np.sum(np.diff(x) > 0)), (n - 1) / 2, (n + 1) / 12)


def rank(x: np.ndarray) -> Outcome:
    """The number of pairs in which the later value is the larger, which finds a trend. Section 8.6."""
    n = len(x)
    pairs = n * (n - 1) / 2
    # Kendall's tau is (rising - falling) / pairs, and takes n log n time where counting takes n^2.
    tau = scipy.stats.kendalltau(np.arange(n), x, method="asymptotic").statistic
    return _normal(round(pairs * (1 + tau) / 2), pairs / 2, pairs * (2 * n + 5) / 36)


def runs(x: np.ndarray) -> Outcome:
    """The number of unbroken stretches above the median, or not above it. Section 8.6."""
    n, above = len(x), x > np.median(x)
    mean = 1 + 2 * above.sum() * (1 - above.mean())
    return _normal(1 + np.sum(above[1:] != above[:-1]), mean, (mean - 1) * (mean - 2) / (n - 1))


def von_neumann(x: np.ndarray) -> Outcome:
    """sum (x_t - x_(t-1))^2 / sum (x_t - x_bar)^2, which is about 2 (1 - r_1).

    Section 8.6, equation (8.7).
    """
    n = len(x)
    return _normal(np.sum(np.diff(x) ** 2) / (n * x.var()), 2, 4 * (n - 2) / (n**2 - 1))


def jarque_bera(x: np.ndarray) -> Outcome:
    """n (skewness^2 / 6 + (kurtosis - 3)^2 / 24), which finds a law that is not normal.

    Section 8.7, equation (8.8).
    """
    z = (x - x.mean()) / x.std()
    return _chi_squared(len(x) * (np.mean(z**3) ** 2 / 6 + (np.mean(z**4) - 3) ** 2 / 24), 2)


def all_tests(x: np.ndarray, lags: int, arma_count: int) -> pd.DataFrame:
    """The nine tests of values whose mean should be zero, a row each."""
    seen = x[~np.isnan(x)]
    # The counting tests' laws assume no ties. Breaking ties in a random order, always the same one,
    # keeps those laws true for rounded data too.
    ranks = np.lexsort((np.random.default_rng(0).random(len(seen)), seen)).argsort()
    rows = {test.__name__: test(x, lags, arma_count) for test in (ljung_box, box_pierce)}
    rows["mcleod_li"] = mcleod_li(x, lags)
    rows |= {test.__name__: test(ranks) for test in (turning_points, difference_sign, rank, runs)}
    rows |= {test.__name__: test(seen) for test in (von_neumann, jarque_bera)}
    return pd.DataFrame(np.array(list(rows.values()), float), list(rows), list(Outcome._fields))


def least_aicc_order(x: np.ndarray) -> int:
    """The order, up to 10 log10(n), of the Yule-Walker autoregression with the least AICc."""
    x, n = x - x.mean(), len(x)
    phi, v = durbin_levinson(sample_acf(x, min(int(10 * np.log10(n)), n // 4)))
    # An AR(p) predicts its first p values by the lower orders, so the likelihoods share those terms.
    scores, early = [], 0.0
    for p in range(len(v)):
        errors = np.convolve(x, np.append(1, -phi[p, 1 : p + 1]), "valid")
        squares, log_det = early + errors @ errors / v[p], np.log(v[:p]).sum() + (n - p) * np.log(v[p])
        scores.append(aicc(-(n * np.log(squares) + log_det) / 2, p + 1, n))
        early += errors[0] ** 2 / v[p]
    return int(np.argmin(scores))


def robust_sigma(residuals: np.ndarray) -> float:
    """A standard deviation that a few outliers hardly move. Section 16.3.

    The median absolute deviation gives a first value, which is safe but imprecise. Each residual is then cut
    back to 2.5 times that, and their mean square is scaled to be right for normal ones.
    """
    sizes = np.abs(residuals[np.isfinite(residuals)])
    first = np.median(sizes) / 0.6745 or sizes.mean()  # counts can have a median of zero
    return float(np.sqrt(np.mean(np.minimum(sizes, 2.5 * first) ** 2) / 0.9776))
