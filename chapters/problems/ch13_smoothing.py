"""Chapter 13: trend and season by smoothing."""

import numpy as np
from numpy.random import RandomState
from tsbook import colours
from tsbook.practice import (
    Panel,
    Part,
    Question,
    code,
    line,
    need,
    num,
    pick,
    points,
    table,
    template,
    terms,
    time_plot,
)

from .blackboard import products, total
from .drawing import one_of, shuffled, simulate


def _one_step(y: np.ndarray, alpha: float, beta: float = 0) -> np.ndarray:
    """Holt's forecasts of y_1 to y_(n+1), from a level at the first value and no slope."""
    level, slope = float(y[0]), 0.0
    forecasts = [level]
    for value in y.tolist():
        error = value - forecasts[-1]
        level, slope = forecasts[-1] + alpha * error, slope + beta * error
        forecasts.append(level + slope)
    return np.array(forecasts)


@template(13, "Update a level and a slope", "routine")
def update_a_level_and_slope(rng: RandomState) -> Question:
    alpha, beta, phi = pick(rng, 0.4, 0.8, 0.1), pick(rng, 0.1, 0.3, 0.1), one_of(rng, [1, 1, 0.8, 0.9])
    level, slope, h = pick(rng, 100, 200, 10), pick(rng, 3, 8, signed=True), int(pick(rng, 2, 4))
    value = level + slope + pick(rng, 4, 12, signed=True)
    expected = level + phi * slope
    error, reach = value - expected, sum(phi**j for j in range(1, h + 1))
    new_level, new_slope = expected + alpha * error, phi * slope + beta * error
    forecast = new_level + reach * new_slope
    mistakes = {
        new_level + reach * phi * slope: "You corrected the level but not the slope.",
        new_level + reach * (phi * slope + alpha * beta * error): r"You used $\beta$ as Holt's weight "
        r"$\beta^*$. Here it multiplies the error directly.",
        forecast + (alpha + reach * beta) * phi * slope: "You measured the error from the old level. The "
        "forecast of the new value includes the slope.",
    }
    if phi < 1:
        mistakes[new_level + reach / phi * new_slope] = "The slope is damped before the first step too."
    method = "Holt's method" if phi == 1 else rf"A damped trend with $\phi = {phi}$"
    damping = "" if phi == 1 else "with the slope damped once, and "
    steps = num(h) if phi == 1 else f"({' + '.join(num(phi**j, 4) for j in range(1, h + 1))})"
    return Question(
        statement=rf"""
            {method} has $\alpha = {num(alpha)}$ and $\beta = {num(beta)}$, in error-correction
            form. Its state is $\ell_{{n-1}} = {num(level)}$ and $b_{{n-1}} = {num(slope)}$, and then
            $y_n = {num(value)}$ arrives. Update the state, and forecast $y_{{n+{h}}}$.
            """,
        answer=forecast,
        tolerance=0.1,
        mistakes=mistakes,
        hint="What did the method expect $y_n$ to be? That one error corrects both the level and the slope.",
        solution=rf"""
            The forecast of $y_n$ was ${terms((level, ""), (phi * slope, ""))} = {num(expected)}$, {damping}so
            the error is ${num(error)}$. By {"(13.2)" if phi == 1 else "(13.3)"},

            $$
            \begin{{aligned}}
            \ell_n &= {num(expected)} + {num(alpha)} \times {num(error, bracket=True)} = {num(new_level)}, \\
            b_n &= {num(phi * slope)} + {num(beta)} \times {num(error, bracket=True)} = {num(new_slope)}.
            \end{{aligned}}
            $$

            By (13.4) we add ${steps} \times {num(new_slope, bracket=True)}$ to the level, which gives
            ${num(forecast, 2)}$.
            """,
    )


@template(13, "Update a multiplicative season")
def update_a_multiplicative_season(rng: RandomState) -> Question:
    alpha, gamma, level = pick(rng, 0.2, 0.5, 0.1), pick(rng, 0.2, 0.4, 0.1), pick(rng, 100, 400, 50)
    ratios = shuffled(rng, one_of(rng, [[0.6, 0.8, 1.2, 1.4], [0.5, 0.75, 1.25, 1.5], [0.7, 0.8, 1.2, 1.3]]))
    seen, asked = rng.randint(4), rng.randint(4)
    asked = one_of(rng, [seen, asked])
    ratio, same = ratios[seen], asked == seen
    value = round(level * ratio * (1 + pick(rng, 0.1, 0.25, 0.05, signed=True)))
    error = value - level * ratio
    new_level, new_ratio = level + alpha * error / ratio, ratio + gamma * error / level
    used = new_ratio if same else ratios[asked]
    mistakes = {
        (level + alpha * error) * used: "The level is free of the season, so its share of the error must be "
        "divided by the ratio.",
        level * used: "You did not correct the level.",
    }
    if same:
        mistakes[new_level * ratio] = "You did not correct this quarter's ratio."
    else:
        mistakes[new_level * (used + gamma * error / level)] = (
            "Only the quarter just seen has its ratio changed."
        )
    return Question(
        statement=rf"""
            A Holt-Winters method has a multiplicative season and no slope, with the parameters
            $\alpha = {num(alpha)}$ and $\gamma = {num(gamma)}$ in error-correction form. The level is
            {num(level)}, and these are the latest ratios.

            {table({"Quarter": range(1, 5), "Ratio": ratios})}

            The next value, for quarter {seen + 1}, turns out to be {value}. Update the state, and forecast
            the next value that falls in quarter {asked + 1}.
            """,
        answer=new_level * used,
        tolerance=0.3,
        mistakes=mistakes,
        hint="Find the error, and put it into the units of each part before you apply its parameter.",
        solution=rf"""
            The forecast was ${num(level)} \times {ratio} = {num(level * ratio)}$, so the error is
            ${num(error)}$. By (13.6) the level becomes
            ${num(level)} + {num(alpha)} \times {num(error, bracket=True)} / {ratio} = {num(new_level, 2)}$,
            and the ratio for quarter {seen + 1} becomes
            ${ratio} + {num(gamma)} \times {num(error, bracket=True)} / {num(level)} = {num(new_ratio, 4)}$.
            The other ratios stay as they were. The forecast for quarter {asked + 1} is

            $${num(new_level, 2)} \times {num(used, 4)} = {num(new_level * used, 1)}.$$
            """,
    )


@template(13, "Read the smoothing parameters from a level shift")
def read_the_gains_from_a_shift(rng: RandomState) -> Question:
    shares, betas = [pick(rng, 0.3, 0.4, 0.1), pick(rng, 0.7, 0.9, 0.1)], [0, pick(rng, 0.1, 0.15, 0.05)]
    (share, other_share), (beta, other_beta) = shuffled(rng, shares), shuffled(rng, betas)
    start, jump, when = pick(rng, 20, 60, 10), pick(rng, 10, 20, 10, signed=True), int(pick(rng, 4, 7))
    t = np.arange(1, 26)
    y = start + jump * (t >= when)
    forecasts = _one_step(y, share - beta, beta)[:-1]
    marks = [points(t, y), line(t, forecasts, colours.forecast), points(t, forecasts, colours.forecast)]

    def gains(share: float, beta: float) -> str:
        return rf"$\alpha = {num(share - beta)}$ and $\beta = {num(beta)}$"

    first = rf"The first correction would close a share $\alpha + \beta = {num(other_share)}$ of the gap."
    swing = {
        False: r"With $\beta = 0$ the forecasts approach the new level from one side, and never pass it.",
        True: r"With $\beta > 0$ the jump is mistaken for a slope, and the forecasts overshoot.",
    }
    return Question(
        statement=f"""
            A series with no noise {"rises" if jump > 0 else "falls"} from {num(start)} to {num(start + jump)}
            at time {when}, and stays there. The separate dots are the series, and the line joins the
            one-step forecasts of Holt's method. Which parameters does it have, in error-correction form?
            """,
        answer=gains(share, beta),
        mistakes={
            gains(other_share, beta): first,
            gains(share, other_beta): swing[other_beta > 0],
            gains(other_share, other_beta): f"{first} {swing[other_beta > 0]}",
        },
        figure=[Panel(marks, "time", "value")],
        hint="How much of the gap does the first correction close? Do the forecasts ever pass the series?",
        solution=rf"""
            The error at time {when} is ${num(jump)}$. By (13.2) the level takes a share $\alpha$ of it and
            the slope a share $\beta$, and the next forecast holds both. That forecast is
            ${num(start + share * jump)}$, so $\alpha + \beta = {num(share)}$. {swing[beta > 0]} That is what
            the figure shows, and the only choice that fits both facts is {gains(share, beta)}.
            """,
    )


@template(13, "Choose a smoothing parameter for your own series")
def choose_a_gain(rng: RandomState) -> Question:
    y = (100 + simulate(rng, 50, theta=[-pick(rng, 0.3, 0.7, 0.1)], sigma=6, d=1)).round(1)
    paths = {k / 10: _one_step(y, k / 10) for k in range(1, 10)}
    sums = {gain: np.sum((y - path[:-1]) ** 2) for gain, path in paths.items()}
    best, second = sorted(sums, key=sums.__getitem__)[:2]
    need(0.1 < best < 0.8 and sums[second] > 1.001 * sums[best])
    near = [round(best + step, 1) for step in (-0.1, 0, 0.1)]
    return Question(
        statement=rf"""
            Apply simple exponential smoothing to this series, starting from $\ell_1 = y_1$. Try
            $\alpha = 0.1, 0.2, \dots, 0.9$, and choose among them by least squares. What does the best one
            forecast for the next value?

            {code(1, y=y)}
            """,
        answer=paths[best][-1],
        tolerance=0.05,
        mistakes={
            paths[0.9][-1]: "That is for the largest alpha, whose level follows the data most closely. Judge "
            "each alpha by its one-step forecasts.",
            paths[best][-2]: "That is the forecast of the last value. Update the level once more.",
            y.mean(): "That is the mean, which weighs all the values alike.",
        },
        figure=[time_plot(y, y_label="y")],
        hint=r"For each $\alpha$, add up the squares of $e_t = y_t - \ell_{t-1}$, taking each error before "
        "you update the level.",
        solution=rf"""
            Run (13.1) for each value, and add up the squared one-step errors. Near the least, the sums are

            {table({"Parameter": near, "Sum": [sums[gain] for gain in near]}, 1)}

            So $\alpha = {best}$. Its forecast of the last value was ${num(paths[best][-2], 2)}$, and that
            value was ${num(y[-1])}$. One more correction gives the last level, ${num(paths[best][-1], 2)}$,
            which is the forecast of every later value.
            """,
    )


@template(13, "Find the smoothing twin of an ARIMA model")
def find_the_smoothing_twin(rng: RandomState) -> Question:
    alpha, beta, phi = pick(rng, 0.3, 0.8, 0.05), pick(rng, 0.05, 0.3, 0.05), one_of(rng, [1, 0.8, 0.9])
    need(beta < alpha)
    theta = alpha + phi * beta - 1 - phi, phi * (1 - alpha)
    left = "(1 - B)^2" if phi == 1 else f"(1 - {phi}B)(1 - B)"
    mistakes = {
        alpha: r"That is the level's smoothing parameter, $\alpha$.",
        beta / alpha: r"That is Holt's weight $\beta^* = \beta/\alpha$.",
        (-theta[0] + phi + theta[1] / -phi) / phi: (
            "Check the signs of the thetas. Each is the coefficient as it stands in the equation."
        ),
    }
    if phi == 1:
        method = r"Two differences mean Holt's method. In (13.11), $\theta_2 = 1 - \alpha$"
        second = rf"$\theta_1 = \alpha + \beta - 2$, so $\beta = {num(theta[0])} + 2 - {num(alpha)}"
    else:
        mistakes[theta[0] + 1 + theta[1]] = "You used the formulas of Holt's method. This trend is damped."
        method = rf"This is a damped trend with $\phi = {phi}$. In (13.10), $\theta_2 = \phi\,(1 - \alpha)$"
        second = rf"$\phi\beta = \theta_1 + 1 + \phi - \alpha = {num(phi * beta)}$, so $\beta"
    return Question(
        statement=rf"""
            A smoothing method makes the same forecasts as the model

            $$
            \begin{{aligned}}
            &{left}\,y_t \\
            &\quad = ({terms((1, ""), (theta[0], "B"), (theta[1], "B^2"))})\,\varepsilon_t.
            \end{{aligned}}
            $$

            Find the smoothing parameter $\beta$ of its slope, in error-correction form.
            """,
        answer=beta,
        tolerance=0.01,
        mistakes=mistakes,
        hint=r"The left side tells you the method. Find $\alpha$ from $\theta_2$ first.",
        solution=rf"""
            {method}, and here $\theta_2 = {num(theta[1])}$, which gives $\alpha = {num(alpha)}$. Then
            {second} = {num(beta)}$.
            """,
    )


@template(13, "Find a Holt-Winters standard error", "hard")
def find_a_holt_winters_error(rng: RandomState) -> Question:
    alpha, beta, gamma = pick(rng, 0.2, 0.5, 0.1), pick(rng, 0.05, 0.15, 0.05), pick(rng, 0.2, 0.5, 0.1)
    sigma, h = pick(rng, 4, 12), int(pick(rng, 5, 7))
    j = np.arange(1, h + 1)
    seasonal = gamma * (j % 4 == 0)
    psi = alpha + beta * j + seasonal

    def se(weights: np.ndarray) -> float:
        return sigma * (1 + weights @ weights) ** 0.5

    return Question(
        statement=rf"""
            A quarterly series follows the additive Holt-Winters model with no damping. The parameters, in
            error-correction form, are $\alpha = {num(alpha)}$, $\beta = {num(beta)}$ and
            $\gamma = {num(gamma)}$, and the shocks have standard deviation {num(sigma)}. Find the standard
            error of the forecast {h} quarters ahead.
            """,
        answer=se(psi[:-1]),
        tolerance=0.05,
        mistakes={
            se(psi): r"You used one weight too many. The sum runs from $\psi_0$ to $\psi_{h-1}$.",
            se((psi - seasonal)[:-1]): "You left out the season, which brings a shock back a year later.",
            se((alpha + beta + seasonal)[:-1]): (
                "A change in the slope adds to the series at every later step."
            ),
            se(psi[:-1]) ** 2: "That is the variance. Take its square root.",
        },
        hint="Follow one shock through the level, slope and season. What is its effect $j$ steps later?",
        solution=rf"""
            By (13.9), $\psi_j = {terms((alpha, ""), (beta, "j"))}$, with a further ${num(gamma)}$ at $j = 4$.
            After $\psi_0 = 1$, the weights that we need are

            {table({"$j$": j[:-1], "Weight": psi[:-1]})}

            With $\psi_0$, their squares add up to ${num(1 + psi[:-1] @ psi[:-1], 4)}$. By (4.7) the standard
            error is ${num(sigma)} \sqrt{{{num(1 + psi[:-1] @ psi[:-1], 4)}}} = {num(se(psi[:-1]), 2)}$.
            """,
    )


@template(13, "Update Holt-Winters, and forecast a year ahead", "hard")
def run_holt_winters_in_full(rng: RandomState) -> Question:
    alpha, beta, gamma = pick(rng, 0.3, 0.6, 0.1), pick(rng, 0.05, 0.2, 0.05), pick(rng, 0.1, 0.3, 0.1)
    level, slope, sigma = pick(rng, 100, 300, 10), pick(rng, 2, 6), pick(rng, 4, 9)
    season = [pick(rng, 5, 25, signed=True) for _ in range(3)]
    season.append(-sum(season))
    quarter, error = int(pick(rng, 1, 4)), pick(rng, 4, 12, signed=True)
    effect = season[quarter - 1]
    value = level + slope + effect + error
    new_level, new_slope, new_effect = (
        level + slope + alpha * error,
        slope + beta * error,
        effect + gamma * error,
    )
    forecast = new_level + 4 * new_slope + new_effect
    psi = alpha + beta * np.arange(1, 4)
    se = sigma * float(np.sqrt(1 + psi @ psi))
    return Question(
        statement=rf"""
            A quarterly series follows the additive Holt-Winters model, with no damping. In error-correction
            form it has $\alpha = {num(alpha)}$, $\beta = {num(beta)}$ and $\gamma = {num(gamma)}$, and
            its shocks are normal with standard deviation {num(sigma)}. The level is
            $\ell_{{n-1}} = {num(level)}$, the slope is $b_{{n-1}} = {num(slope)}$, and these are the latest
            seasonal effects.

            {table({"Quarter": range(1, 5), "Effect": season})}

            Now $y_n = {num(value)}$ arrives, for quarter {quarter}.
            """,
        hint="One error corrects the level, the slope and the season, each by its own parameter.",
        parts=[
            Part(
                "Find the one-step error $e_n$.",
                answer=error,
                tolerance=0.1,
                mistakes={
                    error + slope: "The forecast also moves on by the slope.",
                    error + effect: "The forecast also has this quarter's seasonal effect.",
                    -error: ("The error is the value less its forecast.", 0.5),
                },
                solution=f"By (13.5), $e_n = {num(value)} - ({total(level, slope, effect)}) = {num(error)}$.",
            ),
            Part(
                "Find the new level.",
                answer=new_level,
                follow=lambda a: level + slope + alpha * a,
                tolerance=0.05,
                mistakes={new_level - slope: "The level moves on by the slope before it is corrected."},
                solution=rf"$\ell_n = {products((alpha, error), start=level + slope)} = {num(new_level)}$.",
            ),
            Part(
                "Find the new slope.",
                answer=new_slope,
                follow=lambda a: slope + beta * a,
                tolerance=0.01,
                mistakes={
                    slope
                    + alpha * beta * error: r"In error-correction form, $\beta$ multiplies the whole error."
                },
                solution=f"$b_n = {products((beta, error), start=slope)} = {num(new_slope)}$.",
            ),
            Part(
                "Forecast $y_{n+4}$.",
                answer=forecast,
                follow=lambda a, b, c: b + 4 * c + effect + gamma * a,
                tolerance=0.1,
                mistakes={
                    forecast - gamma * error: ("This quarter's seasonal effect has just been updated.", 1),
                    forecast - 3 * new_slope: ("The slope acts for four steps.", 1),
                },
                solution=[
                    f"""
                    That is the same quarter, whose effect is now
                    ${products((gamma, error), start=effect)} = {num(new_effect)}$.
                    """,
                    f"""
                    The forecast is ${products((4, new_slope), (1, new_effect), start=new_level)}
                    = {num(forecast)}$.
                    """,
                ],
            ),
            Part(
                "Find the lower limit of a 95% prediction interval for $y_{n+4}$.",
                answer=forecast - 1.96 * se,
                follow=lambda d: d - 1.96 * se,
                tolerance=0.2,
                mistakes={
                    forecast - 1.96 * sigma * (1 + 3 * alpha**2) ** 0.5: (
                        "Each shock also changes the slope.",
                        1,
                    ),
                    forecast - 1.96 * sigma: "That width is for one step ahead.",
                },
                solution=[
                    rf"By (13.9), $\psi_1$ to $\psi_3$ are {num(psi[0])}, {num(psi[1])} and {num(psi[2])}.",
                    rf"""
                    By (4.7), $\mathrm{{se}}_4 = {num(sigma)} \sqrt{{{num(1 + psi @ psi, 4)}}} = {num(se)}$.
                    """,
                    f"""
                    By (4.8) the limit is
                    ${products((-1.96, se), start=forecast)} = {num(forecast - 1.96 * se, 2)}$.
                    """,
                ],
            ),
            Part(
                r"""
                Let $y_t = \ell_{t-1} + \varepsilon_t$ and $\ell_t = \ell_{t-1} + \alpha\,\varepsilon_t$. Show
                that $y_t$ is an ARIMA(0,1,1), and find its $\theta$.
                """,
                solution=[
                    r"""
                    Differencing gives
                    $y_t - y_{t-1} = \ell_{t-1} - \ell_{t-2} + \varepsilon_t - \varepsilon_{t-1}$.
                    """,
                    r"""
                    The level's change is $\alpha\,\varepsilon_{t-1}$, so the difference is
                    $\varepsilon_t + (\alpha - 1)\,\varepsilon_{t-1}$, an MA(1) with $\theta = \alpha - 1$.
                    """,
                ],
            ),
        ],
    )
