"""The workbook's form, worked by the messages that a browser sends, under ipywidgets 8 or 7.

tests/browser/test_workbook.py has it in JupyterLab.
"""

import gzip
import os
import subprocess
import sys
from pathlib import Path

import ipywidgets
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from files.workbooks import as_zip
from IPython.core.formatters import DisplayFormatter

import tsbook as ts
from tsbook.explore.form import panels, workbook

LAKE = ts.load("lake_huron")
CSV = LAKE.to_csv().encode()
TWO = pd.DataFrame({"level": LAKE, "height": LAKE + 570}).to_csv().encode()


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("TSBOOK_FORM_CHOICES")
    monkeypatch.setattr(panels, "png", lambda ax: plt.close(ax.figure))  # drawing is most of the time
    monkeypatch.setattr(workbook, "load", lambda name: ts.load("hormone"))  # a quicker example


@pytest.fixture
def form():
    return ts.explore.workbook()


def upload(form, content, name="a.csv"):
    about = {"name": name, "type": "", "size": len(content)}
    if ipywidgets.__version__.startswith("7."):
        count = form._upload._counter + 1
        form._upload.set_state({"metadata": [about], "data": [memoryview(content)], "_counter": count})
    else:
        form._upload.set_state({"value": [{**about, "content": memoryview(content), "last_modified": 0}]})


def press(form, name):
    parts = (part for child in form.children for part in getattr(child, "children", []))
    next(part for part in parts if part.description == name).click()


def choose(form, **settings):
    for name, value in settings.items():
        form._controls[name].value = value


def shown(form):
    return "".join(getattr(child, "value", "") for child in form.children)


def downloaded(form, monkeypatch):
    sent = []
    monkeypatch.setattr(form._download, "send", sent.append)
    form._download._handle_custom_msg({}, [])
    return sent[0]["csv"]


def test_the_form_is_displayed_as_a_widget(form, monkeypatch):
    published = []
    monkeypatch.setattr(
        "ipywidgets.widgets.widget.display", lambda data, raw: published.append(data), raising=False
    )
    data = DisplayFormatter().format(form)[0] or published[0]
    assert data["application/vnd.jupyter.widget-view+json"]["model_id"] == form.model_id
    assert not list(Path().iterdir())


def test_the_forecast_and_its_download_follow_the_settings(form, monkeypatch):
    upload(form, CSV)
    assert downloaded(form, monkeypatch) is None
    press(form, "Fit these orders")
    assert form.forecast.table.equals(form.fit.forecast(10, interval="empirical").table)
    choose(form, kind="plug-in", h=3)
    assert form.forecast.table.equals(form.fit.forecast(3).table)
    assert [line[:4] for line in downloaded(form, monkeypatch).split()] == ["time", "1973", "1974", "1975"]
    choose(form, p=1)
    assert (form.fit, form.forecast, downloaded(form, monkeypatch)) == (None, None, None)


def test_the_form_offers_the_forecast_in_one_call_first():
    form = ts.explore.workbook(LAKE)
    press(form, next(iter(workbook.METHODS)))
    choose(form, h=3, level=0.8)
    made = ts.forecast(LAKE, 3, 0.8)
    assert form.forecast.table.equals(made.table) and form.fit.name == made.models[0].name
    assert made.steps[0] in shown(form) and form._controls["kind"].layout.display == "none"
    press(form, "Search for a model")
    assert form.forecast.table.equals(form.fit.forecast(3, 0.8, interval="empirical").table)
    assert form._controls["kind"].layout.display is None


def test_a_rerun_takes_up_the_file_the_replies_and_the_choices(form):
    upload(form, TWO)
    form._questions.children[0].label = "height"
    choose(form, logs=True, d=0, p=2)
    press(form, "Fit these orders")
    choose(form, h=3, level=0.8, kind="plug-in")
    again = ts.explore.workbook()
    np.testing.assert_allclose(again.series, LAKE + 570)
    expected = ts.fit(LAKE + 570, (2, 0, 0), transform="log").forecast(3, 0.8)
    np.testing.assert_allclose(again.forecast.table, expected.table, rtol=1e-5)
    assert again._data_id == form._data_id != ""
    again._questions.children[0].label = "level"
    assert again.series.iloc[0] == LAKE.iloc[0] and again._data_id != form._data_id

    given = ts.explore.workbook(LAKE[:30])
    choose(given, h=5)
    assert len(given.series) == 30 and ts.explore.workbook().series.name == "level"


def test_a_file_that_has_gone_is_never_swapped_for_the_example(form):
    upload(form, CSV)
    Path("a.csv").unlink()
    again = ts.explore.workbook()
    assert again.series is None and "a.csv" in shown(again) and "Upload it again" in shown(again)
    press(again, "Back to the example")
    assert ts.explore.workbook().series.equals(ts.load("hormone"))


def test_an_upload_can_be_read_by_name_and_writes_over_no_other_file(form):
    for length in (20, 30):  # as when she corrects the file
        upload(form, LAKE[:length].to_csv().encode(), "../lake.csv")
        assert len(ts.read_series("lake.csv")) == length
    Path("hers.csv").write_bytes(CSV)
    for content in (CSV, TWO):
        upload(form, content, "hers.csv")
    assert Path("hers.csv").read_bytes() == CSV and Path("hers (2).csv").read_bytes() == TWO
    assert "hers (2).csv" in shown(form)


def test_a_file_that_cannot_be_saved_is_still_read(form):
    Path("a.csv").mkdir()
    upload(form, CSV)
    assert len(form.series) == len(LAKE) and "could not be saved" in shown(form)


def test_it_shows_what_was_read_and_how_as_text(form, monkeypatch):
    y = LAKE.copy()
    y.attrs["read"] = ["Values from the column <b>.", "Dates are day first."]
    monkeypatch.setattr(workbook, "read_series", lambda content: y)
    upload(form, CSV)
    assert "<li>Values from the column &lt;b&gt;.</li><li>Dates are day first.</li>" in shown(form)
    assert "98 values" in shown(form) and "10.38 at 1875" in shown(form)


def test_another_kind_of_model_needs_only_an_entry_among_the_methods(monkeypatch):
    monkeypatch.setitem(workbook.METHODS, "Smooth", lambda y, **_: ts.holt_winters(y))
    press(form := ts.explore.workbook(LAKE), "Smooth")
    assert form.forecast.table.equals(ts.holt_winters(LAKE).forecast(10, interval="empirical").table)


def test_each_doubt_is_a_question(form):
    block = b"112 118 132\n129 121 135\n148 148 136\n119 104 118"
    upload(form, as_zip({"a.csv": CSV, "b.zip": as_zip({"c.csv": CSV, "d.dat": block})}))
    for answer in ("b.zip", "b.zip/d.dat", "several numbers", "one series, line after line"):
        assert form.series is None and "Choose above" in shown(form)
        form._questions.children[-1].label = answer
    assert form.series.tolist() == ts.explore.workbook().series.tolist() == list(map(int, block.split()))
    form._questions.children[0].label = "a.csv"
    assert len(form._questions.children) == 1 and len(form.series) == len(LAKE)


def test_a_file_that_cannot_be_modelled_gets_a_reason_and_no_stale_forecast(form):
    cases = {
        b"x\n1\n2": "observations",
        b"\0\1\2": "finish step 1 first",
        b"<script>,b\n1.5,2.5\n2.5,4.5": "&lt;script&gt;",
        gzip.compress(b"1," * 26_000_000, 1): "50 MB",
    }
    for content, cause in cases.items():
        upload(form, content)
        press(form, "Search for a model")
        assert cause in shown(form) and "<script" not in shown(form)
        assert form.forecast is None and form._download.layout.display == "none"


def test_a_seasonal_difference_asks_for_a_period_and_then_works(form):
    choose(form, D=1)
    assert "needs a period: set s" in shown(form) and "<img" not in form._panels["look"].value
    choose(form, s=4)
    assert "needs a period" not in shown(form) and "<img" in form._panels["look"].value


@pytest.mark.slow
def test_all_of_this_holds_with_colabs_ipywidgets(tmp_path):
    install = [sys.executable, "-m", "uv", "pip", "install", "--no-deps", "--target", tmp_path]
    subprocess.run([*install, "ipywidgets==7.7.1", "ipython-genutils"], check=True)
    tests = "import ipywidgets, pytest; assert ipywidgets.__version__ == '7.7.1'; exit(pytest.main())"
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    subprocess.run([sys.executable, "-c", tests, __file__], env=environment, check=True)
