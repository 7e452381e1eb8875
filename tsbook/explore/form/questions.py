"""A doubt about a file, put as a question with a menu of answers."""

from typing import Any

import ipywidgets as widgets

from ...series.errors import InputError
from .inputs import dropdown

# For each argument of read_series that can settle a doubt: the question, and words for its answers.
QUESTIONS: dict[str, tuple[str, dict[str, str]]] = {
    "member": ("File", {}),
    "sheet": ("Sheet", {}),
    "separator": ("Each line is", {"\n": "one number", " ": "several numbers", ",": "several numbers"}),
    "wrapped": (
        "The values are",
        {"True": "one series, line after line", "False": "a series in each column"},
    ),
    "column": ("Column", {}),
    "rows": ("Series", {}),
    "frequency": ("One value each", {}),
    "decimal": ("Decimal mark", {".": "point: 1,234.5", ",": "comma: 1.234,5"}),
    "dayfirst": ("Dates", {"True": "day first", "False": "month first"}),
    "missing": ("An empty line", {"": "is a missing value", "[]": "means nothing"}),
    "header": ("Line 1", {"False": "is a value", "1": "is the name"}),
    "time": ("Dates", {"False": "ignore them, and take the rows in order"}),
}


def message(error: InputError) -> str:
    """The refusal, with the menu in place of the remedy after its colon, which is an argument in Python."""
    remedy = "Correct the file, or choose" if error.argument in ("time", "frequency") else "Choose"
    return f"{str(error).rpartition(': ')[0]}. {remedy} below."


def menu(argument: str, choices: list[Any]) -> widgets.Widget:
    """Its value is a position in ``choices``, or -1 before one is chosen."""
    question, words = QUESTIONS[argument]
    texts = [str(*c.values()) if isinstance(c, dict) else words.get(str(c), str(c)) for c in choices]
    return dropdown(question, [("choose…", -1), *zip(texts, range(len(choices)), strict=True)], -1)
