"""Chapter 4: forecasting with ARMA models."""

import numpy as np
from numpy.random import RandomState
from tsbook import colours
from tsbook.practice import (
    Panel,
    Part,
    Question,
    band,
    code,
    line,
    need,
    num,
    pick,
    points,
    table,
    template,
    terms,
)

from .blackboard import continued, display, equation, products, squares, total
from .drawing import BURN_IN, one_of, psi_weights, run_arma, shuffled, simulate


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
            series is {num(abs(gap))} {"above" if gap > 0 else "below"} it. By (4.2),

            $$
            \hat y_{{n+{h}}} = {num(mean)} + {num(phi, bracket=True)}^{h} \times {num(gap, bracket=True)}
            = {num(forecast)}.
            $$
            """,
    )


SHAPES = {
    r"An AR(1) with $\phi > 0$": "closes a fixed share of its gap at each step, and never crosses the mean",
    r"An AR(1) with $\phi < 0$": "crosses the mean at every step, in a zigzag that shrinks by degrees",
    "An AR(2) with complex roots": "swings about the mean in a damped wave",
    "An MA(1)": "is off the mean for one step, and exactly on it from the second",
    "An MA(2)": "is off the mean for two steps, and exactly on it from the third",
    "An MA(3)": "is off the mean for three steps, and exactly on it from the fourth",
}


@template(4, "Which model made this forecast?", "routine")
def match_a_forecast_to_its_model(rng: RandomState) -> Question:
    kind, mean = rng.randint(len(SHAPES)), pick(rng, 20, 80, 5)
    size, angle = pick(rng, 0.7, 0.85, 0.05), 2 * np.pi / pick(rng, 6, 8)
    phi = [[size], [-size], [round(1.76 * np.cos(angle), 2), -0.77], [], [], []][kind]
    theta = [[], [], [], [size], [size, 0.7], [size, 0.7, 0.6]][kind]
    # The forecast is the path on which every future shock is zero.
    shocks = np.r_[rng.standard_normal(BURN_IN), rng.choice([-2.2, 2.2]), np.zeros(12)]
    path = 2 * run_arma(shocks, phi, theta)
    past, ahead = path[-24:-12], path[-12:]
    reach = 1.96 * 2 * np.sqrt(np.cumsum(psi_weights(11, phi, theta) ** 2))
    need(np.abs(ahead[: len(theta) or 1]).min() > (0.3 if theta else 0.4) * reach[-1])
    before, after = np.arange(-11, 1), np.arange(1, 13)
    marks = [
        band(after, mean + ahead - reach, mean + ahead + reach),
        line([-11, 12], [mean, mean], colours.muted),
        line(before, mean + past),
        line(np.r_[0, after], mean + path[-13:], colours.forecast),
        points(after, mean + ahead, colours.forecast),
    ]
    right = list(SHAPES)[kind]
    rivals = shuffled(rng, [name for name in SHAPES if name != right])[:3]
    settles = (
        f"The fan reaches its full width at step {len(theta) + 1}, when the last known shock has left (4.4)."
        if theta
        else "An MA($q$) would be exactly at its mean after $q$ steps, but this forecast only approaches it."
    )
    return Question(
        statement=f"""
            The plot shows the end of a series, whose mean is {num(mean)}, and then twelve forecasts as dots,
            with their 95% intervals. The level line marks the mean. Which of these is the simplest model that
            could have made the forecasts?
            """,
        answer=right,
        mistakes={name: f"That model's forecast {SHAPES[name]}. Follow the dots again." for name in rivals},
        hint="Do the dots land exactly on the mean, and if so when? If not, how often do they cross it?",
        solution=f"The forecast {SHAPES[right]}. That is the mark of a{right[1:]}. {settles}",
        figure=[Panel(marks, "steps from the origin", "value")],
    )


@template(4, "Run the forecast recursion")
def forecast_with_past_shocks(rng: RandomState) -> Question:
    p, q = one_of(rng, [(1, 1), (1, 2), (2, 1), (2, 2)])
    phi = [pick(rng, 0.3, 0.7, 0.1, signed=True), pick(rng, 0.1, 0.2, 0.1, signed=True) * (p - 1)]
    theta = [pick(rng, 0.3, 0.7, 0.1, signed=True), pick(rng, 0.3, 0.5, 0.1) * (q - 1)]
    mean = pick(rng, 10, 40, 10)
    c = mean * (1 - sum(phi))
    gap, eps = pick(rng, -6, 6), [pick(rng, 1, 4, signed=True), pick(rng, 1, 4, signed=True)]
    y = [mean + gap, mean + phi[0] * gap + eps[1] + theta[0] * eps[0]]

    def forecasts(sign: float = 1, new_shock: float = 0) -> tuple[float, float]:
        first = c + phi[0] * y[1] + phi[1] * y[0] + sign * (theta[0] * eps[1] + theta[1] * eps[0])
        return first, c + phi[0] * first + phi[1] * y[1] + sign * (theta[0] * new_shock + theta[1] * eps[1])

    first, second = forecasts()
    working = [
        rf"\hat y_{{n+1}} &= {products((phi[0], y[1]), (phi[1], y[0]), start=c)}",
        continued(products((theta[0], eps[1]), (theta[1], eps[0]))),
        f"&= {num(first)},",
        rf"\hat y_{{n+2}} &= {products((phi[0], first), (phi[1], y[1]), start=c)}",
        *[continued(products((theta[1], eps[1])))] * (q - 1),
        f"&= {num(second)}.",
    ]
    return Question(
        statement=rf"""
            A series follows this model.

            {equation(phi, theta, c)}

            The table has its last two values and shocks. Forecast $y_{{n+2}}$.

            {table({"$t$": ["$n-1$", "$n$"], "Value": y, "Shock": eps})}
            """,
        answer=second,
        tolerance=0.02,
        mistakes={
            first: "That is the forecast for one step ahead. Use it to take the second step.",
            forecasts(sign=0)[1]: "You set every shock to zero. Only the future ones are unknown.",
            forecasts(sign=-1)[1]: "You subtracted the MA terms. Take each with the sign that it has.",
            forecasts(new_shock=eps[1])[1]: r"You used $\varepsilon_n$ in place of $\varepsilon_{n+1}$.",
        },
        hint="Write the model at time $n + 1$, and then at $n + 2$. Which of its terms do you know?",
        solution=rf"""
            By (4.4), known values and shocks stay, future shocks become zero, and $y_{{n+1}}$ gives way to
            its forecast.

            {display(*working)}

            The term in $\theta_1$ is missing from the second step, because $\varepsilon_{{n+1}}$ is still
            to come.
            """,
    )


@template(4, "Find a prediction limit")
def find_a_prediction_limit(rng: RandomState) -> Question:
    p, q = one_of(rng, [(1, 1), (2, 0), (1, 2), (2, 1)])
    phi = [pick(rng, 0.4, 0.9, 0.1, signed=True), -pick(rng, 0.2, 0.5, 0.1) * (p == 2)]
    theta = [pick(rng, 0.2, 0.6, 0.1, signed=True) * (q > 0), pick(rng, 0.3, 0.6, 0.1) * (q == 2)]
    sigma, forecast, side = pick(rng, 2, 5), pick(rng, 2, 9, 0.1, signed=True), one_of(rng, [1, -1])
    psi = psi_weights(3, phi, theta)
    need(np.abs(psi[1:3]).min() > 0.05)

    def limit(weights: np.ndarray, scale: float = sigma) -> float:
        return forecast + side * 1.96 * scale * float(np.linalg.norm(weights))

    se = sigma * float(np.linalg.norm(psi[:3]))
    weights = display(
        rf"\psi_1 &= {total(phi[0], theta[0])}{f' = {num(psi[1])}' * (q > 0)},",
        rf"\psi_2 &= {products((phi[0], psi[1]))}",
        (continued(total(phi[1], theta[1])) if p + q > 2 or p == 2 else "&") + f" = {num(psi[2])}.",
    )
    spread = display(rf"\mathrm{{se}}_3 &= {num(sigma)} \sqrt{{{squares(*psi[:3])}}}", f"&= {num(se)}.")
    return Question(
        statement=rf"""
            A long series follows

            {equation(phi, theta)}

            with normal shocks and $\sigma^2 = {num(sigma**2)}$. The forecast three steps ahead is
            ${num(forecast)}$. Find the {"upper" if side > 0 else "lower"} limit of its 95% interval.
            """,
        answer=limit(psi[:3]),
        tolerance=0.1,
        mistakes={
            limit(psi): "You summed one psi weight too many. Count the shocks that are still to come.",
            limit(psi[:3], sigma**2): r"You multiplied by $\sigma^2$ where (4.7) has $\sigma$.",
            limit(psi[:1]): "That width is for one step ahead. Later errors hold more than one shock.",
            forecast + side * 1.96 * se**2: "You used the error's variance in place of its standard error.",
        },
        hint=r"You need $\psi_1$ and $\psi_2$. Match powers of $B$ in $\phi(B)\,\psi(B) = \theta(B)$.",
        solution=rf"""
            The weights are $\psi_1 = \phi_1 + \theta_1$ and $\psi_2 = \phi_1 \psi_1 + \phi_2 + \theta_2$:

            {weights}

            By (4.7), with $\sigma = {num(sigma)}$,

            {spread}

            By (4.8) the limit is ${products((side * 1.96, se), start=forecast)} = {num(limit(psi[:3]), 2)}$.
            """,
    )


@template(4, "Forecast a series of your own")
def forecast_your_own_series(rng: RandomState) -> Question:
    phi, theta = pick(rng, 0.3, 0.7, 0.1, signed=True), pick(rng, 0.5, 0.8, 0.1, signed=True)
    need(abs(phi + theta) > 0.45)
    mean, n = pick(rng, 20, 60, 5), int(pick(rng, 45, 60))
    y = simulate(rng, n, [phi], [theta], mean=mean, sigma=3, places=1)
    x = y - mean

    def forecast(ma: float) -> float:
        return mean + phi * x[-1] + ma * run_arma(x, [-ma], [-phi])[-1]

    shock = run_arma(x, [-theta], [-phi])[-1]
    recursion = terms((1, "x_t"), (-phi, "x_{t-1}"), (-theta, r"\varepsilon_{t-1}"))
    step = display(
        rf"\hat y_{{{n + 1}}} &= {products((phi, x[-1]), start=mean)}",
        continued(products((theta, shock))) + f" = {num(forecast(theta), 2)}.",
    )
    return Question(
        statement=rf"""
            These {n} values come from an ARMA(1,1) with $\mu = {num(mean)}$, $\phi = {num(phi)}$ and
            $\theta = {num(theta)}$. Use that model, without refitting it, to forecast the next value.

            {code(y=y)}
            """,
        answer=forecast(theta),
        tolerance=0.02,
        mistakes={
            forecast(0): "You left out the last shock. It is not given, but the data reveal it.",
            forecast(-theta): r"You reversed the sign of $\theta$. Here $\theta(B) = 1 + \theta B$.",
            mean + (phi + theta) * x[-1]: r"You took $y_n - \mu$ for the last shock.",
            forecast(theta) - mean: "That is the distance from the mean. Add the mean back.",
        },
        hint="You need the last shock. Subtract the mean, and recover the shocks one by one in a loop.",
        solution=rf"""
            Put $x_t = y_t - {num(mean)}$, take everything before the data as zero, and run

            $$
            \varepsilon_t = {recursion}
            $$

            through the series. It ends with $x_{{{n}}} = {num(x[-1])}$ and
            $\varepsilon_{{{n}}} = {num(shock)}$, by which time the start is long forgotten. By (4.10),

            {step}

            In the library this is
            `ts.ARIMA(phi=[{num(phi)}], theta=[{num(theta)}], mean={num(mean)}).forecast(y, 1)`.
            """,
    )


@template(4, "Revise a forecast from a printout", "hard")
def revise_a_forecast(rng: RandomState) -> Question:
    phi, theta, h = pick(rng, 0.5, 0.9, 0.05), pick(rng, -0.1, 0.8, 0.05), int(pick(rng, 2, 3))
    sigma, mean, gap = pick(rng, 1.5, 3, 0.1), pick(rng, 20, 60), pick(rng, 3, 9, 0.1, signed=True)
    old = (mean + gap * phi ** np.arange(3) + 1e-9).round(2)
    se = (sigma * np.sqrt(np.cumsum(psi_weights(2, [phi], [theta]) ** 2)) + 1e-9).round(2)
    value = round(old[0] + sigma * pick(rng, 0.8, 2, 0.1, signed=True) + 1e-6, 1)
    error, psi = value - old[0], np.sqrt(np.diff(se**2, prepend=0)) / se[0]
    target, weight = old[h - 1], psi[h - 1]
    printed = {"Forecast": [f"{v:.2f}" for v in old], "Standard error": [f"{v:.2f}" for v in se]}
    root = rf"\sqrt{{{num(se[h - 1])}^2 - {num(se[h - 2])}^2}}"
    return Question(
        statement=f"""
            A program printed these forecasts from the origin $n$. You have lost the ARMA model, and know only
            that its psi weights are positive.

            {table({"$h$": [1, 2, 3], **printed})}

            Now $y_{{n+1}} = {num(value)}$ arrives. What is the same model's new forecast of $y_{{n+{h}}}$?
            """,
        answer=target + weight * error,
        tolerance=0.05,
        mistakes={
            target + error: "You passed on the whole surprise. It reaches later values through a psi weight.",
            target - weight * error: "The surprise has the wrong sign. It is the value less its forecast.",
            target + weight**2 * error: "You used the square of the psi weight.",
            target + weight * se[0] * error: r"Your weight still has a factor of $\sigma$ in it.",
        },
        hint="The first forecast's error is a shock. By (4.7), what does each step add to the variance?",
        solution=rf"""
            The surprise is the new shock, $\varepsilon_{{n+1}} = {total(value, -old[0])} = {num(error)}$. In
            (4.6) it moves into the known part of $y_{{n+{h}}}$, where its weight is $\psi_{h - 1}$.

            By (4.7), $\mathrm{{se}}_1 = \sigma$, and step {h} adds $\sigma^2 \psi_{h - 1}^2$ to the variance:

            $$
            \psi_{h - 1} = \frac{{{root}}}{{{num(se[0])}}} = {num(weight)}.
            $$

            The new forecast is
            ${products((weight, error), start=target)} = {num(target + weight * error, 2)}$.
            """,
    )


@template(4, "From a model to a prediction interval", "hard")
def forecast_an_arma_in_full(rng: RandomState) -> Question:
    phi, theta = pick(rng, 0.5, 0.8, 0.1), pick(rng, 0.2, 0.7, 0.1, signed=True)
    need(phi + theta > 0.35 and abs(1 - phi - theta) > 0.05)
    mean, sigma, side = pick(rng, 20, 80, 5), pick(rng, 2, 4), one_of(rng, [1, -1])
    last, shock = mean + pick(rng, 3, 9, signed=True), pick(rng, 1, 4, 0.5, signed=True)
    c = mean * (1 - phi)
    first = c + phi * last + theta * shock
    third = mean + phi**2 * (first - mean)
    psi = psi_weights(3, [phi], [theta])
    se = sigma * float(np.linalg.norm(psi[:3]))
    limit = third + side * 1.96 * se
    one_step = display(
        rf"\hat y_{{n+1}} &= {products((phi, last), (theta, shock), start=c)}", f"&= {num(first)}."
    )
    three_steps = display(
        rf"\hat y_{{n+3}} &= {num(mean)} + {num(phi)}^2 \times {num(first - mean, bracket=True)}",
        f"&= {num(third)}.",
    )
    return Question(
        statement=rf"""
            A long series follows

            {equation([phi], [theta], c)}

            with normal shocks and $\sigma^2 = {num(sigma**2)}$. Its last value is $y_n = {num(last)}$. One
            step earlier, the model had forecast that value as {num(last - shock)}.
            """,
        hint="""
            A shock is a value less its forecast. Once the last shock has been used, the forecast is an
            AR(1)'s.
            """,
        parts=[
            Part(
                "Find the mean of the series.",
                answer=mean,
                tolerance=0.05,
                mistakes={
                    c: "That is the intercept.",
                    c / (1 - phi - theta): r"Leave $\theta$ out of the mean, since the shocks average zero.",
                },
                solution=rf"Take expectations: $\mu = {num(c)} / (1 - {num(phi)}) = {num(mean)}$.",
            ),
            Part(
                "Forecast $y_{n+1}$.",
                answer=first,
                tolerance=0.02,
                mistakes={
                    c + phi * last: "You left out the last shock. The earlier forecast reveals it.",
                    c + phi * last - theta * shock: ("The shock is the value less its forecast.", 1),
                },
                solution=[
                    rf"The last shock is $\varepsilon_n = {num(last)} - {num(last - shock)} = {num(shock)}$.",
                    rf"""
                    By (4.4),

                    {one_step}
                    """,
                ],
            ),
            Part(
                "Forecast $y_{n+3}$.",
                answer=third,
                follow=lambda a, b: a + phi**2 * (b - a),
                tolerance=0.02,
                mistakes={
                    mean + phi * (first - mean): "That is the forecast for two steps ahead.",
                    mean + phi**3 * (last - mean): "You left out the last shock, whose effect carries on.",
                },
                solution=rf"""
                    By (4.10), each further step multiplies the distance from the mean by $\phi$:

                    {three_steps}
                    """,
            ),
            Part(
                "Find the standard error of that forecast.",
                answer=se,
                tolerance=0.02,
                mistakes={
                    se**2: ("That is the variance. Take its square root.", 1),
                    sigma * float(np.linalg.norm(psi)): ("You summed one psi weight too many.", 1),
                    sigma: "That is for one step ahead. Three shocks are still to come.",
                },
                solution=[
                    rf"""
                    The weights are $\psi_1 = \phi + \theta = {num(psi[1])}$ and
                    $\psi_2 = \phi \psi_1 = {num(psi[2])}$.
                    """,
                    rf"By (4.7), $\mathrm{{se}}_3 = {num(sigma)} \sqrt{{{squares(*psi[:3])}}} = {num(se)}$.",
                ],
            ),
            Part(
                f"""
                Find the {"upper" if side > 0 else "lower"} limit of a 95% prediction interval for
                $y_{{n+3}}$.
                """,
                answer=limit,
                follow=lambda c, d: c + side * 1.96 * d,
                tolerance=0.1,
                mistakes={
                    third + side * se: "A 95% interval reaches 1.96 standard errors each way.",
                    third - side * 1.96 * se: ("That is the other limit.", 0.5),
                },
                solution=f"By (4.8) it is ${products((side * 1.96, se), start=third)} = {num(limit, 2)}$.",
            ),
            Part(
                r"""
                Starting from $y_t = \mu + \sum_{j \ge 0} \psi_j \varepsilon_{t-j}$, derive the variance of
                the error of the forecast $h$ steps ahead. What does it tend to as $h$ grows?
                """,
                solution=[
                    r"""
                    Shocks up to time $n$ are known, and later ones are forecast as zero. So the error is
                    $\sum_{j=0}^{h-1} \psi_j \varepsilon_{n+h-j}$.
                    """,
                    r"The shocks are uncorrelated, so its variance is $\sigma^2 \sum_{j=0}^{h-1} \psi_j^2$.",
                    r"""
                    That rises to $\sigma^2 \sum_{j \ge 0} \psi_j^2 = \gamma(0)$, the variance of the series.
                    """,
                ],
            ),
        ],
    )
