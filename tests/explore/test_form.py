"""The workbook's form, worked through its widgets. tests/browser/test_workbook.py has it in JupyterLab."""

import datetime
import gzip

import pytest
from files.workbooks import as_zip

import tsbook as ts

LAKE = ts.load("lake_huron")
CSV = LAKE.to_csv().encode()


@pytest.fixture(scope="module")
def form():
    """Each test starts with an upload, which clears what the last one left."""
    return ts.explore.workbook(ts.load("hormone"))


def upload(form, content):
    now = datetime.datetime.now()
    form._upload.value = [
        {"name": "a.csv", "type": "", "size": 0, "content": memoryview(content), "last_modified": now}
    ]


def shown(form):
    return "".join(panel.value for panel in form._panels.values())


def test_the_interval_is_empirical_unless_another_is_chosen(form):
    upload(form, CSV)
    form._fit()
    assert form.forecast.table.equals(form.fit.forecast(10, interval="empirical").table)
    assert "earlier origins" in form._panels["forecast"].value
    form._kind.value = "plug-in"
    assert form.forecast.table.equals(form.fit.forecast(10).table)


def test_each_doubt_is_a_question(form):
    block = b"112 118 132\n129 121 135\n148 148 136\n119 104 118"
    upload(form, as_zip({"a.csv": CSV, "b.zip": as_zip({"c.csv": CSV, "d.dat": block})}))
    for answer in ("b.zip", "b.zip/d.dat", "several numbers", "one series, line after line"):
        assert form.series is None and "Choose below" in form._panels["read"].value
        form._questions.children[-1].label = answer
    assert form.series.tolist() == list(map(int, block.split()))


def test_a_file_that_cannot_be_modelled_gets_a_reason_and_no_stale_forecast(form):
    cases = {
        b"x\n1\n2": "observations",
        b"\0\1\2": "not text",
        b"<script>,b\n1.5,2.5\n2.5,4.5": "&lt;script&gt;",
    }
    for content, cause in cases.items():
        upload(form, content)
        form._search()
        assert cause in shown(form) and "<script" not in shown(form)
        assert form.forecast is None and "download" not in shown(form)


def test_a_seasonal_difference_asks_for_a_period_and_then_works(form):
    upload(form, CSV)
    form._orders["D"].value = 1
    assert "needs a period: set s" in shown(form) and "<img" not in form._panels["look"].value
    form._period.value = 4
    assert "needs a period" not in shown(form) and "<img" in form._panels["look"].value


def test_a_file_past_a_limit_stops_step_1_until_a_part_of_it_is_saved(form):
    def with_columns(extra):
        return b"".join(line + extra + b"\n" for line in CSV.splitlines())

    cases = {
        "50 MB": with_columns((b"," + b"a" * 999) * 510),
        "once unpacked, is over the limit": gzip.compress(with_columns((b"," + b"a" * 999) * 510), 1),
        "20,000 columns: save just the part that you need": with_columns(b",1" * 20_000),
    }
    for advice, content in cases.items():
        upload(form, content)
        form._fit()
        assert advice in shown(form) and "finish step 1 first" in shown(form)
        assert form.series is None
    upload(form, with_columns(b""))
    form._fit()
    assert form.series.to_dict() == LAKE.to_dict() and form.forecast.mean.index[0] == 1973
    assert 'role="alert"' not in shown(form)
