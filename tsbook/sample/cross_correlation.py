"""The sample cross-correlation of two series, as they are or after prewhitening."""

import numpy as np
import pandas as pd

from ..series.check import SeriesLike
from ..series.errors import InputError, shown
from ..series.holidays import unbroken
from ..series.lags import ByLag, by_lag
from ..series.matching import paired
from ..theory.model import ARIMA, whole_ar
from ..theory.polynomials import apply_filter, difference
from ..theory.recursions import durbin_levinson
from .correlation import as_lags, sample_acf, white_noise_limit


def sample_ccf(x: np.ndarray, y: np.ndarray, lags: int) -> tuple[np.ndarray, np.ndarray]:
    """r_xy(-lags), ..., r_xy(lags) of unchecked arrays, and the divisor of each: n if nothing is missing.

    Section 14.2, equation (14.4).
    """

    def sums(a: np.ndarray, b: np.ndarray) -> np.ndarray:
        return np.correlate(np.pad(b, lags), a, "valid")

    scores = [np.nan_to_num((v - np.nanmean(v)) / np.nanstd(v)) for v in (x, y)]
    divisors = sums(np.isfinite(x) * 1.0, np.isfinite(y) * 1.0) + np.abs(np.arange(-lags, lags + 1))
    return (sums(*scores) / divisors).clip(-1, 1), divisors


def best_autoregression(x: np.ndarray) -> ARIMA:
    """The Yule-Walker autoregression with the smallest AIC, n log v_p + 2p, up to order 10 log10(n)."""
    n = int(np.count_nonzero(~np.isnan(x)))
    most = min(int(10 * np.log10(n)), n // 2)
    # Putting the mean in each gap gives autocorrelations that some stationary series has.
    phi, v = durbin_levinson(sample_acf(np.where(np.isnan(x), np.nanmean(x), x), most))
    p = int(np.argmin(n * np.log(v) + 2 * np.arange(most + 1)))
    return ARIMA(phi[p, 1 : p + 1].tolist())


def whitened(values: np.ndarray, model: ARIMA) -> np.ndarray:
    """pi(B) applied to the values about their mean. The first p + d are lost, and earlier shocks are zero.

    Section 14.3.
    """
    w = difference(values, model.d, model.seasonal_d, model.period)
    filtered = np.convolve(w - np.nanmean(w), model.ar_polynomial, "valid")
    return apply_filter([1], model.ma_polynomial, filtered) if len(model.ma_polynomial) > 1 else filtered


def ccf(
    x: SeriesLike,
    y: SeriesLike,
    lags: int | None = None,
    prewhiten: bool | ARIMA = False,
    level: float = 0.95,
) -> ByLag:
    """The sample correlation of x_t with y_(t+k), for k from ``-lags`` to ``lags``::

        r_xy(k) = sum_t (x_t - x_bar)(y_(t+k) - y_bar) / (n s_x s_y)

    A peak at a positive lag means that x leads. R's ``ccf(x, y)`` has the lags the other way round.
    Two pandas Series are matched by time, over the times that they share; anything else by position.

    The result's ``band``, 1.96 / sqrt(n), holds for unrelated series only if one of them is white noise.
    ``prewhiten=True`` makes it so: it fits an autoregression to x, choosing the order by AIC, and passes
    both series through that filter. Difference them first if they are not stationary. Or give an
    ``ARIMA`` model of x as ``prewhiten``, and its filter is used, differences included.
    Section 14.2, equation (14.4). Section 14.3.

    Parameters
    ----------
    x, y : Series or array
    lags : int, optional
        The last lag. By default it is 10 log10(n), or three seasons if the series is long enough.
    prewhiten : bool or ARIMA
        Whether to filter both series first, and by which model of x.
    level : float
        That of the band.

    Returns
    -------
    ByLag

    Examples
    --------
    >>> x, y = ts.load("sales_lead").diff(), ts.load("sales").diff()
    >>> int(ts.ccf(x, y, 6, prewhiten=True).idxmax())
    3
    """
    first, second = paired(x, y)
    if isinstance(prewhiten, ARIMA) and len(prewhiten.ma_polynomial) > 1:  # a recursion needs an unbroken run
        kept = first.index.isin(unbroken(first + second.to_numpy()).index)
        first, second = first[kept], second[kept]
    a, b = _checked(first.to_numpy(), second.to_numpy())
    if isinstance(prewhiten, ARIMA):
        _check_filter(prewhiten, a, b)
    elif not isinstance(prewhiten, bool | np.bool_):
        raise InputError(
            f"prewhiten must be True, False or a model of x, such as fit.model, not {shown(prewhiten)}."
        )
    if prewhiten:
        model = prewhiten if isinstance(prewhiten, ARIMA) else best_autoregression(a)
        a, b = _checked(whitened(a, model), whitened(b, model), " after prewhitening")
    lags = as_lags(lags, pd.Series(a), least=0)
    r, divisors = sample_ccf(a, b, lags)
    band = pd.Series(
        white_noise_limit(divisors, level), pd.RangeIndex(-lags, lags + 1, name="lag"), name="band"
    )
    return by_lag(r, -lags, "prewhitened CCF" if prewhiten else "sample CCF", band=band)


def _checked(x: np.ndarray, y: np.ndarray, when: str = "") -> tuple[np.ndarray, np.ndarray]:
    """Both series, without any times at either end at which neither is seen."""
    if (both := np.count_nonzero(~np.isnan(x + y))) < 2:
        raise InputError(
            f"This needs at least 2 observations of x and y at the same time, and there are {both}{when}: "
            "give longer series, or fill their gaps."
        )
    for name, values in (("x", x), ("y", y)):
        if np.nanstd(values) <= 1e-13 * np.nanmax(np.abs(values)):
            raise InputError(
                f"{name} is constant{when}, so it has no correlations: give a series that varies."
            )
    seen = np.flatnonzero(~(np.isnan(x) & np.isnan(y)))
    return x[seen[0] : seen[-1] + 1], y[seen[0] : seen[-1] + 1]


def _check_filter(model: ARIMA, x: np.ndarray, y: np.ndarray) -> None:
    lost = len(whole_ar(model)) - 1
    if len(x) < lost + 2:
        raise InputError(
            f"This filter needs at least {lost + 2} observations, not {len(x)}: use a smaller model."
        )
    if not model.is_invertible:
        raise InputError("The model is not invertible, so its filter never settles: use prewhiten=True.")
    if len(model.ma_polynomial) > 1 and np.isnan(x + y).any():
        raise InputError("A filter with MA terms cannot pass a gap: fill the gaps, or use prewhiten=True.")
