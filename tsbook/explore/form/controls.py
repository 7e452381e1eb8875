"""The form's boxes, menus and links, sized to fit a phone. They work with ipywidgets 7 and 8."""

from collections.abc import Callable
from typing import Any

import anywidget
import ipywidgets as widgets

from ...series.errors import InputError

# Plain words for some arguments of read_series, and for their values. Any other is shown as it is.
QUESTIONS: dict[str, tuple[str, dict[str, str]]] = {
    "member": ("File", {}),
    "separator": ("Each line is", {"\n": "one number", " ": "several numbers", ",": "several numbers"}),
    "wrapped": ("The values are", {"True": "one series, line after line", "False": "a series a column"}),
    "rows": ("Series", {}),
    "frequency": ("One value each", {}),
    "decimal": ("Decimal mark", {".": "point: 1,234.5", ",": "comma: 1.234,5"}),
    "dayfirst": ("Dates", {"True": "day first", "False": "month first"}),
    "missing": ("Missing values", {"": "an empty line is one", "[]": "an empty line means nothing"}),
    "header": ("The names are on line", {"False": "none"}),
    "time": ("Dates", {"False": "none: take the rows in order"}),
}


def _fitted_width() -> dict[str, Any]:
    return {"style": {"description_width": "initial"}, "layout": {"width": "auto", "max_width": "95%"}}


def number_box(name: str, low: int, high: int) -> widgets.Widget:
    box = widgets.BoundedIntText(value=low, min=low, max=high, description=name, **_fitted_width())
    box.layout.width = f"{5 + 0.45 * len(name):g}rem"
    return box


def dropdown(name: str, options: Any, value: Any) -> widgets.Widget:
    return widgets.Dropdown(options=options, value=value, description=name, **_fitted_width())


def button(name: str, action: Callable[[], None]) -> widgets.Widget:
    button = widgets.Button(description=name, layout={"width": "auto"})
    button.on_click(lambda _: action())
    return button


def row(*children: widgets.Widget) -> widgets.Widget:
    return widgets.HBox(children, layout={"flex_flow": "row wrap", "grid_gap": "0.3rem 1rem"})


def uploaded(upload: widgets.FileUpload) -> tuple[str, bytes]:
    """The name and the content of the file. ipywidgets 7, which Colab has, holds its files by name."""
    files = upload.value
    name, file = next(iter(files.items())) if isinstance(files, dict) else (files[0]["name"], files[0])
    return name, bytes(file["content"])


class Menu(widgets.Dropdown):
    """A doubt about a file, as a menu. Its value is the repr of the choice, or "" until one is made."""

    def __init__(self, doubt: InputError, reply: str) -> None:
        self.argument, self.choices = str(doubt.argument), {repr(one): one for one in doubt.choices}
        title, words = QUESTIONS.get(self.argument, (self.argument.replace("_", " ").capitalize(), {}))
        # The menu takes the place of the remedy, which is an argument in Python.
        cause, _, remedy = str(doubt).rpartition(": ")
        cause = f"{cause}." if cause and f"{self.argument}=" in remedy else str(doubt)
        self.prompt = f"{cause} Choose above, or correct the file."
        options = [("choose…", "")]
        for key, choice in self.choices.items():
            text = ", ".join(map(str, choice.values())) if isinstance(choice, dict) else str(choice)
            options.append((words.get(text, text), key))
        value = reply if reply in self.choices else ""
        super().__init__(options=options, value=value, description=title, **_fitted_width())


class Download(anywidget.AnyWidget):
    """A link that asks Python for its file. The request queues behind a setting that has just been typed."""

    _esm = """
    const anchor = (properties) => Object.assign(document.createElement("a"), properties);
    function render({ model, el }) {
      let asked = false;  // the reply comes to every view of the form
      const link = el.appendChild(anchor({ href: "#", textContent: "Download the forecast as CSV" }));
      link.className = "download";
      link.onclick = (event) => {
        event.preventDefault();
        asked = true;
        model.send({});
      };
      model.on("msg:custom", ({ csv }) => {
        const file = new Blob([csv], { type: "text/csv" });
        if (asked && csv) anchor({ href: URL.createObjectURL(file), download: "forecast.csv" }).click();
        asked = false;
      });
    }
    export default { render };
    """

    def __init__(self, csv: Callable[[], str | None]) -> None:
        super().__init__()
        self.on_msg(lambda *_: self.send({"csv": csv()}))
