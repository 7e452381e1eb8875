"""Chapter 4: forecasting with ARMA models."""

from numpy.random import RandomState

from ..bank import template
from ..posing import Question
from ..writing import num, pick, terms


@template(4, "Forecast an AR(1)", "routine")
def forecast_an_ar1(rng: RandomState) -> Question:
    phi, mean, h = pick(rng, 0.4, 0.9, 0.1, signed=True), pick(rng, 10, 50, 5), int(pick(rng, 2, 3))
    gap = pick(rng, 5, 15, signed=True)
    intercept, last, forecast = mean * (1 - phi), mean + gap, mean + phi**h * gap
    model = terms((intercept, ""), (phi, "y_{t-1}"), (1, r"\varepsilon_t"))
    return Question(
        statement=f"A series follows $y_t = {model}$, and $y_n = {num(last)}$. Forecast $y_{{n+{h}}}$.",
        answer=forecast,
        tolerance=0.05,
        mistakes={
            intercept + phi**h * (last - intercept): "You took the intercept for the mean.",
            mean + phi * gap: "That is the forecast for one step ahead.",
            mean + phi**h * last: "It is the distance from the mean that shrinks, not the value itself.",
        },
        hint="Find the mean first. The distance from it is multiplied by $\\phi$ at each step.",
        solution=rf"""
            The mean is $\mu = {num(intercept)} / ({terms((1, ""), (-phi, ""))}) = {num(mean)}$, so the
            series is ${num(gap)}$ from it. By (4.2),

            $$\hat y_{{n+{h}}} = {num(mean)} + {num(phi, bracket=True)}^{h} \times {num(gap, bracket=True)}
            = {num(forecast)}.$$
            """,
    )
