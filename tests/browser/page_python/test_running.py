"""Python in the page: what it shows, what it downloads, and how it stops and fails."""

import json
import zipfile
from pathlib import Path

import pytest
from browser.host import hosting
from browser.live_cells import add_cell, go_live, run_cell, type_in, wait_for_bar
from browser.waiting import expect

from tsbook.practice.bank import exercises

CHAPTER = "04-forecasting-arma"
FIT = """import tsbook as ts
fit = ts.fit(ts.load("lake_huron"), (1, 0, 1), mean="sample")
print(round(fit.aicc, 2))"""
AICC = "212.77"  # Brockwell and Davis
FLOODS = ["print('x' * 50)", "display(1); clear_output()"]
SAVED = Path(__file__).parents[2] / "files" / "saved"
READ = """import tsbook as ts
try:
    y = ts.read_series({data!r}, sheet={sheet!r})
    print(y.name, y.iloc[0])
except ts.InputError as error:
    print(error)"""
pytestmark = pytest.mark.usefixtures("patience")


@pytest.fixture
def page(profile, host):
    """A chapter with Python running. A start is slow, so it is the one that the last test left, if any."""
    if not profile.pages:
        profile.new_page().goto(f"{host.origin}/course/chapters/{CHAPTER}.html")
        go_live(profile.pages[0])
    yield profile.pages[0]
    assert not profile.faults


def run(page, code):
    return run_cell(page, page.locator(".cell").first, code)


def test_nothing_loads_before_the_press_and_a_failed_start_is_tried_again(profile, host):
    page = profile.new_page()
    page.goto(f"{host.origin}/course/chapters/{CHAPTER}.html")
    assert not [
        path for path, _ in host.sent if any(part in path for part in ("python/", "thebe", "live/", "_lite"))
    ]
    host.failing.append("scipy-")
    go_live(page, "Python could not start. scipy could not be downloaded (the server answered 503)")
    host.failing.clear()
    host.held.append("scipy-")
    go_live(page, "Downloading Python", "Try again")
    page.wait_for_function(
        "(({position}) => 0 <= position && position < 1)(document.querySelector('progress'))"
    )
    output = run(page, f"{FIT}\nfit.forecast(10).plot();")  # asked for while Python is still on its way
    host.release.set()
    wait_for_bar(page, "Running")
    expect(output.locator("img")).to_be_visible()
    expect(output).to_contain_text(AICC)
    assert sum(dict(host.sent).values()) <= 50e6
    expect(page.locator(".live-bar[data-rested]")).to_be_attached()


def test_every_kind_of_output_is_shown(page):
    expect(run(page, "import tsbook as ts\nts.ARIMA(phi=[0.25])").locator("mjx-container")).to_be_visible()
    expect(run(page, "ts.load('airline').to_frame().head(2)").locator("td").first).to_have_text("112.0")
    output = run(page, "from IPython.display import *\nMarkdown('A **bold** é $x_1 * y_1$')")
    expect(output.locator("strong")).to_have_text("bold")
    expect(output.locator("mjx-container")).to_be_visible()
    expect(run(page, r"Latex(r'$\phi_1$')").locator(".jp-RenderedLatex mjx-container")).to_be_visible()
    code = "import pandas as pd\nprint(pd.Timestamp('2024-07-01', tz='Europe/Paris').utcoffset())"
    expect(run(page, code)).to_have_text("2:00:00")

    output = run(page, "mine = ts.explore.forecast(ts.ARIMA(phi=[-0.35]))\nmine")
    expect(output.get_by_role("slider").first).to_have_value("-0.35")
    output.get_by_role("slider").first.fill("0.8")
    expect(run(page, "print(mine.model.phi[0])")).to_have_text("0.8")

    function = "def f(n=['2', '1', '0']): print(666 / int(n)); ts.plot([1, 2, 4])"
    output = run(page, f"import ipywidgets\n@ipywidgets.interact\n{function}")
    expect(output).to_contain_text("333.0")
    output.get_by_role("combobox").select_option("1")
    expect(output).to_contain_text("666.0")
    expect(output.locator("img")).to_have_count(1)
    output.get_by_role("combobox").select_option("0")
    expect(output).to_contain_text("ZeroDivisionError")

    expect(run(page, "input('Name?')")).to_contain_text("A page cannot wait for input()")
    expect(page.locator(".live-bar")).to_contain_text("Cell 1 stopped with RuntimeError.")
    frames = "from IPython.display import *\nfor i in range(50): display(1000 + i); clear_output(wait=True)"
    expect(run(page, frames)).to_have_text("1049")
    output = run(page, r"import sys; print('\r50%\r   \r', end='', file=sys.stderr); 6 * 7")
    expect(output).to_contain_text("42")
    expect(output.locator("[data-mime-type$=stderr]")).to_be_hidden()


def test_each_reader_is_fetched_when_a_file_needs_it(page, host):
    def shows(text, data, sheet=None):
        output = run(page, READ.format(data=data, sheet=sheet))
        expect(output).to_contain_text(text)

    def fetched():
        return [name for name in ("chardet", "calamine") if any(name in path for path, _ in host.sent)]

    shows("sales 51.0", b"month,sales\n2019-01,51\n2019-02,62")
    assert fetched() == []
    shows("продажи 51.0", "дата;продажи\n2019-01;51\n2019-02;62".encode("cp1251"))
    assert fetched() == ["chardet"]

    workbook = (SAVED / "libreoffice.ods").read_bytes()
    host.failing.append("calamine")
    shows("could not be downloaded", workbook, "Months")
    host.failing.clear()
    shows("Net sales 1204.567", workbook, "Months")
    shows("is damaged", (SAVED / "libreoffice.xls").read_bytes()[:3000])
    shows("Load 5.0", (SAVED / "libreoffice.xls").read_bytes(), "Hours")


def test_check_marks_the_readers_own_code(page):
    first = page.locator(".cell").first
    if first.get_by_role("button", name="Reset").is_visible():
        first.get_by_role("button", name="Reset").click()
        first.get_by_role("button", name="Run", exact=True).click()
    check, answer = page.locator(".check").last, page.locator(".tag_answer").last
    keys, reply = exercises()[check.get_attribute("data-exercise")], check.get_by_role("status")
    type_in(page, answer, "an unfinished answer")
    solution = page.locator(".solution .cell").last
    solution.evaluate("cell => cell.closest('details').open = true")
    solution.get_by_role("button", name="Run", exact=True).click()
    expect(solution.locator(".live-output")).to_contain_text("%")
    right = "\n".join(f"{name} = {key.answer}" for name, key in keys.items())
    tries = [
        ("misnamed = 0.5", "Set "),  # though the solution has run
        ("1 / 0", "ZeroDivisionError"),
        (right.replace("= ", "= 1e6 + "), "Not right"),
        (right, "✓"),
        ("misnamed = 0.5", "Set "),  # though her last try was right
    ]
    for code, outcome in tries:
        type_in(page, answer, code)
        check.get_by_role("button", name="Check").click()
        expect(reply).to_contain_text(outcome)
    expect(check.locator(".standing")).to_have_text("Done")
    assert page.evaluate("tsbookWork.attempts().map(({event}) => event)") == ["wrong", "right"]


@pytest.mark.parametrize("body", [FLOODS[0], pytest.param(FLOODS[1], marks=pytest.mark.slow)])
def test_a_stopped_loop_and_a_half_written_cell_hold_up_no_later_cell(page, tidy, host, body):
    cells, bar = page.locator("article .cell"), page.locator(".live-bar")
    run(page, "from IPython.display import *")
    add_cell(page, cells.nth(0), "for half in")
    output = run_cell(page, cells.nth(2), f"while True: {body}")
    if "clear" in body:
        page.wait_for_timeout(3000)
    else:
        expect(output).to_contain_text("too long to show")
        assert output.inner_text().count("\n") < 2010 and output.bounding_box()["height"] < 900
    host.sent.clear()
    page.get_by_role("button", name="Stop").click(timeout=20_000)
    wait_for_bar(page, "Stopped. Python is ready again")
    expect(cells.nth(2)).to_contain_text(f"while True: {body}")

    expect(run_cell(page, cells.nth(3), FIT)).to_have_text(AICC)
    assert not [path for path, _ in host.sent if path.endswith((".whl", ".wasm", ".zip"))], "loaded twice"
    expect(bar).to_contain_text("Cell 2 stopped with SyntaxError, and was passed over. Cell 3 was stopped")
    expect(cells.nth(1).get_by_text("Cell 2", exact=True)).to_be_visible()
    type_in(page, cells.nth(2), "mended = 7")
    expect(run_cell(page, cells.nth(3), "print(mended)")).to_have_text("7")


@pytest.mark.slow
def test_a_crash_and_a_failed_download_can_be_tried_again(page, tidy, host):
    run(page, "import os; os._exit(1)")
    expect(page.locator(".live-bar")).to_contain_text("Python has crashed. Your edits are kept.")
    go_live(page, button="Try again")
    host.failing.append("chardet")
    expect(run(page, "import chardet; print(chardet.__name__)")).to_contain_text(
        "chardet could not be downloaded"
    )
    host.failing.clear()
    expect(run(page, "import chardet; print(chardet.__name__)")).to_have_text("chardet")


@pytest.mark.slow
def test_a_full_disk_is_reported_and_python_still_runs(reader, host):
    page = reader(f"{host.origin}/course/chapters/{CHAPTER}.html")
    tools = page.context.new_cdp_session(page)
    tools.send("Storage.overrideQuotaForOrigin", {"origin": host.origin, "quotaSize": 1_000_000})
    go_live(page, "This browser has no room to keep Python")
    expect(run(page, FIT)).to_have_text(AICC)


@pytest.mark.slow
def test_statsmodels_is_fetched_by_the_cell_that_imports_it(visit, profile, host, published):
    from tsbook_tools.site.python.assemble import entry

    folder = published / "course/_static/python"
    with zipfile.ZipFile(wheel := published / "statsmodels-0-py3-none-any.whl", "w") as stand_in:
        stand_in.writestr("statsmodels/__init__.py", "answer = 6 * 7")
    listing = json.loads((folder / "files.json").read_text())
    others = [file for file in listing["files"] if file.get("package") != "statsmodels"]
    listing["files"] = [*others, {**entry(wheel), "name": f"../../../{wheel.name}"}]
    profile.route("**/files.json", lambda route: route.fulfill(json=listing))
    page = visit(CHAPTER)
    go_live(page)
    assert not [path for path, _ in host.sent if "statsmodels" in path]
    expect(run(page, "import statsmodels; print(statsmodels.answer)")).to_have_text("42")

    listing["files"] = others
    page = visit("other-tools")
    go_live(page)
    cell = page.locator(".cell", has_text="sm.tsa").first
    stored = cell.locator(".cell_output").inner_text()
    cell.get_by_role("button", name="Run", exact=True).click()
    expect(cell).to_contain_text("built without statsmodels. This cell cannot run here")
    expect(cell.locator(".cell_output pre").first).to_be_visible()
    assert cell.locator(".cell_output").inner_text() == stored
    profile.unroute("**/files.json")


def test_a_page_with_no_python_says_how_to_get_it(reader, published, sample_site):
    page = reader(published / f"course/chapters/{CHAPTER}.html")
    go_live(
        page, "A page opened from a file cannot start Python. Open the published book, or run “tsbook serve”"
    )
    with hosting(sample_site) as bare:
        page = reader(f"{bare.origin}/chapters/{CHAPTER}.html")
        go_live(page, "This copy of the book was built without Python.")
        expect(page.get_by_role("link", name="Open as a notebook")).to_have_count(0)


def test_a_coding_exercise_starts_python(visit, no_python):
    page = visit(CHAPTER)
    page.locator(".check").last.get_by_role("button", name="Write your code here").click()
    expect(page.locator(".tag_answer .CodeMirror").last).to_be_visible()
    wait_for_bar(page, "Starting Python")
