"""Scores of forecasts. A NaN, in a value or in its forecast, is left out."""

import os
from typing import Any

import numpy as np
import pandas as pd

from ..series.arguments import as_floats, as_level, whole
from ..series.calendar import label, months_apart
from ..series.check import SeriesLike, as_series
from ..series.errors import InputError, listed, shown
from ..series.limits import MAX_PERIOD
from ..series.matching import is_dated, is_unlabelled, rows_at
from ..series.observations import observe
from ..series.seasons import calendar_of

COLUMNS = ["mean", "lower", "upper"]


def naive_error(past: SeriesLike, period: int | None) -> float:
    """The MAE of the seasonal naive forecast on the past, which is the unit of MASE."""
    data = observe(past, period, least=1, constant=True)
    return _mean(np.abs(data.z[data.period :] - data.z[: -data.period]))


def scores(y: np.ndarray, forecasts: np.ndarray, level: float, unit: float) -> dict[str, float]:
    """Of the values y, against ``forecasts`` that are the means, the lower limits and the upper ones.

    Section 5.9. Section 8.10.
    """
    mean, lower, upper = forecasts
    mae, miss = _mean(np.abs(y - mean)), np.maximum(np.maximum(lower - y, y - upper), 0)
    return {
        "rmse": np.sqrt(_mean((y - mean) ** 2)),
        "mae": mae,
        "mase": mae / unit if unit else np.nan,
        "coverage": _mean(np.where(np.isnan(miss), np.nan, miss == 0)),
        "interval_score": _mean(upper - lower + 2 / (1 - level) * miss),
    }


def _mean(values: np.ndarray) -> float:
    return np.nan if np.isnan(values).all() else float(np.nanmean(values))


def score(
    table: pd.DataFrame | str | os.PathLike,
    actual: SeriesLike,
    level: float = 0.95,
    *,
    past: SeriesLike | None = None,
    period: int | None = None,
) -> pd.Series:
    """Score a forecast's saved table against what happened. ``Forecast.score`` does this for a forecast.

    Section 5.9. Section 8.10.

    Parameters
    ----------
    table : DataFrame or path
        A forecast's ``table``, or the file that ``table.to_csv`` wrote. It needs the column ``mean``, and for
        the interval's scores ``lower`` and ``upper``.
    actual : Series or array
        What happened. A Series is matched by date, and may start earlier or end sooner than the forecast.
        Values without dates are taken in turn, from the first step.
    level : float
        That of the table's intervals.
    past : Series, optional
        The series that was forecast, which MASE needs. By default it is the earlier part of ``actual``.
    period : int, optional
        The season of MASE's naive forecast. By default it comes from the dates.

    Returns
    -------
    Series
        ``rmse`` and ``mae``; ``mase``, the MAE over that of the seasonal naive forecast on the past;
        ``coverage``, the share of values inside the interval; and ``interval_score``, the mean of the width
        plus 2 / (1 - level) times any miss. But for coverage, lower is better.

    Examples
    --------
    >>> table = pd.DataFrame({"mean": [10, 12], "lower": [8, 9], "upper": [12, 15]}, [2021, 2022])
    >>> ts.score(table, pd.Series([5, 7, 11, 16], range(2019, 2023)), 0.8).round(2).to_dict()
    {'rmse': 2.92, 'mae': 2.5, 'mase': 1.25, 'coverage': 0.5, 'interval_score': 10.0}
    """
    series, level = as_series(actual, least=1, missing=True, constant=True), as_level(level)
    made = _as_forecasts(table, series.index)
    period = None if period is None else whole(period, "period", 1, MAX_PERIOD)
    times, counted = made.index, not isinstance(actual, pd.Series | pd.DataFrame)
    if counted or is_unlabelled(series.index) and len(series) <= len(times):
        times = times[made["mean"].notna()]
        if len(series) > len(times):
            raise InputError(
                f"There are {len(series):,} values for {len(times):,} forecasts: pass only those that were "
                "forecast, or a Series with its dates."
            )
        made, y = made.loc[times].iloc[: len(series)], series.to_numpy()
    else:
        _check_spacing(times, series.index)
        rows = rows_at(series.index, times, "the actual values")
        y = np.append(series, np.nan)[rows]
        if past is None and rows[0] > 0 and series.iloc[: rows[0]].count():
            past = series.iloc[: rows[0]]
    if np.isnan(y + made["mean"]).all():
        raise InputError(
            f"The forecasts run from {label(times[0])} to {label(times[-1])}, and the actual values have "
            "none of those times. Pass the values for them, or actual.to_numpy() to take them in turn."
        )
    unit = np.nan if past is None else naive_error(past, period)
    return pd.Series(scores(y, made.to_numpy().T, level, unit), name="score")


def _check_spacing(times: pd.Index, actual: pd.Index) -> None:
    if is_dated(times) and is_dated(actual) and min(len(times), len(actual)) > 2:
        ours, theirs = ((months_apart(each), calendar_of(each).step) for each in (times, actual))
        if ours != theirs:
            raise InputError(
                f"The forecasts go from {label(times[0])} to {label(times[1])} in one step, and the actual "
                f"values from {label(actual[0])} to {label(actual[1])}: total or average them over the "
                "same periods."
            )


def _as_forecasts(table: Any, known: pd.Index) -> pd.DataFrame:
    """The mean, lower and upper of a saved table, on its regular times."""
    if isinstance(table, str | os.PathLike):
        try:
            table = pd.read_csv(table, sep=None, engine="python", encoding="utf-8-sig")
        except (OSError, ValueError) as error:
            raise InputError(
                f"{shown(str(table))} cannot be read as a forecast ({error}): save one with "
                "forecast.table.to_csv(name)."
            ) from None
    if not isinstance(table, pd.DataFrame):
        raise InputError(f"Pass a forecast's table or its file, not {shown(table)}: try forecast.table.")
    table = table.rename(columns=lambda name: str(name).strip().lower())
    if "mean" not in table or not table.columns.is_unique:
        raise InputError(f"The table needs one column called 'mean', and has {listed(table.columns)}.")
    if is_unlabelled(table.index) and table.columns[0] not in [*COLUMNS, "se"]:
        table = table.set_index(table.columns[0])
    table = table.dropna(how="all").reindex(columns=COLUMNS)
    # A file does not say which fiscal year or zone its labels are in, so they are looked up in ``known``.
    is_text = is_dated(known) and not is_dated(table.index) and table.index.dtype.kind not in "iuf"
    if is_text and len(shared := table.index.intersection(texts := known.map(label))):
        table = table.loc[shared].set_axis(known[texts.get_indexer(shared)])
    times = table.index.rename(table.index.name or "time")
    order = as_series(pd.Series(np.arange(len(table)), times), least=1, missing=True, constant=True)
    endless = table.isin([np.inf, -np.inf])  # as an upper limit can be, after a negative power
    columns = {name: as_floats(table.mask(endless)[name], f"The column {name}") for name in COLUMNS}
    values = pd.DataFrame(np.where(endless, table, pd.DataFrame(columns)), columns=COLUMNS, dtype=float)
    return values.reindex(order.to_numpy()).set_axis(order.index)
