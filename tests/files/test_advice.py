"""Each refusal of a file is followed by the step that it advises, which must give the right values."""

import csv
import gzip
import inspect
import io
import re
from xml.sax.saxutils import escape

import numpy as np
import pytest
from files.workbooks import as_ods, as_zip
from hypothesis import given, settings
from hypothesis import strategies as st

import tsbook as ts

NA = np.nan
CSV = b"year,x\n2019,5\n2020,7\n2021,6"
THRICE = gzip.compress(gzip.compress(gzip.compress(CSV)))


def refusal(source, **options):
    with pytest.raises(ts.InputError) as caught:
        ts.read_series(source, **options)
    return caught.value


# name: (arguments that are refused, the change that is advised, the values after it)
REMEDIES = {
    "text for a path": ({"source": CSV.decode()}, {"source": io.StringIO(CSV.decode())}, [5, 7, 6]),
    "a word for a gap": ({"source": CSV.replace(b"7", b"oops")}, {"missing": "oops"}, [5, NA, 6]),
    "no year": ({"source": b"day,x\n30-Jan,5\n31-Jan,7\n01-Feb,6"}, {"date_format": "%d-%b"}, [5, 7, 6]),
    "no such rows": ({"source": CSV, "frequency": "quarter"}, {"frequency": None}, [5, 7, 6]),
    "four archives": ({"source": gzip.compress(THRICE)}, {"source": THRICE}, [5, 7, 6]),
    "too many parts": (
        {"source": as_zip({"a.csv": CSV} | {f"{k}.txt": "" for k in range(10_000)})},
        {"source": as_zip({"a.csv": CSV})},
        [5, 7, 6],
    ),
    "a huge value": ({"source": b"x\n5\n7e200\n6"}, {"source": b"x\n5\n7e2\n6"}, [5, 700, 6]),
}


@pytest.mark.parametrize("name", REMEDIES)
def test_a_remedy_gives_the_right_values(name):
    arguments, change, values = REMEDIES[name]
    refusal(**arguments)
    np.testing.assert_array_equal(ts.read_series(**arguments | change), values)


@pytest.mark.parametrize(
    "text",
    [
        "t,x\n2019-01-01 10:00,5\n2019-01-01 10:47,7\n2019-01-01 13:01,6",
        "t,x\n2019-01,5\n2019-02,7\n2091-04,6",
    ],
)
def test_uneven_times_can_be_set_aside(text):
    error = refusal(text.encode())
    assert (error.argument, error.choices) == ("time", [False])
    assert ts.read_series(text.encode(), time=False).tolist() == [5, 7, 6]


@pytest.mark.parametrize("argument", list(inspect.signature(ts.read_series).parameters))
def test_nonsense_in_an_argument_is_refused_or_changes_nothing(argument):
    for value in ("abc", -1, 1.5, np.nan, np.inf, 10**30, [], ["a"], {"a": 1}, np.ones((2, 2))):
        try:
            y = ts.read_series(**{"source": CSV, argument: value})
        except ts.InputError as error:
            assert len(str(error)) < 400
        else:
            assert y.tolist() == [5, 7, 6]


NAMES = st.text(st.sampled_from("ab  ;,:='\"\\é(){}"), min_size=1, max_size=90).map("N{}z".format)


@st.composite
def doubtful_files(draw):
    """A file with several doubts at once, and every series that it holds."""
    kinds = ("member", "sheet", "group", "column")
    names = {kind: draw(st.lists(NAMES, min_size=1, max_size=2, unique_by=letters)) for kind in kinds}
    dates = draw(st.sampled_from([["2019", "2020", "2021"], ["01/01/2019", "01/02/2019", "01/03/2019"]]))
    is_text, series = draw(st.booleans()), []

    def table():
        rows = [["place", "date", *names["column"]]]
        for group in names["group"]:
            start = len(series)
            series.extend([[10.5 * (start + j) + x for x in (15, 17, 16)] for j in range(len(rows[0]) - 2)])
            rows += [[group, *row] for row in zip(dates, *series[start:], strict=True)]
        return rows

    def file():
        if not is_text:
            return as_ods(**{escape(name, {'"': "&quot;"}): table() for name in names["sheet"]})
        csv.writer(text := io.StringIO()).writerows(table())
        return text.getvalue().encode()

    return as_zip({name: file() for name in names["member"]}), series


def letters(name):
    return "".join(name.split())


def readings(source, **answers):
    """The values at the end of each path through the questions."""
    try:
        return {tuple(ts.read_series(source, **answers))}
    except ts.InputError as error:
        assert error.choices, error
        # What follows the last "as with" or "give" is Python, and is the first choice or every choice.
        advice = re.split(r"as with |give (?:ts.read_series )?", str(error))[-1].removesuffix(".")
        pasted = [eval(f"dict({part})") for part in advice.split(" or ")]
        offered = [{error.argument: choice} for choice in error.choices]
        assert pasted == offered[: len(pasted)]
        assert error.argument not in answers
        return set().union(*(readings(source, **answers, **choice) for choice in offered))


@settings(max_examples=40)
@given(doubtful_files())
def test_pasting_each_choice_that_any_error_offers_reaches_every_series(case):
    data, series = case
    assert readings(data) == set(map(tuple, series))
