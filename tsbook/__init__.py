"""The library behind the book: ``import tsbook as ts``."""

import importlib
from types import ModuleType

from .display.palette import LIGHT as colours
from .display.plots import figure, use_style
from .files.read import read_series
from .forecasts.forecast import Forecast
from .forecasts.scores import score
from .judging.comparison import compare
from .judging.diagnostics import diagnose
from .judging.likelihood_ratio import likelihood_ratio
from .judging.rolling_origin import rolling_origin
from .judging.selection import ar_order, select
from .models.arima.fit import Fit, fit
from .models.base import FittedModel
from .models.decomposition import decompose
from .models.exponential_smoothing import exponential_smoothing
from .models.garch.garch import GARCH, garch
from .models.harmonics import harmonic_regression
from .models.holt_winters.holt_winters import HoltWinters, holt_winters
from .sample.correlation import acf, acvf, pacf
from .sample.cross_correlation import ccf
from .sample.differencing import differences_needed
from .sample.periodogram import periodogram
from .sample.power import box_cox_power
from .sample.regressors import fourier, lagged, pulse, seasonal_indicators, sinusoids, step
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
    "exponential_smoothing",
    "figure",
    "fit",
    "fourier",
    "garch",
    "generating_function",
    "harmonic_regression",
    "holt_winters",
    "innovations",
    "kpss_test",
    "lagged",
    "likelihood_ratio",
    "load",
    "moving_average",
    "pacf",
    "periodogram",
    "plot",
    "pulse",
    "read_series",
    "reduced_form",
    "rolling_origin",
    "score",
    "seasonal_indicators",
    "select",
    "sinusoids",
    "squared_gain",
    "step",
    "use_style",
    "variance_of_mean",
]


def __getattr__(name: str) -> ModuleType:
    # Imported on first use, so that a first fit need not wait for them.
    if name in ("explore", "practice"):
        return importlib.import_module(f".{name}", __name__)
    raise AttributeError(f"module 'tsbook' has no attribute {name!r}")
