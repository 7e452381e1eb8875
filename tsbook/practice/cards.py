"""The widgets that set and mark problems in a notebook."""

from collections.abc import Sequence
from typing import Any

import ipywidgets as widgets

from .bank import problem
from .picture import as_markdown
from .question import Problem, statement_with

STYLE = "<style>.tsbook-card pre { user-select: all; -webkit-user-select: all; cursor: pointer }</style>"
HOW_TO_COPY = "*A click selects all the numbers. Copy them into a new cell, and work there.*"


def _show(place: widgets.Output, markdown: str = "") -> None:
    output = {"output_type": "display_data", "data": {"text/markdown": markdown}, "metadata": {}}
    place.outputs = (output,) if markdown else ()


def _working(asked: Problem) -> str:
    letter = f"The answer is {asked.answer}." if asked.key.choices else ""
    return f"**Working.** {letter}\n\n{asked.solution}"


class Card(widgets.VBox):
    """One template, with one seed's numbers at a time."""

    def __init__(self, first: Problem) -> None:
        self._statement, self._verdict, self._help = widgets.Output(), widgets.Output(), widgets.Output()
        self._entry = widgets.Text(description="Answer", continuous_update=False, layout={"width": "16em"})
        self._entry.observe(lambda change: self._mark() if change["new"] else None, "value")
        actions = {
            "Check": self._mark,
            "Hint": lambda: _show(self._help, f"**Hint.** {self._problem.hint}"),
            "Show the working": lambda: _show(self._help, _working(self._problem)),
            "Another like this": lambda: self._set(problem(self._problem.name, self._problem.seed + 1)),
        }
        buttons = {words: widgets.Button(description=words) for words in actions}
        for button in buttons.values():
            button.on_click(lambda pressed: actions[pressed.description]())
        row = widgets.HBox([self._entry, *buttons.values()], layout={"flex_flow": "row wrap"})
        style = widgets.HTML(STYLE, layout={"display": "none"})
        super().__init__(
            [self._statement, row, self._verdict, self._help, style], layout={"margin": "0 0 2em"}
        )
        self.add_class("tsbook-card")
        self._set(first)

    def _set(self, new: Problem) -> None:
        self._problem = new
        self._entry.value, self._entry.placeholder = "", "a letter" if new.key.choices else "a number"
        statement = statement_with(new, as_markdown(new.figure), HOW_TO_COPY * ("```python" in new.question))
        _show(self._statement, f"**{new.title}** ({new.level})\n\n{statement}")
        _show(self._verdict)
        _show(self._help)

    def _mark(self) -> None:
        verdict = self._problem.check(self._entry.value)
        sign = ("✓ " if verdict.correct else "✗ ") * verdict.understood
        _show(self._verdict, sign + verdict.feedback)


class Deck(widgets.VBox):
    def __init__(self, problems: Sequence[Problem], **options: Any) -> None:
        super().__init__([Card(first) for first in problems], **options)

    def __repr__(self) -> str:
        return "Run this cell to be set problems that mark themselves."
