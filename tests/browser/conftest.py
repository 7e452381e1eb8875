"""A real Chromium and the built book, shared by the browser tests."""

import os
import shutil
from pathlib import Path

import jupytext
import pytest
from browser.pages import BLANK, ONLY_LOOPBACK, faults_of
from browser.processes import made_once
from playwright.sync_api import expect, sync_playwright

from tsbook_tools.site.pdf import QUIET


def pytest_collection_modifyitems(items):
    """One process builds the book while the other runs the notebooks. The longest files go next."""
    items.sort(
        key=lambda item: (
            item.path.name != "test_book.py",
            item.path.suffix != ".ipynb",
            item.path.name != "test_running.py",
            "browser" not in item.path.parts,
        )
    )


@pytest.fixture(scope="session")
def browser():
    """The headless shell is the same engine with no window to draw, and takes a fifth less time."""
    path = shutil.which("chromium-headless-shell") or shutil.which("chromium")
    if path is None:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("No `chromium` on PATH. On Debian: apt-get install chromium chromium-headless-shell")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=[*QUIET, *ONLY_LOOPBACK])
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


@pytest.fixture(scope="module")
def spare_tabs():
    """Tabs that earlier tests have finished with. A new one costs more than most tests."""
    tabs = []
    yield tabs
    for tab in tabs:
        tab.context.close()


@pytest.fixture
def reader(browser, spare_tabs):
    """Opens pages as a reader with no network, and fails on a script error or an outside request.

    A ``Path`` with no further options opens in a spare tab. Any other address gets a new browser profile.
    """
    opened = []

    def open_page(address, width=1300, color_scheme="light", **options):
        is_plain = isinstance(address, Path) and not options
        if is_plain and spare_tabs:
            page = spare_tabs.pop()
        else:
            context = browser.new_context(**options)
            context.set_default_timeout(60_000)
            context.faults, page = faults_of(context), context.new_page()
        opened.append((page, is_plain))
        page.set_viewport_size({"width": width, "height": 900})
        page.emulate_media(media="null", color_scheme=color_scheme)
        page.goto(address.as_uri() if isinstance(address, Path) else address)
        return page

    yield open_page
    found = [fault for page, _ in opened for fault in page.context.faults]
    for page, is_plain in opened:
        if is_plain and not found and page.context.pages == [page]:
            page.goto(BLANK.as_uri())
            page.evaluate("localStorage.clear(), sessionStorage.clear()")
            page.mouse.move(0, 0)
            spare_tabs.append(page)
        else:
            page.context.close()
    assert not found
