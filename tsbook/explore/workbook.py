"""A form that takes a reader's file to a checked forecast. Each step runs Python, so it needs a kernel."""

import base64
import contextlib
import html
import io
import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import ipywidgets as widgets
import numpy as np
import pandas as pd

from ..display import plots
from ..files.read import read_series
from ..fitting.fit import fit
from ..fitting.intervals import KINDS
from ..fitting.judging.diagnostics import diagnose
from ..fitting.judging.selection import select
from ..fitting.result import Fit
from ..sample.correlation import acf, pacf
from ..sample.differencing import differences_needed
from ..sample.periodogram import periodogram
from ..series.calendar import label, season_length
from ..series.check import SeriesLike, as_series
from ..series.datasets import load
from ..series.errors import InputError
from ..series.limits import MAX_HORIZON, MAX_PERIOD
from ..series.transform import box_cox
from ..theory.forecast import Forecast

_STYLE = """<style>
.tsbook-workbook { max-width: 46rem }
.tsbook-workbook > * { flex-shrink: 0 }
.tsbook-workbook .widget-html-content { line-height: 1.5; min-width: 0; overflow-x: auto }
.tsbook-workbook h3 { margin: 1.2em 0 0.2em; font-size: 1.15em }
.tsbook-workbook p { margin: 0.4em 0; overflow-wrap: anywhere }
.tsbook-workbook img { max-width: 100% }
.tsbook-workbook table { border-collapse: collapse; font-variant-numeric: tabular-nums }
.tsbook-workbook :is(th, td) { padding: 0.1em 0.7em; text-align: right; white-space: nowrap }
.tsbook-workbook [role=alert] { border-left: 4px solid #d55e00; padding: 0.3em 0.7em }
.tsbook-workbook a[download] { display: inline-block; margin: 0.5em 0; padding: 0.3em 1em;
  border: 1px solid; border-radius: 3px; font-weight: 600 }
</style>"""
# For each argument of read_series that can settle a doubt: the question, and words for its answers.
_QUESTIONS: dict[str, tuple[str, dict[str, str]]] = {
    "member": ("File", {}),
    "sheet": ("Sheet", {}),
    "separator": ("Each line is", {"\n": "one number", " ": "several numbers", ",": "several numbers"}),
    "wrapped": (
        "The values are",
        {"True": "one series, line after line", "False": "a series in each column"},
    ),
    "column": ("Column", {}),
    "rows": ("Series", {}),
    "frequency": ("One value each", {}),
    "decimal": ("Decimal mark", {".": "point: 1,234.5", ",": "comma: 1.234,5"}),
    "dayfirst": ("Dates", {"True": "day first", "False": "month first"}),
    "missing": ("An empty line", {"": "is a missing value", "[]": "means nothing"}),
    "header": ("Line 1", {"False": "is a value", "1": "is the name"}),
    "time": ("Dates", {"False": "ignore them, and take the rows in order"}),
}


def workbook(y: SeriesLike | None = None) -> "Workbook":
    """A form to upload a file, look at it, fit a model, check it and download the forecast.

    It starts on ``y``, or on Australian beer production. Unlike the explorers it needs a running notebook.
    Its ``series``, ``fit`` and ``forecast`` are those on show, or None before that step is reached.

    >>> ts.explore.workbook(ts.load("lake_huron")).forecast.mean.index[0]
    1973
    """
    if y is None:
        return Workbook(load("beer_quarterly"), logs=True)
    return Workbook(as_series(y, missing=True))


class Workbook(widgets.VBox):
    """Each step fills its own panel, and empties those after it so that no stale result stays on show."""

    def __init__(self, y: pd.Series, logs: bool = False) -> None:
        self.series: pd.Series | None = None
        self.fit: Fit | None = None
        self.forecast: Forecast | None = None
        self._answers: dict[str, Any] = {}
        self._quiet = False
        self._panels = {name: widgets.HTML() for name in ("read", "look", "model", "check", "forecast")}
        self._questions = _row()
        self._upload = widgets.FileUpload(description="Upload a file", layout={"width": "auto"})
        self._file: dict[str, Any] = {}
        self._logs = widgets.Checkbox(description="Take logs", indent=False, layout={"width": "7rem"})
        self._orders = {name: _number(name, 0, 0, 2 if name in "dD" else 12) for name in "pdqPDQ"}
        self._period = _number("Period s", 1, 1, MAX_PERIOD)
        self._horizon = _number("Steps ahead", 12, 1, MAX_HORIZON)
        self._level = widgets.Dropdown(
            options={"80%": 0.8, "90%": 0.9, "95%": 0.95, "99%": 0.99},
            value=0.95,
            description="Interval",
            **_fitted_width(),
        )
        self._kind = widgets.Dropdown(options=KINDS, value="empirical", description="Kind", **_fitted_width())
        orders, panels = self._orders, self._panels
        super().__init__(
            [
                widgets.HTML(_STYLE + "<h3>1. Read the data</h3>"),
                _row(self._upload),
                panels["read"],
                self._questions,
                widgets.HTML("<h3>2. Transform and look</h3>"),
                _row(self._logs, orders["d"], orders["D"], self._period),
                panels["look"],
                widgets.HTML("<h3>3. Fit a model</h3>"),
                _row(*(orders[name] for name in "pqPQ")),
                _row(_button("Fit these orders", self._fit), _button("Search for a model", self._search)),
                panels["model"],
                widgets.HTML("<h3>4. Check the residuals</h3>"),
                panels["check"],
                widgets.HTML("<h3>5. Forecast</h3>"),
                _row(self._horizon, self._level, self._kind),
                panels["forecast"],
            ]
        )
        self.add_class("tsbook-workbook")
        self._on_change([self._upload], self._uploaded)
        self._on_change([self._logs, orders["d"], orders["D"], self._period], self._look)
        self._on_change([orders[name] for name in "pqPQ"], lambda: self._clear("model"))
        self._on_change([self._horizon, self._level, self._kind], self._forecast)
        self._start(y, "", logs=logs)
        self._search()

    def _on_change(self, controls: list[widgets.Widget], step: Callable[[], None]) -> None:
        for control in controls:
            control.observe(lambda change: None if self._quiet else step(), "value")

    def _set(self, settings: dict[widgets.Widget, Any]) -> None:
        """Move controls without setting off their steps."""
        self._quiet = True
        try:
            for control, value in settings.items():
                control.value = value
        finally:
            self._quiet = False

    def _clear(self, step: str) -> None:
        """Forget the results of this step and of those after it."""
        steps = list(self._panels)
        for name in steps[steps.index(step) :]:
            self._panels[name].value = ""
        self.forecast = None
        if step != "forecast":
            self.fit = None
            self._panels["forecast"].value = _words("Fit a model in step 3 to see its forecast.")
        if step == "read":
            self.series = None

    @contextlib.contextmanager
    def _showing(self, step: str) -> Iterator[list[str]]:
        """Gather a panel's HTML. A refusal is shown in the panel, since a widget hides a traceback."""
        parts: list[str] = []
        self._panels[step].value = _words("Working…")
        try:
            yield parts
        except InputError as error:
            parts.append(_words(str(error), alert=True))
        finally:
            self._panels[step].value = "".join(parts)

    def _uploaded(self) -> None:
        if self._upload.value:
            self._file, self._answers, self._questions.children = self._upload.value[-1], {}, []
            self._read()

    def _read(self) -> None:
        self._clear("read")
        try:
            with warnings.catch_warnings(record=True) as cautions:
                warnings.simplefilter("always", UserWarning)
                y = read_series(self._file, **self._answers)
        except InputError as error:
            fresh = error.argument not in self._answers or error.argument == "member"  # a zip in a zip
            asked = error.argument in _QUESTIONS and fresh
            if asked:
                self._ask(str(error.argument), error.choices)
            # The remedy after the colon is an argument in Python, which the list below stands in for.
            remedy = "Correct the file, or choose" if error.argument in ("time", "frequency") else "Choose"
            message = f"{str(error).rpartition(': ')[0]}. {remedy} below." if asked else str(error)
            self._panels["read"].value = _words(f"{self._file['name']}: {message}", alert=True)
            return
        self._start(y, f"{self._file['name']}: ", [str(caution.message) for caution in cautions])

    def _ask(self, argument: str, choices: list[Any]) -> None:
        question, words = _QUESTIONS[argument]
        texts = [str(*c.values()) if isinstance(c, dict) else words.get(str(c), str(c)) for c in choices]
        options = [("choose…", -1), *zip(texts, range(len(choices)), strict=True)]
        menu = widgets.Dropdown(options=options, description=question, **_fitted_width())
        earlier, answers = self._questions.children, dict(self._answers)

        def answer() -> None:
            # Later questions may not arise with this answer, so they are asked afresh.
            self._questions.children = earlier if menu.value < 0 else [*earlier, menu]
            self._answers = answers if menu.value < 0 else {**answers, argument: choices[menu.value]}
            self._read()

        self._on_change([menu], answer)
        self._questions.children = [*earlier, menu]

    def _start(self, y: pd.Series, source: str, cautions: Sequence[str] = (), logs: bool = False) -> None:
        self.series, period = y, season_length(y.index)
        d = D = 0
        with contextlib.suppress(InputError):  # a series too short for this is refused in the next step
            d, D = differences_needed(y)
        orders = {self._orders[name]: {"d": d, "D": D}.get(name, 0) for name in self._orders}
        self._set({**orders, self._logs: logs, self._period: period, self._horizon: max(2 * period, 10)})
        with self._showing("read") as parts:
            parts += [_words(source + _description(y)), *(_words(text, alert=True) for text in cautions)]
            ax = plots.figure(height=2.4)
            plots.line(ax, y)
            parts.append(_picture(ax, "The series against time."))
        self._look()

    def _look(self) -> None:
        self._clear("look")
        if self.series is None:
            return
        with self._showing("look") as parts:
            w = box_cox(self.series, 0) if self._logs.value else self.series
            d, D, period = self._orders["d"].value, self._orders["D"].value, self._period.value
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
            parts.append(_picture(axes[0], "The transformed series, its spectrum, its ACF and its PACF."))
            if w.isna().any():
                parts.append(_words("For the spectrum alone, gaps are bridged with straight lines."))

    def _fit(self) -> None:
        p, d, q, P, D, Q = (control.value for control in self._orders.values())
        seasonal = (P, D, Q, self._period.value)
        self._model(lambda y, transform: fit(y, (p, d, q), seasonal, transform=transform))

    def _search(self) -> None:
        def search(y: pd.Series, transform: str | None) -> Fit:
            d, D = self._orders["d"].value, self._orders["D"].value
            best = select(y, self._period.value, d=d, seasonal_d=D, transform=transform).best
            orders = (*best.model.order, *best.model.seasonal_order[:3])
            self._set(dict(zip(self._orders.values(), orders, strict=True)))
            return best

        self._model(search)

    def _model(self, make: Callable[[pd.Series, str | None], Fit]) -> None:
        self._clear("model")
        with self._showing("model") as parts:
            if self.series is None:
                raise InputError("There is no series yet: finish step 1 first.")
            self.fit = make(self.series, "log" if self._logs.value else None)
            parts.append(self.fit._repr_html_())
        if self.fit is not None:
            with self._showing("check") as parts:
                checks = diagnose(self.fit)
                description = "The residuals, their ACF, a normal Q-Q plot and Ljung-Box p-values."
                parts += [_words(checks.verdict), _picture(checks.plot()[0], description)]
            self._forecast()

    def _forecast(self) -> None:
        if self.fit is None:
            return
        self._clear("forecast")
        with self._showing("forecast") as parts:
            h, level, kind = self._horizon.value, self._level.value, self._kind.value
            self.forecast = self.fit.forecast(h, level, interval=kind, progress=False)
            parts += [_words(self.forecast.note)] if self.forecast.note else []
            parts.append(
                _picture(self.forecast.plot(), "The last of the data, the forecast and its interval.")
            )
            address = _address("text/csv", _as_csv(self.forecast).encode())
            parts.append(f'<a download="forecast.csv" href="{address}">Download the forecast as CSV</a>')
            parts.append(f"<details><summary>The numbers</summary>{self.forecast._repr_html_()}</details>")

    def __repr__(self) -> str:
        return "Workbook: read, look, fit, check, forecast"

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """Where there is no kernel, as on the published page, a picture of the forecast stands in."""
        bundle = super()._repr_mimebundle_(**options)
        if self.forecast is not None:
            bundle["image/png"] = base64.b64encode(_png(self.forecast.plot())).decode()
        return bundle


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


def _words(text: str, alert: bool = False) -> str:
    role = "alert" if alert else "status"
    return f'<p role="{role}" class="mathjax_ignore">{html.escape(text)}</p>'


def _png(ax: Any) -> bytes:
    import matplotlib.pyplot as plt

    plt.close(ax.figure)  # or the notebook would draw it a second time
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a name in a script that the font lacks
        ax.figure.savefig(png := io.BytesIO(), format="png", dpi=170)
    return png.getvalue()


def _address(kind: str, data: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"


def _picture(ax: Any, description: str) -> str:
    return f'<img alt="{description}" src="{_address("image/png", _png(ax))}">'


def _fitted_width() -> dict[str, Any]:
    return {"style": {"description_width": "initial"}, "layout": {"width": "auto", "max_width": "95%"}}


def _number(name: str, value: int, low: int, high: int) -> widgets.Widget:
    box = widgets.BoundedIntText(value, low, high, description=name, **_fitted_width())
    box.layout.width = f"{5 + 0.45 * len(name):g}rem"
    return box


def _button(name: str, step: Callable[[], None]) -> widgets.Widget:
    button = widgets.Button(description=name, layout={"width": "auto"})
    button.on_click(lambda _: step())
    return button


def _row(*children: widgets.Widget) -> widgets.Widget:
    return widgets.HBox(children, layout={"flex_flow": "row wrap", "grid_gap": "0.2rem 1rem"})
