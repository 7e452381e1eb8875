"""Lets ``_toc.yml`` leave pages out: each chapter keeps its number, and no link to a lost page breaks."""

import itertools
import posixpath
import re
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

from docutils import nodes
from myst_parser.mdit_to_docutils.base import default_slugify
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.errors import ConfigError
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import docname_join, logging

from tsbook_tools.book import CHAPTER, deck_path, left_out, outline, prose_of

GLOSSARY = "chapters/glossary"
logger = logging.getLogger(__name__)


def setup_edition(app: Sphinx) -> None:
    app.add_config_value("tsbook_full_book", "", "env")
    app.connect("config-inited", check_address)
    app.connect("source-read", shorten_glossary)
    app.connect("env-get-updated", keep_numbers, priority=800)  # after Sphinx has counted
    app.add_post_transform(LinkLeftOut)


def check_address(app: Sphinx, config: Config) -> None:
    address = config.tsbook_full_book
    if address and not (re.match(r"https?://[^\s#?]+$", address) and not address.endswith(".html")):
        raise ConfigError(f"tsbook_full_book is {address!r}: give the site's top, as https://HOST/FOLDER/.")


def in_full_book(env: BuildEnvironment, path: str, anchor: str = "") -> str:
    """The address of a place in the full book, or nothing if that book's address is not known."""
    site = env.config.tsbook_full_book
    return f"{site.rstrip('/')}/{quote(path)}" + f"#{anchor}" * bool(anchor) if site else ""


def keep_numbers(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """A chapter has the number in its file's name. One with none follows the last of the full book."""
    known = [*env.found_docs, *left_out(env.srcdir, env.found_docs)]
    spare = itertools.count(
        max((int(found[1]) for found in map(CHAPTER.match, known) if found), default=0) + 1
    )
    owners: dict[int, str] = {}
    for page, numbers in env.toc_secnumbers.items():
        if len(own := numbers.get("") or ()) == 1 and isinstance(own[0], int):
            number = int(found[1]) if (found := CHAPTER.match(page)) else next(spare)
            if owners.setdefault(number, page) != page:
                logger.warning(
                    f"{owners[number]} is also chapter {number}: rename one of them", location=page
                )
            renumber(env, page, number)
    return []


def renumber(env: BuildEnvironment, page: str, chapter: int) -> None:
    """Change the first part of every number in this page and the pages under it."""
    for numbers in [env.toc_secnumbers.get(page, {}), *env.toc_fignumbers.get(page, {}).values()]:
        numbers.update({name: (chapter, *number[1:]) for name, number in numbers.items() if number})
    for heading in [env.titles[page], *env.tocs[page].findall(nodes.reference)]:
        if heading.get("secnumber"):
            heading["secnumber"] = [chapter, *heading["secnumber"][1:]]
    for under in env.toctree_includes.get(page, []):
        renumber(env, under, chapter)


class LinkLeftOut(SphinxPostTransform):
    """A link to a page that is left out leads to the full book, or else becomes plain text."""

    default_priority = 7  # before MyST and Sphinx would warn of it

    def run(self, **options: Any) -> None:
        self.outlines = {
            page: outline(file) for page, file in left_out(self.env.srcdir, self.env.found_docs).items()
        }
        for link in list(self.document.findall(addnodes.pending_xref)):
            if place := self.find(link):
                path, anchor, title = place
                words = link[0].children if link.get("refexplicit") else [nodes.Text(title)]
                address = in_full_book(self.env, path, anchor)
                link.replace_self(
                    nodes.reference("", "", *words, refuri=address)
                    if address
                    else nodes.inline("", "", *words)
                )

    def find(self, link: addnodes.pending_xref) -> tuple[str, str, str] | None:
        """The path, anchor and title of the link's target, if that is left out."""
        target, source = link["reftarget"], link.get("refdoc", self.env.docname)
        if link["reftype"] == "doc":
            return self.heading(docname_join(source, target), "")
        if link.get("refdomain") == "doc":
            return self.heading(target, link.get("reftargetid") or "")
        if target in self.env.domaindata["std"]["anonlabels"]:
            return None
        address = urlsplit(target)
        path = posixpath.normpath(posixpath.join(posixpath.dirname(source), address.path))
        equation = re.fullmatch(r"equation \((.*)\)", target)
        for page, text in self.outlines.items():
            if path == deck_path(page):
                return path, address.fragment, "Slides"
            if equation and rf"\tag{{{equation[1]}}}" in text:
                return f"{page}.html", nodes.make_id(target), ""
            if labelled := re.search(rf"(?im)^\({re.escape(target)}\)=\s+#+ (.*)", text):
                return f"{page}.html", nodes.make_id(target), labelled[1]
        return None

    def heading(self, page: str, slug: str) -> tuple[str, str, str] | None:
        if page not in self.outlines:
            return None
        titles = re.findall(r"(?m)^#+ (.*)", self.outlines[page])
        # A link names a heading by MyST's rule, and the built page by that of docutils.
        named = [title for title in titles if slug_of(title) == slug]
        return f"{page}.html", nodes.make_id(named[0]) if named else slug, (named or titles)[0]


def slug_of(title: str) -> str:
    return default_slugify(re.sub(r"\$.*?\$", "", title))


def shorten_glossary(app: Sphinx, page: str, source: list[str]) -> None:
    """Drop each term that is taught only in chapters that are left out, unless this book still uses it."""
    if page != GLOSSARY or not (absent := left_out(app.srcdir, app.env.found_docs)):
        return
    texts = {other: prose_of(Path(app.env.doc2path(other))) for other in app.env.found_docs - {page}}
    taught = " ".join(text for other, text in texts.items() if CHAPTER.match(other)).lower()
    files = {file.name for file in absent.values()}

    def is_needed(entry: str, linking: str) -> bool:
        term = re.match(r"### (.*)", entry)
        chapters = set(re.findall(r"\]\((\d+-[^)#]+)", entry))
        if not term or not chapters or chapters - files:
            return True
        is_mentioned = re.search(rf"\b{re.escape(term[1].lower())}", taught)
        return bool(is_mentioned) or f"#{slug_of(term[1])})" in linking

    entries = re.split(r"(?m)^(?=#+ )", source[0])
    kept: list[str] = []
    # An entry that stays may link to another, which then stays too.
    while True:
        linking = "".join([*texts.values(), *kept])
        if (needed := [entry for entry in entries if is_needed(entry, linking)]) == kept:
            break
        kept = needed
    source[0] = "".join(kept)
