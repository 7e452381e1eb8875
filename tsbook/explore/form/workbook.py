"""A form that takes a reader's file to a checked forecast. Each step runs Python, so it needs a kernel."""

import base64
import contextlib
import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import ipywidgets as widgets
import pandas as pd

from ...files.read import read_series
from ...forecasts.forecast import Forecast
from ...forecasts.intervals import KINDS
from ...judging.selection import select
from ...models.arima.fit import Fit, fit
from ...sample.differencing import differences_needed
from ...series.check import SeriesLike, as_series
from ...series.datasets import load
from ...series.errors import InputError
from ...series.limits import MAX_HORIZON, MAX_PERIOD
from ...series.seasons import season_length
from ...series.transform import box_cox
from . import panels, questions
from .inputs import button, dropdown, number_box, row
from .markup import STYLE, png, words


def workbook(y: SeriesLike | None = None) -> "Workbook":
    """A form to upload a file, look at it, fit a model, check it and download the forecast.

    It starts on ``y``, or on Australian beer production. Unlike the explorers it needs a running notebook.
    Its ``series``, ``fit`` and ``forecast`` are those on show, or None before that step is reached.
    See "Your own data" in the book.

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
        self._questions = row()
        self._upload = widgets.FileUpload(description="Upload a file", layout={"width": "auto"})
        self._file: dict[str, Any] = {}
        self._logs = widgets.Checkbox(description="Take logs", indent=False, layout={"width": "7rem"})
        self._orders = {name: number_box(name, 0, 0, 2 if name in "dD" else 12) for name in "pdqPDQ"}
        self._period = number_box("Period s", 1, 1, MAX_PERIOD)
        self._horizon = number_box("Steps ahead", 12, 1, MAX_HORIZON)
        self._level = dropdown("Interval", {"80%": 0.8, "90%": 0.9, "95%": 0.95, "99%": 0.99}, 0.95)
        self._kind = dropdown("Kind", KINDS, "empirical")
        orders, shown = self._orders, self._panels
        super().__init__(
            [
                widgets.HTML(STYLE + "<h3>1. Read the data</h3>"),
                row(self._upload),
                shown["read"],
                self._questions,
                widgets.HTML("<h3>2. Transform and look</h3>"),
                row(self._logs, orders["d"], orders["D"], self._period),
                shown["look"],
                widgets.HTML("<h3>3. Fit a model</h3>"),
                row(*(orders[name] for name in "pqPQ")),
                row(button("Fit these orders", self._fit), button("Search for a model", self._search)),
                shown["model"],
                widgets.HTML("<h3>4. Check the residuals</h3>"),
                shown["check"],
                widgets.HTML("<h3>5. Forecast</h3>"),
                row(self._horizon, self._level, self._kind),
                shown["forecast"],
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
            self._panels["forecast"].value = words("Fit a model in step 3 to see its forecast.")
        if step == "read":
            self.series = None

    @contextlib.contextmanager
    def _showing(self, step: str) -> Iterator[list[str]]:
        """Gather a panel's HTML. A refusal is shown in the panel, since a widget hides a traceback."""
        parts: list[str] = []
        self._panels[step].value = words("Working…")
        try:
            yield parts
        except InputError as error:
            parts.append(words(str(error), alert=True))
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
            asked = error.argument in questions.QUESTIONS and fresh
            if asked:
                self._ask(str(error.argument), error.choices)
            message = questions.message(error) if asked else str(error)
            self._panels["read"].value = words(f"{self._file['name']}: {message}", alert=True)
            return
        self._start(y, f"{self._file['name']}: ", [str(caution.message) for caution in cautions])

    def _ask(self, argument: str, choices: list[Any]) -> None:
        menu = questions.menu(argument, choices)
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
            parts += panels.read(y, source, cautions)
        self._look()

    def _look(self) -> None:
        self._clear("look")
        if self.series is None:
            return
        with self._showing("look") as parts:
            y = box_cox(self.series, 0) if self._logs.value else self.series
            parts += panels.look(y, self._orders["d"].value, self._orders["D"].value, self._period.value)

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
                parts += panels.check(self.fit)
            self._forecast()

    def _forecast(self) -> None:
        if self.fit is None:
            return
        self._clear("forecast")
        with self._showing("forecast") as parts:
            h, level, kind = self._horizon.value, self._level.value, self._kind.value
            self.forecast = self.fit.forecast(h, level, interval=kind, progress=False)
            parts += panels.forecast(self.forecast)

    def __repr__(self) -> str:
        return "Workbook: read, look, fit, check, forecast"

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """Where there is no kernel, as on the published page, a picture of the forecast stands in."""
        bundle = super()._repr_mimebundle_(**options)
        if self.forecast is not None:
            bundle["image/png"] = base64.b64encode(png(self.forecast.plot())).decode()
        return bundle
