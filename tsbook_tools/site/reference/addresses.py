"""The address, from one page of the site, of a definition, a reference entry or a part of the book."""

import html
from collections.abc import Iterator
from typing import NamedTuple

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from tsbook_tools.book import CHAPTER
from tsbook_tools.site.reference.library import Definition

FOLDER = "_code"


class Section(NamedTuple):
    page: str
    anchor: str
    title: str


def page_of(definition: Definition) -> str:
    return f"{FOLDER}/{definition.file.removesuffix('.py')}"


def sections(env: BuildEnvironment) -> Iterator[tuple[str, Section]]:
    """Each section under the name by which a docstring cites it."""
    for page, contents in sorted(env.tocs.items()):
        chapter = CHAPTER.match(page)
        # An entry of a page's contents is a link in a paragraph, in an item of a list.
        links = [(link, link.parent.parent.parent) for link in contents.findall(nodes.reference)]
        titles = [link for link, level in links if level is contents]
        headings = [link for link, level in links if level.parent and level.parent.parent is contents]
        for count, link in enumerate(headings if chapter else titles + headings, 1):
            name = f"{chapter[1]}.{count}" if chapter else link.astext()
            yield name, Section(page, link["anchorname"].removeprefix("#"), link.astext())


class Addresses:
    """An address is empty if this book lacks the place, as a teacher's shortened book may."""

    def __init__(self, app: Sphinx, page: str, known: dict[str, Section]) -> None:
        self.app, self.page, self.sections = app, page, known

    def of(self, page: str, anchor: str = "") -> str:
        return self.app.builder.get_relative_uri(self.page, page) + f"#{anchor}" * bool(anchor) or "#"

    def code(self, definition: Definition) -> str:
        return self.of(page_of(definition), definition.anchor)

    def entry(self, name: str) -> str:
        page = getattr(self.app.env, "tsbook_reference", None)
        return self.of(page, name) if page else ""

    def section(self, name: str) -> str:
        return self.of(*self.sections[name][:2]) if name in self.sections else ""

    def equation(self, number: str) -> str:
        place = self.app.env.domaindata["std"]["anonlabels"].get(f"equation ({number})")
        return self.of(*place) if place else ""


def link(address: str, content: str, kind: str = "") -> str:
    """A link round some HTML, which is left as it is if there is no address."""
    attributes = f' class="{kind}"' * bool(kind)
    return f'<a{attributes} href="{html.escape(address)}">{content}</a>' if address else content
