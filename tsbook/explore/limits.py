"""Chooses the limits of an axis from everything that will be drawn on it."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..display.text import decimals_for
from .panel import Spec


def spanning(*values: Any, margin: float = 0.06, log: bool = False) -> list[float]:
    """Limits that hold all the finite values, with a margin that is a share of their range."""
    pooled = np.concatenate([np.ravel(np.asarray(part, float)) for part in (np.empty(0), *values)])
    pooled = pooled[np.abs(pooled) < 1e300]
    pooled = np.log10(pooled[pooled > 0]) if log else pooled
    low, high = (float(pooled.min()), float(pooled.max())) if len(pooled) else (0.0, 0.0)
    size = max(abs(low), abs(high))
    room = margin * (high - low) if high - low > 1e-9 * size else size / 10 or 1
    limits = low - room, high + room
    if log:
        return [float(f"{10**limit:.4g}") for limit in limits]
    return [round(limit, decimals_for(limits[1] - limits[0], 5)) for limit in limits]


def _extent(layer: Spec, axis: str) -> Iterator[Any]:
    """The values that a layer reaches along one axis."""
    if axis == "y":
        yield from (layer[key] for key in ("y", "lower", "upper") if layer.get(key) is not None)
        if layer["kind"] in ("bars", "strip"):
            yield 0 if layer["kind"] == "bars" else -layer["y"]
    elif (x := layer.get("x")) is not None:
        counted = np.ndim(x) == 0 and layer["kind"] != "rule"
        heights = layer["lower" if layer["kind"] == "band" else "y"]
        yield [x, x + np.size(heights) - 1] if counted else x


def fill_limits(panels: list[Spec], drawn: list[Spec]) -> None:
    """Give the panels, on each axis that has none, limits that hold all that is ``drawn``."""
    for axis, margin, log in (("x", 0.02, False), ("y", 0.06, drawn[0]["log_y"])):
        values = [part for panel in drawn for layer in panel["layers"] for part in _extent(layer, axis)]
        limits = spanning(*values, margin=margin, log=log)
        for panel in panels:
            panel[f"{axis}_limits"] = panel[f"{axis}_limits"] or limits
