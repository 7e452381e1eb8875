"""A student's project on "Your own data", from a dropped file to a download, through Run all and Stop."""

import io
import json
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

pytestmark = pytest.mark.usefixtures("patience")
SAVED = Path(__file__).parents[2] / "files" / "saved"
AIRLINE = ts.load("airline")
TABLE = pd.DataFrame({"month": AIRLINE.index.to_timestamp(), "passengers": AIRLINE.to_numpy()})
# exp(predict(arima(log(AirPassengers), c(0, 1, 1), c(0, 1, 1)), 3)$pred) in R
FORECASTS = [450.42, 425.72, 479.01]


def press_run(cell):
    cell.get_by_role("button", name="Run", exact=True).click()


def test_her_file_and_choices_last_through_the_project(visit):
    page = visit("your-own-data")
    page.evaluate("document.documentElement.dataset.theme = 'dark'")
    cells, form = page.locator("article .cell"), page.locator(".tsbook-workbook")
    link = form.get_by_role("link", name="Download the forecast as CSV")
    methods = []
    page.context.on("request", lambda request: methods.append(request.method))

    # The file is dropped before Python has been asked for.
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
    run_cell(page, cells.nth(2), "print('looping')\nwhile True: pass")
    expect(cells.nth(2).locator(".live-output")).to_have_text("looping")
    expect(cells.nth(1).locator(".live-output")).to_contain_text("1949-01 to 1960-12")
    expect(cells.nth(1)).not_to_contain_text("Stale")
    expect(cells.nth(1).locator("figcaption")).to_be_hidden()
    page.get_by_role("button", name="Stop").click()
    wait_for_bar(page, "Stopped. Python is ready again")
    expect(cells.first).to_contain_text("these controls no longer work")
    assert cells.first.locator(".live-output").evaluate("output => output.inert")

    code = "form.forecast.table.to_csv('mine.csv')\nprint(len(y), len(ts.read_series('Fluggäste 1.xlsx')))"
    expect(run_cell(page, cells.nth(2), code)).to_have_text("144 144")
    expect(cells.first).not_to_contain_text("these controls no longer work")
    written = saved_by(cells.nth(2).get_by_role("button", name="Download mine.csv"))
    np.testing.assert_allclose(pd.read_csv(io.StringIO(written))["mean"], FORECASTS, atol=0.02)

    notebook = nbformat.reads(saved_by(page.get_by_role("link", name="Download notebook")), 4)
    nbformat.validate(notebook)
    outputs = [cell.outputs for cell in notebook.cells[1:] if cell.cell_type == "code"]
    assert "1949-01" in outputs[1][0].text and outputs[0] == outputs[3] == []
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
    drop(page.locator("h1"), "air.csv", TABLE.to_csv(index=False).encode())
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
