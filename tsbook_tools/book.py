"""Where the book's pages are, and what the parts of the build share."""

import contextlib
import json
import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

from tsbook.series.datasets import BOOK_ROOT

CHAPTER = re.compile(r"chapters/0?(\d+)-")  # a page's name gives its chapter's number
SLIDES = "slides"  # the site's folder of decks
SUFFIXES = (".ipynb", ".md", ".rst")  # _toc.yml may leave them out
EXPLORER = "application/vnd.tsbook.explorer+json"
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
SOLUTION_LABEL = re.compile(r"\A\*\*Solution(, continued)?\.\*\*\s*")


class CommandError(Exception):
    """A failure that the command explains in a sentence or two, with no traceback."""


def pages(root: Path = BOOK_ROOT) -> list[Path]:
    """The source of every page, in reading order."""
    # The book extra brings this, and the command must start without that.
    from sphinx_external_toc.api import FileItem, GlobItem
    from sphinx_external_toc.parsing import MalformedError, parse_toc_yaml

    try:
        contents = parse_toc_yaml(root / "_toc.yml")
    except MalformedError as error:
        remedy = "If a part has no chapters left, remove its other lines too."
        raise CommandError(f"_toc.yml cannot be read: {error}\n{remedy}") from error

    def walk(name: str) -> Iterator[Path]:
        candidates = [root / f"{name}{suffix}" for suffix in SUFFIXES]
        yield next(filter(Path.is_file, candidates), root / name)
        for item in (item for tree in contents[name].subtrees for item in tree.items):
            if isinstance(item, FileItem):
                yield from walk(item)
            elif isinstance(item, GlobItem):
                yield from sorted(file for suffix in SUFFIXES for file in root.glob(item + suffix))

    return list(dict.fromkeys(walk(contents.root.docname)))


def notebooks(root: Path = BOOK_ROOT) -> list[Path]:
    return [page for page in pages(root) if page.suffix == ".ipynb"]


def left_out(root: Path, built: Collection[str]) -> dict[str, Path]:
    """The pages in the book's folder that are not among those ``built``, each under Sphinx's name for it."""
    files = sorted(file for suffix in SUFFIXES for file in Path(root).glob(f"chapters/[!.]*{suffix}"))
    return {page: file for file in files if (page := f"chapters/{file.stem}") not in built}


def deck_path(page: str) -> str:
    return f"{SLIDES}/{page.removeprefix('chapters/')}.html"


def prose_of(page: Path) -> str:
    """The Markdown of a page, or nothing if the page is absent or half written."""
    with contextlib.suppress(OSError, ValueError, KeyError):
        source = page.read_text("utf-8")
        if page.suffix != ".ipynb":
            return source
        cells = [cell for cell in json.loads(source)["cells"] if cell["cell_type"] == "markdown"]
        return "\n".join("".join(cell["source"]) for cell in cells)
    return ""


def outline(page: Path) -> str:
    """The headings, equation tags and bibliography of a page: all that a link to it needs."""
    source = prose_of(page)
    text = re.sub(r"(?ms)^```.*?^```", "", source)
    headings = re.findall(r"(?m)^(?:\(\S+\)=\n+)?#+ .*", text) or [f"# {page.stem}"]
    headings += ["```{bibliography}\n```"] * ("{bibliography}" in source)
    return "\n\n".join(headings + [f"$$ x {tag} $$" for tag in re.findall(r"\\tag\{.*?\}", text)])


def script_json(value: object) -> str:
    """JSON for a script element. With "<" escaped, no text in it can close the element."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


def read_notebook(path: Path) -> Any:
    import nbformat

    try:
        return nbformat.read(path, as_version=4)
    except (OSError, ValueError, AttributeError, nbformat.ValidationError) as error:
        raise CommandError(f"{path} cannot be read as a notebook: {error}") from error
