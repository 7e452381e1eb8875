"""Python in the page: what it shows, what it downloads, and how it stops and fails.

The tests share one download, and most share one running page.
"""

import io
import json
import zipfile
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest
from browser.live_cells import drop, go_live, run_cell, wait_for_bar
from browser.pages import barriers
from browser.saved_work import download, saved_by
from browser.waiting import expect

import tsbook as ts

CHAPTER = "your-own-data"
FIT = """import tsbook as ts
fit = ts.fit(ts.load("lake_huron"), (1, 0, 1), mean="sample")
print(round(fit.aicc, 2))"""
AICC = "212.77"  # Brockwell and Davis
AIRLINE = ts.load("airline")
TABLE = pd.DataFrame({"month": AIRLINE.index.to_timestamp(), "passengers": AIRLINE.to_numpy()})
# exp(predict(arima(log(AirPassengers), c(0, 1, 1), c(0, 1, 1)), 3)$pred) in R
FORECASTS = [450.42, 425.72, 479.01]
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
    """A page with Python running. A start is slow, so it is the one that the last test left, if any."""
    if not profile.pages:
        profile.new_page().goto(f"{host.origin}/course/chapters/{CHAPTER}.html")
        go_live(profile.pages[0])
    yield profile.pages[0]
    assert not profile.faults


def run(page, code):
    return run_cell(page, page.locator(".cell").first, code)


def test_nothing_loads_before_the_press_and_a_failed_start_is_tried_again(profile, host, site):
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
    chapter = (site / "chapters/04-forecasting-arma.html").stat().st_size  # the budget is for a longer page
    assert sum(size for path, size in dict(host.sent).items() if CHAPTER not in path) + chapter <= 50e6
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
    expect(run(page, "print(ts.practice.check('4.7').feedback)")).to_contain_text("in your code")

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


def press_run(cell):
    cell.get_by_role("button", name="Run", exact=True).click()


def test_her_file_and_choices_last_through_the_project(page, tidy, host):
    page.evaluate("document.documentElement.dataset.theme = 'dark'")
    cells, form = page.locator("article .cell"), page.locator(".tsbook-workbook")
    link = form.get_by_role("link", name="Download the forecast as CSV")
    methods = []
    page.context.on("request", lambda request: methods.append(request.method))

    if (reset := cells.first.get_by_role("button", name="Reset", exact=True)).is_visible():
        reset.click()
    TABLE.to_excel(workbook := io.BytesIO(), index=False)
    drop(page.locator("h1"), "Fluggäste 1.xlsx", workbook.getvalue())
    expect(form).to_contain_text("144 values of “passengers”, none missing. The first is 112 at 1949-01")
    expect(cells.nth(1)).to_contain_text("Stale")
    expect(page.get_by_role("button", name="Run all")).to_be_visible()
    form.get_by_label("Take logs").check()
    for order in "qQ":
        form.get_by_label(order, exact=True).fill("1")
    form.get_by_role("button", name="Fit these orders").click()
    expect(form.locator("mjx-container")).to_be_visible()
    expect(link).to_be_visible()
    assert barriers(page, ".tsbook-workbook") == []
    form.get_by_label("Steps ahead").fill("3")
    np.testing.assert_allclose(pd.read_csv(io.StringIO(saved_by(link)))["forecast"], FORECASTS, atol=0.02)

    # A later cell works on her series, and has to be stopped.
    run_cell(page, cells.nth(2), "while True: print('x' * 50)")
    flood = cells.nth(2).locator(".live-output")
    expect(flood).to_contain_text("too long to show")
    assert flood.inner_text().count("\n") < 2010 and flood.bounding_box()["height"] < 900
    expect(cells.nth(1).locator(".live-output")).to_contain_text("1949-01 to 1960-12")
    expect(cells.nth(1)).not_to_contain_text("Stale")
    expect(cells.nth(1).locator("figcaption")).to_be_hidden()
    host.sent.clear()
    page.get_by_role("button", name="Stop").click()
    wait_for_bar(page, "Stopped. Python is ready again")
    expect(cells.first).to_contain_text("these controls no longer work")
    assert cells.first.locator(".live-output").evaluate("output => output.inert")

    expect(run_cell(page, cells.nth(3), "print(len(y))")).to_have_text("144")
    expect(page.locator(".live-bar")).to_contain_text("Cell 3 was stopped before, and was passed over")
    assert not [path for path, _ in host.sent if path.endswith((".whl", ".wasm", ".zip"))], "loaded twice"
    cells.nth(3).get_by_role("button", name="Reset").click()

    code = "form.forecast.table.to_csv('mine.csv')\nprint(len(y), len(ts.read_series('Fluggäste 1.xlsx')))"
    expect(run_cell(page, cells.nth(2), code)).to_have_text("144 144")
    expect(cells.first).not_to_contain_text("these controls no longer work")
    written = saved_by(cells.nth(2).get_by_role("button", name="Download mine.csv"))
    np.testing.assert_allclose(pd.read_csv(io.StringIO(written))["mean"], FORECASTS, atol=0.02)

    notebook = nbformat.reads(saved_by(page.get_by_role("link", name="Download notebook")), 4)
    nbformat.validate(notebook)
    outputs = [cell.outputs for cell in notebook.cells[1:] if cell.cell_type == "code"]
    assert "1949-01" in outputs[1][0].text and outputs[0] == outputs[4] == []
    assert "widget-view" not in str(outputs)

    # A second file, by the button.
    with page.expect_file_chooser() as chooser:
        form.get_by_role("button", name="Upload a file").click()
    short = TABLE[:60].to_csv(index=False).encode()
    chooser.value.set_files({"name": "a.csv", "mimeType": "text/csv", "buffer": short})
    expect(form).to_contain_text("60 values")
    expect(cells.nth(1)).to_contain_text("Stale")
    expect(run_cell(page, cells.nth(2), "print(len(y), len(ts.read_series('a.csv')))")).to_have_text("60 60")
    drop(page.locator("h1"), "a.csv", TABLE[:50].to_csv(index=False).encode())
    expect(cells.nth(2)).to_contain_text("Stale")
    press_run(cells.nth(2))
    expect(cells.nth(2).locator(".live-output")).to_have_text("50 50")
    kept = {Path(file["path"]).name for file in json.loads(download(page, "Export").read_bytes())["files"]}
    assert kept == {"Fluggäste 1.xlsx", "a.csv", "mine.csv", "workbook-choices.json"}
    assert set(methods) <= {"GET"}


@pytest.mark.slow
def test_run_all_after_a_reload_is_on_her_data_until_she_removes_the_file(visit):
    page = visit("your-own-data")
    cells, form = page.locator("article .cell"), page.locator(".tsbook-workbook")
    drop(page.locator("h1"), "air.csv", TABLE.to_csv(index=False).encode())  # before Python is asked for
    expect(form).to_contain_text("144 values")
    page.get_by_role("button", name="Your work").click()
    expect(page.get_by_role("dialog")).to_contain_text("workbook-choices.json")
    page.reload()
    go_live(page)
    page.get_by_role("button", name="Run all").click()
    expect(cells.last.locator(".live-output")).not_to_be_empty()
    expect(cells.nth(1).locator(".live-output")).to_contain_text("1949-01 to 1960-12")
    expect(page.locator(".stale")).to_have_count(0)

    page.on("dialog", lambda question: question.accept())
    page.get_by_role("button", name="Your work").click()
    page.get_by_role("button", name="Remove air.csv").click()
    expect(page.get_by_role("dialog")).not_to_contain_text("air.csv")
    page.get_by_role("button", name="Close").click()
    press_run(cells.first)
    expect(form.get_by_role("alert")).to_contain_text("Upload it again")

    for name in ("libreoffice.xls", "libreoffice.ods"):
        drop(page.locator("h1"), name, (SAVED / name).read_bytes())
        expect(page.locator(".live-bar")).to_contain_text(name)
        code = f"print('{name}', ts.read_series('{name}', sheet='Months').iloc[0])"
        expect(run_cell(page, cells.first, code)).to_have_text(f"{name} 1204.567")


@pytest.mark.slow
def test_a_flood_of_displays_can_be_stopped(page, tidy):
    run(page, "from IPython.display import *\nwhile True: display(1); clear_output()")
    page.wait_for_timeout(3000)
    page.get_by_role("button", name="Stop").click(timeout=20_000)
    wait_for_bar(page, "Stopped. Python is ready again")
    expect(run(page, FIT)).to_have_text(AICC)


@pytest.mark.slow
def test_python_starts_again_after_a_crash(page, tidy):
    run(page, "import os; os._exit(1)")
    expect(page.locator(".live-bar")).to_contain_text("Python has crashed. Your edits are kept.")
    go_live(page, button="Try again")
    expect(run(page, FIT)).to_have_text(AICC)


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
