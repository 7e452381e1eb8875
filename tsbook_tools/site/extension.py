"""The Sphinx extension that implements docs/writing.md."""

from pathlib import Path

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from tsbook_tools.site.assets import write_assets
from tsbook_tools.site.maths.typeset import setup_maths
from tsbook_tools.site.pages.cells import mark_cells
from tsbook_tools.site.pages.download import setup_downloads
from tsbook_tools.site.pages.edition import setup_edition
from tsbook_tools.site.pages.myst import setup_myst
from tsbook_tools.site.pages.pictures import reserve_room
from tsbook_tools.site.pages.practice import setup_practice
from tsbook_tools.site.pages.prose import MarkProse
from tsbook_tools.site.pages.search import setup_search
from tsbook_tools.site.python.assemble import setup_python
from tsbook_tools.site.reference.code_links import setup_code_links
from tsbook_tools.site.reference.entries import fill_reference
from tsbook_tools.site.repository import find_binder
from tsbook_tools.site.slides.decks import setup_slides


def tell_theme_of_binder(app: Sphinx) -> None:
    app.config.html_context["binder"] = find_binder(Path(app.srcdir))


def restart_figure_numbers(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Count from 1 on each page that has no chapter number. Sphinx counts on through them all."""
    for kinds in env.toc_fignumbers.values():
        figures = kinds.get("figure", {})
        for count, (name, number) in enumerate(figures.items(), 1):
            figures[name] = (*number[:-1], count)
    return []


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("builder-inited", tell_theme_of_binder)
    app.add_html_theme("tsbook", str(Path(__file__).parent / "theme"))
    app.connect("source-read", mark_cells)
    app.connect("source-read", fill_reference)
    app.add_transform(MarkProse)
    setup_edition(app)
    setup_maths(app)
    setup_myst(app)
    setup_downloads(app)
    setup_search(app)
    setup_slides(app)
    setup_code_links(app)
    setup_practice(app)
    app.connect("html-page-context", reserve_room)
    app.connect("env-get-updated", restart_figure_numbers, priority=900)
    app.connect("build-finished", write_assets)
    setup_python(app)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
