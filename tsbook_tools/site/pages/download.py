"""Gives the downloaded copy of each notebook a first cell that installs the library from the site."""

import importlib.metadata
import json
import re
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from tsbook_tools.book import script_json
from tsbook_tools.site.repository import find_binder

CELL_ID = "install-tsbook"
# The second line is the one that download.js rewrites.
SOURCE = """\
# Installs the book's library from the book's website, unless it is here already.
book_site = {site}

import importlib.metadata
import importlib.util
import pathlib
import subprocess
import sys
import tempfile

needed = {needed}
found = {{name for name in needed if getattr(importlib.util.find_spec(name), "origin", None)}}
if absent := [source for name, source in needed.items() if name not in found]:
    if not book_site and "tsbook" not in found:
        raise RuntimeError("Set book_site, above, to the address of the book's website, ending in /.")
    # A package that is upgraded while Python runs fails until a restart, so each keeps its version.
    present = {{package.name for package in importlib.metadata.distributions()}} - {{None}}
    with tempfile.TemporaryDirectory() as folder:
        kept = pathlib.Path(folder, "kept.txt")
        kept.write_text("".join(f"{{name}}=={{importlib.metadata.version(name)}}\\n" for name in present))
        command = [sys.executable, "-m", "pip", "install", "--constraint", kept, *absent]
        pip = subprocess.run(command, capture_output=True, text=True)
    if pip.returncode:
        raise RuntimeError(
            f"The installation failed. Is the book still at {{book_site}}? If a package here is too old, "
            f"run\\n%pip install {{' '.join(absent)}}\\nand then restart Python.\\n"
            f"{{pip.stdout[-1000:]}}{{pip.stderr}}"
        )
    importlib.invalidate_caches()"""


def setup_downloads(app: Sphinx) -> None:
    app.connect("html-page-context", tell_page_of_cell)
    app.connect("build-finished", write_downloads)


def site_address(app: Sphinx) -> str:
    """html.baseurl, or else where GitHub Pages would publish the book, or else nothing."""
    if app.config.html_baseurl:
        return app.config.html_baseurl.rstrip("/") + "/"
    if not (binder := find_binder(Path(app.srcdir))):
        return ""
    owner, name = binder.repository.split("/")
    host = f"{owner.lower()}.github.io"
    return f"https://{host}/" if name.lower() == host else f"https://{host}/{name}/"


def install_cell(site: str, notebook: dict[str, Any]) -> dict[str, Any]:
    """The library is named by the address of its wheel alone, since it is in no package index."""
    wheel = f"_static/python/tsbook-{importlib.metadata.version('tsbook')}-py3-none-any.whl"
    needed = [f'"tsbook": book_site + "{wheel}"']
    code = "\n".join("".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "code")
    if re.search(r"(?m)^\s*(import|from) statsmodels", code):
        needed.append('"statsmodels": "statsmodels"')
    source = SOURCE.format(site=json.dumps(site), needed=f"{{{', '.join(needed)}}}")
    return {
        "cell_type": "code",
        "id": CELL_ID,
        "metadata": {},
        "source": source,
        "execution_count": None,
        "outputs": [],
    }


def tell_page_of_cell(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    if context.get("page_source_suffix") == ".ipynb":
        notebook = json.loads(Path(app.env.doc2path(page)).read_text("utf-8"))
        cell = script_json(install_cell(site_address(app), notebook))
        app.add_js_file(None, body=cell, type="application/json", id="install-cell")
        app.add_js_file("download.js", loading_method="defer")


def write_downloads(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    site = site_address(app)
    for copy in Path(app.outdir).glob("_sources/**/*.ipynb"):
        notebook = json.loads(copy.read_text("utf-8"))
        cells = [cell for cell in notebook["cells"] if cell.get("id") != CELL_ID]  # left by an earlier build
        cells.insert(0, install_cell(site, notebook))
        # Cells have had ids since version 4.5 of the format.
        cells = [{"id": f"cell-{position}", **cell} for position, cell in enumerate(cells)]
        notebook |= {"cells": cells, "nbformat_minor": max(5, notebook["nbformat_minor"])}
        copy.write_text(json.dumps(notebook, ensure_ascii=False), "utf-8")
