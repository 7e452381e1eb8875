"""Every public function against every kind of bad input, and the forms of input that must agree."""

import contextlib
import inspect
import json
import re
from copy import deepcopy
from functools import partial

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text
from reference.soundness import assert_sound

import tsbook as ts

MODEL = ts.ARIMA(phi=[0.5], mean=20)
VALUES = np.round(MODEL.simulate(48, seed=1).to_numpy() + np.tile([2, 0, -1, -1], 12), 2)
QUARTERS = pd.period_range("2000Q1", periods=48, freq="Q")
Y = pd.Series(VALUES, QUARTERS)
FIT = ts.fit(Y, (1, 0, 0))
EXPLORERS = ["forecast", "arima_forecast", "smoothing", "likelihood", "fit_by_hand", "spectrum", "flatten"]

# name: (the function, arguments that work). The series, if there is one, is the argument "y".
CALLS = {
    "acf": (ts.acf, {"y": Y}),
    "acvf": (ts.acvf, {"y": Y}),
    "adf_test": (ts.adf_test, {"y": Y}),
    "ar_order": (ts.ar_order, {"y": Y, "max_order": 2}),
    "average": (ts.average, {"forecasts": [FIT.forecast(2)] * 2}),
    "forecast": (ts.forecast, {"y": Y, "h": 1, "period": 1}),
    "outliers": (ts.outliers, {"fit": FIT}),
    "theta_method": (ts.theta_method, {"y": Y}),
    "lag_plot": (lambda y, lags=1: ts.lag_plot(y, lags)[0], {"y": Y}),
    "seasonal_plot": (lambda y, period=4: ts.seasonal_plot(y, period), {"y": Y}),
    "subseries_plot": (lambda y, period=4: ts.subseries_plot(y, period), {"y": Y}),
    "holidays": (partial(ts.holidays, Y), {"dates": ["2005-01-01"]}),
    **{name: (partial(getattr(ts, name), Y), {}) for name in ("easter", "leap_year", "trading_days")},
    "box_cox": (ts.box_cox, {"y": Y, "power": 0}),
    "box_cox_power": (ts.box_cox_power, {"y": Y, "period": 4}),
    "ccf": (lambda y, lags=None, prewhiten=True, level=0.95: ts.ccf(y, y, lags, prewhiten, level), {"y": Y}),
    "common_factors": (ts.common_factors, {"model": MODEL}),
    "compare": (ts.compare, {"fits": [FIT, ts.fit(Y, (0, 0, 1))]}),
    "cosine_series": (ts.cosine_series, {"weights": [1, -1]}),
    "decompose": (ts.decompose, {"y": Y, "period": 4}),
    "diagnose": (
        lambda y, lags=None, arma_count=None: ts.diagnose(y, lags, arma_count=arma_count),
        {"y": Y, "lags": 8},
    ),
    "differences_needed": (ts.differences_needed, {"y": Y, "period": 4}),
    "durbin_levinson": (ts.durbin_levinson, {"acvf": [1, 0.5]}),
    "exponential_smoothing": (ts.exponential_smoothing, {"y": Y}),
    "fit": (ts.fit, {"y": Y, "order": (1, 0, 0)}),
    "fourier": (ts.fourier, {"y": Y, "pairs": 1, "period": 4}),
    "garch": (ts.garch, {"y": Y}),
    "generating_function": (ts.generating_function, {"model": MODEL}),
    "harmonic_regression": (ts.harmonic_regression, {"y": Y, "frequencies": [0.25]}),
    "holt_winters": (ts.holt_winters, {"y": Y, "trend": None}),
    "innovations": (ts.innovations, {"acvf": [1, 0.5]}),
    "kpss_test": (ts.kpss_test, {"y": Y}),
    "lagged": (lambda y, lags=1, decay=0, name="x": ts.lagged(y, lags, decay, name), {"y": Y}),
    "likelihood_ratio": (ts.likelihood_ratio, {"smaller": FIT, "larger": ts.fit(Y, (2, 0, 0))}),
    "load": (ts.load, {"name": "airline"}),
    "moving_average": (ts.moving_average, {"y": Y, "window": 3}),
    "pacf": (ts.pacf, {"y": Y}),
    "periodogram": (ts.periodogram, {"y": Y}),
    "plot": (lambda y: ts.plot(y), {"y": Y}),
    "pulse": (ts.pulse, {"y": VALUES, "at": 1}),
    "reduced_form": (lambda a, b: ts.reduced_form(a, b), {"a": MODEL, "b": ts.ARIMA()}),
    "rolling_origin": (ts.rolling_origin, {"y": Y, "models": MODEL, "period": 1}),
    "score": (ts.score, {"table": FIT.forecast(2).table, "actual": [20, 21]}),
    "seasonal_indicators": (ts.seasonal_indicators, {"y": Y, "period": 4}),
    "select": (ts.select, {"y": Y, "period": 1, "max_order": 1}),
    "sinusoids": (ts.sinusoids, {"y": Y, "frequencies": [0.25]}),
    "squared_gain": (ts.squared_gain, {"weights": [1, -1], "f": [0.25]}),
    "step": (ts.step, {"y": VALUES, "at": 1}),
    "variance_of_mean": (ts.variance_of_mean, {"model": MODEL, "n": 10}),
    "ARIMA": (ts.ARIMA, {}),
    **{f"ARIMA.{name}": (getattr(MODEL, name), {"n": 5}) for name in ("psi", "pi", "acvf", "acf", "pacf")},
    "ARIMA.simulate": (MODEL.simulate, {"n": 5}),
    "ARIMA.spectrum": (MODEL.spectrum, {"f": [0.25]}),
    "ARIMA.transfer_function": (MODEL.transfer_function, {"f": [0.25]}),
    "ARIMA.forecast": (MODEL.forecast, {"y": Y, "h": 2}),
    "Fit.forecast": (FIT.forecast, {"h": 2}),
    "Fit.simulate": (FIT.simulate, {"h": 2, "paths": 3}),
    "Fit.update": (FIT.update, {"new_values": [20]}),
    "Forecast.interval": (FIT.forecast(2).interval, {}),
    "Fit.refit": (FIT.refit, {"y": Y}),
    "Forecast.score": (FIT.forecast(2).score, {"actual": [20, 21]}),
    "Forecast.explain": (FIT.forecast(2).explain, {}),
    "Decomposition.forecast": (ts.decompose(Y).forecast, {"h": 2}),
    "GARCH.forecast": (ts.garch(Y).forecast, {"h": 2}),
    "HoltWinters.forecast": (ts.holt_winters(Y, None, None).forecast, {"h": 2}),
    "HarmonicRegression.forecast": (ts.harmonic_regression(Y, [0.25]).forecast, {"h": 2}),
    **{f"explore.{name}": (getattr(ts.explore, name), {"y": Y}) for name in EXPLORERS},
}
TAKE_A_SERIES = [name for name, (_, arguments) in CALLS.items() if "y" in arguments and name != "Fit.refit"]
# These have a right answer for a constant series or a single value.
NEED_NO_VARIATION = {"acvf", "box_cox", "moving_average", "plot", "sinusoids", "ARIMA.forecast"}
NEED_NO_VARIATION |= {
    "fourier",
    "lagged",
    "pulse",
    "seasonal_indicators",
    "step",
    "seasonal_plot",
    "subseries_plot",
}


def call(name, /, **changes):
    function, arguments = CALLS[name]
    return function(**arguments | changes)


def parameters(name):
    found = inspect.signature(CALLS[name][0]).parameters.values()
    return [p.name for p in found if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)]


def taking(parameter):
    return [name for name in CALLS if parameter in parameters(name)]


def assert_refused(name, cause, /, **changes):
    with pytest.raises(ts.InputError, match=cause) as caught:
        call(name, **changes)
    message = str(caught.value)
    assert len(message) < 400 and "\n" not in message and message.endswith((".", "?"))


def with_value(value):
    return [*VALUES[:7], value, *VALUES[8:]]


def test_no_public_function_is_left_out():
    functions = {name for name in ts.__all__ if inspect.isfunction(getattr(ts, name))}
    assert functions - set(CALLS) == {"datasets", "figure", "read_series", "use_style"}


BAD_SERIES = {
    "text": (with_value("n/a"), "the text 'n/a' at position 7"),
    "text with dates": (pd.Series(with_value("1,5"), QUARTERS), "'1,5' at 2001Q4"),
    "a file's name": ("sales.csv", "read_series"),
    "an infinity": (with_value(np.inf), "infinite value at position 7"),
    "a huge value": (with_value(1e200), "limit"),
    "a complex value": (np.array(with_value(1j)), "real number"),
    "dates for values": (pd.Series(QUARTERS.to_timestamp()), "real number"),
    "empty": ([], "empty"),
    "all missing": ([np.nan] * 48, "only missing values"),
    "one number": (3.5, "not 3.5"),
    "two columns": (pd.DataFrame({"a": VALUES, "b": VALUES}), "2 columns"),
    "a matrix": (VALUES.reshape(12, 4), r"shape \(12, 4\)"),
    "ragged rows": ([[1, 2], [3]], "real number"),
    "a repeated date": (pd.concat([Y, Y[-1:]]), "2011Q4 appears more than once"),
    "a stray date": (Y.rename({QUARTERS[9]: pd.Period("2902Q2")}), "2902Q2"),
    "too long": (range(10**9), "limit is 5,000,000"),
}


@pytest.mark.parametrize("name", TAKE_A_SERIES)
def test_a_bad_series_is_refused(name):
    for y, cause in BAD_SERIES.values():
        assert_refused(name, cause, y=y)


@pytest.mark.parametrize("name", [name for name in TAKE_A_SERIES if name not in NEED_NO_VARIATION])
def test_a_constant_or_short_series_is_refused(name):
    if name not in (
        "differences_needed",
        "select",
        "holt_winters",
        "forecast",
        "theta_method",
    ):  # which continue a constant
        assert_refused(name, "constant", y=[7.0] * 48)
    assert_refused(name, "observations", y=[7.0])


@pytest.mark.parametrize("name", TAKE_A_SERIES)
def test_a_short_or_exact_series_gives_a_sound_result_or_a_refusal(name):
    for y in [VALUES[:2], VALUES[:3], VALUES[:5], VALUES[:9], np.arange(1, 49), [1, 2] * 24, [1] * 47 + [2]]:
        try:
            result = call(name, y=y)
        except ts.InputError as error:
            assert len(str(error)) < 400
        else:
            assert_sound(result)


@pytest.mark.parametrize("name", [name for name in TAKE_A_SERIES if not name.startswith("explore")])
def test_very_large_and_very_small_units_are_taken(name):
    for unit in (1e90, 1e-90):
        assert_sound(call(name, y=VALUES * unit))


NONSENSE = {
    "text": "abc",
    "nan": np.nan,
    "inf": np.inf,
    "words": ["a"],
    "dict": {"a": 1},
    "matrix": np.ones((2, 3)),
}
NONSENSE |= {"huge": 10**400, "object": object()}
MAKES_SENSE = {
    name: {("f", "matrix")} for name in ("squared_gain", "ARIMA.spectrum", "ARIMA.transfer_function")
}
MAKES_SENSE["Fit.update"] = {("new_values", "nan")}


@pytest.mark.parametrize("name", [name for name in CALLS if name not in ("plot", "read_series")])
def test_nonsense_in_any_argument_is_refused(name):
    taken = []
    for parameter in sorted(set(parameters(name)) - {"y", "name"}):  # anything can be a name
        for kind, value in NONSENSE.items():
            with contextlib.suppress(ts.InputError):
                call(name, **{parameter: value})
                taken.append((parameter, kind))
    assert set(taken) == MAKES_SENSE.get(name, set())


@pytest.mark.parametrize(
    "changes, cause",
    [
        ({"order": (-1, 0, 0)}, "order p must be a whole number from 0 to 100, not -1"),
        ({"order": (0, 0.5, 0)}, "order d .* not 0.5"),
        ({"order": (0, 0, 101)}, "order q .* not 101"),
        ({"order": (1, 0)}, r"\(p, d, q\)"),
        ({"order": 1}, r"\(p, d, q\)"),
        ({"order": (30, 0, 30)}, "observations"),
        ({"seasonal_order": (0, 1, 1)}, "needs a period"),
        ({"seasonal_order": (0, 1, 1, 1)}, "needs a period"),
        ({"seasonal_order": (0, -1, 1, 4)}, "seasonal order D"),
        ({"seasonal_order": (0, 1, 1, 52.18)}, "period .* not 52.18"),
        ({"seasonal_order": (3, 0, 0, 1000)}, "limit is 2,000"),
    ],
)
def test_a_bad_order_is_refused(changes, cause):
    assert_refused("fit", cause, **changes)


def test_a_seasonal_part_needs_a_period():
    assert_refused("ARIMA", "period", seasonal_theta=[0.5])
    assert_refused("select", "period", seasonal_d=1)
    assert_refused("decompose", "period", y=VALUES, period=None)


@pytest.mark.parametrize("name", taking("h"))
def test_a_bad_horizon_is_refused(name):
    for h in (0, -1, 2.5, 10_001):
        assert_refused(name, f"not {h}", h=h)


@pytest.mark.parametrize("name", taking("level"))
def test_a_level_in_percent_is_refused(name):
    assert_refused(name, "write 0.95", level=95)
    assert_refused(name, "write 0.8 for", level=80)


@pytest.mark.parametrize("name", ["box_cox", "decompose", *taking("transform")])
def test_logs_need_positive_values(name):
    log = {"transform": "log"} if "transform" in parameters(name) else {}
    assert_refused(name, "positive.* 2001Q4", y=pd.Series(with_value(0), QUARTERS), **log)


X = pd.DataFrame({"a": np.cos(np.arange(48)), "b": np.arange(48) % 5}, QUARTERS)


@pytest.mark.parametrize("name", ["fit", "select"])
@pytest.mark.parametrize(
    "regressors, cause",
    [
        (X.assign(c=2 * X.a - X.b), "'a', 'b', 'c' are collinear"),
        (X.assign(c=0), "'c' is zero"),
        (X.assign(c="yes"), "'c' has the text 'yes' at 2000Q1"),
        (X.assign(c=with_value(np.nan)), "'c' has a missing value at 2001Q4"),
        (X.assign(c=with_value(np.inf)), "'c' has an infinite value at 2001Q4"),
        (X.to_numpy()[1:], "47 rows, but need 48"),
        (X.shift(1, "Q"), "not aligned.* no row for 2000Q1"),
        (X.drop(QUARTERS[7]), "no row for 2001Q4"),
        (X[["a", "a"]], "Two regressors are called 'a'"),
    ],
)
def test_bad_regressors_are_refused(name, regressors, cause):
    assert_refused(name, cause, regressors=regressors)


def test_collinearity_with_the_mean_or_after_differencing_is_refused():
    assert_refused("fit", "'mean', 'c' are collinear", regressors=X.assign(c=3.0))
    trend = X.assign(c=0.1 * np.arange(48))
    assert_refused("fit", "'mean', 'c' are collinear", regressors=trend, order=(0, 1, 0))
    assert_refused("fit", "'c' is zero", regressors=trend, order=(0, 2, 0))


def test_future_regressors_must_follow_the_series():
    fit = ts.fit(Y, (1, 0, 0), regressors=X)
    with pytest.raises(ts.InputError, match="no row for 2012Q1"):
        fit.forecast(2, regressors=X[-2:])


def test_regressors_stay_with_their_rows():
    expected = ts.fit(Y, (1, 0, 0), regressors=X).coef.to_numpy()
    for y, x in [(Y, X[::-1]), (Y, X.to_timestamp()), (VALUES, X), (Y[::-1], X.to_numpy()[::-1])]:
        np.testing.assert_allclose(ts.fit(y, (1, 0, 0), regressors=x).coef, expected)
    chosen = [call("select", y=y, regressors=x).best.coef for y, x in [(Y, X), (Y[::-1], X.to_numpy()[::-1])]]
    np.testing.assert_allclose(*chosen)


def printed(result):
    if isinstance(result, plt.Axes):
        return result.lines[0].get_xydata().tolist()
    return json.dumps(result._spec) if hasattr(result, "_spec") else repr(result)


@pytest.mark.parametrize("name", TAKE_A_SERIES)
def test_lists_arrays_series_and_frames_agree_and_are_not_changed(name):
    whole = (100 * VALUES).round().astype(int)
    forms = [whole.tolist(), whole.astype(float), whole[:, None], pd.Series(whole, dtype="Int64")]
    forms += [pd.Series(whole, dtype=float), pd.DataFrame({None: whole.astype(float)})]
    before = deepcopy(forms)
    results = [printed(call(name, y=y)) for y in forms]
    assert all(result == results[0] for result in results)
    for now, then in zip(forms, before, strict=True):
        assert pd.DataFrame(now).equals(pd.DataFrame(then))


def test_a_result_does_not_follow_later_changes_to_its_input():
    y = VALUES.copy()
    fit = ts.fit(y, (1, 0, 0))
    y[:] = 0
    np.testing.assert_allclose(fit.forecast(2).mean, FIT.forecast(2).mean)


HOSTILE = r"_<script>alert(1)</script> $\oops{a_1$ & 5%"
NAMED = Y.rename(HOSTILE).set_axis(pd.RangeIndex(48, name=HOSTILE))


def named_results():
    x = X.set_axis(NAMED.index).rename(columns={"a": HOSTILE})
    fit = ts.fit(NAMED, (1, 0, 0), regressors=x, transform="log")
    forecast = fit.forecast(2, regressors=x[:2].reset_index(drop=True))
    results = [call(name, y=NAMED) for name in TAKE_A_SERIES if not name.startswith("explore")]
    return [*results, fit, forecast, ts.diagnose(fit), ts.rolling_origin(NAMED, {HOSTILE: MODEL})]


def test_a_name_stays_text_in_tables_and_latex():
    results = named_results()
    pages = [result._repr_html_() for result in results if hasattr(result, "_summary")]
    assert sum("&lt;script&gt;" in page for page in pages) >= 3
    for page in pages:
        # The only maths is a fit's own equation, which holds no name.
        page = re.sub(r'<div class="math">\$\$\\begin((?!script)[^$<])*\$\$</div>', "", page)
        assert "<script" not in page and "$" not in page.replace("<span>$</span>", "")
    for forecast in (results[-3], MODEL.forecast(NAMED, 3)):
        assert r"\oops" not in forecast.explain()


def test_a_name_stays_text_in_plots():
    labels = []
    for result in named_results():
        if isinstance(result, plt.Axes) or hasattr(result, "_summary") and hasattr(result, "plot"):
            figure = np.ravel(result if isinstance(result, plt.Axes) else result.plot())[0].figure
            labels += [text.get_text() for text in figure.findobj(Text) if "script" in text.get_text()]
            plt.close(figure)
    assert len(labels) >= 10
    assert not [text for text in labels if re.search(r"(?<!\\)\$", text)]


def test_a_name_that_starts_with_an_underscore_keeps_its_place_in_a_legend():
    legend = ts.rolling_origin(Y, {"_mine": MODEL}, h=2).plot().get_legend()
    assert "_mine" in [text.get_text().strip() for text in legend.get_texts()]


@pytest.mark.parametrize("name", EXPLORERS)
def test_a_name_stays_text_in_an_explorer(name):
    explorer = call(f"explore.{name}", y=NAMED)
    # Drawing the still picture fails if matplotlib takes the name for maths.
    bundle, _ = explorer._repr_mimebundle_()
    assert bundle["image/png"] and "text/html" not in bundle
