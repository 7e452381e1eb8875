"""Writes the reference page from the library's docstrings."""

import dataclasses
import functools
import inspect
import re
from collections.abc import Iterator
from typing import Any

from sphinx.application import Sphinx

import tsbook
import tsbook.explore
import tsbook.practice
from tsbook_tools.site.reference.docstrings import description, fence, parsed, sections
from tsbook_tools.site.reference.library import Definition, definition_of

MARKER = "<!-- docstrings -->"
FOLDERS = {
    "series": "Series and data sets",
    "forecasts": "Forecasts and their scores",
    "theory": "A known model",
    "sample": "A series with no model",
    "models": "Fitted models",
    "judging": "Checking and choosing a model",
    "files": "Reading files",
    "explore": "Explorers",
    "display": "Colours and plots",
    "practice": "Practice problems",
}


def fill_reference(app: Sphinx, page: str, source: list[str]) -> None:
    if MARKER in source[0]:
        vars(app.env).update(tsbook_reference=page, tsbook_shows_code=True)
        source[0] = source[0].replace(MARKER, "\n\n".join(reference()))


def public() -> dict[str, Any]:
    """Everything that a reader can call, under the name that a reader types."""
    found = {
        f"{module.__name__.replace('tsbook', 'ts')}.{name}": getattr(module, name)
        for module in (tsbook, tsbook.explore, tsbook.practice)
        for name in module.__all__
    }
    return {name: thing for name, thing in found.items() if not inspect.ismodule(thing)}


def result_of(thing: Any) -> type | None:
    """The class that a function returns, if a reader meets it only so. Widgets and problems are left out."""
    result = thing.__annotations__.get("return") if inspect.isfunction(thing) else None
    if not inspect.isclass(result) or result.__name__ in tsbook.__all__:
        return None
    return result if re.match(r"tsbook\.(?!explore|practice)", result.__module__) else None


def with_results(things: dict[str, Any]) -> dict[str, Any]:
    """Each class of result comes after the first function that returns it."""
    found = {}
    for name, thing in things.items():
        found[name] = thing
        if result := result_of(thing):
            found[result.__name__] = result
    return found


def with_members(name: str, owner: Any) -> dict[str, Any]:
    return {name: owner} | {f"{name.rpartition('.')[2]}.{member}": thing for member, thing in members(owner)}


@functools.cache
def entries() -> dict[str, Definition]:
    """Where each entry's code is, under the entry's heading."""
    things = (
        pair for name, owner in with_results(public()).items() for pair in with_members(name, owner).items()
    )
    return {name: found for name, thing in things if (found := definition_of(thing))}


def reference() -> Iterator[str]:
    for folder, title in FOLDERS.items():
        things = {name: thing for name, thing in public().items() if thing.__module__.split(".")[1] == folder}
        if things:
            yield f"## {title}"
            yield "&nbsp;· ".join(map(link_to, things))
        for name, owner in with_results(things).items():
            for heading, thing in with_members(name, owner).items():
                yield from entry("###" if heading == name else "####", heading, thing)


def link_to(name: str, words: str = "") -> str:
    return f'<a href="#{name}"><code>{words or name}</code></a>'


def ancestors(owner: Any) -> list[type]:
    """A class, and those of its bases that are the library's."""
    return [base for base in getattr(owner, "__mro__", []) if base.__module__.startswith("tsbook")]


def bases_with_entries(owner: Any) -> dict[str, type]:
    bases = ancestors(owner)[1:]
    return {
        name: thing for name, thing in with_results(public()).items() if any(thing is base for base in bases)
    }


def members(owner: Any) -> Iterator[tuple[str, Any]]:
    """The public methods and properties of a class, but for those that a base's entry already gives."""
    bases = bases_with_entries(owner).values()
    for name in dict.fromkeys(name for base in ancestors(owner) for name in vars(base)):
        thing = inspect.getattr_static(owner, name)
        if name.startswith("_") or any(inspect.getattr_static(base, name, None) is thing for base in bases):
            continue
        if isinstance(thing, property | functools.cached_property):
            yield name, thing
        elif isinstance(thing, classmethod | staticmethod) or inspect.isfunction(thing):
            yield name, getattr(owner, name)


def inherited(owner: Any) -> Iterator[str]:
    """For each base that has an entry, a sentence with a link to each member that comes from it."""
    own = dict(members(owner))
    for name, base in bases_with_entries(owner).items():
        links = [
            link_to(f"{base.__name__}.{member}", member) for member, _ in members(base) if member not in own
        ]
        yield f"It is a kind of {link_to(name)}" + (f", and so has {listed(links)}." if links else ".")


def entry(level: str, name: str, thing: Any) -> Iterator[str]:
    yield f"{level} `{name}`"
    docstring = parsed(thing)
    attributes = {item.name: item for base in ancestors(thing)[::-1] for item in parsed(base)["Attributes"]}
    docstring["Attributes"] = list(attributes.values()) or docstring["Attributes"]
    described = {name for item in docstring["Attributes"] for name in item.name.split(", ")}

    is_result = inspect.isclass(thing) and not name.startswith("ts.")
    is_error = inspect.isclass(thing) and issubclass(thing, Exception)
    fields = [] if docstring["Parameters"] else fields_held(thing, is_result)
    if callable(thing) and not (fields or is_result or is_error):
        yield fence("python", signature(name, thing))
    summary, *rest = description(docstring) or [""]
    if others := [f"`{field}`" for field in fields if field not in described]:
        lead = "It also has" if described else "The fields are" if others[1:] else "Its field is"
        summary += f" {lead} {listed(others)}."
    yield from (summary, *rest, *inherited(thing), *sections(docstring))
    if result := result_of(thing):
        yield f"For the result, see {link_to(result.__name__)}."


def listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def fields_held(thing: Any, is_result: bool) -> list[str]:
    """The fields of a constant, or of a class that only the library makes: a reader needs them, and no call.

    Such a class is a result with no public name, or has a private field, or none with a default.
    """
    if not dataclasses.is_dataclass(thing):
        return list(getattr(thing, "_fields", []))
    fields = dataclasses.fields(thing)
    shown = [field.name for field in fields if not field.name.startswith("_")]
    has_default = any(field.default is not dataclasses.MISSING for field in fields)
    return [] if has_default and len(shown) == len(fields) and not is_result else shown


def signature(name: str, function: Any) -> str:
    """The call as a reader would type it, with defaults and without annotations."""
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name != "self"
    ]
    return f"{name}{inspect.Signature(parameters)}"
