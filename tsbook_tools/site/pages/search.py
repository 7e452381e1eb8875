"""Writes the search page and its index, which has an entry for each section, equation, figure and exercise.

Sphinx's own index knows only which page a word is on, so a result would open a long chapter at its top.
"""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup, Tag
from sphinx.application import Sphinx

# These are most of a page's bytes, so they are cut out before it is parsed.
FORMULA = re.compile(r"<mjx-container.*?</mjx-container>", re.DOTALL)
SCRIPT = re.compile(r"<script\b.*?</script>", re.DOTALL)
NOT_TEXT = ".headerlink, .code-links, .excerpt, .cell_output :is(pre, table), summary, style"
BLOCKS = ["p", "div", "li", "dt", "dd", "td", "th", "figcaption"]


def setup_search(app: Sphinx) -> None:
    app.connect("builder-inited", lambda app: setattr(app.builder, "search", False))
    app.connect("html-collect-pages", search_page)
    app.connect("build-finished", write_index, priority=850)  # after the maths is typeset


def search_page(app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    yield "search", {"title": "Search"}, "search.html"


def write_index(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    site = Path(app.outdir)
    files = [f"{page}.html" for page in sorted(app.env.found_docs)]
    index = [entry for file in files for entry in entries(file, (site / file).read_text("utf-8"))]
    # A script, since a page that is opened from disk may not fetch a file.
    (site / "searchindex.js").write_text(f"tsbookSearch({json.dumps(index)});\n", "utf-8")


def entries(file: str, page: str) -> Iterator[dict[str, str]]:
    article = page[page.index("<article") : page.rindex("</article>")]
    soup = BeautifulSoup(FORMULA.sub(as_plain_text, SCRIPT.sub("", article)), "html.parser")
    for part in soup.select(NOT_TEXT):
        part.extract()
    for block in soup(BLOCKS):
        block.append(" ")
    page_title = words(soup.h1)

    def entry(place: Tag, title: str, text: str) -> dict[str, str]:
        return {"address": f"{file}#{place['id']}", "page": page_title, "title": title, "text": text}

    for equation in soup.select(".equation[id]"):
        number = words(equation.select_one(".equation-number"))
        yield entry(equation, f"Equation {number}", words(equation.find_previous_sibling("p")))
    for figure in soup.select("figure[id]:has(.caption-number)"):
        yield entry(figure, *(words(figure.select_one(f".caption-{part}")) for part in ("number", "text")))
    for exercise in soup.select(".exercise[id]:has(strong)"):
        yield entry(exercise, words(exercise.strong), words(exercise.extract()))
    # A section is taken out before the one that holds it is read, so that each word is found once.
    sections = []
    for section in reversed(soup.select("section[id]")):
        heading = section.extract().find(re.compile(r"^h\d$"))
        sections.append(entry(section, words(heading and heading.extract()), words(section)))
    yield from reversed(sections)


def as_plain_text(formula: re.Match[str]) -> str:
    """Only a formula within a line has a plain form."""
    plain = re.search(r'alttext="([^"]*)"', formula[0])
    return plain[1] if plain else ""


def words(element: Tag | None) -> str:
    return " ".join(element.get_text().split()) if element else ""
