"""How seasonal a series is, measured as R's forecast package measures it: from an STL decomposition."""

from collections.abc import Callable

import numpy as np

from ..theory.gaps import fill_gaps

SEASONS = 11  # the seasonal pattern is averaged over this many years, so it may change slowly


def seasonal_strength(values: np.ndarray, period: int) -> float:
    """1 - Var(remainder) / Var(season + remainder): near 0 with no season, near 1 with a clear one."""
    n, seen = len(values), ~np.isnan(values)
    across_years = {size: _loess(size, SEASONS, 0) for size in {n // period, -(-n // period)}}
    low_pass = _loess(n, period | 1, 1)
    smooth = _loess(n, int(np.ceil(1.5 * period / (1 - 1.5 / SEASONS))) | 1, 1)
    averages = np.convolve(np.convolve(np.ones(period), np.ones(period)), np.ones(3)) / (3 * period**2)
    y, trend, pattern = fill_gaps(values), np.zeros(n), np.empty(n + 2 * period)
    # Each pass fills any gaps better than the last, so a series with gaps gets more of them.
    for _ in range(2 if seen.all() else 6):
        for start in range(period):
            same_month = y[start::period] - trend[start::period]
            pattern[start::period] = across_years[len(same_month)](same_month)
        season = pattern[period:-period] - low_pass(np.convolve(pattern, averages, "valid"))[1:-1]
        trend = smooth(y - season)[1:-1]
        y = np.where(seen, y, trend + season)
    detrended = (y - trend)[seen]
    # Where the trend is the whole series, what is left is rounding error.
    if detrended.var() <= 1e-20 * y.var():
        return 0.0
    return max(0.0, float(1 - (detrended - season[seen]).var() / detrended.var()))


def _loess(n: int, span: int, degree: int) -> Callable[[np.ndarray], np.ndarray]:
    """A smoother of n values, by local means (degree 0) or lines (1), that runs one step past each end.

    It is worked out at every tenth of a span, and interpolated between.
    """
    knots = np.concatenate([[-1], np.arange(0, n - 1, -(-span // 10)), [n - 1, n]])
    near = np.clip(knots - span // 2, 0, max(n - span, 0))[:, None] + np.arange(min(span, n))
    distance = near - knots[:, None]
    reach = np.abs(distance).max(axis=1, keepdims=True) + max(span - n, 0) // 2
    weights = (1 - (np.abs(distance) / reach) ** 3) ** 3
    weights /= weights.sum(axis=1, keepdims=True)
    if degree:
        centre = (weights * distance).sum(axis=1, keepdims=True)
        spread = (weights * (distance - centre) ** 2).sum(axis=1, keepdims=True)
        weights *= 1 - centre * (distance - centre) / np.where(spread, spread, np.inf)
    times = np.arange(-1, n + 1)
    return lambda y: np.interp(times, knots, (weights * y[near]).sum(axis=1))
