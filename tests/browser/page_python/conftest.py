"""The whole book with Python in it, on a static host under a sub-path."""

import os

import pytest
from browser.host import hosting
from browser.live_cells import SLOW
from browser.pages import faults_of
from browser.processes import runtime_folder
from playwright import sync_api

FORGET = """() => new Promise((done) => {
  localStorage.clear();
  indexedDB.deleteDatabase("JupyterLite Storage - /course/_lite/").onsuccess = () => done();
})"""


@pytest.fixture(scope="session")
def published(request):
    """A folder that holds the site as `course`."""
    if not runtime_folder():
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("No Pyodide: run `make html` once with a network, or set TSBOOK_PYODIDE to its folder.")
    return request.getfixturevalue("site").parent


@pytest.fixture(scope="module")
def host(published):
    with hosting(published) as server:
        yield server


@pytest.fixture(scope="module")
def profile(browser):
    """One browser profile for a file of tests, so that Python is downloaded and compiled once."""
    context = browser.new_context(viewport={"width": 1300, "height": 900})
    context.set_default_timeout(120_000)
    context.faults = faults_of(context)
    yield context
    context.close()


@pytest.fixture
def tidy(profile, host):
    """After the test, close its pages and forget its work."""
    yield
    host.failing.clear()
    last, *others = profile.pages or [profile.new_page()]
    for page in others:
        page.close()
    last.goto(f"{host.origin}/course/_static/work.js")
    last.evaluate(FORGET)
    last.close()
    found, profile.faults[:] = list(profile.faults), []
    assert not found


@pytest.fixture
def visit(profile, host, tidy):
    """Opens a page of the book for a reader who has no saved work."""

    def open_page(name):
        page = profile.new_page()
        page.goto(f"{host.origin}/course/chapters/{name}.html")
        return page

    return open_page


@pytest.fixture
def patience():
    """For a test that waits on Python."""
    sync_api.expect.set_options(timeout=SLOW / 2)
    yield
    sync_api.expect.set_options(timeout=30_000)


@pytest.fixture
def no_python(host):
    """Leaves the download of Python waiting."""
    host.release.clear()
    host.held.append("loader.js")
    yield
    host.held.clear()
    host.release.set()
