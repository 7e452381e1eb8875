import subprocess
import sys

import matplotlib.pyplot as plt
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tsbook as ts
from tsbook.display.text import number, rounded


@given(st.floats(-1e300, 1e300), st.integers(1, 12))
def test_a_printed_number_has_the_digits_asked_for(value, digits):
    assert abs(float(number(value, digits)) - value) <= 0.5000001 * 10.0 ** (1 - digits) * abs(value)


def test_no_minus_zero_is_printed():
    assert rounded(-0.0001, 2) == "0.00"


def test_a_denominator_of_several_lines_is_bracketed_as_one():
    airline = ts.ARIMA(theta=[-0.27], d=1, seasonal_theta=[-0.78], seasonal_d=1, period=12)
    latex = ts.cosine_series(airline)._repr_latex_()
    assert r"}{\left[\begin{aligned}" in latex and r"\end{aligned}\right]}" in latex
    assert r"\left[" not in ts.cosine_series(np.ones(12))._repr_latex_()  # long, but no fraction


def test_a_figure_leaves_the_settings_alone_but_for_those_of_the_backend(monkeypatch):
    subplots, before = plt.subplots, plt.rcParams["font.size"]
    monkeypatch.setitem(plt.rcParams, "interactive", False)
    # This is what the notebook backend does when the first figure loads it.
    monkeypatch.setattr(
        plt, "subplots", lambda *a, **k: (subplots(*a, **k), plt.rcParams.update(interactive=True))[0]
    )
    ts.figure()
    assert plt.rcParams["interactive"]
    assert plt.rcParams["font.size"] == before


@pytest.mark.parametrize("name", ["airline", "lake_huron"])
def test_a_forecast_plot_draws_the_forecast_at_its_dates(name):
    y = ts.load(name)
    forecast = ts.ARIMA([0.5], d=1).forecast(y, 4)
    ax = forecast.plot()
    x, values = ax.lines[1].get_data()
    assert np.array_equal(values[1:], forecast.mean)
    assert x[1] == {"airline": 1961, "lake_huron": 1973}[name]
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("year", y.name)


def test_every_fitting_result_plots_with_labelled_axes():
    y = ts.load("lake_huron")
    small, large = ts.fit(y, (1, 0, 0)), ts.fit(y, (2, 0, 0))
    results = [small, ts.likelihood_ratio(small, large), ts.exponential_smoothing(y), small.model.acf(5)]
    for result in [*results, ts.rolling_origin(y, small.model, 3), ts.innovations([2, 1, 0])]:
        ax = result.plot()
        assert ax.get_xlabel() and ax.get_ylabel() and ax.lines


def test_importing_the_library_loads_no_plotting_or_widgets():
    code = "import sys, tsbook; print({'matplotlib', 'ipywidgets', 'anywidget'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
