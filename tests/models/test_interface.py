"""Every kind of model, and a new one, answers to the one interface and is taken by every tool."""

import pickle
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import tsbook as ts
from tsbook.series.observations import observe


@dataclass(frozen=True, eq=False, repr=False)
class Walk(ts.FittedModel):
    """A kind of model that the library has never heard of."""

    sigma: float
    name = "random walk"

    def _refit(self, data):
        return Walk(data, np.sqrt(np.mean(np.diff(data.z) ** 2)))

    def _predictions(self):
        return self.data.z[:-1]

    def _project(self, h):
        return np.full(h, self.data.z[-1]), self.sigma * np.sqrt(np.arange(1, h + 1))

    def _paths(self, h, count, random):
        return self.data.z[-1] + random.normal(0, self.sigma, (h, count)).cumsum(axis=0)


BEER = ts.load("beer_quarterly")[-64:]
PAST, FUTURE = BEER[:-4], BEER[-4:]
MODELS = {
    "ARIMA": lambda y: ts.fit(y, (0, 0, 1), (0, 1, 1, 4), transform="log"),
    "ARIMA by Burg's method": lambda y: ts.fit(y, (2, 0, 0), method="burg"),
    "Holt-Winters": lambda y: ts.holt_winters(y, None, "additive", gamma=0.2, transform=0.5),
    "smoothing": ts.exponential_smoothing,
    "decomposition": ts.decompose,
    "decomposition with a line": lambda y: ts.decompose(y, trend="linear"),
    "harmonics": lambda y: ts.harmonic_regression(y, [0.25], 1),
    "theta": ts.theta_method,
    "GARCH": lambda y: ts.garch(y, (1, 0)),
    "a new kind": lambda y: Walk(observe(y), 1.0).refit(y),
}
each_model = pytest.mark.parametrize("make", MODELS.values(), ids=MODELS)


def padded(y, before, after):
    return y.reindex(pd.period_range(y.index[0] - before, y.index[-1] + after, name=y.index.name))


@each_model
def test_simulated_futures_fill_the_plug_in_interval(make):
    model = make(PAST)
    paths, forecast = model.simulate(4, 8000), model.forecast(4, 0.8, interval="plug-in")
    inside = paths.ge(forecast.lower, axis=0) & paths.le(forecast.upper, axis=0)
    assert_allclose(inside.mean(axis=1), 0.8, atol=0.025)
    assert paths.equals(model.simulate(4, 8000)) and not paths.equals(model.simulate(4, 8000, 1))
    assert model.simulate(2, 3, np.random.default_rng(1)).shape == model.simulate(2, 3, None).shape == (2, 3)


@each_model
def test_the_empirical_interval_is_scaled_to_the_errors_of_refits(make):
    """Equations (8.10) and (8.11), from the public refit and forecast. The 0.975 point of t(4) is 2.776."""
    y = PAST[-40:]
    model, sizes = make(y), []
    for end in range(20, 40):
        # A model with AR or MA coefficients is estimated again when the past has grown by a quarter.
        last = max(n for n in (20, 25, 32) if n <= end) if model.arma_count else end
        earlier = model.refit(y[:last])
        made = (earlier.update(y[last:end]) if last < end else earlier).forecast(1, interval="plug-in")
        made = made.transformed or made
        sizes.append(min(abs(model.data.z[end] - made.mean.iloc[0]) / made.se.iloc[0], 5))
    made = model.forecast(1, interval="empirical")
    made = made.transformed or made
    assert_allclose((made.upper - made.mean) / made.se, 2.776445 * (sum(sizes) + 7.5) / 25, rtol=1e-3)


@each_model
def test_an_update_predicts_the_new_value_as_the_forecast_did(make):
    model = make(PAST)
    longer = model.update(FUTURE)
    assert longer.y.equals(BEER) and longer.forecast(1).mean.index[0] == BEER.index[-1] + 1
    if make is not ts.decompose:  # whose moving average looks both ways
        assert longer.fitted[FUTURE.index[0]] == pytest.approx(model.forecast(1).mean.iloc[0])


@each_model
def test_a_refit_is_the_same_as_a_fit(make):
    pd.testing.assert_frame_equal(make(BEER).refit(PAST).forecast(2).table, make(PAST).forecast(2).table)


@settings(max_examples=25)
@given(
    st.sampled_from(list(MODELS)),
    st.integers(0, 9),
    st.integers(0, 5),
    st.sampled_from(["plug-in", "empirical"]),
)
def test_empty_rows_at_the_ends_change_no_dates_forecast(name, before, after, kind):
    plain, wide = MODELS[name](PAST[-30:]), MODELS[name](padded(PAST[-30:], before, after))
    expected = plain.forecast(after + 3, interval=kind).table[after:]
    pd.testing.assert_frame_equal(wide.forecast(3, interval=kind).table, expected)
    pd.testing.assert_series_equal(wide.residuals.dropna(), plain.residuals.dropna(), check_freq=False)
    pd.testing.assert_frame_equal(ts.diagnose(wide).table, ts.diagnose(plain).table)


@pytest.mark.parametrize(
    "measure",
    [
        ts.acf,
        ts.pacf,
        lambda y: ts.periodogram(y).table,
        lambda y: ts.diagnose(y).table,
        lambda y: ts.box_cox_power(y).variation,
        lambda y: ts.differences_needed(y).kpss,
        lambda y: ts.select(y, max_order=1).table[["aicc"]],
        lambda y: ts.holt_winters(y).candidates["aicc"],
        lambda y: ts.rolling_origin(y, ts.ARIMA(d=1), 2).table,
    ],
)
def test_empty_rows_at_the_ends_change_no_estimate_or_score(measure):
    assert_allclose(measure(padded(PAST, 7, 30)), measure(PAST))


@each_model
def test_every_tool_takes_it(make):
    model = make(PAST)
    z = model.standardised.dropna().to_numpy()
    assert np.mean(z**2) == pytest.approx(1, abs=0.15)
    assert ts.diagnose(model, 8).table.loc["ljung_box", "df"] == 8 - model.arma_count
    for kind in ("plug-in", "empirical"):
        scores = ts.rolling_origin(BEER, model, 4, first=len(PAST), interval=kind).table.loc[model.name]
        assert_allclose(scores, model.forecast(4, interval=kind).score(FUTURE))
    assert model.name in repr(model) and np.size(model.plot()) and isinstance(model.warnings, list)


@each_model
def test_a_model_and_its_forecast_can_go_to_another_process(make):
    model, forecast = pickle.loads(pickle.dumps((make(PAST), make(PAST).forecast(2))))
    pd.testing.assert_frame_equal(model.forecast(2).interval(0.5), forecast.interval(0.5))


def test_a_kind_of_interval_that_a_model_lacks_is_refused():
    with pytest.raises(ts.InputError, match="no bootstrap"):
        ts.garch(PAST).forecast(2, interval="bootstrap")


def test_the_interval_is_empirical_just_where_the_library_chose_the_model():
    chosen = [ts.select(PAST, max_order=0).best, ts.holt_winters(PAST, None)]
    for model in (*chosen, chosen[0].refit(BEER), chosen[1].update(FUTURE)):
        assert "95% empirical intervals" in repr(model.forecast(1))
    for model in (MODELS["ARIMA"](PAST), MODELS["Holt-Winters"](PAST)):
        assert "95% plug-in intervals" in repr(model.forecast(1))


def test_models_of_different_kinds_are_ranked_if_their_likelihoods_are_of_the_same_values():
    waves = ts.harmonic_regression(PAST, [0.25])
    same = ts.fit(PAST, (0, 0, 0), regressors=ts.sinusoids(PAST, [0.25]))
    table = ts.compare({"waves": waves, "same": same, "garch": ts.garch(PAST)}).table
    assert table.loc["waves", "aicc"] == pytest.approx(table.loc["same", "aicc"])
    assert ts.compare([ts.holt_winters(PAST, None, season) for season in (None, "additive")]).best.season
    for rival in (ts.holt_winters(PAST, None, None), ts.exponential_smoothing(PAST), ts.decompose(PAST)):
        with pytest.raises(ts.InputError, match="rolling_origin"):
            ts.compare([waves, rival])


def test_a_season_does_not_change_how_many_values_a_likelihood_is_of():
    y = ts.ARIMA([0.5]).simulate(330).set_axis(pd.date_range("2015-01-04", periods=330, freq="W"))
    assert ts.fit(y, (1, 0, 0), (1, 0, 0, 52)).nobs == ts.fit(y, (1, 0, 0)).nobs == 330


@settings(max_examples=25)
@given(
    st.lists(st.integers(-9, 9), min_size=1, max_size=4),
    st.sampled_from([[0], [3, 8, 5, 1], [2, 0, 0, 7, 1, 1, 4]]),
    st.sets(st.integers(1, 38), max_size=2),
)
def test_a_series_that_differencing_makes_constant_is_continued(polynomial, season, gaps):
    exact = np.polyval(polynomial, np.arange(44) / 10) + np.resize(season, 44)
    y = np.where(np.isin(np.arange(40), list(gaps)), np.nan, exact[:40])
    forecast = ts.select(y, len(season)).best.forecast(4)
    assert_allclose(forecast.table[["mean", "lower", "upper"]], np.tile(exact[40:, None], 3), atol=1e-6)


def test_a_stated_model_and_smoothing_continue_an_exact_series_too():
    line = 100 + 7.0 * np.arange(15)
    assert_allclose(ts.fit(line, (1, 1, 1)).forecast(2).mean, [205, 212])
    assert_allclose(ts.select(2 ** np.arange(12.0), transform="log").best.forecast(1).mean, 4096)
    with pytest.raises(ts.InputError, match="exactly"):
        ts.diagnose(ts.fit(line, (0, 1, 0)))
    assert_allclose(ts.holt_winters([7] * 20).forecast(2).table[["mean", "upper"]], 7)
