"""Set-up shared by the tests and the docstring examples."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# A test's build has no Pyodide, and downloads none, unless the test asks.
os.environ.setdefault("TSBOOK_PYODIDE_FOR_TESTS", os.environ.get("TSBOOK_PYODIDE", ""))
os.environ["TSBOOK_PYODIDE"] = "none"
os.environ["TSBOOK_FORM_CHOICES"] = os.devnull  # the form starts on its example, whatever was uploaded here

import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from hypothesis import settings

import tsbook as ts

matplotlib.use("Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def names_for_examples(doctest_namespace):
    doctest_namespace.update(ts=ts, np=np, pd=pd)
    yield
    plt.close("all")
