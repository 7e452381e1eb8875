"""A student uploads a file in JupyterLab, answers the form's questions and downloads a forecast."""

import os

import numpy as np
import pandas as pd
from browser.processes import ADDRESS, TSBOOK, running
from browser.waiting import expect

import tsbook as ts

NOTEBOOK = "jupyterapp.shell.currentWidget"
HOSTILE = "<img src=x onerror=window.ran=1> $a_1$"


def upload(page, name, text):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": text.encode("cp1252")})


def test_an_uploaded_file_becomes_a_downloaded_forecast(reader, tmp_path):
    airline = ts.load("airline")
    rows = [
        f"{month.strftime('01.%m.%Y')};{i % 7};{value:.0f},0"
        for i, (month, value) in enumerate(airline.items())
    ]
    text = "\r\n".join(["Fluggäste", "", f"Monat;Streiks;{HOSTILE}", *reversed(rows)])

    options = ["--no-browser", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"]
    home = {f"JUPYTER_{name}_DIR": str(tmp_path / name) for name in ("CONFIG", "DATA")}
    with running(
        [*TSBOOK, "lab", "--folder", tmp_path / "work", "--", *options], env=os.environ | home
    ) as lab:
        origin, token = lab.wait_for(ADDRESS).groups()
        page = reader(f"{origin}/lab/tree/chapters/your-own-data.ipynb?token={token}")
        page.wait_for_function(f"window.jupyterapp && {NOTEBOOK}?.sessionContext?.session?.kernel")
        page.locator(".jp-Notebook .jp-CodeCell .cm-content").first.click()
        page.keyboard.press("ControlOrMeta+Enter")
        form = page.locator(".tsbook-workbook")
        download = form.get_by_role("link", name="Download the forecast as CSV")
        expect(download).to_be_visible(timeout=120_000)

        upload(page, "typo.csv", text.replace("118,0", "11B,0"))
        form.get_by_label("Column").select_option(label=HOSTILE)
        expect(form.get_by_role("alert")).to_contain_text("'11B,0' on line 136")
        expect(download).to_be_hidden()

        upload(page, "passengers.csv", text)
        expect(form.get_by_role("alert")).to_contain_text("Choose above")
        form.get_by_label("Column").select_option(label=HOSTILE)
        expect(form).to_contain_text(f"144 values of “{HOSTILE}”, none missing. The first is 112 at 1949-01")
        form.get_by_label("Take logs").check()
        for order in "qQ":
            form.get_by_label(order, exact=True).fill("1")
        form.get_by_role("button", name="Fit these orders").click()
        expect(form).to_contain_text("ARIMA(0,1,1)(0,1,1)[12]")
        expect(form).to_contain_text("Consistent with white noise")
        expect(form.locator("mjx-container")).to_be_visible()
        with page.expect_download() as saved:
            download.click()
        table = pd.read_csv(saved.value.path())
        assert not page.evaluate("window.ran")
        page.close()

    assert table["time"].tolist()[:3] == ["1961-01", "1961-02", "1961-03"]
    # exp(predict(arima(log(AirPassengers), c(0, 1, 1), c(0, 1, 1)), 3)$pred) in R
    np.testing.assert_allclose(table["forecast"][:3], [450.42, 425.72, 479.01], atol=0.02)
