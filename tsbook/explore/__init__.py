"""Figures with sliders, which work in a notebook and on the published page: ``ts.explore.forecast()``.

See "An explorer that works on the page" in the book.
"""

from .controls import Choice, Slider, Switch
from .form.workbook import workbook
from .gallery.fitting import fit_by_hand, likelihood
from .gallery.forecasting import arima_forecast, forecast, smoothing
from .gallery.models import arma, invertibility, playground, sample_acf
from .gallery.quiz import name_the_model
from .gallery.spectra import flatten, spectrum
from .model_explorer import from_model
from .panel import Panel, Scene
from .sweeps import sweep
from .widget import Explorer

__all__ = [
    "sample_acf",
    "arma",
    "invertibility",
    "forecast",
    "arima_forecast",
    "smoothing",
    "likelihood",
    "fit_by_hand",
    "name_the_model",
    "spectrum",
    "flatten",
    "playground",
    "workbook",
    "sweep",
    "from_model",
    "Scene",
    "Panel",
    "Slider",
    "Choice",
    "Switch",
    "Explorer",
]
