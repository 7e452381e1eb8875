"""Marks up whole cells, before a notebook is parsed: exercises, solutions, quick questions and practice."""

import itertools
import json
import re
from collections.abc import Iterator
from typing import Any

from sphinx.application import Sphinx
from sphinx.util import logging

from tsbook.series.errors import InputError
from tsbook_tools.book import SOLUTION_LABEL, WIDGET_VIEW
from tsbook_tools.site.pages.practice import Writer, as_raw

Cell = dict[str, Any]

EXERCISE = re.compile(r"\*\*Exercise (\w+)\.(\d+) \((pencil|code|explorer)\)\.\*\*")
CALLS = {"practice": r"ts\.practice\.chapter\((\d+)\)", "check": r'ts\.practice\.check\("(\w+\.\d+)"\)'}
logger = logging.getLogger(__name__)


def mark_cells(app: Sphinx, page: str, source: list[str]) -> None:
    if not str(app.env.doc2path(page)).endswith(".ipynb"):
        return
    notebook = json.loads(source[0])
    cells = notebook["cells"]
    for cell in cells:
        cell["source"] = SOLUTION_LABEL.sub("", "".join(cell["source"]).strip())
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET_VIEW, None)
    # JupyterLab saves views and states of widgets, which would hide the explorers and call on a CDN.
    notebook["metadata"].pop("widgets", None)
    for fault in faults(cells):
        logger.warning(fault, location=page)
    cells = [in_place_of(cell, app, page) for cell in cells]
    # The cells that open and close each element have no ids, which this version of the format allows.
    marked = [{key: value for key, value in cell.items() if key != "id"} for cell in wrap_all(cells)]
    source[0] = json.dumps({**notebook, "cells": marked, "nbformat_minor": 4})


def in_place_of(cell: Cell, app: Sphinx, page: str) -> Cell:
    """A notebook's call for practice or for a check becomes something that the page does for itself."""
    for tag, pattern in CALLS.items():
        if tag not in cell["metadata"].get("tags", []):
            continue
        try:
            if not (call := re.fullmatch(pattern, cell["source"])):
                raise InputError(f"{cell['source'][:50]!r} is not the one call that docs/writing.md gives.")
            writer = Writer(app, page)
            return markdown(as_raw(writer.check(call[1]) if tag == "check" else writer.cards(int(call[1]))))
        except InputError as error:
            logger.warning(f"the cell tagged {tag}: {error}", location=page)
    return cell


def markdown(source: str) -> Cell:
    return {"cell_type": "markdown", "metadata": {}, "source": source}


def wrap_all(cells: list[Cell]) -> Iterator[Cell]:
    for solution, run in itertools.groupby(cells, is_solution):
        if solution:
            yield from wrap('<details class="solution"><summary>Solution</summary>', list(run), "</details>")
            continue
        for cell in run:
            if exercise := EXERCISE.match(prose(cell)):
                anchor = f"exercise-{exercise[1]}-{exercise[2]}"
                yield from wrap(f'<div class="exercise" id="{anchor}">', [cell], "</div>")
            elif is_question(cell):
                yield from wrap('<div class="question">', [cell], "</div>")
            else:
                yield cell


def wrap(opening: str, cells: list[Cell], closing: str) -> list[Cell]:
    return [markdown(opening), *cells, markdown(closing)]


def prose(cell: Cell) -> str:
    return cell["source"] if cell["cell_type"] == "markdown" else ""


def is_solution(cell: Cell) -> bool:
    return "solution" in cell["metadata"].get("tags", [])


def is_question(cell: Cell) -> bool:
    return prose(cell).startswith("**Quick question.**")


def faults(cells: list[Cell]) -> Iterator[str]:
    for cell in cells:
        where = repr(cell["source"][:50])
        pictures = sum("image/png" in output.get("data", {}) for output in cell.get("outputs", []))
        if cell["cell_type"] == "code" and cell["source"] and cell["execution_count"] is None:
            yield f"the cell {where} has no stored output: run `tsbook refresh`"
        elif "caption" in cell["metadata"] and pictures != 1:
            yield f"the cell {where} has a caption and {pictures} pictures, where it needs one"
        if prose(cell).startswith("**Exercise") and not EXERCISE.match(prose(cell)):
            yield f"{where} should open like **Exercise 4.1 (pencil).**"
        if re.search(r"\n\*\*(Exercise \w+\.\d+ \(|Quick question\.)", prose(cell)):
            yield f"the cell {where} holds an exercise or a quick question, which needs a cell of its own"
        if is_solution(cell) and re.search(r"(?m)^#+ ", re.sub(r"(?s)```.*?```", "", prose(cell))):
            yield f"the solution {where} holds a heading, which cannot be folded"
        if is_question(cell) and not is_markable(prose(cell)):
            yield f"the quick question {where} needs a **Yes.** or **No.** for each choice, and a Yes"


def is_markable(question: str) -> bool:
    choices, _, answers = question.partition("<details>")
    verdicts = re.findall(r"(?m)^\d+\. \*\*(Yes|No)\.\*\*", answers)
    return "Yes" in verdicts and len(verdicts) == len(re.findall(r"(?m)^\d+\. ", choices))
