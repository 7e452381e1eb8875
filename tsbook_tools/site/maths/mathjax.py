"""Runs the MathJax that the site ships, in Python, so that a build needs no browser and no Node."""

import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple, Self

from py_mini_racer import JSPromise, MiniRacer, init_mini_racer

from tsbook_tools.site.assets import installed

COMPONENTS = (
    "startup.js core.js adaptors/liteDOM.js a11y/assistive-mml.js input/tex.js input/tex/extensions/*.js "
    "output/chtml.js output/chtml/fonts/tex.js"
)


class Formula(NamedTuple):
    tex: str
    display: bool


class Typeset(NamedTuple):
    html: str  # the drawn glyphs, and MathML for a screen reader
    text: str  # on one line, for a title or a search result
    width: float  # in ems of the text round it
    error: str


class MathJax:
    """``settings`` are those that MathJax takes in a browser. Use it in a ``with`` block."""

    def __init__(self, settings: dict[str, Any]) -> None:
        folder = installed("mathjax")
        files = {
            file.relative_to(folder).as_posix(): file.read_text("utf-8")
            for pattern in COMPONENTS.split()
            for file in folder.glob(pattern)
        }
        # V8 must start on the thread that will close the engine, or a processor with memory protection
        # keys ends the process there.
        init_mini_racer(ignore_duplicate_init=True)
        # Made where an event loop runs, as in a notebook, the engine would join it and refuse to wait.
        with ThreadPoolExecutor() as elsewhere:
            self._engine = elsewhere.submit(MiniRacer).result()
        self._engine.eval(Path(__file__).with_suffix(".js").read_text("utf-8"))
        self._call("start", files, settings)

    def typeset(self, formulas: list[Formula], fonts: str) -> tuple[list[Typeset], str]:
        """One page's formulas, and the style sheet that draws them with the fonts at the given address."""
        typeset, styles = json.loads(self._call("typesetPage", formulas, fonts))
        return [Typeset(**formula) for formula in typeset], styles

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._engine.close()

    def _call(self, function: str, *arguments: object) -> Any:
        promise = self._engine.eval(f"{function}(...{json.dumps(arguments)})")
        assert isinstance(promise, JSPromise)
        return promise.get()
