"""Writes each numbered chapter's deck into the site, and lets the book's pages link to it."""

import posixpath
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from docutils import nodes
from jinja2 import Environment
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import logging

from tsbook_tools.book import deck_path
from tsbook_tools.site.slides.compose import compose, sections
from tsbook_tools.site.slides.plan import carry_plans, without_plans
from tsbook_tools.site.slides.read import Chapter

TEMPLATE = Path(__file__).parents[1] / "theme" / "slides.html"
logger = logging.getLogger(__name__)


def setup_slides(app: Sphinx) -> None:
    app.connect("source-read", carry_plans, priority=400)  # before the cells are marked up
    app.add_post_transform(LinkDecks)
    app.connect("html-page-context", tell_page_of_deck)
    app.connect("build-finished", write_decks, priority=825)  # between typesetting and the search index


def decks(env: BuildEnvironment) -> dict[str, str]:
    """For each numbered chapter, its deck's path in the site."""
    return {
        page: deck_path(page) for page, numbers in env.toc_secnumbers.items() if len(numbers.get("", ())) == 1
    }


class LinkDecks(SphinxPostTransform):
    """Resolves ``[slides](../slides/NAME.html)``. MyST then warns of a link to a deck that there is not."""

    default_priority = 8

    def run(self, **options: Any) -> None:
        known = decks(self.env).values()
        for link in list(self.document.findall(addnodes.pending_xref)):
            path = posixpath.join(
                posixpath.dirname(link.get("refdoc", "")), link["reftarget"].partition("#")[0]
            )
            if link["reftype"] == "myst" and posixpath.normpath(path) in known:
                words = link[0].children or [nodes.Text("Slides")]
                link.replace_self(nodes.reference("", "", *words, refuri=link["reftarget"], internal=True))


def tell_page_of_deck(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    context["deck"] = decks(app.env).get(page)


def write_decks(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.name != "html":
        return
    site = Path(app.outdir)
    known = decks(app.env)
    for page in sorted(app.env.found_docs):
        file = site / f"{page}.html"
        text = file.read_text("utf-8")
        file.write_text(without_plans(text), "utf-8")
        if deck := known.get(page):
            (site / deck).parent.mkdir(parents=True, exist_ok=True)
            (site / deck).write_text(deck_of(text, page, deck, app.config.html_title), "utf-8")


def deck_of(text: str, page: str, deck: str, book: str) -> str:
    """The deck at the path ``deck`` in the site, from the finished ``text`` of the page named ``page``."""

    def from_deck(path: str) -> str:
        return quote(posixpath.relpath(path, posixpath.dirname(deck)))

    def moved(address: str) -> str:
        link = urlsplit(address)
        if link.scheme or address.startswith("/"):
            return address
        path = posixpath.join(posixpath.dirname(page), unquote(link.path)) if link.path else f"{page}.html"
        return link._replace(path=from_deck(path)).geturl()

    chapter = Chapter(text, moved)
    slides = compose(chapter.blocks, lambda fault: logger.warning(fault, location=page))
    templates = Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    return chapter.drawn(
        templates.from_string(TEMPLATE.read_text("utf-8")).render(
            book=book,
            chapter=chapter,
            heading=next(block for block in chapter.blocks if block.name == "h1"),
            sections=list(sections(chapter.blocks, slides)),
            slides=slides,
            page=from_deck(f"{page}.html"),
            static=from_deck("_static"),
        )
    )
