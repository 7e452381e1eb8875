"""Each error that advises a step is raised, and then its advice is followed."""

import re
from functools import partial

import numpy as np
import pandas as pd
import pytest
from reference.soundness import assert_sound

import tsbook as ts
from tsbook.explore import Choice, Panel, Scene, Slider, from_model, sweep

MODEL = ts.ARIMA(phi=[0.5], mean=20)
MONTHS = pd.period_range("2019-01", periods=50, freq="M")
Y = pd.Series(MODEL.simulate(48, seed=1).to_numpy() + np.tile([2, 0, -1, -1], 12), MONTHS[:48], name="sales")
ALL = pd.DataFrame({"a": np.cos(np.arange(50)), "b": np.arange(50) % 5.0}, MONTHS)
X, AR = ALL[:48], (1, 0, 0)
FIT, WITH_X = ts.fit(Y, AR), ts.fit(Y, AR, regressors=X)
GAP, ZERO = Y.mask(Y.index == "2019-08"), Y.mask(Y.index == "2019-08", 0)
UNEVEN = Y.set_axis(pd.Timestamp("2020") + pd.to_timedelta(np.arange(48) ** 2 * 7 + 1, "min"))
DUMMIES = pd.get_dummies(np.arange(48) % 4).set_axis(list("abcd"), axis=1)
NO_AUGUST = Y[:30].mask((Y[:30].index.month == 8) | (np.arange(30) % 9 == 3))  # too gappy to be shut then
EITHER_WAY = pd.Series([1.0, 3, 2], ["01/02/2019", "01/03/2019", "01/04/2019"])
FALLING = pd.Series(np.exp(-np.arange(48) / 5) * Y.to_numpy(), Y.index)
LONG = MODEL.simulate(10_001, seed=2)
TRADING = LONG.set_axis(
    pd.bdate_range("1980", periods=10_300).difference(pd.date_range("1980", "2020", freq="QS"))[:10_001]
)
SCENE, PHI = Scene(Panel().stems(1, "acf")), (-0.5, 0.5, 0.5)


def fit(y=Y, order=AR, **options):
    return ts.fit(y, order, **options)


def smooth(y):
    return ts.holt_winters(y, trend=None, season=None, errors="additive", alpha=0.5, start=[20])


def explorer(scene=SCENE, **options):
    return from_model(scene, **{"phi1": PHI} | options)


def swept(draw=lambda **_: [1, 2], **controls):
    return sweep(draw, **{name: given for name, given in controls.items() if given is not None})


def refusal(call, **arguments):
    with pytest.raises(ts.InputError) as caught:
        call(**arguments)
    return caught.value


# What the advice is: (a function, arguments that it refuses, and each change that the advice allows).
ADVICE = {
    # The series
    "ts.load one of": (ts.acf, {"y": "airline"}, {"y": ts.load("airline")}),
    "as in table[name], or let ts.read_series(table)": (
        ts.acf,
        {"y": (TABLE := Y.to_timestamp().rename_axis("month").reset_index())},
        {"y": TABLE["sales"]},
        lambda: ts.acf(ts.read_series(TABLE)),
    ),
    "multiply it up": (fit, {"y": Y * 1e-120}, {"y": Y * 1e-120 * 1e100}),
    "use larger units": (fit, {"y": Y * 1e120}, {"y": Y * 1e120 / 1e100}),
    "use a stretch with no gaps": (ts.adf_test, {"y": GAP}, {"y": GAP["2019-09":]}, {"y": GAP.interpolate()}),
    "say that the labels are times": (
        fit,
        {"y": (FILTERED := Y.reset_index(drop=True).drop([3, 9]))},
        {"y": FILTERED.to_numpy()},
        {"y": FILTERED.rename_axis("time")},
    ),
    "keep one value for each": (fit, {"y": pd.concat([Y, Y[-1:]])}, {"y": Y}),
    "without their dates, with y.to_numpy()": (fit, {"y": UNEVEN}, {"y": UNEVEN.to_numpy()}),
    "use the values alone, y.to_numpy()": (fit, {"y": X.stack()}, {"y": X.stack().to_numpy()}),
    "give ts.read_series dayfirst=True": (
        ts.acf,
        {"y": EITHER_WAY},
        lambda: ts.read_series(EITHER_WAY, dayfirst=True),
    ),
    "give two or more": (lambda y: MODEL.forecast(y, 1), {"y": UNEVEN[:1]}, {"y": UNEVEN[:2]}),
    "shorten the horizon, or use the values without": (
        lambda y, h=9000: MODEL.forecast(y, h),
        {"y": Y.set_axis(pd.date_range("2000", periods=48, freq="YS"))},
        {"h": 9},
        {"y": Y.to_numpy()},
    ),
    "write 0.8 for": (lambda level: FIT.forecast(1, level), {"level": 80}, {"level": 0.8}),
    "Did you mean 'airline'": (ts.load, {"name": "airlines"}, {"name": "airline"}),
    # Transforms
    "use a positive power such as 0.5, or add a constant above 0": (
        fit,
        {"y": ZERO, "transform": "log"},
        {"transform": 0.5},
        {"y": ZERO + 0.1},
    ),
    "drop the transform, or add a constant above 2": (
        fit,
        {"y": ZERO - 2, "transform": 0.5},
        {"transform": None},
        {"y": ZERO + 0.1},
    ),
    "add a constant above 2 to": (ts.box_cox_power, {"y": ZERO - 2}, {"y": ZERO + 0.1}),
    "try one between -1 and 2": (fit, {"transform": 400}, {"transform": 2}, {"transform": -1}),
    "a longer series, or another period": (ts.box_cox_power, {"y": Y[:20]}, {"y": Y}, {"period": 4}),
    # Regressors
    "match by position with regressors.to_numpy()": (
        fit,
        {"regressors": ALL[2:]},
        {"regressors": ALL[2:].to_numpy()},
    ),
    "a row for each time from 2019-01 to 2022-12": (fit, {"regressors": X[1:]}, {"regressors": X}),
    "y.where(regressors.notna().all(axis=1))": (
        fit,
        {"regressors": (HOLED := X.assign(a=GAP**2))},
        {"y": Y.where(HOLED.notna().all(axis=1))},
        {"regressors": HOLED.interpolate()},
    ),
    "drop a regressor, or set mean=False": (
        fit,
        {"regressors": DUMMIES},
        {"regressors": DUMMIES.iloc[:, 1:]},
        {"mean": False},
    ),
    "drop one of them": (fit, {"regressors": X.assign(c=2 * X.a)}, {"regressors": X}),
    "cannot be estimated: drop it": (fit, {"regressors": X.assign(c=0)}, {"regressors": X}),
    "rename that regressor": (fit, {"regressors": {"mean": X.a}}, {"regressors": {"level": X.a}}),
    "pass them as regressors=": (WITH_X.forecast, {"h": 2}, {"regressors": ALL[48:]}),
    "or an array with its columns in order": (
        WITH_X.forecast,
        {"h": 2, "regressors": ALL[48:].add_prefix("next ")},
        {"regressors": ALL[48:]},
        {"regressors": ALL[48:].to_numpy()},
    ),
    # Fitting
    "as in (0, 1, 1, 12)": (fit, {"seasonal_order": (0, 1, 1)}, {"seasonal_order": (0, 1, 1, 12)}),
    'missing values; use method="ml"': (fit, {"y": GAP, "method": "css"}, {"method": "ml"}),
    'MA terms; use method="ml"': (fit, {"order": (0, 0, 1), "method": "burg"}, {"method": "ml"}),
    'use method="ml" with no long_order': (
        fit,
        {"regressors": X, "method": "innovations", "long_order": 5},
        {"method": "ml", "long_order": None},
    ),
    'cannot handle missing values; use method="ml"': (
        ts.ar_order,
        {"y": GAP, "max_order": 2},
        {"method": "ml"},
    ),
    'drop it for "ml"': (fit, {"long_order": 5}, {"long_order": None}),
    'ARIMA(1,0,1); use "ml"': (fit, {"order": (1, 0, 1), "method": "moments"}, {"method": "ml"}),
    'no such solution. Use method="ml"': (
        fit,
        {"y": Y.cumsum(), "order": (0, 0, 1), "method": "moments"},
        {"method": "ml"},
    ),
    "write a unit root as a difference": (
        fit,
        {"fixed": {"phi1": 1}},
        {"fixed": {"phi1": 0.9}},
        {"order": (0, 1, 0), "fixed": None},
    ),
    'such as {"phi2": 0}': (fit, {"order": (2, 0, 0), "fixed": [0]}, {"fixed": {"phi2": 0}}),
    "Fill some of the gaps or difference less": (
        fit,
        {"y": NO_AUGUST, "seasonal_order": (0, 1, 0, 12)},
        {"y": NO_AUGUST.interpolate()},
        {"seasonal_order": None},
    ),
    "pass period=12": (ts.select, {"y": Y.to_numpy(), "seasonal_d": 1, "max_order": 0}, {"period": 12}),
    "use at least 3 lags": (ts.diagnose, {"fit": fit(order=(2, 0, 0)), "lags": 2}, {"lags": 3}, {"fit": FIT}),
    # Comparing
    "as in ts.compare([fit_a, fit_b])": (ts.compare, {"fits": FIT}, {"fits": [FIT, WITH_X]}),
    "Compare their forecasts with ts.rolling_origin": (
        ts.compare,
        {"fits": (RIVALS := [FIT, fit(order=(0, 1, 0))])},
        lambda: ts.rolling_origin(Y, RIVALS, first=47),
    ),
    "start the series there for every model": (
        ts.compare,
        {"fits": [FIT, fit(regressors=X.shift())]},
        {"fits": [fit(Y[1:]), fit(Y[1:], regressors=X.shift())]},
    ),
    'fit both models with method="ml"': (
        ts.likelihood_ratio,
        {"smaller": fit(method="css"), "larger": WITH_X},
        {"smaller": FIT},
    ),
    "Rank them with ts.compare": (
        ts.likelihood_ratio,
        {"smaller": FIT, "larger": (MA := fit(order=(0, 0, 1)))},
        lambda: ts.compare([FIT, MA]),
    ),
    "Add to one side at a time": (
        ts.likelihood_ratio,
        {"smaller": fit(order=(0, 0, 0)), "larger": fit(order=(1, 0, 1))},
        {"larger": FIT},
    ),
    "raise first or pass period=1": (
        ts.rolling_origin,
        {"y": Y[:15], "models": MODEL},
        {"first": 13},
        {"period": 1},
    ),
    "such as lambda past: ts.fit(past, (0, 1, 1))": (
        ts.rolling_origin,
        {"y": Y, "models": (0, 1, 1), "first": 47},
        {"models": lambda past: ts.fit(past, (0, 1, 1))},
    ),
    "Give rolling_origin regressors= to go there": (
        ts.rolling_origin,
        {"y": Y, "models": lambda past, x: fit(past, regressors=x), "first": 47},
        {"regressors": X},
    ),
    "Fit it to the whole series, or give rolling_origin regressors=": (
        ts.rolling_origin,
        {"y": Y, "models": fit(Y[:40], regressors=X[:40]), "first": 47},
        {"models": WITH_X},
        {"regressors": X},
    ),
    # A series with no model
    'use kind="additive"': (ts.decompose, {"y": ZERO}, {"kind": "additive"}),
    "as in period=12": (ts.decompose, {"y": Y.to_numpy()}, {"period": 12}),
    "a longer series, or a shorter period": (ts.decompose, {"y": Y[:20]}, {"y": Y[:24]}, {"period": 4}),
    "Fill the gaps": (ts.decompose, {"y": NO_AUGUST}, {"y": NO_AUGUST.interpolate()}),
    "or choose a shorter window": (ts.decompose, {"y": Y, "window": 45}, {"window": 5}),
    "choose another trend, or decompose the logs additively": (
        ts.decompose,
        {"y": FALLING, "trend": "linear"},
        {"trend": "moving-average"},
        {"y": np.log(FALLING), "kind": "additive"},
    ),
    "Ask for fewer lags, or fill the gaps": (
        ts.pacf,
        {"y": (SPARSE := Y.cumsum().mask(np.isin(np.arange(48) % 7, (2, 3))))},
        {"lags": 1},
        {"y": SPARSE.interpolate()},
    ),
    "try 5": (ts.periodogram, {"y": Y, "span": 4}, {"span": 5}),
    "try 47": (ts.periodogram, {"y": Y, "span": 48}, {"span": 47}),
    "Choose a smaller span": (ts.periodogram, {"y": Y, "span": 49}, {"span": 47}),
    "set trend=False": (ts.kpss_test, {"y": np.arange(20), "trend": True}, {"trend": False}),
    "write 1 / 12": (ts.harmonic_regression, {"y": Y, "frequencies": [12]}, {"frequencies": [1 / 12]}),
    "use fewer frequencies": (
        ts.harmonic_regression,
        {"y": Y[:5], "frequencies": [0.1, 0.2]},
        {"frequencies": [0.2]},
    ),
    "pass ts.figure(4), or no axes": (
        ts.decompose(Y).plot,
        {"axes": [None]},
        lambda: ts.decompose(Y).plot(ts.figure(4)),
        {"axes": None},
    ),
    # A known model
    "use model.replace(d=0, seasonal_d=0)": (
        lambda model: model.acf(3),
        {"model": MODEL.replace(d=1)},
        {"model": MODEL.replace(d=1).replace(d=0, seasonal_d=0)},
    ),
    "or fit.model for a fit": (ts.common_factors, {"model": FIT}, {"model": FIT.model}),
    "ask for fewer steps": (ts.ARIMA([9]).forecast, {"y": Y, "h": 900}, {"h": 9}),
    "steps; ask for fewer": (ts.ARIMA([9]).psi, {"n": 900}, {"n": 9}),
    "Pass a longer history": (
        ts.ARIMA(seasonal_d=1, period=12).forecast,
        {"y": Y[:5], "h": 1},
        {"y": Y[:12]},
    ),
    "as in [1, -1]": (ts.cosine_series, {"weights": [0]}, {"weights": [1, -1]}),
    "such as np.exp(1j)": (ts.generating_function(MODEL), {"z": 0}, {"z": np.exp(1j)}),
    # Two series, smoothing and updating
    "or pass x.to_numpy()": (ts.ccf, {"x": Y.shift(99, "M"), "y": X.a}, {"x": Y}, {"x": Y.to_numpy()}),
    "or pass two pandas Series": (ts.ccf, {"x": Y[1:].to_numpy(), "y": X.a}, {"x": Y[1:]}, {"y": X.a[1:]}),
    "never settles: use prewhiten=True": (
        ts.ccf,
        {"x": Y, "y": X.a, "prewhiten": ts.ARIMA(theta=[2])},
        {"prewhiten": True},
    ),
    "or season=None": (ts.holt_winters, {"y": Y[:20], "trend": None, "season": "additive"}, {"season": None}),
    'use season="additive"': (
        ts.holt_winters,
        {"y": ZERO, "trend": None, "season": "multiplicative"},
        {"season": "additive"},
    ),
    'as in trend="additive", season=None': (
        ts.holt_winters,
        {"y": Y, "start": [20, 0]},
        {"trend": "additive", "season": None},
    ),
    "such as (1, 1)": (ts.garch, {"y": Y, "order": 1}, {"order": (1, 1)}),
    "or new_values.to_numpy()": (FIT.update, {"new_values": Y[:2]}, {"new_values": Y[:2].to_numpy()}),
    "their rows of ['a', 'b']": (WITH_X.update, {"new_values": [20, 21]}, {"regressors": ALL[48:]}),
    'or use interval="empirical"': (
        fit(Y[:7]).forecast,
        {"h": 1, "interval": "bootstrap"},
        {"interval": "empirical"},
    ),
    # Limits
    "use a part of it": (lambda y: ts.acf(y, 1), {"y": range(5_000_001)}, {"y": range(5_000_001)[-99:]}),
    "as in y[-10000:]": (smooth, {"y": LONG}, {"y": LONG[-10000:]}),
    "Lower max_order, or use stepwise=True": (
        ts.select,
        {"y": Y[:12], "period": 1, "max_order": 40, "stepwise": False},
        {"max_order": 1},
        {"stepwise": True},
    ),
    "use fewer lags": (ts.lagged, {"x": LONG[:300], "lags": range(201)}, {"lags": range(200)}),
    "or a few pairs from ts.fourier": (
        ts.seasonal_indicators,
        {"y": LONG[:800], "period": 365},
        lambda: fit(LONG[:800], regressors=ts.fourier(LONG[:800], 2, period=365)),
    ),
    "Lower the seasonal orders, or describe a long season with sine and cosine": (
        fit,
        {"y": LONG[:800], "order": (0, 0, 0), "seasonal_order": (6, 0, 0, 365), "method": "css"},
        {"seasonal_order": (1, 0, 0, 365)},
        {"seasonal_order": None, "regressors": ts.fourier(LONG[:800], 2, period=365)},
    ),
    "use smaller models": (
        lambda p: ts.reduced_form(ts.ARIMA([0.001] * p), ts.ARIMA([-0.001] * p)),
        {"p": 51},
        {"p": 50},
    ),
    "past the limit for 48 rows: correct the date": (
        ts.acf,
        {"y": (STRAY := Y.rename({MONTHS[47]: pd.Period("2202-12")}))},
        {"y": Y},
        {"y": STRAY.to_numpy()},
    ),
    # Explorers
    "Wrap your panels in ts.explore.Scene": (explorer, {"scene": Panel().stems(1, "acf")}, {"scene": SCENE}),
    "length of the season too, as in period=12": (explorer, {"Theta1": PHI}, {"period": 12}),
    "Use phi1, theta1, Phi1 and so on": (explorer, {"theta": PHI}, lambda: explorer(theta1=PHI)),
    "n is for a simulated series": (explorer, {"y": Y, "n": (20, 40)}, {"y": None}),
    "span is odd": (explorer, {"span": (1, 9)}, {"span": (1, 9, 2)}),
    "level lies between 0 and 1": (explorer, {"level": 95}, {"level": 0.95}),
    "Pass the latest, y[-1000:]": (explorer, {"y": LONG}, {"y": LONG[-1000:]}, {"y": TRADING[-1000:]}),
    "nothing random to explore. Pass another": (explorer, {"y": range(20)}, {"y": Y}),
    "From a fit, pass fit.model": (explorer, {"model": FIT}, {"model": FIT.model}),
    "limit is 60. Use a shorter one": (explorer, {"D": 2, "period": 52}, {"D": 1}),
    "at least 16 values, and the series has 12": (
        explorer,
        {"y": Y[:12], "D": 1, "period": 12},
        {"y": Y[:16]},
    ),
    "drag must name two of the explorer's sliders": (
        explorer,
        {"scene": Scene(Panel(drag=("phi1", "theta1")).points("phi1", "theta1")), "theta1": [0, 0.5]},
        {"theta1": PHI},
    ),
    "can be drawn but not put in a sentence": (
        explorer,
        {"scene": Scene(Panel().line([1, 2]), sentence="{acf}")},
        {"scene": SCENE},
    ),
    "docs/explorers.md lists them": (explorer, {"scene": Scene(Panel().line(1, "ACF"))}, {"scene": SCENE}),
    "as in sweep(draw, phi=(0, 0.9, 0.1))": (swept, {}, {"phi": (0, 0.9, 0.1)}),
    "Give (low, high, step) for a slider, a list for a choice, or True or False": (
        swept,
        {"a": "abc"},
        {"a": PHI},
        {"a": list("abc")},
        {"a": True},
    ),
    "Take larger steps or drop a control": (
        swept,
        {"a": (0, 999), "b": (0, 9)},
        {"a": (0, 999, 333)},
        {"a": None},
    ),
    "Take larger steps or draw less": (
        lambda step, n: swept(lambda a: np.sin(a * np.arange(n)), a=(1, 200, step)),
        {"step": 1, "n": 5000},
        {"step": 50},
        {"n": 5},
    ),
    "Draw fewer": (swept, {"draw": lambda a: LONG, "a": True}, {"draw": lambda a: LONG[:5000]}),
    "Return a Scene, a Panel or numbers": (
        swept,
        {"draw": lambda a: None, "a": True},
        {"draw": lambda a: Scene(Panel().line(Y))},
        {"draw": lambda a: Panel().line(Y)},
        {"draw": lambda a: Y},
    ),
    "are for from_model": (swept, {"draw": lambda phi1: SCENE, "phi1": PHI}, explorer),
    "which widgets reserve. Rename it": (
        swept,
        {"model": ["AR", "MA"]},
        {"model": None, "kind": ["AR", "MA"]},
    ),
    "Give low, then a larger high, then a positive step": (
        Slider,
        {"low": 1, "high": 0, "step": -0.5},
        {"low": 0, "high": 1, "step": 0.5},
    ),
    "Offer names, and look up what they stand for": (
        Choice,
        {"options": [MODEL]},
        lambda: swept(lambda name: {"AR(1)": MODEL}[name].acf(3), name=Choice(["AR(1)"])),
    ),
}


@pytest.mark.parametrize("advice", ADVICE)
def test_the_advice_works(advice):
    call, arguments, *remedies = ADVICE[advice]
    refusal(call, **arguments)
    for remedy in remedies:
        assert_sound(remedy() if callable(remedy) else call(**arguments | remedy))


ORDERS = (1, 0, 0), (2, 1, 1), (0, 0, 3)
LENGTH_MATTERS = {
    **{
        f"{method} {order}": partial(fit, order=order, method=method)
        for method in ("ml", "css", "innovations", "hannan-rissanen")
        for order in ORDERS
    },
    **{method: partial(fit, order=(3, 1, 0), method=method) for method in ("yule-walker", "burg", "moments")},
    "airline": partial(fit, order=(0, 1, 1), seasonal_order=(0, 1, 1, 12)),
    "seasonal css": partial(fit, seasonal_order=(1, 0, 0, 4), method="css"),
    "fixed": partial(fit, order=(4, 0, 0), fixed={"phi2": 0}),
    "select": partial(ts.select, period=1, max_order=0),
    "select, differenced": partial(ts.select, period=4, d=1, seasonal_d=1, max_order=0),
    "select, seasonally differenced": partial(ts.select, period=4, seasonal_d=1, max_order=0),
    "ar_order by css": partial(ts.ar_order, max_order=3, method="css"),
    "ar_order by Hannan-Rissanen": partial(ts.ar_order, max_order=3, method="hannan-rissanen"),
    "short season": partial(ts.holt_winters, trend="damped", season="additive", period=4),
    "long season": partial(ts.holt_winters, trend=None, season="additive", period=8),
    "decompose": partial(ts.decompose, period=4),
    "forecast": lambda y: ts.ARIMA(d=1, seasonal_d=1, period=4).forecast(y, 1),
    "prewhiten": lambda y: ts.ccf(y, y**2, prewhiten=ts.ARIMA([0.5], d=2)),
    **{call.__name__: call for call in (ts.adf_test, ts.kpss_test, ts.periodogram, ts.diagnose, ts.garch)},
}


@pytest.mark.parametrize("name", LENGTH_MATTERS)
def test_as_many_observations_as_are_asked_for_are_enough(name):
    """From every length that is too short, the same number is asked for, and it is the fewest that work."""
    call, asked = LENGTH_MATTERS[name], set()
    for n in range(3, len(Y)):
        try:
            call(Y[:n])
            break
        except ts.InputError as error:
            asked.add(re.search(r"(?:at least|periods,) (\d+) observations|$", str(error))[1] or str(error))
    assert asked <= {str(n)}
    assert asked or "at least" in str(refusal(call, y=Y[:1]))


def test_the_latest_values_that_holt_winters_asks_for_allow_for_skipped_dates():
    latest = int(re.search(r"y\[-(\d+):\]", str(refusal(smooth, y=TRADING)))[1])
    assert smooth(TRADING[-latest:]).y.count() == latest > 9800


def test_select_tries_the_step_that_only_fit_could_be_told_to_take():
    assert "mean" not in ts.select(Y, 1, d=0, max_order=0, regressors=DUMMIES).best.coef
