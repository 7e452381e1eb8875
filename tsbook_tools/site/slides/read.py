"""Reads a chapter's finished page as a run of blocks: headings, paragraphs, formulas, cells and the rest."""

import html
import re
from collections.abc import Callable, Iterator

from bs4 import BeautifulSoup, Tag

DRAWN = re.compile(r"<mjx-container.*?</mjx-container>", re.DOTALL)
STAND_IN = re.compile(r'<mjx-container n="(\d+)"></mjx-container>')
UNWANTED = {"headerlink", "code-links", "practice"}
SEEN_THROUGH = {"exercise", "solution"}


class Chapter:
    """``moved`` gives, for an address in the page, the same place as the deck must name it."""

    def __init__(self, page: str, moved: Callable[[str], str]) -> None:
        head, _, rest = page.partition("<article>")
        self.title = html.unescape(first(r"<title>(.*?)</title>", head))
        self.language = first(r'<html lang="(.*?)"', head)
        self.uses_myst = "_static/myst.css" in head
        style = first(r'<style class="maths">.*?</style>', head)
        self.maths_style = re.sub(r'url\("(.*?)"\)', lambda url: f'url("{moved(url[1])}")', style)
        # Drawn formulas are most of a page, and would be slow to parse.
        self._formulas: list[str] = []
        article = BeautifulSoup(DRAWN.sub(self._set_aside, rest.rpartition("</article>")[0]), "html.parser")
        for element in article.find_all(True):
            if UNWANTED.intersection(element.get_attribute_list("class")):
                element.extract()
            for name in {"href", "src"} & element.attrs.keys():
                element[name] = moved(str(element[name]))
            if element.name != "section":
                del element["id"]  # a deck may show a thing twice
        self.blocks = list(blocks_of(article))

    def drawn(self, markup: str) -> str:
        """The markup with its formulas put back."""
        return STAND_IN.sub(lambda found: self._formulas[int(found[1])], markup)

    def in_mathml(self, markup: str) -> str:
        """The same in a form that needs no styles, since the speaker's window has none of ours."""
        return STAND_IN.sub(lambda found: first(r"<math\b.*</math>", self._formulas[int(found[1])]), markup)

    def _set_aside(self, drawn: re.Match[str]) -> str:
        self._formulas.append(drawn[0])
        return f'<mjx-container n="{len(self._formulas) - 1}"></mjx-container>'


def first(pattern: str, text: str) -> str:
    return next(iter(re.findall(pattern, text, re.DOTALL)), "")


def blocks_of(element: Tag) -> Iterator[Tag]:
    for child in element.find_all(True, recursive=False):
        if child.name == "section" or SEEN_THROUGH.intersection(child.get_attribute_list("class")):
            yield from blocks_of(child)
        else:
            yield child
