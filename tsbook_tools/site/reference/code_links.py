"""Links the book, the reference and the library's source to one another, from the docstrings' citations.

sphinx.ext.viewcode would show the source too, but only of entries in Sphinx's Python domain, which the
reference does not use, and with no way back to a section or on to a function that is called.
"""

import functools
import html
import itertools
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from tsbook_tools.site.reference.addresses import FOLDER, Addresses, link, page_of, sections
from tsbook_tools.site.reference.entries import FOLDERS, entries
from tsbook_tools.site.reference.excerpts import Excerpt, Quoted, SourceRole
from tsbook_tools.site.reference.library import (
    CITATION,
    Citation,
    Definition,
    citations,
    definitions,
    taught_in,
)
from tsbook_tools.site.reference.listing import excerpt, listing

MOVED = (
    '<!doctype html><html lang="en"><meta charset="utf-8"><title>This file has moved</title>'
    '<meta http-equiv="refresh" content="0; url={to}"><p><a href="{to}">This file has moved.</a></p></html>'
)


def setup_code_links(app: Sphinx) -> None:
    app.add_node(Quoted, latex=(skip, None), text=(skip, None))
    app.add_directive("excerpt", Excerpt)
    app.add_role("source", SourceRole())
    app.connect("doctree-resolved", add_links)
    app.connect("html-collect-pages", source_pages)
    app.connect("build-finished", forward_moved_pages)


def raw(markup: str) -> nodes.raw:
    return nodes.raw("", markup, format="html")


def skip(writer: object, node: nodes.Node) -> None:
    raise nodes.SkipNode


@functools.cache
def entry_names() -> dict[Definition, str]:
    """A method that several classes share gets the first of its names."""
    return {definition: name for name, definition in reversed(entries().items())}


def add_links(app: Sphinx, doctree: nodes.document, page: str) -> None:
    if app.builder.format != "html" or not hasattr(app.env, "tsbook_shows_code"):
        return
    to = Addresses(app, page, dict(sections(app.env)))
    for quoted in list(doctree.findall(Quoted)):
        part = definitions()[quoted["key"]]
        caption = row([link(to.code(part), f"tsbook/{part.file}")])
        quoted.replace_self(raw(f'<div class="excerpt">{caption}{excerpt(part, quoted["lines"], to)}</div>'))
    lines = lines_under_sections(to)
    for section in list(doctree.findall(nodes.section)):
        for line in filter(None, map(lines.get, section["ids"])):
            section.append(raw(line))
        if page == getattr(app.env, "tsbook_reference", None) and (name := section[0].astext()) in entries():
            section["ids"].insert(0, name)  # the id that Sphinx makes cannot tell ts.fit from ts.Fit
            after_call = 1 + (len(section) > 1 and section[1].get("language") == "python")
            section.insert(after_call, raw(line_in_entry(entries()[name], to)))


def line_in_entry(definition: Definition, to: Addresses) -> str:
    items = [link(to.code(definition), "Code", "source")]
    for cited in taught_in(definition):
        if cited.section in to.sections:
            title = to.sections[cited.section].title
            words = title if title == cited.section else f"{cited.section} {title}"
            items.append(link(to.section(cited.section), html.escape(words)) + equations(cited, to))
    return row(items)


@functools.cache
def code_by_section() -> dict[str, list[tuple[Definition, Citation]]]:
    """What cites each section, with the folders in the reference's order.

    Two things cite only for their entries' sake, and are left out: a class of result, whose heading has no
    dot, and a class or a file that has no entry but holds some.
    """
    found, names = defaultdict(list), entry_names()
    for folder in FOLDERS:
        for definition in definitions().values():
            if definition.file.startswith(f"{folder}/") and (places := citations(definition.docstring)):
                holds_entries = any(entry.path.startswith(f"{definition.path}.") for entry in names)
                shown = "." in names[definition] if definition in names else not holds_entries
                for cited in places if shown else []:
                    found[cited.section].append((definition, cited))
    return dict(found)


def lines_under_sections(to: Addresses) -> dict[str, str]:
    """For each section of this page that a docstring cites, by its anchor, the line that links back."""
    return {
        section.anchor: row(["<b>The code</b>", *algorithms(code, to), *calls(code, to)], "back")
        for name, section in to.sections.items()
        if section.page == to.page and (code := code_by_section().get(name))
    }


def algorithms(code: list[tuple[Definition, Citation]], to: Addresses) -> Iterator[str]:
    """What a reader cannot call is named with its file, since its own name may be a common one."""
    inner = [(definition, cited) for definition, cited in code if definition not in entry_names()]
    for file, group in itertools.groupby(inner, lambda pair: pair[0].file):
        names, place = [], file
        for definition, cited in group:
            if definition.name:
                names.append(item(f"<code>{definition.name}</code>", definition, cited, to))
            else:
                place = item(file, definition, cited, to)
        yield f"{', '.join(names)} in {place}" if names else place


def calls(code: list[tuple[Definition, Citation]], to: Addresses) -> Iterator[str]:
    for definition, cited in code:
        if name := entry_names().get(definition):
            entry = f" [{link(to.entry(name), 'reference', 'entry')}]" if to.entry(name) else ""
            yield item(f"<code>{name}</code>", definition, cited, to) + entry


def item(words: str, definition: Definition, cited: Citation, to: Addresses) -> str:
    return link(to.code(definition), words) + equations(cited, to, " for")


def row(items: list[str], kind: str = "") -> str:
    spans = " ".join(f"<span>{item}</span>" for item in items)
    return f'<p class="{f"code-links {kind}".strip()}">{spans}</p>'


def equations(cited: Citation, to: Addresses, lead: str = "") -> str:
    links = [link(to.equation(number), f"({number})", "number") for number in cited.equations]
    return f"{lead} {', '.join(links)}" if links else ""


def source_pages(app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    """A page for each file and a list of them, if any page of the book leads to code."""
    if not hasattr(app.env, "tsbook_shows_code"):
        return
    known, names, index = dict(sections(app.env)), entry_names(), f"{FOLDER}/index"
    files = [found for found in definitions().values() if not found.name]
    for whole in files:
        to = Addresses(app, page_of(whole), known)
        back = row([link(to.of(index), "All the library’s files")])
        title = f"tsbook/{whole.file}"
        heading = f"<h1><code>{title.replace('/', '/<wbr>')}</code></h1>"
        body = f'<section class="source-file">{back}{heading}{listing(whole, to, names)}</section>'
        yield page_of(whole), {"title": title, "body": body}, "page.html"
    body = "".join(list_of_files(files, Addresses(app, index, known)))
    yield index, {"title": "The library’s files", "body": body}, "page.html"


def forward_moved_pages(app: Sphinx, error: Exception | None) -> None:
    """A published address leads on to the one file that now has its name, or else to the list of files."""
    if error or app.builder.format != "html" or not hasattr(app.env, "tsbook_shows_code"):
        return
    now = [page_of(found) for found in definitions().values() if not found.name]
    for name in Path(__file__).with_name("published_pages.txt").read_text("utf-8").split():
        if (page := f"{FOLDER}/{name}") not in now:
            namesakes = [other for other in now if Path(other).name == Path(page).name]
            to = app.builder.get_relative_uri(
                page, namesakes[0] if len(namesakes) == 1 else f"{FOLDER}/index"
            )
            file = Path(app.outdir) / f"{page}.html"
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(MOVED.format(to=to), "utf-8")


def list_of_files(files: list[Definition], to: Addresses) -> Iterator[str]:
    yield "<h1>The library’s files</h1>"
    for name, title in FOLDERS.items():
        if inside := [whole for whole in files if whole.file.startswith(f"{name}/") and len(whole.lines) > 1]:
            yield f'<h2 id="{name}">{title}</h2><dl class="files">'
            for whole in inside:
                summary = CITATION.sub("", whole.docstring.partition("\n\n")[0]).replace("``", "")
                file = link(to.code(whole), f"<code>{whole.file}</code>")
                yield f"<dt>{file}</dt><dd>{html.escape(summary)}</dd>"
            yield "</dl>"
