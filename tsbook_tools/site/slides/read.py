"""Reads a chapter's finished page as sections of small parts: sentences, formulas, figures and the rest."""

import html
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from bs4 import BeautifulSoup, Tag
from bs4.element import NavigableString

DRAWN = re.compile(r"<mjx-container.*?</mjx-container>", re.DOTALL)
STAND_IN = re.compile(r'<mjx-container [^<>]*\bn="(\d+)">.*?</mjx-container>')
COLOURED = re.compile(r'<span class="[a-z]\w?">([^<]*)</span>')
# A letter with its accent, or else a bare letter.
SYMBOL = re.compile(r"<mover><mi>(\w)</mi><mo[^<>]*>(.)</mo></mover>|<mi[^<>]*>(\w)</mi>")
DECIMAL = re.compile(r"(^|\s|<mn>)\d+\.\d")
STOP = re.compile(r"(?<!\b[A-Z])(?<!\be\.g)(?<!\bi\.e)(?<!\bal)(?<!\bcf)(?<!\bvs)[.?!][”’)]?\s+$")
FORMULA = "∎"  # each letter of a formula, in a part's text
KINDS = {
    "question": ".question",
    "predict": ".call-out.predict",
    "try-it": ".call-out.try-it",
    "call-out": ".call-out, .admonition:not(:has(> details))",
    "equation": ".equation",
    "display": "div.math",
    "explorer": "figure:has(tsbook-explorer)",
    "figure": "figure:has(figcaption):has(img)",
    "table": "table.docutils",
    "list": "ol, ul",
}
UNWANTED = {"headerlink", "code-links", "cell_input", "tag_practice", "exercise", "solution"}
NOT_TAUGHT = ("Exercises", "Practice")


@dataclass(eq=False)
class Part:
    kind: str  # "sentence", "printout", "other" or one of KINDS
    element: Tag
    paragraph: int  # the same for the sentences of one paragraph
    text: str
    symbols: set[str]
    has_decimal: bool


@dataclass(eq=False)
class Section:
    anchor: str
    level: int  # 1 for the chapter's opening
    number: str
    title: str  # as HTML
    within: "Section | None"
    parts: list[Part] = field(default_factory=list)

    @property
    def main(self) -> "Section":
        """The section of the outline to which this one belongs."""
        return self.within.main if self.within and self.level > 2 else self


class Chapter:
    """``moved`` gives, for an address in the page, the same place as the deck must name it."""

    def __init__(self, page: str, moved: Callable[[str], str]) -> None:
        head, _, rest = page.partition("<article>")
        self.title = html.unescape(first(r"<title>(.*?)</title>", head))
        self.language = first(r'<html lang="(.*?)"', head)
        self.uses_myst = "_static/myst.css" in head
        style = first(r'<style class="maths">.*?</style>', head)
        self.maths_style = re.sub(r'url\("(.*?)"\)', lambda url: f'url("{moved(url[1])}")', style)
        # Drawn formulas and the colours of code are most of a page, and would be slow to parse.
        self._formulas: list[str] = []
        text = DRAWN.sub(self._set_aside, COLOURED.sub(r"\1", rest.rpartition("</article>")[0]))
        article = BeautifulSoup(text, "html.parser")
        for element in article.find_all(True):
            if UNWANTED.intersection(element.get_attribute_list("class")):
                element.extract()
            for name in {"href", "src"} & element.attrs.keys():
                element[name] = moved(str(element[name]))
            if element.name != "section":
                del element["id"]
        self.sections = [
            section
            for top in article.find_all("section", recursive=False)
            for section in self._read(top, None)
        ]

    def with_formulas(self, markup: str) -> str:
        return STAND_IN.sub(lambda found: self._formulas[int(found[1])], markup)

    def _set_aside(self, drawn: re.Match[str]) -> str:
        """The stand-in is about as many letters long as the formula, and says how many ems high it is."""
        self._formulas.append(drawn[0])
        mathml = drawn[0].partition("<math")[2].partition(">")[2]
        letters = re.sub(r"<.*?>", "", re.sub(r"<mo>[=+]", "..", mathml))
        rows = mathml.split("<mtr")[1:] or [mathml]
        height = sum(3.2 if "<munder" in row else 2.6 if "<mfrac" in row else 1.45 for row in rows)
        filling = FORMULA * max(1, len(html.unescape(letters)))
        return f'<mjx-container height="{height}" n="{len(self._formulas) - 1}">{filling}</mjx-container>'

    def _read(self, element: Tag, within: Section | None) -> Iterator[Section]:
        heading, *blocks = (
            child for child in element.find_all(True, recursive=False) if child.name != "span" or child.text
        )
        number = "".join(mark.extract().text.strip() for mark in heading.select(".section-number"))
        if heading.text.strip() in NOT_TAUGHT:
            return
        level = within.level + 1 if within else 1
        section = Section(str(element.get("id", "")), level, number, heading.decode_contents(), within)
        yield section
        for position, block in enumerate(blocks):
            if block.name == "section":
                yield from self._read(block, section)
                continue
            for kind, piece in pieces(block):
                drawn = "".join(self._formulas[int(str(formula["n"]))] for formula in piece("mjx-container"))
                symbols = {"".join(symbol) for symbol in SYMBOL.findall(drawn)}
                decimal = bool(DECIMAL.search(piece.text + drawn))
                section.parts.append(Part(kind, piece, position, piece.text.strip(), symbols, decimal))


def first(pattern: str, text: str) -> str:
    return next(iter(re.findall(pattern, text, re.DOTALL)), "")


def pieces(block: Tag) -> Iterator[tuple[str, Tag]]:
    if block.name == "p":
        yield from (("sentence", sentence) for sentence in sentences(block))
    elif "cell" in block.get_attribute_list("class"):
        for figure in block("figure"):
            figure["class"] = "cell"  # so that it is inverted in the dark
            yield kind_of(figure), figure.extract()
        yield from (("printout", output) for output in block.select(".cell_output:has(.output)"))
    else:
        yield kind_of(block), block


def kind_of(block: Tag) -> str:
    return next((kind for kind, selector in KINDS.items() if block.css.match(selector)), "other")


def sentences(paragraph: Tag) -> list[Tag]:
    """Each sentence as a paragraph of its own. Brackets and marked-up phrases are never parted."""
    found, said = [Tag(name="p")], ""
    for child in list(paragraph.children):
        for piece in [child] if isinstance(child, Tag) else re.split(r"(?<=\s)(?=\S)", child.text):
            words = piece.text if isinstance(piece, Tag) else piece
            starts = words.strip() and (not words[0].islower() or isinstance(piece, Tag))
            if starts and STOP.search(said) and said.count("(") <= said.count(")"):
                found.append(Tag(name="p"))
                said = ""
            found[-1].append(piece if isinstance(piece, Tag) else NavigableString(piece))
            said += words
    if found[0].text[:1].islower():
        found[0]["class"] = "runs-on"  # from the formula before it
    return [sentence for sentence in found if sentence.text.strip()]
