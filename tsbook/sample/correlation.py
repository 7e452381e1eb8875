"""The sample ACVF, ACF and PACF."""

import numpy as np
import pandas as pd
from scipy import fft, special

from ..series.arguments import as_level, one_of, whole
from ..series.check import SeriesLike, as_series
from ..series.errors import InputError
from ..series.holidays import trimmed, unbroken
from ..series.lags import ByLag, by_lag
from ..series.limits import MAX_LAG
from ..series.seasons import season_length
from ..theory.steps import partial_autocorrelations


def lagged_sums(x: np.ndarray, lags: int) -> np.ndarray:
    """The sums of x_t x_(t+k), for k = 0, ..., lags."""
    if lags < 200:
        return np.correlate(np.concatenate([x, np.zeros(lags)]), x, "valid")
    # The zeros on the end keep the FFT's circular sums from wrapping round.
    size = fft.next_fast_len(len(x) + lags, real=True)
    return fft.irfft(np.abs(fft.rfft(x, size)) ** 2, size)[: lags + 1]


def pair_counts(values: np.ndarray, lags: int) -> np.ndarray:
    """How many pairs of observed values lie k apart: n - k when nothing is missing."""
    seen = ~np.isnan(values)
    if seen.all():
        return len(values) - np.arange(lags + 1.0)
    return np.abs(lagged_sums(seen.astype(float), lags).round())


def sample_acvf(values: np.ndarray, lags: int, *, centre: bool = True) -> np.ndarray:
    """gamma_hat(0), ..., gamma_hat(lags) of an unchecked array: about its mean if ``centre``, else zero.

    Section 1.5, equation (1.7).
    """
    seen = ~np.isnan(values)
    deviations = np.where(seen, values - (values[seen].mean() if centre else 0), 0)
    return lagged_sums(deviations, lags) / (pair_counts(values, lags) + np.arange(lags + 1))


def sample_acf(values: np.ndarray, lags: int) -> np.ndarray:
    """r_0, ..., r_lags of an unchecked array."""
    gamma = sample_acvf(values / np.nanmax(np.abs(values)), lags)  # rescaled, so that no square overflows
    return gamma / gamma[0]


def as_lags(lags: int | None, y: pd.Series, least: int = 1) -> int:
    """The last lag: by default 10 log10(n), or three seasons if the series is twice that long."""
    n = len(y)
    if lags is None:
        return min(max(int(10 * np.log10(n)), min(3 * season_length(y.index), n // 2)), n - 1)
    return whole(lags, f"With {n:,} observations, lags", least, n - 1)


def acvf(y: SeriesLike, lags: int | None = None, divisor: str = "n") -> ByLag:
    """The sample autocovariances at lags 0, ..., ``lags``::

        gamma_hat(k) = sum_t (y_t - y_bar)(y_(t+k) - y_bar) / n

    ``divisor="n-k"`` divides by the number of terms instead, which can give a sequence that no series has.
    With gaps, a pair that lacks a value is left out of the sum and taken off the divisor, as in R.
    Section 1.5, equation (1.7).

    Parameters
    ----------
    y : Series or array
    lags : int, optional
        The last lag. By default it is 10 log10(n), or three seasons if the series is long enough.
    divisor : {"n", "n-k"}

    Returns
    -------
    ByLag

    Examples
    --------
    >>> ts.acvf([1, 2, 3, 4], 1).tolist()
    [1.25, 0.3125]
    """
    series = trimmed(as_series(y, missing=True, constant=True))
    values, lags = series.to_numpy(), as_lags(lags, series, least=0)
    gamma = sample_acvf(values, lags)
    if one_of(divisor, "divisor", ("n", "n-k")) == "n-k":
        pairs = pair_counts(values, lags)
        gamma *= 1 + np.arange(lags + 1) / np.where(pairs, pairs, np.nan)
    return by_lag(gamma, 0, "sample ACVF")


def acf(y: SeriesLike, lags: int | None = None, band: str = "white-noise", level: float = 0.95) -> ByLag:
    """The sample autocorrelations r_k = gamma_hat(k) / gamma_hat(0) at lags 0, ..., ``lags``.

    The result's ``band`` is the half-width within which r_k should fall, at ``level=0.95``::

        "white-noise":  1.96 / sqrt(n)
        "bartlett":     1.96 sqrt((1 + 2 r_1^2 + ... + 2 r_(k-1)^2) / n),  if the series is an MA(k - 1)

    Section 1.5, equations (1.7) and (1.8). Section 6.6, equation (6.8).

    Parameters
    ----------
    y : Series or array
    lags : int, optional
        The last lag. By default it is 10 log10(n), or three seasons if the series is long enough.
    band : {"white-noise", "bartlett"}
    level : float
        That of the band.

    Returns
    -------
    ByLag
        A Series indexed by lag, with a ``band`` and a ``plot``.

    Examples
    --------
    >>> r = ts.acf(ts.load("lake_huron"), 2)
    >>> r.round(3).tolist(), r.band.round(3).tolist()
    ([1.0, 0.832, 0.61], [0.198, 0.198])
    """
    series = trimmed(as_series(y, missing=True))
    values, lags = series.to_numpy(), as_lags(lags, series)
    r, half = sample_acf(values, lags), _white_noise_band(values, lags, level)
    if one_of(band, "band", ("white-noise", "bartlett")) == "bartlett":
        half *= np.sqrt(2 * np.cumsum(r[:-1] ** 2) - 1)
    return by_lag(r, 0, "sample ACF", band=half)


def pacf(y: SeriesLike, lags: int | None = None, level: float = 0.95) -> ByLag:
    """The sample partial autocorrelations at lags 1, ..., ``lags``: Durbin-Levinson on the sample ACF.

    For an AR(p), those past lag p should fall within the result's ``band``, 1.96 / sqrt(n).
    Where the gaps of its holidays leave a series with an ACF that has no PACF, the days on either side of
    each holiday are taken as neighbours. Section 2.5.

    Parameters
    ----------
    y : Series or array
    lags : int, optional
        The last lag. By default it is 10 log10(n), or three seasons if the series is long enough.
    level : float
        That of the band.

    Returns
    -------
    ByLag

    Examples
    --------
    >>> ts.pacf(ts.load("lake_huron"), 3).round(3).tolist()
    [0.832, -0.267, 0.131]
    """
    series = trimmed(as_series(y, missing=True))
    values, lags = series.to_numpy(), whole(as_lags(lags, series), "lags", 1, MAX_LAG)
    try:
        partials = partial_autocorrelations(sample_acf(values, lags))
    except InputError:
        rows = unbroken(series)
        if series.hasnans and not rows.hasnans:
            return pacf(rows.to_numpy(), min(lags, len(rows) - 1), level)
        raise InputError(
            f"No stationary series has this sample ACF up to lag {lags}, as can happen with gaps, so there "
            "is no PACF. Ask for fewer lags, or fill the gaps."
        ) from None
    return by_lag(partials, 1, "sample PACF", band=_white_noise_band(values, lags, level))


def white_noise_limit(n: np.ndarray, level: float) -> np.ndarray:
    """1.96 / sqrt(n), at ``level=0.95``. Section 1.5, equation (1.8)."""
    return special.ndtri((1 + as_level(level)) / 2) / np.sqrt(n)


def _white_noise_band(values: np.ndarray, lags: int, level: float) -> pd.Series:
    k = pd.RangeIndex(1, lags + 1, name="lag")
    n = pair_counts(values, lags)[1:] + k.to_numpy()
    return pd.Series(white_noise_limit(n, level), k, name="band")
