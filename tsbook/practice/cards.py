"""The widgets that set and mark problems in a notebook."""

from collections.abc import Sequence
from typing import Any

import ipywidgets as widgets

from .bank import problem
from .picture import as_markdown
from .posing import Problem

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
        self.statement, self.verdict, self.help = widgets.Output(), widgets.Output(), widgets.Output()
        self.entry = widgets.Text(description="Answer", continuous_update=False, layout={"width": "16em"})
        self.entry.observe(lambda change: self.mark() if change["new"] else None, "value")
        actions = {
            "Check": self.mark,
            "Hint": lambda: _show(self.help, f"**Hint.** {self.problem.hint}"),
            "Show the working": lambda: _show(self.help, _working(self.problem)),
            "Another like this": lambda: self.set(problem(self.problem.name, self.problem.seed + 1)),
        }
        self.buttons = {words: widgets.Button(description=words) for words in actions}
        for button in self.buttons.values():
            button.on_click(lambda pressed: actions[pressed.description]())
        row = widgets.HBox([self.entry, *self.buttons.values()], layout={"flex_flow": "row wrap"})
        style = widgets.HTML(STYLE, layout={"display": "none"})
        super().__init__([self.statement, row, self.verdict, self.help, style], layout={"margin": "0 0 2em"})
        self.add_class("tsbook-card")
        self.set(first)

    def set(self, new: Problem) -> None:
        self.problem = new
        self.entry.value, self.entry.placeholder = "", "a letter" if new.key.choices else "a number"
        statement = new.with_figure(as_markdown(new.figure), HOW_TO_COPY * ("```python" in new.question))
        _show(self.statement, f"**{new.title}** ({new.level})\n\n{statement}")
        _show(self.verdict)
        _show(self.help)

    def mark(self) -> None:
        verdict = self.problem.check(self.entry.value)
        _show(self.verdict, f"{'✓' if verdict.correct else '✗'} {verdict.feedback}")


class Deck(widgets.VBox):
    def __init__(self, problems: Sequence[Problem], **options: Any) -> None:
        super().__init__([Card(first) for first in problems], **options)

    def __repr__(self) -> str:
        return "Run this cell to be set problems that mark themselves."
