"""Marks up parsed prose: call-outs, numbered equations, the links to them, and unbroken phrases."""

import functools
import re
from collections.abc import Callable

from docutils import nodes
from sphinx import addnodes
from sphinx.transforms import SphinxTransform
from sphinx.util import logging

from tsbook_tools.book import CHAPTER, left_out

CALL_OUTS = re.compile(r"(In this chapter|Predict|Try it|Definition|Result|Careful)s?\b")
TAG = re.compile(r"\\tag\{(.*?)\}")
NUMBER = r"\d+(?:\.\d+)?"
UNBROKEN = re.compile(
    rf"\b((?:Chapter|Section|Exercise|Figure|[Ww]eek)s? {NUMBER}(?:–{NUMBER})?|{NUMBER}–{NUMBER}|p-values?)"
)
VERBATIM = (nodes.FixedTextElement, nodes.literal, nodes.math, nodes.title)
LINKS = (nodes.reference, addnodes.pending_xref)
logger = logging.getLogger(__name__)


class MarkProse(SphinxTransform):
    default_priority = 200  # before smart quotes, and before Sphinx collects the links

    def apply(self, **options: object) -> None:
        for quote in list(self.document.findall(nodes.block_quote)):
            mark_call_out(quote)
        self.numbers: list[str] = []
        for block in list(self.document.findall(nodes.math_block)):
            self.mark_equation(block)
        mention = mention_pattern({*self.env.found_docs, *left_out(self.env.srcdir, self.env.found_docs)})
        for text in list(self.document.findall(nodes.Text)):
            if mention.search(text) and is_prose(text, outside=VERBATIM + LINKS):
                mark_matches(text, mention, functools.partial(self.equation_link, text.parent))
        for text in list(self.document.findall(nodes.Text)):
            if UNBROKEN.search(text) and is_prose(text, outside=VERBATIM):
                mark_matches(text, UNBROKEN, lambda words: nodes.inline("", words, classes=["unbroken"]))

    def mark_equation(self, block: nodes.math_block) -> None:
        """Set the number beside the formula, where it stays in view while a long formula scrolls."""
        tags = TAG.findall(block.astext())
        block[:] = [nodes.Text(TAG.sub("", block.astext()))]
        if len(tags) > 1:
            logger.warning(f"one $$ block has the tags {tags}: give each its own block", location=block)
        if not tags:
            return
        if block.get("label"):
            logger.warning(
                f"the equation tagged {tags[0]} also has a label: give it one or the other", location=block
            )
        number, anchor = tags[0], nodes.make_id(f"equation-{tags[0]}")
        self.numbers.append(number)
        chapter = CHAPTER.match(self.env.docname)
        if chapter and number != (due := f"{chapter[1]}.{len(self.numbers)}"):
            logger.warning(f"the equation tagged {number} should be {due}", location=block)
        self.env.domaindata["std"]["anonlabels"][f"equation ({number})"] = (self.env.docname, anchor)
        link = nodes.reference("", f"({number})", refid=anchor, internal=True)
        equation = nodes.container(classes=["equation"], ids=[anchor])
        block.parent.replace(block, equation)
        equation += [block, nodes.paragraph("", "", link, classes=["equation-number"])]

    def equation_link(self, place: nodes.Element, number: str) -> nodes.Node:
        """Sphinx warns of a number that no page has, and names that place."""
        link = addnodes.pending_xref(
            "",
            nodes.inline("", f"({number})"),
            refdomain="std",
            reftype="ref",
            reftarget=f"equation ({number})",
            refdoc=self.env.docname,
            refexplicit=True,
            refwarn=True,
        )
        link.source, link.line = place.source, place.line
        return link


def mark_matches(text: nodes.Text, pattern: re.Pattern[str], mark: Callable[[str], nodes.Node]) -> None:
    """Replace each match by the node that ``mark`` makes of its one group."""
    pieces = enumerate(pattern.split(text))
    text.parent.replace(
        text, [mark(piece) if count % 2 else nodes.Text(piece) for count, piece in pieces if piece]
    )


def mention_pattern(pages: set[str]) -> re.Pattern[str]:
    """Matches "(4.2)" if the book has a chapter 4. "(0.95)" and "(2.05)" are only numbers in brackets."""
    chapters = "|".join(found[1] for found in map(CHAPTER.match, pages) if found) or "(?!)"
    return re.compile(rf"(?<![\w)])\(((?:{chapters})\.[1-9]\d?)\)")


def mark_call_out(quote: nodes.block_quote) -> None:
    opening = next((text for text in quote.findall(nodes.Text) if text.strip()), None)
    if opening and isinstance(opening.parent, nodes.strong) and (kind := CALL_OUTS.match(opening)):
        quote.replace_self(nodes.container("", *quote.children, classes=["call-out", nodes.make_id(kind[1])]))


def is_prose(text: nodes.Text, outside: tuple[type, ...]) -> bool:
    """False within those kinds of node, and in a cell's output other than its caption."""
    parent = text.parent
    while parent is not None and not isinstance(parent, nodes.caption):
        if isinstance(parent, outside) or parent.get("nb_element"):
            return False
        parent = parent.parent
    return True
