"""JupyterLite, behind "Open as a notebook", has the same work as the page."""

import json

import nbformat
import pytest
from browser.live_cells import add_cell, code_of, type_in
from browser.saved_work import download, import_file, saved_by
from browser.waiting import expect

from tsbook_tools.site.python.lite import KERNEL

pytestmark = pytest.mark.usefixtures("patience")
CHAPTER = "your-own-data"
SOURCES = "jupyterapp.shell.currentWidget.model.sharedModel.cells.map((cell) => cell.getSource())"
TYPED = "jupyterapp.shell.currentWidget.content.activeCell.model.sharedModel.getSource()"


def open_notebook(page):
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Open as a notebook").click()
    return ready(opened.value)


def ready(lab):
    lab.wait_for_function("window.jupyterapp?.shell.currentWidget?.model?.getMetadata('tsbook')")
    return lab


def command(lab, name):
    lab.evaluate("name => void jupyterapp.commands.execute(name)", name)


def retype(lab, text):
    lab.locator(".jp-Cell.jp-mod-active .cm-content").fill(text)
    lab.wait_for_function(f"text => {TYPED} === text", arg=text)


def leave(lab):
    """Turning to another window saves the notebook."""
    lab.evaluate("dispatchEvent(new Event('blur'))")
    lab.wait_for_function("!jupyterapp.shell.currentWidget.model.dirty")
    lab.close()


def with_work(page, *files):
    content = {"format": "tsbook-work", "version": 3, "records": [], "attempts": [], "files": files}
    import_file(page, json.dumps(content).encode(), f"{len(files)} file")


def test_the_page_the_notebook_the_download_and_the_export_agree(visit, no_python):
    page = visit(CHAPTER)
    page.get_by_role("button", name="Edit and run the code").click()
    cells = page.locator("article .cell")
    expect(page.locator(".CodeMirror").first).to_be_attached()
    type_in(page, cells.first, "edited = 'page'")
    add_cell(page, cells.first, "added = 'page'")
    # A notebook that was saved before the two were kept in step.
    earlier = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("earlier = 1")])
    earlier.metadata.kernelspec = KERNEL
    path, date = f"chapters/{CHAPTER}.ipynb", "2026-01-05T10:00Z"
    with_work(page, {"path": path, "last_modified": date, "format": "json", "content": earlier})

    lab = open_notebook(page)
    expect(lab.get_by_text(f"kept as “{CHAPTER} (earlier).ipynb”")).to_be_visible()
    assert lab.evaluate(SOURCES)[1:3] == ["edited = 'page'", "added = 'page'"]
    lab.locator(".jp-CodeCell .cm-content").first.click()
    retype(lab, "edited = 'notebook'")
    command(lab, "notebook:insert-cell-below")
    retype(lab, "between = 'notebook'")
    command(lab, "notebook:insert-cell-below")
    retype(lab, "A note of mine")
    expect(cells.nth(2)).to_contain_text("A note of mine")
    command(lab, "notebook:change-cell-to-markdown")
    expect(cells.nth(2)).to_contain_text("added = 'page'")
    assert [code_of(cells.nth(i)) for i in (0, 1)] == ["edited = 'notebook'", "between = 'notebook'"]
    type_in(page, cells.nth(2), "added = 'page again'")
    mine = ["edited = 'notebook'", "between = 'notebook'", "A note of mine", "added = 'page again'"]
    lab.wait_for_function(f"{SOURCES}.includes({mine[-1]!r})")
    assert lab.evaluate(SOURCES)[1:5] == mine
    leave(lab)

    cells.first.get_by_role("button", name="Reset").click()
    mine[0] = code_of(cells.first)
    notebook = nbformat.reads(saved_by(page.get_by_role("link", name="Download notebook")), 4)
    nbformat.validate(notebook)
    assert notebook == nbformat.read(download(page, "Download my notebook"), 4)
    assert [cell.source for cell in notebook.cells[2:6]] == mine
    sources = [cell.source for cell in notebook.cells[1:]]
    open_notebook(page).wait_for_function(f"sources => {SOURCES}.join() === sources.join()", arg=sources)
    exported = download(page, "Export").read_text("utf-8")
    assert all(text in exported for text in [*mine[1:], "earlier = 1"])

    def later_edition(route):
        book = route.fetch().json()
        book["cells"][1] |= {"id": "rewritten", "source": "# A new opening"}
        route.fulfill(json=book)

    page.route("**/_sources/**", later_edition)
    later = nbformat.reads(saved_by(page.get_by_role("link", name="Download notebook")), 4)
    assert [cell.source for cell in later.cells[1:6]] == ["# A new opening", *mine]


@pytest.mark.slow
def test_python_in_the_notebook_has_her_files_stops_and_leaves_no_dead_widget(visit):
    page = visit(CHAPTER)
    file = {"path": "chapters/a.csv", "last_modified": "2026-01-05T10:00Z", "format": "base64"}
    with_work(page, {**file, "content": "MQoyCjQK"})  # 1, 2 and 4
    lab = open_notebook(page)
    cell = lab.locator(".jp-Notebook .jp-CodeCell").first
    cell.locator(".cm-content").click()

    def run(code):
        retype(lab, code)
        lab.keyboard.press("ControlOrMeta+Enter")
        return cell.locator(".jp-OutputArea")

    expect(lab.locator("#jp-main-statusbar")).to_contain_text("Idle")
    expect(run("print(6 * 7)\nwhile True: pass")).to_contain_text("42")
    lab.locator("[data-command='notebook:interrupt-kernel']").click()
    expect(lab.get_by_text("it has been restarted")).to_be_visible()
    expect(lab.locator("#jp-main-statusbar")).to_contain_text("Idle")
    output = run("import tsbook as ts\nprint('sum', ts.read_series('a.csv').sum())\nts.explore.forecast()")
    expect(output).to_contain_text("sum 7.0")
    expect(cell.get_by_role("slider").first).to_be_visible()
    leave(lab)
    cell = open_notebook(page).locator(".jp-Notebook .jp-CodeCell").first
    expect(cell.locator(".jp-OutputArea img")).to_be_visible()
    expect(cell).not_to_contain_text("Loading widget")
