"""Centred moving averages."""

import numpy as np
import pandas as pd

from ..series.check import SeriesLike, as_series, whole

MAX_WINDOW = 10_001  # values in one average


def moving_average(y: SeriesLike, window: int) -> pd.Series:
    """The mean of ``window`` values centred on each time, and NaN where the window meets an end or a gap.

    An even window has no middle, so it takes one more value and halves the two outer weights::

        window 3:  (1, 1, 1) / 3        window 4:  (1/2, 1, 1, 1, 1/2) / 4

    Section 1.6, equation (1.9). Section 12.2, equations (12.4) and (12.5).

    >>> ts.moving_average([1, 2, 6, 4, 5], 3).round(6).tolist()
    [nan, 3.0, 4.0, 5.0, nan]
    """
    series = as_series(y, missing=True, constant=True)
    n = len(series)
    window = whole(window, f"With {n:,} observations, window", 1, min(n - 1 + n % 2, MAX_WINDOW))
    weights = np.full(window, 1 / window)
    if window % 2 == 0:
        weights = np.convolve(weights, [0.5, 0.5])
    means = np.pad(np.convolve(series, weights, "valid"), window // 2, constant_values=np.nan)
    return pd.Series(means, series.index, name=series.name)
