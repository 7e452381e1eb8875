"""Centred moving averages, and the seasonal indices that are measured against them."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from ..series.arguments import whole
from ..series.check import SeriesLike, as_series

MAX_WINDOW = 10_001  # values in one average


def centred_means(y: np.ndarray, window: int) -> np.ndarray:
    """m_t. An even window is centred by averaging it with the next. Section 12.2, equation (12.5)."""
    weights = np.full(window, 1 / window)
    if window % 2 == 0:
        weights = np.convolve(weights, [0.5, 0.5])
    return np.pad(np.convolve(y, weights, "valid"), window // 2, constant_values=np.nan)


def seasonal_indices(ratios: np.ndarray, period: int, average: Callable = np.mean) -> np.ndarray:
    """The average of each season's ratios y_t / m_t, or differences, from the first value's season on.

    A season with no ratio gets NaN. Section 12.3.
    """
    seasons = (ratios[j::period] for j in range(period))
    return np.array([np.nan if np.isnan(r).all() else average(r[~np.isnan(r)]) for r in seasons])


def as_window(window: int, n: int) -> int:
    return whole(window, f"With {n:,} observations, window", 1, min(n - 1 + n % 2, MAX_WINDOW))


def moving_average(y: SeriesLike, window: int) -> pd.Series:
    """The mean of ``window`` values centred on each time, and NaN where the window meets an end or a gap.

    An even window has no middle, so it takes one more value and halves the two outer weights::

        window 3:  (1, 1, 1) / 3        window 4:  (1/2, 1, 1, 1, 1/2) / 4

    Section 1.6, equation (1.9). Section 12.2, equations (12.4) and (12.5).

    Parameters
    ----------
    y : Series or array
    window : int

    Returns
    -------
    Series

    Examples
    --------
    >>> ts.moving_average([1, 2, 6, 4, 5], 3).round(6).tolist()
    [nan, 3.0, 4.0, 5.0, nan]
    """
    series = as_series(y, missing=True, constant=True)
    window = as_window(window, len(series))
    return pd.Series(centred_means(series.to_numpy(), window), series.index, name=series.name)
