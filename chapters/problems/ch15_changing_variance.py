"""Chapter 15: changing variance."""

import math
from dataclasses import replace

import numpy as np
from numpy.random import RandomState
from tsbook.practice import Part, Question, code, correlogram, need, num, pick, template, terms, time_plot

from .blackboard import display, products, total
from .drawing import one_of, run_arma, sample_acf


def _coefficients(omega: float, alpha: float, beta: float) -> str:
    return rf"$\omega = {num(omega)}$, $\alpha_1 = {num(alpha)}$ and $\beta_1 = {num(beta)}$"


def _run_garch(draws: np.ndarray, omega: float, alpha: float, beta: float) -> np.ndarray:
    """The shocks that these standard draws make, starting at the long-run variance."""
    variance, shocks = omega / (1 - alpha - beta), []
    for xi in draws.tolist():
        shocks.append(math.sqrt(variance) * xi)
        variance = omega + alpha * shocks[-1] ** 2 + beta * variance
    return np.array(shocks)


@template(15, "Update a volatility", "routine")
def update_a_volatility(rng: RandomState) -> Question:
    omega, alpha = pick(rng, 0.05, 0.2, 0.05), pick(rng, 0.1, 0.2, 0.05)
    beta, mean = pick(rng, 0.7, 0.85, 0.05), pick(rng, 0.2, 0.5, 0.1)
    today, value = pick(rng, 1.2, 2.5, 0.1), pick(rng, 2, 6, 0.5, signed=True)
    need(alpha + beta < 0.99)
    shock = value - mean
    variance = omega + alpha * shock**2 + beta * today**2
    return Question(
        statement=rf"""
            Daily returns have mean ${num(mean)}$, and follow GARCH(1,1) with
            {_coefficients(omega, alpha, beta)}. Today's volatility was ${num(today)}$, and today's return was
            ${num(value)}$. Find tomorrow's volatility.
            """,
        answer=variance**0.5,
        tolerance=0.01,
        mistakes={
            variance: "That is the variance. The volatility is its square root.",
            (omega + alpha * shock**2 + beta * today) ** 0.5: "The recursion needs today's variance, and you "
            "gave it the volatility.",
            (omega + alpha * value**2 + beta * today**2) ** 0.5: (
                "You took the return for the shock. Subtract the mean."
            ),
            (omega + beta * shock**2 + alpha * today**2) ** 0.5: r"You swapped $\alpha_1$ and $\beta_1$.",
        },
        hint="Find today's shock first. The recursion works with squares throughout.",
        solution=rf"""
            Today's shock is ${num(value)} - {num(mean)} = {num(shock)}$, whose square is ${num(shock**2)}$,
            and today's variance is ${num(today)}^2 = {num(today**2)}$. By (15.6) tomorrow's variance is

            $${num(omega)} + {num(alpha)} \times {num(shock**2)} + {num(beta)} \times {num(today**2)},$$

            which is ${num(variance)}$. The volatility is its square root, ${num(variance**0.5)}$.
            """,
    )


PATTERNS = {
    "Independent values with a constant variance": "neither the values nor their squares are correlated",
    "AR(1) with a constant variance": "the values themselves are correlated, and their squares only faintly, "
    "as a result",
    "ARCH(1)": "the values are uncorrelated, and the ACF of the squares is gone within a few lags",
    "GARCH(1,1)": "the values are uncorrelated, and the ACF of the squares fades only slowly",
}


@template(15, "Choose a model from two ACFs")
def choose_a_model_for_the_variance(rng: RandomState) -> Question:
    kind, n = rng.randint(4), int(pick(rng, 1000, 1600, 20))
    y, limit = rng.standard_normal(n), 1.96 / n**0.5
    if kind == 1:
        y = run_arma(y, [pick(rng, 0.4, 0.5, 0.05)])
    elif kind:
        y = _run_garch(y, 1, *[(0.4, 0), (0.09, 0.89)][kind - 2])
    plain, squares = sample_acf(y, 15)[1:], sample_acf(y**2, 15)[1:]
    need(kind == 1 or np.abs(plain).max() < 1.4 * limit)
    if kind == 3:
        need(squares.min() > limit)
    else:
        need(np.abs(squares[4 * bool(kind) :]).max() < 1.3 * limit)
    need(kind != 2 or squares[0] > 0.25)
    need(max(plain.max(), squares.max()) < 0.58)
    answer = list(PATTERNS)[kind]
    panels = [correlogram(plain, n=n, title="The values"), correlogram(squares, n=n, title="Their squares")]
    return Question(
        statement=f"""
            The figure shows the sample ACF of a series of {n} values, and that of their squares. Which is the
            simplest model that accounts for both?
            """,
        answer=answer,
        mistakes={name: f"Under that model {sign}." for name, sign in PATTERNS.items() if name != answer},
        figure=[replace(panel, y_range=(-0.2, 0.6)) for panel in panels],
        hint="The first plot is about the mean, so read it first. In the second, see how long any pattern "
        "lasts. A spike just outside the band may be chance.",
        solution=f"""
            At lag 1 the values have autocorrelation ${num(plain[0], 2)}$ and their squares
            ${num(squares[0], 2)}$, against a band of $\\pm {num(limit, 2)}$. Over lags 6 to 15 the squares
            average ${num(squares[5:].mean(), 2)}$. So {PATTERNS[answer]}. The model to choose is
            {answer.replace("Independent", "that of independent")}.
            """,
    )


@template(15, "Forecast the volatility")
def forecast_a_volatility(rng: RandomState) -> Question:
    alpha, beta, h = pick(rng, 0.05, 0.15, 0.05), pick(rng, 0.7, 0.8, 0.05), int(pick(rng, 4, 10))
    long_run, tomorrow, total = pick(rng, 1, 5), pick(rng, 1, 16), bool(rng.randint(2))
    phi, gap = alpha + beta, tomorrow - long_run
    omega = long_run * (1 - phi)
    need(abs(gap) >= 3)
    gather = np.sum if total else lambda path: path[-1]
    steps = np.arange(h)
    variance = gather(long_run + phi**steps * gap)
    floor = omega / (1 - beta)
    mistakes = {
        variance: "That is the variance. Take its square root.",
        gather(floor + beta**steps * (tomorrow - floor)) ** 0.5: "You set the future squared shocks to zero. "
        "Replace each by its variance forecast.",
        gather(long_run + phi ** (steps + 1) * gap) ** 0.5: "You shrank the gap once too often. Tomorrow is "
        "step 1, and its variance is given.",
    }
    if total:
        mistakes[(h * tomorrow) ** 0.5] = "The square-root rule keeps tomorrow's variance for every day."
        asked = f"the sum of the next {h} returns"
        working = rf"{h} \times {num(long_run)} + \frac{{1 - {num(phi)}^{{{h}}}}}{{{num(1 - phi)}}}"
    else:
        asked, working = f"the return on day $n + {h}$", f"{num(long_run)} + {num(phi)}^{{{h - 1}}}"
    return Question(
        statement=rf"""
            Daily returns follow GARCH(1,1) with {_coefficients(omega, alpha, beta)}. At the end of day $n$,
            tomorrow's variance is $\sigma_{{n+1}}^2 = {num(tomorrow)}$. Given what you know then, find the
            standard deviation of {asked}.
            """,
        answer=variance**0.5,
        tolerance=0.02,
        mistakes=mistakes,
        hint="Find the long-run variance. The gap from it shrinks by the persistence each day.",
        solution=rf"""
            The persistence is $\phi = {num(phi)}$, and by (15.8) the long-run variance is
            ${num(omega)}/{num(1 - phi)} = {num(long_run)}$. Tomorrow's gap from it is ${num(gap)}$. By
            {"(15.13)" if total else "(15.12)"} the variance that we want is

            $${working} \times {num(gap, bracket=True)} = {num(variance)},$$

            and the standard deviation is ${num(variance**0.5)}$.
            """,
    )


@template(15, "Find tomorrow's value at risk")
def find_the_value_at_risk(rng: RandomState) -> Question:
    alpha, beta, long_run = pick(rng, 0.15, 0.25, 0.05), pick(rng, 0.6, 0.7, 0.05), pick(rng, 20, 60, 10)
    omega, mean = long_run * (1 - alpha - beta), pick(rng, 1, 2, 0.5)
    chance, quantile, two_sided = one_of(rng, [(1, 2.326348, 2.575829), (5, 1.644854, 1.959964)])
    y = (mean + _run_garch(rng.standard_normal(60), omega, alpha, beta)).round(1)
    last = variance = long_run
    for value in y:
        last, variance = variance, omega + alpha * (value - mean) ** 2 + beta * variance
    sigma = variance**0.5
    need(sigma < 12)
    return Question(
        statement=f"""
            These are a trader's profits on the last 60 days, in thousands of pounds. They follow GARCH(1,1)
            with normal shocks, $\\mu = {num(mean)}$, {_coefficients(omega, alpha, beta)}. Give the first day
            the long-run variance, run the recursion, and find tomorrow's {chance}% value at risk in the same
            units.

            {code(1, y=y)}
            """,
        answer=quantile * sigma - mean,
        tolerance=0.1,
        mistakes={
            quantile * last**0.5 - mean: "You used the last day's volatility. Take one more step.",
            two_sided * sigma - mean: "That quantile is for two tails. Only a loss counts here.",
            quantile * sigma: "You left out the mean, which offsets part of the loss.",
            mean - quantile * sigma: "Value at risk is a loss, and is quoted as a positive number.",
        },
        figure=[time_plot(y, y_label="profit")],
        hint="Each value gives the variance of the day after it, so the last one gives tomorrow's.",
        solution=rf"""
            By (15.8) the first day's variance is ${num(long_run)}$. Running (15.6) on the profits less their
            mean gives $\sigma_{{60}}^2 = {num(last, 2)}$. The last shock is ${num(y[-1] - mean)}$, so
            $\sigma_{{61}}^2 = {num(variance, 2)}$ and $\sigma_{{61}} = {num(sigma)}$. The normal {chance}%
            quantile is ${num(-quantile)}$, and as in (15.14) the value at risk is

            $${num(quantile)} \times {num(sigma)} - {num(mean)} = {num(quantile * sigma - mean, 2)}.$$
            """,
    )


@template(15, "Test a value at risk")
def backtest_a_value_at_risk(rng: RandomState) -> Question:
    days, seen = int(pick(rng, 120, 350, 5)), int(pick(rng, 3, 6))
    chances = [math.comb(days, k) * 0.01**k * 0.99 ** (days - k) for k in range(seen + 1)]
    p_value = 1 - sum(chances[:-1])
    need(0.025 < p_value < 0.4)
    verdict = (
        "At the 5% level that is too many" if p_value < 0.05 else "That is no evidence against the model"
    )
    return Question(
        statement=f"""
            A bank's losses exceeded its 1% value at risk on {seen} of the last {days} days. If its model is
            right, what is the probability of at least that many breaches?
            """,
        answer=p_value,
        tolerance=0.003,
        mistakes={
            chances[-1]: "That is the chance of exactly that many. Include the larger counts.",
            p_value - chances[-1]: "That is the chance of more than that many. Include the count itself.",
            1 - p_value: "That is the chance of fewer.",
            seen / days: "That is the share of days with a breach, not the chance of such a count.",
        },
        hint="If the model is right, each day is an independent trial. It is quicker to add up the chances "
        "of fewer breaches.",
        solution=rf"""
            The count is binomial, with {days} trials and probability $0.01$, so we expect
            ${num(days / 100)}$ breaches. The chance of exactly $k$ is

            $$\binom{{{days}}}{{k}}\,0.01^k\,0.99^{{{days} - k}}.$$

            For $k = 0$ to {seen - 1} this gives {", ".join(f"${num(each, 4)}$" for each in chances[:-1])}.
            They add up to ${num(1 - p_value, 4)}$, which leaves ${num(p_value)}$. {verdict}.
            """,
    )


@template(15, "From the squares to the tails", "hard")
def find_the_kurtosis_from_the_squares(rng: RandomState) -> Question:
    phi, alpha, omega = pick(rng, 0.7, 0.92, 0.02), pick(rng, 0.16, 0.36, 0.02), pick(rng, 0.1, 0.5, 0.1)
    room = 1 - phi**2
    need(room - 2 * alpha**2 > 0.08)
    kurtosis = 3 * room / (room - 2 * alpha**2)
    need(kurtosis < 7)
    past = terms((omega, ""), (phi, r"\varepsilon_{t-1}^2"))
    return Question(
        statement=rf"""
            The squares of a GARCH(1,1) series with normal $\xi_t$ follow

            $$\varepsilon_t^2 = {past} + \nu_t - {num(phi - alpha)}\,\nu_{{t-1}},$$

            where $\nu_t = \varepsilon_t^2 - \sigma_t^2$. Find the kurtosis of $\varepsilon_t$.
            """,
        answer=kurtosis,
        tolerance=0.05,
        mistakes={
            3: r"That is the kurtosis of $\xi_t$. The changing variance adds to it.",
            3 * (1 - alpha**2) / (1 - 3 * alpha**2): (
                r"That formula is for ARCH(1), and leaves out $\beta_1$."
            ),
            kurtosis - 3: "That is the excess over a normal distribution's kurtosis.",
            3 * room / (room - 2 * phi**2): r"You took the AR coefficient for $\alpha_1$.",
        },
        hint=r"Neither coefficient is $\alpha_1$. Put $\nu_t = \varepsilon_t^2 - \sigma_t^2$ back in, or "
        "compare with the chapter's equation.",
        solution=rf"""
            By (15.7) the AR coefficient is the persistence, $\phi = \alpha_1 + \beta_1 = {num(phi)}$, and the
            MA coefficient is $-\beta_1$. So $\beta_1 = {num(phi - alpha)}$ and $\alpha_1 = {num(alpha)}$.
            Then $1 - \phi^2 = {num(room, 4)}$ and $2\alpha_1^2 = {num(2 * alpha**2, 4)}$, and (15.9) gives

            $$\frac{{3 \times {num(room, 4)}}}{{{num(room, 4)} - {num(2 * alpha**2, 4)}}}
            = {num(kurtosis, 2)}.$$

            The constant is $\omega$, which sets only the scale, and has no effect on the kurtosis.
            """,
    )


@template(15, "From today's shock to next week's risk", "hard")
def forecast_the_risk_in_full(rng: RandomState) -> Question:
    omega, alpha, beta = pick(rng, 0.05, 0.2, 0.05), pick(rng, 0.1, 0.2, 0.05), pick(rng, 0.65, 0.8, 0.05)
    phi = alpha + beta
    need(phi < 0.96)
    mean, volatility, shock = (
        pick(rng, 0.05, 0.2, 0.05),
        pick(rng, 1.2, 2.5, 0.1),
        pick(rng, 2.5, 5, 0.5, signed=True),
    )
    tomorrow, usual = omega + alpha * shock**2 + beta * volatility**2, omega / (1 - phi)
    at_risk, fifth = 2.33 * tomorrow**0.5 - mean, usual + phi**4 * (tomorrow - usual)
    days = (1 - phi**5) / (1 - phi)
    week = 5 * usual + days * (tomorrow - usual)
    working = display(
        rf"\sigma_{{n+1}}^2 &= {products((alpha, shock**2), (beta, volatility**2), start=omega)}",
        f"&= {num(tomorrow, 4)}.",
    )
    return Question(
        statement=rf"""
            A share's daily returns, in per cent, have mean {num(mean)}, and follow GARCH(1,1) with
            $\omega = {num(omega)}$, $\alpha_1 = {num(alpha)}$, $\beta_1 = {num(beta)}$ and normal $\xi_t$.
            Today's volatility was $\sigma_n = {num(volatility)}$, and today's return was
            ${num(mean + shock)}$.
            """,
        hint="Work in variances throughout. They return to their long-run value as an AR(1)'s forecasts do.",
        parts=[
            Part(
                r"Find tomorrow's variance, $\sigma_{n+1}^2$.",
                answer=tomorrow,
                tolerance=0.005,
                mistakes={
                    omega + alpha * (shock + mean) ** 2 + beta * volatility**2: (
                        "The shock is the return less its mean.",
                        1,
                    ),
                    omega + alpha * shock**2 + beta * volatility: ("The volatility must be squared.", 1),
                },
                solution=[
                    rf"Today's shock is $\varepsilon_n = {total(mean + shock, -mean)} = {num(shock)}$.",
                    rf"""
                    By (15.6),

                    {working}
                    """,
                ],
            ),
            Part(
                "Find tomorrow's 1% value at risk. The lower 1% point of a standard normal is $-2.33$.",
                answer=at_risk,
                follow=lambda a: 2.33 * np.sqrt(a) - mean,
                tolerance=0.02,
                mistakes={
                    2.33 * tomorrow - mean: "You used the variance in place of the volatility.",
                    -at_risk: ("That is the return. A value at risk is stated as a loss.", 0.5),
                    at_risk + 2 * mean: ("A positive mean makes the loss smaller.", 0.5),
                },
                solution=rf"By (15.14) it is $2.33 \sqrt{{{num(tomorrow)}}} - {num(mean)} = {num(at_risk)}$.",
            ),
            Part(
                "Find the long-run variance.",
                answer=usual,
                tolerance=0.005,
                mistakes={
                    omega / (1 - alpha): "That is the formula for ARCH(1).",
                    omega: "That is only the constant in the recursion.",
                },
                solution=rf"By (15.8), $\sigma^2 = {num(omega)} / {num(1 - phi)} = {num(usual, 4)}$.",
            ),
            Part(
                "Forecast the variance of the return on day $n + 5$.",
                answer=fifth,
                follow=lambda a, c: c + phi**4 * (a - c),
                tolerance=0.02,
                mistakes={
                    usual + phi**5 * (tomorrow - usual): (
                        "Day $n + 5$ is only four steps after tomorrow.",
                        0.5,
                    ),
                    usual + beta**4 * (tomorrow - usual): r"The gap shrinks by $\alpha_1 + \beta_1$ a day.",
                },
                solution=rf"""
                    By (15.12), with $\phi = \alpha_1 + \beta_1$, it is
                    ${num(usual)} + {num(phi)}^4 \times {num(tomorrow - usual, bracket=True)} = {num(fifth)}$.
                    """,
            ),
            Part(
                "Find the standard deviation of the total return over the next five days.",
                answer=week**0.5,
                follow=lambda a, c: np.sqrt(5 * c + days * (a - c)),
                tolerance=0.02,
                mistakes={
                    (5 * tomorrow) ** 0.5: "That keeps tomorrow's variance for the whole week.",
                    week: ("That is the variance. Take its square root.", 1),
                },
                solution=[
                    rf"""
                    The returns are uncorrelated, so their variances add. By (15.13) the sum is
                    ${products((5, usual), (days, tomorrow - usual))} = {num(week)}$.
                    """,
                    f"Its square root is {num(week**0.5)}.",
                ],
            ),
            Part(
                r"""
                Put $\nu_t = \varepsilon_t^2 - \sigma_t^2$. Show that the squared shocks of GARCH(1,1) follow
                an ARMA(1,1) in which $\nu_t$ is the noise.
                """,
                solution=[
                    r"""
                    Given the past, $\varepsilon_t^2$ has mean $\sigma_t^2$. So $\nu_t$ has mean zero, and is
                    uncorrelated with its own past.
                    """,
                    r"""
                    Write $\varepsilon^2 - \nu$ for $\sigma^2$, at both times, in the recursion for
                    $\sigma_t^2$.
                    """,
                    r"""
                    Collecting terms gives
                    $\varepsilon_t^2 = \omega + (\alpha_1 + \beta_1)\,\varepsilon_{t-1}^2
                    + \nu_t - \beta_1 \nu_{t-1}$.
                    """,
                ],
            ),
        ],
    )
