"""A real Chromium and the built book, shared by the browser tests."""

import os
import shutil
from pathlib import Path

import jupytext
import pytest
from browser.pages import OUTSIDE
from browser.processes import made_once
from playwright.sync_api import expect, sync_playwright

from tsbook_tools.site.pdf import QUIET


def pytest_collection_modifyitems(items):
    """One process builds the book while the other runs the notebooks, which do not wait for it."""
    items.sort(key=lambda item: (item.path.name != "test_book.py", item.path.suffix != ".ipynb"))


@pytest.fixture(scope="session")
def browser():
    path = shutil.which("chromium")
    if path is None:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("No `chromium` on PATH. On Debian: apt-get install chromium")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=QUIET)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def sample_book(tmp_path_factory):
    """The sources of a book whose chapter 4 uses all of the markup, and whose other pages are outlines."""
    from tsbook_tools.site.build import stage
    from tsbook_tools.site.refresh import refresh

    def write(root):
        chapter = tmp_path_factory.mktemp("draft") / "04-forecasting-arma.ipynb"
        draft = Path(__file__).with_name("sample_chapter.txt").read_text("utf-8")
        jupytext.write(jupytext.reads(draft, fmt="py:percent"), chapter)
        refresh(chapter)
        stage(root, chapter)

    return made_once(tmp_path_factory, "sample/book", write)


@pytest.fixture(scope="session")
def sample_site(sample_book, tmp_path_factory):
    from tsbook_tools.site.build import build

    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("GITHUB_REPOSITORY", raising=False)
        return made_once(tmp_path_factory, "sample/book/_build", lambda out: build(out, sample_book))


@pytest.fixture
def reader(browser):
    """Opens pages as a reader with no network, and fails on a script error or an outside request."""
    faults, contexts = [], []

    def refuse(route):
        faults.append(f"outside request: {route.request.url}")
        route.abort()

    def open_page(address, width=1300, **options):
        contexts.append(browser.new_context(viewport={"width": width, "height": 900}, **options))
        contexts[-1].route(OUTSIDE, refuse)
        page = contexts[-1].new_page()
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: faults.append(f"script error: {error}"))
        page.goto(address.as_uri() if isinstance(address, Path) else address)
        return page

    yield open_page
    found = list(faults)
    for context in contexts:
        context.close()
    assert not found
