"""Turns a numpydoc docstring, or a plain one, into blocks of MyST Markdown."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from typing import Any

from numpydoc.docscrape import NumpyDocString, Parameter

from tsbook_tools.site.reference.library import CITATION

LISTS = ("Parameters", "Other Parameters", "Attributes", "Returns", "Yields", "Raises", "Warns")
PROSE = ("Warnings", "Notes", "References", "Examples")


def parsed(thing: Any) -> NumpyDocString:
    """The sections of a thing's docstring, without the citations, which code_links.py shows as links."""
    text = re.sub(rf"(?:{CITATION.pattern}) *", "", inspect.getdoc(thing) or "").strip()
    # The parser would take a first line such as "gamma(0), ..., gamma(n)" for a signature.
    return NumpyDocString(f"A summary to discard.\n\n{text}")


def description(docstring: NumpyDocString) -> list[str]:
    return list(markdown("\n".join(docstring["Extended Summary"])))


def sections(docstring: NumpyDocString) -> Iterator[str]:
    """Each section that has content, under its heading."""
    contents = {title: [definition(item) for item in docstring[title]] for title in LISTS}
    contents["See Also"] = [
        definition(Parameter(", ".join(name for name, _ in names), "", words))
        for names, words in docstring["See Also"]
    ]
    contents |= {title: list(markdown("\n".join(docstring[title]))) for title in PROSE}
    for title, blocks in contents.items():
        if blocks:
            yield f"```{{rubric}} {title}\n```"
            yield from blocks


def definition(item: Parameter) -> str:
    """One item of a definition list: a name and its type, and then what it means."""
    term = " : ".join(filter(None, [item.name and f"`{item.name}`", inline(item.type)]))
    meaning = "\n\n".join(markdown("\n".join(item.desc))) or "<!-- -->"  # a list needs something here
    return f"{term}\n: {textwrap.indent(meaning, '  ').lstrip()}"


def markdown(text: str) -> Iterator[str]:
    """Examples and indented formulas become blocks of code. The rest is prose."""
    for block in re.split(r"\n\s*\n(?=\S)|(?<=::)\n\s*\n|(?<=:)\n(?=>>>)", text.rstrip()):
        if block.startswith(">>>"):
            yield fence("pycon", re.sub(r" *# doctest:.*|<BLANKLINE>", "", block))
        elif block.startswith(" "):
            yield fence("text", textwrap.dedent(block))
        elif block:
            yield inline(re.sub(r"::$", ":", block))


def inline(prose: str) -> str:
    """What is in backquotes, and a quoted value, is code. No other character means anything to Markdown."""
    pieces = re.split(r'(``.+?``|`[^`]+`|"[^"\s]*")', prose, flags=re.S)
    pieces[::2] = [re.sub(r"([\\`*_$<>\[\]{}|#&])", r"\\\1", piece) for piece in pieces[::2]]
    pieces[1::2] = [f"`{piece.strip('`')}`" for piece in pieces[1::2]]
    return "".join(pieces)


def fence(language: str, code: str) -> str:
    return f"```{language}\n{code}\n```"
