"""Carries the slides that a notebook's cells ask for into its page, and takes them out again.

A slide's own words travel with the chapter, so their maths and links are made and checked just as the
chapter's are.
"""

import html
import json
import re
from collections.abc import Iterator
from typing import Any

from sphinx.application import Sphinx
from sphinx.util import logging

CELL_STARTS = '<div class="cell-with-slides"></div>'
OPENING, CLOSING = "<!-- slides -->", "<!-- end of slides -->"
CARRIED = re.compile(rf"{CELL_STARTS}|{OPENING}.*?{CLOSING}", re.DOTALL)
FIELDS = {"title": str, "text": str, "show": list}
SHOWN_TYPES = ("slide", "subslide", "fragment")
logger = logging.getLogger(__name__)


def carry_plans(app: Sphinx, page: str, source: list[str]) -> None:
    if not str(app.env.doc2path(page)).endswith(".ipynb"):
        return
    notebook = json.loads(source[0])
    cells: list[dict[str, Any]] = []
    for cell in notebook["cells"]:
        try:
            plans = plans_of(cell["metadata"].get("slideshow", {}))
        except ValueError as error:
            logger.warning(f"the slides of the cell {opening_of(cell)}: {error}", location=page)
            plans = []
        cells += with_plans(cell, plans) if plans else [cell]
    source[0] = json.dumps({**notebook, "cells": cells})


def without_plans(page: str) -> str:
    return CARRIED.sub("", page)


def plans_of(slideshow: Any) -> list[dict[str, Any]]:
    """The slides that this metadata asks for. A ``show`` of None asks for the best that the cell has."""
    if not isinstance(slideshow, dict) or slideshow.keys() - {"slide_type", "slides"}:
        raise ValueError('`slideshow` takes only "slide_type" and "slides"')
    if slideshow.get("slide_type", "slide" if "slides" in slideshow else "") not in SHOWN_TYPES:
        return []
    if "slides" not in slideshow:
        return [{"show": None}]
    plans = slideshow["slides"]
    if not isinstance(plans, list) or not all(isinstance(plan, dict) for plan in plans):
        raise ValueError('"slides" must be a list, with {...} for each slide')
    for plan in plans:
        if not all(isinstance(value, FIELDS.get(name, ())) for name, value in plan.items()):
            raise ValueError(f'a slide takes a "title", a "text" and a list to "show", but this is {plan}')
        if re.search(r"(?m)^#+ |\\tag\b", plan.get("text", "")):
            raise ValueError("a slide's text can hold no heading and no numbered equation")
    return [{"show": [], **plan} for plan in plans]


def with_plans(cell: dict[str, Any], plans: list[dict[str, Any]]) -> list[dict[str, Any]]:
    # Without the tag, the new cells would split a solution's fold.
    tags = [tag for tag in cell["metadata"].get("tags", []) if tag == "solution"]
    before, after = (
        {"cell_type": "markdown", "metadata": {"tags": tags}, "source": source}
        for source in (CELL_STARTS, "\n\n".join(as_markdown(cell, plans)))
    )
    return [before, cell, after]


def as_markdown(cell: dict[str, Any], plans: list[dict[str, Any]]) -> Iterator[str]:
    yield OPENING
    yield f'<div class="plans" data-cell="{html.escape(opening_of(cell))}">'
    for plan in plans:
        yield f'<div class="plan" data-show="{html.escape(json.dumps(plan["show"]))}">'
        if title := " ".join(plan.get("title", "").split()):
            yield f'<span class="plan-title">{title}</span>'
        yield from ('<div class="plan-text">', plan.get("text", ""), "</div></div>")
    yield from ("</div>", CLOSING)


def opening_of(cell: dict[str, Any]) -> str:
    return repr("".join(cell["source"])[:50])
