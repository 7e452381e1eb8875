"""A sheet as a notebook, and the answers in one that comes back. No cell is ever run."""

import json
import re
from pathlib import Path
from typing import Any, NamedTuple

from tsbook.files.source import contents
from tsbook.series.errors import InputError
from tsbook_tools.classroom.key import Item, Sheet
from tsbook_tools.classroom.pages import INSTRUCTIONS, images

HOW = (
    "Do your working in as many cells as you like. Then **type** each answer between the quotation marks "
    "in its own cell: the notebook is read and not run, so the name of a variable is no answer. "
    "Save the notebook, and hand it in."
)
_CODE = re.compile(r"^```python\n(.*?)\n```$", re.DOTALL | re.MULTILINE)
_SETTING = re.compile(r"^[ \t]*(answer_\d{1,6}|sheet_code|student)[ \t]*=(?!=)(.*)$", re.MULTILINE)
_QUOTES = "\"'“”„‘’"


class Returned(NamedTuple):
    """``answers`` has each question's number and what was typed for it, in the notebook's order."""

    student: str
    codes: list[str]
    answers: list[tuple[int, str]]


def as_notebook(title: str, sheet: Sheet) -> str:
    whose = f'student = {sheet.student!r}\nsheet_code = "{sheet.code}"'
    cells = [
        ("markdown", f"# {_literal(title)}\n\n{INSTRUCTIONS}\n\n{HOW}"),
        ("code", f"# Leave this cell as it is: it says whose sheet this is.\n{whose}"),
        ("code", "import numpy as np\n\nimport tsbook as ts"),
        *(cell for number, item in enumerate(sheet.items, 1) for cell in _cells(number, item)),
    ]
    written: list[dict[str, Any]] = []
    for place, (kind, source) in enumerate(cells):
        unrun: dict[str, Any] = {"execution_count": None, "outputs": []} if kind == "code" else {}
        written.append({"cell_type": kind, "id": f"cell-{place}", "metadata": {}, "source": source, **unrun})
    metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "tsbook": {"sheet_code": sheet.code},
    }
    notebook = {"cells": written, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(notebook, ensure_ascii=False, indent=1) + "\n"


def _literal(text: str) -> str:
    """Jupyter looks for maths in the Markdown and again in the page, but not across an element's edge."""
    return re.sub(r"[$\\`*_\[\]<>&#~|]", lambda mark: f"<span>&#{ord(mark[0])};</span>", text)


def _cells(number: int, item: Item) -> list[tuple[str, str]]:
    """A series that the question lists becomes a cell to run."""
    choices = [f"**{label}.** {text}" for label, text in item.key.choices.items()]
    parts = [f"## {number}. {_literal(item.title)}", item.question, images(item)]
    pieces = _CODE.split("\n\n".join(filter(None, [*parts, *choices])))
    cells = [("code" if place % 2 else "markdown", piece.strip()) for place, piece in enumerate(pieces)]
    return [
        *(cell for cell in cells if cell[1]),
        ("code", "# Your working"),
        ("code", f'answer_{number} = ""  # {"a letter" if choices else "a number"}'),
    ]


def read_notebook(file: Path) -> Returned:
    data = contents(file)
    try:
        notebook = json.loads(data)
        sources = ["".join(cell["source"]) for cell in notebook["cells"]]
        kept = notebook.get("metadata", {}).get("tsbook", {}).get("sheet_code")
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(
            "It is damaged, or is not a notebook: ask for it again, as an .ipynb file."
        ) from None
    found = [(name, _typed(value)) for source in sources for name, value in _SETTING.findall(source)]
    # Some programs drop a notebook's metadata, and some students delete a cell, so the code is in both.
    codes = [value for name, value in found if name == "sheet_code"] + [kept] * isinstance(kept, str)
    student = next((value for name, value in found if name == "student"), "")
    answers = [(int(name[7:]), value) for name, value in found if name.startswith("answer_")]
    return Returned(student, list(dict.fromkeys(codes)), answers)


def _typed(value: str) -> str:
    """What follows an equals sign, less its comment and quotation marks, wherever they fell.

    >>> [_typed(text) for text in (' "3/4"  # a number', " 0,75", ' ""0.5')]
    ['3/4', '0,75', '0.5']
    """
    return value.partition("#")[0].strip(f"{_QUOTES}; \t\r")
