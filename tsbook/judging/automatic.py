"""``ts.forecast``: the steps of the book, taken in turn with no choice asked of the user.

Each step is an ordinary call of the library. It is written down as it is made, so that the result can
print the lines that give the same numbers.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ..display.progress import progress_bar
from ..display.text import Summary, number
from ..forecasts.combining import average
from ..forecasts.forecast import Forecast
from ..models.arima.fit import Fit, fit
from ..models.base import FittedModel, fits_exactly
from ..models.holt_winters.holt_winters import holt_winters
from ..models.theta import theta_method
from ..sample.correlation import sample_acf
from ..sample.differencing import STRONG_SEASON, seasonal_differences
from ..sample.randomness import robust_sigma
from ..sample.regressors import fourier
from ..series.arguments import as_level, reals, whole
from ..series.calendar import label
from ..series.check import SeriesLike, as_series
from ..series.errors import InputError
from ..series.holidays import trimmed
from ..series.limits import MAX_HORIZON, MAX_PERIOD
from ..series.observations import observe
from ..series.seasons import as_period, calendar_of, open_steps
from ..series.timetable import DAY
from ..theory.polynomials import difference
from .outliers import outliers
from .selection import select

USUAL_PERIODS = (4, 5, 7, 12, 24, 52)  # looked for in a series with no dates
LONG = 60  # past this, a season has so many values that searching among models takes too long
RECENT = 3_000  # values, or 8 seasons if that is more; older ones add time and little else
GROSS = 6  # the size of t from which a value is taken to be bad
WEEKLY = 0.2  # the correlation between day-on-day changes a week apart that shows a weekly season
PAIRS = (2, 5, 10)  # of Fourier terms, tried for a year of days


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class AutomaticForecast(Forecast):
    """A ``Forecast`` that can say how it was made. Section 16.8.

    Attributes
    ----------
    steps : list of str
        What was done and why, each with the section that teaches it.
    code : str
        Lines of tsbook that give the same numbers from the same ``y``.
    models : list of FittedModel
        Those whose forecasts were averaged.
    """

    steps: list[str]
    code: str
    models: list[FittedModel]

    def _summary(self) -> Summary:
        steps = [f"{k}. {step}" for k, step in enumerate(self.steps, 1)]
        return (
            super()._summary()._replace(notes=[*steps, "These lines give the same numbers:"], code=self.code)
        )


@dataclass
class Record:
    """The reasons and the lines of code, so far."""

    steps: list[str] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)
    names: dict[int, str] = field(default_factory=dict)  # of the tables that the lines refer to, by their id

    def call(
        self, function: Callable[..., Any], y: pd.Series, *arguments: Any, **options: Any
    ) -> tuple[Any, str]:
        """What a function gives for y, and that call as it would be typed."""
        words = [
            "y",
            *map(self._typed, arguments),
            *(f"{name}={self._typed(value)}" for name, value in options.items()),
        ]
        return function(y, *arguments, **options), f"ts.{function.__name__}({', '.join(words)})"

    def _typed(self, value: Any) -> str:
        return self.names.get(id(value)) or repr(value).replace("'", '"')


def forecast(
    y: SeriesLike, h: int, level: float = 0.95, period: int | Sequence[int] | None = None
) -> AutomaticForecast:
    """Forecast a series in one call, and say what was done and why.

    It finds the seasons, replaces any grossly bad value, and averages the forecasts and empirical intervals
    of up to three kinds of model. A series that has never been negative is kept from going below zero.
    It knows nothing but the series, so it cannot foresee a holiday, a promotion or a break. Section 16.8.

    Parameters
    ----------
    y : Series or array
        The series, which may have gaps.
    h : int
        How many times to forecast.
    level : float
        The share of values that the interval is meant to hold.
    period : int or pair of int, optional
        The length of the season, or of two. By default they come from the dates, or else from the values.
        1 means that there is none.

    Returns
    -------
    AutomaticForecast

    Examples
    --------
    >>> made = ts.forecast(ts.load("discoveries"), 2)
    >>> made.lower.tolist(), len(made.models)
    ([0.0, 0.0], 3)
    """
    given, record = as_series(y, least=3, missing=True, constant=True), Record()
    h, level = whole(h, "The horizon h", 1, MAX_HORIZON), as_level(level)
    with progress_bar("Took", "steps") as tick:
        season, year = _seasons(given.rank(), period, record)  # ranks, which no bad value can sway
        series = _without_bad_values(_recent(given, year or season, record), season, record)
        models, forecasts = _members(series, season, year, h, record, tick), []
        for model in models:
            forecasts.append(model.forecast(h, level, interval="empirical"))
            tick()
    record.steps.append(
        "Each model's interval is scaled to the errors that it would have made on this series "
        "(Section 8.10), and the limits are averaged too."
    )
    floor = 0 if series.min() >= 0 else None
    if floor is not None:
        record.steps.append("The series is never negative, so no forecast or limit is (Section 16.6).")
    record.lines.append(f'forecasts = [m.forecast({h}, {level}, interval="empirical") for m in models]')
    record.lines.append(f"ts.average(forecasts{', floor=0' * (floor is not None)})")
    parts = vars(average(forecasts, floor=floor)) | {"history": given}
    return AutomaticForecast(**parts, steps=record.steps, code="\n".join(record.lines), models=models)


def _seasons(y: pd.Series, period: Any, record: Record) -> tuple[int, int | None]:
    """The period that the models get, and any longer one that it does not divide, such as a year of days."""
    n, (suggested, source) = y.count(), _suggested(y, period)
    seen = [s for s in suggested if s > 1 and n > 2 * open_steps(calendar_of(y.index), s) + 4]
    if not seen:
        why = (
            f"A season of {suggested[0]} cannot be told from so few values" if max(suggested) > 1 else source
        )
        record.steps.append(f"{why}, so the models have no season (Section 9.2).")
        return 1, None
    if len(seen) > 1 and seen[1] != 365 and seen[1] % seen[0] == 0:
        data = observe(y, seen[0], constant=True)
        w, lag = difference(data.z, 0, 1, data.period), seen[1] // seen[0] * data.period
        if np.nanstd(w) > 0 and (r := sample_acf(w, lag)[lag]) > WEEKLY:
            record.steps.append(
                f"{source} seasons of {seen[0]} and {seen[1]}. The changes over {seen[0]} steps repeat after "
                f"{seen[1]} (correlation {r:.2f}), so the models use {seen[1]}, which holds both "
                "(Section 16.5)."
            )
            return seen[1], None
    record.steps.append(f"{source} a season of {seen[0]} (Section 9.2).")
    return seen[0], seen[1] if len(seen) > 1 and (seen[1] == 365 or seen[1] % seen[0]) else None


def _suggested(y: pd.Series, period: Any) -> tuple[list[int], str]:
    """The seasons to consider, the shortest first, and the start of a sentence on where they came from."""
    calendar = calendar_of(y.index)
    natural = (*calendar.seasons, 365) if calendar.closes and calendar.step == DAY else calendar.seasons
    if period is not None:
        periods = sorted({as_period(y.index, each) for each in reals(period, "period")})
        whole(len(periods), "The number of periods", 1, 2)
        source = "You gave" if max(periods) > 1 else "You gave period=1"
    elif natural or y.index.name is not None or y.index.dtype.kind != "i":
        periods = [*natural] or [1]
        source = "The dates suggest" if natural else "The times suggest no season"
    else:
        found = _strongest_period(trimmed(y).to_numpy())
        periods, source = (
            [found],
            "The values show" if found > 1 else "There are no dates, and no plain season",
        )
    if len(periods) == 1 and periods[0] in natural:
        periods = [s for s in natural if s >= periods[0]]
    elif len(periods) == 1 and periods[0] in (24, 48, 96):  # a day of hours, or of their halves or quarters
        periods.append(7 * periods[0])
    return [s for s in periods if s <= MAX_PERIOD], source


def _strongest_period(y: np.ndarray) -> int:
    """The shortest of the usual periods that leaves about as little unexplained as any, if one is strong."""
    periods = [s for s in USUAL_PERIODS if np.count_nonzero(~np.isnan(y)) >= 4 * s]
    # Averages of fewer seasons would explain more of any series, which the second factor allows for.
    left = {s: (1 - seasonal_differences(y, s)[0]) * len(y) / (len(y) - s) for s in periods}
    least = min(left.values(), default=1)
    return next((s for s in periods if left[s] <= min(1.3 * least + 0.01, 1 - STRONG_SEASON)), 1)


def _recent(y: pd.Series, period: int, record: Record) -> pd.Series:
    length = max(RECENT, 8 * period)
    if len(trimmed(y)) <= length:
        return y
    rows = length + len(y.loc[y.last_valid_index() :]) - 1
    record.steps.append(f"Only the latest {length:,} times are used, since older ones would add little.")
    record.lines.append(f"y = y.iloc[-{rows}:]  # of a Series in time order, with a row for every time")
    return y.iloc[-rows:]


def _without_bad_values(y: pd.Series, period: int, record: Record) -> pd.Series:
    """A quick, general model is enough to find a value that is grossly out of line."""
    if (y == y.min()).sum() > y.count() / 3 or y.count() < 10:
        record.steps.append("With so few values, or so many alike, none can be judged bad (Section 16.3).")
        return y
    orders = (
        [(1, 0, 0), (0, 1, 0, period)]
        if period > LONG
        else [(0, 1, 1), (0, 1, 1, period)][: 1 + (period > 1)]
    )
    most, bad = int(np.clip(y.count() // 50, 3, 10)), pd.DataFrame()
    with suppress(InputError):  # gaps can leave too little for this model
        # Where the spread grows with the level, true peaks would look bad on the data's own scale.
        scales = [{}, *[{"transform": "log" if y.min() > 0 else 0.25}] * bool(y.min() >= 0)]
        screen, typed = min((record.call(fit, y, *orders, **scale) for scale in scales), key=_usual_error)
        found = outliers(screen, GROSS, most=most)
        bad = found.table[(found.cleaned != y)[found.table.index]]
        if y.last_valid_index() in found.table.index.difference(bad.index):
            record.steps.append(
                "The last value is far out of line. It is kept, since the level may have shifted, but check "
                "it: the forecast rests on it (Section 16.2)."
            )
        elif bad.empty:
            record.steps.append("No value is grossly out of line (Section 16.3).")
    if bad.empty:
        return y
    changes = ", ".join(
        f"{number(y[time])} at {label(time)} by {number(found.cleaned[time])}" for time in bad.index
    )
    record.steps.append(
        f"A value more than {GROSS} standard errors out of line is taken to be bad, and is replaced: "
        f"{changes}. Check that it is (Section 16.3)."
    )
    record.lines += [f"screen = {typed}", f"y = ts.outliers(screen, {GROSS}, most={most}).cleaned"]
    return found.cleaned


def _usual_error(made: tuple[Fit, str]) -> float:
    """The log of a fit's robust sigma, in the data's units at a typical value, whatever its scale."""
    model = made[0]
    power = 1 if model.data.power is None else model.data.power
    level = np.log(model.y[model.y > 0]).median() if power != 1 else 0
    return np.log(robust_sigma(model.residuals.to_numpy()) + 1e-300) + (1 - power) * level


def _members(
    y: pd.Series, period: int, year: int | None, h: int, record: Record, tick: Callable[[], None]
) -> list[FittedModel]:
    """Unlike kinds of model, whose errors partly cancel. One that the series is too short for is left out."""
    calls: list[tuple[Callable[..., Any], tuple, dict[str, Any]]]
    if year and (waves := _yearly_waves(y, period, year, h, record)) is not None:
        calls = [
            (select, (period,), {"regressors": waves}),
            (fit, _general_orders(period), {"regressors": waves}),
        ]
    elif period > LONG:
        calls = [(fit, _general_orders(period), {"mean": False}), (theta_method, (period,), {})]
    else:
        calls = [
            (select, (period,), {}),
            (holt_winters, (), {"period": period}),
            (theta_method, (period,), {}),
        ]
    models, lines, refusal = [], [], InputError("No model could be fitted.")
    for function, arguments, options in calls:
        try:
            model, typed = record.call(function, y, *arguments, **options)
        except InputError as error:
            refusal = error
            continue
        models.append(model.best if function is select else model)
        lines.append(f"    {typed}{'.best' * (function is select)},")
        tick()
    if not models:
        raise refusal
    # A model that fits exactly needs no help, and the others could only spoil it.
    if exact := [k for k, model in enumerate(models) if fits_exactly(model)]:
        models, lines = [models[exact[0]]], [lines[exact[0]]]
    record.lines += ["models = [", *lines, "]"]
    names = "; ".join(SECTIONS[type(model).__name__].format(model.name) for model in models)
    record.steps.append(
        "An average of unlike forecasts is safer than any one of them (Section 16.7). "
        f"These are averaged: {names}."
        if len(models) > 1
        else f"One model {'fits exactly' if exact else 'can be fitted'}: {names}."
    )
    return models


SECTIONS = {
    "Fit": "{} (Section 9.7)",
    "HoltWinters": "Holt-Winters with {} (Section 13.7)",
    "Theta": "{} (Section 16.7)",
}


def _general_orders(period: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """A season that changes slowly, and departures from it that fade."""
    return (2, 0, 1), (0, 1, 1, period)


def _yearly_waves(y: pd.Series, period: int, year: int, h: int, record: Record) -> pd.DataFrame | None:
    """The Fourier terms for the longer season that lower BIC most, if any do."""
    with suppress(InputError):
        tables = {pairs: record.call(fourier, y, pairs, year, ahead=h) for pairs in PAIRS if 2 * pairs < year}
        bic = {
            pairs: fit(y, *_general_orders(period), regressors=table).bic
            for pairs, (table, _) in tables.items()
        }
        if bic and min(bic.values()) < fit(y, *_general_orders(period)).bic:
            table, typed = tables[pairs := min(bic, key=lambda pairs: bic[pairs])]
            record.names[id(table)] = "waves"
            record.lines.append(f"waves = {typed}")
            record.steps.append(
                f"By BIC there is also a season of {year}, in {pairs} pairs of waves (Section 16.5)."
            )
            return table
    return None
