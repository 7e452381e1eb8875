"""What each step of the form shows, as pieces of HTML. Those that come before a refusal are still shown."""

import base64
import html
import io
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ...display import plots
from ...forecasts.forecast import Forecast
from ...judging.automatic import AutomaticForecast
from ...judging.diagnostics import diagnose
from ...models.base import FittedModel
from ...sample.correlation import acf, pacf
from ...sample.periodogram import periodogram
from ...series.calendar import label
from ...series.check import as_series
from ...series.errors import InputError

STYLE = """<style>
.tsbook-workbook { max-width: 46rem }
.tsbook-workbook > * { flex-shrink: 0 }
.tsbook-workbook :is(.widget-html-content, .widget-htmlmath-content) {
  display: block; line-height: 1.5; min-width: 0; overflow: auto hidden }
.tsbook-workbook h3 { margin: 1.2em 0 0.2em; font-size: 1.15em }
.tsbook-workbook :is(p, ul, ol) { margin: 0.4em 0; overflow-wrap: anywhere }
.tsbook-workbook img { max-width: 100% }
.tsbook-workbook table { border-collapse: collapse; font-variant-numeric: tabular-nums }
.tsbook-workbook :is(th, td) { padding: 0.1em 0.7em; text-align: right; white-space: nowrap }
.tsbook-workbook [role=alert] { border-left: 4px solid #d55e00; padding: 0.3em 0.7em }
.tsbook-workbook .download { display: inline-block; margin: 0.5em 0; padding: 0.3em 1em;
  border: 1px solid; border-radius: 3px; font-weight: 600 }
</style>"""


def words(text: str, alert: bool = False) -> str:
    role = "alert" if alert else "status"
    return f'<p role="{role}" class="mathjax_ignore tex2jax_ignore">{html.escape(text)}</p>'


def png(ax: Any) -> str:
    """The figure that holds ``ax``, in base64."""
    import matplotlib.pyplot as plt

    plt.close(ax.figure)  # or the notebook would draw it a second time
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a name in a script that the font lacks
        ax.figure.savefig(png := io.BytesIO(), format="png", dpi=170)
    return base64.b64encode(png.getvalue()).decode()


def picture(ax: Any, description: str) -> str:
    return f'<img alt="{description}" src="data:image/png;base64,{png(ax)}">'


def read(y: pd.Series) -> Iterator[str]:
    yield words(_description(y))
    if how := "".join(f"<li>{html.escape(sentence)}</li>" for sentence in y.attrs.get("read", [])):
        yield f'<ul aria-label="How it was read" class="mathjax_ignore tex2jax_ignore">{how}</ul>'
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


def reasons(made: AutomaticForecast) -> Iterator[str]:
    yield words("This is ts.forecast. Of the settings in steps 2 and 3, it takes only the period.")
    steps = "".join(f"<li>{html.escape(step)}</li>" for step in made.steps)
    yield f'<ol class="mathjax_ignore tex2jax_ignore">{steps}</ol>'
    yield words(f"Step 4 checks the first model, {made.models[0].name}.")


def check(fit: FittedModel) -> Iterator[str]:
    checks = diagnose(fit)
    yield words(checks.verdict)
    yield picture(checks.plot()[0], "The residuals, their ACF, a normal Q-Q plot and Ljung-Box p-values.")


def forecast(made: Forecast) -> Iterator[str]:
    if made.note:
        yield words(made.note)
    yield picture(made.plot(), "The last of the data, the forecast and its interval.")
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


def as_csv(forecast: Forecast) -> str:
    # No name from the reader's file goes in, since a spreadsheet would run one that starts with "=".
    percent = f"{100 * forecast.level:g}"
    table = forecast.table.set_axis(["forecast", "se", f"lower_{percent}", f"upper_{percent}"], axis=1)
    return table.to_csv(index_label="time", float_format="%.10g")
