"""Regressors are matched by name and by date, whatever holds them."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose

import tsbook as ts

MONTHS = pd.date_range("2015-01-01", periods=75, freq="MS")
RANDOM = np.random.RandomState(3)
ALL = pd.DataFrame({"price": RANDOM.standard_normal(75), "promo": (np.arange(75) % 5 == 0) * 1.0}, MONTHS)
X, FUTURE = ALL.iloc[:72], ALL.iloc[72:]
Y = 20 + RANDOM.standard_normal(72) - 2 * X.price + 3 * X.promo
FIT = ts.fit(Y, (0, 0, 0), regressors=X)


def least_squares(y, x):
    design = np.column_stack([np.ones(len(y)), x])
    seen = np.isfinite(y + design.sum(axis=1))
    return np.linalg.lstsq(design[seen], y[seen])[0]


BETA = least_squares(Y, X)
EXPECTED = BETA[0] + FUTURE.to_numpy() @ BETA[1:]
CONTAINERS = {
    "DataFrame": lambda table: table,
    "dict of lists": lambda table: table.to_dict("list"),
    "dict of Series": lambda table: table.to_dict("series"),
    "dict of dicts": lambda table: table.to_dict(),
    "records": lambda table: table.to_dict("records"),
    "named tuples": lambda table: list(table.itertuples(index=False)),
    "structured array": lambda table: table.to_records(index=False),
    "polars": lambda table: pl.DataFrame(table.to_dict("list")),
}
SIDEWAYS = {
    "dict of rows": lambda table: table.to_dict("index"),
    "list of Series": lambda table: [table[name] for name in table],
}


@pytest.mark.parametrize("hold", (CONTAINERS | SIDEWAYS).values(), ids=CONTAINERS | SIDEWAYS)
def test_future_columns_are_found_by_name(hold):
    shuffled = FUTURE.assign(note=["sale", "", "x"], when=FUTURE.index)[["note", "promo", "when", "price"]]
    assert_allclose(FIT.forecast(3, regressors=hold(shuffled)).mean, EXPECTED)
    with pytest.raises(ts.InputError, match="'price' is not among"):
        FIT.forecast(3, regressors=hold(FUTURE.rename(columns={"price": "cost"})))


@pytest.mark.parametrize("hold", CONTAINERS.values(), ids=CONTAINERS)
def test_a_fit_keeps_the_names(hold):
    coef = ts.fit(Y, (0, 0, 0), regressors=hold(X[["promo", "price"]])).coef
    assert_allclose(coef[["mean", "price", "promo"]], BETA)


def test_a_spare_column_may_hold_anything():
    spare = {"short": [1], "text": "abc", "huge": [np.inf] * 3, "none": None}
    assert_allclose(FIT.forecast(3, regressors=spare | FUTURE.to_dict("list")).mean, EXPECTED)
    wide = pd.concat([FUTURE, pd.DataFrame(np.nan, FUTURE.index, ["same"] * 300)], axis=1)
    assert_allclose(FIT.forecast(3, regressors=wide).mean, EXPECTED)


def test_one_future_row():
    row = FUTURE.iloc[0]
    for given in (row[::-1], row[::-1].to_dict(), row.tolist(), [row.tolist()]):
        assert_allclose(FIT.forecast(1, regressors=given).mean, EXPECTED[:1])


def test_a_named_series_must_have_the_right_name():
    fit, values = ts.fit(Y, (0, 0, 0), regressors=X.price), FUTURE.price.to_numpy()
    expected = np.polyval(least_squares(Y, X.price)[::-1], values)
    for given in (FUTURE.price, pl.Series("price", values), pl.Series(values), FUTURE.price.rename(None)):
        assert_allclose(fit.forecast(3, regressors=given).mean, expected)
    for given in (FUTURE.promo, pl.Series("promo", values)):
        with pytest.raises(ts.InputError, match="'price' is not among 'promo'"):
            fit.forecast(3, regressors=given)
    nameless = ts.fit(Y, (0, 0, 0), regressors=X.price.to_numpy())
    assert_allclose(nameless.forecast(3, regressors=FUTURE.price).mean, expected)


@pytest.mark.parametrize("method", ["ml", "css"])
@pytest.mark.parametrize("lag", [2, -1])
def test_a_lagged_regressor_shortens_the_series(method, lag):
    x = X.assign(price=X.price.shift(lag))
    assert_allclose(ts.fit(Y, (0, 0, 0), method=method, regressors=x).coef, least_squares(Y, x), 1e-6)


def test_a_regressor_may_be_missing_where_the_series_is():
    y, x = Y.drop(MONTHS[[9, 30]]), X.drop(MONTHS[[9, 30]])
    for given in [(y, x), (y, x.to_numpy()), (y.reindex(Y.index), x.reindex(Y.index))]:
        fit = ts.fit(given[0], (0, 0, 0), regressors=given[1])
        assert_allclose(fit.coef, least_squares(y, x))
        assert ts.select(given[0], 1, d=0, max_order=0, regressors=given[1]).best.nobs == 70
    assert ts.likelihood_ratio(fit, ts.fit(y, (1, 0, 0), regressors=x)).df == 1


def test_regressors_follow_a_weekly_figure_that_a_holiday_moved():
    fridays = pd.date_range("2019-03-01", periods=72, freq="W-FRI")
    moved = fridays.where(fridays != "2019-04-19", pd.Timestamp("2019-04-18"))
    for x in (X.set_axis(moved), X.to_numpy()):
        assert_allclose(ts.fit(Y.set_axis(moved), (0, 0, 0), regressors=x).coef, BETA)


def by_hand(y, x, end):
    beta = least_squares(y[:end], x[:end])
    return y.iloc[end] - beta[0] - x.iloc[end] @ beta[1:]


@pytest.mark.parametrize(
    "model, regressors",
    [
        (FIT, None),
        (ts.fit(Y[:40], (0, 0, 0), regressors=X[:40]), X),
        (lambda past: ts.fit(past, (0, 0, 0), regressors=X), None),
        (lambda past: ts.select(past, 1, d=0, max_order=0, regressors=X), None),
        (lambda past, x: ts.fit(past, (0, 0, 0), regressors=x), X),
        (lambda past, x: ts.fit(past.to_numpy(), (0, 0, 0), regressors=x.to_numpy()), X),
        (lambda past, regressors=None: ts.fit(past, (0, 0, 0), regressors=regressors), X.to_numpy()),
        (lambda past, x, ahead: ts.fit(past, (0, 0, 0), regressors=x).forecast(1, regressors=ahead), X),
    ],
)
def test_rolling_origin_gives_each_forecast_its_future_rows(model, regressors):
    errors = ts.rolling_origin(Y, {"m": model}, first=69, regressors=regressors).errors["m"]
    assert_allclose(errors[1], [by_hand(Y, X, end) for end in (69, 70, 71)])


def test_rolling_origin_does_not_guess_the_future_of_a_changed_column():
    with pytest.raises(ts.InputError, match="very columns"):
        ts.rolling_origin(Y, lambda past, x: ts.fit(past, (0, 0, 0), regressors=2 * x), regressors=X)


def test_rolling_origin_skips_the_origins_before_a_step():
    law = pd.DataFrame({"law": (np.arange(72) >= 60) * 1.0}, Y.index)
    scores = ts.rolling_origin(Y, {"m": ts.fit(Y, (0, 0, 0), regressors=law)})
    expected = [by_hand(Y, law, end) for end in range(61, 72)]
    assert_allclose(scores.errors["m"][1], [np.nan] * 7 + expected)
    assert scores.table.loc["m", "mae"] == pytest.approx(np.abs(expected).mean())
    assert list(scores.skipped["origin"]) == list(MONTHS[53:60])
    assert "m was skipped at 7" in repr(scores) and "'law' is zero" in repr(scores)


def test_rolling_origin_takes_select():
    options = {"first": 71, "period": 1, "regressors": X}
    expected = Y.iloc[71] - ts.select(Y[:71], 1, regressors=X).best.forecast(1, regressors=X).mean
    assert_allclose(ts.rolling_origin(Y, ts.select, **options).errors["model"][1], expected)


def test_rolling_origin_scores_the_right_day_after_a_missing_one():
    line = pd.Series(np.arange(30.0), pd.bdate_range("2024-01-01", periods=30)).mask(lambda y: y == 26)
    drift = ts.rolling_origin(line, lambda past: ts.harmonic_regression(past.dropna(), [0.3], 1), 2, first=25)
    assert_allclose(drift.errors["model"].fillna(0), 0, atol=1e-9)
    assert drift.errors["model"].count().sum() == 6


def test_a_lag_moves_the_holidays():
    days = pd.bdate_range("2023-01-03", periods=74).delete([9, 34])
    y, x = Y.set_axis(days).asfreq("B"), X.price.set_axis(days).asfreq("B")
    table = pd.DataFrame({"change": x.diff(), "lagged": x.shift(2)})
    assert_allclose(ts.fit(y, (0, 0, 0), regressors=table).coef, least_squares(y, table))
    assert ts.fit(y[1:].dropna(), (0, 0, 0), regressors=ts.lagged(x.dropna(), 1)).nobs == 69
    with pytest.raises(ts.InputError, match="missing value at 2023-01-10"):
        ts.fit(y, (0, 0, 0), regressors=x.mask(x.index.day == 10))


def test_dates_match_whatever_their_zones():
    fit = ts.fit(Y.tz_localize("America/New_York"), (0, 0, 0), regressors=X.astype({"promo": "boolean"}))
    assert_allclose(fit.forecast(3, regressors=FUTURE.tz_localize("Asia/Tokyo")).mean, EXPECTED)


def test_a_lagged_flag_of_a_nullable_type():
    fit = ts.fit(Y, (0, 0, 0), regressors=X.promo.astype("boolean").shift())
    assert_allclose(fit.coef, least_squares(Y, X.promo.shift()))


def test_future_regressors_may_pass_over_a_holiday():
    days = pd.bdate_range("2023-09-01", periods=77).delete([9, 73])
    y, x = Y.set_axis(days[:72]), ALL.set_axis(days)
    fit = ts.fit(y, (0, 1, 0), mean=False, regressors=x)
    forecast = fit.forecast(3, regressors=x[72:])
    assert list(forecast.mean.index) == list(days[72:]) == list(fit.simulate(3, regressors=x).index)
    assert_allclose(forecast.mean, y.iloc[-1] + (x[72:] - x.iloc[71]) @ fit.coef)
    assert_allclose(forecast.se, np.sqrt(fit.sigma2 * np.array([2, 3, 4])))
    assert_allclose(forecast.interval(0.5)["upper"], forecast.mean + 0.67449 * forecast.se, 1e-5)


@pytest.mark.parametrize("progress", [True, False])
def test_a_forecast_over_a_holiday_shows_its_progress_only_if_asked(progress, monkeypatch, capsys):
    monkeypatch.setattr("tsbook.display.progress.PATIENCE", 0)
    days = pd.bdate_range("2023-09-01", periods=76).delete(73)
    y, x = Y.set_axis(days[:72]), ALL.set_axis(days)
    ts.fit(y, (0, 0, 0), regressors=x).forecast(3, regressors=x[72:], interval="empirical", progress=progress)
    assert ("origins" in capsys.readouterr().err) == progress


def test_the_mean_of_counts_whose_median_is_zero():
    counts = np.array([9, 16, 9, 4, 9, 4, 1, 4, 1, 0, 1, 0])
    forecast = ts.fit(counts, (0, 1, 0), transform=0.5).forecast(2, bias_adjust=True)
    z = forecast.transformed
    draws = z.mean.to_numpy() + z.se.to_numpy() * np.random.RandomState(0).standard_normal((200_000, 1))
    assert_allclose(forecast.mean, (np.maximum(1 + draws / 2, 0) ** 2).mean(axis=0), 0.02)
