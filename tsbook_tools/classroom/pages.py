"""Sheets, solutions and feedback as pages to read or print."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache
from html import escape
from pathlib import Path
from typing import Protocol

import numpy as np

from tsbook.practice.picture import image
from tsbook.practice.problems import ProblemPart
from tsbook_tools import markup
from tsbook_tools.classroom.key import Item, Sheet

INSTRUCTIONS = (
    "These numbers are yours alone. Give each answer as a number, such as 0.75 or 3/4, or as the letter "
    "of one choice. Each question is worth one mark, unless it says otherwise."
)
ON_PARTS = "A later part is marked on your own earlier answers, so a slip costs you only its own part."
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


def article(title: str, beside: str, parts: Iterable[str], kind: str = "sheet") -> str:
    """In print it starts a page, and its header stands on each of its pages."""
    header = f'<h1 dir="auto">{escape(title)}</h1><p><bdi>{escape(beside)}</bdi></p>'
    body = f"<header><div>{header}</div></header>\n<div>\n{''.join(parts)}</div>"
    return f'<article class="{kind}">\n{body}\n</article>\n'


def images(item: Item) -> str:
    return " ".join(image(*picture) for picture in item.figure)


def figure(item: Item) -> str:
    return f"<figure>{images(item)}</figure>\n" if item.figure else ""


def choices(part: ProblemPart) -> str:
    options = "".join(f"<li>{as_html(text)}</li>" for text in part.key.choices.values())
    return f'<ol type="A">{options}</ol>\n' if options else ""


def html_table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Each cell is HTML already."""
    top = "".join(f"<th>{name}</th>" for name in heading)
    body = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>\n" for row in rows)
    return f"<table><thead><tr>{top}</tr></thead>\n{body}</table>\n"


def question(number: int, item: Item, after: Mapping[str, str]) -> str:
    """``after`` has what follows each part, under its label."""
    parts = [as_html(part.lettered) + choices(part) + after[f"{number}{part.letter}"] for part in item.parts]
    # In print, what is given stays on one page with the first part.
    parts[0] = f"<h2>{number}. {escape(item.title)}</h2>\n{as_html(item.question)}{figure(item)}{parts[0]}"
    blocks = "".join(f'<div class="part">{part}</div>\n' for part in parts)
    return f"<section>\n{blocks}</section>\n"


def in_full(number: float | str) -> str:
    """With every digit that the key has, and no exponent."""
    return np.format_float_positional(float(number), trim="-")


def right_answer(part: ProblemPart) -> str:
    key = part.key
    answer = str(key.answer) if key.choices else in_full(key.answer).replace("-", "−")
    return answer + f", to within {in_full(key.tolerance)}" * bool(key.tolerance)


def working(part: ProblemPart) -> str:
    return (
        f'<div class="working"><p><b>Answer: {right_answer(part)}.</b></p>\n{as_html(part.solution)}</div>\n'
    )


def instructions(sheet: Sheet) -> str:
    return INSTRUCTIONS + f" {ON_PARTS}" * any(part.key.follow for part in sheet.parts.values())


def sheet_article(title: str, sheet: Sheet) -> str:
    boxes = {}
    for number, item in enumerate(sheet.items, 1):
        for part in item.parts:
            # To save paper, the box stands beside the sentence on precision where that is the last line.
            beside = " beside" * bool(part.key.tolerance and not part.letter and not item.figure)
            label = f"{number}{part.letter}"
            boxes[label] = f'<p class="answer{beside}">Answer {label}<span></span></p>\n'
    questions = [question(number, item, boxes) for number, item in enumerate(sheet.items, 1)]
    return article(title, sheet.student.name, [f'<p class="aside">{instructions(sheet)}</p>\n', *questions])


def solutions_article(title: str, sheet: Sheet) -> str:
    worked = {label: working(part) for label, part in sheet.parts.items()}
    questions = [question(number, item, worked) for number, item in enumerate(sheet.items, 1)]
    return article(f"{title}: solutions", sheet.student.name, questions)
