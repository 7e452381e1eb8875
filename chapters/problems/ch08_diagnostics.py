"""Chapter 8: diagnostics."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import RandomState
from scipy import special
from tsbook import colours
from tsbook.practice import (
    Panel,
    Part,
    Question,
    code,
    correlogram,
    line,
    need,
    num,
    pick,
    points,
    table,
    template,
    time_plot,
)

from .drawing import one_of, run_arma, sample_acf


def _ljung_box(r: np.ndarray, n: int) -> float:
    return n * (n + 2) * np.sum(r**2 / (n - np.arange(1, len(r) + 1)))


@template(8, "Test residuals by counting", "routine", needs="book")
def count_turns_or_rises(rng: RandomState) -> Question:
    n, pull, e = int(pick(rng, 16, 24)), pick(rng, -0.6, 0.9, 0.3), [rng.standard_normal()]
    while len(e) < n:
        if abs((value := pull * e[-1] + rng.standard_normal()) - e[-1]) > 0.45:
            e.append(value)
    need(np.ptp(e) < 6.5)
    t, up, centred = np.arange(n) + 1, np.diff(e) > 0, np.array(e) - np.mean(e)
    if rng.randint(3):
        test, counted, count = "turning-point", "peaks and troughs", sum(up[1:] != up[:-1])
        mean, variance, laws = 2 * (n - 2) / 3, (16 * n - 29) / 90, ("2(n - 2)/3", "(16n - 29)/90")
        miscount, why = sum(up[:-1] & ~up[1:]), "You counted only peaks, or only troughs. Both are turns."
    else:
        test, counted, count = "difference-sign", "rises", sum(up)
        mean, variance, laws = (n - 1) / 2, (n + 1) / 12, ("(n - 1)/2", "(n + 1)/12")
        miscount, why = sum(~up), "You counted the falls, or subtracted the wrong way round."
    score = (count - mean) / math.sqrt(variance)
    return Question(
        statement=rf"""
            An {one_of(rng, ["AR(1)", "AR(2)", "MA(1)", "MA(2)"])} leaves the {n} residuals in the figure.
            Find the statistic $T$ of the {test} test, and give its standardised value
            $(T - \operatorname{{E}}[T]) / \sqrt{{\operatorname{{Var}}(T)}}$.
            """,
        figure=[Panel([line(t, centred), points(t, centred)], "time", "residual")],
        answer=score,
        tolerance=0.02,
        mistakes={
            (miscount - mean) / math.sqrt(variance): why,
            (count - mean) / variance: "You divided by the variance, and not by its square root.",
            count: "That is $T$ itself. Now standardise it.",
        },
        hint=f"Count the {counted}. The chapter has a table of each test's mean and variance.",
        solution=rf"""
            There are $T = {count}$ {counted}. For independent values the mean is ${laws[0]} = {num(mean)}$,
            and the variance is ${laws[1]} = {num(variance)}$. So the standardised value is
            $({count} - {num(mean)}) / {num(math.sqrt(variance))} = {num(score, 2)}$, and by (8.6) the test
            {"rejects" if abs(score) > 1.96 else "does not reject"} independence at the 5% level.
            """,
    )


@template(8, "Score a forecaster's intervals", "routine", needs="book")
def find_an_interval_score(rng: RandomState) -> Question:
    centres, halves = rng.randint(40, 60, 4), rng.randint(3, 9, 4)
    errors = rng.randint(-10, 11, 4)
    misses = np.maximum(abs(errors) - halves, 0)
    need(0 < sum(misses > 0) < 3 and max(misses) < 5)
    scores, width = 2 * halves + 40 * misses, 2 * halves.mean()
    from_centre = np.mean(abs(errors) * (misses > 0))
    limits = {"Lower": centres - halves, "Upper": centres + halves, "Outcome": centres + errors}
    working = {"Width": 2 * halves, "Outside by": misses, "Score": scores}
    return Question(
        statement=f"""
            Here are four 95% prediction intervals, and what then happened. Find their mean interval score.

            {table({"Forecast": range(1, 5), **limits})}
            """,
        answer=scores.mean(),
        tolerance=0.1,
        mistakes={
            40 * misses.mean(): "Every interval is also charged its width, whether or not it misses.",
            width + 20 * misses.mean(): "The charge for a miss is $2 / 0.05$ times its size, not $1 / 0.05$.",
            width + 40 * from_centre: "Measure a miss from the nearer limit, not from the centre.",
            scores.sum(): "That is the total of the four scores.",
        },
        hint="Each score has two parts, one for being wide and one for missing.",
        solution=f"""
            Each score is the width, plus 40 times the distance by which the outcome lies outside.

            {table({"Forecast": range(1, 5), **working})}

            The mean is ${scores.sum()} / 4 = {num(scores.mean())}$.
            """,
    )


@template(8, "Carry out a Ljung-Box test", needs="computer")
def find_a_ljung_box_p_value(rng: RandomState) -> Question:
    n, (p, q) = int(pick(rng, 50, 80, 10)), one_of(rng, [(1, 0), (0, 1), (2, 0), (1, 1), (0, 2)])
    r = np.array([pick(rng, 0.02, 0.12 if k < 2 else 0.22, 0.01, signed=True) for k in range(6)])
    statistic, df = _ljung_box(r, n), 6 - p - q
    chance = special.chdtrc(df, statistic)
    need(abs(chance - 0.05) > 0.005)
    return Question(
        statement=f"""
            An ARIMA({p},1,{q}) with drift leaves {n} residuals, which have these autocorrelations. Find the
            p-value of the Ljung-Box test on all six lags. The upper tail of chi-squared is
            `scipy.stats.chi2.sf(Q, df)`.

            {table({"Lag $k$": range(1, 7), "$r_k$": r})}
            """,
        answer=chance,
        tolerance=0.003,
        mistakes={
            special.chdtrc(6, statistic): "Residuals have fewer degrees of freedom than lags.",
            special.chdtrc(df - 1, statistic): "Neither drift nor difference costs a degree of freedom.",
            special.chdtrc(df, n * r @ r): "That is the Box-Pierce test, which weights all the lags alike.",
            1 - chance: "That is the lower tail. It is a large $Q$ that counts against the model.",
        },
        hint="Divide each square by $n - k$. Then ask which of the estimates constrain the autocorrelations.",
        solution=rf"""
            By (8.4),

            $$\begin{{aligned}} Q &= {n} \times {n + 2}
            \left( \frac{{{num(abs(r[0]))}^2}}{{{n - 1}}} + \dots +
            \frac{{{num(abs(r[5]))}^2}}{{{n - 6}}} \right) \\ &= {num(statistic, 2)}. \end{{aligned}}$$

            Only AR and MA coefficients cost degrees of freedom, which leaves $6 - {p + q} = {df}$. The
            p-value is {num(chance)}, so at the 5% level the model
            {"passes" if chance > 0.05 else "is rejected"}.
            """,
    )


# The next step, what in the figure calls for it, and what the figure shows when it is not called for.
FAULTS = {
    "none": (
        "Change nothing, and go on to forecast.",
        "The time plot is level and even, the stems stay in their band, and the Q-Q plot is straight.",
        "One of the panels shows a clear fault.",
    ),
    "correlation": (
        "Add an AR or MA term.",
        "The ACF has a large spike at lag 1, in residuals that are otherwise well behaved.",
        "Such terms remove correlation, and the ACF shows next to none.",
    ),
    "trend": (
        "Take a difference, or add a trend.",
        "The level drifts from one end of the time plot to the other, and that lifts the whole ACF.",
        "The time plot stays level.",
    ),
    "spread": (
        "Transform the series, or model its variance.",
        "The width of the time plot changes steadily from one end to the other.",
        "Apart from lone values, the time plot is as wide at one end as at the other.",
    ),
    "tails": (
        "Keep the model, but allow for heavy tails in its intervals.",
        "Lone spikes are scattered along the time plot, and both ends of the Q-Q plot leave the line.",
        "The Q-Q plot keeps close to its line.",
    ),
}


@template(8, "Read a residual plot")
def choose_a_remedy_from_the_residuals(rng: RandomState) -> Question:
    n, fault, sign = int(pick(rng, 120, 200, 10)), one_of(rng, list(FAULTS)), one_of(rng, [1, -1])
    ramp, spikes = (
        sign * np.linspace(-1, 1, n),
        np.linspace(0, n - 10, 6).astype(int) + rng.randint(10, size=6),
    )
    # A trend brings correlation with it, and a changing spread brings heavy tails: those are not offered.
    left_out = {"trend": "correlation", "spread": "tails"}.get(fault) or one_of(
        rng, [k for k in FAULTS if k != fault]
    )
    while True:
        e = run_arma(rng.standard_normal(n), theta=[0.7 * sign] * (fault == "correlation"))
        e = {"trend": e + 1.8 * ramp, "spread": e * (1.2 + ramp)}.get(fault, e)
        if fault == "tails":
            e[spikes] = rng.permutation([-7.5, -6, -5, 5, 6, 7.5]) * rng.uniform(0.9, 1.1, 6)
        e = (e - e.mean()) / e.std()
        r, normal = sample_acf(e, 10)[1:], special.ndtri((np.arange(n) + 0.5) / n)
        # The chapter warns that the band is too wide at the first lags, so those stay well inside it.
        white = fault in ("correlation", "trend") or all(abs(r) * math.sqrt(n) < [1, 1.5, *[1.96] * 8])
        if white and (fault in ("spread", "tails") or max(abs(np.sort(e) - normal)) < 0.45):
            break
    thirds = np.array_split(e, 3)
    need(fault == "trend" or abs(thirds[0].mean() - thirds[2].mean()) < 0.35)
    need(fault == "spread" or abs(math.log(thirds[0].std() / thirds[2].std())) < 0.25)
    qq = [line([-3, 3], [-3, 3], colours.forecast), points(normal, np.sort(e))]
    return Question(
        statement=f"The figure shows a model's {n} standardised residuals. What should you do next?",
        figure=[
            time_plot(e, y_label="residual"),
            correlogram(r, n=n),
            Panel(qq, "normal quantile", "sorted residual"),
        ],
        answer=FAULTS[fault][0],
        mistakes={
            step: absent for name, (step, _, absent) in FAULTS.items() if name not in (fault, left_out)
        },
        hint="Look at the level and width of the time plot, then at the ACF, and last at the tails.",
        solution=f"{FAULTS[fault][1]} {FAULTS[fault][0]}",
    )


@template(8, "Choose a test for your own residuals")
def choose_and_compute_a_residual_test(rng: RandomState) -> Question:
    n, m, bursts = int(pick(rng, 60, 80, 10)), int(pick(rng, 5, 10)), rng.randint(2)
    e = (
        pick(rng, 2, 4)
        * rng.standard_normal(n)
        * np.exp(0.3 * run_arma(rng.standard_normal(n), [0.8 * bursts]))
    )
    e = (e - e.mean()).round(2)
    u, squares = (e - e.mean()) / e.std(), sample_acf(e**2, m)[1:]
    b3, b4, mcleod_li = np.mean(u**3), np.mean(u**4), _ljung_box(squares, n)

    def jarque_bera(shrink: float = 1, normal: float = 3) -> float:
        return n * ((b3 * shrink**1.5) ** 2 / 6 + (b4 * shrink**2 - normal) ** 2 / 24)

    mistakes = {_ljung_box(sample_acf(e, m)[1:], n): "That is Ljung-Box on the residuals as they are."}
    if bursts:
        worry, answer, df = "large residuals come together in bursts", mcleod_li, m
        mistakes[jarque_bera()] = "That is Jarque-Bera, which ignores the order of the residuals."
        mistakes[n * squares @ squares] = (
            "Squaring is right, but then use the Ljung-Box weights, not Box-Pierce."
        )
        working = (
            f"Use McLeod-Li, which is (8.4) for the squared residuals. Their $r_1$ is ${num(squares[0])}$."
        )
    else:
        worry, answer, df = "the shocks are not normal", jarque_bera(), 2
        mistakes[mcleod_li] = "That is McLeod-Li, which looks for dependence and not at the shape."
        mistakes[jarque_bera(normal=0)] = "A normal variable has a kurtosis of 3. Only the excess counts."
        mistakes[jarque_bera(1 - 1 / n)] = "Scale by the standard deviation with divisor $n$, not $n - 1$."
        working = f"Use the Jarque-Bera test (8.8). The skewness is ${num(b3)}$, and the kurtosis {num(b4)}."
    need(2 < answer < 80)
    return Question(
        statement=f"""
            You suspect that {worry}. Choose the test of this chapter that is made for that fault, and give
            its statistic for these {n} residuals. If the test needs lags, use {m}.

            {code(e=e)}
            """,
        answer=answer,
        mistakes=mistakes,
        hint="The table in the chapter's summary matches faults with tests. `ts.diagnose` takes residuals.",
        solution=f"""
            {working} The statistic is {num(answer, 2)}. On {df} degrees of freedom, its p-value
            is {"below 0.001" if (chance := special.chdtrc(df, answer)) < 0.001 else num(chance)}, so
            at the 5% level the test {"bears" if chance < 0.05 else "does not bear"} out your suspicion.
            """,
    )


@template(8, "Find what an interval really covers", "hard", needs="normal")
def find_the_true_coverage(rng: RandomState) -> Question:
    n, h, (level, z) = (
        int(pick(rng, 16, 48, 4)),
        int(pick(rng, 8, 24, 2)),
        one_of(rng, [(80, 1.282), (90, 1.645), (95, 1.96)]),
    )
    ratio = 1 + h / n
    coverage = 2 * special.ndtr(z / math.sqrt(ratio)) - 1
    return Question(
        statement=rf"""
            A random walk with drift has normal shocks, whose $\sigma$ is known. You estimate the drift by the
            mean of {n} steps, and give the plug-in {level}% interval for {h} steps ahead, with the multiplier
            {z}. What is the probability that it holds the outcome?
            """,
        answer=coverage,
        tolerance=0.004,
        mistakes={
            level / 100: "That is what the interval claims. It takes the estimated drift for the true one.",
            2 * special.ndtr(z / ratio) - 1: (
                "You shrank the multiplier by the ratio of the variances. Use that of the standard errors."
            ),
            (1 + coverage) / 2: "The outcome can escape on either side.",
            1 - coverage: "That is the chance that the outcome escapes.",
        },
        hint="The error in the drift is added at every step. Find its variance, and add that of the shocks.",
        solution=rf"""
            The forecast's error is the sum of {h} future shocks, plus {h} times the error in the drift. The
            two parts are independent, with variances ${h} \sigma^2$ and ${h}^2 \sigma^2 / {n}$. The plug-in
            interval allows only for the first, and the true variance is $1 + {h}/{n} = {num(ratio)}$ times
            that. So the limits lie ${z} / \sqrt{{{num(ratio)}}} = {num(z / math.sqrt(ratio))}$ true standard
            errors from the forecast, and a standard normal variable is that near to zero with
            probability {num(coverage)}.
            """,
    )


VERDICTS = {
    (False, False): "Neither test finds a fault",
    (True, False): "The residuals are correlated, but may be normal",
    (False, True): "The residuals may be uncorrelated, but are not normal",
    (True, True): "The residuals are correlated, and are not normal",
}


@template(8, "Put a model's residuals through two tests", "hard", needs="chi-squared")
def check_the_residuals_in_full(rng: RandomState) -> Question:
    n, (p, q) = int(pick(rng, 60, 150, 10)), one_of(rng, [(1, 0), (0, 1), (2, 0), (1, 1), (0, 2)])
    r = (rng.standard_normal(5) * pick(rng, 0.9, 1.5, 0.1) / n**0.5).round(2) + 0.0
    skewness, kurtosis = pick(rng, 0.1, 0.5, 0.05, signed=True), pick(rng, 3.2, 4.2, 0.1)
    five_per_cent = {df: round(float(special.chdtri(df, 0.05)), 2) for df in range(1, 8)}
    statistic, df = _ljung_box(r, n), 5 - p - q
    point, bera = five_per_cent[df], n * (skewness**2 / 6 + (kurtosis - 3) ** 2 / 24)
    need(abs(statistic - point) > 0.5 and abs(bera - 5.99) > 0.5)
    faults = (statistic > point, bera > 5.99)

    def shows(correlated: bool, abnormal: bool) -> Callable[..., Any]:
        return lambda a, c, d: ((a > c) == correlated) & ((d > 5.99) == abnormal)

    return Question(
        statement=f"""
            An ARMA({p},{q}) with a mean leaves {n} residuals. Their skewness is ${num(skewness)}$, their
            kurtosis is {num(kurtosis)}, and these are their first autocorrelations.

            {table({"Lag $k$": range(1, 6), "$r_k$": r})}
            """,
        hint="Each fitted ARMA coefficient costs the first test a degree of freedom. The mean costs none.",
        parts=[
            Part(
                "Find the Ljung-Box statistic for these five lags.",
                answer=statistic,
                tolerance=0.05,
                mistakes={
                    n * float(r @ r): ("That is the Box-Pierce statistic, which runs a little small.", 1)
                },
                solution=[
                    rf"The sum of $r_k^2 / ({n} - k)$ is {num(statistic / (n * (n + 2)), 7)}.",
                    rf"By (8.4), $Q$ is ${n} \times {n + 2}$ times that, or {num(statistic, 2)}.",
                ],
            ),
            Part(
                "How many degrees of freedom has it, if the model is right?",
                answer=df,
                mistakes={
                    5: "Fitting has used some of them up.",
                    df - 1: "The mean costs no degree of freedom.",
                },
                solution=f"There are 5 lags, less $p + q = {p + q}$, which leaves {df}.",
            ),
            Part(
                "Find the test's critical value at the 5% level, from a table of chi-squared.",
                answer=point,
                follow=lambda b: sum((b == df) * value for df, value in five_per_cent.items()),
                tolerance=0.02,
                mistakes={
                    special.chdtri(
                        df, 0.025
                    ): "Only a large value counts against the model, so use one tail.",
                    special.chdtri(df, 0.95): "That is the lower tail.",
                },
                solution=rf"The upper 5% point of $\chi^2_{df}$ is {num(point)}.",
            ),
            Part(
                "Find the Jarque-Bera statistic.",
                answer=bera,
                tolerance=0.05,
                mistakes={
                    n
                    * (skewness**2 / 6 + kurtosis**2 / 24): "A normal distribution has kurtosis 3, and not 0."
                },
                solution=rf"""
                    By (8.8) it is

                    $${n} \left[ \frac{{{num(skewness, bracket=True)}^2}}{{6}}
                    + \frac{{{num(kurtosis - 3)}^2}}{{24}} \right] = {num(bera, 2)}.$$
                    """,
            ),
            Part(
                "What do the two tests say, each at the 5% level?",
                answer=VERDICTS[faults],
                follow={words: shows(*found) for found, words in VERDICTS.items()},
                mistakes={
                    words: (
                        "You have read one of the tests rightly. In each, a large value shows a fault.",
                        1,
                    )
                    if found[0] == faults[0] or found[1] == faults[1]
                    else "In each test it is a large value that shows a fault."
                    for found, words in VERDICTS.items()
                    if found != faults
                },
                ordered=True,
                solution=[
                    f"""
                    $Q$ is {"above" if faults[0] else "below"} its critical value, so there is
                    {"" if faults[0] else "no "}evidence of correlation.
                    """,
                    rf"""
                    The 5% point of $\chi^2_2$ is 5.99. JB is {"above" if faults[1] else "below"} it, so there
                    is {"" if faults[1] else "no "}evidence against normal shocks.
                    """,
                ],
            ),
            Part(
                """
                Suppose that a model's residuals are uncorrelated, but far from normal. Which of its forecasts
                and its prediction intervals would you still trust, and why?
                """,
                solution=[
                    "The forecasts stand. They are the best linear ones for any uncorrelated shocks.",
                    """
                    The intervals do not. Their standard errors are right, but the multiplier 1.96 is the
                    normal's.
                    """,
                ],
            ),
        ],
    )
