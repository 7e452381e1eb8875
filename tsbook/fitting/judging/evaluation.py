"""Judging forecasts on values that the model has not seen."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ...display import charts
from ...display.plots import Axes
from ...display.progress import progress_bar
from ...display.text import Result, Summary
from ...series.alignment import as_regressors
from ...series.arguments import as_level, one_of, whole
from ...series.calendar import label
from ...series.check import SeriesLike, as_series
from ...series.errors import InputError
from ...series.limits import MAX_HORIZON
from ...series.seasons import as_period
from ...series.summer_time import check_daily_season
from ..intervals import KINDS
from .forecasters import Forecaster, Origin, bare, check_forecaster, forecast_from
from .scores import interval_scores, point_scores

SKIPPED = ["method", "origin", "reason"]


@dataclass(frozen=True, eq=False, repr=False)
class Evaluation(Result):
    """Forecast errors from many origins.

    ``errors[name]`` has a row for each origin and a column for each horizon. ``table`` holds each method's
    RMSE, MAE and MASE, the share of values that its intervals covered, and their mean interval score. MASE is
    the MAE over that of the seasonal naive forecast on the data before the first origin. The interval score
    is the width plus 2 / (1 - level) times any miss, so a lower one is better.

    ``skipped`` has a row for each method and origin that gave no forecast, with the reason. The errors there
    are NaN, and are left out of the scores. Section 5.9.
    """

    errors: dict[str, pd.DataFrame]
    table: pd.DataFrame
    skipped: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=SKIPPED))

    @property
    def rmse(self) -> pd.DataFrame:
        """The root mean square error of each method, by horizon."""
        return pd.DataFrame({name: np.sqrt((errors**2).mean()) for name, errors in self.errors.items()})

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the RMSE against the horizon."""
        return charts.errors_by_horizon(ax, self.rmse, {"naive": "--", "seasonal naive": ":"})

    def _summary(self) -> Summary:
        origins, h = next(iter(self.errors.values())).shape
        reach = f"up to {h} steps" if h > 1 else "one step"
        notes = [
            f"{name} was skipped at {len(rows)} of them, from {label(rows['origin'].iloc[0])} to "
            f"{label(rows['origin'].iloc[-1])}. At the first: {rows['reason'].iloc[0]}"
            for name, rows in self.skipped.groupby("method", sort=False)
        ]
        if notes:
            notes.append(
                "Each method is scored on the origins it has, so these scores are not like for like."
            )
        title = f"Errors of forecasts {reach} ahead, from {origins} origin{'s' * (origins > 1)}"
        return Summary(title, self.table, notes)


def rolling_origin(
    y: SeriesLike,
    models: Forecaster | Sequence[Forecaster] | Mapping[str, Forecaster],
    h: int = 1,
    *,
    first: int | None = None,
    step: int = 1,
    period: int | None = None,
    regressors: pd.DataFrame | None = None,
    level: float = 0.95,
    interval: str = "plug-in",
    progress: bool = True,
) -> Evaluation:
    """Forecast h steps from the ``first`` values, then from ``step`` more, and so on, and score the errors.

    ``models`` is one forecaster, a list or a dict. A ``Fit``, ``HoltWinters`` or ``GARCH`` is estimated
    afresh at each origin. An ``ARIMA`` keeps its coefficients. A function, such as ``ts.select``, takes the
    past and returns a selection or anything with ``forecast(h)``. An origin at which a model cannot be fitted
    is skipped.

    ``regressors`` cover the whole series. A function gets their past rows as its argument ``regressors``, or
    else as its second, and the forecast gets their future rows. A function of three arguments gets the future
    rows as its third.

    Intervals are scored at this ``level``, and each ``Fit`` gives the kind that ``interval`` names. The
    other kinds take longer than plug-in ones, and show their ``progress``.

    The naive forecast, and with a ``period`` the seasonal naive one, are scored too. By default the origins
    cover the last quarter of the series, and ``first=len(y) - h`` is a single hold-out. Section 5.9.

    >>> scores = ts.rolling_origin([1, 2, 4, 8, 16], ts.ARIMA(phi=[2]), first=3)
    >>> scores.table["mae"].tolist()
    [0.0, 6.0]
    """
    series = as_series(y, least=3, missing=True)
    h = whole(h, "The horizon h", 1, min(MAX_HORIZON, len(series) - 2))
    last = len(series) - h
    first = max(2, min(3 * len(series) // 4, last)) if first is None else whole(first, "first", 2, last)
    given_period, period = period, as_period(series.index, period)
    if period >= first:
        raise InputError(
            f"The first {first} values hold no more than one season; raise first or pass period=1."
        )
    check_daily_season(series.index, period)
    models = {name: getattr(model, "refit", model) for name, model in _named(models).items()}
    ends, values = range(first, last + 1, whole(step, "step", 1)), series.to_numpy()
    actual = np.array([values[end : end + h] for end in ends])
    x = None if regressors is None else as_regressors(regressors, series.index, y, ~np.isnan(values))

    level, interval = as_level(level), one_of(interval, "interval", KINDS)
    origins = [Origin(series, x, end, h, given_period, level, interval) for end in ends]
    shown = one_of(progress, "progress", [True, False]) and interval != "plug-in"
    with progress_bar("Forecast from", "origins", len(models) * len(origins), shown) as bar:
        forecasts, skipped = _forecasts(models, origins, bar.update)
    for name, lag in {"naive": 1, **({"seasonal naive": period} if period > 1 else {})}.items():
        carried = series.groupby(np.arange(len(series)) % lag).ffill().to_numpy()
        forecasts.setdefault(name, [bare(np.resize(carried[end - lag : end], h)) for end in ends])
    errors, rows = {}, {}
    for name, made in forecasts.items():
        mean, lower, upper = np.swapaxes(made, 0, 1)
        error = actual - mean
        errors[name] = pd.DataFrame(error, series.index[np.subtract(ends, 1)], range(1, h + 1))
        rows[name] = point_scores(error, values[:first], period)
        rows[name] |= interval_scores(actual, lower, upper, level)
    return Evaluation(errors, pd.DataFrame.from_dict(rows, "index"), skipped)


def _named(models: Any) -> Mapping[str, Forecaster]:
    if isinstance(models, Mapping):
        return models
    listed = models if isinstance(models, list | tuple) and models else [models]
    names = [str(getattr(model, "name", "model")) for model in listed]
    names = [f"{name} ({i})" if names.count(name) > 1 else name for i, name in enumerate(names, 1)]
    return dict(zip(names, listed, strict=True))


def _forecasts(
    models: Mapping[str, Forecaster], origins: list[Origin], tick: Callable[[], object]
) -> tuple[dict[str, list[np.ndarray]], pd.DataFrame]:
    """Each model's forecasts from each origin, and a table of those that could not be made."""
    forecasts: dict[str, list[np.ndarray]] = {str(name): [] for name in models}
    skipped = []
    for name, model in models.items():
        check_forecaster(model, origins[0])
        for origin in origins:
            try:
                made = forecast_from(model, origin)
            except (ValueError, ArithmeticError) as error:  # which takes in InputError and LinAlgError
                made = bare(np.full(origin.h, np.nan))
                skipped.append((str(name), origin.y.index[origin.end - 1], str(error)))
                if len(skipped) == len(models) * len(origins):
                    raise  # with nothing to score, the fault is in the call
            forecasts[str(name)].append(made)
            tick()
    return forecasts, pd.DataFrame(skipped, columns=SKIPPED)
