"""The game of naming the model behind a series."""

from typing import Any

from ...theory.model import ARIMA
from ..controls import Choice, Quiz, Shuffle
from ..engines import words
from ..model_explorer import DEFAULTS, model_explorer, model_inputs
from ..panel import Panel, Scene
from ..phrases import as_phrases, equation
from ..quantities import Quantities
from ..widget import Explorer
from .parts import by_lag

# For each answer: what gives it away, and models whose pattern a sample of 300 shows.
FAMILIES = {
    "AR(1)": (
        "The ACF tails off, and the PACF cuts off after lag 1.",
        [ARIMA([0.8]), ARIMA([-0.7]), ARIMA([0.6])],
    ),
    "AR(2)": (
        "The ACF tails off, and the PACF cuts off after lag 2.",
        [ARIMA([1.2, -0.6]), ARIMA([0.4, 0.4]), ARIMA([0.2, -0.7])],
    ),
    "MA(1)": (
        "The ACF cuts off after lag 1, and the PACF tails off.",
        [ARIMA(theta=[0.8]), ARIMA(theta=[-0.8]), ARIMA(theta=[0.9])],
    ),
    "MA(2)": (
        "The ACF cuts off after lag 2, and the PACF tails off.",
        [ARIMA(theta=[0.9, 0.8]), ARIMA(theta=[-1.1, 0.8]), ARIMA(theta=[0.2, -0.7])],
    ),
    "ARMA(1,1)": (
        "Neither the ACF nor the PACF cuts off.",
        [ARIMA([0.8], [0.8]), ARIMA([-0.7], [-0.8]), ARIMA([0.7], [0.9])],
    ),
    "white noise": ("Only about one lag in twenty leaves the band, and not by much.", [ARIMA()] * 2),
    "random walk": (
        "The path wanders, and the ACF falls slowly from near 1: difference it.",
        [ARIMA(d=1)] * 2,
    ),
}


def _written(model: ARIMA) -> str:
    inputs = DEFAULTS | model_inputs(model)
    return words(as_phrases(equation(inputs, {})), Quantities(inputs))


def name_the_model(**start: Any) -> Explorer:
    """A game: name the model behind a fresh random series, from its path, sample ACF and sample PACF.

    An answer brings the true model, its true ACF and PACF, and the score. Section 9.3.

    Parameters
    ----------
    **start
        Where the controls start: ``n`` and ``seed``.

    Returns
    -------
    Explorer

    Examples
    --------
    >>> game = ts.explore.name_the_model(seed=3)
    >>> game.answers = {3: "AR(2)"}
    >>> game.sentence.startswith("Right")
    True
    """
    cases = []
    for truth, (clue, models) in FAMILIES.items():
        cases += [
            model_inputs(model) | {"truth": truth, "clue": clue, "answer": _written(model)}
            for model in models
        ]
    controls = {
        "answers": Quiz(list(FAMILIES), {}, "Your answer"),
        "n": Choice([100, 300, 1000], 300, label="Length"),
        "seed": Shuffle(3, "Next series"),
    }
    correlations = [
        by_lag(f"Sample {name}", "half", 15)
        .zero_band("band")
        .stems(1, f"sample_{name.lower()}")
        .points(1, name.lower(), colour="forecast", style="ring", label="true, once you answer", when="guess")
        for name in ("ACF", "PACF")
    ]
    scene = Scene(
        Panel("The series", "time", "y", x_limits="time_limits", y_limits="path_limits", height=0.7).line(
            "time", "y"
        ),
        *correlations,
        equation=[("!guess", "Which model made this series?"), ("guess", "{answer}")],
        warning=[
            ("guess correct", "Right: {truth}."),
            ("guess !correct", "Not {guess}. The answer is {truth}."),
        ],
        sentence=[
            ("guess", "{clue}"),
            (
                "!guess",
                "Lags outside the band of ±{band:2}: {acf_lags} in the ACF, and {pacf_lags} in the PACF.",
            ),
            ("asked", "Score: {score} out of {asked}."),
        ],
    )
    description = (
        "A series from a hidden model, with its sample ACF and PACF, and seven models to choose from."
    )
    data = {"lags": 15, "truths": [case["truth"] for case in cases]}
    return model_explorer(scene, "Name the model", description, controls, data, start, ("seed", cases))
