"""The book's explorers, as widgets and as stored outputs."""

import base64
import json

import ipywidgets
import numpy as np
import pandas as pd
import pytest

import tsbook as ts
from tsbook.explore.engines import quantities_of, scene_of
from tsbook.explore.quantities.draws import normal_draws
from tsbook.explore.widget import MIME_TYPE

GALLERY = [name for name in ts.explore.__all__ if ".gallery." in getattr(ts.explore, name).__module__]
WITH_A_SERIES = [
    "forecast",
    "arima_forecast",
    "smoothing",
    "likelihood",
    "fit_by_hand",
    "spectrum",
    "flatten",
]


def quantities(explorer):
    return quantities_of(explorer._spec, explorer.values)


@pytest.mark.parametrize("name", GALLERY)
def test_an_output_has_a_view_a_small_state_a_picture_and_steady_text(name):
    explorer = getattr(ts.explore, name)()
    bundle, _ = explorer._repr_mimebundle_()
    assert bundle["application/vnd.jupyter.widget-view+json"]["model_id"] == explorer.model_id
    assert len(json.dumps(bundle[MIME_TYPE], allow_nan=False)) < 60_000
    assert bundle[MIME_TYPE]["description"].endswith(explorer.sentence)
    assert base64.b64decode(bundle["image/png"]).startswith(b"\x89PNG")
    assert explorer.values.items() <= explorer.get_state().items()  # what the browser is sent
    again = getattr(ts.explore, name)()
    assert (bundle["text/plain"], bundle[MIME_TYPE]) == (repr(again), again._state())


@pytest.mark.parametrize("name", GALLERY)
def test_axes_hold_still_while_a_slider_moves(name):
    explorer = getattr(ts.explore, name)()

    def limits():
        panels = scene_of(explorer._spec, explorer.values)["panels"]
        return [[*panel["x_limits"], *panel["y_limits"]] for panel in panels]

    first = limits()
    for control in explorer._spec["controls"]:
        if control["kind"] == "slider":
            setattr(explorer, control["name"], control["high"])
            assert limits() == first


@pytest.mark.parametrize("name", WITH_A_SERIES)
@pytest.mark.parametrize("scale", [1e-9, 1e12])
def test_a_readers_series_works_in_any_units(name, scale):
    days = pd.date_range("2021-03-01", periods=45)
    y = pd.Series(scale * (50 + ts.ARIMA([0.6]).simulate(45).to_numpy()), days)
    explorer = getattr(ts.explore, name)(y=y)
    np.testing.assert_array_equal(quantities(explorer).y, y)
    assert "none" not in explorer.sentence and "too large" not in explorer.sentence


@pytest.mark.parametrize("name", WITH_A_SERIES)
@pytest.mark.parametrize(
    ("y", "cause"),
    [
        ([1, 2, 3], "at least"),
        ([4] * 50, "constant"),
        ([*range(50), np.nan, 1], "missing"),
        (np.arange(1001), "1,000"),
        (np.arange(50), "straight line"),
    ],
)
def test_a_bad_series_is_refused(name, y, cause):
    with pytest.raises(ts.InputError, match=cause):
        getattr(ts.explore, name)(y=y)


def test_bad_models_and_settings_are_refused():
    for call, cause in [
        (lambda: ts.explore.forecast([0.5]), "must be a ts.ARIMA"),
        (lambda: ts.explore.forecast(ts.ARIMA(seasonal_phi=[0.5], period=365)), "limit is 60"),
        (lambda: ts.explore.arma(phi=0.5), "'phi1'"),
        (lambda: ts.explore.arma(phi1=3), "from -2.2 to 2.2"),
        (lambda: ts.explore.arma(phi1=float("nan")), "finite"),
        (lambda: ts.explore.flatten(series="wine"), "'cafe'"),
    ]:
        with pytest.raises(ts.InputError, match=cause):
            call()


def test_controls_are_traits_that_link_both_ways():
    explorer, slider, heard = ts.explore.forecast(), ipywidgets.FloatSlider(min=-1, max=1), []
    ipywidgets.link((explorer, "phi1"), (slider, "value"))
    explorer.observe(lambda change: heard.append(change.new), "phi1")
    slider.value = 0.25
    assert explorer.model.phi == (0.25,)
    explorer.set_state({"phi1": -0.5})  # as a message from the page does
    assert (slider.value, heard) == (-0.5, [0.25, -0.5])
    assert not hasattr(ts.explore.smoothing(), "phi1")


@pytest.mark.parametrize(
    "model",
    [
        ts.ARIMA([0.4219, 0.1, -0.2], [0.31], mean=7, sigma2=0.25),
        ts.ARIMA([1.5], [-2.5]),
        ts.ARIMA([0], [-0.4], 1, sigma2=4, seasonal_theta=[-0.6], seasonal_d=1, period=12),
    ],
)
def test_the_forecast_explorer_hands_back_the_model_it_was_given(model):
    assert ts.explore.forecast(model).model == model


def test_an_ar1_forecast_has_its_closed_form():
    explorer = ts.explore.forecast(ts.ARIMA([0.5], mean=10, sigma2=4), [*range(9), 18], horizon=3)
    # 10 + 8 / 2^h, and 2 sqrt(1 + 1/4 + 1/16), which tends to 2 / sqrt(3/4)
    assert "forecast is 14.00, with standard error 2.00" in explorer.sentence
    assert "At 3 steps it is 11.00, with standard error 2.29" in explorer.sentence
    assert "tends to 10.00 and its standard error to 2.31" in explorer.sentence


def test_sample_futures_spread_as_the_standard_errors_say():
    explorer, ends = ts.explore.forecast(ts.ARIMA([0.7], [0.5], 1), horizon=5), []
    for explorer.seed in range(0, 800, 8):
        ends += list(quantities(explorer).future_paths.reshape(8, -1)[:, -2])
    q = quantities(explorer)
    assert np.std(ends) == pytest.approx(q.last_se, rel=0.08)
    assert np.mean(ends) == pytest.approx(q.last_forecast, abs=0.12 * q.last_se)


def test_an_explosive_factor_that_cancels_leaves_the_shocks():
    q = quantities(ts.explore.arma(phi1=2, phi2=0, theta1=-2))
    np.testing.assert_array_equal(q.y, q.shocks)


def test_the_draws_are_standard_normal_white_noise():
    table = ts.diagnose(normal_draws(0, 5000)).table
    assert table["p_value"].min() > 0.005
    assert np.std(normal_draws(1, 100_000)) == pytest.approx(1, abs=0.01)


def test_the_likelihood_surface_has_the_published_estimates_and_true_contours():
    explorer = ts.explore.likelihood(phi1=0.7446, theta1=0.3213)
    # AICc = -2 log L + 2 k n / (n - k - 1) = 212.77, with k = 3 and n = 98
    assert quantities(explorer).loglik == pytest.approx(-(212.77 - 6 * 98 / 94) / 2, abs=0.003)
    layers = explorer._spec["scene"]["panels"][1]["layers"]
    marks = [(layer["x"], layer["y"]) for layer in layers if layer["kind"] == "points"]
    assert len(marks) == 4
    for published in [(0.7234, 0.3596), (0.6961, 0.3788), (0.7446, 0.3213)]:
        assert np.abs(np.subtract(marks, published)).max(axis=1).min() < 1.5e-4
    for explorer.phi1, explorer.theta1 in zip(layers[0]["x"][:-1:10], layers[0]["y"][:-1:10], strict=True):
        assert quantities(explorer).shortfall == pytest.approx(3, abs=0.02)


def test_fitting_by_hand_reaches_the_published_ljung_box_p_value():
    assert quantities(ts.explore.fit_by_hand(phi1=0.7446, theta1=0.3213)).last_p_value == pytest.approx(
        0.9637, abs=5e-4
    )
    assert "fails at 20 of the 20" in ts.explore.fit_by_hand().sentence


@pytest.mark.parametrize(("phi1", "phi2"), [(1.14, -0.4), (1.39, -0.69), (1.96, -0.97), (-1.1, -0.4)])
def test_the_spectrums_peak_has_its_closed_form(phi1, phi2):
    period = 2 * np.pi / np.arccos(phi1 * (phi2 - 1) / (4 * phi2))
    assert f"a period of {period:.1f}." in ts.explore.spectrum(phi1=phi1, phi2=phi2).sentence


def test_white_noise_is_about_as_flat_as_the_sentence_says():
    scores = [quantities(ts.explore.flatten(normal_draws(seed, 400))).flatness for seed in range(10)]
    assert np.mean(scores) == pytest.approx(0.93, abs=0.015)


def test_the_game_hides_its_answer_and_keeps_the_score():
    game = ts.explore.name_the_model(seed=0)
    assert "AR(1)" not in game.sentence
    game.answers = {0: "MA(1)", 3: "AR(2)"}
    assert game.sentence.startswith("Not MA(1). The answer is AR(1).")
    assert game.sentence.endswith("1 out of 2.")
