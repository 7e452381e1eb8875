"""The periodogram, raw and smoothed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy
from scipy import fft, special

from ..display import charts
from ..display.plots import Axes
from ..display.text import Result, Summary, number
from ..series.arguments import as_level, one_of, reals, whole
from ..series.check import SeriesLike, as_series
from ..series.errors import InputError
from ..series.holidays import closes, trimmed
from ..series.seasons import calendar_of
from ..theory.filters import as_model
from ..theory.gaps import fill_gaps
from ..theory.model import ARIMA, given
from .cross_correlation import best_autoregression
from .smoothing import MAX_WINDOW

MOST_MISSING = 0.2  # as a share of the times


def ordinates(x: np.ndarray) -> np.ndarray:
    """I(j / n) for j = 0, ..., n - 1, from the deviations x_t. Section 10.5, equation (10.12)."""
    return np.abs(fft.fft(x)) ** 2 / len(x)


def smoothed(raw: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, float]:
    """Weighted averages of the ordinates, and their degrees of freedom. Section 10.6, equation (10.14)."""
    raw = np.append(raw[1], raw[1:])  # removing the mean left I(0) = 0, which would drag its neighbours down
    # I(f) has period 1, so the window wraps round. Direct sums keep the digits of values far below a peak.
    return np.convolve(np.pad(raw, len(weights) // 2, "wrap"), weights, "valid"), 2 / float(weights @ weights)


def limits(estimate: np.ndarray, df: float, level: float) -> tuple[np.ndarray, np.ndarray]:
    """The confidence limits for the spectrum at each frequency. Section 10.6, equation (10.15)."""
    q_high, q_low = special.chdtri(df, [(1 - level) / 2, (1 + level) / 2])
    return df * estimate / q_high, df * estimate / q_low


@dataclass(frozen=True, eq=False, repr=False)
class Periodogram(Result):
    """An estimate of the spectrum at the frequencies j/n, which index each Series here.

    ``estimate`` is ``raw`` after any smoothing. It is roughly the spectrum times a chi-squared variable
    over its ``df`` degrees of freedom, which gives ``lower`` and ``upper``, one frequency at a time.
    Section 10.5.
    """

    raw: pd.Series
    estimate: pd.Series
    lower: pd.Series
    upper: pd.Series
    df: float
    bandwidth: float
    level: float

    @property
    def frequencies(self) -> np.ndarray:
        """1/n, 2/n, ..., up to 1/2, in cycles per observation."""
        return self.raw.index.to_numpy()

    @property
    def table(self) -> pd.DataFrame:
        """The columns period, estimate, lower and upper, by frequency."""
        columns = {"estimate": self.estimate, "lower": self.lower, "upper": self.upper}
        return pd.DataFrame({"period": 1 / self.frequencies, **columns})

    def peaks(self, count: int = 5) -> pd.DataFrame:
        """The rows of ``table`` at the highest local maxima, highest first."""
        tops = scipy.signal.find_peaks(np.pad(self.estimate, 1))[0] - 1
        return self.table.iloc[tops].nlargest(whole(count, "count", 1), "estimate")

    def plot(self, ax: Axes | None = None, *, model: ARIMA | None = None, log: bool = True) -> Axes:
        """Draw the estimate, with its band if it is smoothed, and the spectrum of ``model`` on top."""
        banded = self.table if self.df > 2 else None
        spectrum = None if model is None else as_model(model).spectrum
        return charts.spectra(ax, self.raw, banded, self.level, spectrum, log)

    def _summary(self) -> Summary:
        note = (
            f"{100 * self.level:g}% limits, from {number(self.df)} degrees of freedom; "
            f"bandwidth {number(self.bandwidth)} cycles per observation."
        )
        title = f"Highest peaks of the {'smoothed' if self.df > 2 else 'raw'} periodogram"
        return Summary(title, self.peaks().rename(index=number), [note])


def periodogram(
    y: SeriesLike, span: int | Sequence[int] = 1, *, detrend: bool = False, level: float = 0.95
) -> Periodogram:
    """The periodogram at f = 1/n, 2/n, ..., 1/2, on the scale where white noise has height sigma^2::

        I(f) = |sum_t (y_t - y_bar) exp(-2 pi i f t)|^2 / n

    An odd ``span`` averages that many neighbouring values (Daniell's window), which gives ``2 * span``
    degrees of freedom; a list of spans averages once for each. ``detrend`` first removes a straight line.
    Holidays and other gaps, up to a fifth of the times, keep their places and are filled from neighbours.
    Section 10.5, equation (10.12). Section 10.6, equations (10.14) and (10.15).

    Parameters
    ----------
    y : Series or array
    span : int or list of int
        Odd. 1 gives the raw periodogram.
    detrend : bool
    level : float
        That of the limits.

    Returns
    -------
    Periodogram

    Examples
    --------
    >>> wave = np.cos(2 * np.pi * np.arange(48) / 12)
    >>> ts.periodogram(wave).peaks(1)[["period", "estimate"]].round(6).to_numpy().tolist()
    [[12.0, 12.0]]
    """
    values, level = _without_gaps(y), as_level(level)
    n, weights = len(values), _window(span, len(values))
    deviations = values - values.mean()
    if one_of(detrend, "detrend", (False, True)):
        deviations = scipy.signal.detrend(deviations)
    raw = ordinates(deviations)
    smooth, df = smoothed(raw, weights)
    lower, upper = limits(smooth, df, level)
    j = np.arange(1, n // 2 + 1)
    columns = {"raw": raw, "estimate": smooth, "lower": lower, "upper": upper}
    index = pd.Index(j / n, name="frequency")
    series = {name: pd.Series(column[j], index, name=name) for name, column in columns.items()}
    return Periodogram(**series, df=df, bandwidth=df / (2 * n), level=level)


def _without_gaps(y: SeriesLike) -> np.ndarray:
    """Stepping over a gap would shorten every cycle, so it gets the value that an autoregression expects."""
    series = trimmed(as_series(y, least=4, missing=True))
    values = series.to_numpy()
    if closes(series.index):  # a frequency that knows its holidays has no rows for them
        counts = calendar_of(series.index).number(series.index)
        values = series.set_axis(counts).reindex(range(counts[0], counts[-1] + 1)).to_numpy()
    if np.isnan(values).mean() > MOST_MISSING:
        return as_series(y, least=4).to_numpy()  # which names the gaps
    filled = fill_gaps(values)
    for _ in range(2 if np.isnan(values).any() else 0):
        filled = given(best_autoregression(filled).replace(mean=filled.mean()), values).smoothed()[0]
    return filled


def _window(span: int | Sequence[int], n: int) -> np.ndarray:
    weights = np.ones(1)
    for each in reals(span, "span").tolist():
        width = whole(each, "span", 1, MAX_WINDOW)
        if width % 2 == 0:
            odd = width + 1 if width < n else n - 1 + n % 2
            raise InputError(f"span must be odd, to centre on a frequency, not {width}; try {odd}.")
        weights = np.convolve(weights, np.full(width, 1 / width))
        if len(weights) > min(n, MAX_WINDOW):
            raise InputError(
                f"The window covers {len(weights):,} frequencies, and at most {min(n, MAX_WINDOW):,} are "
                "possible here. Choose a smaller span."
            )
    return weights
