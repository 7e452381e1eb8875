"""The widgets that set and mark problems in a notebook."""

from collections.abc import Sequence
from typing import Any

import ipywidgets as widgets

from .answers import Verdict
from .bank import problem
from .picture import as_markdown
from .problems import Problem, ProblemPart, paragraphs

STYLE = "<style>.tsbook-card pre { user-select: all; -webkit-user-select: all; cursor: pointer }</style>"
HOW_TO_COPY = "*A click selects all the numbers. Copy them into a new cell, and work there.*"


def _show(place: widgets.Output, markdown: str = "") -> None:
    output = {"output_type": "display_data", "data": {"text/markdown": markdown}, "metadata": {}}
    place.outputs = (output,) if markdown else ()


def _working(part: ProblemPart) -> str:
    letter = f"The answer is {part.key.answer}." if part.key.choices else ""
    return f"**{f'({part.letter})' if part.letter else 'Working.'}** {letter}\n\n{part.solution}"


class PartBox(widgets.VBox):
    """A part's question, the box for its answer, and the reply."""

    def __init__(self) -> None:
        self.statement, self.reply = widgets.Output(), widgets.Output()
        self.entry = widgets.Text(continuous_update=False, layout={"width": "16em"})
        super().__init__([self.statement, self.entry, self.reply])

    def ask(self, part: ProblemPart) -> None:
        self.entry.description = f"Answer ({part.letter})" if part.letter else "Answer"
        self.entry.value, self.entry.placeholder = "", "a letter" if part.key.choices else "a number"
        _show(self.statement, part.statement)
        _show(self.reply)

    def tell(self, verdict: Verdict, part: ProblemPart) -> None:
        sign = ("✓ " if verdict.correct else "✗ ") * verdict.understood
        earns = f" That earns {verdict.marks:g} of {part.worth}." * (0 < verdict.marks < part.key.marks)
        _show(self.reply, sign + verdict.feedback + earns)


class Card(widgets.VBox):
    """One template, with one seed's numbers at a time."""

    def __init__(self, first: Problem) -> None:
        self._statement, self._parts, self._help = widgets.Output(), widgets.VBox(), widgets.Output()
        actions = {
            "Check": self._mark,
            "Hint": lambda: _show(self._help, f"**Hint.** {self._problem.hint}"),
            "Show the working": lambda: _show(self._help, paragraphs(*map(_working, self._problem.parts))),
            "Another like this": lambda: self._set(problem(self._problem.name, self._problem.seed + 1)),
        }
        buttons = [widgets.Button(description=words) for words in actions]
        for button in buttons:
            button.on_click(lambda pressed: actions[pressed.description]())
        row = widgets.HBox(buttons, layout={"flex_flow": "row wrap"})
        style = widgets.HTML(STYLE, layout={"display": "none"})
        super().__init__([self._statement, self._parts, row, self._help, style], layout={"margin": "0 0 2em"})
        self.add_class("tsbook-card")
        self._set(first)

    def _set(self, new: Problem) -> None:
        self._problem = new
        if len(self._parts.children) != len(new.parts):
            self._parts.children = [PartBox() for _ in new.parts]
            for box in self._parts.children:
                box.entry.observe(lambda change: self._mark() if change["new"] else None, "value")
        for box, part in zip(self._parts.children, new.parts, strict=True):
            box.ask(part)
        title, how = f"**{new.title}** ({new.level})", HOW_TO_COPY * ("```python" in new.question)
        _show(self._statement, paragraphs(title, new.question, as_markdown(new.figure), how))
        _show(self._help)

    def _mark(self) -> None:
        """A part that is blank has not been reached yet, and gets no reply unless all are blank."""
        boxes = self._parts.children
        typed = [box.entry.value.strip() for box in boxes]
        verdicts = self._problem.check_parts(typed)
        for box, text, verdict, part in zip(boxes, typed, verdicts, self._problem.parts, strict=True):
            if text or (box is boxes[0] and not any(typed)):
                box.tell(verdict, part)
            else:
                _show(box.reply)


class Cards(widgets.VBox):
    def __init__(self, problems: Sequence[Problem], **options: Any) -> None:
        super().__init__([Card(first) for first in problems], **options)

    def __repr__(self) -> str:
        return "Run this cell to be set problems that mark themselves."
