"""Counted years, empty rows between the others, and several values a line."""

# ruff: noqa: E501

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tsbook as ts
from tsbook.series.calendar import label
from tsbook.series.seasons import season_length

NA = np.nan
MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905
VALUES = [round(200 + 3.1 * i + 17 * (i * 7 % 5), 1) for i in range(150)]


def read(text, **options):
    return ts.read_series(text.replace("¶", "\n").encode(), **options)


def counted(line, period=12, header="Month,Sales", places=range(36)):
    rows = [line.format(y=i // period + 1, p=i % period + 1, b=MONTHS[i % 12], x=VALUES[i]) for i in places]
    return "¶".join([header, *rows])


COUNTED = {
    '"{y}-{p:02}",{x}': (12, '"Month","Sales"'),
    "{y}-{p:02};{x}": (12, "t;x"),
    "{y}-{p:02} {x}": (12, ""),
    "{y}-{p}\t{x}": (12, ""),
    "{y:02}-{p:02},{x}": (12, "when,x"),
    "{y}/{p:02},{x}": (12, "when,x"),
    "{y}:{p:02},{x}": (12, "when,x"),
    "{y}.{p:02},{x}": (12, "Month,x"),
    "{y}M{p:02},{x}": (12, "when,x"),
    "Year {y} {b},{x}": (12, "when,x"),
    "{b} Y{y},{x}": (12, "when,x"),
    "{y},{p},{x}": (12, "Year,Month,x"),
    "{x},{y}-{p:02}": (12, "x,when"),
    "{y}-{p},{x}": (4, "when,x"),
    "{y}-{p:02},{x}": (4, "Quarter,x"),
    "{y}-Q{p},{x}": (4, "when,x"),
    "Y{y}Q{p},{x}": (4, "when,x"),
    "Q{p} Year {y},{x}": (4, "when,x"),
    "{y};{p};{x}": (4, "Year;Quarter;x"),
}


@pytest.mark.parametrize("line", COUNTED)
def test_counted_years_keep_their_season(line):
    period, header = COUNTED[line]
    places = [i for i in range(2, 130) if i != 20]  # starts late, skips one, and passes year 9
    for order in (places, places[::-1]):
        y = read(counted(line, period, header, order) + "¶¶Sales over the years")
        np.testing.assert_array_equal(y, [NA if i == 20 else VALUES[i] for i in range(2, 130)])
        assert season_length(y.index) == period
        assert (y.index[0].year, y.index[0].month) == (1, 3 if period == 12 else 9)


def test_counted_years_may_head_the_rows_of_a_table():
    rows = [f"Year {y + 1}," + ",".join(map(str, VALUES[12 * y : 12 * y + 12])) for y in range(3)]
    y = read("¶".join([",".join(["", *MONTHS]), *rows]))
    assert (y.tolist(), y.index[-1].year, y.index[-1].month) == (VALUES[:36], 3, 12)


def test_a_series_of_counted_years_is_modelled_and_drawn():
    y = read(counted("{y}-{p:02},{x}"))
    forecast = ts.fit(y, (0, 1, 0), (0, 1, 0, 12)).forecast(2)
    assert [(time.year, time.month) for time in forecast.mean.index] == [(4, 1), (4, 2)]
    np.testing.assert_allclose(forecast.mean.iloc[0], VALUES[35] + VALUES[24] - VALUES[23])
    for ax in (ts.plot(y), forecast.plot(), np.ravel(ts.decompose(y).plot())[0]):
        ax.figure.canvas.draw()


def test_other_pairs_of_numbers_are_not_counted_years():
    days = pd.date_range("2019-01-01", periods=70)
    months = pd.date_range("2010-01-01", periods=36, freq="MS")
    for dates in (
        days.strftime("%m-%d"),
        days[:12].strftime("%m-%d"),
        months.strftime("%m-%y"),
        months.strftime("%y-%m"),
    ):
        with pytest.raises(ts.InputError, match="date_format="):
            read("¶".join(["d,x", *(f"{date},{x}" for date, x in zip(dates, VALUES, strict=False))]))
    assert label(read(counted("{y}-{b},{x}")).index[0]) == "2001-01"  # as a spreadsheet writes 01-Jan


@pytest.mark.parametrize(
    "slip, cause",
    [("1-O5", "'1-O5' on line 6"), ("1-15", "'1-15' on line 6"), ("1-04", "line 5 and .* line 6")],
)
def test_a_slip_among_counted_years_is_named(slip, cause):
    with pytest.raises(ts.InputError, match=cause):
        read(counted("{y}-{p:02},{x}").replace("1-05", slip))


def test_the_edges_of_a_table_of_counted_years_are_found_by_its_dates():
    text = counted("{y}-{p:02},{x}", header="Month,Sales¶,thousands") + "¶Total,9999"
    assert read(text).tolist() == VALUES[:36]
    with pytest.raises(ts.InputError, match="'#DIV/0!' on line 3"):
        read(text.replace("200.0", "#DIV/0!"))


def prices(dates, events, event="{},,0.73"):
    rows = [(date, f"{date:%Y-%m-%d},{x},") for date, x in zip(dates, VALUES, strict=False)]
    rows += [(date, event.format(f"{date:%Y-%m-%d}")) for date in events]
    return ["Date,Close,Dividend", *(text for _, text in sorted(rows))]


@pytest.mark.parametrize("frequency", ["YS", "QE", "MS", "ME", "W-MON", "B", "D"])
@pytest.mark.parametrize("days", [-1, 0, 3, 14, 31])
@pytest.mark.parametrize("every", [1, 4])
def test_rows_with_no_value_do_not_set_the_step(frequency, days, every):
    dates = pd.date_range("2001-01-01", periods=24, freq=frequency)
    if frequency == "B" and every == 1:
        dates = dates[:23]
    alone = read("¶".join(prices(dates, [])), column="Close")
    y = read("¶".join(prices(dates, dates[::every] + pd.Timedelta(days=days))), column="Close")
    y = y.loc[y.first_valid_index() : y.last_valid_index()]
    assert y.tolist() == VALUES[: len(dates)] and list(y.index) == list(alone.index)


@pytest.mark.parametrize("event", ["{},0.73 Dividend", "{},4:1 Stock Split", "{},null,null", "{}"])
def test_events_among_prices_are_passed_over(event):
    dates = pd.date_range("2019-01-01", periods=12, freq="MS")
    header, *rows = prices(dates, dates[2::3] + pd.Timedelta(days=5), event)
    rows[0], rows[-2] = "2019-01-01,,", "2019-12-01,,"
    y = read("¶".join([header, *reversed(rows)]).replace(f",{VALUES[4]},", ",,"), column="Close")
    np.testing.assert_array_equal(y, [NA, *VALUES[1:4], NA, *VALUES[5:11], NA])


def test_each_column_of_a_table_has_its_own_step():
    dates = pd.date_range("2019-01-01", periods=24, freq="MS")
    text = "¶".join(prices(dates, dates[1::3] + pd.Timedelta(days=5)))
    assert (len(y := read(text, column="Dividend")), label(y.index[0])) == (8, "2019Q1")


def test_empty_weekends_are_no_gaps_and_other_empty_days_are():
    text = "¶".join(
        f"{day:%Y-%m-%d},{'' if day.weekday() > 4 else 5}" for day in pd.date_range("2024-01-06", periods=30)
    )
    assert (len(y := read(text)), y.count()) == (20, 20)
    assert (len(y := read(text.replace("01-17,5", "01-17,"))), y.count()) == (20, 19)


def test_stacked_series_are_not_joined_where_each_is_empty():
    with pytest.raises(ts.InputError, match="rows="):
        read("k,year,x¶A,2019,5¶A,2020,7¶A,2021,¶B,2019,¶B,2020,¶B,2021,9")


def lines(values, width, form="{:8}", between=""):
    return [between.join(map(form.format, values[i : i + width])) for i in range(0, len(values), width)]


@settings(max_examples=200)
@given(
    st.sampled_from([(1, 9), (100, 999), (900, 1100), (1500, 2200), (-500, 500), (10**4, 10**5)]),
    st.integers(0, 2**31), st.integers(4, 13), st.integers(2, 12), st.integers(0, 12),
    st.sampled_from([("{:7}", ""), ("{:4}", " "), ("{}", " "), ("{:.2f}", " "), ("{}.", " "), ("{}", ","), ("{}", ", "), ("{}", "\t"), ("{}", ";")]),
    st.sampled_from([[], ["Monthly totals of something, from Jan 1949 to Dec 1960. Source: a book of 1976, page 531", ""], ["SERIES"]]),
)  # fmt: skip
def test_several_values_a_line_read_back_equal(span, seed, width, count, rest, form, title):
    values = np.random.RandomState(seed).randint(*span, width * count + rest % width).tolist()
    text = "¶".join(title + lines(values, width, *form))
    assert read(text, wrapped=True).tolist() == values
    try:
        assert read(text).tolist() == values
    except ts.InputError as doubt:
        assert doubt.argument in ("wrapped", "separator", "column")
        assert not rest % width or span[1] < 10  # a column of digits can look like a count of rows


WRAPPED = {
    "blank lines and a footnote": ("1.5 2.5 3.5 4.5¶¶5.5 6.5 NA 8.5¶¶9.5¶¶Source: survey", "0", [1.5, 2.5, 3.5, 4.5, 5.5, 6.5, NA, 8.5, 9.5]),
    "three hundreds a line": ("112 118 132¶129 121 135¶148", "0", [112, 118, 132, 129, 121, 135, 148]),
    "decimal commas": ("5,5 7,5 6,5 4,5¶3,5 8,5", "0", [5.5, 7.5, 6.5, 4.5, 3.5, 8.5]),
    "a comma at each end": ("5.5, 7, 6,¶4, 9, 3,¶8", "0", [5.5, 7, 6, 4, 9, 3, 8]),
    "an empty cell": ("5.5,7,6,¶,4,9,3¶8,2,,", "0", [5.5, 7, 6, NA, NA, 4, 9, 3, 8, 2]),
    "touching minus signs": (" 1.25-2.50 0.75 1.00¶-0.25-1.50 2.00 3.00¶ 0.50", "0", [1.25, -2.5, 0.75, 1, -0.25, -1.5, 2, 3, 0.5]),
    "the count comes first": ("7¶5.5 7 6 4¶9 3 8", "0", [5.5, 7, 6, 4, 9, 3, 8]),
    "R's print of a vector": (" [1] 5.5 7.0 6.0¶ [4] 4.0 9.0 3.0", "1", [5.5, 7, 6, 4, 9, 3]),
    "five years a line": ("1821 26 32 58 87 14¶1826 28 39 59 49 25¶1831 52 98 18 27 40", "1821", [26, 32, 58, 87, 14, 28, 39, 59, 49, 25, 52, 98, 18, 27, 40]),
    "a year's quarters, asked for": ("2018 5 7 6 4¶2019 9 3 8 2¶2020 1 5", "2018Q1", [5, 7, 6, 4, 9, 3, 8, 2, 1, 5], {"wrapped": True}),
    "lines of any length, asked for": ("5.5 7 6¶4 9¶3 8 2 1", "0", [5.5, 7, 6, 4, 9, 3, 8, 2, 1], {"wrapped": True}),
    "below a numbered title": ("1949 12¶5.5 7 6¶4 9 3", "0", [5.5, 7, 6, 4, 9, 3], {"wrapped": True, "header": 1}),
    "a column, asked for": ("5.5 7 6¶4 9 3¶8", "0", [7, 9, NA], {"column": 2}),
    "a table whose last value is missing": ("2019 12 30 5.5¶2019 12 31 7.5¶2020 1 1 6.5¶2020 1 2", "2019-12-30", [5.5, 7.5, 6.5, NA]),
    "one column with spaces in its thousands": ("Sales¶1 204 500¶1 100 250¶987 125", "0", [1204500, 1100250, 987125]),
}  # fmt: skip


@pytest.mark.parametrize("name", WRAPPED)
def test_several_values_a_line(name):
    text, first, values, *options = WRAPPED[name]
    y = read(text, **(options[0] if options else {}))
    np.testing.assert_array_equal(y, values)
    assert label(y.index[0]) == first


@pytest.mark.parametrize(
    "text",
    [
        "5.5 7 6¶4 9 3",
        "5.5 7 6 1¶4 9¶3 8 2 1¶6 5",
        "5.5,800¶7.5,900¶6.5,700¶4.5",
        "Sales of beer by month¶5.5 7 6 4 9¶3 8 2 1 5¶6",
    ],
)
def test_lines_that_could_be_a_table_are_asked_about(text):
    with pytest.raises(ts.InputError, match="wrapped=True") as caught:
        read(text)
    assert (caught.value.argument, caught.value.choices) == ("wrapped", [True, False])
    assert read(text, wrapped=True).iloc[0] == 5.5


@pytest.mark.parametrize("place", [0, 5, 11, 24])
def test_a_slip_among_several_values_a_line_is_named(place):
    values = [*VALUES[:place], "2O1.5", *VALUES[place + 1 : 25]]
    with pytest.raises(ts.InputError, match=f"'2O1.5' on line {place // 6 + 1}"):
        read("¶".join(lines(values, 6, "{:>8}")))
