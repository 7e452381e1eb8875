"""The one-call forecast, on series whose future is known."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tsbook as ts

AIRLINE, NOISE = ts.load("airline"), np.random.RandomState(0).normal(size=1300)
DAYS = pd.date_range("2020-01-01", periods=1200)
DAILY = pd.Series(
    50 + 3 * DAYS.day_of_week + 20 * np.cos(2 * np.pi * DAYS.day_of_year / 365) + NOISE[:1200], DAYS
)
HOURS = pd.date_range("2024-03-04", periods=168 * 6, freq="h", tz="Europe/London")
HOURLY = pd.Series(np.where(HOURS.day_of_week < 5, 2, 0.5) * HOURS.hour + NOISE[: len(HOURS)], HOURS)
WORKING, WEEKS = DAILY[DAYS.day_of_week < 6], pd.date_range("2020-01-05", periods=45, freq="W")
SHARES = np.resize([0.6, 0.7, 0.9, 0.8, 0.8, 0.9, 1, 1, 1.1, 1.1, 1.6, 3], 84)
GROWING = pd.Series(100 * 1.03 ** np.arange(84) * SHARES * np.exp(NOISE[:84] / 20), AIRLINE.index[:84])


def with_bad_value(y, row, factor):
    y = y.copy()
    y.iloc[row] *= factor
    return y


# The past, the future, and the mean absolute error that a sound forecast stays under.
CASES = {
    "a bad last value": (with_bad_value(AIRLINE[72:-12], -1, 10), AIRLINE[-12:], 25),
    "a zero for a missing value": (with_bad_value(AIRLINE[72:-12], -4, 0), AIRLINE[-12:], 25),
    "months with no dates": (AIRLINE[72:-12].tolist(), AIRLINE[-12:], 25),
    "a week of hours": (HOURLY[:-168], HOURLY[-168:], 1.1),
    "a week and a year of days": (DAILY[400:-30], DAILY[-30:], 1.5),
    "two bad values in a row": (with_bad_value(AIRLINE[72:-12], [-9, -8], 0), AIRLINE[-12:], 25),
    "a bad value and no dates": (
        with_bad_value(AIRLINE.reset_index(drop=True)[72:-12], 30, 10),
        AIRLINE[-12:],
        25,
    ),
    "a last value that may be a shift": ([*(100 + NOISE[:30].cumsum()), 125], [125], 4),
    "peaks that grow": (GROWING[:-12], GROWING[-12:], 100),
    "a year of working days": (WORKING[340:-30], WORKING[-30:], 1.5),
    "a line of weeks": (pd.Series(7.0 * np.arange(45), WEEKS), 7.0 * np.arange(45, 57), 1e-6),
    "a line": ([3, 5, 7, 9, 11], [13, 15], 1e-6),
    "a constant": ([4] * 12, [4, 4], 1e-6),
    "three values": ([5, 7, 6], [6], 1),
    "a long series": (pd.Series(np.tile(NOISE[:1000], 4)), [0], 0.5),
}


@pytest.mark.parametrize(("y", "future", "most"), CASES.values(), ids=CASES)
def test_the_forecast_is_sound_and_its_lines_give_it_again(y, future, most):
    made = ts.forecast(y, len(future), 0.8)
    assert np.abs(made.mean.to_numpy() - future).mean() < most
    *lines, last = made.code.splitlines()
    exec("\n".join(lines), names := {"ts": ts, "y": y})
    pd.testing.assert_frame_equal(eval(last, names).table, made.table)
    assert made.code in repr(made) and "<pre>" in made._repr_html_() and made.kind == "empirical"


def test_counts_have_no_negative_limit_at_any_level_and_other_series_may():
    counts = np.random.RandomState(1).poisson(0.4, 60)
    made = ts.forecast(counts, 3)
    assert (made.interval(0.999)["lower"] == 0).all() and made.mean.between(0.2, 0.7).all()
    assert (ts.forecast(counts - 1, 3).lower < -1).all()


def test_a_code_for_a_missing_value_does_not_lift_the_floor_and_units_change_nothing():
    y = ts.load("discoveries")[-50:]
    assert ts.forecast(y.mask(y.index == 1930, -999), 1).lower.tolist() == [0]
    small, large = (ts.forecast(AIRLINE[:40] * unit, 2) for unit in (1, 1e9))
    assert_allclose(large.table / 1e9, small.table, rtol=1e-3)


def test_no_season_is_found_in_noise_and_a_given_one_is_used():
    assert "no season" in ts.forecast(NOISE[:100], 1).steps[0]
    pattern = np.resize([9.0, 1, 5], 33)
    assert_allclose(ts.forecast(pattern[:30] + NOISE[:30] / 100, 3, period=3).mean, [9, 1, 5], atol=0.05)


def test_an_average_weights_the_forecasts_and_their_limits():
    one, two = ts.ARIMA([0.5]).forecast([8], 1, 0.8), ts.ARIMA(mean=-8, sigma2=9).forecast([8], 1)
    made = ts.average([one, two], [3, 1])
    assert_allclose(made.table, [[1, 1.5, 1 - 1.5 * 1.281552, 1 + 1.5 * 1.281552]], rtol=1e-6)
    assert_allclose(ts.average([one, two], floor=0).interval(0.95), [[0, -2 + 2 * 1.959964]], rtol=1e-6)
    with pytest.raises(ts.InputError, match="same h"):
        ts.average([one, ts.ARIMA().forecast([8], 2)])


def test_the_theta_method_agrees_with_r():
    """forecast::thetaf(AirPassengers, 3), and thetaf(Nile, 2)."""
    assert_allclose(ts.theta_method(AIRLINE).forecast(3).mean, [440.0782, 428.3843, 489.7071], rtol=2e-4)
    assert_allclose(ts.theta_method(ts.load("nile")).forecast(2).mean, [799.812, 798.4548], rtol=2e-4)
