"""Reads a model back from the LaTeX of a statement."""

import re

import numpy as np


def coefficients(text, symbol):
    r"""The coefficients of lags 1, 2, ... of a symbol, such as y or \varepsilon."""
    pattern = rf"([-+=]) ?([\d.]*)(?:\\,)?{re.escape(symbol)}_{{t-(\d+)}}"
    found = {
        int(lag): float(sign.strip("=") + (size or "1")) for sign, size, lag in re.findall(pattern, text)
    }
    return np.array([found.get(lag, 0.0) for lag in range(1, max(found, default=0) + 1)])


def model(text, y="y"):
    """The intercept, phi and theta of an equation."""
    constant = re.search(rf"{y}_t &?= (-?[\d.]+) ", text)
    return float(constant[1]) if constant else 0.0, coefficients(text, y), coefficients(text, r"\varepsilon")


def marks(panel, kind):
    return [mark.y for mark in panel.marks if mark.kind == kind]
