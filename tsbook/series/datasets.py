"""The series that come with the book."""

import difflib
from pathlib import Path

import pandas as pd

from .errors import InputError

_TOP = Path(__file__).resolve().parents[2]
# A wheel installs the book's folders in tsbook_book; a checkout has them at its top.
BOOK_ROOT = _TOP / "tsbook_book" if (_TOP / "tsbook_book").is_dir() else _TOP
_FREQUENCIES = {"month": "M", "quarter": "Q", "hour": "h"}


def _catalogue() -> pd.DataFrame:
    return pd.read_csv(BOOK_ROOT / "data" / "catalogue.csv", index_col="name")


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
    table = pd.read_csv(BOOK_ROOT / "data" / f"{name}.csv")
    frequency = _FREQUENCIES.get(entry["time"])
    index = pd.PeriodIndex(table["time"], freq=frequency) if frequency else pd.Index(table["time"])
    index = index.to_timestamp() if frequency == "h" else index
    series = pd.Series(table["value"].to_numpy(float), index.rename(entry["time"]), name=entry["label"])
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
