"""The two ways in which a teacher adds an explorer."""

import json
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure

import tsbook as ts
from tsbook.explore import Choice, Panel, Scene, Slider, from_model, page, picture, sweep
from tsbook.explore.engines import scene_of
from tsbook.explore.panel import describe_panel
from tsbook.explore.quantities import FORMULAS
from tsbook.series.datasets import BOOK_ROOT

MANUAL = (BOOK_ROOT / "docs" / "explorers.md").read_text("utf-8")


def panel_of(explorer, **values):
    return scene_of(explorer._spec, explorer.values | values)["panels"][0]


@given(st.integers(-500, 500), st.integers(1, 12), st.sampled_from([0.001, 0.05, 0.1, 1, 25]))
def test_every_step_of_a_slider_finds_its_own_frame(first, steps, step):
    explorer = sweep(lambda a: Panel(repr(a)).line([0, 1]), a=(first * step, (first + steps) * step, step))
    for k in range(steps + 1):
        explorer.a = (first + k) * step
        assert float(panel_of(explorer)["title"]) == pytest.approx((first + k) * step, abs=1e-9)


def test_whole_sliders_pass_integers_and_others_pass_round_numbers():
    seen = []
    sweep(lambda n, phi: seen.append((n, phi)) or [0, 1], n=(1, 2), phi=(-0.3, 0.3, 0.1))
    assert repr(seen[2:5]) == "[(1, -0.1), (1, 0.0), (1, 0.1)]"


def test_axes_span_a_whole_slider_and_change_with_a_choice():
    explorer = sweep(lambda a, unit: [0, a * unit], a=(1, 5), unit=[1, 1000])
    low, high = panel_of(explorer, a=1)["y_limits"]
    assert [low, high] == panel_of(explorer, a=5)["y_limits"]
    assert low < 0 and 5 < high < 6
    assert 5000 < panel_of(explorer, unit=1000)["y_limits"][1] < 6000


def test_what_does_not_change_is_stored_once_and_to_within_a_pixel():
    y = ts.load("varve")
    explorer = sweep(lambda a: Panel().line(y).rule(y=a), a=(1, 100))
    assert len(json.dumps(explorer._spec)) < 70_000  # a copy at each setting would take 900,000
    np.testing.assert_allclose(panel_of(explorer)["layers"][0]["y"], y, atol=np.ptp(y) / 2000)


def test_values_that_are_not_finite_become_gaps():
    explorer = sweep(lambda a: [1, np.nan, np.inf, a], a=(1, 2))
    assert panel_of(explorer)["layers"][0]["y"] == [1, None, None, 1]
    json.dumps(explorer._repr_mimebundle_()[0], allow_nan=False)


def test_one_number_stands_for_a_level_line_and_any_name_can_be_pictured(recwarn):
    explorer = sweep(lambda a: Panel("$\\bad{$ 销售").band([1, 2], 0, [a, 2]), a=(1, 2))
    assert panel_of(explorer)["layers"][0]["lower"] == [0, 0]
    assert explorer._repr_mimebundle_()[0]["image/png"]
    assert not [warning for warning in recwarn if "Glyph" in str(warning.message)]


def test_a_histogram_is_a_density_of_all_the_values():
    explorer = sweep(lambda a: Panel(x_limits=(0, 1)).histogram([0.1, 0.2, 0.7, 5], 2), a=(1, 2))
    assert panel_of(explorer)["layers"][0]["y"] == [1, 0.5]


def test_a_fault_in_the_function_says_where_the_sweep_was():
    with pytest.raises(ZeroDivisionError) as caught:
        sweep(lambda a: [1 / a], a=(-1, 1))
    assert "{'a': 0}" in caught.value.__notes__[0]


ACF = Scene(Panel().stems(1, "acf"))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: sweep(print), "needs a function and a control"),
        (lambda: sweep(lambda a: 1 / 0, a=(0, 1, 1e-12)), "limit is 2,000"),
        (lambda: sweep(lambda a: None, a=(0, 1)), "returned nothing"),
        (lambda: sweep(lambda a: np.ones(5001), a=(0, 1)), "5,001 points"),
        (lambda: sweep(lambda a: np.ones((2, 2)), a=(0, 1)), "flat list"),
        (lambda: sweep(lambda a: ACF, a=(0, 1)), "for from_model"),
        (lambda: sweep(lambda a: Scene(*[Panel()] * a), a=(1, 2)), "same number"),
        (lambda: sweep(lambda log: [1], log=True), "cannot be called 'log'"),
        (lambda: sweep(lambda a: [1], a="text"), "not a control"),
        (lambda: Slider(1, 0, 0.1), "cannot run"),
        (lambda: Choice(["a", "a"]), "different"),
        (lambda: Panel().line([1, 2], [1, 2, 3]), "equally long"),
        (lambda: Panel().line([1, 2], colour="red"), "'forecast'"),
        (lambda: Panel(y_limits=(0, 1), log_y=True), "positive"),
        (lambda: from_model(ACF, rho=(0, 1)), "no input called 'rho'"),
        (lambda: from_model(ACF, n=(10, 10**6)), "n must be"),
        (lambda: from_model(ACF, Phi1=(0, 1)), "period=12"),
        (lambda: from_model(Scene(Panel(), sentence="{acf:2}"), n=(10, 20)), "list of numbers"),
        (lambda: from_model(ACF, span=(1, 9)), "span is odd"),
        (lambda: from_model(Scene(Panel().line(1, "acff")), phi1=(0, 1)), "no quantity called 'acff'"),
    ],
)
def test_a_mistake_is_refused_with_its_cause(call, cause):
    with pytest.raises(ts.InputError, match=cause):
        call()


def test_from_model_takes_what_no_control_sets_from_the_model():
    explorer = from_model(ACF, ts.ARIMA([0.5], sigma2=4), theta3=Slider(-1, 1, 0.1, 0.2), lags=5)
    assert explorer.model == ts.ARIMA([0.5], [0, 0, 0.2], sigma2=4)
    assert len(panel_of(explorer)["layers"][-1]["y"]) == 5


def test_the_manuals_examples_run_and_its_quantities_exist():
    for code in re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL):
        exec(code, names := {})
        assert names["explorer"].sentence
    table = MANUAL.partition("### Quantities")[2].partition("\n#")[0]
    listed = set(re.findall(r"`(\w+)`", table))
    assert len(listed) > 40 and listed <= FORMULAS.keys()


def test_no_two_modules_of_the_script_declare_one_name():
    for joined in (page.module(), page.script()):
        names = re.findall(r"^(?:const|let|function|class) (\w+)", joined, re.MULTILINE)
        assert len(names) == len(set(names)) > 50
        assert not re.search("^import ", joined, re.MULTILINE)


@pytest.mark.parametrize(
    ("log_y", "expected"), [(False, {"^": [(1, 5)], "v": [(2, 1)]}), (True, {"^": [(1, 5)]})]
)
def test_the_still_picture_marks_what_runs_off_it(log_y, expected):
    panel = ts.explore.Panel(x_limits=(0, 3), y_limits=(1, 5), log_y=log_y).line([2, 9, 0.1, 3, 9])
    ax = Figure().subplots()
    picture._draw_panel(ax, describe_panel(panel), {})
    assert {line.get_marker(): list(zip(*line.get_data(), strict=True)) for line in ax.lines[:-1]} == expected
