"""The library behind the book: ``import tsbook as ts``."""

import importlib
from types import ModuleType

from .display.palette import LIGHT as colours
from .display.plots import figure, use_style
from .files.read import read_series
from .forecasts.combining import average
from .forecasts.forecast import Forecast
from .forecasts.scores import score
from .judging.automatic import forecast
from .judging.comparison import compare
from .judging.diagnostics import diagnose
from .judging.likelihood_ratio import likelihood_ratio
from .judging.outliers import outliers
from .judging.rolling_origin import rolling_origin
from .judging.selection import ar_order, select
from .models.arima.fit import Fit, fit
from .models.base import FittedModel
from .models.decomposition import decompose
from .models.exponential_smoothing import exponential_smoothing
from .models.garch.garch import GARCH, garch
from .models.harmonics import harmonic_regression
from .models.holt_winters.holt_winters import HoltWinters, holt_winters
from .models.theta import theta_method
from .sample.calendar_effects import easter, holidays, leap_year, trading_days
from .sample.correlation import acf, acvf, pacf
from .sample.cross_correlation import ccf
from .sample.differencing import differences_needed
from .sample.periodogram import periodogram
from .sample.power import box_cox_power
from .sample.regressors import fourier, lagged, pulse, seasonal_indicators, sinusoids, step
from .sample.season_plots import lag_plot, seasonal_plot, subseries_plot
from .sample.smoothing import moving_average
from .sample.unit_roots import adf_test, kpss_test
from .series.datasets import datasets, load
from .series.errors import InputError
from .series.plot import plot
from .series.transform import box_cox
from .theory.algebra import common_factors, generating_function, reduced_form, variance_of_mean
from .theory.filters import cosine_series, squared_gain
from .theory.model import ARIMA
from .theory.steps import durbin_levinson, innovations

__all__ = [
    "ARIMA",
    "Fit",
    "FittedModel",
    "Forecast",
    "GARCH",
    "HoltWinters",
    "InputError",
    "acf",
    "acvf",
    "adf_test",
    "ar_order",
    "average",
    "box_cox",
    "box_cox_power",
    "ccf",
    "colours",
    "common_factors",
    "compare",
    "cosine_series",
    "datasets",
    "decompose",
    "diagnose",
    "differences_needed",
    "durbin_levinson",
    "easter",
    "exponential_smoothing",
    "figure",
    "fit",
    "forecast",
    "fourier",
    "garch",
    "generating_function",
    "harmonic_regression",
    "holidays",
    "holt_winters",
    "innovations",
    "kpss_test",
    "lag_plot",
    "lagged",
    "leap_year",
    "likelihood_ratio",
    "load",
    "moving_average",
    "outliers",
    "pacf",
    "periodogram",
    "plot",
    "pulse",
    "read_series",
    "reduced_form",
    "rolling_origin",
    "score",
    "seasonal_indicators",
    "seasonal_plot",
    "select",
    "sinusoids",
    "squared_gain",
    "step",
    "subseries_plot",
    "theta_method",
    "trading_days",
    "use_style",
    "variance_of_mean",
]


def __getattr__(name: str) -> ModuleType:
    # Imported on first use, so that a first fit need not wait for them.
    if name in ("explore", "practice"):
        return importlib.import_module(f".{name}", __name__)
    raise AttributeError(f"module 'tsbook' has no attribute {name!r}")
