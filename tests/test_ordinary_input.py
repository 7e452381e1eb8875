"""Every public function on every ordinary kind of input.

The right answer is the function's own on a plain array, which other tests hold to R and to closed forms.
Each kind says which array it stands for, and which times follow it.
"""

import functools
import inspect
import re
from decimal import Decimal
from typing import NamedTuple

import numpy as np
import pandas as pd
import polars as pl
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import tsbook as ts

N = 64
MODEL = ts.ARIMA(phi=[0.5], mean=200, sigma2=100)
VALUES = (MODEL.simulate(N, seed=1).to_numpy() + np.tile([20, 0, -10, -10], N // 4)).round()


class Kind(NamedTuple):
    y: object
    values: np.ndarray = VALUES  # on every time of the calendar, with NaN where there is none
    following: list | None = None
    has_gaps: bool = False  # other than holidays and missing ends


def without(*rows):
    return np.where(np.isin(np.arange(N), rows), np.nan, VALUES)


def on(index, skipped=(), holidays=(), blank=()):
    """A Series that has no rows for the ``skipped`` times and the ``holidays``, and NaN for the ``blank``."""
    y = pd.Series(without(*blank), index[:N])
    y = y.drop(index[[*skipped, *holidays]]) if skipped or holidays else y
    return Kind(y, without(*skipped, *holidays, *blank), list(index[N : N + 2]), bool(skipped))


def dates(freq, start="2023-03-01", **options):
    return pd.date_range(start, periods=N + 2, freq=freq, **options)


MONTHS = pd.period_range("2019-03", periods=N + 2, freq="M")
MONTHLY = on(MONTHS)
KINDS = {
    "list": Kind(VALUES.tolist(), following=[N, N + 1]),
    "tuple of decimals": Kind(tuple(map(Decimal, VALUES))),
    "array of integers": Kind(VALUES.astype(np.int16)),
    "array of float32": Kind(VALUES.astype(np.float32)),
    "polars": Kind(pl.Series("sales", VALUES)),
    "DataFrame": MONTHLY._replace(y=MONTHLY.y.to_frame("sales")),
    "years": on(pd.Index(np.arange(1950, 1952 + N), name="year")),
    "months": MONTHLY,
    "months as text": MONTHLY._replace(y=MONTHLY.y.rename(index=str)),
    "newest first": MONTHLY._replace(y=MONTHLY.y[::-1]),
    "quarter ends": on(pd.DatetimeIndex(list(dates("QE")))),
    "twice a month": on(pd.DatetimeIndex(list(dates("SMS")))),
    "weeks": on(dates("W-FRI")),
    "days in a zone": on(dates("D", tz="America/New_York")),
    "local midnights in UTC": on(dates("D", tz="Europe/London").tz_convert("UTC")),
    "hours in a zone": on(dates("h", "2023-04-25", tz="Europe/Berlin")),
    "durations": on(pd.timedelta_range(0, periods=N + 2, freq="30min")),
    "trading days": on(dates("B"), holidays=(27, 40)),
    "trading days in a zone": on(dates("B", tz="America/New_York"), holidays=(27, 40)),
    "holidays as NaN": on(dates("B"), blank=(27, 40)),
    "business hours": on(pd.DatetimeIndex(list(dates("bh")))),
    "business hours with a holiday": on(dates("bh"), holidays=range(24, 32)),
    "Int64": MONTHLY._replace(y=MONTHLY.y.astype("Int64")),
    "after diff": on(MONTHS, blank=(0,)),
    "Float64 after diff": Kind(pd.Series(without(0, 1), dtype="Float64"), without(0, 1)),
    "skipped dates": on(MONTHS, skipped=(9, 30)),
    "NaN": on(MONTHS, blank=(0, 9, 30))._replace(has_gaps=True),
    "None in a list": Kind([*VALUES[:9], None, *VALUES[10:]], without(9), has_gaps=True),
    "Int64 with NA": Kind(pd.Series(without(9), dtype="Int64"), without(9), has_gaps=True),
    "polars with a null": Kind(pl.Series(without(9), nan_to_null=True), without(9), has_gaps=True),
    "masked array": Kind(np.ma.masked_invalid(without(9)), without(9), has_gaps=True),
}


def beside(y):
    """A regressor with a row for each row of y, made from its values so that any mix-up shows."""
    values = np.ma.filled(y, np.nan) if isinstance(y, np.ma.MaskedArray) else y
    if isinstance(y, pd.Series | pd.DataFrame):
        return pd.DataFrame(y).astype(float).set_axis(["x"], axis=1) % 7
    return {"x": np.array(values, float) % 7}


def fitted(y, **options):
    return ts.fit(y, (1, 0, 0), **options)


def early(y):
    """All but the last five values, whichever way round they are."""
    return ts.box_cox(y, 1)[:-5] + 1


def late(y):
    return y[:5] if y is KINDS["newest first"].y else y[-5:]


def fifth_time(y):
    return ts.box_cox(y, 1).index[4]


def drawn(explorer):
    """The values that an explorer sends to the page."""
    return explorer._spec["data"].get("y") or explorer._spec["cases"][0]["y"]


# These leave a missing value out, and keep its place.
KEEP_PLACES = {
    "acf": lambda y: ts.acf(y, 5),
    "acvf": lambda y: ts.acvf(y, 5),
    "box_cox": lambda y: ts.box_cox(y, 0.5),
    "box_cox_power": lambda y: ts.box_cox_power(y, 4).variation,
    "ccf": lambda y: ts.ccf(y, beside(y)["x"], 3, prewhiten=True),
    "ccf with an array": lambda y: ts.ccf(np.asarray(beside(y)["x"]), y, 3),
    "compare": lambda y: ts.compare([fitted(y), ts.fit(y, (0, 0, 0))]).table,
    "decompose": lambda y: ts.decompose(y, 4).adjusted,
    "diagnose": lambda y: ts.diagnose(y, 8).table,
    "differences_needed": lambda y: ts.differences_needed(y, 4).kpss,
    "fit": lambda y: np.concatenate([(fit := fitted(y, transform="log")).coef, fit.fitted, fit.filled]),
    "fit with regressors": lambda y: fitted(y, regressors=beside(y)).forecast(2, regressors={"x": [1, 2]}),
    "fit with an array of regressors": lambda y: (
        fitted(y, regressors=pd.DataFrame(beside(y)).to_numpy()).coef
    ),
    "theta_method": lambda y: ts.theta_method(y, 4).forecast(2, interval="plug-in"),
    "outliers": lambda y: ts.outliers(fitted(y), 2, most=2).adjusted,
    "lag_plot": lambda y: ts.lag_plot(y, 1, [Figure().subplots()])[0].lines[1].get_xydata(),
    "garch": lambda y: ts.garch(y, (1, 0)).volatility,
    "holt_winters": lambda y: ts.holt_winters(y, None, None).forecast(2),
    "lagged": lambda y: ts.lagged(y, [1, 2]),
    "pulse": lambda y: ts.pulse(y, fifth_time(y), ahead=2),
    "step": lambda y: ts.step(y, fifth_time(y), ahead=2),
    "harmonic_regression": lambda y: ts.harmonic_regression(y, [0.25], 1).forecast(2),
    "likelihood_ratio": lambda y: ts.likelihood_ratio(ts.fit(y, (0, 0, 0)), fitted(y)).statistic,
    "moving_average": lambda y: ts.moving_average(y, 3),
    "pacf": lambda y: ts.pacf(y, 5),
    "plot": lambda y: ts.plot(y, Figure().subplots()).lines[0].get_ydata(),
    "rolling_origin": lambda y: (
        ts.rolling_origin(y, fitted(y, regressors=beside(y)), first=N - 4, period=4).table
    ),
    "select": lambda y: ts.select(y, 1, max_order=0, regressors=beside(y)).best.coef,
    # Where a season starts depends on the dates, and so these are judged by the fit that they give.
    "fourier": lambda y: fitted(y, regressors=ts.fourier(y, 1, 4, ahead=2)).forecast(2),
    "seasonal_indicators": lambda y: fitted(y, regressors=ts.seasonal_indicators(y, 3, ahead=2)).forecast(2),
    "sinusoids": lambda y: fitted(y, regressors=ts.sinusoids(y, [0.1])).fitted,
    "periodogram": lambda y: ts.periodogram(y).table,
    "Forecast.score": lambda y: MODEL.forecast(early(y), 5).score(late(y), 1),
    "score": lambda y: ts.score(MODEL.forecast(early(y), 5).table, late(y))[["mae", "coverage"]],
    "Fit.refit": lambda y: fitted(VALUES).refit(y).coef,
    "ARIMA.forecast": lambda y: MODEL.forecast(y, 2),
    "Fit.simulate": lambda y: fitted(y, regressors=beside(y)).simulate(2, 3, regressors=[1, 2]),
    "Fit.update": lambda y: fitted(y, regressors=beside(y)).update([190, 210], {"x": [1, 2]}).residuals,
    "Fit.update with a later stretch": lambda y: ts.fit(early(y), (1, 0, 0)).update(late(y)).residuals,
    "Fit.forecast": lambda y: fitted(y).forecast(2),
}
# These need an unbroken run: they step over holidays and missing ends, and refuse any other gap.
NEED_A_RUN = {
    "adf_test": lambda y: ts.adf_test(y).statistic,
    "ar_order": lambda y: ts.ar_order(y, 2).table,
    "exponential_smoothing": lambda y: ts.exponential_smoothing(y).forecast(2),
    "fit by least squares": lambda y: fitted(y, method="css", regressors=beside(y)).coef,
    "fit by Burg's method": lambda y: fitted(y, method="burg").forecast(2),
    "ccf through an MA filter": lambda y: ts.ccf(y, y, 3, prewhiten=ts.ARIMA(theta=[0.5])),
    "lagged with a decay": lambda y: ts.lagged(y, 0, decay=0.5),
    "fit by least squares, and then everything else": lambda y: np.concatenate(
        [
            (fit := fitted(y, method="css")).fitted.dropna(),
            fit.residuals.dropna(),
        ]
    ),
    "kpss_test": lambda y: ts.kpss_test(y).statistic,
    "explore.from_model": lambda y: drawn(
        ts.explore.from_model(ts.explore.Scene(ts.explore.Panel().line("time", "y")), MODEL, y)
    ),
    **{
        f"explore.{name}": lambda y, name=name: drawn(getattr(ts.explore, name)(y=y))
        for name in ("forecast", "arima_forecast", "smoothing", "fit_by_hand", "spectrum", "flatten")
    },
}
# These take a second each, and start from the same check as the other explorers, so they get fewer kinds.
SLOW = {
    "explore.likelihood": lambda y: ts.explore.likelihood(y)._spec["data"]["best_loglik"],
    "explore.workbook": lambda y: ts.explore.workbook(y).series,
}
TAKE_NUMBERS = {
    "cosine_series": lambda x: ts.cosine_series(x).numerator,
    "durbin_levinson": lambda x: ts.durbin_levinson(x).variances,
    "innovations": lambda x: ts.innovations(x).variances,
    "squared_gain": lambda x: ts.squared_gain(x, [0.1, 0.2]),
}
TAKE_NO_DATA = {
    *("common_factors", "generating_function", "reduced_form", "variance_of_mean"),
    *("datasets", "figure", "load", "use_style", "average"),
}
# What these give depends on the dates, or takes a second, and they have tests of their own.
TESTED_APART = {
    *("easter", "holidays", "leap_year", "trading_days", "seasonal_plot", "subseries_plot", "forecast"),
}
FUNCTIONS = KEEP_PLACES | NEED_A_RUN


def test_no_public_function_is_left_out():
    functions = {name for name in ts.__all__ if inspect.isfunction(getattr(ts, name))}
    for owner in ("ARIMA", "Fit", "Forecast", "explore"):
        for name, member in inspect.getmembers(getattr(ts, owner), inspect.isfunction):
            if not name.startswith("_") and re.search("SeriesLike|Series [|]", str(member.__annotations__)):
                functions.add(f"{owner}.{name}")
    assert (
        functions - {*FUNCTIONS, *TAKE_NUMBERS, *SLOW, *TAKE_NO_DATA, *TESTED_APART, "read_series"} == set()
    )


def numbers(result):
    return np.asarray(result.table if isinstance(result, ts.Forecast) else result, float)


@functools.cache
def expected(name, values):
    return numbers(FUNCTIONS[name](np.frombuffer(values)))


def follow_advice(name, kind):
    """The result, and the plain array that it should stand for, after doing what the refusal says."""
    with pytest.raises(ts.InputError, match="missing value|a gap") as caught:
        FUNCTIONS[name](kind.y)
    if 'method="ml"' in str(caught.value):
        assert_allclose(fitted(kind.y, method="ml").coef, fitted(kind.values).coef)
        return None, None
    if "use prewhiten=True" in str(caught.value):
        assert_allclose(ts.ccf(kind.y, kind.y, 3, True), ts.ccf(kind.values, kind.values, 3, True))
        return None, None
    remedy = re.search(r"as with (.*)\.$", str(caught.value))[1]
    line = pd.Series(kind.values).interpolate(limit_direction="both").to_numpy()
    y = eval(remedy, {"ts": ts, "y": kind.y})
    return FUNCTIONS[name](y), line


# All functions share one check of a series. So each gets the kinds that differ most, and a few get them all.
UNLIKE = ["list", "newest first", "trading days", "business hours with a holiday", "NaN", "after diff"]
THOROUGH = [
    "fit with regressors",
    "Fit.update with a later stretch",
    "fourier",
    "exponential_smoothing",
    "ccf",
]


@pytest.mark.parametrize(
    ("name", "kind"), [(name, kind) for name in FUNCTIONS for kind in (KINDS if name in THOROUGH else UNLIKE)]
)
def test_the_right_answer_or_a_remedy_that_works(name, kind):
    kind = KINDS[kind]
    if name in NEED_A_RUN and kind.has_gaps:
        result, values = follow_advice(name, kind)
        if result is None:
            return
    else:
        result, values = FUNCTIONS[name](kind.y), kind.values
    values = values[~np.isnan(values)] if name in NEED_A_RUN else values
    assert_allclose(numbers(result), expected(name, values.tobytes()), 1e-6, 1e-9)
    if isinstance(result, ts.Forecast) and kind.following:
        assert list(result.mean.index) == kind.following


@pytest.mark.parametrize("kind", [KINDS["trading days"], KINDS["business hours with a holiday"]])
def test_the_slow_explorers(kind):
    likelihood, workbook = SLOW.values()
    assert likelihood(kind.y) == likelihood(kind.y.to_numpy())
    assert_allclose(workbook(kind.y), kind.values)


@pytest.mark.parametrize("kind", [KINDS["trading days"], KINDS["business hours with a holiday"]])
@pytest.mark.parametrize("interval", ["bootstrap", "empirical"])
def test_the_slow_intervals(kind, interval):
    found, plain = (fitted(y, method="css", regressors=beside(y)) for y in (kind.y, kind.y.to_numpy()))
    tables = [numbers(fit.forecast(2, regressors=[1, 2], interval=interval)) for fit in (found, plain)]
    assert_allclose(*tables, 1e-6)


@pytest.mark.parametrize("name", TAKE_NUMBERS)
def test_any_list_of_numbers(name):
    x = [4, 2, 1]
    for given in (tuple(x), np.array(x, np.int8), pd.Series(x, dtype="Int64"), pl.Series(x)):
        assert_allclose(numbers(TAKE_NUMBERS[name](given)), numbers(TAKE_NUMBERS[name](x)))


@pytest.mark.parametrize(
    "name", [name for name, kind in KINDS.items() if kind.following and isinstance(kind.y, pd.Series)]
)
def test_read_series_gives_back_what_pandas_saved(name):
    if name != "durations":  # a file's times are dates
        text = KINDS[name].y.rename("sales").rename_axis("time").to_csv()
        assert_allclose(ts.read_series(text.encode()), KINDS[name].values)
