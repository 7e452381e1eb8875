import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from reference.frozen import TWO_SERIES

import tsbook as ts

LEAD, SALES = ts.load("sales_lead"), ts.load("sales")
ROAD, GDP = np.log(ts.load("road_casualties")), 100 * np.log(ts.load("gdp"))
BELTS = ts.step(ROAD, "1983-02", 12).assign(petrol=np.log(ts.load("petrol_price"))).ffill().iloc[:, ::-1]
CASES = {
    "lags": (SALES.loc[6:], ts.lagged(LEAD, [3, 4, 5]), {"order": (1, 1, 0), "mean": False}),
    "faded": (SALES.loc[4:], ts.lagged(LEAD, 3, decay=0.7), {"order": (0, 1, 1), "mean": False}),
    "step": (ROAD, BELTS, {"order": (1, 0, 0), "seasonal_order": (0, 1, 1, 12), "mean": False}),
    "pulse": (GDP, ts.pulse(GDP, "2020Q2", 4, decay=0.3), {"order": (1, 1, 0)}),
    "fourier": (ROAD, ts.fourier(ROAD, 2, ahead=12), {"order": (1, 0, 1)}),
    "indicators": (ROAD, ts.seasonal_indicators(ROAD, ahead=12), {"order": (1, 0, 1)}),
}


@pytest.mark.parametrize("name", CASES)
def test_one_table_gives_the_fit_and_the_forecast_of_r(name):
    (y, table, options), r = CASES[name], TWO_SERIES["fits"][name]
    fit = ts.fit(y, regressors=table, **options)
    assert_allclose((fit.coef - r["coef"]) / r["se"], 0, atol=2e-3)
    assert_allclose(fit.se, r["se"], rtol=5e-3)
    assert fit.loglik == pytest.approx(r["loglik"], abs=1e-3)
    forecast = fit.forecast(len(r["mean"]), regressors=table)
    assert_allclose((forecast.mean - r["mean"]) / forecast.se, 0, atol=2e-3)
    assert_allclose(forecast.se, r["forecast_se"], rtol=1e-3)


@pytest.mark.parametrize(
    ("index", "at"),
    [
        (None, 20),
        (pd.RangeIndex(1800, 2200, 10), 2000),
        (pd.date_range("2020-01-31", periods=40, freq="ME"), "2021-09"),
        (pd.bdate_range("2024-01-01", periods=40), "2024-01-29"),
        (pd.date_range("2024-01-01", periods=40, freq="h", tz="Europe/London"), "2024-01-01 20:00"),
        (pd.period_range("2000", periods=40, freq="Y"), 2020),
        (pd.period_range("2000Q1", periods=40, freq="Q"), pd.Period("2005Q1")),
    ],
)
def test_the_future_rows_suit_any_kind_of_time(index, at):
    values = np.random.RandomState(0).normal(size=40)
    y = values if index is None else pd.Series(values, index)
    table = ts.step(y, at, ahead=5).join(ts.fourier(y, 1, 7.5, ahead=5))
    fit = ts.fit(y, (0, 0, 0), regressors=table)
    t = np.arange(1, 46)
    design = np.column_stack([t**0, t > 20, np.cos(2 * np.pi * t / 7.5), np.sin(2 * np.pi * t / 7.5)])
    expected = design[40:43] @ np.linalg.lstsq(design[:40], values)[0]
    assert_allclose(fit.forecast(3, regressors=table).mean, expected)


@given(st.integers(0, 24), st.integers(-9, 9))
def test_events_have_their_closed_forms_even_in_the_future(at, tenths):
    decay, since = tenths / 10, np.arange(25) - at
    fading = np.where(since >= 0, decay ** np.abs(since), 0)
    climbing = np.where(since >= 0, (1 - decay * fading) / (1 - decay), 0)
    assert_allclose(ts.pulse(np.zeros(20), at, 5, decay)[f"pulse {at}"], fading)
    assert_allclose(ts.step(np.zeros(20), at, 5, decay, "law")["law"], climbing)


@given(st.integers(2, 13))
def test_every_pair_spans_the_same_seasons_as_the_indicators(period):
    y = np.zeros(3 * period)
    waves, indicators = ts.fourier(y, period // 2, period), ts.seasonal_indicators(y, period)
    assert waves.shape == indicators.shape
    assert np.linalg.matrix_rank(waves.assign(one=1)) == period
    assert np.linalg.matrix_rank(waves.join(indicators).assign(one=1), tol=1e-9) == period


def test_seasons_are_numbered_by_the_calendar():
    table = ts.seasonal_indicators(ts.load("co2"))  # which starts in March
    assert (table["season 12"] == (table.index.month == 12)).all()


def test_lags_keep_gaps_and_end_where_the_input_runs_out():
    table = ts.lagged(LEAD.diff(), [2, 4], name="lead")
    assert (table.index[0], table.index[-1]) == (5, 152)
    assert table["lead lag 4"].loc[:150].equals(LEAD.diff().shift(4).loc[5:])
    with pytest.raises(ts.InputError, match="no row for 153"):
        ts.fit(SALES.loc[6:], (0, 1, 0), regressors=table).forecast(3, regressors=table)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: ts.step(ROAD, "1983"), "from 1969-01 to 1984-12, not '1983'"),
        (lambda: ts.step(ROAD, "1985-01"), "not '1985-01'"),
        (lambda: ts.pulse(ROAD, "1983-02", decay=1), "between -1 and 1"),
        (lambda: ts.lagged(LEAD, [1, 1]), "different lags"),
        (lambda: ts.lagged(LEAD, -1), "not -1"),
        (lambda: ts.lagged(LEAD.mask(LEAD.index == 9), 1, decay=0.5), "missing value at 9"),
        (lambda: ts.fourier(ROAD, 7), "from 1 to 6, not 7"),
        (lambda: ts.fourier(SALES, 1), "no season"),
        (lambda: ts.seasonal_indicators(SALES, 365), "ts.fourier"),
        (lambda: ts.fourier(np.zeros(300_000), 100, 365), "50,000,000 cells"),
    ],
)
def test_a_table_that_cannot_be_made_is_refused(make, cause):
    with pytest.raises(ts.InputError, match=cause):
        make()


@pytest.mark.parametrize("as_periods", [False, True])
@pytest.mark.parametrize("rule", ["MS", "ME", "W", "QS"])
def test_no_one_day_of_a_daily_regressor_stands_for_its_period(rule, as_periods):
    random = np.random.RandomState(0)
    x = pd.Series(random.normal(size=3000), pd.date_range("2010-01-01", periods=3000), name="x")
    means = x.resample(rule).mean()
    y = 2 * means + 0.001 * random.normal(size=len(means))
    with pytest.raises(ts.InputError, match="several rows.*total or average"):
        ts.fit(y, (0, 0, 0), regressors=x.to_period() if as_periods else x)
    assert ts.fit(y, (0, 0, 0), regressors=means).coef["x"] == pytest.approx(2, abs=0.01)
