"""The Box-Cox power that steadies a series' spread."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..display import plots
from ..display.plots import Axes
from ..display.text import Result, Summary
from ..series.calendar import label
from ..series.check import SeriesLike, as_series
from ..series.errors import InputError
from ..series.holidays import trimmed
from ..series.seasons import as_period

SIMPLE = {-1: "the reciprocal", 0: "the log", 0.5: "the square root", 1: "no transform", 2: "the square"}


def guerrero(m: np.ndarray, s: np.ndarray, power: float) -> float:
    """How much the spread would vary after the transform, given each block's mean and standard deviation."""
    ratios = s / m ** (1 - power)
    return ratios.std(ddof=1) / ratios.mean()


@dataclass(frozen=True, eq=False, repr=False)
class BoxCoxPower(Result):
    """The best ``power``, and the ``variation`` in spread that each power from -1 to 2 would leave.

    Section 9.1.
    """

    power: float
    variation: pd.Series

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the variation in spread against the power."""
        ax = ax or plots.figure()
        ax.plot(self.variation.index, self.variation.to_numpy(), color=plots.colours.data)
        ax.axvline(self.power, color=plots.colours.forecast, linestyle="--", label=f"best: {self.power:g}")
        ax.set(
            xlabel="Box-Cox power (0 is the log, 1 no transform)",
            ylabel="variation in spread",
            ylim=(0, None),
        )
        plots.legend(ax)
        return ax

    def _summary(self) -> Summary:
        tried = [power for power in SIMPLE if power >= self.variation.index[0]]
        simple = min(tried, key=lambda power: abs(power - self.power))
        note = f"The nearest simple choice is {simple:g}, {SIMPLE[simple]}."
        return Summary(f"Box-Cox power {self.power:g}, by Guerrero's method", notes=[note])


def box_cox_power(y: SeriesLike, period: int | None = None) -> BoxCoxPower:
    """Choose a Box-Cox power from -1 to 2, to two decimals, by Guerrero's method, as in R's forecast package.

    Cut the series into blocks of one period (2 values if it has no season), with means m_i and standard
    deviations s_i. The best power gives s_i / m_i^(1 - power) the least coefficient of variation.
    If the series has zeros, only positive powers are tried. Section 9.1.

    Parameters
    ----------
    y : Series or array
        With no negative value.
    period : int, optional
        The length of a block. By default it comes from the dates.

    Returns
    -------
    BoxCoxPower

    Examples
    --------
    >>> ts.box_cox_power(ts.load("airline")).power
    -0.29
    """
    series = trimmed(as_series(y, missing=True))
    if series.min() < 0:
        raise InputError(
            f"Box-Cox powers need positive values or zeros, but the value at {label(series.idxmin())} is "
            f"{series.min():g}: add a constant above {-series.min():g} to the series first."
        )
    size = max(as_period(series.index, period), 2)
    blocks = (series / series.max()).to_numpy()[len(series) % size :].reshape(-1, size)
    blocks = blocks[(np.count_nonzero(~np.isnan(blocks), axis=1) > 1) & (blocks > 0).any(axis=1)]
    means, spreads = np.nanmean(blocks, axis=1), np.nanstd(blocks, axis=1, ddof=1)
    if np.count_nonzero(spreads) < 2 or np.ptp(means) < 1e-12:
        raise InputError(
            f"Choosing a power needs two blocks of {size} observations that vary, at different levels, and "
            f"these {len(series)} give fewer. Pass a longer series, or another period."
        )
    powers = pd.Index(np.arange(-100 if series.min() > 0 else 1, 201) / 100, name="power")
    variation = pd.Series([guerrero(means, spreads, power) for power in powers], powers, name="variation")
    return BoxCoxPower(float(variation.idxmin()), variation)
