"""What each step of the form shows, as pieces of HTML. Those that come before a refusal are still shown."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from ...display import plots
from ...forecasts.forecast import Forecast
from ...judging.diagnostics import diagnose
from ...models.arima.fit import Fit
from ...sample.correlation import acf, pacf
from ...sample.periodogram import periodogram
from ...series.calendar import label
from ...series.check import as_series
from ...series.errors import InputError
from .markup import address, picture, words


def read(y: pd.Series, source: str, cautions: Sequence[str]) -> Iterator[str]:
    yield words(source + _description(y))
    yield from (words(text, alert=True) for text in cautions)
    ax = plots.figure(height=2.4)
    plots.line(ax, y)
    yield picture(ax, "The series against time.")


def look(w: pd.Series, d: int, D: int, period: int) -> Iterator[str]:
    if D and period == 1:
        raise InputError("A seasonal difference needs a period: set s, which is 12 for months.")
    for lag in [1] * d + [period] * D:
        w = w.diff(lag).iloc[lag:]
    lags = min(max(24, 3 * period), 200, len(w) // 2)
    w = as_series(w, least=4, missing=True)
    correlations = acf(w, lags), pacf(w, lags)
    spectrum = periodogram(w.interpolate(limit_direction="both"), 2 * int(len(w) ** 0.5 / 5) + 1)
    axes = plots.figure(2, 2).ravel()
    plots.line(axes[0], w.rename("differences" if d or D else w.name), linewidth=0.9)
    spectrum.plot(axes[1])
    for ax, values in zip(axes[2:], correlations, strict=True):
        values.plot(ax)
    yield picture(axes[0], "The transformed series, its spectrum, its ACF and its PACF.")
    if w.isna().any():
        yield words("For the spectrum alone, gaps are bridged with straight lines.")


def check(fit: Fit) -> Iterator[str]:
    checks = diagnose(fit)
    yield words(checks.verdict)
    yield picture(checks.plot()[0], "The residuals, their ACF, a normal Q-Q plot and Ljung-Box p-values.")


def forecast(made: Forecast) -> Iterator[str]:
    if made.note:
        yield words(made.note)
    yield picture(made.plot(), "The last of the data, the forecast and its interval.")
    file = address("text/csv", _as_csv(made).encode())
    yield f'<a download="forecast.csv" href="{file}">Download the forecast as CSV</a>'
    yield f"<details><summary>The numbers</summary>{made._repr_html_()}</details>"


def _description(y: pd.Series) -> str:
    """What was read, in enough detail to hold against the file."""
    seen, missing = y.dropna(), int(y.isna().sum())
    ends = [f"{seen.iloc[i]:.10g} at {label(seen.index[i])}" for i in (0, -1)]
    name = "" if y.name is None else f" of “{y.name}”"
    gaps = (
        f"{missing:,} missing, the first at {label(y.index[np.argmax(y.isna())])}"
        if missing
        else "none missing"
    )
    return f"{len(seen):,} values{name}, {gaps}. The first is {ends[0]} and the last is {ends[1]}."


def _as_csv(forecast: Forecast) -> str:
    # No name from the reader's file goes in, since a spreadsheet would run one that starts with "=".
    percent = f"{100 * forecast.level:g}"
    table = forecast.table.set_axis(["forecast", "se", f"lower_{percent}", f"upper_{percent}"], axis=1)
    return table.to_csv(index_label="time", float_format="%.10g")
