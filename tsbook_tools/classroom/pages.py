"""Sheets, solutions and feedback as pages to read or print."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from html import escape
from pathlib import Path
from typing import Protocol

import numpy as np

from tsbook.practice.picture import image
from tsbook_tools import markup
from tsbook_tools.classroom.key import Item, Sheet

INSTRUCTIONS = (
    "These numbers are yours alone. Give each answer as a number, such as 0.75 or 3/4, or as the letter "
    "of one choice. Each question is worth one mark."
)
as_html = lru_cache(10_000)(markup.as_html)


class Typesetter(Protocol):
    """What draws the maths. The site has MathJax, and this package may not import the site."""

    def draw(self, pages: Sequence[str]) -> list[str]:
        """Each page with its maths drawn, and needing no other file."""

    def install(self, folder: Path) -> str:
        """Put into the folder what draws maths in a browser. Returns the HTML that a page there needs."""


@cache
def _style() -> str:
    return Path(__file__).with_suffix(".css").read_text("utf-8")


def page(title: str, body: str, head: str = "") -> str:
    return (
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n<style>\n{_style()}</style>\n{head}</head>\n"
        f"<body>\n<main>\n{body}</main>\n</body>\n</html>\n"
    )


def article(title: str, beside: str, parts: Iterable[str]) -> str:
    """In print it starts a page, and its header stands on each of its pages."""
    header = f'<h1 dir="auto">{escape(title)}</h1><p><bdi>{escape(beside)}</bdi></p>'
    return f"<article>\n<header><div>{header}</div></header>\n<div>\n{''.join(parts)}</div>\n</article>\n"


def images(item: Item) -> str:
    return " ".join(image(*picture) for picture in item.figure)


def question(number: int, item: Item, after: str) -> str:
    figure = f"<figure>{images(item)}</figure>\n" if item.figure else ""
    choices = "".join(f"<li>{as_html(text)}</li>" for text in item.key.choices.values())
    choices = f'<ol type="A">{choices}</ol>\n' if choices else ""
    heading = f"<h2>{number}. {escape(item.title)}</h2>"
    return f"<section>\n{heading}\n{as_html(item.question)}{figure}{choices}{after}</section>\n"


def in_full(number: float | str) -> str:
    """With every digit that the key has, and no exponent."""
    return np.format_float_positional(float(number), trim="-")


def working(item: Item) -> str:
    key = item.key
    answer = key.answer if key.choices else in_full(key.answer).replace("-", "−")
    within = f", to within {in_full(key.tolerance)}" if key.tolerance else ""
    return f'<div class="working"><p><b>Answer: {answer}</b>{within}.</p>\n{as_html(item.solution)}</div>\n'


def _box(number: int, item: Item) -> str:
    """To save paper it stands beside the short sentence on precision, where that comes last."""
    beside = " beside" if item.key.tolerance and not item.figure else ""
    return f'<p class="answer{beside}">Answer {number}<span></span></p>\n'


def sheet_article(title: str, sheet: Sheet) -> str:
    questions = [question(n, item, _box(n, item)) for n, item in enumerate(sheet.items, 1)]
    return article(title, sheet.student, [f'<p class="aside">{INSTRUCTIONS}</p>\n', *questions])


def solutions_article(title: str, sheet: Sheet) -> str:
    questions = [question(n, item, working(item)) for n, item in enumerate(sheet.items, 1)]
    return article(f"{title}: solutions", sheet.student, questions)
