"""Chapter 16: series as they come."""

import numpy as np
from numpy.random import RandomState
from tsbook.practice import Panel, Part, Question, line, need, num, pick, points, table, template

from .blackboard import display, inline, products, total
from .drawing import one_of, run_arma

DELTAS = {"an additive outlier": 0, "a transient change": 0.7, "a level shift": 1}
DAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"]


def _pattern(pi: list[float], delta: float, length: int) -> np.ndarray:
    """x_0, x_1, ...: what an event of size 1 adds to the residuals."""
    return run_arma(np.eye(length)[0], [delta], [-weight for weight in pi])


@template(16, "Follow an event into the residuals", "routine")
def follow_an_event(rng: RandomState) -> Question:
    phi = [pick(rng, 0.3, 0.6, 0.1), pick(rng, 0.1, 0.3, 0.1, signed=True)]
    kind, size, when = one_of(rng, list(DELTAS)), pick(rng, 10, 30, 5, signed=True), int(pick(rng, 20, 60))
    delta = DELTAS[kind]
    x = _pattern(phi, delta, 3)
    need(abs(x[2]) > 0.02)
    fading = rf", with $\delta = {delta}$" if 0 < delta < 1 else ""
    return Question(
        statement=rf"""
            A series follows the model {inline(phi).replace("x_", "u_")}, until {kind} of size ${num(size)}$
            occurs at time {when}{fading}. The residuals are computed with
            the true coefficients. By how much does the event change the residual at time {when + 2}?
            """,
        answer=size * x[2],
        tolerance=0.05,
        mistakes={
            size * delta**2: "That is the change in the series. The forecast of that value changes too.",
            size * x[1]: "That is the change one step after the event. Take one more step.",
            size * _pattern([-value for value in phi], delta, 3)[2]: (
                "The residual is the value less its forecast, so the pi weights are subtracted."
            ),
        },
        hint="The pi weights of an autoregression are its coefficients. Find the pattern, starting from 1.",
        solution=rf"""
            Here $\pi_1 = {num(phi[0])}$, $\pi_2 = {num(phi[1])}$ and $\delta = {num(delta)}$. By (16.3),
            $x_0 = 1$, and then

            $$
            \begin{{aligned}}
            x_1 &= {num(delta)} \times 1 - {num(phi[0])} = {num(x[1])}, \\
            x_2 &= {num(delta)} \times {num(x[1], bracket=True)} - {num(phi[1], bracket=True)} = {num(x[2])}.
            \end{{aligned}}
            $$

            By (16.2), the residual changes by
            ${num(size)} \times {num(x[2], bracket=True)} = {num(size * x[2], 2)}$.
            """,
    )


@template(16, "Find a month's trading-day effect", "routine")
def find_a_trading_day_effect(rng: RandomState) -> Question:
    betas = [pick(rng, 1, 9, signed=True) for _ in range(6)]
    length, first = one_of(rng, [30, 31]), int(rng.randint(7))
    week = np.array([*betas, -sum(betas)])
    extra = [(first + k) % 7 for k in range(length - 28)]
    counts = 4 + np.isin(np.arange(7), extra)
    regressors = counts[:6] - counts[6]
    effect = week[extra].sum()
    mistakes = {
        week[first]: f"A month of {length} days has {length - 28} days beyond its four whole weeks.",
        counts[:6] @ betas: "Each regressor is a count less the number of Sundays.",
    }
    if 6 in extra:
        mistakes[effect - week[6]] = "There are five Sundays, and Sunday's coefficient is not zero."
    names = ", ".join(DAYS[day] for day in extra[:-1]) + f" and {DAYS[extra[-1]]}"
    return Question(
        statement=f"""
            A model for monthly sales has six trading-day regressors. Each is the number of times that one day
            of the week occurs in the month, less the number of Sundays. These are their coefficients.

            {table({"Day": [day[:3] for day in DAYS[:6]], "Coefficient": betas})}

            Find the trading-day effect for a month of {length} days that begins on a {DAYS[first]}.
            """,
        answer=effect,
        tolerance=0.1,
        mistakes=mistakes,
        hint="Take away four whole weeks. Which days are left?",
        solution=f"""
            {names} occur five times, and the other days four times. So the regressors in (16.9) are

            {table({"Day": [day[:3] for day in DAYS[:6]], "Regressor": regressors})}

            Multiply each by its coefficient and add, which gives
            ${total(*regressors * betas)}$. The effect is ${num(effect)}$.
            """,
    )


@template(16, "Name an event from the residuals")
def name_an_event(rng: RandomState) -> Question:
    phi, kind = pick(rng, 0.3, 0.4, 0.05), one_of(rng, list(DELTAS))
    size, when, t = pick(rng, 14, 20, signed=True), int(pick(rng, 8, 16)), np.arange(1, 31)
    residuals = rng.standard_normal(30).clip(-2, 2).round(1)
    residuals[when - 1 :] += size * _pattern([phi], DELTAS[kind], 31 - when)
    signs = {
        "an additive outlier": "the next residual has the opposite sign, and the rest are ordinary",
        "a transient change": "the next residuals have the same sign, and fade away",
        "a level shift": "all the later residuals stay on the same side of zero, and do not fade",
    }
    x = _pattern([phi], DELTAS[kind], 3)
    return Question(
        statement=rf"""
            An AR(1) with $\phi = {num(phi)}$ and $\sigma = 1$ has described a series well in the past. The
            figure shows its residuals for 30 new values, with the mean and $\phi$ held fixed. What happened
            at time {when}?
            """,
        answer=f"{kind.capitalize()}.",
        mistakes={
            f"{other.capitalize()}.": f"After {other}, {sign}."
            for other, sign in signs.items()
            if other != kind
        },
        figure=[Panel([points(t, residuals), line(t, residuals)], "time", "residual")],
        hint="All three kinds begin with one large residual. Look at those that follow it.",
        solution=rf"""
            After the large residual, {signs[kind]}. That is the mark of {kind}. With
            $\delta = {num(DELTAS[kind])}$, (16.3) gives the pattern $1, {num(x[1])}, {num(x[2])}, \dots$, and
            the figure shows about ${num(size)}$ times this, plus the shocks.
            """,
    )


@template(16, "Find what an event does to the ACF")
def disturb_an_autocorrelation(rng: RandomState) -> Question:
    variance, rho, n = pick(rng, 2, 6), pick(rng, 0.3, 0.7, 0.1), int(pick(rng, 100, 200, 50))
    shifted, share = one_of(rng, [False, True]), pick(rng, 0.2, 0.6, 0.1)
    size = pick(rng, 3, 6) if shifted else pick(rng, 15, 30, 5)
    covariance = rho * variance
    if shifted:
        event = f"A level shift of size {num(size)} affects the last {num(share * n)} of them."
        added = share * (1 - share) * size**2
        top, wrong_top = covariance + added, covariance
        reason = "A level shift adds to the products of neighbours, as well as to the squares."
        wrong = (covariance + share * size**2) / (variance + share * size**2)
        slip = "Measure the values from their new mean, which lies between the two levels."
        working = rf"""A share $a = {num(share)}$ of the values is shifted, so
            $a(1 - a)\,\beta^2 = {num(added)}$. By (16.5), this is added to both"""
    else:
        event = f"One of them has an additive outlier of size {num(size)}."
        added = size**2 / n
        top, wrong_top = covariance, covariance + added
        reason = "One wild value adds to the squares, but on average not to the products of neighbours."
        wrong = covariance / (variance + size**2)
        slip = "The outlier's square is one term in an average of $n$ terms."
        working = rf"Here $\beta^2/n = {num(added)}$. By (16.4), this is added only to the second"
    return Question(
        statement=rf"""
            A stationary series has variance {num(variance)} and $\rho_1 = {num(rho)}$. We observe {n} values.
            {event} About what value do you expect for $r_1$?
            """,
        answer=top / (variance + added),
        tolerance=0.01,
        mistakes={
            wrong_top / (variance + added): reason,
            wrong: slip,
            rho: "That is the autocorrelation of the undisturbed series.",
        },
        hint="What does the event add to the mean square, and what to the mean product of neighbours?",
        solution=rf"""
            Without the event, $\gamma(1) = {num(covariance)}$ and $\gamma(0) = {num(variance)}$. {working}:

            $$r_1 \approx \frac{{{num(top)}}}{{{num(variance + added)}}} = {num(top / (variance + added))}.$$
            """,
    )


@template(16, "Forecast by the theta method")
def forecast_by_the_theta_method(rng: RandomState) -> Question:
    alpha, slope = one_of(rng, [0.2, 0.25, 0.4, 0.5, 0.8]), pick(rng, 2, 8, signed=True)
    level, h = pick(rng, 200, 400, 10), int(pick(rng, 3, 8))
    steps = h - 1 + 1 / alpha
    return Question(
        statement=rf"""
            A long series has no season. Its least-squares line has slope ${num(slope)}$. Simple exponential
            smoothing of the series, with $\alpha = {num(alpha)}$ and no drift, ends at the level
            $\ell_n = {num(level)}$. What does the theta method forecast {h} steps ahead?
            """,
        answer=level + slope / 2 * steps,
        tolerance=0.1,
        mistakes={
            level + slope * steps: "The drift is half the slope of the line.",
            level + slope / 2 * h: "The smoothed level lags behind a trend, and the method corrects for it.",
            level + slope / 2 * (steps + 1): r"The term $1/\alpha$ already includes the first step.",
        },
        hint="The method is smoothing with a drift. How large is the drift, and how far does the level lag?",
        solution=rf"""
            The drift is half the slope, ${num(slope / 2)}$. In (16.15) it is multiplied by
            $h - 1 + 1/\alpha = {h - 1} + {num(1 / alpha)} = {num(steps)}$. So the forecast is

            $${products((slope / 2, steps), start=level)} = {num(level + slope / 2 * steps)}.$$
            """,
    )


@template(16, "Combine two forecasts", "hard")
def combine_two_forecasts(rng: RandomState) -> Question:
    first, second, rho = pick(rng, 3, 8), pick(rng, 3, 8), pick(rng, 0.2, 0.6, 0.1)
    one = pick(rng, 100, 200, 10)
    two = one + pick(rng, 10, 20, 2, signed=True)
    covariance = rho * first * second
    top, bottom = second**2 - covariance, first**2 + second**2 - 2 * covariance
    w = top / bottom
    need(first != second and 0.05 < w < 0.95)

    def combined(weight: float) -> float:
        return weight * one + (1 - weight) * two

    fraction = rf"\frac{{{num(second**2)} - {num(covariance)}}}"
    fraction += rf"{{{num(first**2)} + {num(second**2)} - {num(2 * covariance)}}}"
    return Question(
        statement=rf"""
            Two unbiased forecasts of one value are {num(one)} and {num(two)}. Their errors have standard
            deviations {num(first)} and {num(second)}, in that order, and correlation {num(rho)}. Find the
            weighted average of the forecasts that has the least error variance.
            """,
        answer=combined(w),
        tolerance=0.15,
        mistakes={
            combined(0.5): "That is the plain average. Here the variances are known, and they differ.",
            combined(1 - w): "You exchanged the weights. The more accurate forecast gets the larger one.",
            combined(second**2 / (first**2 + second**2)): "Those weights are for uncorrelated errors.",
        },
        hint="Write the variance of the combined error in terms of the first weight, and minimise it.",
        solution=rf"""
            The covariance of the errors is $\rho\,\sigma_1\sigma_2 = {num(covariance)}$. By (16.14), the
            weight on the first forecast is

            {display(f"w^* = {fraction} = {num(w, 4)}.")}

            The combination is ${products((w, one), (1 - w, two), places=4)} = {num(combined(w), 1)}$.
            """,
    )


@template(16, "Estimate and test an outlier", "hard")
def measure_an_outlier_in_full(rng: RandomState) -> Question:
    phi, mean, sigma = pick(rng, 0.5, 0.8, 0.1), pick(rng, 40, 80, 10), pick(rng, 2, 4)
    before, after = pick(rng, 2, 6, signed=True), pick(rng, 2, 6, signed=True)
    at = pick(rng, 12, 24, signed=True)
    first, second, squares = at - phi * before, after - phi * at, 1 + phi**2
    size = (first - phi * second) / squares
    t = size * squares**0.5 / sigma
    value = mean + at
    return Question(
        statement=rf"""
            A series follows an AR(1) with mean {num(mean)}, $\phi = {num(phi)}$ and $\sigma = {num(sigma)}$.
            You suspect an additive outlier at time 20. These are the values round it.

            {table({"Time": [19, 20, 21], "Value": [mean + before, value, mean + after]})}
            """,
        hint="An additive outlier disturbs two residuals of an AR(1). Regress them on its pattern.",
        parts=[
            Part(
                "Find the residual at time 20.",
                answer=first,
                tolerance=0.05,
                mistakes={
                    at: "That is the distance from the mean. Use the value before it too.",
                    value - phi * (mean + before): "Subtract the mean from both values first.",
                },
                solution=rf"$\hat\varepsilon_{{20}} = {products((-phi, before), start=at)} = {num(first)}$.",
            ),
            Part(
                "Find the residual at time 21.",
                answer=second,
                tolerance=0.05,
                mistakes={after - phi**2 * before: "The forecast uses the value at time 20, as it stands."},
                solution=rf"$\hat\varepsilon_{{21}} = {products((-phi, at), start=after)} = {num(second)}$.",
            ),
            Part(
                "Estimate the size of the outlier.",
                answer=size,
                follow=lambda a, b: (a - phi * b) / squares,
                tolerance=0.05,
                mistakes={
                    first - phi * second: ("Divide by the sum of the squares of the pattern.", 1),
                    (first + phi * second) / squares: (r"The second term of the pattern is $-\phi$.", 1),
                },
                solution=[
                    rf"By (16.3) the pattern is $1, {num(-phi)}$, with $\sum x_j^2 = {num(squares)}$.",
                    rf"""
                    By (16.6), $\hat\beta = ({products((-phi, second), start=first)}) / {num(squares)}
                    = {num(size, 2)}$.
                    """,
                ],
            ),
            Part(
                "Find its $t$ statistic.",
                answer=t,
                follow=lambda c: c * squares**0.5 / sigma,
                tolerance=0.05,
                mistakes={size / sigma: r"The standard error is $\sigma / \sqrt{\sum x_j^2}$, not $\sigma$."},
                solution=rf"""
                    The standard error is
                    ${num(sigma)} / \sqrt{{{num(squares)}}} = {num(sigma / squares**0.5)}$,
                    so $t = {num(t, 2)}$.
                    """,
            ),
            Part(
                "The value proves to be a recording error. With what would you replace it?",
                answer=value - size,
                follow=lambda c: value - c,
                tolerance=0.1,
                mistakes={mean + phi * before: "That is the forecast, which ignores the value at time 21."},
                solution=f"Subtract the size: ${total(value, -size, places=2)} = {num(value - size, 2)}$.",
            ),
            Part(
                r"""
                For an AR(1) with mean zero, show that $y_\tau - \hat\beta_\tau$ depends only on the two
                neighbours of $y_\tau$, and find their weights.
                """,
                solution=[
                    r"""
                    The numerator of (16.6) is
                    $(y_\tau - \phi y_{\tau-1}) - \phi\,(y_{\tau+1} - \phi y_\tau)$, and the denominator is
                    $1 + \phi^2$.
                    """,
                    r"""
                    The coefficient of $y_\tau$ in $\hat\beta_\tau$ is therefore 1, and
                    $y_\tau - \hat\beta_\tau = \phi\,(y_{\tau-1} + y_{\tau+1}) / (1 + \phi^2)$.
                    """,
                ],
            ),
        ],
    )
