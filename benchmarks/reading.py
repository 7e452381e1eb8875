"""Time and memory of ``ts.read_series``: growth with size, and refusals past each limit.

Run as ``python benchmarks/reading.py``, on Linux. Each job has a process of its own, under a cap of 2 GB.
Time is the processor's. Memory is how far the job raises that process's peak, in compiled code too.
"""

import gzip
import io
import multiprocessing
import resource
import runpy
import tempfile
import time
import timeit
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import tsbook as ts
from tsbook.series.check import as_series

WRITERS = runpy.run_path(str(Path(__file__).parents[1] / "tests/files/workbooks.py"))


def run(name: str, job: Callable[[], Any]) -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))
    for sample in formats(days(40)).values():  # imports are not part of any figure
        ts.read_series(sample)
    before, start, outcome = resource.getrusage(resource.RUSAGE_SELF), time.process_time(), "read"
    try:
        job()
    except ts.InputError as error:
        outcome = str(error)[:80]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before.ru_maxrss
    print(f"{name:38} {time.process_time() - start:7.3f} s {peak / 1e3:7.1f} MB  {outcome}", flush=True)


def measure(name: str, job: Callable[[], Any]) -> None:
    """The child comes from a clean server, since one of this process would reuse its freed memory."""
    child = multiprocessing.get_context("forkserver").Process(target=run, args=(name, job))
    child.start()
    child.join()
    if child.exitcode:
        raise SystemExit(f"{name} ended its process.")


def days(n: int) -> pd.Series:
    values = np.random.default_rng(0).normal(5000, 300, n).round(2)
    return pd.Series(values, pd.date_range("1901-01-01", periods=n, name="date"), name="x")


def workbook(y: pd.Series, extra: bytes = b"") -> bytes:
    """The series as a workbook, with any further XML put into its sheet."""
    y.to_excel(plain := io.BytesIO())
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(data := io.BytesIO(), "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</sheetData>", extra + b"</sheetData>"))
    return data.getvalue()


def formats(y: pd.Series) -> dict[str, bytes]:
    text = y.to_csv().encode()
    rows = [["date", "x"], *([day.date(), value] for day, value in y.items())]
    return {
        "ISO CSV": text,
        "day-first CSV": y.to_csv(sep=";", decimal=",", date_format="%d/%m/%Y").encode(),
        "gz": gzip.compress(text, 1),
        "zip": WRITERS["as_zip"]({"x.csv": text}),
        "xlsx": workbook(y),
        "xls": WRITERS["as_xls"](Sheet=rows),
        "ods": WRITERS["as_ods"](Sheet=rows),
    }


def growth() -> None:
    for n in (500, 5_000, 50_000):  # an .xls sheet ends at 65,536 rows
        for name, data in formats(days(n)).items():
            measure(f"{name}, {n:,} rows", partial(ts.read_series, data))


def by_pandas(frame: pd.DataFrame, column: str) -> pd.Series:
    return frame.set_index("date")[column].asfreq("D")


def wide_frame() -> None:
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(10_000, 450))).add_prefix("x")
    frame.insert(0, "date", days(10_000).index)
    measure("one column of 10,000 by 450", partial(ts.read_series, frame, "x7"))
    measure("the same in pandas", partial(by_pandas, frame, "x7"))


def repeated(rows: int, columns: int) -> bytes:
    """An .ods file of a few hundred bytes that stands for so many cells."""
    value = 'office:value-type="float" office:value="1"'
    cell = f'<table:table-cell table:number-columns-repeated="{columns}" {value}/>'
    row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'
    return WRITERS["ods_of"](f'<table:table table:name="A">{row}</table:table>')


def refusals(folder: Path) -> None:
    y, path = days(100), folder / "file"
    hours = pd.Series(
        1.5, pd.date_range("1900-01-01", periods=1_000_000, freq="h", name="t"), name="x"
    ).to_csv()
    files = {
        "file of 60 MB": b"1" * 60_000_000,
        "24 million lines": b"1\n" * 24_000_000,
        "24 million columns": b"1;" * 24_000_000,
        "24 million cells": (b"1;" * 99 + b"1\n") * 240_000,
        "24 million cells, spaces": (b"1 " * 99 + b"1\n") * 240_000,
        "xlsx of 200 MB unpacked": workbook(y, b" " * 200_000_000),
        "xlsx with 10 million cells": workbook(y, b"<row>" + b"<c/>" * 10_000_000 + b"</row>"),
        "xlsx with a row at a billion": workbook(y, b'<row r="999999999"><c><v>1</v></c></row>'),
        "xlsx with a cell far from the rest": workbook(
            y, b'<row r="999999"><c r="CA999999"><v>1</v></c></row>'
        ),
        "xls with 5.1 million cells": WRITERS["as_xls"](Sheet=[[1] * 256, *[[1]] * 20_000]),
        "ods with a billion repeated cells": repeated(1_000_000, 1_000),
        "gz of 200 MB unpacked": gzip.compress(b"1\n" * 100_000_000, 1),
        "zip of 200 MB unpacked": WRITERS["as_zip"]({"x.csv": b"1\n" * 100_000_000}),
        "zip of 20,000 files": WRITERS["as_zip"]({f"{k}.csv": b"1" for k in range(20_000)}),
        "a stray date among hours": b"t,x\n2020-01-01 00:00,1\n2020-01-01 01:00,2\n9020-01-01 02:00,3",
        "a stray year on the last of 1e6 lines": hours.encode() + b"9020-01-01 00:00,1\n",
        "a long row after 1e6 lines": hours.encode() + b"1," * 99 + b"1\n",
    }
    for name, data in files.items():
        path.write_bytes(data)
        measure(name, partial(ts.read_series, path))
    measure("series of a billion values", partial(ts.acf, range(10**9)))
    measure("order 1,000", partial(ts.fit, y, (1000, 0, 0)))
    measure("horizon of a billion", partial(ts.ARIMA().forecast, y, 10**9))


def check() -> None:
    y = ts.load("airline")
    for name, form in {"list": y.tolist(), "array": y.to_numpy(), "Series": y}.items():
        seconds = min(timeit.repeat(partial(as_series, form), number=100, repeat=20)) / 100
        print(f"input check, {name} of 144: {1e6 * seconds:.0f} microseconds")


if __name__ == "__main__":
    multiprocessing.set_forkserver_preload(["tsbook", "openpyxl", "xlwt"])
    growth()
    wide_frame()
    with tempfile.TemporaryDirectory() as temporary:
        refusals(Path(temporary))
    check()
