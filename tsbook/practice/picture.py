"""A problem's figure, as small SVG panels. See "Writing your own problems" in the book.

A class's sheets and the site need thousands of them. matplotlib takes a tenth of a second for each.
"""

import base64
import html
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..display.palette import LIGHT
from ..series.errors import InputError
from .writing import num

WIDTH, HEIGHT = 340, 200
LEFT, RIGHT, TOP, BOTTOM = 54, 328, 26, 162
MOST_DESCRIBED = 50


class Marks(NamedTuple):
    kind: str
    x: np.ndarray
    y: np.ndarray
    colour: str


def _marks(kind: str, x: ArrayLike, y: ArrayLike, colour: str) -> Marks:
    across, up = np.asarray(x, float), np.asarray(y, float)
    if across.ndim != 1 or across.shape != up.shape or not across.size or not np.isfinite([across, up]).all():
        raise InputError(
            f"A panel's {kind} cannot be drawn from {across.size} x and {up.size} y values. "
            "Give two lists of one length, and leave out any value that is missing or infinite."
        )
    return Marks(kind, across, up, colour)


def line(x: ArrayLike, y: ArrayLike, colour: str = LIGHT.data) -> Marks:
    """A curve for a ``Panel``.

    Parameters
    ----------
    x, y : array_like
        Two lists of one length.
    colour : str
        One of ``ts.colours``.

    Returns
    -------
    Marks
        An entry for a panel's list.

    Examples
    --------
    >>> panel = ts.practice.Panel([ts.practice.line([1, 2, 3], [4, 6, 5])], "time", "value")
    """
    return _marks("line", x, y, colour)


def points(x: ArrayLike, y: ArrayLike, colour: str = LIGHT.data) -> Marks:
    """Dots for a ``Panel``.

    Parameters
    ----------
    x, y : array_like
        Two lists of one length.
    colour : str
        One of ``ts.colours``.

    Returns
    -------
    Marks
        An entry for a panel's list.

    Examples
    --------
    >>> panel = ts.practice.Panel([ts.practice.points([1, 2, 3], [4, 6, 5])], "time", "value")
    """
    return _marks("points", x, y, colour)


def stems(x: ArrayLike, y: ArrayLike, colour: str = LIGHT.data) -> Marks:
    """Stems that rise from zero, for a ``Panel``.

    Parameters
    ----------
    x, y : array_like
        Two lists of one length.
    colour : str
        One of ``ts.colours``.

    Returns
    -------
    Marks
        An entry for a panel's list.

    Examples
    --------
    >>> panel = ts.practice.Panel([ts.practice.stems([1, 2, 3], [4, 6, 5])], "time", "value")
    """
    return _marks("stems", x, y, colour)


def band(x: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> Marks:
    """Shading between two limits, for a ``Panel``.

    Parameters
    ----------
    x : array_like
        Where the limits are given.
    lower, upper : array_like or float
        The limits.

    Returns
    -------
    Marks
        An entry for a panel's list.

    Examples
    --------
    >>> panel = ts.practice.Panel([ts.practice.band([0, 10], -0.2, 0.2)], "lag", "ACF")
    """
    at, low, high = np.broadcast_arrays(x, lower, upper)
    return _marks("band", np.r_[at, at[::-1]], np.r_[low, high[::-1]], LIGHT.interval)


@dataclass(frozen=True, eq=False)
class Panel:
    """One plot of a question's figure.

    Parameters
    ----------
    marks : list
        From ``line``, ``points``, ``stems`` and ``band``. Later ones lie over earlier ones.
    x_label, y_label, title : str
        Plain text.
    y_range : pair of float, optional
        The ends of the vertical axis. By default it fits the marks.

    Examples
    --------
    >>> ts.practice.Panel([ts.practice.points([1, 2], [5, 3])], "time", "sales").description
    'sales against time. Points: 5 at 1, 3 at 2.'
    """

    marks: Sequence[Marks]
    x_label: str
    y_label: str
    title: str = ""
    y_range: tuple[float, float] | None = None

    @property
    def description(self) -> str:
        """The plot in words and numbers, for a reader who cannot see it."""
        parts = [f"{self.title}: " * bool(self.title) + f"{self.y_label} against {self.x_label}."]
        for kind, x, y, _ in self.marks:
            if kind == "band":
                parts.append(f"A band, which starts from {num(y[0], 2)} to {num(y[-1], 2)}.")
                continue
            # Of each short stretch, the point that stands out most. Rounding settles a tie alike everywhere.
            away = np.abs(y - np.median(y)).round(6)
            stretches = np.array_split(np.arange(len(x)), min(len(x), MOST_DESCRIBED))
            some = [places[away[places].argmax()] for places in stretches]
            pairs = (f"{num(b, 2)} at {num(a, 2)}" for a, b in zip(x[some], y[some], strict=True))
            parts.append(f"{kind.capitalize()}: {', '.join(pairs)}.")
        return " ".join(parts)

    @property
    def svg(self) -> str:
        """The picture, as the text of an SVG file."""
        opening = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}"'
        look = f'font-family="sans-serif" font-size="12" text-anchor="middle" fill="{LIGHT.data}"'
        paper = f'<rect width="{WIDTH}" height="{HEIGHT}" fill="#fff"/>'
        return f'{opening} height="{HEIGHT}" {look}>{paper}{"".join(_drawing(self))}</svg>'


def time_plot(y: ArrayLike, title: str = "", y_label: str = "value") -> Panel:
    """Draw a series against the times 1, 2, ...

    Parameters
    ----------
    y : array_like
        The values.
    title, y_label : str
        Plain text.

    Returns
    -------
    Panel
        For a question's ``figure``.

    Examples
    --------
    >>> figure = [ts.practice.time_plot([4, 6, 5], y_label="sales")]
    """
    return Panel([line(np.arange(np.size(y)) + 1, y)], "time", y_label, title)


def correlogram(values: ArrayLike, y_label: str = "ACF", n: int | None = None, title: str = "") -> Panel:
    """Draw correlations as stems.

    Parameters
    ----------
    values : array_like
        The correlations, from lag 1.
    y_label, title : str
        Plain text.
    n : int, optional
        The length of the series. With it, the plot has the band for white noise, at 1.96 / sqrt(n).

    Returns
    -------
    Panel
        For a question's ``figure``.

    Examples
    --------
    >>> figure = [ts.practice.correlogram([0.6, 0.3, 0.1], n=100)]
    """
    lags = np.arange(np.size(values)) + 1
    shade = [band([0, lags[-1] + 1], -1.96 / n**0.5, 1.96 / n**0.5)] if n else []
    return Panel([*shade, stems(lags, values)], "lag", y_label, title, (-1, 1))


def image(svg: str, description: str, address: str = "") -> str:
    """An HTML image, which holds the picture itself unless it is given an address."""
    address = address or f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
    return f'<img alt="{html.escape(description)}" src="{address}">'


def as_markdown(figure: Sequence[Panel]) -> str:
    return " ".join(image(panel.svg, panel.description) for panel in figure)


def _ticks(low: float, high: float, least_step: float = 0) -> np.ndarray:
    power = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = max(next(k * power for k in (1, 2, 5, 10) if (high - low) / (k * power) < 6.5), least_step)
    return step * np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)


def _padded(values: np.ndarray, share: float) -> tuple[float, float]:
    room = share * np.ptp(values) or 1.0
    return values.min() - room, values.max() + room


def _drawing(panel: Panel) -> Iterator[str]:
    has_stems = any(marks.kind == "stems" for marks in panel.marks)
    xs = np.concatenate([marks.x for marks in panel.marks])
    ys = np.concatenate([[0.0] * has_stems, *(marks.y for marks in panel.marks)])
    # A stem needs room, or it merges with the axis.
    room = [np.min(marks.x) - 0.5 for marks in panel.marks if marks.kind == "stems"]
    x_range, y_range = _padded(np.r_[xs, room], 0.02), panel.y_range or _padded(ys, 0.05)

    def across(x: ArrayLike) -> np.ndarray:
        return np.interp(np.asarray(x, float), x_range, (LEFT, RIGHT))

    def down(y: ArrayLike) -> np.ndarray:
        return np.interp(np.asarray(y, float), y_range, (BOTTOM, TOP))

    def text(x: object, y: object, words: str, extra: str = "") -> str:
        return f'<text x="{x:.0f}" y="{y:.0f}"{extra}>{html.escape(words)}</text>'

    def stroke(path: str, colour: str, width: float) -> str:
        ends = 'stroke-linecap="round" stroke-linejoin="round"'
        return f'<path d="{path}" fill="none" stroke="{html.escape(colour)}" stroke-width="{width}" {ends}/>'

    x_ticks, y_ticks = _ticks(*x_range, least_step=float(np.all(xs % 1 == 0))), _ticks(*y_range)
    yield stroke("".join(f"M{LEFT} {y:.1f}H{RIGHT}" for y in down(y_ticks)), "#e3e6ea", 0.8)
    marks_below = "".join(f"M{x:.1f} {BOTTOM}v4" for x in across(x_ticks))
    zero = f"M{LEFT} {down(0):.1f}H{RIGHT}" * has_stems
    yield stroke(f"M{LEFT} {TOP}V{BOTTOM}H{RIGHT}{marks_below}{zero}", LIGHT.muted, 0.8)
    for tick in x_ticks:
        yield text(across(tick), BOTTOM + 17, num(tick, 6).replace("-", "−"))
    for tick in y_ticks:
        yield text(LEFT - 5, down(tick) + 4, num(tick, 6).replace("-", "−"), ' text-anchor="end"')
    yield text((LEFT + RIGHT) / 2, HEIGHT - 5, panel.x_label)
    yield text(-(TOP + BOTTOM) / 2, 11, panel.y_label, ' transform="rotate(-90)"')
    yield text(LEFT, 16, panel.title, ' text-anchor="start" font-weight="bold"')
    for kind, x, y, colour in panel.marks:
        places = [f"{a:.1f} {b:.1f}" for a, b in zip(across(x), down(y), strict=True)]
        if kind == "band":
            yield f'<path d="M{" ".join(places)}z" fill="{colour}" opacity="0.3"/>'
        if kind == "line":
            yield stroke(f"M{' '.join(places)}", colour, 1.2)
        if kind == "stems":
            yield stroke("".join(f"M{place}V{down(0):.1f}" for place in places), colour, 1.3)
        if kind in ("stems", "points"):
            yield stroke("".join(f"M{place}h0" for place in places), colour, 4)
