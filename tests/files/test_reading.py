"""Files of the kinds that people have. Each is written out here, beside its right reading."""

# A file is easier to check on one line.
# ruff: noqa: E501

import datetime
import io
import itertools
import zipfile

import numpy as np
import pandas as pd
import pytest
from files.workbooks import as_xlsx

import tsbook as ts
from tsbook.series.calendar import label

NA = np.nan
MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905


def read(text, **options):
    return ts.read_series(text.replace("¶", "\n").encode(), **options)


def run(first, last, separator=","):
    return separator.join(map(str, range(first, last + 1)))


# name: (the file, with ¶ for a line break; its first time; its values; arguments)
FILES = {
    "FRED": ("observation_date,GDP¶2020-01-01,5.1¶2020-04-01,¶2020-07-01,5.3", "2020Q1", [5.1, NA, 5.3]),
    "FRED yearly": ("DATE,X¶2018-01-01,.¶2019-01-01,2¶2020-01-01,4", "2018", [NA, 2, 4]),
    "Yahoo with a holiday": (
        "Date,Open,Close,Volume¶2024-01-11,1,7.5,10¶2024-01-12,2,7.6,30¶2024-01-16,4,7.7,20",
        "2024-01-11", [7.5, 7.6, NA, 7.7], {"column": "close"},
    ),
    "yfinance": (
        "Price,Close,High¶Ticker,AB,AB¶Date,,¶2024-03-07 00:00:00-05:00,5,9¶2024-03-08 00:00:00-05:00,7,9¶"
        "2024-03-11 00:00:00-04:00,6,9",
        "2024-03-07", [5, 7, 6], {"column": "Close"},
    ),
    "a quote page": (
        '"Date","Price"¶"Mar 05, 2024","1,204.50"¶"Mar 04, 2024","998.25"¶"Mar 01, 2024","1,001.00"',
        "2024-03-01", [1001, 998.25, 1204.5],
    ),
    "ONS": (
        '"Title","Prices"¶"CDID","D7BT"¶"Unit","2015=100"¶"Release date","17-01-2024"¶"Important notes",¶'
        '"2022","9"¶"2023","8"¶"2023 Q3","7"¶"2023 Q4","6"¶"2023 OCT","5"¶"2023 NOV","4"¶"2023 DEC","3"',
        "2023-10", [5, 4, 3], {"frequency": "month"},
    ),
    "Eurostat wide": (
        "freq,geo\\TIME_PERIOD\t2020-Q1 \t2020-Q2 \t2020-Q3 \t2020-Q4 ¶Q,AT\t: \t1.5 p\t: c\t2.5 ¶Q,BE\t1\t2\t3\t4",
        "2020Q2", [1.5, NA, 2.5], {"column": "Q,AT"},
    ),
    "Eurostat long": (
        "DATAFLOW,LAST UPDATE,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG¶"
        + "¶".join(f"E:X(1.0),12/03/24 23:00:00,{g},{y},{y % 7},p" for g in ("AT", "BE") for y in (2019, 2020, 2021)),
        "2019", [3, 4, 5], {"rows": {"geo": "BE"}},
    ),
    "World Bank": (
        '"Data Source","Indicators",¶¶"Last Updated Date","2024-06-28",¶¶"Country Name","Code","1960","1961","1962",'
        '"1963",¶"Aruba","ABW","","5","7","",¶"Chile","CHL","1","2","3","4",',
        "1961", [5, 7], {"column": "Aruba"},
    ),
    "labour statistics": (
        "Series ID,Year,Period,Value¶L14,2022,M11,3.6¶L14,2022,M12,3.5¶L14,2023,M01,3.4(P)", "2022-11", [3.6, 3.5, 3.4],
    ),
    "Statistics Canada": (
        "REF_DATE,GEO,UOM_ID,SCALAR_ID,VALUE,DECIMALS¶2020-01,Canada,17,0,5.5,1¶2020-02,Canada,17,0,6.5,1",
        "2020-01", [5.5, 6.5],
    ),
    "Australian statistics": (
        ",Turnover¶Unit,$ Millions¶Series Start,Apr-1982¶Series End,Jun-1982¶No. Obs,3¶Series ID,A334¶"
        "Apr-1982,5¶May-1982,7¶Jun-1982,6",
        "1982-04", [5, 7, 6],
    ),
    "German statistics": (
        "Tabelle: 61111-0002;;¶Index;;¶;;Preise¶;;2020=100¶2022;November;113,7¶;Dezember;113,2¶2023;Januar;114,3¶"
        "2023;Februar;...¶__________¶© Amt, 2023¶Stand: 10.03.2023 / 10:01:55",
        "2022-11", [113.7, 113.2, 114.3, NA],
    ),
    "French Excel": ("Mois;Ventes¶janv.-19;1 204,5 €¶févr.-19;−3,5 €¶mars-19;7 €", "2019-01", [1204.5, -3.5, 7]),
    "Swiss Excel": ("sep=;¶Jahr;CHF¶2019;1'204.50¶2020;12’000.00", "2019", [1204.5, 12000]),
    "accounts": ('Year,Profit¶2019,"$1,200 "¶2020,($300)¶2021,-$5¶Total,$895', "2019", [1200, -300, -5]),
    "lakhs": ('Year,Sales¶2019-20,"₹1,20,000"¶2020-21,"₹95,000"', "2019", [120000, 95000]),
    "percentages": ("Quarter,Rate¶Q4 2019,3.5%¶Q1 2020,-0.5%", "2019Q4", [3.5, -0.5]),
    "a climate record": (
        "# Monthly means¶# since 1958¶# year month decimal mean¶1958   3  1958.2027  315.70¶1958   4  1958.2877  317.45",
        "1958-03", [315.7, 317.45], {"column": "mean"},
    ),
    "dates in words, spaces": ("Month Sales¶Nov 2019 5¶Dec 2019 7¶Jan 2020 6", "2019-11", [5, 7, 6]),
    "aligned columns": ("Month      Net sales¶Nov 2019   1 204,5¶Dec 2019     987,0", "2019-11", [1204.5, 987]),
    "spaces and decimal commas": ("2019-11 5,5¶2019-12 7,25", "2019-11", [5.5, 7.25]),
    "spaces and hours": ("2019-11-01 23:00 5¶2019-11-02 00:00 7¶2019-11-02 01:00 6", "2019-11-01 23:00:00", [5, 7, 6]),
    "R write.table": ('"x"¶"1" 5.5¶"2" 7¶"3" 6', "1", [5.5, 7, 6]),
    "R write.csv2": ('"";"time";"x"¶"1";1949,91666666667;5,5¶"2";1950;7¶"3";1950,08333333333;6', "1949-12", [5.5, 7, 6]),
    "R quarters": ("time,x¶1949.75,5¶1950,7¶1950.25,6", "1949Q4", [5, 7, 6]),
    "pandas Series": (",0¶0,5.5¶1,¶2,6.0", "0", [5.5, NA, 6]),
    "pandas with no index": ('0¶5.5¶""¶6.0', "0", [5.5, NA, 6]),
    "pandas frame": (",date,y¶0,2020-01-31,5¶1,2020-02-29,7¶2,2020-03-31,6", "2020-01", [5, 7, 6]),
    "NumPy": ("# level¶5.500000000000000000e+00¶-7.000000000000000000e-01", "0", [5.5, -0.7]),
    "one column of decimal commas": ("Umsatz¶112,5¶118¶-3,25", "0", [112.5, 118, -3.25]),
    "the same with no header": ("112,5¶118,0¶103,2", "0", [112.5, 118, 103.2]),
    "one column of thousands": ("Sales¶1,120.5¶1,180.5¶990.0", "0", [1120.5, 1180.5, 990]),
    "one column with missing ends": ("x¶NA¶5¶7¶NA¶¶Source: survey", "0", [NA, 5, 7, NA]),
    "years with no header": ("2019,112¶2020,118¶2021,132", "2019", [112, 118, 132]),
    "a counter with no header": ("1 112¶2 118¶3 132", "1", [112, 118, 132]),
    "values that look like years": ("n¶2001¶2002¶2003", "0", [2001, 2002, 2003]),
    "a name with a digit": ("CO2¶5¶7¶6", "0", [5, 7, 6]),
    "a name with a year": ("2019 sales¶5¶7¶6", "0", [5, 7, 6]),
    "full-width digits": ("y,x¶2019,１２．５¶2020,7", "2019", [12.5, 7]),
    "a value that could be the next year": ("Month,Year,x¶May,2019,2020¶June,2019,2024", "2019-05", [2020, 2024]),
    "values first": ("sales,month¶,2019-01¶5,2019-02¶7,2019-03", "2019-01", [NA, 5, 7]),
    "censuses": ("Census,People¶1990,5¶2000,7¶2020,6", "1990", [5, 7, NA, 6]),
    "year, month and day": ("Day,Month,Year,mm of rain¶30,12,2019,5¶31,12,2019,0¶1,1,2020,6", "2019-12-30", [5, 0, 6]),
    "year and quarter with no header": ("2019,3,5.5¶2019,4,7¶2020,1,6", "2019Q3", [5.5, 7, 6]),
    "date and hour": ("Date,Hour,Load¶2019-06-01,23,5¶2019-06-01,24,7¶2019-06-02,1,6", "2019-06-01 23:00:00", [5, 7, 6]),
    "date and clock": (
        "Date;Time;CO¶13/03/2004;11:00 PM;5¶14/03/2004;12:00 AM;7¶14/03/2004;1:00 AM;6", "2004-03-13 23:00:00", [5, 7, 6],
    ),
    "hours over a clock change": (
        "t,x¶2019-10-27T01:00+02:00,5¶2019-10-27T02:00+02:00,7¶2019-10-27T02:00+01:00,6",
        "2019-10-27 01:00:00+02:00", [5, 7, 6],
    ),
    "ISO weeks": ("week,n¶2020-W52,5¶2020-W53,7¶2021-W02,6", "2020-12-21", [5, 7, NA, 6]),
    "year and week": ("Year,Week,n¶2019,51,5¶2019,52,7¶2020,1,6", "2019-12-16", [5, 7, 6]),
    "half-years": ("p,x¶2019-S2,5¶2020-S1,7¶2020-S2,6", "2019-07", [5, 7, 6]),
    "two-digit years over a century": ("m,x¶Nov-99,5¶Dec-99,7¶Jan-00,6", "1999-11", [5, 7, 6]),
    "two-digit years long ago": ("m,x¶Dec-68,5¶Jan-69,7", "1968-12", [5, 7]),
    "October as 2019.1": ("Date,P¶2019.09,5¶2019.1,7¶2019.11,6", "2019-09", [5, 7, 6]),
    "compact months": (",Mkt¶192611,5.5¶192612,7¶192701,6", "1926-11", [5.5, 7, 6]),
    "a spreadsheet's day counts": ("Date,x¶43466,5¶43497,7¶43525,6", "2019-01", [5, 7, 6]),
    "seconds since 1970": ("timestamp,x¶1546300800,5¶1546387200,7¶1546473600,6", "2019-01-01", [5, 7, 6]),
    "Japanese months": ("年月,値¶2019年12月,5¶2020年1月,7", "2019-12", [5, 7]),
    "a dated title and numbered notes": (
        "2024-05-01¶Table 3,2019¶¶Month,Sales¶,thousands¶2019-01,5¶2019-02,7*¶¶1,Provisional¶2019 was revised",
        "2019-01", [5, 7],
    ),
    "pages of a report": ("Month,x¶2019-11,5¶2019-12,7¶Total 2019,12¶¶Month,x¶2020-01,6", "2019-11", [5, 7, 6]),
    "a column of notes": ("Month,x,Note¶2019-11,5,¶2019-12,7,\"strike,¶two days\"¶2020-01,6,", "2019-11", [5, 7, 6]),
    "year by month with a total": (
        f"Year,{','.join(MONTHS)},Annual¶2020,1,2,,,,,,,,,,,3¶2019,{run(11, 22)},198", "2019-01", [*range(11, 23), 1, 2],
    ),
    "year by month with spaces": (f"  {' '.join(MONTHS)}¶2019 {run(11, 22, ' ')}¶2020 1 2", "2019-01", [*range(11, 23), 1, 2]),
    "year by quarter": ("Year;Q1;Q2;Q3;Q4¶2019;;;1,5;2¶2020;3;4;5;6", "2019Q3", [1.5, 2, 3, 4, 5, 6]),
    "month by year": (
        "Month,2019,2020¶" + "¶".join(f"{month},{i},{i + 12}" for i, month in enumerate(MONTHS)), "2019-01", range(24),
    ),
    "one row of values": ("Month,Jan 2019,Feb 2019,Mar 2019¶Sales,5,7,6", "2019-01", [5, 7, 6]),
    "day first, from the whole column": ("d,x¶01/11/2019,5¶01/12/2019,7¶01/01/2020,6", "2019-11", [5, 7, 6]),
    "month first, from the whole column": ("d,x¶11/1/19,5¶12/1/19,7¶1/1/20,6", "2019-11", [5, 7, 6]),
    "a spelling given": ("d,x¶2019/365,5¶2020/001,7", "2019-12-31", [5, 7], {"date_format": "%Y/%j"}),
    "a mark given": ("y,x¶2019,-1.0¶2020,7¶2021,void", "2019", [NA, 7, NA], {"missing": [-1, "void"]}),
    "date and clock with seconds": (
        "Date;Time;kW¶13/03/2004;23:00:00;5¶14/03/2004;00:00:00;7¶14/03/2004;01:00:00;6", "2004-03-13 23:00:00", [5, 7, 6],
    ),
    "compact hours": ("time,x¶2021030122,5¶2021030123,7¶2021030200,6", "2021-03-01 22:00:00", [5, 7, 6]),
    "compact minutes": ("time,x¶20210301:2310,5¶20210302:0010,7", "2021-03-01 23:10:00", [5, 7]),
    "compact weeks": ("Week,n¶202052,5¶202053,7¶202101,6", "2020-12-21", [5, 7, 6]),
    "weeks by both ends": ("w,n¶2020-11-02/2020-11-08,5¶2020-11-09/2020-11-15,7", "2020-11-02", [5, 7]),
    "hours by both ends": (
        "t,x¶13.03.2021 22:00 - 13.03.2021 23:00,5¶13.03.2021 23:00 - 14.03.2021 00:00,7", "2021-03-13 22:00:00", [5, 7],
    ),
    "months with a full stop": ("Zeitraum;x¶01.2020;6¶12.2019;7¶11.2019;5", "2019-11", [5, 7, 6]),
    "rates that look like months": ("a¶1.2019¶1.2020¶1.2021", "0", [1.2019, 1.2020, 1.2021]),
    "month and short year": ("m,x¶11/19,5¶12/19,7¶01/20,6", "2019-11", [5, 7, 6]),
    "M before the year": ("m,x¶M12 2019,5¶M01 2020,7", "2019-12", [5, 7]),
    "year and day of the year": ("YEAR,DOY,T2M¶2020,365,5¶2020,366,7¶2021,1,6", "2020-12-30", [5, 7, 6]),
    "a provisional year": ("Year,x¶2016,4¶2017,5¶2018,7¶2019p,6", "2016", [4, 5, 7, 6]),
    "words for a missing value": ("y,x¶2017,5¶2018,No data¶2019,not available¶2020,6", "2017", [5, NA, NA, 6]),
    "thousands beside hundreds": ("y\tx¶2017\t901¶2018\t1,076¶2019\t987", "2017", [901, 1076, 987]),
    "decimals beside hundreds": ("y,x¶2017,101¶2018,101.125¶2019,102", "2017", [101, 101.125, 102]),
    "three places after a comma": ("Datum;Kurs¶2019;1,129¶2020;1,154", "2019", [1.129, 1.154]),
    "one column of quoted thousands": ('Sales¶"12,324"¶"14,710"', "0", [12324, 14710]),
    "pandas Series of hundreds": (",0¶0,100.2¶1,119.6¶2,115.0¶3,101.5¶4,117.5¶5,99.5", "0", [100.2, 119.6, 115, 101.5, 117.5, 99.5]),
    "pandas Series of counts": (",0¶2019-01,5¶2019-02,7", "2019-01", [5, 7]),
    "a year for a name": ("Sales,2019¶2019-01,5.5¶2019-02,7.5", "2019-01", [5.5, 7.5]),
    "notes that touch the table": ("m,x¶Jan 2019,5¶Feb 2019,7¶2020=100¶Copyright 2024", "2019-01", [5, 7]),
    "whole lines in quotes": ('"Date,Sales"¶"2019-01,5.5"¶"2019-02,7"', "2019-01", [5.5, 7]),
    "values on one line": ("5.5,7,NA,6", "0", [5.5, 7, NA, 6]),
    "R's print of quarters": ("     Qtr1 Qtr2 Qtr3 Qtr4¶2010           1.5  2.5¶2011  3.5  4.5  5.5  6.5¶2012  7.5", "2010Q3", np.arange(1.5, 8)),
    "year by month with initials": (f"Year,{','.join('JFMAMJJASOND')}¶2019,{run(11, 22)}¶2020,{run(23, 34)}", "2019-01", range(11, 35)),
    "year by month with no header": (f"2019 {run(11, 22, ' ')}¶2020 {run(23, 34, ' ')}", "2019-01", range(11, 35)),
    "financial years by month": (
        f"Year,{','.join(MONTHS[3:] + MONTHS[:3])}¶2019/20,{run(1, 12)}¶2020/21,{run(13, 24)}", "2019-04", range(1, 25),
    ),
    "a last month with no value": ("m,x¶" + "".join(f"{m} 2019,5¶" for m in MONTHS) + "Jan 2020", "2019-01", [5] * 12 + [NA]),
    "a header given": ("3;4¶y;2¶2019;5¶2020;7", "2019", [5, 7], {"header": 2, "column": "2"}),
}  # fmt: skip


@pytest.mark.parametrize("name", FILES)
def test_a_file_is_read(name):
    text, first, values, *options = FILES[name]
    y = read(text, **(options[0] if options else {}))
    np.testing.assert_array_equal(y, list(values))
    assert label(y.index[0]) == first


def monthly(*changes):
    """Eight months, with some lines replaced. The header is line 1."""
    lines = ["month,x", *(f"2019-0{month},{100 + month * 7 % 5}" for month in range(1, 9))]
    for line, text in changes:
        lines[line - 1] = text
    return "¶".join(lines)


FAULTS = {
    "a typo": (monthly((4, "2019-03,1O4")), "'1O4' on line 4"),
    "a typo in the first value": (monthly((2, "2019-01,10O")), "'10O' on line 2"),
    "a typo in the last value": (monthly((9, "2019-08,1..4")), r"'1\.\.4' on line 9"),
    "a typo heading one column": ("1O4¶105¶103", "'1O4' on line 1"),
    "a typo ending one column": ("x¶105¶103¶l04", "'l04' on line 4"),
    "a typo after a blank line": (monthly() + "¶¶2019-09,oops", "'oops' on line 11"),
    "a second table": (monthly() + "¶¶Table 2¶m,y¶2019-09,50", "'m' on line 12"),
    "a word in one column": ("x¶105¶closed¶103", "'closed' on line 3"),
    "a typo in the first date": (monthly((2, "2O19-01,5")), "'2O19-01' on line 2"),
    "a typo in the last date": (monthly((9, "2019-O8,5")), "'2019-O8' on line 9"),
    "a typo in a month's name": ("m,x¶Jan 2019,5¶Feb 2019,7¶Mar 2019,6¶Aprl 2019,4", "'Aprl 2019' on line 5"),
    "a word for the first date": (monthly((2, "launch,5")), "'launch' on line 2"),
    "a word for the last date": (monthly((9, "latest,5")), "'latest' on line 9"),
    "a typo in a year": ("year,x¶2017,5¶2018,7¶2O19,6¶2020,4", "'2O19' on line 4"),
    "no such month": (monthly((5, "2019-14,5")), "'2019-14' on line 5"),
    "no such day": ("d,x¶2019-02-27,5¶2019-02-28,7¶2019-02-29,6", "'2019-02-29' on line 4"),
    "a value with no date": (monthly((5, ",5")), "line 5 has no date"),
    "a sum with no label": (monthly() + "¶,816", "line 10 has no date"),
    "a repeated date": (monthly((5, "2019-03,5")), "'2019-03' on line 4 and '2019-03' on line 5"),
    "a date far astray": (monthly((5, "2091-04,5")), "'2091-04' on line 5"),
    "a date a little astray": (monthly((5, "2020-04,5")), "'2020-04' on line 5 is out of order"),
    "a comma in a number": (monthly((5, "2019-04,1,204")), "Line 5 has 3 cells"),
    "commas in every number": ("month,x¶2019-01,5,5¶2019-02,7,5", "Line 2 has 3 cells"),
    "two decimal marks": ("y;x¶2018;5,5¶2019;7.5¶2020;6,5", "'7.5' on line 3"),
    "two units": ("y,x¶2018,1.2M¶2019,900K¶2020,1.1M", "'900K' on line 3"),
    "a fraction among percentages": ("y,x¶2018,5%¶2019,0.07¶2020,6%", "'0.07' on line 3"),
    "a lower bound": (monthly((3, "2019-02,>5")), "'>5' on line 3"),
    "an infinity": (monthly((3, "2019-02,inf")), "'inf' on line 3"),
    "an overflow": (monthly((3, "2019-02,1e999")), "'1e999' on line 3"),
    "an open quotation": ('m,x,note¶2019-01,5,"odd¶2019-02,7,¶2019-03,6,', "Line 2 has a quotation mark"),
    "a broken row in the middle": ("m,x¶August 2019,5¶September 2019 7¶October 2019,6¶November 2019,4", "line 3"),
    "days and months with no year": ("d,x¶01/03,5¶02/03,7¶03/03,6", "line 2 seem to have no year"),
    "days with no year": ("d,x¶01-Jan,5¶02-Jan,7¶03-Jan,6", "no year"),
    "dates in an unknown tongue": ("d,x¶мар 2019,5¶фев 2019,7¶янв 2019,6", "'мар 2019' on line 2"),
    "a hole in aligned columns": ("y a b¶2018 5 6¶2019 7¶2020 8 9", "Line 3 has 2 cells"),
    "a financial year across": (f"Year,{','.join(MONTHS[3:] + MONTHS[:3])}¶2019,{run(1, 12)}", "starts with 'Apr'"),
    "measurements named like dates": ("date,Day,Night¶2019-01-01,12,5¶2019-01-02,17,7¶2019-01-03,13,6", "'Day', 'Night'"),
    "rising values beside others": ("a,b¶1120,5¶1180,7¶1240,6¶1390,4", "'a', 'b'"),
    "rows of numbers with spaces": ("112 118 132¶129 121 135", "one number or several"),
    "months with no year, newest first": ("m,x¶Mar,5¶Feb,7¶Jan,6", "'Feb' on line 3 has no year"),
    "nothing": (" ¶¶", "empty"),
    "a header alone": ("month,x", "no column of numbers"),
    "dates alone": ("month¶2019-01¶2019-02", "no column of numbers"),
    "a web page": ("<!DOCTYPE html><p>1</p>", "web page"),
}  # fmt: skip


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_named(name):
    text, cause = FAULTS[name]
    with pytest.raises(ts.InputError, match=cause):
        read(text)


DAMAGE = {
    "a line break": lambda date, value: f"{date[:3]}¶{date[3:]},{value}",
    "a quoted line break": lambda date, value: f'"{date[:1]}¶{date[1:]}",{value}',
    "a line break after it": lambda date, value: f"{date}¶,{value}",
    "a typo": lambda date, value: f"x{date[1:]},{value}",
    "two typos": lambda date, value: f"{date}z,{value}O",
    "another separator": lambda date, value: f"{date};{value}",
    "no date": lambda date, value: f",{value}",
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("spelling", ["%Y-%m", "%B %Y", "%b-%y"])
def test_a_damaged_date_at_either_end_is_not_taken_for_a_title_or_a_footnote(damage, spelling):
    rows = [(datetime.date(2019, m, 1).strftime(spelling), 100 + m * 7 % 5) for m in range(1, 13)]
    for header, end in itertools.product([[], ["month,x"]], [0, 11]):
        lines = [f"{date},{value}" for date, value in rows]
        lines[end] = DAMAGE[damage](*rows[end])
        line = len(header) + end + 1
        with pytest.raises(ts.InputError, match=rf"[Ll]ine ({line}|{line + 1})\b"):
            read("¶".join(header + lines))


# argument: (the file, the values under each of the choices that the error offers)
DOUBTS = [
    ("column", "y,a,b¶2019,5,8¶2020,7,9", [[5, 7], [8, 9]]),
    ("column", "y,a,a¶2019,5,8¶2020,7,9", [[5, 7], [8, 9]]),
    ("decimal", "y;x¶2019;1.234¶2020;2.345", [[1.234, 2.345], [1234, 2345]]),
    ("decimal", "y\tx¶2019\t987¶2020\t1.234", [[987, 1.234], [987, 1234]]),
    ("decimal", "x¶1,234¶5,678¶2,345", [[1234, 5678, 2345], [1.234, 5.678, 2.345]]),
    ("dayfirst", "d,x¶01/01/2019,5¶01/02/2019,7¶01/03/2019,6", [[5, 7, 6], [5, 7, 6]]),
    ("frequency", "t,x¶2019,9¶2020,8¶2020 Q1,5¶2020 Q2,7¶2020 Q3,6", [[5, 7, 6], [9, 8]]),
    ("rows", "k,year,x¶A,2019,5¶A,2020,7¶B,2019,8¶B,2020,9", [[5, 7], [8, 9]]),
    ("missing", "x¶5¶7¶¶6", [[5, 7, NA, 6], [5, 7, 6]]),
    ("header", "0¶0.5¶0.7", [[0, 0.5, 0.7], [0.5, 0.7]]),
    ("time", "d,x¶1-01,5¶1-02,7¶2-01,6", [[5, 7, 6]]),
]


@pytest.mark.parametrize("argument, text, readings", DOUBTS)
def test_a_doubt_names_the_argument_that_settles_it(argument, text, readings):
    with pytest.raises(ts.InputError, match=f"{argument}=") as caught:
        read(text)
    assert caught.value.argument == argument
    for choice, values in zip(caught.value.choices, readings, strict=True):
        np.testing.assert_array_equal(read(text, **{argument: choice}), values)


def test_dayfirst_decides_between_months_and_days():
    text = "d,x¶01/02/2019,5¶01/03/2019,7"
    assert label(read(text, dayfirst=True).index[0]) == "2019-02"
    assert label(read(text, dayfirst=False).index[0]) == "2019-01-02"


def test_a_code_for_missing_is_not_taken_silently():
    text = "y,x¶2018,5¶2019,-999¶2020,6"
    with pytest.warns(UserWarning, match="-999"):
        np.testing.assert_array_equal(read(text), [5, NA, 6])
    assert read(text, missing=[]).tolist() == [5, -999, 6]


def test_the_series_takes_its_name_from_the_header():
    assert read(FILES["ONS"][0], frequency="year").name == "Prices"
    assert read(FILES["a dated title and numbered notes"][0]).name == "Sales"
    assert ts.read_series("y;Umsätze in €\n2019;5\n2020;7".encode("cp1252")).name == "Umsätze in €"
    assert ts.read_series("y;Доход\n2019;5\n2020;7".encode("cp1251"), encoding="cp1251").name == "Доход"


def test_every_kind_of_source_gives_the_same_series(tmp_path):
    import ipywidgets

    data = b"y,x\n2019,5\n2020,7\n"
    path = tmp_path / "data.csv"
    path.write_bytes(data)
    file = {
        "name": "a",
        "type": "",
        "size": 0,
        "content": memoryview(data),
        "last_modified": datetime.datetime.now(),
    }
    upload = ipywidgets.FileUpload()
    upload.set_trait("value", {"a": file} if isinstance(upload.value, dict) else [file])  # version 7, or 8
    with path.open() as text, path.open("rb") as binary:
        sources = [
            path,
            str(path),
            text,
            text,
            binary,
            io.StringIO(data.decode()),
            upload,
            upload.value,
            {"a": file},
            file,
        ]
        for source in sources:
            assert ts.read_series(source).to_dict() == {2019: 5, 2020: 7}


@pytest.mark.parametrize(
    "source, cause",
    [
        ("no such file.csv", "'no such file.csv'"),
        (".", "cannot be opened"),
        ("https://example.org/a.csv", "web address"),
        ((), "holds 0 files"),
        (3, "not 3"),
        (b"\xd0\xcf\x11\xe0....", r"\.xls"),
        (b"PK\x03\x04....", "damaged"),
        (io.TextIOWrapper(io.BytesIO(b"\xff\xfe1\0"), "utf-8"), '"rb"'),
    ],
)
def test_a_faulty_source_is_named(source, cause):
    with pytest.raises(ts.InputError, match=cause):
        ts.read_series(source)


def test_a_workbook_gives_its_one_table_or_asks_which():
    table = [[], [None, "Month", "x"], *([None, datetime.date(2019, m, 1), m + 0.125] for m in (1, 2, 3))]
    y = ts.read_series(as_xlsx(Notes=[["About"], ["Updated", 2024]], Data=table))
    assert (str(y.index[0]), y.tolist()) == ("2019-01", [1.125, 2.125, 3.125])
    both = as_xlsx(North=table, South=[[5], [7], [6]])
    with pytest.raises(ts.InputError, match="'North', 'South'.*sheet="):
        ts.read_series(both)
    assert ts.read_series(both, sheet="South").tolist() == [5, 7, 6]


def test_a_workbook_may_hold_numbers_as_text():
    rows = [["y", "x"], [2018, 1.125], ["2019", "2,5"], [2020, "#N/A"], [2021, 4]]
    np.testing.assert_array_equal(ts.read_series(as_xlsx(A=rows)), [1.125, 2.5, NA, 4])


def test_a_workbook_may_hold_a_csv_file_in_one_column():
    assert ts.read_series(as_xlsx(A=[["m,x"], ["2019-01,5.5"], ["2019-02,7"]])).tolist() == [5.5, 7]
    with pytest.raises(ts.InputError, match="'7O' on line 4"):
        ts.read_series(as_xlsx(A=[["m,x"], [], ["2019-01,5.5"], ["2019-02,7O"], ["2019-03,6"]]))


def test_a_workbook_error_names_its_row():
    with pytest.raises(ts.InputError, match="'#REF!' on line 3"):
        ts.read_series(as_xlsx(A=[["y", "x"], [2018, 1], [2019, "#REF!"], [2020, 4]]))


def with_sheet(xml):
    """A workbook whose sheet holds this XML."""
    source, data = zipfile.ZipFile(io.BytesIO(as_xlsx(A=[]))), io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name in source.namelist():
            part = source.read(name)
            archive.writestr(
                name, part.replace(b"<sheetData>", b"<sheetData>" + xml) if "sheet1" in name else part
            )
    return data.getvalue()


@pytest.mark.parametrize(
    "make, cause",
    [
        (lambda: b"1" * 50_000_001, "50 MB"),
        (lambda: b"1\n" * 1_100_000, "1,048,576 lines"),
        (lambda: b"1;" * 30_000, "20,000 columns"),
        (lambda: (b"1;" * 99 + b"\n") * 60_000, "5,000,000 cells"),
        (lambda: b"1;2\n" * 1000 + b"1;" * 10_000, "5,000,000 cells"),
        (lambda: with_sheet(b" " * 50_000_000), "once unpacked"),
        (lambda: with_sheet(b'<row r="999999999"><c><v>1</v></c></row>'), "lines"),
        (lambda: with_sheet(b'<row r="400"><c r="XFD400"><v>1</v></c></row>'), "cells"),
    ],
)
def test_a_file_past_a_limit_is_refused(make, cause):
    with pytest.raises(ts.InputError, match=cause):
        ts.read_series(make())


@pytest.mark.parametrize("spelling", ["%Y-%m-%d %H:%M", "%d.%m.%Y %H:%M"])
def test_a_fault_in_a_long_file_is_named_with_its_line(spelling):
    hours = pd.date_range("2019-01-01", periods=12_000, freq="h").strftime(spelling)
    lines = ["t,x", *(f"{hour},{1000 + i % 7}" for i, hour in enumerate(hours))]
    assert len(read("¶".join([*lines, "1850 was the first year", "Source" + ", and" * 500]))) == 12_000
    for line in (lines[5000].replace("2019", "2091"), lines[5000] + ",1" * 500):
        with pytest.raises(ts.InputError, match="line 5001"):
            read("¶".join([*lines[:5000], line, *lines[5001:]]))
