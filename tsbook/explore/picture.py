"""The still picture of a scene, for wherever scripts do not run."""

import io
import textwrap
import warnings
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..display import plots
from ..display.palette import LIGHT
from .text import plain_equation

COLUMNS = {"full": 6, "half": 3, "third": 2}
LINES: dict[str, Any] = {
    "solid": {"linewidth": 1.1},
    "bold": {"linewidth": 1.9},
    "faint": {"linewidth": 0.7, "alpha": 0.7},
    "dashed": {"linewidth": 0.9, "linestyle": "--"},
}
HEIGHTS = {"band": ["lower", "upper"], "line": ["y"], "points": ["y"], "stems": ["y"]}
MARKERS = {"dot": "o", "ring": "o", "cross": "x", "square": "s", "triangle": "^"}


def _mark_overflow(ax: Axes, x: np.ndarray, y: np.ndarray, colour: str) -> None:
    """Arrowheads where values run off the top or the foot, as on the page. Zero is off every log scale."""
    (left, right), (low, high) = ax.get_xlim(), ax.get_ylim()
    below = (y < low - 0.01 * (high - low)) & (ax.get_yscale() != "log")
    for edge, marker, beyond in ((high, "^", y > high + 0.01 * (high - low)), (low, "v", below)):
        places = x[beyond & (x >= left) & (x <= right)]
        places = places[np.unique((30 * (places - left) / (right - left)).round(), return_index=True)[1]]
        if len(places):
            ax.plot(places, np.full(len(places), edge), marker, color=colour, markersize=3, clip_on=False)


def _draw_layer(ax: Axes, layer: dict[str, Any]) -> None:
    def numbers(key: str) -> np.ndarray:
        # matplotlib overflows on the way to pixels if an explosive path is left as it is.
        return np.clip(np.array([] if layer.get(key) is None else layer[key], float, ndmin=1), -1e100, 1e100)

    kind, style, colour = layer["kind"], layer["style"], getattr(LIGHT, layer["role"])
    x, y = numbers("x"), numbers("lower" if kind == "band" else "y")
    if kind == "rule":
        for rule, places in ((ax.axvline, x), (ax.axhline, y)):
            for place in places:
                rule(place, color=colour, **LINES[style])
        return
    if not len(y) or (kind != "strip" and not len(x)):
        return
    if len(x) == 1:
        x = x + np.arange(len(y))
    for key in HEIGHTS.get(kind, ()):
        _mark_overflow(ax, x, numbers(key), colour)
    if kind == "line":
        ax.plot(x, y, color=colour, **LINES[style])
    elif kind == "points":
        fill, size = colour if style == "dot" else "none", 5 if len(y) < 15 or style != "dot" else 2
        ax.plot(x, y, MARKERS[style], color=colour, markerfacecolor=fill, markersize=size)
    elif kind == "stems":
        ax.vlines(x, 0, y, color=colour, linewidth=1)
        ax.plot(x, y, "o", color=colour, markersize=2.5)
    elif kind == "band":
        ax.fill_between(x, y, numbers("upper"), color=colour, alpha=0.27, linewidth=0)
    elif kind == "strip":
        ax.axhspan(-y[0], y[0], color=colour, alpha=0.27, linewidth=0)
    elif kind == "region":
        for piece in np.split(np.column_stack([x, y]), np.flatnonzero(np.isnan(x))):
            ax.fill(*piece[~np.isnan(piece[:, 0])].T, color=colour, alpha=0.15)
    elif kind == "bars":
        ax.stairs(y, x, fill=True, facecolor=(colour, 0.22), edgecolor=colour, linewidth=1)
    else:
        ax.text(x[0], y[0], plots.literal(layer["text"]), color=colour, ha="center", va="center", size=7)


def _draw_panel(ax: Axes, panel: dict[str, Any], values: dict[str, Any]) -> None:
    ax.set(xlim=panel["x_limits"], ylim=panel["y_limits"], yscale="log" if panel["log_y"] else "linear")
    ax.set(xlabel=plots.literal(panel["x_label"]), ylabel=plots.literal(panel["y_label"]))
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=panel["whole_x"], steps=[1, 2, 5, 10]))
    if panel["equal_scales"]:
        ax.set_aspect("equal")
    for layer in panel["layers"]:
        _draw_layer(ax, layer)
    if panel["drag"]:
        ax.plot(*(values[name] for name in panel["drag"]), "o", color=LIGHT.ar, markersize=6)
    for key in panel["legend"]:
        look = {"color": getattr(LIGHT, key["role"]), "label": plots.literal(key["label"])}
        if key["kind"] in ("line", "rule"):
            ax.plot([], [], **LINES[key["style"]], **look)
        elif key["kind"] in ("points", "stems"):
            fill = "full" if key["style"] in ("dot", "solid") else "none"
            ax.plot([], [], MARKERS.get(key["style"], "o"), fillstyle=fill, **look)
        else:
            ax.fill([], [], alpha=0.27, **look)
    ax.text(0.5, 0.8, plots.literal(panel["note"]), transform=ax.transAxes, ha="center", size=7)
    # The legend goes beside the title of a wide panel, and under that of a narrow one.
    wide = panel["width"] == "full"
    rows = 0 if wide else (len(panel["legend"]) + 1) // 2
    ax.set_title(plots.literal(panel["title"]), size=9, pad=4 + 11 * rows)
    if panel["legend"]:
        place: dict[str, Any] = {"loc": "lower right" if wide else "lower left", "bbox_to_anchor": (wide, 1)}
        ax.legend(fontsize=7, ncols=5 if wide else 2, borderaxespad=0, columnspacing=1, **place)


def _rows(panels: list[dict[str, Any]]) -> list[list[dict[str, Any]]]:
    rows: list[list[dict[str, Any]]] = [[]]
    for panel in panels:
        if sum(COLUMNS[each["width"]] for each in [*rows[-1], panel]) > COLUMNS["full"]:
            rows.append([])
        rows[-1].append(panel)
    return rows


def png(scene: dict[str, Any], values: dict[str, Any]) -> bytes:
    rows = _rows(scene["panels"])
    heights = [0.6 + 1.25 * max(panel["height"] for panel in row) for row in rows]
    words = textwrap.fill(f"{scene['warning']} {scene['sentence']}".strip(), 105)
    with matplotlib.rc_context(plots.style() | {"font.size": 8}), warnings.catch_warnings():
        # The page has the reader's fonts, so a letter that matplotlib lacks is lost from the picture alone.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(plots.WIDTH, sum(heights) + 0.45 + 0.15 * words.count("\n")))
        grid = figure.add_gridspec(len(rows), COLUMNS["full"], height_ratios=heights)
        for r, row in enumerate(rows):
            span = COLUMNS["full"] // len(row)
            for c, panel in enumerate(row):
                _draw_panel(figure.add_subplot(grid[r, c * span : (c + 1) * span]), panel, values)
        figure.suptitle(plots.literal(textwrap.fill(plain_equation(scene["equation"]), 85)), size=10)
        figure.supxlabel(plots.literal(words), size=8)
        stored = io.BytesIO()
        figure.savefig(stored, format="png", dpi=130, facecolor="white", metadata={"Software": None})
    return stored.getvalue()
