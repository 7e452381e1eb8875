"""Chapter 14: two series."""

import math
from typing import Any

import numpy as np
from numpy.random import RandomState
from tsbook.practice import (
    Panel,
    Part,
    Question,
    band,
    code,
    need,
    num,
    pick,
    stems,
    table,
    template,
    terms,
    time_plot,
)

from .drawing import one_of, run_arma, shuffled, simulate


def _response(beta: str, delay: int, delta: float) -> str:
    top = beta + ("B" if delay == 1 else f"B^{delay}")
    return rf"\dfrac{{{top}}}{{{terms((1, ''), (-delta, 'B'))}}}" if delta else top


@template(14, "Judge a chance correlation", "routine")
def judge_a_chance_correlation(rng: RandomState) -> Question:
    phi_x, phi_y = pick(rng, 0.5, 0.9, 0.1), one_of(rng, [1, 1, 1, -1]) * pick(rng, 0.4, 0.9, 0.1)
    n, r = pick(rng, 100, 400, 50), pick(rng, 0.1, 0.35, 0.01)
    product = phi_x * phi_y
    factor = (1 + product) / (1 - product)
    sd = (factor / n) ** 0.5
    need(r / sd < 4)
    verdict = "is evidence of a relation" if r / sd > 1.96 else "could well be chance"
    return Question(
        statement=rf"""
            Two AR(1) series, with $\phi_x = {num(phi_x)}$ and $\phi_y = {num(phi_y)}$, each have {num(n)}
            values. Their sample correlation is $r = {num(r)}$. If the series are independent, how many
            standard deviations is this $r$ from zero?
            """,
        answer=r / sd,
        tolerance=0.05,
        mistakes={
            r * n**0.5: r"You used $1/\sqrt n$, which holds only if one of the series is white noise.",
            r * n**0.5 / factor: "The factor for the autocorrelation multiplies the variance. Take its root.",
            r * (n * factor) ** 0.5: "Your factor for the autocorrelation is upside down.",
            r / sd**2: "You divided by the variance of $r$, and not by its standard deviation.",
        },
        hint=r"The variance of $r$ depends on the two coefficients only through their product.",
        solution=rf"""
            The product of the coefficients is ${num(product)}$, so by (14.2)

            $$\operatorname{{Var}}(r) \approx \frac{{1}}{{{num(n)}}} \cdot
            \frac{{{num(1 + product)}}}{{{num(1 - product)}}} = {num(sd**2, 5)}.$$

            The standard deviation is ${num(sd, 4)}$, and $r$ is ${num(r / sd, 2)}$ of those from zero. At the
            5% level it {verdict}. Ignoring the autocorrelation would have made it ${num(r * n**0.5, 2)}$.
            """,
    )


@template(14, "Follow a change in the input", "routine")
def follow_a_change_in_the_input(rng: RandomState) -> Question:
    beta, delta, delay = pick(rng, 2, 9), pick(rng, 0.5, 0.8, 0.1), int(pick(rng, 1, 3))
    size, j, lasting = pick(rng, 2, 5), int(pick(rng, 2, 4)), bool(rng.randint(2))

    def effect(j: int, lasting: bool = lasting) -> float:
        return size * beta * ((1 - delta ** (j + 1)) / (1 - delta) if lasting else delta**j)

    weights = [num(beta * delta**k) for k in range(j + 1)]
    how = "stays there" if lasting else "returns to its old value at the next step"
    which = "A step brings in all of these weights" if lasting else "A pulse brings in only the last of these"
    used = f"({' + '.join(weights)})" if lasting else weights[-1]
    return Question(
        statement=rf"""
            An output follows $y_t = {_response(num(beta), delay, delta)}\,x_t + \eta_t$. The input rises by
            {num(size)} at time 10, and {how}. How much does that add to the output at time {10 + delay + j}?
            """,
        answer=effect(j),
        tolerance=0.1,
        mistakes={
            effect(j, not lasting): "You have confused a pulse with a step. Does the rise last?",
            effect(j + delay): "You left out the delay. When does the first effect arrive?",
            effect(j - 1): "You are one step short. The first weight has no factor of $\\delta$.",
            size * beta / (1 - delta): "That is the sum of all the weights, the long-run effect of a step.",
        },
        hint="Expand the ratio as a geometric series in $B$, and list the weights by lag.",
        solution=rf"""
            By (14.8) the weights are zero before lag {delay}. From there to lag {delay + j} they are
            {", ".join(f"${each}$" for each in weights)}. {which}. So the effect is
            ${num(size)} \times {used} = {num(effect(j), 2)}$. This is (14.11) with $j = {j}$, the number of
            steps since the first effect at time {10 + delay}.
            """,
    )


@template(14, "Read a prewhitened CCF")
def read_a_prewhitened_ccf(rng: RandomState) -> Question:
    n, delay, size = int(pick(rng, 300, 500, 10)), int(pick(rng, 1, 4)), pick(rng, 0.6, 0.7, 0.1)
    kind, lags = rng.randint(4), np.arange(-8, 9)
    deltas, backwards = [0, size, -size], kind == 3
    delta = deltas[kind % 3]
    x = rng.standard_normal(n + delay)
    x, y = x[delay:], run_arma(x, [delta])[:n] + 0.8 * rng.standard_normal(n)
    x, y = ((each - each.mean()) / each.std() for each in (x, y))
    r, limit = np.correlate(y, x, "full")[n - 1 + lags] / n, 1.96 / n**0.5
    need(np.all(np.abs(r[(lags < delay) | (lags > delay) & (delta == 0)]) < limit))
    need(not delta or abs(r[8 + delay + 2]) > 1.5 * limit)
    shapes = ["a single spike", "a run of spikes that dies away", "a run of spikes with alternating signs"]

    def choice(delay: int, delta: float) -> str:
        return "$a(B) = " + _response(r"\beta ", delay, delta) + "$"

    feedback = "None of these, because $y$ leads $x$."
    reasons = {
        choice(first, deltas[shape]): f"That would give {shapes[shape]}, with nothing before lag $+{first}$."
        for shape in (kind % 3, (kind + rng.randint(1, 3)) % 3)
        for first in (delay, delay + (2 if delay < 3 else -2))
    }
    reasons[feedback] = "That would show at negative lags, since lag $k$ pairs $x_t$ with $y_{t+k}$."
    answer = feedback if backwards else choice(delay, delta)
    if backwards:
        solution = f"""
            The only spike is at lag $-{delay}$, which pairs $x_t$ with $y_{{t-{delay}}}$. So $y$ leads $x$.
            The model (14.5) allows weights only at lags of zero or more, and none of these can describe it.
            """
    else:
        tail = f"each about ${num(delta)}$ times the one before" if delta else "so no denominator is needed"
        solution = f"""
            By (14.7) this CCF is proportional to the impulse response. Nothing stands out at the negative
            lags, so there is no sign of feedback. The first spike is at lag {delay}, which is the delay. The
            pattern is {shapes[kind]}, {tail}. By (14.8), {answer}.
            """
    marks = [band([-9, 9], -limit, limit), stems(lags, r[::-1] if backwards else r)]
    return Question(
        statement=rf"""
            Two series of {n} values have both been passed through the filter that whitens $x$. The figure
            shows their sample CCF, in which lag $k$ pairs $x_t$ with $y_{{t+k}}$. Which response would you
            try in $y_t = a(B)\,x_t + \eta_t$?
            """,
        answer=answer,
        mistakes={text: why for text, why in reasons.items() if text != answer},
        figure=[Panel(marks, "lag", "CCF", y_range=(-0.6, 0.9))],
        hint="Find the first spike outside the band, and note its side. Then look at what follows it.",
        solution=solution,
    )


@template(14, "Measure an intervention")
def measure_an_intervention(rng: RandomState) -> Question:
    beta, se = pick(rng, 0.35, 0.6, 0.01, signed=True), pick(rng, 0.05, 0.09, 0.01)
    best, rival = shuffled(rng, ["AR(1)", "MA(2)"])
    aicc, sign = -pick(rng, 150, 350), math.copysign(1, beta)
    fits = {
        "White noise": (beta + pick(rng, 0.01, 0.04, 0.01, signed=True), se / 2, aicc + pick(rng, 25, 50)),
        rival: (beta + pick(rng, 0.01, 0.04, 0.01, signed=True), se - 0.01, aicc + pick(rng, 8, 15)),
        best: (beta, se, aicc),
    }

    def end(name: str, side: int = -1) -> float:
        return fits[name][0] + side * sign * 1.96 * fits[name][1]

    def change(log: float) -> float:
        return abs(math.expm1(log))

    word, event = ("rise", "A bridge nearby is closed") if beta > 0 else ("fall", "A toll is introduced")
    rows = {"Errors": [r"$\hat\beta$", "se", "AICc"]}
    ordered = {name: fits[name] for name in ("White noise", "AR(1)", "MA(2)")}
    return Question(
        statement=rf"""
            {event}. You model the traffic on a motorway by
            $\log y_t = \mu + \beta\,\mathrm{{step}}_t + \eta_t$, and try three models for the errors.

            {table({**rows, **ordered})}

            Take the best fit, and turn its 95% interval for $\beta$ into one for the {word} in traffic, as a
            proportion of the old level. What is the **smallest** {word} in that interval?
            """,
        answer=change(end(best)),
        tolerance=0.005,
        mistakes={
            abs(end(best)): "That is a change in the logarithm. Turn it into a change in the traffic.",
            change(end(best, 1)): "That is the other end of the interval.",
            change(beta): "That is the estimate itself. You need an end of the interval.",
            change(end("White noise")): (
                "White-noise errors have the smallest standard error, but they fit worst."
            ),
            change(end(rival)): "Another model for the errors has a lower AICc.",
        },
        hint=r"Choose by AICc, and not by the standard error. The step multiplies the traffic by $e^\beta$.",
        solution=rf"""
            The {best} errors have the lowest AICc. Their interval is
            ${num(beta)} \pm 1.96 \times {num(se)}$, and its end nearer to zero is ${num(end(best), 4)}$. That
            multiplies the traffic by $e^{{{num(end(best), 4)}}} = {num(math.exp(end(best)))}$, which is a
            {word} of ${num(change(end(best)))}$. The narrower intervals come from models that miss
            some of the autocorrelation.
            """,
    )


@template(14, "Test a slope between two walks")
def judge_a_slope_between_walks(rng: RandomState) -> Question:
    n, slope = int(pick(rng, 40, 50)), one_of(rng, [0, 0, 0.4, -0.4])
    x = simulate(rng, n, d=1, places=1)
    x, y = (20 + x).round(1), (50 + slope * x + simulate(rng, n, d=1)).round(1)

    def test(x: np.ndarray, y: np.ndarray) -> tuple[float, float]:
        r = np.corrcoef(x, y)[0, 1]
        return r, r * math.sqrt((len(x) - 2) / (1 - r**2))

    (r, t), naive = test(np.diff(x), np.diff(y)), test(x, y)[1]
    need(abs(naive) > 3 and abs(t) < 3.6 and abs(abs(t) - 2) > 0.2)
    verdict = "there is evidence of a relation" if abs(t) > 2 else "there is no evidence of a relation"
    return Question(
        statement=rf"""
            Each of these series is a random walk, and you want to know whether they are related. Put them in
            a form for which the usual test of a slope is valid, and regress the one on the other with an
            intercept. What is the slope's $t$ statistic, with its sign?

            {code(1, x=x, y=y)}
            """,
        answer=t,
        tolerance=0.1,
        mistakes={
            naive: "That is the regression in levels. Its residuals wander, so its test is not valid.",
            test(x[1:], np.diff(y))[1]: "You differenced only `y`. Both series need the same treatment.",
            r: "That is the correlation. Turn it into a $t$ statistic.",
        },
        figure=[time_plot(x, y_label="x"), time_plot(y, y_label="y")],
        hint=r"What turns a random walk into white noise? For $n$ pairs, $t = r\sqrt{(n-2)/(1-r^2)}$.",
        solution=rf"""
            The differences of a random walk are white noise, so by (14.1) the usual test holds for them. The
            {n - 1} pairs of differences have correlation ${num(r)}$, and

            $$t = {num(r)} \sqrt{{\frac{{{n - 3}}}{{1 - {num(abs(r))}^2}}}} = {num(t, 2)}.$$

            So {verdict}. The regression in levels gives $t = {num(naive, 1)}$, but unrelated walks often give
            a value far beyond 2.
            """,
    )


@template(14, "Allow for an input that must be forecast", "hard")
def allow_for_a_forecast_input(rng: RandomState) -> Question:
    beta, delay = pick(rng, 1.5, 3, 0.5, signed=True), int(pick(rng, 1, 2))
    phi, phi_x, h = pick(rng, 0.4, 0.8, 0.1), one_of(rng, [0.5, 0.8, 1]), delay + int(pick(rng, 1, 2))
    variance, variance_x = pick(rng, 2, 9), pick(rng, 1, 4)
    psi, carried = phi ** np.arange(h), beta * phi_x ** np.arange(h)
    c = np.r_[np.zeros(delay), carried][:h]
    kind = "a random walk with" if phi_x == 1 else f"an AR(1) with coefficient {phi_x} and"
    own, passed = variance * float(psi @ psi), variance_x * float(c @ c)
    return Question(
        statement=rf"""
            An output follows $y_t = {terms((beta, f"x_{{t-{delay}}}"))} + \eta_t$. The error $\eta_t$ is an
            AR(1) with $\phi = {num(phi)}$ and shocks of variance {num(variance)}. The input is independent of
            it, and is {kind} shocks of variance {num(variance_x)}. You know both series up to time $n$, and
            no further. Find the standard error of the forecast of $y_{{n+{h}}}$.
            """,
        answer=(own + passed) ** 0.5,
        tolerance=0.02,
        mistakes={
            own**0.5: "That takes the input's future as known, as a program would. It has to be forecast.",
            (own + variance_x * carried @ carried) ** 0.5: "You forecast the input too far. Use the delay.",
            own**0.5 + passed**0.5: "You added two standard errors. It is the variances that add.",
            own + passed: "That is the variance. Take its square root.",
        },
        hint="Which value of the input does this forecast need, and how far beyond the data is it?",
        solution=rf"""
            The error's psi weights are ${", ".join(map(num, psi))}$. Their squares add up to
            ${num(own / variance)}$, so its share of the variance is ${num(own)}$.

            The forecast needs $x_{{n+{h - delay}}}$. The input's shocks reach the output with the weights
            $c_j = {", ".join(map(num, c))}$, which are its own psi weights, delayed and multiplied by
            ${num(beta)}$. Its share is ${num(variance_x)} \times {num(passed / variance_x)} = {num(passed)}$.
            By (14.10),

            $$\mathrm{{se}}_{h} = \sqrt{{{num(own)} + {num(passed)}}} = {num((own + passed) ** 0.5)}.$$
            """,
    )


@template(14, "From a prewhitened CCF to a long-run effect", "hard")
def estimate_a_response_in_full(rng: RandomState) -> Question:
    n, delay, decay = int(pick(rng, 200, 400, 50)), int(pick(rng, 1, 3)), pick(rng, 0.45, 0.65, 0.05)
    first = pick(rng, 0.45, 0.7, 0.01, signed=True)
    r = np.r_[rng.randint(-6, 7, delay) / 100, first * decay ** np.arange(5 - delay) + 1e-9].round(2) + 0.0
    sd_x, sd_y, rise = pick(rng, 1, 2.5, 0.5), pick(rng, 3, 6), pick(rng, 2, 5)
    beta, delta, edge = first * sd_y / sd_x, r[delay + 1] / first, 1.96 / math.sqrt(n)
    later = rise * beta * (1 + delta + delta**2)

    def at_lag(lag: Any) -> Any:
        return sum((lag == k) * value for k, value in enumerate(r))

    return Question(
        statement=rf"""
            An input $x_t$ and an output $y_t$, of {n} values each, have both been passed through the filter
            that whitens the input. The filtered input has standard deviation {num(sd_x)}, and the filtered
            output {num(sd_y)}. In their sample CCF, lag $k$ pairs $x_t$ with $y_{{t+k}}$.

            {table({"Lag $k$": range(5), "CCF": r})}

            The model to be fitted is

            $$y_t = \frac{{\beta B^b}}{{1 - \delta B}}\,x_t + \eta_t.$$
            """,
        hint="After prewhitening, the CCF is the impulse response on another scale.",
        parts=[
            Part(
                "Identify the delay $b$.",
                answer=delay,
                mistakes={
                    delay + 1: "The lags start from 0.",
                    delay - 1: "That correlation is inside the band.",
                },
                solution=rf"""
                    The first correlation outside $\pm 1.96 / \sqrt{{{n}}} = \pm {num(edge)}$ is at lag
                    {delay}.
                    """,
            ),
            Part(
                r"Estimate $\beta$.",
                answer=beta,
                follow=lambda a: at_lag(a) * sd_y / sd_x,
                tolerance=0.005,
                mistakes={
                    first: "That is a correlation. Put the units back.",
                    first * sd_x / sd_y: ("The ratio of standard deviations is upside down.", 1),
                },
                solution=[
                    r"By (14.8), $\beta$ is the impulse response $a_b$.",
                    rf"By (14.7) that is ${num(first)} \times {num(sd_y)} / {num(sd_x)} = {num(beta)}$.",
                ],
            ),
            Part(
                r"Estimate $\delta$ from the correlations at lags $b$ and $b + 1$.",
                answer=delta,
                follow=lambda a: at_lag(a + 1) / at_lag(a),
                tolerance=0.002,
                mistakes={1 / delta: "The ratio is upside down: the response dies away."},
                solution=rf"""
                    Each weight is $\delta$ times the last, so
                    $\hat\delta = {num(r[delay + 1])} / {num(first, bracket=True)} = {num(delta, 4)}$.
                    """,
            ),
            Part(
                f"""
                The input rises by {num(rise)}, and stays there. How far has the output moved $b + 2$ steps
                later?
                """,
                answer=later,
                follow=lambda b, c: rise * b * (1 + c + c**2),
                tolerance=0.1,
                mistakes={
                    rise * beta * delta**2: "That is the response to a pulse. A step's effects add up.",
                    rise * beta * (1 + delta): ("By then three weights have acted.", 1),
                },
                solution=[
                    r"""
                    By (14.11), three weights have acted by then: $\beta\,(1 + \delta + \delta^2)$ for each
                    unit.
                    """,
                    rf"That makes ${num(rise)} \times {num(later / rise, bracket=True)} = {num(later, 2)}$.",
                ],
            ),
            Part(
                "How far does it move in the long run?",
                answer=rise * beta / (1 - delta),
                follow=lambda b, c: rise * b / (1 - c),
                tolerance=0.3,
                mistakes={beta / (1 - delta): ("That is for a rise of one unit.", 0.5)},
                solution=rf"""
                    The weights add up to $\beta / (1 - \delta)$, so it moves by
                    ${num(rise)} \times {num(beta, bracket=True)} / {num(1 - delta, 4)}
                    = {num(rise * beta / (1 - delta), 2)}$.
                    """,
            ),
            Part(
                r"""
                Let $y_t = \sum_{j \ge 0} a_j x_{t-j} + \eta_t$, where $x_t$ is white noise and independent of
                $\eta_t$. Show that $\gamma_{xy}(k)$ is proportional to $a_k$.
                """,
                solution=[
                    r"""
                    The noise drops out of the covariance, so
                    $\operatorname{Cov}(x_t, y_{t+k}) = \sum_j a_j \gamma_x(k - j)$.
                    """,
                    r"For white noise only the term with $j = k$ is left, which is $a_k \gamma_x(0)$.",
                ],
            ),
        ],
    )
