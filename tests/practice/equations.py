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


def factors(text):
    """The product of every bracketed polynomial in B, as coefficients from the power 0."""
    product = np.ones(1)
    for factor in re.findall(r"\(1( [-+] [^()]*B[^()]*)\)", text):
        terms = re.findall(r"([-+]) ([\d.]*)(?:\\,)?B(?:\^\{?(\d+))?", factor)
        found = {0: 1.0} | {int(power or 1): float(sign + (size or "1")) for sign, size, power in terms}
        product = np.convolve(product, [found.get(power, 0) for power in range(max(found) + 1)])
    return product


def operators(text):
    """The polynomials on the two sides of the first displayed equation."""
    return [factors(side) for side in text.split("$$")[1].split("=")]
