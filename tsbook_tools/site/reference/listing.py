"""Source code as HTML, in which a call leads to its definition and a citation to the book."""

import ast
import functools
import html
import importlib
import inspect
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from pygments.lexers.python import PythonLexer
from pygments.token import STANDARD_TYPES

from tsbook_tools.site.reference.addresses import Addresses, link
from tsbook_tools.site.reference.library import (
    CITATION,
    NUMBER,
    Definition,
    definition_of,
    definitions,
    sources,
    within,
)

# The kinds of token that the theme colours. A plain name or an operator needs no element.
COLOURED = re.compile(r"[kscm]\w*|ow|n[bfcd]")
Span = tuple[int, int, str]  # where some characters start and end in a file, and their class or their address


def listing(whole: Definition, to: Addresses, entries: dict[Definition, str]) -> str:
    """A file, with an anchor at each definition and a link from each public one to its entry."""
    rows = dict(enumerate(marked_lines(whole, to), 1))
    for part in reversed(list(within(whole))[1:]):
        entry = to.entry(entries[part]) if part in entries else ""
        opening = f'<span class="definition" id="{part.anchor}">'
        opening += link(entry, "Reference", "entry") if entry else ""
        rows[part.lines[0]] = opening + rows[part.lines[0]]
        rows[part.lines[-1]] += "</span>"
    return block(rows.values())


def excerpt(part: Definition, lines: range, to: Addresses) -> str:
    """Some lines of a definition, moved to the left margin."""
    text = sources()[part.file].split("\n")[lines.start - 1 : lines.stop - 1]
    margin = min(len(line) - len(line.lstrip()) for line in text if line)
    rows = marked_lines(definitions()[part.module, ""], to, margin)
    return block(rows[number - 1] for number in lines)


def block(rows: Iterable[str]) -> str:
    return f'<div class="highlight listing"><pre>{"".join(rows)}</pre></div>'


def marked_lines(whole: Definition, to: Addresses, margin: int = 0) -> list[str]:
    """Each line carries its number and its indent, from which the style sheet hangs it when it wraps."""
    text = sources()[whole.file]
    links = [(start, end, to.code(target)) for start, end, target in calls(whole)]
    cuts: dict[int, list[str]] = defaultdict(list)
    for start, end, address in [*links, *cited(text, to)]:
        if address:
            cuts[start].append(f'<a href="{html.escape(address)}">')
            cuts[end].insert(0, "</a>")
    for start, end, kind in colours(text):
        # A link lies inside a docstring's colour, and never across the end of one.
        cuts[start].insert(cuts[start].count("</a>") + cuts[start].count("</span>"), f'<span class="{kind}">')
        cuts[end].insert(cuts[end].count("</a>"), "</span>")
    places = sorted({0, *cuts})
    pieces = zip(places, [*places[1:], len(text)], strict=True)
    marked = "".join("".join(cuts[start]) + html.escape(text[start:end], False) for start, end in pieces)
    rows = []
    for number, row in enumerate(marked.split("\n")[:-1], 1):
        code = row.lstrip(" ")
        indent = max(len(row) - len(code) - margin, 0)
        style, space = f' style="--indent: {indent}"' * bool(indent), f"<i>{' ' * indent}</i>" * bool(indent)
        rows.append(f'<span class="line" data-line="{number}"{style}>{space}{code}\n</span>')
    return rows


@functools.cache
def colours(text: str) -> list[Span]:
    """The coloured tokens, cut so that none holds the end of a line or its indent."""
    return [
        (start + piece.start(), start + piece.end(), kind)
        for start, token, value in PythonLexer().get_tokens_unprocessed(text)
        if COLOURED.fullmatch(kind := STANDARD_TYPES.get(token, ""))
        for piece in re.finditer(r"\S.*", value)
    ]


def cited(text: str, to: Addresses) -> Iterator[Span]:
    for match in CITATION.finditer(text):
        for group, address in (("sections", to.section), ("equations", to.equation)):
            for number in re.compile(NUMBER).finditer(text, *match.span(group)) if match[group] else ():
                yield *number.span(), address(number[0])
        if match["heading"] and "\n" not in match["heading"]:
            yield *match.span("heading"), to.section(match["heading"])


@functools.cache
def calls(whole: Definition) -> list[tuple[int, int, Definition]]:
    """Where a function names another of the library's functions or classes, and the one that it names."""
    lines = sources()[whole.file].split("\n")
    starts = [0, *(match.end() for match in re.finditer("\n", sources()[whole.file]))]
    module, found = vars(importlib.import_module(whole.module)), []
    for part in within(whole):
        if not isinstance(part.node, ast.FunctionDef):
            continue
        nodes = list(ast.walk(part.node))
        local = {node.arg for node in nodes if isinstance(node, ast.arg)}
        local |= {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
        scope = module | dict.fromkeys(local) | {"self": module.get(part.name.rpartition(".")[0])}
        for node in nodes:
            if not isinstance(node, ast.Name | ast.Attribute) or not isinstance(node.ctx, ast.Load):
                continue
            name, thing = node.id if isinstance(node, ast.Name) else node.attr, value_of(node, scope)
            target = None if name == "self" or thing is None else definition_of(thing)
            if target and target.name.rpartition(".")[2] == name and node.end_lineno:
                # Python counts columns in bytes.
                column = len(lines[node.end_lineno - 1].encode()[: node.end_col_offset].decode())
                end = starts[node.end_lineno - 1] + column
                found.append((end - len(name), end, target))
    return found


def value_of(node: ast.expr, scope: dict[str, Any]) -> Any:
    """What a name stands for, or an attribute of a module or a class. None if only running could tell."""
    if isinstance(node, ast.Attribute):
        owner = value_of(node.value, scope)
        is_fixed = inspect.ismodule(owner) or inspect.isclass(owner)
        return inspect.getattr_static(owner, node.attr, None) if is_fixed else None
    return scope.get(node.id) if isinstance(node, ast.Name) else None
