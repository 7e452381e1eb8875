"""One rule for time. Each series is made from its dates by a known pattern, which must be found again."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import tsbook as ts

SEASONAL = {
    "ARIMA": lambda y, s: ts.fit(y, (0, 0, 0), (0, 1, 1, s), mean=False),
    "Holt-Winters": lambda y, s: ts.holt_winters(y, None, "additive", s, alpha=0.01, gamma=0.05),
    "decomposition": lambda y, s: ts.decompose(y, s, "additive", "linear"),
    "indicators": lambda y, s: ts.fit(y, (0, 0, 0), regressors=ts.seasonal_indicators(y, s, ahead=400)),
}


def made(times, pattern):
    return pd.Series(100 + pattern + np.random.RandomState(0).normal(0, 0.5, len(times)), times)


def assert_continued(model, future):
    """The forecast is for just these times, and close at every one."""
    mean = model.forecast(len(future), interval="plug-in").mean
    assert list(mean.index) == list(future.index)
    assert np.abs(mean - future).max() < 5


@pytest.mark.parametrize("model", SEASONAL)
@pytest.mark.parametrize(
    ("zone", "start"),
    # The clocks change in the past, and then within the forecast.
    [("Europe/London", "2023-03-18"), ("America/New_York", "2023-10-28"), ("Europe/Berlin", "2023-10-14")],
)
def test_a_daily_season_follows_the_local_clock(model, zone, start):
    times = pd.date_range(start, periods=17 * 24, freq="h", tz=zone)
    y = made(times, 50 * (times.hour == 8))
    assert_continued(SEASONAL[model](y[:-72], 24), y[-72:])


@pytest.mark.parametrize("model", ["ARIMA", "Holt-Winters", "decomposition"])
@pytest.mark.parametrize(
    ("freq", "is_peak"),
    [
        ("W-SUN", lambda t: (t.month == 12) & (t.day >= 25)),  # Christmas week, by its last day
        ("W-MON", lambda t: (t.month == 12) & (t.day >= 19) & (t.day <= 25)),  # and by its first
        ("W-FRI", lambda t: t.isocalendar().week.to_numpy(int) == 52),
    ],
)
def test_a_yearly_peak_keeps_its_week(model, freq, is_peak):
    times = pd.date_range("2009-01-01", "2023-06-30", freq=freq)
    y = made(times, 50 * is_peak(times))
    assert_continued(SEASONAL[model](y[:-130], 52), y[-130:])


def test_a_day_of_the_year_is_kept_across_leap_years():
    times = pd.date_range("2015-01-01", "2021-01-31")
    y = made(times, 50 * (times.strftime("%m-%d") == "12-25"))
    assert_continued(SEASONAL["decomposition"](y[:-400], 365), y[-400:])


HOURS, DAYS = pd.date_range("2024-01-01", periods=24 * 16, freq="h"), pd.date_range("2024-01-01", periods=84)
MONTHS = pd.period_range("2015-01", periods=84, freq="M")
SHOP, OPEN = made(HOURS, 3.0 * HOURS.hour.to_numpy()), (HOURS.hour >= 8) & (HOURS.hour < 20)
WEEKS = made(DAYS, 8.0 * DAYS.day_of_week.to_numpy())


@pytest.mark.parametrize("model", SEASONAL)
@pytest.mark.parametrize(
    ("y", "period"),
    [
        (SHOP[OPEN], 12),
        (SHOP[OPEN], 24),
        (SHOP.where(OPEN), 24),
        (WEEKS.where(DAYS.day_of_week < 5), 5),
        (WEEKS.where(DAYS.day_of_week < 5), 7),
        (WEEKS.where(DAYS.day_of_week != 0), 7),
        (WEEKS[DAYS.day_of_week.isin([0, 2, 4])], 3),
    ],
)
def test_closed_times_have_no_place_in_the_season(model, y, period):
    future = y.dropna()[-12:]
    assert_continued(SEASONAL[model](y[y.index < future.index[0]], period), future)


@pytest.mark.parametrize("model", ["ARIMA", "Holt-Winters", "decomposition"])
def test_a_month_in_which_a_business_is_always_shut(model):
    y = made(MONTHS, 4.0 * MONTHS.month.to_numpy()).where(MONTHS.month != 8)
    assert_continued(SEASONAL[model](y[:-12], 12), y[-12:].dropna())


@pytest.mark.parametrize("make", [ts.select, ts.holt_winters, ts.decompose])
def test_the_automatic_methods_keep_the_week_when_weekends_are_blank(make):
    y = WEEKS.where(DAYS.day_of_week < 5)
    model = make(y[:-14])
    assert_continued(getattr(model, "best", model), y[-14:].dropna())


CALENDARS = {
    "months": (MONTHS, 12),
    "month ends": (MONTHS.to_timestamp(how="end").normalize(), 12),
    "days": (DAYS, 7),
    "working days": (pd.bdate_range("2024-01-03", periods=84), 5),
    "weeks": (pd.date_range("2019-01-06", periods=84, freq="W"), 52),
    "opening hours": (HOURS[OPEN], 12),
    "hours over a clock change": (pd.date_range("2024-03-30", periods=84, freq="h", tz="Europe/Paris"), 24),
    "row numbers": (pd.RangeIndex(84), 9),
}


@settings(max_examples=40)
@given(st.sampled_from(list(CALENDARS)), st.integers(1, 45))
def test_seasonal_regressors_depend_on_the_date_alone(name, start):
    times, period = CALENDARS[name]
    y = pd.Series(1.0, times)
    for make in (
        lambda y: ts.fourier(y, 2, period),
        lambda y: ts.seasonal_indicators(y, period),
        lambda y: ts.sinusoids(y, [0.13]),
    ):
        assert_allclose(make(y.iloc[start:]), make(y).iloc[start:], atol=1e-9)
        assert_allclose(make(times[start:]), make(y).iloc[start:], atol=1e-9)


def test_the_first_season_is_january_monday_or_midnight():
    for times, first in [(MONTHS[2:], "2016-01"), (DAYS[3:], "2024-01-08"), (HOURS[5:], "2024-01-02 00:00")]:
        assert ts.seasonal_indicators(times).loc[first].sum() == 0
    assert_allclose(ts.fourier(MONTHS[2:], 1).loc["2016-03"], [0, 1], atol=1e-12)


def test_holidays_do_not_move_the_weekly_peak():
    days = pd.bdate_range("2015-01-01", periods=1000)
    y = made(days, 2 * np.sin(2 * np.pi * np.arange(1000) / 5))
    full = ts.periodogram(y).peaks(1)
    known = pd.offsets.CDay(holidays=list(days[20::28]))
    for holed in (y.drop(days[20::28]), y.asfreq(known)):
        assert_allclose(
            ts.periodogram(holed).peaks(1)[["period", "estimate"]], full[["period", "estimate"]], 0.02
        )


def test_gaps_do_not_flood_a_steep_spectrum():
    y = ts.ARIMA([0.98]).simulate(1000)
    high = [ts.periodogram(each).raw[0.3:].mean() for each in (y, y.mask(y.index % 28 == 20))]
    assert high[1] == pytest.approx(high[0], rel=0.1)


LABELS = [
    MONTHS,
    MONTHS.to_timestamp(),
    MONTHS.to_timestamp(how="end").normalize(),
    MONTHS.to_timestamp() + pd.Timedelta(days=14),
]


@pytest.mark.parametrize("theirs", LABELS)
@pytest.mark.parametrize("ours", LABELS)
def test_months_match_however_they_are_dated(ours, theirs):
    x = made(theirs, 0.0)
    y = pd.Series(3 * x.to_numpy() + np.random.RandomState(1).normal(0, 0.01, 84), ours)
    assert ts.ccf(x, y, 2)[0] > 0.999
    fit = ts.fit(y[:-6], (0, 0, 0), regressors=x.rename("x"))
    assert fit.forecast(6).score(y.set_axis(theirs))["mae"] < 0.05
    assert fit.update(y.set_axis(theirs)[-6:]).y.index.equals(ours)
    assert ts.pulse(y, theirs[40]).iloc[:, 0].argmax() == 40


@pytest.mark.parametrize("at", [1899, "1899", "1899-06-30", pd.Timestamp("1899-12-31"), pd.Period("1899")])
def test_a_year_may_be_named_in_any_way(at):
    assert ts.step(ts.load("lake_huron"), at).iloc[:, 0].idxmax() == 1899


def test_waves_of_a_seven_day_week_fit_a_series_whose_weekends_are_blank():
    y = WEEKS.where(DAYS.day_of_week < 5)
    assert_continued(ts.harmonic_regression(y[:-7], [1 / 7, 2 / 7]), y[-7:].dropna())
    assert ts.fit(y, (0, 0, 0), regressors=ts.sinusoids(y, [1 / 7, 2 / 7])).sigma2 < 0.4


@pytest.mark.parametrize(
    ("times", "period"), [(DAYS[:3], 5), (HOURS[OPEN][:12], 12), (MONTHS.to_timestamp()[3:4], 12)]
)
def test_dates_too_few_to_show_their_calendar_are_refused(times, period):
    for make in (lambda y: ts.fourier(y, 1, period), lambda y: ts.seasonal_indicators(y, period)):
        with pytest.raises(ts.InputError, match="ahead="):
            make(pd.DatetimeIndex(list(times)))


def test_a_year_of_working_days_is_a_year():
    days = pd.date_range("2019", "2022-12-31")
    y = made(days, 20 * np.cos(2 * np.pi * days.day_of_year.to_numpy() / 365.25)).where(days.day_of_week < 5)
    assert ts.fit(y, (0, 0, 0), regressors=ts.fourier(y, 1, 365.25)).sigma2 < 0.4
    assert ts.harmonic_regression(y, [1 / 365.25]).table["amplitude"].item() == pytest.approx(20, abs=0.1)


@pytest.mark.parametrize(
    ("y", "pairs", "period", "later"),
    [
        (WEEKS[DAYS.day_of_week < 6], 3, 6, lambda y: y[-12:]),
        (WEEKS.where(DAYS.day_of_week < 5), 2, 7, lambda y: DAYS[-14:]),
    ],
)
def test_a_short_table_of_later_dates_keeps_the_phase_of_a_week_that_closes(y, pairs, period, later):
    past, future = y[:"2024-03-10"], y["2024-03-11":].dropna()
    fit = ts.fit(past, (0, 0, 0), regressors=ts.fourier(past, pairs, period))
    assert fit.forecast(len(future), regressors=ts.fourier(later(y), pairs, period)).score(future)["mae"] < 1


def test_blank_weekends_leave_the_empty_end_of_a_series_in_place():
    y = WEEKS.where((DAYS.day_of_week < 5) & (DAYS < "2024-03-11"))
    assert ts.fit(y, (1, 0, 0)).forecast(1).mean.index[0] == pd.Timestamp("2024-03-25")


def test_a_new_value_goes_to_the_next_month_that_is_open():
    y = made(MONTHS, 4.0 * MONTHS.month.to_numpy()).where(MONTHS.month != 1)
    assert SEASONAL["ARIMA"](y, 12).update([99]).y.last_valid_index() == pd.Period("2022-02")


def test_the_hour_that_spring_skips_is_no_gap():
    times = pd.date_range("2023-03-25", periods=72, freq="h", tz="Europe/London")
    y = made(times, 50 * (times.hour == 8))
    assert ts.decompose(y, kind="additive").indices.idxmax() == 9
    assert ts.fit(y, (0, 0, 0), (0, 1, 0, 24), method="css").sigma2 < 1
