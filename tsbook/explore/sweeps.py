"""Explorers that run a Python function at every setting, and store what it draws."""

import itertools
import json
import math
from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np

from ..display.text import decimals_for
from ..series.errors import InputError
from .controls import Slider, as_control, count_settings, describe_controls, settings
from .limits import fill_limits
from .panel import Panel, Scene, Spec, as_json, describe_scene
from .widget import Explorer, check_names

MAX_SETTINGS = 2_000
MAX_POINTS = 5_000  # in one layer
MAX_BYTES = 5_000_000


def sweep(
    function: Callable[..., Any], /, *, title: str = "", description: str = "", **controls: Any
) -> Explorer:
    """Run a function at every setting of the controls now, so that the page needs no Python later.

    Axes hold still while a slider moves, and are chosen afresh for each choice and switch.
    See "An explorer that works on the page" in the book.

    Parameters
    ----------
    function : callable
        Takes each control's value by name. Returns a ``Scene``, a ``Panel``, or numbers to draw as a
        line.
    title, description : str, optional
        The explorer's name, and what it shows, for readers who cannot see it.
    **controls : Slider, Choice or Switch
        Or, for short, ``(low, high, step)``, a list or a bool. The limit is 2,000 settings in all.

    Returns
    -------
    Explorer

    Examples
    --------
    >>> def draw(phi):
    ...     acf = ts.ARIMA(phi=[phi]).acf(12)
    ...     panel = ts.explore.Panel("ACF").stems(acf)
    ...     return ts.explore.Scene(panel, sentence=f"At lag 2 it is {acf[2]:.2f}.")
    >>> explorer = ts.explore.sweep(draw, phi=(-0.9, 0.9, 0.1))
    >>> explorer.phi = 0.6
    >>> explorer.sentence
    'At lag 2 it is 0.36.'
    """
    if not callable(function) or not controls:
        raise InputError("sweep needs a function and a control for it, as in sweep(draw, phi=(0, 0.9, 0.1)).")
    check_names(controls)
    controls = {name: as_control(given, name) for name, given in controls.items()}
    shape = [count_settings(control) for control in controls.values()]
    if math.prod(shape) > MAX_SETTINGS:
        raise InputError(
            f"These controls have {math.prod(shape):,} settings, and the limit is {MAX_SETTINGS:,}. "
            "Take larger steps or drop a control."
        )
    every = itertools.product(*map(settings, controls.values()))
    grid = [dict(zip(controls, values, strict=True)) for values in every]
    scenes = [_run(function, setting) for setting in grid]
    if len({tuple(panel["width"] for panel in scene["panels"]) for scene in scenes}) > 1:
        raise InputError("The function must return the same number and widths of panels at every setting.")
    fixed = [name for name, control in controls.items() if not isinstance(control, Slider)]
    _hold_axes(scenes, [tuple(setting[name] for name in fixed) for setting in grid])
    pool = _Pool()
    spec = {
        "engine": "sweep",
        "title": str(title or scenes[0]["panels"][0]["title"] or "Explorer"),
        "description": description,
        "controls": describe_controls(controls),
        "shape": shape,
        "frames": [pool.store(as_json(scene)) for scene in scenes],
        "pool": pool.items,
    }
    return Explorer(spec, controls)


def _run(function: Callable[..., Any], setting: dict[str, Any]) -> Spec:
    try:
        result = function(**setting)
        if result is None:
            raise InputError("The function returned nothing. Return a Scene, a Panel or numbers to draw.")
        if not isinstance(result, Scene):
            result = Scene(result if isinstance(result, Panel) else Panel().line(result))
        scene = describe_scene(result)
        _check(scene)
    except Exception as error:
        error.add_note(f"The sweep had reached {setting}.")
        raise
    return scene


def _check(scene: Spec) -> None:
    """Refuse what only a model explorer can draw, and a layer that is too long."""
    words = [scene["equation"], scene["warning"], scene["sentence"], *(p["note"] for p in scene["panels"])]
    layers = [layer for panel in scene["panels"] for layer in panel["layers"]]
    parts = [part for holder in [*scene["panels"], *layers] for part in holder.values()]
    if (
        not all(isinstance(text, str) for text in words)
        or any(isinstance(part, dict) for part in parts)
        or any("when" in layer for layer in layers)
        or any(panel["drag"] for panel in scene["panels"])
    ):
        raise InputError(
            "A sweep draws numbers and plain text. Quantities, conditions and drag are for from_model."
        )
    if (longest := max(len(part) if isinstance(part, np.ndarray) else 0 for part in parts)) > MAX_POINTS:
        raise InputError(f"A layer has {longest:,} points, and the limit is {MAX_POINTS:,}. Draw fewer.")


def _hold_axes(scenes: list[Spec], groups: list[tuple[Any, ...]]) -> None:
    """Give each panel one pair of limits throughout each group of scenes."""
    alike = defaultdict(list)
    for scene, group in zip(scenes, groups, strict=True):
        for position, panel in enumerate(scene["panels"]):
            alike[group, position].append(panel)
    for panels in alike.values():
        fill_limits(panels, panels)
        for panel in panels:
            panel["layers"] = [_rounded(layer, panel) for layer in panel["layers"]]


def _rounded(layer: Spec, panel: Spec) -> Spec:
    """Keep only the digits that can move a point by a pixel."""
    result = dict(layer)
    for key in layer.keys() & {"x", "y", "lower", "upper"}:
        low, high = panel["x_limits" if key == "x" else "y_limits"]
        values = np.array(layer[key], float)
        if key != "x" and panel["log_y"]:
            result[key] = np.vectorize(lambda value: float(f"{value:.3g}"), otypes=[float])(values)
        else:
            values = np.where(np.isfinite(values), values, np.nan).clip(-1e200, 1e200)
            result[key] = values.round(decimals_for(high - low, 4)) + 0.0  # the sum turns -0.0 into 0.0
    return result


class _Pool:
    """Stores each different list or dictionary once, since most of a scene is the same at every setting."""

    def __init__(self) -> None:
        self.items: list[Any] = []
        self._places: dict[str, int] = {}
        self._bytes = 0

    def store(self, node: Any) -> Any:
        if isinstance(node, dict):
            node = {key: self.store(value) for key, value in node.items()}
        elif isinstance(node, list) and node and isinstance(node[0], dict):
            node = [self.store(item) for item in node]
        if not isinstance(node, dict | list) or len(text := json.dumps(node)) < 30:
            return node
        if text not in self._places:
            self._places[text] = len(self.items)
            self.items.append(node)
            self._bytes += len(text)
        if self._bytes > MAX_BYTES:
            raise InputError(
                f"This sweep stores more than {MAX_BYTES // 10**6} MB. Take larger steps or draw less."
            )
        return {"ref": self._places[text]}
