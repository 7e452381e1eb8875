"""Pictures to look at before any model: seasons overlaid, seasons apart, and a series against its lags."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..display import plots
from ..display.plots import Axes, colours
from ..series.arguments import reals, whole
from ..series.calendar import label, months_apart
from ..series.check import SeriesLike, as_series
from ..series.limits import MAX_PERIOD
from ..series.observations import Observations, observe
from ..series.plot import as_panels
from ..series.seasons import calendar_of, needed_period
from ..series.timetable import DAY

MOST_LAGS = 12


def seasonal_plot(y: SeriesLike, period: int | None = None, ax: Axes | None = None) -> Axes:
    """Draw each year, week or day as a line of its own, over the places in the season. Section 16.1.

    Parameters
    ----------
    y : Series or array
    period : int, optional
        The season's length. By default it comes from the dates.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Axes
        Earlier seasons are paler, and the latest is in the forecast's colour.

    Examples
    --------
    >>> len(ts.seasonal_plot(ts.load("airline")).lines)
    12
    """
    (data, table), ax = _by_season(y, period), ax or plots.figure()
    for k, (start, row) in enumerate(table.iterrows(), 1):
        latest = k == len(table)
        look = (
            {"color": colours.forecast}
            if latest
            else {"color": colours.data, "alpha": 0.2 + 0.5 * k / len(table)}
        )
        name = f"from {plots.literal(label(start))}" if latest or k == 1 else None
        ax.plot(np.arange(len(row)), row.to_numpy(), linewidth=1.8 if latest else 0.8, label=name, **look)
    plots.legend(ax)
    return _labelled(ax, data, 0)


def subseries_plot(y: SeriesLike, period: int | None = None, ax: Axes | None = None) -> Axes:
    """Draw all the Januaries in order, then all the Februaries, and so on, each with its mean. Section 16.1.

    Parameters
    ----------
    y : Series or array
    period : int, optional
        The season's length. By default it comes from the dates.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Axes

    Examples
    --------
    >>> ts.subseries_plot(ts.load("beer_quarterly")).get_xlabel()
    'quarter'
    """
    (data, table), ax = _by_season(y, period), ax or plots.figure()
    places, across = np.arange(data.period), np.linspace(-0.42, 0.42, len(table))
    ax.plot(np.add.outer(across, places), table.to_numpy(), color=colours.data, linewidth=0.9)
    ax.hlines(table.mean(), places - 0.42, places + 0.42, colours.forecast, linewidth=1.8, label="mean")
    plots.legend(ax)
    return _labelled(ax, data, 0.5)


def lag_plot(
    y: SeriesLike, lags: int | Sequence[int] = 4, axes: Sequence[Axes] | None = None
) -> Sequence[Axes]:
    """Draw y_t against y_(t-k), in a panel for each lag k. Section 16.1.

    Parameters
    ----------
    y : Series or array
    lags : int or list of int
        Up to twelve lags. One number stands for all the lags from 1 to it.
    axes : list of Axes, optional
        One for each lag. By default they are on a new figure.

    Returns
    -------
    list of Axes

    Examples
    --------
    >>> [ax.get_xlabel() for ax in ts.lag_plot(ts.load("airline"), [1, 12])]
    ['1 earlier', '12 earlier']
    """
    series = as_series(y, missing=True)
    chosen = np.arange(whole(lags, "lags", 1, MOST_LAGS)) + 1 if np.ndim(lags) == 0 else reals(lags, "lags")
    count = whole(len(chosen), "The number of lags", 1, MOST_LAGS)
    steps = [whole(lag, f"With {len(series):,} observations, a lag", 1, len(series) - 1) for lag in chosen]
    if axes is None:
        columns = count if count <= 4 else 3 if count % 3 == 0 else 4
        rows = -(-count // columns)
        grid = np.ravel(
            plots.figure(rows, columns, 0.5 + rows * min(5.8 / columns, 2.8), sharex=True, sharey=True)
        )
        for spare in grid[count:]:
            spare.remove()
        axes = list(grid[:count])
    panels, values = as_panels(axes, count), series.to_numpy()
    for ax, lag in zip(panels, steps, strict=True):
        ax.axline((series.mean(), series.mean()), slope=1, color=colours.muted, linewidth=0.8)
        ax.plot(values[:-lag], values[lag:], "o", color=colours.data, markersize=2, alpha=0.7)
        ax.set_xlabel(f"{lag} earlier")
    panels[0].set_ylabel(plots.value_label(series))
    return panels


def _by_season(y: SeriesLike, period: int | None) -> tuple[Observations, pd.DataFrame]:
    """A row for each season, labelled by its first time, and a column for each place in it."""
    series = as_series(y, missing=True, constant=True)
    data = observe(series, whole(needed_period(series.index, period), "period", 2, MAX_PERIOD), constant=True)
    before = data.origin % data.period
    values = np.pad(data.z, (before, -(before + len(data.z)) % data.period), constant_values=np.nan)
    used = data.places >= 0
    starts = pd.Series(series.index[used]).groupby((data.places[used] + before) // data.period).first()
    table = pd.DataFrame(values.reshape(-1, data.period))
    return data, table.set_axis(starts.reindex(table.index))


def _labelled(ax: Axes, data: Observations, margin: float) -> Axes:
    """Name the places in the season, from the dates of the times that are in them."""
    index, s = data.y.index, data.period
    calendar, used = calendar_of(index), data.places >= 0
    times = pd.Series(index[used]).groupby((data.places[used] + data.origin) % s).first()
    name, ticks = "place in the season", {place: str(place + 1) for place in times.index}
    if s in calendar.seasons and months_apart(index) in (1, 3):
        name = "month" if s == 12 else "quarter"
        ticks = {place: f"{time.strftime('%b')}" for place, time in times.items()} if s == 12 else ticks
    elif (
        s in calendar.seasons
        and calendar.step is not None
        and index.dtype.kind != "m"
        and calendar.step <= DAY
    ):
        days = times.map(lambda time: time.strftime("%a"))
        if days.nunique() > 1 and s == max(calendar.seasons[: 1 + (calendar.step < DAY)]):
            name, ticks = "day of the week", days.drop_duplicates().to_dict()
        elif calendar.step < DAY:
            name, ticks = "time of day", times.map(lambda time: time.strftime("%H:%M")).to_dict()
    every = 1 if len(ticks) <= 12 else -(-len(ticks) // 8)
    ax.set_xticks(list(ticks)[::every], list(ticks.values())[::every])
    ax.set(xlabel=name, ylabel=plots.value_label(data.y), xlim=(-margin, s - 1 + margin))
    return ax
