"""The library's source as the site shows it: its files, their definitions, and the sections that they cite.

A docstring is the one place that ties code to the book. docs/writing.md gives the forms.
"""

import ast
import functools
import inspect
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import tsbook

PACKAGE = Path(tsbook.__file__).parent
NUMBER = r"\d+\.\d+"
AND = r"(?:,\s+|\s+and\s+)"
CITATION = re.compile(
    rf"\bSections?\s+(?P<sections>{NUMBER}(?:{AND}{NUMBER})*)"
    rf"(?:,\s+equations?\s+(?P<equations>\({NUMBER}\)(?:{AND}\({NUMBER}\))*))?\."
    r'|\bSee\s+"(?P<heading>[^"]+)"\s+in\s+the\s+book\.'
)


class Citation(NamedTuple):
    section: str  # a number such as "6.4", or a heading of a page that has no numbers
    equations: tuple[str, ...] = ()


@dataclass(frozen=True)
class Definition:
    """A function, a class or a method. With no ``name``, it is the whole file."""

    file: str  # from the top of the package
    name: str
    node: ast.Module | ast.ClassDef | ast.FunctionDef
    lines: range  # counted from 1

    @property
    def docstring(self) -> str:
        return ast.get_docstring(self.node) or ""

    @property
    def anchor(self) -> str:
        """A bare name might be the id of a part of the theme, as ``contents`` is."""
        return self.name and f"def-{self.name}"

    @property
    def module(self) -> str:
        return f"tsbook/{self.file}".removesuffix(".py").removesuffix("/__init__").replace("/", ".")

    @property
    def path(self) -> str:
        return f"{self.module}.{self.name}".removesuffix(".")


def citations(docstring: str) -> list[Citation]:
    """The places in the book that a docstring names.

    >>> citations("Burg's method. Section 6.4, equation (6.5).")
    [Citation(section='6.4', equations=('6.5',))]
    """
    found = []
    for match in CITATION.finditer(docstring):
        *earlier, last = re.findall(NUMBER, match["sections"] or "") or [" ".join(match["heading"].split())]
        equations = tuple(re.findall(NUMBER, match["equations"] or ""))
        found += [*map(Citation, earlier), Citation(last, equations)]
    return found


@functools.cache
def sources() -> dict[str, str]:
    """The text of each file that the site shows."""
    paths = {path.relative_to(PACKAGE).as_posix(): path for path in sorted(PACKAGE.rglob("*.py"))}
    return {file: path.read_text("utf-8") for file, path in paths.items()}


@functools.cache
def definitions() -> dict[tuple[str, str], Definition]:
    """Every definition that is not inside a function, by its module and its name there."""
    files = (
        Definition(file, "", ast.parse(text), range(1, text.count("\n") + 1))
        for file, text in sources().items()
    )
    return {(found.module, found.name): found for whole in files for found in within(whole)}


def within(outer: Definition) -> Iterator[Definition]:
    yield outer
    for node in [] if isinstance(outer.node, ast.FunctionDef) else outer.node.body:
        if isinstance(node, ast.ClassDef | ast.FunctionDef):
            first = min(part.lineno for part in [node, *node.decorator_list])
            lines = range(first, (node.end_lineno or first) + 1)
            yield from within(Definition(outer.file, f"{outer.name}.{node.name}".lstrip("."), node, lines))


def definition_of(thing: Any) -> Definition | None:
    """Where a function, a property or a class is written. A constant is taken to its class."""
    if isinstance(thing, property | functools.cached_property):
        thing = thing.fget if isinstance(thing, property) else thing.func
    thing = inspect.unwrap(thing if hasattr(thing, "__qualname__") else type(thing))
    return definitions().get((getattr(thing, "__module__", ""), thing.__qualname__))


def named(name: str) -> list[Definition]:
    """The definitions that fit ``burg.py``, ``Fit.forecast``, or both at once, as in ``burg.py:burg``."""
    file, _, rest = name.partition(".py")
    file, name = (f"/{file}.py", rest.removeprefix(":")) if ".py" in name else ("", name)
    return [
        found for found in definitions().values() if found.name == name and f"/{found.file}".endswith(file)
    ]


def taught_in(definition: Definition) -> list[Citation]:
    """Its own citations, or else the sections of its class, its file or its folders."""
    if own := citations(definition.docstring):
        return own
    module, name = definition.module, definition.name
    while name or "." in module:
        module, name = (module, name.rpartition(".")[0]) if name else (module.rpartition(".")[0], "")
        if inherited := citations(definitions()[module, name].docstring):
            return [Citation(cited.section) for cited in inherited]
    return []
