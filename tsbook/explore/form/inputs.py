"""The form's boxes, menus and buttons, sized to fit a phone."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets


def _fitted_width() -> dict[str, Any]:
    return {"style": {"description_width": "initial"}, "layout": {"width": "auto", "max_width": "95%"}}


def number_box(name: str, value: int, low: int, high: int) -> widgets.Widget:
    box = widgets.BoundedIntText(value, low, high, description=name, **_fitted_width())
    box.layout.width = f"{5 + 0.45 * len(name):g}rem"
    return box


def dropdown(name: str, options: Any, value: Any) -> widgets.Widget:
    return widgets.Dropdown(options=options, value=value, description=name, **_fitted_width())


def button(name: str, step: Callable[[], None]) -> widgets.Widget:
    button = widgets.Button(description=name, layout={"width": "auto"})
    button.on_click(lambda _: step())
    return button


def row(*children: widgets.Widget) -> widgets.Widget:
    return widgets.HBox(children, layout={"flex_flow": "row wrap", "grid_gap": "0.2rem 1rem"})
