"""Python in the page: what it shows, what it downloads, and how it stops and fails."""

import io
import json
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from browser.host import hosting
from browser.live_cells import SLOW, go_live, run_cell, type_in, wait_for_bar
from browser.waiting import expect
from playwright import sync_api

import tsbook as ts
from tsbook.practice.bank import exercises

CHAPTER = "04-forecasting-arma"
FIT = """import tsbook as ts
fit = ts.fit(ts.load("lake_huron"), (1, 0, 1), mean="sample")
print(round(fit.aicc, 2))"""
AICC = "212.77"  # Brockwell and Davis
FLOODS = ["print('x' * 50)", "display(1); clear_output()"]
SAVED = Path(__file__).parents[2] / "files" / "saved"
DROP = """(target, [name, bytes]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  target.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""


@pytest.fixture(autouse=True)
def patience():
    sync_api.expect.set_options(timeout=SLOW / 2)
    yield
    sync_api.expect.set_options(timeout=30_000)


@pytest.fixture
def page(visit):
    page = visit(CHAPTER)
    go_live(page)
    return page


def run(page, code):
    return run_cell(page, page.locator(".cell").first, code)


def test_nothing_loads_before_the_press_and_nothing_large_loads_twice(visit, host):
    page = visit(CHAPTER)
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

    host.sent.clear()
    page = visit("05-forecasting-arima")
    go_live(page)
    expect(run(page, f"{FIT}\nfit.forecast(10).plot();").locator("img")).to_be_visible()
    assert not [path for path, _ in host.sent if path.endswith((".whl", ".wasm", ".zip", ".mjs"))]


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


@pytest.mark.parametrize("body", ["pass", *(pytest.param(flood, marks=pytest.mark.slow) for flood in FLOODS)])
def test_stop_ends_an_endless_loop_and_the_edit_survives(page, body):
    code = f"from IPython.display import *\nprint(6 * 7)\nwhile True: {body}"
    output = run(page, code)
    if "clear" in body:
        page.wait_for_timeout(3000)
    else:
        expect(output).to_contain_text("too long to show" if "print" in body else "42")
    page.get_by_role("button", name="Stop").click(timeout=20_000)
    wait_for_bar(page, "Stopped. Python is ready again")
    expect(page.locator(".cell").first).to_contain_text(f"while True: {body}")
    expect(run(page, FIT)).to_have_text(AICC)


@pytest.mark.slow
def test_a_crash_and_a_failed_download_can_be_tried_again(page, host):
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


def test_a_dropped_workbook_becomes_a_downloaded_forecast(visit, host):
    airline = ts.load("airline")
    table = pd.DataFrame({"month": airline.index.to_timestamp(), "passengers": airline.to_numpy()})
    table.to_excel(workbook := io.BytesIO(), index=False)
    page = visit("your-own-data")
    go_live(page)
    page.get_by_role("button", name="Run", exact=True).first.click()
    form = page.locator(".tsbook-workbook")
    download = form.get_by_role("link", name="Download the forecast as CSV")
    expect(download).to_be_visible()
    sent = []
    page.context.on("request", lambda request: sent.append(request.method))

    form.evaluate(DROP, ["Fluggäste 1.xlsx", list(workbook.getvalue())])
    expect(form).to_contain_text("144 values of “passengers”, none missing. The first is 112 at 1949-01")
    form.get_by_label("Take logs").check()
    form.get_by_role("button", name="Search for a model").click()
    expect(form).to_contain_text("ARIMA(0,1,1)(0,1,1)[12]")
    expect(form).to_contain_text("Consistent with white noise")
    with page.expect_download() as saved:
        download.click()
    # exp(predict(arima(log(AirPassengers), c(0, 1, 1), c(0, 1, 1)), 3)$pred) in R
    np.testing.assert_allclose(
        pd.read_csv(saved.value.path())["forecast"][:3], [450.42, 425.72, 479.01], atol=0.02
    )

    with page.expect_file_chooser() as chooser:
        form.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files(
        {"name": "a.csv", "mimeType": "text/csv", "buffer": table[:60].to_csv(index=False).encode()}
    )
    expect(form).to_contain_text("a.csv: 60 values")
    expect(run(page, "print(len(ts.read_series('Fluggäste 1.xlsx')))")).to_have_text("144")
    for name in ("libreoffice.xls", "libreoffice.ods"):
        page.locator("h1").evaluate(DROP, [name, list((SAVED / name).read_bytes())])
        expect(page.locator(".live-bar")).to_contain_text(name)
        code = f"print('{name}', ts.read_series('{name}', sheet='Months').iloc[0])"
        expect(run(page, code)).to_have_text(f"{name} 1204.567")
    assert set(sent) <= {"GET"}


@pytest.mark.slow
def test_a_chapter_opens_as_a_notebook_on_the_same_files(page, host):
    host.sent.clear()
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Open as a notebook").click()
    lab = opened.value
    expect(lab.locator(".jp-Notebook h1").first).to_contain_text("Forecasting with ARMA models")
    expect(lab.locator("#jp-main-statusbar")).to_contain_text("Idle")
    cell = lab.locator(".jp-Notebook .jp-CodeCell").first
    cell.locator(".cm-content").fill(f"{FIT}\nts.explore.forecast(fit.model)")
    lab.keyboard.press("ControlOrMeta+Enter")
    expect(cell.locator(".jp-OutputArea")).to_contain_text(AICC)
    expect(cell.get_by_role("slider").first).to_be_visible()
    assert not [path for path, size in host.sent if path.endswith((".whl", ".wasm")) and size > 2e6]


def test_a_page_with_no_python_says_how_to_get_it(reader, published, sample_site):
    page = reader(published / f"course/chapters/{CHAPTER}.html")
    go_live(
        page, "A page opened from a file cannot start Python. Open the published book, or run “tsbook serve”"
    )
    with hosting(sample_site) as bare:
        page = reader(f"{bare.origin}/chapters/{CHAPTER}.html")
        go_live(page, "This copy of the book was built without Python.")
        expect(page.get_by_role("link", name="Open as a notebook")).to_have_count(0)


def test_check_starts_python_and_marks_the_readers_own_code(visit):
    page = visit(CHAPTER)
    check, answer = page.locator(".check").last, page.locator(".tag_answer").last
    keys, reply = exercises()[check.get_attribute("data-exercise")], check.get_by_role("status")
    check.get_by_role("button", name="Write your code here").click()
    type_in(page, page.locator(".tag_answer").first, "an unfinished answer")
    right = "\n".join(f"{name} = {key.answer}" for name, key in keys.items())
    tries = {
        "pass": "Set ",
        "1 / 0": "ZeroDivisionError",
        right.replace("= ", "= 1e6 + "): "Not right",
        right: "✓",
    }
    for code, outcome in tries.items():
        type_in(page, answer, code)
        check.get_by_role("button", name="Check").click()
        expect(reply).to_contain_text(outcome)
    expect(check.locator(".standing")).to_have_text("Done")
    assert page.evaluate("tsbookWork.attempts().map(({event}) => event)") == ["wrong", "right"]
    assert page.locator(".solution .has-run").count() == 0
