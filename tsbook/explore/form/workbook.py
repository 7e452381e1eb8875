"""A form that takes a reader's file to a checked forecast. Each step runs Python, so it needs a kernel."""

import contextlib
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import ipywidgets as widgets
import pandas as pd
import traitlets

from ...display.progress import silenced
from ...files.read import read_series
from ...forecasts.forecast import Forecast
from ...forecasts.intervals import KINDS
from ...judging.automatic import AutomaticForecast, forecast
from ...judging.selection import select
from ...models.arima.fit import Fit, fit
from ...models.base import FittedModel
from ...sample.differencing import differences_needed
from ...series.check import SeriesLike, as_series
from ...series.datasets import load
from ...series.errors import InputError
from ...series.limits import MAX_HORIZON, MAX_PERIOD
from ...series.seasons import season_length
from ...series.transform import box_cox
from . import panels
from .choices import Choices, digest
from .controls import Download, Menu, button, dropdown, number_box, row, uploaded
from .panels import words


def _automatic(y: pd.Series, s: int, h: int, level: float, **_: Any) -> AutomaticForecast:
    with silenced(True):
        return forecast(y, h, level, period=None if s == season_length(y.index) else s)


def _search(y: pd.Series, s: int, d: int, D: int, transform: str | None, **_: Any) -> Fit:
    return select(y, s, d=d, seasonal_d=D, transform=transform, progress=False).best


def _fit_orders(y: pd.Series, s: int, transform: str | None, **orders: Any) -> Fit:
    p, d, q, P, D, Q = (orders[name] for name in "pdqPDQ")
    return fit(y, (p, d, q), (P, D, Q, s), transform=transform)


AUTOMATIC, SEARCH = "Choose everything for me", "Search for a model"
# The buttons of step 3. Each function takes the series and the settings by name.
METHODS: dict[str, Callable[..., FittedModel | AutomaticForecast]] = {
    AUTOMATIC: _automatic,
    SEARCH: _search,
    "Fit these orders": _fit_orders,
}
STEPS = {
    "read": "1. Read the data",
    "look": "2. Transform and look",
    "model": "3. Fit a model",
    "check": "4. Check the residuals",
    "forecast": "5. Forecast",
}


def workbook(y: SeriesLike | None = None) -> "Workbook":
    """A form to upload a file, look at it, fit a model, check it and download the forecast.

    Unlike the explorers it needs a running notebook. An uploaded file is saved beside the notebook, where
    ``read_series`` can read it by name. See "Your own data" in the book.

    Parameters
    ----------
    y : array-like, optional
        The series to start on. Without it, the form takes up your last file and choices, which it keeps
        in ``workbook-choices.json``, and the first time starts on Australian beer production.

    Returns
    -------
    Workbook
        Its ``series``, ``fit`` and ``forecast`` are those on show, or None before that step is reached.
        Where the form chose everything, ``fit`` is the first of the models that the forecast averages.

    Examples
    --------
    >>> ts.explore.workbook(ts.load("lake_huron")).forecast.mean.index[0]
    1973
    """
    return Workbook(None if y is None else as_series(y, missing=True))


class Workbook(widgets.VBox):
    """A change runs its own step and all those after it, so that no stale result stays on show."""

    # Changes with the file and with how it is read. The book's page marks later outputs as stale by it.
    _data_id = traitlets.Unicode().tag(sync=True)

    def __init__(self, y: pd.Series | None) -> None:
        self.series: pd.Series | None = None
        self.fit: FittedModel | None = None
        self.forecast: Forecast | None = None
        self._given, self._busy = y, False
        self._content: bytes | None = None
        self._upload = widgets.FileUpload(description="Upload a file", layout={"width": "auto"})
        self._back = button("Back to the example" if y is None else "Back to your series", self._start_again)
        self._questions = row()
        self._download = Download(lambda: None if self.forecast is None else panels.as_csv(self.forecast))
        self._panels = {step: widgets.HTMLMath() if step == "model" else widgets.HTML() for step in STEPS}
        settings = {
            "look": {
                "logs": widgets.Checkbox(description="Take logs", indent=False, layout={"width": "7rem"}),
                "d": number_box("d", 0, 2),
                "D": number_box("D", 0, 2),
                "s": number_box("Period s", 1, MAX_PERIOD),
            },
            "model": {name: number_box(name, 0, 12) for name in "pqPQ"},
            "forecast": {
                "h": number_box("Steps ahead", 1, MAX_HORIZON),
                "level": dropdown("Interval", [(f"{k}%", k / 100) for k in (80, 90, 95, 99)], 0.95),
                "kind": dropdown("Kind", KINDS, "empirical"),
            },
        }
        extras = {
            "read": [row(self._upload, self._back), self._questions],
            "model": [row(*(button(name, partial(self._choose, "model", name)) for name in METHODS))],
            "forecast": [self._download],
        }
        self._controls = {name: box for boxes in settings.values() for name, box in boxes.items()}
        children = [widgets.HTML(panels.STYLE)]
        for step, title in STEPS.items():
            boxes = settings.get(step, {}).values()
            heading = widgets.HTML(f"<h3>{title}</h3>")
            children += [heading, row(*boxes), *extras.get(step, []), self._panels[step]]
            for box in boxes:
                box.observe(partial(self._changed, step), "value")
        super().__init__(children)
        self.add_class("tsbook-workbook")
        self._upload.observe(self._uploaded, "value")
        self._choices = (y is None and Choices.recall()) or Choices(method=SEARCH)
        self._update("read")

    # What the reader does.

    def _uploaded(self, _: Any) -> None:
        if not self._upload.value:
            return
        name, self._content = uploaded(self._upload)
        self._choices = Choices(name, copies=self._choices.copies)
        self._questions.children = []
        with self._saving():
            self._choices.keep(name, self._content)
        self._choose("read")

    def _start_again(self) -> None:
        self._choices, self._content = Choices(copies=self._choices.copies), None
        self._questions.children = []
        self._choose("read", SEARCH)

    def _replied(self, question: Menu, _: Any) -> None:
        # Later questions may not arise with this reply, so they are asked afresh.
        asked = self._questions.children
        self._questions.children = asked[: asked.index(question) + bool(question.value)]
        self._choices.replies = [question.value for question in self._questions.children]
        self._choices.settings = {}
        self._choose("read")

    def _changed(self, step: str, _: Any) -> None:
        if not self._busy:
            method = self._choices.method if step == "forecast" else None
            self._choose("model" if method == AUTOMATIC else step, method)

    def _choose(self, step: str, method: str | None = None) -> None:
        self._choices.method = method
        self._update(step)
        self._choices.settings = self._settings() if self.series is not None else {}
        if self._given is None:
            with self._saving():
                self._choices.remember()

    @contextlib.contextmanager
    def _saving(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            text = f"Your file and choices could not be saved ({error.strerror}). A rerun will lose them."
            self.children[0].value = panels.STYLE + words(text, alert=True)

    # The steps.

    def _update(self, first: str) -> None:
        """Run the steps from ``first`` on. A refusal goes in its panel, since a widget hides a traceback."""
        shows = {
            "read": self._read,
            "look": self._look,
            "model": self._model,
            "check": self._check,
            "forecast": self._forecast,
        }
        steps = list(STEPS)[list(STEPS).index(first) :]
        self.fit, self.forecast = None if "model" in steps else self.fit, None
        for step in steps:
            self._panels[step].value = ""
        for step in steps:
            parts: list[str] = []
            self._busy, self._panels[step].value = True, words("Working…")
            try:
                parts += shows[step]()
            except (InputError, OSError) as error:
                parts.append(words(str(error), alert=True))
            finally:
                self._busy, self._panels[step].value = False, "".join(parts)
        self._controls["kind"].layout.display = "none" if self._choices.method == AUTOMATIC else None
        self._back.layout.display = None if self._choices.file else "none"
        self._download.layout.display = "none" if self.forecast is None else None

    def _settings(self) -> dict[str, Any]:
        return {name: control.value for name, control in self._controls.items()}

    def _set(self, settings: dict[str, Any]) -> None:
        for name in settings.keys() & self._controls.keys():
            with contextlib.suppress(traitlets.TraitError):  # a remembered value that is no longer on offer
                self._controls[name].value = settings[name]

    def _read(self) -> Iterator[str]:
        self.series, file = None, self._choices.file
        if file:
            yield words(f"Your file is {file}.")
            with warnings.catch_warnings(action="ignore"):  # what they say is also among the series' notes
                y = self._read_file(Path(file))
        else:
            self._data_id = ""
            y = load("beer_quarterly") if self._given is None else self._given
            yield words("This is the example, until you upload a file.") if self._given is None else ""
        self.series, s, d, D = y, season_length(y.index), 0, 0
        with contextlib.suppress(InputError):  # a series too short for this is refused in the next step
            d, D = differences_needed(y)
        suggested = {"logs": not file and self._given is None, "d": d, "D": D, "s": s, "h": max(2 * s, 10)}
        self._set(dict.fromkeys("pqPQ", 0) | suggested | self._choices.settings)
        yield from panels.read(y)

    def _read_file(self, file: Path) -> pd.Series:
        """Each doubt becomes a question, and is settled at once if the reader has replied to it before."""
        replies = self._choices.replies
        self._data_id = f"{file} {replies}"
        if self._content is None and not file.is_file():
            raise InputError("It is no longer beside the notebook. Upload it again.")
        content = file.read_bytes() if self._content is None else self._content
        self._data_id += digest(content)
        while True:
            asked = self._questions.children
            try:
                return read_series(content, **{each.argument: each.choices[each.value] for each in asked})
            except InputError as doubt:
                question = Menu(doubt, replies[len(asked)] if len(asked) < len(replies) else "")
                if not doubt.choices or any(question.options == each.options for each in asked):
                    raise
                question.observe(partial(self._replied, question), "value")
                self._questions.children = [*asked, question]
                if not question.value:
                    raise InputError(question.prompt) from doubt

    def _look(self) -> Iterator[str]:
        if self.series is not None:
            settings = self._settings()
            y = box_cox(self.series, 0) if settings["logs"] else self.series
            yield from panels.look(y, settings["d"], settings["D"], settings["s"])

    def _model(self) -> Iterator[str]:
        if self._choices.method not in METHODS:
            return
        if self.series is None:
            raise InputError("There is no series yet: finish step 1 first.")
        transform = "log" if self._controls["logs"].value else None
        made = METHODS[self._choices.method](self.series, transform=transform, **self._settings())
        if isinstance(made, AutomaticForecast):
            self.fit, self.forecast = made.models[0], made
            yield from panels.reasons(made)
            return
        self.fit = made
        if isinstance(self.fit, Fit):
            orders = (*self.fit.model.order, *self.fit.model.seasonal_order[:3])
            self._set(dict(zip("pdqPDQ", orders, strict=True)))
        yield self.fit._repr_html_()

    def _check(self) -> Iterator[str]:
        if self.fit is not None:
            yield from panels.check(self.fit)

    def _forecast(self) -> Iterator[str]:
        if self.fit is None:
            yield words("Fit a model in step 3 to see its forecast.")
            return
        if self.forecast is None:
            h, level, kind = (self._controls[name].value for name in ("h", "level", "kind"))
            self.forecast = self.fit.forecast(h, level, interval=kind, progress=False)
        yield from panels.forecast(self.forecast)

    def __repr__(self) -> str:
        return "Workbook: read, look, fit, check, forecast"

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """Where there is no kernel, as on the published page, a picture of the forecast stands in."""
        bundle = super()._repr_mimebundle_(**options)
        if self.forecast is not None:
            bundle["image/png"] = panels.png(self.forecast.plot())
        return bundle
