"""Judging forecasts on values that the model has not seen."""

import contextlib
import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..display import charts
from ..display.plots import Axes
from ..display.progress import progress_bar
from ..display.text import Result, Summary
from ..forecasts.forecast import Forecast
from ..forecasts.intervals import KINDS
from ..forecasts.scores import naive_error, scores
from ..models.base import FittedModel
from ..series.alignment import as_regressors, named_columns
from ..series.arguments import as_level, one_of, whole
from ..series.calendar import label
from ..series.check import SeriesLike, as_series
from ..series.errors import InputError
from ..series.holidays import trimmed
from ..series.limits import MAX_HORIZON
from ..series.observations import observe
from ..series.seasons import as_period, calendar_of
from ..theory.model import ARIMA, given
from .comparison import Comparison, distinct

Forecaster = FittedModel | ARIMA | Comparison | Callable[..., Any]


@dataclass(frozen=True, eq=False, repr=False)
class Evaluation(Result):
    """Forecast errors from many origins. Every method is scored on the same forecasts. Section 5.9.

    Attributes
    ----------
    table : DataFrame
        Each method's rmse, mae, mase, coverage and interval_score, which ``ts.score`` defines. The unit of
        MASE comes from the data before the first origin.
    by_horizon : DataFrame
        The same columns, with a row for each method and step.
    errors : dict of DataFrame
        For each method, the values less their forecasts: a row for each origin and a column for each step.
    skipped : DataFrame
        The method, origin and reason of each forecast that could not be made. No method is scored there,
        unless the method that failed did so at every origin.
    """

    table: pd.DataFrame
    by_horizon: pd.DataFrame
    errors: dict[str, pd.DataFrame]
    skipped: pd.DataFrame

    @property
    def rmse(self) -> pd.DataFrame:
        """The root mean square error, with a row for each step and a column for each method."""
        return self.by_horizon["rmse"].unstack("method")[self.table.index].rename_axis(columns=None)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the RMSE against the horizon, on ``ax`` or a new figure. Returns the axes."""
        dashes = {name: ":" if "seasonal" in name else "--" for name in self.errors if "naive" in name}
        return charts.errors_by_horizon(ax, self.rmse, dashes)

    def _summary(self) -> Summary:
        origins, h = next(iter(self.errors.values())).shape
        reach = f"up to {h} steps" if h > 1 else "one step"
        notes = [
            f"{name} was skipped at {len(rows)} of them, from {label(rows['origin'].iloc[0])} to "
            f"{label(rows['origin'].iloc[-1])}. At the first: {rows['reason'].iloc[0]}"
            for name, rows in self.skipped.groupby("method", sort=False)
        ]
        if notes:
            notes.append("The methods are scored on the origins that they share.")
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
    interval: str | None = None,
    progress: bool = True,
) -> Evaluation:
    """Forecast from one origin after another, and score the errors. Section 5.9.

    The naive forecast is scored too, and a seasonal naive one for each season that the dates suggest.

    Parameters
    ----------
    y : Series or array
        The whole series. Empty rows at either end do not count.
    models : a forecaster, or a list or dict of them
        A fitted model of any kind is estimated afresh at each origin. An ``ARIMA`` keeps its coefficients.
        A function, such as ``ts.select``, takes the past, and returns a model, a selection, a forecast or h
        numbers. It is also given whichever of ``h``, ``level``, ``period`` and ``regressors`` it asks for.
    h : int
        How many steps to forecast from each origin.
    first : int, optional
        How many values come before the first origin. By default the origins cover the last quarter of the
        series. ``len(y) - h`` is a single hold-out.
    step : int
        How far apart the origins are.
    period : int, optional
        The season's length. By default it comes from the dates.
    regressors : table, optional
        With a row for every time. A function gets the past rows as its argument ``regressors``, or else as
        its second, and a function of three arguments gets the future rows as its third.
    level : float
        That of the intervals that are scored.
    interval : str, optional
        The kind that each fitted model is to give. By default each gives its usual kind.
    progress : bool
        Whether to show a bar if this takes more than a few seconds.

    Returns
    -------
    Evaluation

    Examples
    --------
    >>> scores = ts.rolling_origin([1, 2, 4, 8, 16], ts.ARIMA(phi=[2]), first=3)
    >>> scores.table["mae"].tolist()
    [0.0, 6.0]
    """
    whole_series = as_series(y, least=3, missing=True)
    series = trimmed(whole_series)
    h = whole(h, "The horizon h", 1, min(MAX_HORIZON, len(series) - 2))
    last = len(series) - h
    first = max(2, min(3 * len(series) // 4, last)) if first is None else whole(first, "first", 2, last)
    season = as_period(series.index, period)
    if season >= first:
        raise InputError(
            f"The first {first} values hold no more than one season; raise first or pass period=1."
        )
    ends = np.arange(first, last + 1, whole(step, "step", 1))
    if regressors is not None:
        regressors = as_regressors(regressors, whole_series.index, y, whole_series.notna().to_numpy())
    interval = None if interval is None else one_of(interval, "interval", KINDS)
    trial = Trial(whole_series, series, regressors, h, period, as_level(level), interval)
    forecasts, skipped = _forecasts(trial, _named(models), ends, one_of(progress, "progress", [True, False]))
    for name, made in _benchmarks(series, period, ends, h).items():
        forecasts.setdefault(name, made)
    return _scored(trial, ends, forecasts, skipped, naive_error(series.iloc[:first], season))


def _named(models: Any) -> Mapping[str, Forecaster]:
    if isinstance(models, Mapping):
        return {str(name): model for name, model in models.items()}
    listed = models if isinstance(models, list | tuple) and models else [models]
    return dict(
        zip(distinct([str(getattr(model, "name", "model")) for model in listed]), listed, strict=True)
    )


class Trial(NamedTuple):
    """What the forecasts from every origin have in common."""

    given: pd.Series  # with any empty ends
    y: pd.Series
    regressors: pd.DataFrame | None
    h: int
    period: int | None
    level: float
    interval: str | None

    def forecast(self, forecaster: Any, end: int) -> np.ndarray:
        """The rows mean, lower and upper, made from the first ``end`` values alone."""
        past, made, x = self.y.iloc[:end], _best(forecaster), None
        if isinstance(made, FittedModel):
            x = self.rows_for(made, end)
            made = made.refit(past, None if x is None else x.loc[past.index])
        elif callable(made):
            made, x = self._call(made, past.copy())
        if isinstance(made, ARIMA):
            # Only as much of the past as can matter, which keeps the cost linear.
            recent = past.iloc[given(made, past.to_numpy()).first_needed() :]
            return self._rows(made.forecast(recent, self.h), end)
        if hasattr(made, "forecast"):
            return self._ahead(made, x, end)
        return self._rows(made, end)

    def _call(self, function: Callable[..., Any], past: pd.Series) -> tuple[Any, pd.DataFrame | None]:
        """What a function makes of the past, and the regressors that its forecast will need."""
        x, end, (defaults, required) = self.regressors, len(past), _parameters(function)
        offered = {"h": self.h, "level": self.level, "period": self.period}
        offered["regressors"] = None if x is None else x.loc[past.index]
        # A value that the function was made with, as by functools.partial, stands. Only the level is ours.
        options = {
            name: value
            for name, value in offered.items()
            if name in defaults and value is not None and (defaults[name] is None or name == "level")
        }
        rows = [] if x is None else [x.loc[past.index], self._future_rows(x, end, self.h)]
        by_position = rows[: len([name for name in required[1:] if name not in offered])]
        made = _best(function(past, *by_position, **options))
        if isinstance(made, FittedModel):
            # A function that has picked or made columns of its own may have given the fit their future too.
            return made, self.rows_for(made, end)
        return made, x if by_position or "regressors" in options else None

    def _ahead(self, model: Any, x: pd.DataFrame | None, end: int) -> np.ndarray:
        """A function may have dropped empty rows from the end of the past, and then needs more steps."""
        empty = end - 1 - np.flatnonzero(self.y.iloc[:end].notna())[-1]
        dropped = empty if isinstance(model, FittedModel) and not np.isnan(model.y.iloc[-1]) else 0
        options: dict[str, Any] = {"interval": self.interval} if isinstance(model, FittedModel) else {}
        if x is not None:
            rows = self._future_rows(x, end - dropped, self.h + dropped)
            same_times = isinstance(model, FittedModel) and model.y.index[-1:].equals(
                self.y.index[end - 1 : end]
            )
            options["regressors"] = rows if same_times else rows.reset_index(drop=True)
        return self._rows(model.forecast(self.h + dropped, **options), end, dropped)

    def _rows(self, made: Any, end: int, early: int = 0) -> np.ndarray:
        """A forecast on the series' own times is matched by time, and any other is taken in turn."""
        if isinstance(made, Forecast):
            table, times = (
                pd.concat([made.mean, made.interval(self.level)], axis=1),
                self.y.index[end : end + self.h],
            )
            if made.history.index[-1:].equals(self.y.index[end - 1 : end]) and table.index.dtype.kind != "f":
                return table.reindex(times).to_numpy().T
            values = table.to_numpy().T[:, early:]
        elif isinstance(made, pd.Series | np.ndarray | list | tuple) and np.ndim(made) == 1:
            values = np.vstack([np.asarray(made, float), np.full((2, len(made)), np.nan)])
        else:
            raise _not_a_model(made)
        if values.shape[1] != self.h:
            raise InputError(
                f"The forecaster gave {values.shape[1]} values, and h is {self.h}: it must give h."
            )
        return values

    def _future_rows(self, x: pd.DataFrame, start: int, h: int) -> pd.DataFrame:
        """Where y is missing no forecast is scored, so any values will do."""
        y = self.y.iloc[start : start + h]
        rows = x.loc[y.index]
        return rows.mask(rows.isna() & y.isna().to_numpy()[:, None], 0.0)

    def rows_for(self, model: FittedModel, end: int) -> pd.DataFrame | None:
        """A model's regressors at every time of the series, from its own table if that is long enough."""
        data, y = model.data, self.given
        if data.regressors is None or data.regressors.index.equals(y.index):
            return data.regressors
        for table in (data.table, data.regressors):
            with contextlib.suppress(InputError):
                return as_regressors(named_columns(table, data.names), y.index, None, y.notna().to_numpy())
        x, used = self.regressors, data.regressors[data.y.notna()]
        if x is not None and (set(data.names) <= set(x) or len(data.names) == x.shape[1]):
            x = x[data.names] if set(data.names) <= set(x) else x.set_axis(data.names, axis=1)
            # A function may have changed a column and kept its name, and then these are not its future.
            times = used.index if used.index.isin(x.index).all() else self.y.iloc[:end].dropna().index
            if np.array_equal(x.loc[times].iloc[-len(used) :], used):
                return x
        raise InputError(
            "A fit with regressors needs their future rows. Fit it to the whole series, or give "
            "rolling_origin regressors= with the very columns that are fitted and a row for every time."
        )


def _best(model: Any) -> Any:
    return model.best if isinstance(model, Comparison) else model


def _parameters(function: Callable[..., Any]) -> tuple[dict[str, Any], list[str]]:
    """The later parameters' defaults, or None, and the names of all that it must be given."""
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:  # some built-in functions do not say
        return {}, []
    required = [p.name for p in found if p.default is p.empty and p.kind <= p.POSITIONAL_OR_KEYWORD]
    return {p.name: None if p.default is p.empty else p.default for p in list(found)[1:]}, required


def _not_a_model(model: Any) -> InputError:
    return InputError(
        f"A {type(model).__name__} was given as a model. Pass a fit, an ARIMA, or a function that "
        "returns a fit, such as lambda past: ts.fit(past, (0, 1, 1))."
    )


def _check(forecaster: Any, trial: Trial, end: int) -> None:
    """Refuse a forecaster that could work at no origin."""
    if isinstance(model := _best(forecaster), FittedModel):
        trial.rows_for(model, end)
    elif callable(model):
        supplied = {"h", "level", *["period"] * (trial.period is not None)}
        if trial.regressors is None and (
            needed := [n for n in _parameters(model)[1][1:] if n not in supplied]
        ):
            raise InputError(
                f"The function needs a second argument, {needed[0]}. Give rolling_origin regressors= to go "
                "there, or wrap it, as in lambda past: ts.fit(past, (0, 1, 1))."
            )
    elif not isinstance(model, ARIMA):
        raise _not_a_model(model)


def _forecasts(
    trial: Trial, models: Mapping[str, Forecaster], ends: np.ndarray, progress: bool
) -> tuple[dict[str, np.ndarray], pd.DataFrame]:
    """Each model's means and limits by origin and step, and a table of those that could not be made."""
    forecasts, skipped = {name: np.full((3, len(ends), trial.h), np.nan) for name in models}, []
    for model in models.values():
        _check(model, trial, ends[0])
    with progress_bar("Forecast from", "origins", len(models) * len(ends), progress) as tick:
        for name, model in models.items():
            for row, end in enumerate(ends):
                try:
                    forecasts[name][:, row] = trial.forecast(model, end)
                except (ValueError, ArithmeticError) as error:  # which takes in InputError and LinAlgError
                    skipped.append((name, trial.y.index[end - 1], str(error)))
                    if len(skipped) == len(models) * len(ends):
                        raise  # with nothing to score, the fault is in the call
                tick()
    return forecasts, pd.DataFrame(skipped, columns=["method", "origin", "reason"])


def _benchmarks(y: pd.Series, period: int | None, ends: np.ndarray, h: int) -> dict[str, np.ndarray]:
    """The last value that was seen, and the last in the same place of each season that fits in the past."""
    seasons = calendar_of(y.index).seasons if period is None else (as_period(y.index, period),)
    lags = {"naive": 1}
    for lag in (lag for lag in seasons if 1 < lag < ends[0]):
        lags["seasonal naive" if len(lags) == 1 else f"seasonal naive, {lag}"] = lag
    found = {}
    for name, lag in lags.items():
        data = observe(y, lag, closing=False)
        carried = pd.Series(data.z).groupby(np.arange(len(data.z)) % lag).ffill().to_numpy()
        last, places = data.places[ends - 1, None], data.places[ends[:, None] + np.arange(h)]
        # The latest place in the same season that lies wholly before the origin.
        last = np.minimum(last, places[:, :1] - 1)
        source = last - (last - places) % lag
        found[name] = np.full((3, len(ends), h), np.nan)
        found[name][0] = np.where(source >= 0, carried[source], np.nan)
    return found


def _scored(
    trial: Trial, ends: np.ndarray, forecasts: dict[str, np.ndarray], skipped: pd.DataFrame, unit: float
) -> Evaluation:
    actual, steps = (
        trial.y.to_numpy()[ends[:, None] + np.arange(trial.h)],
        pd.RangeIndex(1, trial.h + 1, name="step"),
    )
    made = [np.isfinite(each[0]) for each in forecasts.values()]
    shared = np.all([each for each in made if each.any()], axis=0)
    if not shared.any():
        raise InputError(
            f"The methods share no origin from which all could forecast: {skipped['reason'].iloc[-1]} "
            "Score them apart, or drop one."
            if len(skipped)
            else "The gaps leave no value that every method can forecast: lower first, or pass period=1."
        )
    actual = np.where(shared, actual, np.nan)
    table = {name: scores(actual, each, trial.level, unit) for name, each in forecasts.items()}
    by_step = {
        (name, k): scores(actual[:, k - 1], each[..., k - 1], trial.level, unit)
        for name, each in forecasts.items()
        for k in steps
    }
    return Evaluation(
        pd.DataFrame.from_dict(table, "index"),
        pd.DataFrame.from_dict(by_step, "index").rename_axis(["method", "step"]),
        {
            name: pd.DataFrame(actual - each[0], trial.y.index[ends - 1], steps)
            for name, each in forecasts.items()
        },
        skipped,
    )
