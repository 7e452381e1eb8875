"""The series that come with the book."""

import difflib
from pathlib import Path

import pandas as pd

from .errors import InputError

_TOP = Path(__file__).resolve().parents[2]
# A wheel installs the book's folders in tsbook_book; a checkout has them at its top.
BOOK_ROOT = _TOP / "tsbook_book" if (_TOP / "tsbook_book").is_dir() else _TOP
_FREQUENCIES = {"month": "M", "quarter": "Q"}


def _catalogue() -> pd.DataFrame:
    return pd.read_csv(BOOK_ROOT / "data" / "catalogue.csv", index_col="name")


def _index(times: pd.Series, step: str) -> pd.Index:
    if times.empty:
        raise ValueError("it has no values")
    frequency = _FREQUENCIES.get(str(step).lower())
    if pd.api.types.is_numeric_dtype(times) and not frequency:
        return pd.Index(times)
    # pandas would take 01/02/1990 for January without a word.
    if not times.astype(str).str.match(r"\d{4}[-Q]\d").all():
        raise ValueError("not every time is a date that starts with its year")
    return pd.PeriodIndex(times, freq=frequency) if frequency else pd.DatetimeIndex(times, freq="infer")


def load(name: str) -> pd.Series:
    """One of the book's series, on its own dates.

    The Series is named for its units, and ``.attrs`` holds its title, units, origin and terms.
    Section 1.1. See "The data sets" in the book.

    >>> airline = ts.load("airline")
    >>> str(airline.index[0]), len(airline), airline.attrs["terms"]
    ('1949-01', 144, 'MIT')
    """
    catalogue = _catalogue()
    if not isinstance(name, str) or name not in catalogue.index:
        close = difflib.get_close_matches(str(name), catalogue.index, 1)
        hint = f"Did you mean {close[0]!r}?" if close else "ts.read_series reads a file of your own."
        raise InputError(f"There is no data set called {name!r:.60}; ts.datasets() lists them. {hint}")
    entry = catalogue.loc[name]
    try:
        table = pd.read_csv(BOOK_ROOT / "data" / f"{name}.csv", usecols=["time", "value"])
        index, values = _index(table["time"], entry["time"]), table["value"].to_numpy(float)
    except (OSError, ValueError) as error:
        raise InputError(
            f"data/{name}.csv cannot be read: {error}. It needs the columns time,value, with a number "
            "for each value and times such as 1, 1990, 1990Q1, 1990-01 or 1990-01-31."
        ) from error
    series = pd.Series(values, index.rename(entry["time"]), name=entry["label"])
    series.attrs = entry.drop(["label", "time"]).to_dict()
    return series


def datasets() -> pd.DataFrame:
    """A table of the series that ``load`` knows: span, units, origin and terms of use.

    See "The data sets" in the book.

    >>> ts.datasets().loc["gnp", ["start", "end"]].tolist()
    ['1947Q1', '2002Q3']
    """
    table = _catalogue().drop(columns="label")
    indexes = [load(name).index for name in table.index]
    table.insert(2, "start", [str(index[0]) for index in indexes])
    table.insert(3, "end", [str(index[-1]) for index in indexes])
    table.insert(4, "n", [len(index) for index in indexes])
    return table
