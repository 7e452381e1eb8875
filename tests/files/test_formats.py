"""Workbooks, archives and DataFrames."""

import gzip
import io
import struct
import subprocess
import sys
import tarfile
import tracemalloc
import zipfile
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from files.workbooks import WRITERS, as_ods, as_xls, as_xlsx, as_zip, ods_of

import tsbook as ts
from tsbook.series.calendar import label

NA = np.nan
# One workbook, saved in each format by LibreOffice 7.4: merged and repeated cells, a comment, and formulas.
SAVED = Path(__file__).parent / "saved"
CSV, OTHER = b"year,x\n2019,5\n2020,7\n2021,6\n", b"year,x\n2019,8\n2020,9\n2021,4\n"
ROWS = [["year", "x"], [2019, 5], [2020, 7], [2021, 6]]


def refusal(source, cause, **options):
    with pytest.raises(ts.InputError, match=cause) as caught:
        ts.read_series(source, **options)
    return caught.value


@pytest.mark.parametrize("name", ["libreoffice.xls", "libreoffice.ods"])
def test_a_workbook_as_a_spreadsheet_saves_it(name, capsys):
    assert refusal(SAVED / name, "sheet=").choices == ["Months", "Hours", "Faulty"]
    y = ts.read_series(SAVED / name, sheet="Months")
    np.testing.assert_array_equal(y, [1204.567, 1204.567, 2409.134, NA, NA, 0.5])
    assert (y.name, label(y.index[0])) == ("Net sales", "2019-01")
    y = ts.read_series(SAVED / name, sheet="Hours")
    assert (y.tolist(), label(y.index[-1])) == ([5, 5, 7, 6], "2019-06-02 01:00:00")
    refusal(SAVED / name, "'#DIV/0!' on line 3", sheet="Faulty")
    assert ts.read_series(SAVED / name, sheet="Hidden").tolist() == [5, 7, 6]
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize("form", WRITERS)
def test_whole_numbers_in_a_workbook_may_be_dates(form):
    y = ts.read_series(WRITERS[form](A=[["m", "x"], [201911, 5], [201912, 7], [202001, 6]]))
    assert (label(y.index[0]), y.tolist()) == ("2019-11", [5, 7, 6])


@pytest.mark.parametrize("form", WRITERS)
def test_a_workbook_may_have_several_values_a_row(form):
    y = ts.read_series(WRITERS[form](A=[[None, 5, 7, 6, 4], [None, 9, 3, 8], [None, 2]]))
    np.testing.assert_array_equal(y, [5, 7, 6, 4, 9, 3, 8, NA, 2])


def test_no_workbook_reader_is_loaded_for_a_csv_file():
    readers = {"chardet", "python_calamine"}
    code = f"import sys, tsbook; tsbook.read_series({CSV}); print({readers} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def ods_row(rows=1, columns=1, cell='office:value-type="float" office:value="5"'):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}" {cell}/>'
    return f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'


def ods_table(*rows):
    return ods_of(f'<table:table table:name="A">{"".join(rows)}</table:table>')


def test_the_empty_rows_that_end_an_ods_sheet_cost_nothing():
    assert ts.read_series(ods_table(ods_row(3), ods_row(10**12, 10**12, ""))).tolist() == [5, 5, 5]


def circular_xls():
    """A small workbook whose chain of sectors leads back to its own start."""
    data = bytearray((SAVED / "libreoffice.xls").read_bytes())
    struct.pack_into("<i", data, 56, 2**20)  # the size below which a stream is kept in small sectors
    struct.pack_into("<i", data, 512 * (struct.unpack_from("<i", data, 60)[0] + 1), 0)
    return bytes(data)


def understated():
    """A zip that claims a hundred bytes for its sixty million."""
    data = bytearray(as_zip({"a.csv": b"1" * 60_000_000}))
    struct.pack_into("<I", data, data.rindex(b"PK\x01\x02") + 24, 100)
    return bytes(data)


def repeated_text():
    """A workbook that stores one long text once, and uses it in ten thousand cells."""
    sheet = '<row><c t="s"><v>0</v></c></row>' * 10_000
    text = f"<sst><si><t>{'a' * 30_000}</t></si></sst>"
    return as_zip(
        {"[Content_Types].xml": "", "xl/sharedStrings.xml": text, "xl/worksheets/sheet1.xml": sheet}
    )


def with_password():
    data = bytearray(as_zip({"a.csv": CSV}))
    data[data.rindex(b"PK\x01\x02") + 8] |= 1
    return bytes(data)


REFUSED = {
    "ods rows": (lambda: ods_table(ods_row(10**12)), "1,048,576 lines"),
    "ods rows before a value": (lambda: ods_table(ods_row(10**12, 1, ""), ods_row()), "1,048,576 lines"),
    "ods columns": (lambda: ods_table(ods_row(1, 10**12)), "20,000 columns"),
    "ods cells": (lambda: ods_table(ods_row(10**6, 10**4)), "5,000,000 cells"),
    "ods text": (lambda: ods_table(ods_row(10**4, 100, f'office:string-value=" {"a" * 10**5}"')), "50 MB"),
    "xls corners": (lambda: as_xls(A=[[1] * 256, *[[]] * 60_000, [1]]), "5,000,000 cells"),
    "xlsx text": (repeated_text, "50 MB"),
    "ods size": (lambda: ods_of(" " * 50_000_000), "once unpacked"),
    "ods entities": (lambda: ods_of("&a;", '<!DOCTYPE d [<!ENTITY a "b">]>'), "empty"),
    "ods nesting": (lambda: ods_of("<a>" * 10**6), "empty"),
    "a text document": (lambda: ods_of("<text:p>Dear reader</text:p>"), "document"),
    "a Word document": (lambda: as_zip({"[Content_Types].xml": "", "word/document.xml": ""}), "document"),
    "a circle in an xls": (circular_xls, "damaged"),
    "a web page named .xls": (lambda: b"<html><table><tr><td>5", "whatever its name"),
    "gzip size": (lambda: gzip.compress(b"1" * 1_000_000) * 2000, "once unpacked.* 50 MB"),
    "zip size": (lambda: as_zip({"a.csv": b"1" * 60_000_000}), "once unpacked.* 50 MB"),
    "a false size": (understated, "damaged"),
    "parts": (lambda: as_zip(dict.fromkeys(map(str, range(10_001)), "")), "10,000 parts"),
    "nesting": (lambda: gzip.compress(gzip.compress(gzip.compress(gzip.compress(CSV)))), "3 archives"),
    "bzip2 in a zip": (lambda: as_zip({"a.csv": CSV}, zipfile.ZIP_BZIP2), "unusual method"),
    "a password": (with_password, "'a.csv' has a password"),
    "half a zip": (lambda: as_zip({"a.csv": CSV})[:60], "cut short"),
    "half a gzip": (lambda: gzip.compress(CSV)[:25], "cut short"),
    "an empty zip": (lambda: as_zip({}), "empty"),
    "a PDF in a zip": (lambda: as_zip({"a.pdf": "%PDF-1.4"}), "a PDF"),
    "another archive": (lambda: b"7z\xbc\xaf'\x1c", "unpack it"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_file_is_refused_before_it_fills_memory(name):
    make, cause = REFUSED[name]
    data = make()
    tracemalloc.start()
    try:
        refusal(data, cause)
        assert tracemalloc.get_traced_memory()[1] < 70e6
    finally:
        tracemalloc.stop()


def as_tar(files):
    with tarfile.open(fileobj=(data := io.BytesIO()), mode="w:gz") as archive:
        for name, content in files.items():
            (part := tarfile.TarInfo(name)).size = len(content)
            archive.addfile(part, io.BytesIO(content))
    return data.getvalue()


NOTE = b"Downloaded on 3 May 2024\nFigures for 2019 to 2021, in tonnes.\n"
ARCHIVES = {
    "gzip": lambda: gzip.compress(CSV),
    "gzip in UTF-16": lambda: gzip.compress(CSV.decode().encode("utf-16")),
    "tar.gz": lambda: as_tar({"./data/a.csv": CSV, "./data/README": OTHER}),
    "a folder zipped on a Mac": lambda: as_zip(
        {"d/": "", "d/a.csv": CSV, "d/.DS_Store": "\0", "__MACOSX/d/._a.csv": "\0"}
    ),
    "notes beside it": lambda: as_zip({"about.txt": NOTE, "guide.pdf": "%PDF", "data.txt": CSV}),
    "metadata beside it": lambda: as_zip(
        {"Metadata_Country.csv": OTHER, "API.csv": CSV, "1_MetaData.csv": OTHER}
    ),
    "an xlsx": lambda: as_zip({"a.xlsx": as_xlsx(A=ROWS), "source.txt": NOTE}, zipfile.ZIP_STORED),
    "an xls": lambda: gzip.compress(as_xls(A=ROWS)),
    "an ods": lambda: as_zip({"a.ods": as_ods(A=ROWS), "source.txt": NOTE}),
    "a gzip in a zip": lambda: as_zip({"a.csv.gz": gzip.compress(CSV), "source.txt": NOTE}),
}


@pytest.mark.parametrize("name", ARCHIVES)
def test_an_archive_gives_its_one_table(name):
    assert ts.read_series(ARCHIVES[name]()).to_dict() == {2019: 5, 2020: 7, 2021: 6}


def test_an_archive_of_several_asks_which():
    data = as_zip({"README.txt": NOTE, "d/north.csv": CSV, "d/south.csv": OTHER})
    doubt = refusal(data, "member='d/north.csv'")
    assert (doubt.argument, doubt.choices) == ("member", ["d/north.csv", "d/south.csv"])
    assert [ts.read_series(data, member=name).iloc[0] for name in [*doubt.choices, "south.csv"]] == [5, 8, 8]
    refusal(data, "'east.csv' is not a file of the archive.*north", member="east.csv")

    outer = as_zip({"a.zip": data, "b.csv": OTHER})
    assert refusal(outer, "member=").choices == ["a.zip", "b.csv"]
    inner = refusal(outer, "member=", member="a.zip").choices
    assert [ts.read_series(outer, member=name).iloc[0] for name in inner] == [5, 8]


X = [5.125, 7.125, NA, 6.125]
MONTHS = pd.period_range("2019-11", periods=4, freq="M")
DAYS = MONTHS.to_timestamp()
FRAMES = {
    "dates as text": pd.DataFrame({"Month": DAYS.strftime("%b %Y"), "x": X}),
    "day first": pd.DataFrame({"x": X, "d": DAYS.strftime("%d/%m/%Y")}),
    "timestamps": pd.DataFrame({"d": DAYS, "x": X}),
    "date objects": pd.DataFrame({"d": DAYS.date, "x": X}),
    "periods": pd.DataFrame({"d": MONTHS, "x": X}),
    "compact months": pd.DataFrame({"m": [201911, 201912, 202001, 202002], "x": X}),
    "year and month": pd.DataFrame({"year": DAYS.year.astype(float), "month": DAYS.month, "x": X}),
    "an index of dates": pd.DataFrame({"x": X}, DAYS),
    "an index of text": pd.DataFrame({"x": X}, MONTHS.astype(str)),
    "two levels": pd.DataFrame({"year": DAYS.year, "month": DAYS.month, "x": X}).set_index(["year", "month"]),
    "shuffled and filtered": pd.DataFrame({"d": DAYS, "x": X}, [3, 9, 4, 20]).iloc[[3, 0, 1]],
    "nullable": pd.DataFrame({"d": pd.array(MONTHS.astype(str), "string"), "x": pd.array(X, "Float64")}),
    "categories": pd.DataFrame({"d": pd.Categorical(MONTHS.astype(str)), "x": X}),
    "decimals": pd.DataFrame({"d": DAYS, "x": [Decimal("5.125"), Decimal("7.125"), None, Decimal("6.125")]}),
    "numbers as text": pd.DataFrame({"d": DAYS, "x": ["$5.125", "$7.125", "..", "$6.125"]}),
    "dates across": pd.DataFrame([X], ["x"], DAYS),
    "a Series": pd.Series(X, MONTHS.astype(str), name="x"),
    "units and a total": pd.read_csv(
        io.StringIO("m,x\n,tonnes\n2019-11,5.125\n2019-12,7.125\n2020-02,6.125\nTotal,18.375\nSource,")
    ),
    "a title read as names": pd.read_csv(
        io.StringIO("Table 2,\nm,x\n2019-11,5.125\n2019-12,7.125\n2020-02,6.125\nSource: survey,")
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", FRAMES)
def test_a_frame_has_its_dates_worked_out(name):
    before = FRAMES[name].copy()
    expected = pd.Series(X, MONTHS.rename("month"), name="x")
    pd.testing.assert_series_equal(ts.read_series(FRAMES[name]), expected)
    assert FRAMES[name].equals(before)


def test_a_polars_frame_is_read():
    import polars

    y = ts.read_series(polars.DataFrame({"d": list(DAYS.date), "x": [5, 7, None, 6]}))
    pd.testing.assert_series_equal(y, pd.Series([5, 7, NA, 6], MONTHS.rename("month"), name="x"))


def test_a_frame_with_no_dates_keeps_every_row():
    for source in (pd.DataFrame({"x": [NA, *X, NA]}), pd.DataFrame([NA, *X, NA]), pd.Series([NA, *X, NA])):
        np.testing.assert_array_equal(ts.read_series(source), [NA, *X, NA])


@pytest.mark.parametrize(
    "times",
    [
        pd.date_range("2019-10-27", periods=6, freq="h", tz="Europe/Berlin"),
        pd.date_range("2019-01-01", periods=6, freq="250ms"),
        pd.period_range("2019Q3", periods=6, freq="Q"),
        pd.timedelta_range("22h", periods=6, freq="h"),
        pd.RangeIndex(1990, 1996),
    ],
)
def test_a_frames_own_times_are_kept(times):
    y = ts.read_series(pd.DataFrame({"x": [5, 7, 6, 4, 9, 3]}, times))
    assert list(map(str, y.index)) == list(map(str, times)) and y.tolist() == [5, 7, 6, 4, 9, 3]


def test_a_frames_column_is_chosen_by_its_label_or_its_number():
    values = [[5, 8, 1], [7, 9, 4], [6, 2, 3], [4, 1, 9]]
    levels = pd.MultiIndex.from_product([["Open", "Close", "Volume"], ["AB"]])
    for names, wanted in [
        (list("abc"), ["b", 2]),
        ([0, 1, 2], [1]),
        (list("aaa"), [2]),
        (levels, ["Close", ("Close", "AB")]),
    ]:
        frame = pd.DataFrame(values, DAYS, names)
        for column in [*wanted, refusal(frame, "column=").choices[1]]:
            assert ts.read_series(frame, column).tolist() == [8, 9, 2, 1]


def test_a_wide_frame_is_not_copied():
    frame = pd.DataFrame(np.random.RandomState(0).normal(size=(10_000, 450))).add_prefix("x")
    frame.insert(0, "date", pd.date_range("1990", periods=10_000).astype(str))
    tracemalloc.start()
    try:
        assert ts.read_series(frame, "x7").tolist() == frame["x7"].tolist()
        assert tracemalloc.get_traced_memory()[1] < frame.memory_usage().sum() / 2
    finally:
        tracemalloc.stop()


def test_a_reader_that_cannot_be_downloaded_is_not_a_damaged_file(monkeypatch):
    class Offline:
        def find_spec(self, name, *_):
            raise ConnectionError(f"{name} could not be downloaded.")

    data = as_xlsx(A=ROWS)
    monkeypatch.delitem(sys.modules, "python_calamine", raising=False)
    monkeypatch.setattr(sys, "meta_path", [Offline()])
    refusal(data, "could not be downloaded")


def test_a_fault_in_a_frame_is_named():
    refusal(pd.DataFrame({"d": DAYS, "x": [5, "7O", 6, 4]}), "'7O' on line 3")
    refusal(pd.DataFrame({"d": [*DAYS[:2], pd.NaT, DAYS[3]], "x": [5, 7, 6, 4]}), "line 4 has no date")
    refusal(pd.DataFrame({"d": DAYS, "x": [5, np.inf, 6, 4]}), "line 3")
    refusal(pd.DataFrame(), "empty")
    refusal(pd.DataFrame(np.zeros((10**6, 6))), "5,000,000 cells")
