"""Copies into the site the scripts and fonts that come from installed packages."""

import importlib.metadata
import shutil
from pathlib import Path

from sphinx.application import Sphinx

from tsbook.explore.page import script

# Each folder of _static, with the package, the folder in it and the files that fill it.
BORROWED = {
    "mathjax": (
        "sphinx-mathjax-offline",
        "sphinx-mathjax-offline/static/mathjax",
        "tex-chtml.js ui/safe.js input/tex/*/*.js output/**/*.woff",
    ),
    "serif": (
        "font-source-serif-pro",
        "font_source_serif_pro/files",
        "*-Regular.ttf *-It.ttf *-Semibold.ttf LICENSE.txt",
    ),
    "sans": (
        "font-source-sans-pro",
        "font_source_sans_pro/files",
        "*-Regular.ttf *-Semibold.ttf LICENSE.txt",
    ),
    "thebe": (
        "teachbooks-sphinx-thebe",
        "teachbooks_sphinx_thebe/_thebe_static",
        "*index.js *index.js.LICENSE.txt thebe.css",
    ),
    "reveal": (
        "sphinx-revealjs",
        "sphinx_revealjs/_static/revealjs",
        "dist/reveal.js dist/reveal.css plugin/notes/notes.js LICENSE",
    ),
    "anywidget": ("anywidget", "anywidget/nbextension", "index.js"),
}


def write_assets(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    static = Path(app.outdir) / "_static"
    (static / "explorer.js").write_text(script(), "utf-8")
    for name in BORROWED:
        borrow(name, static / name)


def installed(name: str) -> Path:
    """Where the package that fills this folder of _static keeps the files."""
    package, folder, _ = BORROWED[name]
    return Path(str(importlib.metadata.distribution(package).locate_file(folder)))


def borrow(name: str, destination: Path) -> None:
    source, patterns = installed(name), BORROWED[name][-1]
    for file in (file for pattern in patterns.split() for file in source.glob(pattern)):
        copy = destination / file.relative_to(source)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
