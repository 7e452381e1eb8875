"""What an explorer shows: panels made of layers, and the words round them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ..display import plots
from ..display.palette import LIGHT
from ..series.arguments import one_of, real, whole
from ..series.errors import InputError

Spec = dict[str, Any]  # part of an explorer, as the page reads it in JSON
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


@dataclass(eq=False)
class Panel:
    """One plot of an explorer. Each method adds a layer and returns the panel, so calls can be chained.

    Every layer takes a ``colour``, which is a name in ``ts.colours``, and most take a ``label`` for the
    legend. In ``from_model``, the name of a quantity may stand for any numbers, a single x beside many y
    means x, x + 1, ..., and a layer is drawn only ``when`` its condition holds.

    Parameters
    ----------
    title, x_label, y_label : str, optional
        A Series that is drawn supplies the labels that are left out.
    x_limits, y_limits : (float, float), optional
        Limits that are not given are chosen once, and then hold still.
    width : {"full", "half", "third"}
        Its share of a row.
    height : float, default 1
        A multiple of the usual height, from 0.3 to 3.
    log_y, equal_scales : bool, default False
        Whether y has a log scale, and whether a unit is as long on both axes.
    note : str, optional
        Words in a corner of the plot.
    drag : (str, str), optional
        In ``from_model``, two sliders that a point in the panel sets.

    Examples
    --------
    >>> panel = ts.explore.Panel("ACF", "lag").stems(ts.ARIMA(phi=[0.5]).acf(10), colour="forecast")
    """

    title: str = ""
    x_label: Any = ""
    y_label: Any = ""
    _: KW_ONLY
    x_limits: Any = None
    y_limits: Any = None
    width: str = "full"
    height: float = 1.0
    log_y: bool = False
    equal_scales: bool = False
    note: Words = ""
    drag: tuple[str, str] | None = None
    layers: list[Spec] = field(init=False, repr=False, default_factory=list)

    def __post_init__(self) -> None:
        self.height = real(self.height, "height")
        if not 0.3 <= self.height <= 3:
            raise InputError(f"height scales the usual height and must lie from 0.3 to 3, not {self.height}.")
        one_of(self.width, "width", ("full", "half", "third"))
        self.x_limits = _limits(self.x_limits, "x_limits")
        self.y_limits = _limits(self.y_limits, "y_limits", self.log_y)

    def _add(self, kind: str, colour: str, style: str, label: str, when: str, **numbers: Any) -> Panel:
        layer = {name: _numbers(values) for name, values in numbers.items()}
        lengths = {len(values) for values in layer.values() if isinstance(values, np.ndarray)}
        if len(lengths) > 1 and kind not in ("bars", "rule"):
            raise InputError(
                f"The lists of one layer must be equally long, not of lengths {sorted(lengths)}."
            )
        if isinstance(layer.get("x"), np.ndarray) and kind != "rule":  # one height serves for every x
            layer = {
                key: np.full(len(layer["x"]), v) if isinstance(v, float) else v for key, v in layer.items()
            }
        layer |= {"kind": kind, "role": role_of(colour), "style": style, "label": str(label), "when": when}
        self.layers.append(layer)
        return self

    def _pair(self, x: Any, y: Any) -> dict[str, Any]:
        if isinstance(x, pd.Index):
            x = time_axis(x)[0]
        if y is not None:
            return {"x": x, "y": y}
        if not isinstance(x, pd.Series):
            return {"x": 0, "y": x}
        times, label = time_axis(x.index)
        self.x_label = self.x_label or label
        self.y_label = self.y_label or ("" if x.name is None else str(x.name))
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
        """Add a line, which breaks at a NaN.

        Parameters
        ----------
        x, y : array_like
            The points. A Series, or the heights alone, may stand for both.
        style : {"solid", "bold", "faint", "dashed"}
            How it is drawn.
        """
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
        """Add a mark at each point.

        Parameters
        ----------
        x, y : array_like
            The points. A Series, or the heights alone, may stand for both.
        style : {"dot", "ring", "cross", "square", "triangle"}
            The mark.
        """
        return self._add("points", colour, one_of(style, "style", MARKS), label, when, **self._pair(x, y))

    def stems(self, x: Any, y: Any = None, *, colour: str = "data", label: str = "", when: str = "") -> Panel:
        """Add a stem from zero to each point.

        Parameters
        ----------
        x, y : array_like
            The points. A Series, or the heights alone, may stand for both.
        """
        self.rule(y=0, style="faint")
        return self._add("stems", colour, "solid", label, when, **self._pair(x, y))

    def band(
        self, x: Any, lower: Any, upper: Any, *, colour: str = "interval", label: str = "", when: str = ""
    ) -> Panel:
        """Shade the area between two curves.

        Parameters
        ----------
        x, lower, upper : array_like
            The curves. ``x`` may be the index of a Series.
        """
        return self._add(
            "band", colour, "solid", label, when, x=self._pair(x, 0)["x"], lower=lower, upper=upper
        )

    def zero_band(
        self, half_width: Any, *, colour: str = "interval", label: str = "", when: str = ""
    ) -> Panel:
        """Shade a band round zero right across the panel, as behind a sample ACF.

        Parameters
        ----------
        half_width : float
            How far it reaches on each side.
        """
        return self._add("strip", colour, "solid", label, when, y=half_width)

    def region(self, x: Any, y: Any, *, colour: str = "interval", label: str = "", when: str = "") -> Panel:
        """Shade a polygon.

        Parameters
        ----------
        x, y : array_like
            Its corners.
        """
        return self._add("region", colour, "solid", label, when, x=x, y=y)

    def histogram(self, values: Any, bins: Any = 30, *, colour: str = "data", label: str = "") -> Panel:
        """Add a histogram on the scale of a density.

        Parameters
        ----------
        values : array_like
            The sample.
        bins : int or array_like, default 30
            A count of bins that span ``x_limits``, or their edges.
        """
        sample = np.ravel(_numbers(np.asarray(values)))
        sample = sample[np.isfinite(sample)]
        bins = bins if np.iterable(bins) else whole(bins, "bins", 1, 1000)
        counts, edges = np.histogram(sample, bins, self.x_limits)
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
        """Add straight lines right across the panel.

        Parameters
        ----------
        x, y : float or array_like, optional
            The places of upright lines, and of level ones.
        """
        return self._add("rule", colour, one_of(style, "style", LINE_STYLES), label, when, x=x, y=y)

    def text(self, x: Any, y: Any, text: str, *, colour: str = "muted", when: str = "") -> Panel:
        """Add a few words, centred on a point.

        Parameters
        ----------
        x, y : float
            The point.
        text : str
            Plain text, not LaTeX.
        """
        self._add("text", colour, "solid", "", when, x=x, y=y)
        self.layers[-1]["text"] = str(text)
        return self


class Scene:
    """What an explorer shows at one setting: panels, and the words round them.

    In ``from_model``, each of the words may be a list of templates and (condition, template) pairs.

    Parameters
    ----------
    *panels : Panel
        They fill rows in order.
    sentence, warning : str, optional
        The results, and what has gone wrong. They go below the controls, and a screen reader announces
        them.
    equation : str, optional
        It goes above. ``_(t)`` is a subscript, ``^(2)`` a superscript, and ``[ar:0.5]`` takes a colour.

    Examples
    --------
    >>> scene = ts.explore.Scene(ts.explore.Panel().line([1, 3, 2]), sentence="The largest value is 3.")
    """

    def __init__(
        self, *panels: Panel, sentence: Words = "", warning: Words = "", equation: Words = ""
    ) -> None:
        if not panels or not all(isinstance(panel, Panel) for panel in panels):
            raise InputError(f"A scene is made of one or more Panels, not {panels!r:.60}.")
        self.panels = panels
        self.equation = equation
        self.warning = warning
        self.sentence = sentence


def describe_panel(panel: Panel) -> Spec:
    # The legend ignores conditions, so that the page does not jump as a layer comes and goes.
    keys = ("kind", "role", "style", "label")
    legend = [{key: layer[key] for key in keys} for layer in panel.layers if layer["label"]]
    layers = [
        {key: value for key, value in layer.items() if key != "label" and (key != "when" or value)}
        for layer in panel.layers
    ]
    # A dictionary refers to a label that comes with the series.
    frame = {key: value for key, value in vars(panel).items() if key != "layers"}
    frame |= {
        key: str(frame[key]) for key in ("title", "x_label", "y_label") if not isinstance(frame[key], dict)
    }
    whole_x = any(layer["kind"] == "stems" for layer in layers)
    return {**frame, "whole_x": whole_x, "legend": legend, "layers": layers}


def describe_scene(scene: Scene) -> Spec:
    return {**vars(scene), "panels": [describe_panel(panel) for panel in scene.panels]}


def as_json(node: Any) -> Any:
    """A description with lists for its arrays, and None for each number that is not finite."""
    if isinstance(node, np.ndarray | np.generic):
        node = node.tolist()
    if isinstance(node, dict):
        return {key: as_json(value) for key, value in node.items()}
    if isinstance(node, list | tuple):
        return [as_json(item) for item in node]
    return None if isinstance(node, float) and not math.isfinite(node) else node
