"""Chapter 5: forecasting with ARIMA and seasonal models."""

import numpy as np
from numpy.random import RandomState
from tsbook import colours
from tsbook.practice import Panel, Part, Question, band, code, line, need, num, pick, table, template

from .blackboard import continued, display, polynomial, products, squares, total
from .drawing import one_of, psi_weights, run_arma, shuffled, simulate


@template(5, "Forecast the changes and add them up", "routine")
def add_up_the_changes(rng: RandomState) -> Question:
    phi, drift, h = pick(rng, 0.3, 0.8, 0.1, signed=True), pick(rng, 1, 4, signed=True), int(pick(rng, 2, 3))
    last, change = pick(rng, 60, 180), drift + pick(rng, 3, 9, signed=True)
    changes = drift + phi ** np.arange(1, h + 1) * (change - drift)
    lines = [
        rf"\hat w_{{n+{j}}} &= {products((phi, before - drift), start=drift)} = {num(after)}"
        for j, (before, after) in enumerate(zip([change, *changes], changes, strict=False), 1)
    ]
    return Question(
        statement=rf"""
            A series follows an ARIMA(1,1,0) with $\phi = {num(phi)}$ and drift $\mu = {num(drift)}$. Its last
            two values are $y_{{n-1}} = {num(last - change)}$ and $y_n = {num(last)}$. Forecast $y_{{n+{h}}}$.
            """,
        answer=last + changes.sum(),
        tolerance=0.05,
        mistakes={
            last + changes[-1]: "You added only the last of the forecast changes. The series keeps them all.",
            last + h * drift: "That is the random walk's forecast. Some of the last change carries on.",
            last + run_arma([change, *[0] * h], [phi])[1:].sum(): "You left out the drift.",
            last + run_arma([change, *[drift] * h], [phi])[1:].sum(): (
                "You used the drift as the intercept. It is the mean of the changes."
            ),
        },
        hint="The changes are an AR(1) whose mean is the drift. Forecast each of them first.",
        solution=rf"""
            The last change is $w_n = {num(change)}$, so $w_n - \mu = {num(change - drift)}$. Each step
            multiplies the distance from the drift by $\phi$:

            {display(*lines)}

            By (5.1) the forecast is ${total(last, *changes)} = {num(last + changes.sum())}$.
            """,
    )


# The choice, then its d, its D, whether it has a mean, and what its long forecast does.
SHAPES = {
    "$d = 0$, $D = 0$, with a mean": (0, 0, 1, "returns to a fixed level, inside a fan that stops widening"),
    "$d = 1$, $D = 0$, with no drift": (1, 0, 0, r"is level, inside a fan that grows like $\sqrt{h}$"),
    "$d = 1$, $D = 0$, with a drift": (1, 0, 1, "is a sloping line, in a fan that widens ever more slowly"),
    "$d = 2$, $D = 0$, with no drift": (2, 0, 0, "is a sloping line, in a fan that widens ever faster"),
    "$d = 0$, $D = 1$, with no drift": (0, 1, 0, "repeats a seasonal pattern, with no trend"),
    "$d = 0$, $D = 1$, with a drift": (0, 1, 1, "repeats a seasonal pattern along a sloping line"),
}


@template(5, "Read the differences from a long forecast", "routine")
def read_a_long_forecast(rng: RandomState) -> Question:
    right, start, s = one_of(rng, list(SHAPES)), pick(rng, 200, 800, 50), one_of(rng, [4, 6])
    d, seasonal_d, has_mean, shape = SHAPES[right]
    ar = [0.0] * (s - 1) + [1.0] if seasonal_d else [[0.7], [1.0], [2.0, -1.0]][d]
    forcing = np.r_[rng.standard_normal(24), np.zeros(24)]
    if seasonal_d:
        forcing[:s] += 7 * np.sin(2 * np.pi * (np.arange(s) + rng.randint(s)) / s)
    if has_mean and d + seasonal_d:
        forcing += pick(rng, 0.5, 0.8, 0.1, signed=True) * (s * 0.8 if seasonal_d else 1)
    if d == 2:
        forcing[0] += one_of(rng, [6, -6])  # a slope to start with
    if not d + seasonal_d:
        forcing[23] = one_of(rng, [2.5, -2.5])  # somewhere to return from
    path = run_arma(forcing, ar)
    need(d < 2 or abs(path[-1] - path[-2]) > 3)
    need(d + seasonal_d or abs(path[23]) > 1.5)
    need(not seasonal_d or np.ptp(np.diff(path[24:])) > 9)
    y, reach = start + path, 1.96 * np.sqrt(np.cumsum(psi_weights(23, ar) ** 2))
    ahead = np.arange(1, 25)
    marks = [
        band(ahead, y[24:] - reach, y[24:] + reach),
        line(np.arange(-23, 1), y[:24]),
        line(np.arange(25), y[23:], colours.forecast),
    ]
    rivals = shuffled(rng, [name for name in SHAPES if name != right])[:3]
    return Question(
        statement=f"""
            The plot shows a series, and then its forecasts for 24 steps with their 95% intervals. The model
            has $d$ ordinary differences, and $D$ seasonal ones of period {s}. Which of these describes it?
            """,
        answer=right,
        mistakes={name: f"That model's long forecast {SHAPES[name][3]}." for name in rivals},
        hint="Ask what the differences would have to remove from the forecast. Then look at the fan's edges.",
        solution=f"""
            The forecast {shape}. By (5.6) the differences and the mean fix the long forecast's shape, and
            this is the shape for {right}. Each difference, of either kind, makes the fan grow faster: with
            none it has a limit, with one it grows like $h^{{1/2}}$, and with two like $h^{{3/2}}$.
            """,
        figure=[Panel(marks, "steps from the origin", "value")],
    )


@template(5, "The standard error of an ARIMA forecast")
def widen_an_arima_interval(rng: RandomState) -> Question:
    p, q = one_of(rng, [(1, 0), (0, 1), (1, 1)])
    phi, theta = pick(rng, 0.3, 0.8, 0.1, signed=True) * p, pick(rng, 0.2, 0.7, 0.1, signed=True) * q
    need(abs(phi + theta) > 0.15)
    sigma, h = pick(rng, 2, 6), int(pick(rng, 3, 4))
    of_changes = psi_weights(h, [phi], [theta])
    psi = np.cumsum(of_changes)
    se = sigma * float(np.linalg.norm(psi[:h]))
    left, right = f"({polynomial(-phi)})" * p, f"({polynomial(theta)})\\," * q
    model = display(rf"{left}(1 - B)\,y_t = {right}\varepsilon_t")
    working = display(
        rf"\mathrm{{se}}_{h}^2 &= {num(sigma**2)}\,({squares(*psi[:h])})",
        f"&= {num(se**2, 2)},",
    )
    return Question(
        statement=rf"""
            A long series follows

            {model}

            with $\sigma^2 = {num(sigma**2)}$. Find the standard error of its forecast {h} steps ahead.
            """,
        answer=se,
        tolerance=0.08,
        mistakes={
            sigma * np.linalg.norm(of_changes[:h]): "That is the standard error of a change, not of $y$.",
            sigma * np.sqrt(np.cumsum(of_changes[:h] ** 2).sum()): (
                "You added the variances of the forecast changes, but their errors share shocks."
            ),
            sigma * np.linalg.norm(psi): "You summed one psi weight too many.",
            se**2: "That is the variance of the error.",
        },
        hint="Find the psi weights of the changes. Those of the series are their running totals.",
        solution=f"""
            The error holds {h} shocks. The changes follow the model without its $1 - B$, and the series keeps
            every change, so its psi weights are the running totals of theirs.

            {table({"$j$": range(h), "Changes": of_changes[:h], "Series": psi[:h]})}

            By (4.7),

            {working}

            and the standard error is ${num(se, 2)}$.
            """,
    )


@template(5, "Forecast a seasonal ARIMA")
def forecast_a_seasonal_arima(rng: RandomState) -> Question:
    is_airline, short, seasonal = rng.randint(2), pick(rng, 0.3, 0.7, 0.1), -pick(rng, 0.3, 0.8, 0.1)
    short *= one_of(rng, [1, -1])
    y = pick(rng, 80, 200) + 12 * rng.permutation(4)[[0, 1, 2, 3, 0]] + rng.randint(-4, 5, 5)
    y[4] = y[0] + pick(rng, 3, 9, signed=True)
    eps = [pick(rng, 1, 4, signed=True) for _ in range(5)]
    yearly, factor = y[4] - y[0], f"({polynomial(seasonal, step=4)})"
    if is_airline:
        sides = "(1 - B)(1 - B^4)", f"({polynomial(short)}){factor}"
        carried, shocks = 1.0, [(short, eps[4]), (seasonal, eps[1]), (short * seasonal, eps[0])]
        form = (
            "(y_n - y_{n-4})",
            r"\theta\varepsilon_n + \Theta\varepsilon_{n-3} + \theta\Theta\varepsilon_{n-4}",
        )
        cross = short * seasonal * eps[0]
    else:
        sides = f"({polynomial(-short)})(1 - B^4)", factor
        carried, shocks = short, [(seasonal, eps[1])]
        form = r"\phi\,(y_n - y_{n-4})", r"\Theta\,\varepsilon_{n-3}"
        cross = -short * y[0]
    correction = sum(a * b for a, b in shocks)
    forecast = y[1] + carried * yearly + correction
    model = display(rf"& {sides[0]}\,y_t", rf"& \quad = {sides[1]}\,\varepsilon_t.")
    working = display(
        rf"\hat y_{{n+1}} &= y_{{n-3}} + {form[0]}",
        continued(form[1]),
        f"&= {products((carried, yearly), start=y[1])}",
        *(continued(products(pair)) for pair in shocks),
        f"&= {num(forecast)}.",
    )
    return Question(
        statement=f"""
            A quarterly series follows

            {model}

            These are its last five values and shocks, at times $n - k$. Forecast $y_{{n+1}}$.

            {table({"$k$": range(4, -1, -1), "Value": y, "Shock": eps})}
            """,
        answer=forecast,
        tolerance=0.02,
        mistakes={
            forecast - cross: "You missed the term at lag 5, which comes from multiplying the two factors.",
            forecast - 2 * cross: "Your term at lag 5 has the wrong sign. Multiply the factors out again.",
            forecast - correction: "You set every shock to zero. Only the future one is unknown.",
            forecast + seasonal * (eps[0] - eps[1]): (
                "You counted the four steps back from $n$. Count them from $n + 1$."
            ),
        },
        hint="Multiply out both sides, write the model at time $n + 1$, and set the new shock to zero.",
        solution=f"""
            Multiply out both sides, and apply (4.4) at time $n + 1$. Four steps before that is $n - 3$, and
            the last change over a year was ${num(y[4])} - {num(y[0])} = {num(yearly)}$.

            {working}
            """,
    )


@template(5, "Test exponential smoothing on a series of your own")
def score_smoothing_on_a_hold_out(rng: RandomState) -> Question:
    alpha, n, hidden = one_of(rng, [0.2, 0.25, 0.3, 0.35]), int(pick(rng, 48, 60)), int(pick(rng, 6, 10))
    y = (pick(rng, 60, 120) + simulate(rng, n, [], [alpha - 1], sigma=4, d=1, places=1)).round(1)
    power, known = one_of(rng, [1, 2]), n - hidden
    name = "MAE" if power == 1 else "RMSE"

    def levels(weight: float) -> np.ndarray:
        return y[0] + run_arma(weight * (y - y[0]), [1 - weight])

    def score(forecast: np.ndarray, power: int = power) -> float:
        return np.mean(np.abs(y[known:] - forecast) ** power) ** (1 / power)

    level = levels(alpha)[known - 1]
    errors = ", ".join(f"${num(error, 2)}$" for error in y[known:] - level)
    return Question(
        statement=rf"""
            Hide the last {hidden} of these {n} values. Smooth the rest exponentially, with
            $\alpha = {num(alpha)}$ and $\ell_1 = y_1$, and forecast all the hidden values from that one
            origin. What is the {name} of those forecasts?

            {code(y=y)}
            """,
        answer=score(level),
        tolerance=0.02,
        mistakes={
            score(levels(alpha)[known - 1 : -1]): "You kept updating the level with values that are hidden.",
            score(levels(1 - alpha)[known - 1]): r"You gave the weight $\alpha$ to the old level.",
            score(levels(alpha)[-1]): "Your level comes from the whole series, so it has seen the answers.",
            score(level, 3 - power): f"That is the {'RMSE' if power == 1 else 'MAE'}.",
        },
        hint=f"Run (5.7) as far as value {known}. What does smoothing forecast at every horizon after that?",
        solution=rf"""
            Running (5.7) through the first {known} values gives $\ell_{{{known}}} = {num(level)}$, which is
            the forecast at every horizon. The hidden values less that level are {errors}.

            Their {"mean absolute value" if power == 1 else "root mean square"} is
            ${num(score(level), 2)}$. The naive forecast, ${num(y[known - 1])}$, scores
            ${num(score(y[known - 1]), 2)}$, though one origin is too few to say which method is better.
            """,
    )


@template(5, "From a median to a mean", "hard")
def recover_the_mean_after_a_log(rng: RandomState) -> Question:
    median, true_se = pick(rng, 150, 600), pick(rng, 0.3, 0.7, 0.01)
    lower, upper = (round(median * np.exp(z * true_se), 1) for z in (-1.96, 1.96))
    centre, se = np.log(lower * upper) / 2, np.log(upper / lower) / 3.92
    mean = np.exp(centre + se**2 / 2)
    what = one_of(rng, ["sales", "visits", "exports", "insurance claims"])
    working = display(
        rf"\hat y^* &= \tfrac12 (\log {num(lower)} + \log {num(upper)})",
        f"&= {num(centre, 4)},",
        rf"\mathrm{{se}} &= \frac{{\log {num(upper)} - \log {num(lower)}}}{{2 \times 1.96}}",
        f"&= {num(se, 4)}.",
    )
    return Question(
        statement=f"""
            An ARIMA model with normal shocks was fitted to the logarithm of monthly {what}. For one
            month, a report gives only the 95% interval in the original units: from {num(lower)} to
            {num(upper)}. A budget needs the expected value for that month. What is it?
            """,
        answer=mean,
        tolerance=mean / 100,
        mistakes={
            np.exp(centre): "That is the median. The exponential stretches high values more than low ones.",
            (lower + upper) / 2: "That is the interval's midpoint, but only its logarithm is symmetric.",
            np.exp(centre + se**2): "You left out the half in (5.10).",
            np.exp(centre + se / 2): "You put the standard error in (5.10) where its square belongs.",
        },
        hint="Take logarithms of the two limits. What are the centre and the standard error on that scale?",
        solution=rf"""
            On the log scale the interval is $\hat y^* \pm 1.96\,\mathrm{{se}}$, so

            {working}

            The median is $\exp({num(centre, 4)}) = {num(np.exp(centre), 1)}$. By (5.10) the mean is larger by
            the factor $\exp({num(se, 4)}^2 / 2) = {num(np.exp(se**2 / 2), 4)}$, which makes it
            ${num(mean, 1)}$.
            """,
    )


@template(5, "Forecast in logarithms, and come back", "hard")
def forecast_a_logged_series_in_full(rng: RandomState) -> Question:
    phi, drift = pick(rng, 0.3, 0.7, 0.1, signed=True), pick(rng, 0.01, 0.04, 0.01)
    sigma, before = pick(rng, 0.08, 0.15, 0.01), pick(rng, 200, 400, 10)
    last = before + pick(rng, 20, 50, 5, signed=True)
    level, change = np.log(last), np.log(last / before)
    step1 = drift + phi * (change - drift)
    step2 = drift + phi * (step1 - drift)
    forecast, se = level + step1 + step2, sigma * (1 + (1 + phi) ** 2) ** 0.5
    upper, expected = np.exp(forecast + 1.96 * se), np.exp(forecast + se**2 / 2)
    return Question(
        statement=rf"""
            The natural logarithm $y^*_t$ of a firm's yearly sales follows an ARIMA(1,1,0), with
            $\phi = {num(phi)}$, drift $\mu = {num(drift)}$, and normal shocks of standard deviation
            {num(sigma)}. Sales were {num(before)} in year $n - 1$ and {num(last)} in year $n$.
            """,
        hint="The changes in the logarithm are an AR(1) about the drift. Stay in logarithms until the end.",
        parts=[
            Part(
                "Forecast the change $w_{n+1} = y^*_{n+1} - y^*_n$.",
                answer=step1,
                tolerance=0.0005,
                mistakes={
                    drift + phi * change: ("You took the drift for the intercept. It is the mean change.", 1),
                    phi * change: "You left out the drift.",
                },
                solution=[
                    rf"The last change is $w_n = \log ({num(last)} / {num(before)}) = {num(change, 4)}$.",
                    rf"""
                    By (4.2), $\hat w_{{n+1}} = {products((phi, change - drift), start=drift, places=4)}
                    = {num(step1, 4)}$.
                    """,
                ],
            ),
            Part(
                "Forecast $y^*_{n+2}$.",
                answer=forecast,
                follow=lambda a: level + a + drift + phi * (a - drift),
                tolerance=0.0009,
                mistakes={
                    level + step1: "That is the forecast for one step ahead.",
                    level + step2: ("Add both changes to the last value.", 1),
                },
                solution=[
                    rf"""
                    Likewise $\hat w_{{n+2}} = {products((phi, step1 - drift), start=drift, places=4)}
                    = {num(step2, 4)}$.
                    """,
                    rf"""
                    By (5.1), $\hat y^*_{{n+2}} = {total(level, step1, step2, places=4)}
                    = {num(forecast, 4)}$.
                    """,
                ],
            ),
            Part(
                "Find the standard error of that forecast.",
                answer=se,
                tolerance=0.0009,
                mistakes={
                    sigma * (1 + phi**2) ** 0.5: (
                        "That is the error of the change, and not of the level.",
                        1,
                    ),
                    sigma * 2**0.5: "That would be right for a random walk.",
                },
                solution=[
                    rf"By (5.4), $\psi_1 = 1 + \phi = {num(1 + phi)}$.",
                    rf"""
                    By (4.7), $\mathrm{{se}}_2 = {num(sigma)} \sqrt{{{squares(1, 1 + phi)}}} = {num(se, 4)}$.
                    """,
                ],
            ),
            Part(
                "Find the upper limit of a 95% prediction interval for sales in year $n + 2$.",
                answer=upper,
                follow=lambda b, c: np.exp(b + 1.96 * c),
                tolerance=1,
                mistakes={
                    forecast + 1.96 * se: ("That is the limit for the logarithm.", 0.5),
                    np.exp(forecast)
                    + 1.96 * np.exp(se): "Find the limit first, and only then undo the logarithm.",
                },
                solution=rf"""
                    An increasing function keeps a limit's probability, so by (4.8) it is
                    $\exp({products((1.96, se), start=forecast, places=4)}) = {num(upper, 1)}$.
                    """,
            ),
            Part(
                "Find the expected sales in year $n + 2$.",
                answer=expected,
                follow=lambda b, c: np.exp(b + c**2 / 2),
                tolerance=0.5,
                mistakes={
                    np.exp(
                        forecast
                    ): "That is the median. The distribution is skewed, and its mean is higher.",
                    np.exp(
                        forecast + se / 2
                    ): "The correction is half the variance, not half the standard error.",
                },
                solution=rf"""
                    By (5.10) they are $\exp({num(forecast, 4)} + {num(se, 4)}^2 / 2) = {num(expected, 1)}$.
                    """,
            ),
            Part(
                r"""
                Show that the psi weights of $(1 - \phi B)(1 - B)\,y_t = \varepsilon_t$ tend to
                $1 / (1 - \phi)$, and say what follows for the width of its prediction intervals far ahead.
                """,
                solution=[
                    r"""
                    A shock adds $\phi^i$ to the change $i$ steps later, and the level is the sum of the
                    changes. So $\psi_j = 1 + \phi + \dots + \phi^j$.
                    """,
                    r"With $|\phi| < 1$ this geometric series tends to $1 / (1 - \phi)$.",
                    r"""
                    Each further step then adds about $\sigma^2 / (1 - \phi)^2$ to the variance, so the width
                    grows like $\sqrt h$, without bound.
                    """,
                ],
            ),
        ],
    )
