"""A sheet as a notebook, and the answers in one that comes back. No cell is ever run."""

import ast
import json
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from tsbook.practice.problems import paragraphs
from tsbook.series.errors import InputError
from tsbook_tools.classroom.headings import question_label
from tsbook_tools.classroom.key import Item, Sheet
from tsbook_tools.classroom.pages import images, instructions

HOW = (
    "Do your working in as many cells as you like. Then **type** each answer between the quotation marks "
    "in its own cell: the notebook is read and not run, so the name of a variable is no answer. "
    "Save the notebook, and hand it in."
)
_CODE = re.compile(r"^```python\n(.*?)\n```$", re.DOTALL | re.MULTILINE)
_SETTING = re.compile(r"^[ \t]*(answer_\d{1,6}_?[a-zA-Z]?|sheet_code|student)[ \t]*=(?!=)(.*)$", re.MULTILINE)
# A line that may be meant for an answer, in any spelling or in a comment.
_LIKE_AN_ANSWER = re.compile(r"(?im)^[ \t#]*answer[ _]?(\d{1,6}_?[a-z]?)[ \t]*=(.*)$")
_QUOTES = "\"'“”„‘’"


class Returned(NamedTuple):
    """``answers`` has each question's label and what was typed for it in a code cell, in order.

    ``misplaced`` has the lines that look like an answer and do not count as one.
    """

    student: str
    codes: list[str]
    answers: list[tuple[str, str]]
    misplaced: list[str]


def as_notebook(title: str, sheet: Sheet) -> str:
    whose = f'student = {sheet.student.name!r}\nsheet_code = "{sheet.code}"'
    cells = [
        ("markdown", f"# {literal(title)}\n\n{instructions(sheet)}\n\n{HOW}"),
        ("code", f"# Leave this cell as it is: it says whose sheet this is.\n{whose}"),
        ("code", "import numpy as np\n\nimport tsbook as ts"),
        *(cell for number, item in enumerate(sheet.items, 1) for cell in _cells(number, item)),
    ]
    return notebook_of(cells, tsbook={"sheet_code": sheet.code})


def notebook_of(cells: Sequence[tuple[str, str]], **metadata: Any) -> str:
    """The text of an .ipynb file, from each cell's kind and source."""
    written: list[dict[str, Any]] = []
    for place, (kind, source) in enumerate(cells):
        unrun: dict[str, Any] = {"execution_count": None, "outputs": []} if kind == "code" else {}
        written.append({"cell_type": kind, "id": f"cell-{place}", "metadata": {}, "source": source, **unrun})
    metadata["kernelspec"] = {"display_name": "Python 3", "language": "python", "name": "python3"}
    notebook = {"cells": written, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(notebook, ensure_ascii=False, indent=1) + "\n"


def literal(text: str) -> str:
    """Jupyter looks for maths in the Markdown and again in the page, but not across an element's edge."""
    return re.sub(r"[$\\`*_\[\]<>&#~|]", lambda mark: f"<span>&#{ord(mark[0])};</span>", text)


def _cells(number: int, item: Item) -> list[tuple[str, str]]:
    """A series that the question lists becomes a cell to run."""
    cells: list[tuple[str, str]] = []
    given = paragraphs(f"## {number}. {literal(item.title)}", item.question, images(item))
    for part in item.parts:
        pieces = _CODE.split(paragraphs(given * (not cells), part.statement))
        cells += [("code" if place % 2 else "markdown", piece.strip()) for place, piece in enumerate(pieces)]
        wanted = "a letter" if part.key.choices else "a number"
        cells += [("code", "# Your working"), ("code", f'answer_{number}{part.letter} = ""  # {wanted}')]
    return [cell for cell in cells if cell[1]]


def read_notebook(data: bytes) -> Returned:
    try:
        notebook = json.loads(data)
        cells = [(cell["cell_type"] == "code", "".join(cell["source"])) for cell in notebook["cells"]]
        kept = notebook.get("metadata", {}).get("tsbook", {}).get("sheet_code")
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(
            "It is damaged, or is not a notebook: ask for it again, as an .ipynb file."
        ) from None
    found = [(is_code, *setting) for is_code, source in cells for setting in _SETTING.findall(source)]
    # Some programs drop a notebook's metadata, and some students delete a cell, so the code is in both.
    codes = [_typed(value) for _, name, value in found if name == "sheet_code"] + [kept] * isinstance(
        kept, str
    )
    student = next((_name(value) for _, name, value in found if name == "student"), "")
    answers = [
        (name[7:], _typed(value)) for is_code, name, value in found if is_code and name[:7] == "answer_"
    ]
    given = {question_label(label): typed for label, typed in answers if typed}
    misplaced = []
    for is_code, source in cells:
        for line in _LIKE_AN_ANSWER.finditer(source):
            counted = given.get(question_label(line[1]))
            is_empty = not re.sub(r"a number|a letter|\W", "", line[2])
            if not is_empty and (counted is None or (not is_code and counted != _typed(line[2]))):
                misplaced.append(line[0].strip())
    return Returned(student, codes, answers, misplaced)


def _name(value: str) -> str:
    """A name may hold quotation marks or a #, so it is read as a Python string if it is one."""
    written = re.fullmatch(r"""(['"])((?:\\.|(?!\1)[^\\]){0,200})\1""", value.strip())
    try:
        return str(ast.literal_eval(written[0])) if written else _typed(value)
    except (SyntaxError, ValueError):
        return _typed(value)


def _typed(value: str) -> str:
    """What follows an equals sign, less its comment and quotation marks, wherever they fell.

    >>> [_typed(text) for text in (' "3/4"  # a number', " 0,75", ' ""0.5')]
    ['3/4', '0,75', '0.5']
    """
    return value.partition("#")[0].strip(f"{_QUOTES}; \t\r")
