"""Chapter 9: building a model."""

import math
from typing import Any

import numpy as np
from numpy.random import RandomState
from tsbook import colours
from tsbook.practice import (
    Panel,
    Part,
    Question,
    code,
    correlogram,
    need,
    num,
    pick,
    stems,
    table,
    template,
    terms,
)

from .blackboard import products, total
from .drawing import least_squares, one_of, partials, psi_weights, sample_acf, shuffled, simulate


@template(9, "Choose a Box-Cox power", "routine")
def choose_a_box_cox_power(rng: RandomState) -> Question:
    b, growth = pick(rng, 0.25, 1.5, 0.25), np.array([1, 2, 4])
    means, spreads = pick(rng, 100, 300, 25) * growth, (pick(rng, 4, 12) * growth**b).round(1)
    mistakes = {
        b - 1: "Check the sign. The transform's slope, $y^{\\lambda - 1}$, must cancel the rise in spread.",
        1 - 2 * b: "It is the standard deviation that goes as $\\mu^b$, and you used the variance.",
        b: "That is the power of the level that the spread follows. The transform has to undo it.",
    }
    return Question(
        statement=rf"""
            Here are the mean and the standard deviation of a positive series in three stretches. Which
            Box-Cox power $\lambda$, a multiple of 0.25, makes its spread most nearly constant?

            {table({"Stretch": ["Early", "Middle", "Late"], "Mean": means, "Standard deviation": spreads})}
            """,
        answer=1 - b,
        tolerance=0.05,
        mistakes={power: why for power, why in mistakes.items() if power != 1 - b},
        hint=r"Find the $b$ for which the standard deviation is proportional to $\mu^b$.",
        solution=rf"""
            From the first stretch to the last, the mean is multiplied by 4 and the standard deviation
            by {num(ratio := spreads[2] / spreads[0], 2)}. So the spread goes as $\mu^b$, with
            $b = \log {num(ratio, 2)} / \log 4 \approx {num(b)}$. The transform (9.1) cancels that when
            $\lambda = 1 - b = {num(1 - b)}$.
            """,
    )


@template(9, "Read two tests for a unit root", "routine")
def weigh_adf_against_kpss(rng: RandomState) -> Question:
    verdicts = [
        *(f"Both tests point to $d = {d}$." for d in range(3)),
        "The tests point to different values of $d$.",
    ]
    by_adf, by_kpss = one_of(rng, [(0, 0), (1, 1), (2, 2)] * 2 + [(0, 1), (1, 0), (1, 2)])
    # The range of a statistic while a difference is still needed, at the right d, and beyond it.
    adf_ranges, kpss_ranges = [(-2.5, -0.5), (-6, -3.2), (-13, -8)], [(0.6, 1.8), (0.12, 0.38), (0.02, 0.09)]
    adf = [pick(rng, *adf_ranges[int(np.sign(d - by_adf)) + 1], 0.01) for d in range(3)]
    kpss = [pick(rng, *kpss_ranges[int(np.sign(d - by_kpss)) + 1], 0.01) for d in range(3)]
    adf, kpss = sorted(adf, reverse=True), sorted(kpss, reverse=True)
    reasons = [
        f"With $d = {d}$, see whether ADF rejects its null hypothesis, and whether KPSS rejects its own."
        if d < max(by_adf, by_kpss)
        else f"With $d = {d}$ the series is stationary, but fewer differences satisfy at least one test."
        for d in range(3)
    ] + ["Their null hypotheses are opposite, so they agree when just one of them rejects."]
    right = verdicts[by_adf if by_adf == by_kpss else 3]
    return Question(
        statement=f"""
            A series of 100 values is tested after $d$ differences, with no trend in either test. The 5%
            points are $-2.89$ for the augmented Dickey-Fuller test and 0.463 for KPSS. What do the tests say
            about the number of differences that it needs?

            {table({"$d$": range(3), "ADF": adf, "KPSS": kpss})}
            """,
        answer=right,
        mistakes={text: why for text, why in zip(verdicts, reasons, strict=True) if text != right},
        ordered=True,
        hint="For each test, find the least $d$ at which it takes the series to be stationary.",
        solution=f"""
            ADF starts from a unit root, and rejects it when the statistic is below $-2.89$. That first
            happens at $d = {by_adf}$. KPSS starts from stationarity, and lets it stand when the statistic is
            below 0.463. That first happens at $d = {by_kpss}$. {right}
            {"Let the plot and the fitted MA part decide between them." * (by_adf != by_kpss)}
            """,
    )


@template(9, "Choose a model by a criterion")
def find_the_least_criterion(rng: RandomState) -> Question:
    n, name = int(pick(rng, 30, 60, 5)), one_of(rng, ["AIC", "AICc", "BIC"])
    orders = one_of(
        rng,
        [
            [(1, 0), (2, 0), (2, 1)],
            [(0, 1), (1, 1), (2, 1)],
            [(0, 1), (0, 2), (0, 4)],
            [(1, 0), (1, 1), (1, 3)],
        ],
    )
    models, k = [f"ARMA({p},{q})" for p, q in orders], np.sum(orders, axis=1) + 2
    logs = np.cumsum([pick(rng, -120, -40, 0.1), pick(rng, 0.2, 4, 0.1), pick(rng, 0.2, 3, 0.1)])

    def scores(criterion: str, k: np.ndarray) -> np.ndarray:
        return -2 * logs + k * {"AIC": 2, "AICc": 2 * n / (n - k - 1), "BIC": math.log(n)}[criterion]

    values = scores(name, k)
    least, second = np.sort(values)[:2]
    need(second - least > 0.35)
    other = {"AIC": "BIC", "AICc": "AIC", "BIC": "AIC"}[name]
    return Question(
        statement=f"""
            Three models are fitted to the same {n} values by maximum likelihood, each with an estimated mean.
            Find the {name} of each, and give the value for the model that {name} ranks first.

            {table({"Model": models, "Log-likelihood": logs})}
            """,
        answer=least,
        tolerance=0.1,
        mistakes={
            min(scores(name, k - 1)): r"Your $k$ is one short. The mean counts, and so does $\sigma^2$.",
            min(scores(name, k - 2)): r"The mean and $\sigma^2$ count as parameters too.",
            min(scores(other, k)): f"That is the least {other}, whose charge is different.",
            max(values): f"That is the largest {name}. Smaller is better.",
        },
        hint="Count everything that was estimated, and add its charge to $-2 \\log L$.",
        solution=rf"""
            With the mean and $\sigma^2$, each model has $k = p + q + 2$ parameters. By (9.4), with $n = {n}$:

            {table({"Model": models, "$k$": k, "Charge": values + 2 * logs, name: values}, 2)}

            The {models[values.argmin()]} has the least {name}, {num(least, 2)}.
            {"Its lead is under 2, so the preference is weak." * int(second - least < 1.95)}
            """,
    )


@template(9, "Test your own series for a unit root")
def run_a_dickey_fuller_regression(rng: RandomState) -> Question:
    n, lags, climbs = int(pick(rng, 60, 80, 10)), int(pick(rng, 1, 2)), rng.randint(2)
    wander = simulate(rng, n, one_of(rng, [[1.4, -0.4], [0.9, -0.3]]))
    y = (pick(rng, 40, 90) + wander - wander[0] + climbs * pick(rng, 0.4, 0.8, 0.1) * np.arange(n)).round(1)
    w = np.diff(y, prepend=np.nan)

    def delta(m: int, trend: int) -> tuple[float, float]:
        t = np.arange(m + 1, n)
        columns = [y[t - 1], np.ones(len(t)), *[t] * trend, *(w[t - j] for j in range(1, m + 1))]
        estimates, ses = least_squares(w[t], *columns)
        return estimates[0], ses[0]

    (estimate, se), point = delta(lags, climbs), (-2.9, -3.5)[climbs]
    ratio, bare, other = estimate / se, np.divide(*delta(0, climbs)), np.divide(*delta(lags, 1 - climbs))
    need(abs(ratio - point) > 0.2)
    return Question(
        statement=f"""
            Find the augmented Dickey-Fuller statistic of these {n} values, with {lags} lagged
            difference{"s" * (lags > 1)}. The alternative is that the series is stationary about
            {("a constant mean", "a straight line")[climbs]}.

            {code(y=y)}
            """,
        answer=ratio,
        tolerance=0.02,
        mistakes={
            estimate: r"That is $\hat\delta$. The statistic is its $t$ ratio.",
            bare: "You left out the lagged differences.",
            other: r"Include $\beta t$ if, and only if, the alternative is a line.",
        },
        hint="Regress each change on the previous level, a constant and the other terms of the test.",
        solution=rf"""
            Regress $w_t = y_t - y_{{t-1}}$ on a constant, {"the time $t$, " * climbs}$y_{{t-1}}$ and
            {("$w_{t-1}$", "both $w_{t-1}$ and $w_{t-2}$")[lags - 1]}. The coefficient of $y_{{t-1}}$ is
            $\hat\delta = {num(estimate, 4)}$, with standard error {num(se, 4)}, so the statistic is
            ${num(ratio, 2)}$. The 5% point is about ${point}$, and the unit root is
            {"rejected" if ratio < point else "not rejected"}. In the library this is
            `ts.adf_test(y, lags={lags}, trend={bool(climbs)})`.
            """,
    )


def _conclusions(rng: RandomState) -> list[tuple[str, tuple[str, str], tuple[str, str]]]:
    """Each has a blank, a sound way to fill it, and a faulty way, with their reasons."""
    aicc, gap, first = pick(rng, 150, 400), pick(rng, 5, 12), pick(rng, -1.2, -0.96, 0.02)
    phi, growth, spare = pick(rng, 0.2, 0.6, 0.1), pick(rng, 1, 2, 0.5), pick(rng, 0.3, 0.5, 0.02)
    steps = terms((growth * (1 - phi) / 100, ""), (phi, "w_{t-1}"), (1, r"\varepsilon_t"), places=4)
    high, low = num(pick(rng, 0.6, 0.9, 0.01)), num(pick(rng, 0.2, 0.4, 0.01))
    return [
        (
            f"AICc is {num(aicc)} for ARIMA(1,1,0) and {num(aicc + gap)} for ARIMA(0,#,2): the first wins.",
            ("1", "Both are likelihoods of the same differences, and the gap is well above 2."),
            (
                one_of(rng, "02"),
                "With different $d$ the likelihoods are of different data, and cannot be ranked.",
            ),
        ),
        (
            rf"My ARIMA(0,2,2) has $\theta_1 = {num(first)}$ and $\theta_2 = #$: a sign of overdifferencing.",
            (num(-0.99 - first), r"Here $\theta(1)$ is 0.01, so the MA part all but cancels a difference."),
            (
                num(spare - 1 - first),
                rf"Overdifferencing makes $1 + \theta_1 + \theta_2$ nearly zero. Here it is {num(spare)}.",
            ),
        ),
        (
            f"The differences of my logged series follow $w_t = {steps}$, so it grows by about #% a step.",
            (num(growth), "That is the mean of the differences, and by (9.2) it is a growth rate."),
            (
                num(growth * (1 - phi)),
                rf"That is the intercept. The mean growth is $c / (1 - \phi)$, or {num(growth)}%.",
            ),
        ),
        (
            "With a trend and 200 values my ADF $t$ ratio is $#$, so I reject a unit root at 5%.",
            (num(pick(rng, -5, -4, 0.1)), "The ratio is well below the Dickey-Fuller 5% point."),
            (
                num(pick(rng, -2.8, -2.1, 0.1)),
                "The usual $t$ tables do not apply. The 5% point is about $-3.4$.",
            ),
        ),
        (
            f"My two models have Ljung-Box p-values of {high} and {low}, so #.",
            ("both pass that check", "Neither p-value is small, and nothing more is claimed."),
            ("the first is the better", "A test can reject a model, but it cannot rank two that pass."),
        ),
    ]


@template(9, "Find the faulty conclusion")
def find_the_faulty_conclusion(rng: RandomState) -> Question:
    (claim, _, (slip, fault)), *others = shuffled(rng, _conclusions(rng))[:4]
    return Question(
        statement="Four colleagues are each modelling a series. Whose conclusion does not follow?",
        answer=claim.replace("#", slip),
        mistakes={
            text.replace("#", filling): f"That one is sound. {why}" for text, (filling, why), _ in others
        },
        hint="Check the numbers in each against what the method really requires.",
        solution=f"This one does not follow: “{claim.replace('#', slip)}”\n\n{fault}",
    )


@template(9, "Identify a seasonal model", "hard")
def identify_a_seasonal_model(rng: RandomState) -> Question:
    n, ar, seasonal_ar = int(pick(rng, 400, 600)), rng.randint(2), rng.randint(2)

    def weights(is_ar: int) -> np.ndarray:
        size = pick(rng, 0.55, 0.7, 0.05, signed=True)
        return psi_weights(20, [size] * is_ar, [size] * (1 - is_ar))

    def is_plain(lag: int, is_ar: int) -> bool:
        """Both plots start with a spike, and then just one of them stops."""
        stops, goes = abs(np.array([acf, pacf])[:: 1 - 2 * is_ar, lag - 1 :: lag]) * math.sqrt(n) / 1.96
        return min(stops[0], goes[0]) > 2.5 and stops[1] < 0.7 and stops[2] < 1.2 and goes[1] > 1.8

    while True:
        psi = np.convolve(weights(ar), np.kron(weights(seasonal_ar), np.arange(12) == 0))
        r = sample_acf(np.convolve(rng.standard_normal(n + len(psi) - 1), psi, "valid"), 38)
        acf, pacf = r[1:], partials(r)
        if is_plain(1, ar) and is_plain(12, seasonal_ar):
            break

    def panel(values: np.ndarray, label: str) -> Panel:
        marks = [*correlogram(values, n=n).marks, stems([12, 24, 36], values[11::12], colours.accent)]
        return Panel(marks, "lag", label, y_range=(-0.85, 0.85))

    def model(p: int, seasonal_p: int) -> str:
        return f"ARIMA({p},1,{1 - p})({seasonal_p},1,{1 - seasonal_p})"

    def reading(is_ar: int) -> str:
        return "the {} cuts off after one spike and the {} tails off".format(
            *("ACF", "PACF")[:: 1 - 2 * is_ar]
        )

    return Question(
        statement=f"""
            A monthly series leaves {n} values after one ordinary and one seasonal difference. The figure
            shows their sample ACF and PACF, with lags 12, 24 and 36 in colour. Which model, with period 12,
            would you try first?
            """,
        figure=[panel(acf, "ACF"), panel(pacf, "PACF")],
        answer=model(ar, seasonal_ar),
        mistakes={
            model(1 - ar, seasonal_ar): "Look again at the first lags. Which plot has stopped by lag 2?",
            model(ar, 1 - seasonal_ar): "Look again at the season. Which plot has stopped by lag 24?",
            model(1 - ar, 1 - seasonal_ar): "You swapped the plots. An ACF that cuts off marks an MA part.",
        },
        ordered=True,
        hint="Read the plots twice, at lags 1, 2, 3 and at lags 12, 24, 36. Ignore the lags beside those.",
        solution=f"""
            At the first few lags {reading(ar)}, so ${"qp"[ar]} = 1$. At lags 12, 24 and 36
            {reading(seasonal_ar)}, so ${"QP"[seasonal_ar]} = 1$. The stems beside the seasonal lags
            come from multiplying the two factors, and need no terms of their own. With the two
            differences, the model is {model(ar, seasonal_ar)}.
            """,
    )


@template(9, "Identify, estimate, forecast and bound", "hard")
def build_a_model_in_full(rng: RandomState) -> Question:
    n, is_ma, r1 = int(pick(rng, 300, 500, 50)), bool(rng.randint(2)), pick(rng, 0.4, 0.47, 0.01, signed=True)
    true = np.r_[1, r1, np.zeros(3)] if is_ma else r1 ** np.arange(5)
    r = (true + np.r_[0, 0, rng.randint(-3, 4, 3) / 100] + 1e-9).round(2) + 0.0
    partial, edge = (partials(r) + 1e-9).round(2) + 0.0, 1.96 / n**0.5
    cuts, tails = (r[1:], partial) if is_ma else (partial, r[1:])
    need(np.abs(cuts[1:]).max() < edge - 0.02 and abs(tails[1]) > edge + 0.04)
    gamma0, last = pick(rng, 8, 30), pick(rng, 100, 200)
    change, residual = pick(rng, 2, 7, signed=True), pick(rng, 1, 5, 0.5, signed=True)
    ar, ma = "ARIMA(1,1,0)", "ARIMA(0,1,1)"
    theta = (1 - math.sqrt(1 - 4 * r1**2)) / (2 * r1)
    value, symbol = (theta, r"\hat\theta") if is_ma else (r1, r"\hat\phi")
    sigma2 = gamma0 / (1 + theta**2) if is_ma else gamma0 * (1 - r1**2)
    steps = (value * residual, 0) if is_ma else (value * change, value**2 * change)
    forecast, se = last + sum(steps), math.sqrt(sigma2 * (1 + (1 + value) ** 2))

    def by_model(model: Any, if_ma: Any, if_ar: Any) -> Any:
        return (model == ma) * if_ma + (1 - (model == ma)) * if_ar

    return Question(
        statement=rf"""
            A series wanders with no trend. Its {n} differences $w_t$ have mean zero,
            $\hat\gamma(0) = {num(gamma0)}$, and these sample correlations.

            {table({"Lag": range(1, 5), "ACF": r[1:], "PACF": partial})}
            """,
        hint="""
            See which of the two rows cuts off. Then forecast the differences, and add them to the last value.
            """,
        parts=[
            Part(
                "Which model would you fit to the series?",
                answer=ma if is_ma else ar,
                mistakes={
                    ar if is_ma else ma: "An AR's PACF cuts off, and an MA's ACF. See which does here.",
                    "ARIMA(0,1,0)": "The differences of a random walk would have no correlation at all.",
                },
                ordered=True,
                solution=[
                    rf"By (1.8) the band for white noise is $\pm 1.96 / \sqrt{{{n}}} = \pm {num(edge)}$.",
                    f"""
                    The {"ACF" if is_ma else "PACF"} is inside it after lag 1, while the other row dies away.
                    So the differences are an {"MA" if is_ma else "AR"}(1), and the series is an
                    {ma if is_ma else ar}.
                    """,
                ],
            ),
            Part(
                """
                Estimate its coefficient by the method of moments, keeping the model stationary and
                invertible.
                """,
                answer=value,
                follow=lambda a: by_model(a, theta, r1),
                tolerance=0.003,
                mistakes={
                    r1: r"That is $r_1$, which equals $\theta / (1 + \theta^2)$.",
                    1 / theta: "Take the other root.",
                }
                if is_ma
                else {theta: "That is the estimate for a moving average."},
                solution=rf"By (6.1), ${symbol} = {num(value, 4)}$."
                if is_ma
                else rf"By (1.6), $\rho_1 = \phi$, so ${symbol} = r_1 = {num(value)}$.",
            ),
            Part(
                r"Estimate $\sigma^2$.",
                answer=sigma2,
                follow=lambda a, b: by_model(a, gamma0 / (1 + b**2), gamma0 * (1 - b**2)),
                tolerance=0.05,
                mistakes={gamma0: "That is the variance of the differences, part of which can be foreseen."},
                solution=rf"By (2.4), $\hat\sigma^2 = {num(gamma0)} / (1 + {symbol}^2) = {num(sigma2)}$."
                if is_ma
                else rf"By (1.6), $\hat\sigma^2 = {num(gamma0)}\,(1 - {symbol}^2) = {num(sigma2)}$.",
            ),
            Part(
                f"""
                The series ends with $y_{{n-1}} = {num(last - change)}$ and $y_n = {num(last)}$, and your
                model's last residual is ${num(residual)}$. Forecast $y_{{n+2}}$.
                """,
                answer=forecast,
                follow=lambda a, b: last + by_model(a, b * residual, (b + b**2) * change),
                tolerance=0.03,
                mistakes={
                    sum(steps): ("That is the forecast of the change. Add the last value.", 1),
                    last + (value + value**2) * residual if is_ma else last + steps[0]: (
                        "An MA(1) forgets its last shock after one step."
                        if is_ma
                        else "That is one step ahead.",
                        1,
                    ),
                },
                solution=[
                    rf"""
                    By (4.4), $\hat w_{{n+1}} = {products((value, residual if is_ma else change))}
                    = {num(steps[0])}$ and $\hat w_{{n+2}} = {num(steps[1])}$.
                    """,
                    rf"By (5.1), $\hat y_{{n+2}} = {total(last, *steps)} = {num(forecast)}$.",
                ],
            ),
            Part(
                "Find the upper limit of a 95% prediction interval for $y_{n+2}$.",
                answer=forecast + 1.96 * se,
                follow=lambda b, c, d: d + 1.96 * np.sqrt(c * (1 + (1 + b) ** 2)),
                tolerance=0.1,
                mistakes={
                    forecast + 1.96 * math.sqrt(sigma2 * (1 + value**2)): (
                        "You used the psi weight of the differences. The level also keeps the shock itself.",
                        1,
                    ),
                    forecast + 1.96 * se**2: ("You used the variance in place of its square root.", 1),
                },
                solution=[
                    rf"""
                    With the differencing, $\psi_1 = 1 + {symbol} = {num(1 + value)}$. By (4.7),
                    $\mathrm{{se}}_2 = \hat\sigma \sqrt{{1 + \psi_1^2}} = {num(se)}$.
                    """,
                    f"""
                    By (4.8) the limit is
                    ${products((1.96, se), start=forecast)} = {num(forecast + 1.96 * se, 2)}$.
                    """,
                ],
            ),
            Part(
                r"""
                A colleague differences a series that is already white noise. Find the lag-1 autocorrelation
                of the result, and say what would give the mistake away in a fitted model.
                """,
                solution=[
                    r"""
                    The result is $\varepsilon_t - \varepsilon_{t-1}$, with $\gamma(0) = 2\sigma^2$ and
                    $\gamma(1) = -\sigma^2$. So $\rho_1 = -1/2$.
                    """,
                    r"A fitted MA(1) has $\hat\theta$ at or near $-1$, a root that cancels the difference.",
                ],
            ),
        ],
    )
