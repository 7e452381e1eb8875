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

from tsbook_tools.book import SLIDES
from tsbook_tools.site.slides.choose import choose
from tsbook_tools.site.slides.pack import pack
from tsbook_tools.site.slides.read import Chapter

TEMPLATE = Path(__file__).parents[1] / "theme" / "slides.html"


def setup_slides(app: Sphinx) -> None:
    app.add_post_transform(LinkDecks)
    app.connect("html-page-context", tell_page_of_deck)
    app.connect("build-finished", write_decks, priority=850)  # after the maths is typeset


def decks(env: BuildEnvironment) -> dict[str, str]:
    """For each numbered chapter, its deck's path in the site."""
    return {
        page: f"{SLIDES}/{page.removeprefix('chapters/')}.html"
        for page, numbers in env.toc_secnumbers.items()
        if len(numbers.get("", ())) == 1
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
    for page, deck in decks(app.env).items():
        text = (site / f"{page}.html").read_text("utf-8")
        (site / deck).parent.mkdir(parents=True, exist_ok=True)
        (site / deck).write_text(deck_of(text, f"{page}.html", deck, app.config.html_title), "utf-8")


def deck_of(text: str, page: str, deck: str, book: str) -> str:
    """The deck for the finished page ``text``. ``page`` and ``deck`` are their paths in the site."""

    def from_deck(path: str) -> str:
        return quote(posixpath.relpath(path, posixpath.dirname(deck)))

    def moved(address: str) -> str:
        link = urlsplit(address)
        if link.scheme or address.startswith("/"):
            return address
        path = posixpath.join(posixpath.dirname(page), unquote(link.path)) if link.path else page
        return link._replace(path=from_deck(path)).geturl()

    chapter = Chapter(text, moved)
    slides = [slide for section, passages in choose(chapter.sections) for slide in pack(section, passages)]
    template = Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True).from_string(
        TEMPLATE.read_text("utf-8")
    )
    return chapter.with_formulas(
        template.render(
            book=book,
            chapter=chapter,
            slides=slides,
            page=from_deck(page),
            static=from_deck("_static"),
        )
    )
