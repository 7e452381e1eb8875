"""Files laid out as statistics offices and data portals lay them out. Every figure is invented."""

# ruff: noqa: E501

import datetime

import numpy as np
import pandas as pd
import pytest
from files.workbooks import WRITERS, as_xlsx

import tsbook as ts

NA = np.nan
MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905


def read(source, **options):
    return ts.read_series(
        source.replace("¶", "\n").encode() if isinstance(source, str) else source, **options
    )


def refusal(source, **options):
    with pytest.raises(ts.InputError) as caught:
        read(source, **options)
    return caught.value


STATION = """Exampleton
Location 400000E 200000N, Lat 51.700 Lon -2.000, 60 metres amsl
Estimated values have a * after them.
Missing values (over 2 days absent in a month) are shown by  ---.
   yyyy  mm   tmax    tmin      af    rain     sun
              degC    degC    days      mm   hours
   2019  10   14.1     7.1     ---    40.0    51.2#
   2019  11    9.4*    2.4*      3*   43.1*    ---    Moved to site 2
   2019  12    8.2     1.2       2    46.2    56.2#  Provisional
   2020   1    7.9     0.9       3    49.3    60.3#  Provisional
   2020   2    9.3     3.3       1    52.4    90.8#  Provisional
Site closed"""
GAS = "".join(
    f" 2019 {m:4} {2019 + (m - 0.5) / 12:11.4f} {400 + m * 0.37:11.2f} {20 + m % 3:4}\n" for m in range(1, 6)
)
AREA = "Areal values from a grid\nLast updated 01-Apr-2021 09:30\nyear" + "".join(
    f"{name:>7}" for name in [*MONTHS, "win", "ann"]
)
AREA += (
    "\n2019"
    + "".join(f"{m + 0.5:7}" for m in range(14))
    + "\n2020"
    + "".join(f"{m + 0.5:7}" for m in range(12, 26))
)
AREA += "\n2021   24.5   25.5" + " " * 70 + "   9.99"

# name: (the file, its first time, its values, its name, arguments)
DOWNLOADS = {
    "a station's sunshine": (STATION, "2019-10", [51.2, NA, 56.2, 60.3, 90.8], "sun", {"column": "sun"}),
    "a station's maxima": (STATION, "2019-10", [14.1, 9.4, 8.2, 7.9, 9.3], "tmax", {"column": "tmax"}),
    "a year that is not over, with its winter": (AREA, "2019-01", np.arange(26) + 0.5, None),
    "a sentence with a word a column": ("# Year by year gas readings\n" + GAS, "2019-01", [400.37, 400.74, 401.11, 401.48, 401.85], None, {"column": 4}),
    "a comment with a comma": ("# Source: a survey, 2020¶2019-01,5¶2019-02,7", "2019-01", [5, 7], None),
    "a comment with one quotation mark": ('# rain,"in inches¶m,x¶2019-01,5¶2019-02,7', "2019-01", [5, 7], "x"),
    "comments after a per cent sign": ("% Global temperature¶% Year, Month, Anomaly¶1850 11 -0.7¶1850 12 -0.2¶1851 1 -0.4", "1850-11", [-0.7, -0.2, -0.4], "Anomaly"),
    "the first months, in Chinese": ("月份,销量¶2019年1月,5¶2019年2月,7", "2019-01", [5, 7], "销量"),
    "names in a comment": ("#date,rain¶2019-01,5¶2019-02,7", "2019-01", [5, 7], "rain"),
    "a declared code": ("# Title: Northland¶# Missing: -99¶Date,Value¶189511,30.5¶189512,-99¶189601,28.1", "1895-11", [30.5, NA, 28.1], "Value"),
    "the same without marks": ("Northland, Average Temperature¶Units: Degrees¶Base Period: 1901-2000¶Missing: -999¶Year,Anomaly¶1880,-0.12¶1881,-0.08¶1882,-0.1", "1880", [-0.12, -0.08, -0.1], "Anomaly"),
    "a climate index": (" 1948 1950¶" + "".join(f" {1948 + y}" + "".join(f"{12 * y + m + 0.5:7}" for m in range(12)) + "¶" for y in range(3)) + "  -99.99¶ An index", "1948-01", np.arange(36) + 0.5, None),
    "a numbered footnote, with spaces": ("Year Month x¶2019 11 5¶2019 12 7¶2020 1 6¶¶1 Revised in 2019", "2019-11", [5, 7, 6], "x"),
    "dates among the notes": ('"Title","GDP"¶"Release date","28-06-2024"¶"Next release","30 September 2024"¶"Notes",¶"2021","9"¶"2022","8"¶"2023","3"', "2021", [9, 8, 3], "GDP"),
    "a daily summary": ('"STATION","NAME","DATE","TMAX"¶' + "".join(f'"US0001","TOWN, NY US","2020-01-0{d}","{d * d}"¶' for d in (1, 2, 3)), "2020-01-01", [1, 4, 9], "TMAX"),
    "search interest by week": ("Category: All categories¶¶Week,tea: (Worldwide),mate: (Worldwide)¶2020-01-05,70,<1¶2020-01-12,75,<1¶2020-01-19,72,<1", "2020-01-05", [0.5] * 3, "mate: (Worldwide)", {"column": 3}),
    "a detection limit": ("m;x¶2019-01;< 0,5¶2019-02;1,5", "2019-01", [0.25, 1.5], "x"),
    "flags of every kind": ("y,x¶2015,1.5†¶2016,2.5 (r)¶2017,3.5p¶2018,4.5 Provisional¶2019,5.5 [note 2]¶2020,6.5", "2015", np.arange(1.5, 7), "x"),
    "two years of two shops": ("shop,year,x¶A,2019,15¶A,2020,17¶B,2019,36¶B,2020,38", "2019", [36, 38], "x", {"rows": {"shop": "B"}}),
    "a note past the header": ("m,x¶2019-01,5¶2019-02,7,Provisional", "2019-01", [5, 7], "x"),
    "a data bank": ("Country Name,Country Code,Series Name,2017 [YR2017],2018 [YR2018],2019 [YR2019]¶Northland,NOR,GDP,5.5,..,6.5¶,,,,,¶Last Updated: 06/28/2024,,,,,", "2017", [5.5, NA, 6.5], "Northland"),
    "an open-data table": ("Entity,Code,Year,Life¶" + "".join(f"{e},{e[:2]},{y},{y % 7}.5¶" for e in ("North", "South") for y in (2019, 2020, 2021)), "2019", [3.5, 4.5, 5.5], "Life", {"rows": {"Entity": "South"}}),
    "shops by number": ("store,date,sales¶" + "".join(f"{s},2019-0{m},{10 * s + m * m}¶" for s in (1, 2) for m in (1, 2, 3)), "2019-01", [21, 24, 29], "sales", {"column": "sales", "rows": {"store": 2}}),
    "an office's wide table": ('"Prices"¶"Frequency: Monthly"¶¶"Geography","Northland",,¶"Products","January 2020","February 2020","March 2020"¶,"2002=100",,¶"All items","136.8","137.4E","136.6"¶¶Footnotes:¶1,"A note."', "2020-01", [136.8, 137.4, 136.6], "All items"),
    "rows named with signs": ("Item,2018,2019,2020¶# of shops,5,7,6¶% of GDP,1,2,4", "2018", [5, 7, 6], "# of shops", {"column": "# of shops"}),
    "a central bank": ('"DATE","TIME PERIOD","Rate (A.B.C)"¶"2020-01-31","2020Jan","1.11"¶"2020-02-29","2020Feb","1.09"', "2020-01", [1.11, 1.09], "Rate (A.B.C)"),
    "years under a name in words": ("Financial year,x¶1990,5¶1995,7¶2000,6", "1990", [5, 7, 6], "x"),
    "years under an unknown name": ("Vuosi,x¶2018,5¶2019,7¶2020,6", "2018", [5, 7, 6], "x"),
}  # fmt: skip


@pytest.mark.filterwarnings("ignore:.*read as missing")
@pytest.mark.parametrize("name", DOWNLOADS)
def test_a_download_is_read(name):
    text, first, values, heading, *options = DOWNLOADS[name]
    y = read(text, **(options[0] if options else {}))
    np.testing.assert_array_equal(y, values)
    assert (str(y.index[0]).removesuffix(" 00:00:00"), y.name) == (first, heading)


def test_decimal_dates_are_not_offered_as_values():
    assert refusal("# Monthly mean GAS from readings.\n" + GAS).choices == [4, 5]


@pytest.mark.parametrize("name", ["sales", "output", "Sales per year", "passengers"])
@pytest.mark.parametrize(
    "first, step", [(1610, 10), (1950, 5), (2000, 2), (1200, 1), (2500, 1), (1610.5, 0.5)]
)
def test_values_that_rise_steadily_are_not_taken_for_years(name, first, step):
    values = [first + step * i for i in range(8)]
    text = f"{name},temp¶" + "¶".join(f"{value},{15 + i % 3}" for i, value in enumerate(values))
    for source in (text, pd.DataFrame({name: values, "temp": 15 + np.arange(8) % 3})):
        assert refusal(source).choices == [name, "temp"]
        assert read(source, column=name).tolist() == values
        assert read(source, time=name).iloc[0] == 15


@pytest.mark.parametrize("rows", [1, 200])
@pytest.mark.parametrize(
    "name, encoding",
    [("Выручка, руб.", "cp1251"), ("Sprzedaż", "cp1250"), ("Wartość", "cp1250"), ("销售额", "gbk"), ("売上高", "cp932"),
     ("Größe", "cp1252"), ("Price £", "cp1252"), ("Température °C", "cp1252"), ("Producción", "cp1252"), ("Πωλήσεις", "cp1253"),
     ("Größe €", "utf-8"), ("销售额", "utf-8-sig"), ("Wartość", "utf-16")],
)  # fmt: skip
def test_a_heading_in_any_script_survives_any_number_of_rows(name, encoding, rows):
    if not encoding.startswith(("utf", "cp1251", "cp1252")):
        pytest.importorskip("chardet", "7.8")  # as docs/publishing.md says of Colab
    text = f"Year;{name}\r\n" + "".join(f"{1800 + i};{i % 7}\r\n" for i in range(rows + 2))
    assert read(text.encode(encoding)).name == name


@pytest.mark.parametrize(
    "text",
    [
        'note,m,x¶"odd,2019-01,5¶ok,2019-02,7¶ok,2019-03,6',
        'm,x,note¶Jan 2019,5,"odd¶Feb 2019,7,¶Mar 2019,6,"fine"¶Apr 2019,4,',
        'm,x,note¶Jan 2019,5,"odd¶Feb 2019,7,even"¶Mar 2019,6,',
        'n,m,x¶"odd, Jan 2019, 5¶ok, Feb 2019, 6¶ok", Mar 2019, 7¶ok, Apr 2019, 4',
        'm,x¶2019-01,"5',
        'x¶"5¶7¶6',
        'k;m;x¶"a;2019-01;5¶a;2019-02;7¶a;2019-03;6¶',
    ],
)
def test_an_unclosed_quotation_mark_is_named_whatever_follows_it(text):
    assert "Line 2 has a quotation mark" in str(refusal(text))


@pytest.mark.parametrize("form", WRITERS)
def test_a_workbook_that_lists_its_structure_first(form):
    years = [str(year) for year in range(2016, 2021)]
    book = WRITERS[form](
        Summary=[["A rate [ab_cd]"], ["Last updated:", "14/03/2024 23:00"], [None, "Sheet 1", "Annual"]],
        Structure=[["Dimension", "Position", "Label"], *(["Time", i, year] for i, year in enumerate(years, 1))],
        Data=[
            ["Data extracted on 01/02/2024 10:00:00"], ["Time frequency", None, "Annual"], [],
            ["TIME", *(cell for year in years for cell in (year, None))], ["GEO (Labels)"],
            ["Northland", 6.1, None, 5.8, "b", ":", None, 4.9, None, 6.4, "p"], ["Southland", 1, None, 2, None, 4, None, 3, None, 5],
            [], ["Special value"], [":", "not available"],
        ],
    )  # fmt: skip
    assert refusal(book).choices[0] == "Data"
    assert refusal(book, sheet="Data").choices == ["Northland", "Southland"]
    np.testing.assert_array_equal(read(book, sheet="Data", column="Northland"), [6.1, 5.8, NA, 4.9, 6.4])


def test_a_workbook_with_an_index_of_its_series():
    names = [
        f"Turnover ;  {state} ;  Cafes, restaurants and takeaway food services ;"
        for state in ("North", "South")
    ]
    months = [datetime.date(2019, m, 1) for m in range(1, 7)]
    about = {
        "Unit": "$ Millions",
        "Collection Month": 1,
        "Series Start": months[0],
        "Series End": months[-1],
        "No. Obs": 6,
    }
    book = as_xlsx(
        Index=[["Time Series Workbook"], ["Description", "Series ID", "Series Start", "Series End", "No. Obs.", "Collection Month"],
               *([name, f"A33{i}", months[0], months[-1], 6, 1] for i, name in enumerate(names))],
        Data1=[[None, *names], *([label, value, value] for label, value in about.items()), ["Series ID", "A330", "A331"],
               *([month, 5.5 + month.month, 7.5 * month.month] for month in months)],
        Inquiries=[["Phone", "0000 000 000"]],
    )  # fmt: skip
    for column in (refusal(book).choices[1], names[1], "A331"):
        assert read(book, column=column).tolist() == [7.5 * m for m in range(1, 7)]


def test_a_formula_with_no_saved_value_is_not_a_gap():
    book = as_xlsx(A=[["year", "x", "twice"], [2018, 5, 10], [2019, 7, "=2*B3"], [2020, 6, 12]])
    assert "line 3 is a formula with no saved value" in str(refusal(book, column="twice"))
    assert read(book, column="x").tolist() == [5, 7, 6]
    assert "line 3" in str(refusal(as_xlsx(A=[["year", "x"], [2018, 5], ["#REF!", 7], [2020, 6]])))


def test_row_labels_that_skip_are_asked_about():
    text = ",x¶0,5¶1,7¶2,4¶4,6"
    assert [len(read(text, time=choice)) for choice in refusal(text).choices] == [4, 5]


def test_the_series_says_how_it_was_read():
    rows = [["Datum", "Wert"], ["15/01/2020", "1,5 p"], ["13/01/2020", "<1"], ["12/01/2020", "2,5"]]
    said = read(as_xlsx(Tage=rows)).attrs["read"]
    for fact in (
        "'Tage'",
        "'Wert'",
        "'Datum'",
        "day first",
        "comma",
        "'<1' on line 3",
        "'1,5 p' on line 2",
        "1 of the 4",
    ):
        assert sum(fact in sentence for sentence in said) >= 1, fact
    assert all(sentence.endswith(".") and len(sentence) < 100 for sentence in said)
