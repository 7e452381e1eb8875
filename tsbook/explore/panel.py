"""What an explorer shows: panels made of layers, and the words round them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..display import plots
from ..display.palette import LIGHT
from ..series.arguments import one_of, real, whole
from ..series.errors import InputError

# Text, or in a model explorer a list of templates, each alone or as (condition, template).
Words = str | Sequence[str | tuple[str, str]]
LINE_STYLES = ("solid", "bold", "faint", "dashed")
MARKS = ("dot", "ring", "cross", "square", "triangle")


def role_of(colour: str) -> str:
    """The palette's name for a colour that is given by name or as ``ts.colours.ar``."""
    return one_of(
        dict(zip(LIGHT, LIGHT._fields, strict=True)).get(str(colour), colour), "colour", LIGHT._fields
    )


def time_axis(index: pd.Index) -> tuple[np.ndarray, str]:
    """Positions and a label for an index. Dates finer than months are counted instead."""
    times = plots.times(index)
    if not np.issubdtype(times.dtype, np.number):
        return np.arange(1.0, len(index) + 1), "observation"
    return times.astype(float), "year" if isinstance(index, pd.PeriodIndex) else str(index.name or "time")


def _numbers(values: Any) -> Any:
    """Numbers as an array, and a quantity's name as a reference to it."""
    if values is None or isinstance(values, str):
        return values and {"ref": values}
    try:
        array = np.array(values, float)
    except (TypeError, ValueError):
        array = None
    if array is None or array.ndim > 1:
        raise InputError(f"A layer draws a number or a flat list of numbers, not {values!r:.60}.")
    return array if array.ndim else float(array)


def _limits(limits: Any, name: str, positive: bool = False) -> Any:
    if limits is None or isinstance(limits, str):
        return _numbers(limits)
    pair = [real(limit, name) for limit in limits] if np.iterable(limits) else []
    if len(pair) != 2 or pair[0] >= pair[1] or (positive and pair[0] <= 0):
        raise InputError(f"{name} must be (low, high), both positive on a log scale, not {limits!r:.60}.")
    return pair


class Panel:
    """One plot of an explorer. Each method adds a layer and returns the panel, so calls can be chained.

    ``width`` is "full", "half" or "third", and ``height`` scales the usual height. Limits that are not given
    are chosen once and then hold still. A ``colour`` is a name in ``ts.colours``, and a ``label`` puts the
    layer in the legend. A Series may stand for both x and y.

    In ``from_model``, the name of a quantity may stand for any numbers, a single x beside many y means
    x, x + 1, ..., a layer is drawn only ``when`` its condition holds, and ``drag`` names two sliders that a
    point in the panel sets.

    >>> panel = ts.explore.Panel("ACF", "lag").stems(ts.ARIMA(phi=[0.5]).acf(10), colour="forecast")
    """

    def __init__(
        self,
        title: str = "",
        x_label: Any = "",
        y_label: Any = "",
        *,
        x_limits: Any = None,
        y_limits: Any = None,
        width: str = "full",
        height: float = 1.0,
        log_y: bool = False,
        equal_scales: bool = False,
        note: Words = "",
        drag: tuple[str, str] | None = None,
    ) -> None:
        if not 0.3 <= real(height, "height") <= 3:
            raise InputError(f"height scales the usual height and must lie from 0.3 to 3, not {height!r}.")
        self._layers: list[dict[str, Any]] = []
        self._frame: dict[str, Any] = {
            "title": str(title),
            "x_label": x_label if isinstance(x_label, dict) else str(x_label),
            "y_label": y_label if isinstance(y_label, dict) else str(y_label),
            "x_limits": _limits(x_limits, "x_limits"),
            "y_limits": _limits(y_limits, "y_limits", log_y),
            "width": one_of(width, "width", ("full", "half", "third")),
            "height": float(height),
            "log_y": bool(log_y),
            "equal_scales": bool(equal_scales),
            "note": note,
            "drag": drag and list(drag),
        }

    def _add(self, kind: str, colour: str, style: str, label: str, when: str, **numbers: Any) -> Panel:
        layer = {name: _numbers(values) for name, values in numbers.items()}
        lengths = {len(values) for values in layer.values() if isinstance(values, np.ndarray)}
        if len(lengths) > 1 and kind not in ("bars", "rule"):
            raise InputError(
                f"The lists of one layer must be equally long, not of lengths {sorted(lengths)}."
            )
        if isinstance(layer.get("x"), np.ndarray) and kind != "rule":
            layer = {
                key: np.full(len(layer["x"]), v) if isinstance(v, float) else v for key, v in layer.items()
            }
        layer |= {"kind": kind, "role": role_of(colour), "style": style, "label": str(label), "when": when}
        self._layers.append(layer)
        return self

    def _pair(self, x: Any, y: Any) -> dict[str, Any]:
        if isinstance(x, pd.Index):
            x = time_axis(x)[0]
        if y is not None:
            return {"x": x, "y": y}
        if not isinstance(x, pd.Series):
            return {"x": 0, "y": x}
        times, label = time_axis(x.index)
        self._frame["x_label"] = self._frame["x_label"] or label
        self._frame["y_label"] = self._frame["y_label"] or ("" if x.name is None else str(x.name))
        return {"x": times, "y": x}

    def line(
        self,
        x: Any,
        y: Any = None,
        *,
        colour: str = "data",
        style: str = "solid",
        label: str = "",
        when: str = "",
    ) -> Panel:
        """A line that is "solid", "bold", "faint" or "dashed". It breaks at a NaN."""
        return self._add("line", colour, one_of(style, "style", LINE_STYLES), label, when, **self._pair(x, y))

    def points(
        self,
        x: Any,
        y: Any = None,
        *,
        colour: str = "data",
        style: str = "dot",
        label: str = "",
        when: str = "",
    ) -> Panel:
        """A "dot", "ring", "cross", "square" or "triangle" at each point."""
        return self._add("points", colour, one_of(style, "style", MARKS), label, when, **self._pair(x, y))

    def stems(self, x: Any, y: Any = None, *, colour: str = "data", label: str = "", when: str = "") -> Panel:
        """A stem from zero to each point."""
        self.rule(y=0, style="faint")
        return self._add("stems", colour, "solid", label, when, **self._pair(x, y))

    def band(
        self, x: Any, lower: Any, upper: Any, *, colour: str = "interval", label: str = "", when: str = ""
    ) -> Panel:
        """The area between two curves. ``x`` may be the index of a Series."""
        return self._add(
            "band", colour, "solid", label, when, x=self._pair(x, 0)["x"], lower=lower, upper=upper
        )

    def zero_band(
        self, half_width: Any, *, colour: str = "interval", label: str = "", when: str = ""
    ) -> Panel:
        """A band round zero right across the panel, as behind a sample ACF."""
        return self._add("strip", colour, "solid", label, when, y=half_width)

    def region(self, x: Any, y: Any, *, colour: str = "interval", label: str = "", when: str = "") -> Panel:
        """A shaded polygon."""
        return self._add("region", colour, "solid", label, when, x=x, y=y)

    def histogram(self, values: Any, bins: Any = 30, *, colour: str = "data", label: str = "") -> Panel:
        """The density of ``values``. ``bins`` is their edges, or a count that spans ``x_limits``."""
        sample = np.ravel(_numbers(np.asarray(values)))
        sample = sample[np.isfinite(sample)]
        bins = bins if np.iterable(bins) else whole(bins, "bins", 1, 1000)
        counts, edges = np.histogram(sample, bins, self._frame["x_limits"])
        return self._add(
            "bars", colour, "solid", label, "", x=edges, y=counts / np.diff(edges) / max(len(sample), 1)
        )

    def rule(
        self,
        *,
        x: Any = None,
        y: Any = None,
        colour: str = "muted",
        style: str = "dashed",
        label: str = "",
        when: str = "",
    ) -> Panel:
        """Upright lines at ``x`` and level lines at ``y``."""
        return self._add("rule", colour, one_of(style, "style", LINE_STYLES), label, when, x=x, y=y)

    def text(self, x: Any, y: Any, text: str, *, colour: str = "muted", when: str = "") -> Panel:
        """A few words, centred on a point."""
        self._add("text", colour, "solid", "", when, x=x, y=y)
        self._layers[-1]["text"] = str(text)
        return self

    def _spec_(self) -> dict[str, Any]:
        # The legend ignores conditions, so that the page does not jump as a layer comes and goes.
        keys = ("kind", "role", "style", "label")
        legend = [{key: layer[key] for key in keys} for layer in self._layers if layer["label"]]
        layers = [
            {key: value for key, value in layer.items() if key != "label" and (key != "when" or value)}
            for layer in self._layers
        ]
        whole_x = any(layer["kind"] == "stems" for layer in layers)
        return {**self._frame, "whole_x": whole_x, "legend": legend, "layers": layers}


class Scene:
    """Panels, with an ``equation`` above them and a ``warning`` and a ``sentence`` of results below.

    The sentence is what a screen reader announces. In the equation, ``_(t)`` is a subscript, ``^(2)`` a
    superscript and ``[ar:0.5]`` takes a colour.

    >>> scene = ts.explore.Scene(ts.explore.Panel().line([1, 3, 2]), sentence="The largest value is 3.")
    """

    def __init__(
        self, *panels: Panel, sentence: Words = "", warning: Words = "", equation: Words = ""
    ) -> None:
        if not panels or not all(isinstance(panel, Panel) for panel in panels):
            raise InputError(f"A scene is made of one or more Panels, not {panels!r:.60}.")
        self._panels = panels
        self._words = {"equation": equation, "warning": warning, "sentence": sentence}

    def _spec_(self) -> dict[str, Any]:
        return {"panels": [panel._spec_() for panel in self._panels], **self._words}
