"""Where a time falls on an axis that tsbook, pandas or matplotlib may have begun.

There are three kinds of axis. Ours for months, quarters and years is in fractional years. matplotlib's is
in days. That of pandas, for an evenly spaced series, counts periods since 1970 and is marked by ``ax.freq``.
Whoever draws first chooses, and those who come later are converted.
"""

from __future__ import annotations

import datetime
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def times(index: pd.Index) -> np.ndarray:
    """Where an index falls on a new time axis. Months, quarters and years are fractional years."""
    if not isinstance(index, pd.PeriodIndex):
        return index.to_numpy()
    if index.freqstr.lstrip("0123456789")[0] not in "YQM":
        return period_starts(index).to_numpy()
    months = index.asfreq("M", how="start")
    return np.asarray(months.year + (months.month - 1) / 12)


def period_starts(index: pd.PeriodIndex) -> pd.DatetimeIndex:
    """When each period begins. pandas 2 can say so itself only for the years from 1678 to 2261."""
    try:
        return index.to_timestamp()
    except pd.errors.OutOfBoundsDatetime:
        return pd.DatetimeIndex(index.asfreq("s", how="start").asi8.astype("M8[s]"), name=index.name)


def positions(ax: Axes, index: pd.Index) -> np.ndarray:
    """Where an index falls on this axis."""
    stamps = _as_dates(index)
    if stamps is None:
        return times(index)
    if unit := _pandas_unit(ax):
        return _periods_since_1970(stamps.tz_localize(None), unit)
    converters = [each.xaxis.get_converter() for each in _sharing(ax)]
    if any(isinstance(converter, Years) for converter in converters):
        return _fractional_years(stamps)
    if any("Date" in type(converter).__name__ for converter in converters):  # of matplotlib or pandas
        return Days().place(stamps)
    if stamps.tz is not None:
        return stamps.tz_convert(None).to_numpy()
    return stamps.to_numpy() if any(isinstance(converter, Days) for converter in converters) else times(index)


def claim(ax: Axes, index: pd.Index, x: np.ndarray) -> None:
    """Give an axis that nobody has marked the ticks that suit ``index``, which is to be drawn at ``x``."""
    from matplotlib import dates, ticker

    axis: Any = ax.xaxis
    if _pandas_unit(ax):
        return
    if x.dtype.kind == "M":
        if axis.get_converter() is None:
            axis.set_converter(Days())
        if axis.isDefault_majfmt:
            zone = getattr(index, "tz", None)
            axis.set_major_locator(locator := dates.AutoDateLocator(zone))
            axis.set_major_formatter(dates.ConciseDateFormatter(locator, zone))
    elif x.dtype.kind == "m":
        if (
            not ax.lines and len(x) > 1
        ):  # pandas alone can label durations, and must begin the axis to join it
            pd.Series(np.nan, index).plot(ax=ax, color="none").lines[0].remove()
    elif isinstance(axis.get_major_formatter(), ticker.ScalarFormatter):
        axis.set_major_locator(ticker.MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
        ax.ticklabel_format(axis="x", useOffset=False)
        if axis.get_converter() is None and _as_dates(index) is not None:
            axis.set_converter(Years())


def keep_in_place(ax: Axes, artist: Any, index: pd.Index, x: np.ndarray) -> None:
    """See that a line or a band stays at its times and in view, whatever pandas has done or does next."""
    if len(x) == 0:
        return
    if _pandas_unit(ax):
        if not ax.get_autoscalex_on():  # pandas fixes the limits at the ends of its own series
            at, (left, right) = x.astype(float), ax.get_xlim()
            ax.set_xlim(min(left, at.min()), max(right, at.max()))
    elif isinstance(converter := ax.xaxis.get_converter(), Days):
        if not converter.drawn:
            ax.callbacks.connect("xlim_changed", _follow_pandas)
        converter.drawn.append((artist, index, np.asarray(converter.convert(x, None, None), float)))


def _follow_pandas(changed: Axes) -> None:
    """pandas can take over an axis from a twin or a panel that shares it. Our marks must then move."""
    ours = [ax for ax in _sharing(changed) if isinstance(ax.xaxis.get_converter(), Days)]
    if not ours or not _pandas_unit(changed) or changed.get_autoscalex_on():  # its last act fixes the limits
        return
    for ax in ours:
        axis: Any = ax.xaxis
        for artist, index, before in axis.get_converter().drawn:
            if _as_dates(index) is None or artist.axes is None:
                continue
            if hasattr(artist, "set_xdata"):
                artist.set_xdata(positions(ax, index))
            for path in artist.get_paths() if hasattr(artist, "get_paths") else ():
                path.vertices[:, 0] = np.interp(path.vertices[:, 0], before, positions(ax, index))
        axis.get_converter().drawn.clear()
        # pandas sets its own converter when it next draws here, which matplotlib refuses while ours is
        # in place. There is no public way to give one up.
        theirs = next(each for each in _sharing(ax) if hasattr(each, "freq"))
        axis._converter, axis._converter_is_explicit = theirs.xaxis.get_converter(), False
        axis.freq = theirs.freq
    lines = [line for ax in _sharing(changed) for line in ax.lines if line.get_transform() == ax.transData]
    every = np.concatenate([np.asarray(line.get_xydata())[:, 0] for line in lines])
    for ax in _sharing(changed):
        ax.set_xlim(np.nanmin(every), np.nanmax(every), emit=False)


class Days:
    """Tells matplotlib where any kind of date lies on an axis that we began. Numbers stay as they are."""

    def __init__(self) -> None:
        self.drawn: list[tuple[Any, pd.Index, np.ndarray]] = []

    def place(self, stamps: pd.DatetimeIndex) -> np.ndarray:
        from matplotlib.dates import date2num

        return date2num((stamps if stamps.tz is None else stamps.tz_convert(None)).to_numpy())

    def convert(self, value: Any, unit: Any, axis: Any) -> Any:
        flat = np.ravel(np.asarray(value))
        if not len(flat) or not isinstance(flat[0], str | datetime.date | pd.Period | np.datetime64):
            return value
        if flat.dtype.kind != "M":
            flat = np.array(
                [time.start_time if isinstance(time, pd.Period) else time for time in flat.tolist()]
            )
        return self.place(pd.DatetimeIndex(flat)).reshape(np.shape(value))[()]

    def axisinfo(self, unit: Any, axis: Any) -> None:
        return None

    def default_units(self, value: Any, axis: Any) -> None:
        return None


class Years(Days):
    """The same for an axis of fractional years."""

    def place(self, stamps: pd.DatetimeIndex) -> np.ndarray:
        return _fractional_years(stamps)


def _as_dates(index: pd.Index) -> pd.DatetimeIndex | None:
    """The dates at which an index's times start, if they are dates, periods or plain years."""
    if isinstance(index, pd.DatetimeIndex):
        return index
    if isinstance(index, pd.PeriodIndex):
        return period_starts(index)
    if index.dtype.kind == "i" and len(index) and index.min() >= 1000 and index.max() < 3000:
        return pd.DatetimeIndex((index.to_numpy() - 1970).astype("M8[Y]").astype("M8[s]"))
    return None


def _fractional_years(stamps: pd.DatetimeIndex) -> np.ndarray:
    wall = stamps.tz_localize(None)
    days = wall.day - 1 + (wall - wall.normalize()) / pd.Timedelta(days=1)
    return np.asarray(wall.year + (wall.month - 1 + days / wall.days_in_month) / 12)


def _sharing(ax: Axes) -> list[Axes]:
    return ax.get_shared_x_axes().get_siblings(ax)


def _pandas_unit(ax: Axes) -> Any:
    return next((unit for each in _sharing(ax) if (unit := getattr(each, "freq", None))), None)


def _periods_since_1970(wall: pd.DatetimeIndex, unit: Any) -> np.ndarray:
    """The periods that hold the times. Where one holds several, each lies part of the way to the next."""
    if unit == "B" or isinstance(unit, pd.offsets.BDay):  # pandas is retiring its periods of this kind
        whole = np.busday_count(np.datetime64(0, "D"), wall.to_numpy().astype("M8[D]"))
        part = (wall - wall.normalize()) / pd.Timedelta(days=1) * (wall.day_of_week < 5)
    else:
        periods = wall.to_period(unit)
        periods = periods.asfreq(periods.freq.base, "start")  # 15 minutes are counted in minutes
        whole, start = periods.asi8, period_starts(periods)
        part = (wall - start) / (period_starts(periods + 1) - start)
    return whole if (np.diff(whole) > 0).all() else whole + np.asarray(part)
