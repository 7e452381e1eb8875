"""Chapter 11: transfer functions."""

import math

import numpy as np
from numpy.random import RandomState
from tsbook import colours
from tsbook.practice import Panel, Part, Question, code, line, need, num, pick, template, terms, time_plot

from .blackboard import polynomial, total
from .drawing import one_of, shuffled, simulate


def _power(lag: int) -> str:
    return "B" if lag == 1 else f"B^{{{lag}}}"


def _factor(weight: float, lag: int = 1) -> str:
    return f"({polynomial(weight, step=lag)})"


def _squared_gain(weight: float, lag: int, f: float) -> float:
    """That of 1 + weight B^lag."""
    return 1 + weight**2 + 2 * weight * math.cos(2 * math.pi * lag * f)


def _cosine_series(weight: float, lag: int = 1) -> str:
    return terms((1 + weight**2, ""), (2 * weight, rf"\cos {2 * lag}\pi f"))


@template(11, "Filter a wave", "routine")
def filter_a_wave(rng: RandomState) -> Question:
    weight, lag = pick(rng, 0.4, 1, 0.1, signed=True), int(pick(rng, 1, 4))
    height, period = pick(rng, 2, 10), one_of(rng, [3, 5, 6, 8, 10, 12])
    need(lag % period)
    squared, cosine = _squared_gain(weight, lag, 1 / period), math.cos(2 * math.pi * lag / period)
    need(squared > 0.3)
    return Question(
        statement=rf"""
            The wave $x_t = {num(height)} \cos(2\pi t / {period})$ passes through the filter
            $u_t = {terms((1, "x_t"), (weight, f"x_{{t-{lag}}}"))}$. What is the amplitude of the output?
            """,
        answer=height * squared**0.5,
        tolerance=0.05,
        mistakes={
            height * squared: "You multiplied by the squared gain. That acts on a variance, not a height.",
            height * abs(1 + weight): "You added the weights, which gives the gain at frequency zero only.",
            height * _squared_gain(-weight, lag, 1 / period) ** 0.5: "Check the sign of the cosine's term.",
        },
        hint="Write the squared gain as a cosine series. The frequency is one over the period.",
        solution=rf"""
            The weights 1 and ${num(weight)}$ stand at lags 0 and {lag}, so by (11.4)

            $$|A(f)|^2 = {_cosine_series(weight, lag)}.$$

            At $f = 1/{period}$ the cosine is ${num(cosine)}$, and the squared gain is ${num(squared)}$. The
            gain is its square root, ${num(squared**0.5)}$, and the amplitude ${num(height)}$ is multiplied
            by that to give ${num(height * squared**0.5, 2)}$.
            """,
    )


@template(11, "Find the wave that a filter removes")
def find_the_period_removed(rng: RandomState) -> Question:
    outer, middle = pick(rng, 2, 8), pick(rng, 1, 14, signed=True)
    cosine = -middle / (2 * outer)
    need(0.15 < abs(cosine) < 0.9)
    angle = math.acos(cosine)
    period = 2 * math.pi / angle
    response = terms((middle, ""), (2 * outer, r"\cos 2\pi f"))
    mistakes = {
        1 / period: "That is the frequency. The question asks for the period.",
        2 * math.pi / (math.pi - angle): "Check the sign of the cosine at which the response is zero.",
        1 / angle: r"You took the angle for the frequency. The angle is $2\pi f$.",
    }
    if abs(cosine) < 0.5:
        mistakes[2 * math.pi / math.acos(2 * cosine)] = r"You lost a 2: $z + 1/z$ is twice the cosine."
    return Question(
        statement=f"""
            The filter $u_t = {terms((outer, "x_t"), (middle, "x_{t-1}"), (outer, "x_{t-2}"))}$ is applied to
            a monthly series. It removes one wave completely. What is the period of that wave, in months?
            """,
        answer=period,
        tolerance=0.1,
        mistakes=mistakes,
        hint="Take a factor $z$ out of the frequency response, and pair $z$ with $1/z$.",
        solution=rf"""
            By (11.2) and (10.8), the frequency response is

            $$
            \begin{{aligned}}
            A(f) &= z\,[\,{terms((middle, ""), (outer, "(z + 1/z)"))}\,] \\
            &= z\,[\,{response}\,].
            \end{{aligned}}
            $$

            Since $|z| = 1$, this is zero only where $\cos 2\pi f = {num(cosine)}$. The angle $2\pi f$ is then
            ${num(angle)}$ radians, so $f = {num(1 / period, 4)}$ and the period is $1/f = {num(period, 2)}$
            months.
            """,
    )


@template(11, "Evaluate a transfer function")
def evaluate_a_transfer_function(rng: RandomState) -> Question:
    phi = one_of(rng, [1, pick(rng, 0.3, 0.9, 0.1, signed=True)])
    theta, lag = pick(rng, 0.3, 0.8, 0.1, signed=True), one_of(rng, [1, 4, 12])
    period, variance = one_of(rng, [3, 5, 8, 9, 10]), pick(rng, 2, 9)
    top, bottom = _squared_gain(-phi, 1, 1 / period), _squared_gain(theta, lag, 1 / period)
    value = top / bottom
    need(bottom > 0.4 and value > 0.3)
    return Question(
        statement=rf"""
            A series follows ${_factor(-phi)}\,y_t = {_factor(theta, lag)}\,\varepsilon_t$, with
            $\sigma^2 = {num(variance)}$. Find the model's transfer function $T(f)$ at $f = 1/{period}$.
            """,
        answer=value,
        tolerance=float(f"{max(value / 50, 0.02):.1g}"),
        mistakes={
            1 / value: "That is upside down: it belongs to the filter from the shocks to the series.",
            variance / value: "That is the spectrum, or pseudo-spectrum, at this frequency.",
            value**0.5: "That is the gain. A transfer function is a squared gain.",
            top / _squared_gain(-theta, lag, 1 / period): "Check the sign of the cosine in the MA factor.",
        },
        hint="Which filter turns the series into its shocks? Take its factors one at a time.",
        solution=rf"""
            The filter from the series to the shocks is ${_factor(-phi)} / {_factor(theta, lag)}$. By (11.8)
            and (11.4),

            $$T(f) = \frac{{{_cosine_series(-phi)}}}{{{_cosine_series(theta, lag)}}}.$$

            At $f = 1/{period}$ this is ${num(top)} / {num(bottom)} = {num(value)}$. The variance of the
            shocks plays no part.
            """,
    )


@template(11, "Name a model from its transfer function")
def read_a_transfer_function(rng: RandomState) -> Question:
    phi, seasonal = pick(rng, 0.3, 0.6, 0.1, signed=True), pick(rng, 0.4, 0.8, 0.1, signed=True)
    period, other = shuffled(rng, [4, 6, 8, 12])[:2]
    f = np.arange(193) / 384
    curve = [_squared_gain(-phi, 1, x) * _squared_gain(-seasonal, period, x) for x in f]

    def model(phi: float, seasonal: float, period: int) -> str:
        return rf"${_factor(-phi)}{_factor(-seasonal, period)}\,y_t = \varepsilon_t$"

    ends = f"${num((1 - phi) ** 2)}$ at $f = 0$ to ${num((1 + phi) ** 2)}$ at $f = 1/2$"
    return Question(
        statement="The figure shows the transfer function $T(f)$ of one of these models. Which?",
        answer=model(phi, seasonal, period),
        mistakes={
            model(-phi, -seasonal, period): "You read the curve as a spectrum. A transfer function dips "
            "where the spectrum peaks.",
            model(phi, -seasonal, other): "Its dips would be differently spaced, and its ripple would start "
            "the other way up.",
            model(-phi, seasonal, other): "Its dips would be differently spaced, and its tilt reversed.",
        },
        figure=[Panel([line(f, curve, colours.forecast)], "frequency", "T(f)")],
        hint="Squared gains multiply. One factor sets the overall tilt, and the other makes the ripple.",
        solution=rf"""
            The ripple repeats every $1/{period}$ in frequency, so the seasonal lag is {period}. It starts
            from a {"dip" if seasonal > 0 else "peak"} at $f = 0$, as does the squared gain of
            ${_factor(-seasonal, period)}$, which is ${_cosine_series(-seasonal, period)}$.

            The ripples grow {"taller" if phi > 0 else "shorter"} from left to right. That is the work of
            ${_factor(-phi)}$, whose squared gain goes from {ends}. So the model is
            {model(phi, seasonal, period)}.
            """,
    )


@template(11, "Pass noise through two filters", "hard")
def chain_two_filters(rng: RandomState) -> Question:
    m, lag, variance = int(pick(rng, 3, 8)), int(pick(rng, 1, 4)), pick(rng, 10, 90, 10)
    need(lag < m)
    order = one_of(rng, [("averaged", "differenced"), ("differenced", "averaged")])
    steps = {
        "averaged": f"each value is replaced by the average of the latest {m}",
        "differenced": f"the filter $1 - {_power(lag)}$ is applied",
    }
    answer = variance * 2 * lag / m**2
    total = " + ".join(["1", "B", *[r"\dots"] * (m > 3), _power(m - 1)])
    return Question(
        statement=f"""
            White noise with variance {num(variance)} goes through two filters in series. First
            {steps[order[0]]}, and then {steps[order[1]]}. Find the variance of the result.
            """,
        answer=answer,
        tolerance=0.05,
        mistakes={
            variance * 2 / m: "You multiplied by what each filter does to the variance of white noise. "
            "The input of the second filter is not white.",
            variance * (2 + 1 / m): "You added the effects of the two filters.",
            variance * 2 * lag / m: "The weights have to be squared before you add them up.",
            0: "The weights add up to zero, but that gives only the spectrum at frequency zero.",
        },
        hint="Multiply the two polynomials in $B$ to get the weights of a single filter. Many cancel.",
        solution=rf"""
            The order makes no difference. Together the filters are

            $$\tfrac1{{{m}}}\,({total})(1 - {_power(lag)}).$$

            The middle terms cancel, which leaves {2 * lag} weights: half of them are $1/{m}$ and half are
            $-1/{m}$. The variance is the area under the spectrum (11.3). The cosines in (11.4) have no area,
            so it is $\sigma^2 c_0$, where $c_0$ is the sum of the squared weights:

            $${num(variance)} \times {2 * lag} / {m}^2 = {num(answer)}.$$

            It is the squared gains that multiply, frequency by frequency, and not their areas.
            """,
    )


@template(11, "Measure a hidden wave", "hard")
def measure_a_hidden_wave(rng: RandomState) -> Question:
    n, j = 60, one_of(rng, [5, 6, 7, 14, 15, 18, 20, 24])
    gain = 2 * math.sin(math.pi * j / n)
    wave = pick(rng, 3, 5, 0.5) / gain * np.cos(2 * np.pi * (j * np.arange(n + 1) / n + rng.uniform()))
    y = (200 + wave + simulate(rng, n + 1, mean=pick(rng, 1, 2, signed=True), sigma=2, d=1)).round(1)
    heights = np.abs(np.fft.rfft(np.diff(y))[1:]) ** 2 / n
    need(heights[j - 1] > 3 * np.delete(heights, j - 1).max())
    seen = 2 * (heights[j - 1] / n) ** 0.5
    return Question(
        statement=f"""
            This series is a random walk with drift, plus one sinusoid. Difference it, and find the tallest
            value in the periodogram of the {n} differences. From that value, estimate the amplitude of the
            sinusoid in the **original** series.

            {code(1, y=y)}
            """,
        answer=seen / gain,
        tolerance=0.05,
        mistakes={
            seen: "That is the amplitude in the differences. Differencing has changed it.",
            seen * gain: "You applied the difference's gain again, where you needed to undo it.",
            seen / gain**2: "You divided an amplitude by the squared gain.",
        },
        figure=[time_plot(y, y_label="y")],
        hint="A wave of amplitude $R$ gives a periodogram of height $n R^2/4$. What did the difference do "
        "to this wave?",
        solution=rf"""
            Given the differences, `ts.periodogram` finds a peak of height ${num(heights[j - 1], 1)}$ at
            $f = {j}/{n}$. By (10.12) the height is $n R^2 / 4$, so in the differences the wave has amplitude

            $$R = 2 \sqrt{{{num(heights[j - 1], 1)} / {n}}} = {num(seen)}.$$

            By (11.5) the difference has squared gain $2\,(1 - \cos 2\pi f) = {num(gain**2)}$ there, and so
            gain ${num(gain)}$. Before differencing, the amplitude was
            ${num(seen)} / {num(gain)} = {num(seen / gain, 2)}$.
            """,
    )


@template(11, "Design a filter, and count its cost", "hard")
def design_a_filter_in_full(rng: RandomState) -> Question:
    unwanted, wanted = one_of(rng, [2.5, 3, 3.5, 5, 7]), one_of(rng, [10, 12, 16, 20, 24])
    size, phi, sigma2 = pick(rng, 2, 9), pick(rng, 0.3, 0.7, 0.1, signed=True), pick(rng, 2, 8)
    weight, cosine = -2 * math.cos(2 * math.pi / unwanted), math.cos(2 * math.pi / wanted)
    gain = weight + 2 * cosine
    before = sigma2 / (1 + phi**2 - 2 * phi * cosine)
    return Question(
        statement=rf"""
            A series $x_t$ is the sum of three things: a hum with period {num(unwanted)}, a signal
            ${num(size)} \cos (2\pi t / {wanted})$, and AR(1) noise with $\phi = {num(phi)}$ and
            $\sigma^2 = {num(sigma2)}$. It is to be passed through the filter

            $$u_t = x_t + b\,x_{{t-1}} + x_{{t-2}}.$$
            """,
        hint="""
            The weights are symmetric. Take a factor of $z$ out of $1 + bz + z^2$, and what is left is real.
            """,
        parts=[
            Part(
                "Find the $b$ that removes the hum completely.",
                answer=weight,
                tolerance=0.002,
                mistakes={
                    -weight: ("The sign has slipped.", 1),
                    weight / 2: (r"$z + 1/z$ is twice the cosine.", 1),
                },
                solution=[
                    r"By (11.2) and (10.8), $A(f) = z\,(b + 2 \cos 2\pi f)$, where $|z| = 1$.",
                    rf"""
                    That vanishes at the hum if $b = -2 \cos (2\pi / {num(unwanted)}) = {num(weight, 4)}$.
                    """,
                ],
            ),
            Part(
                "Find that filter's squared gain at the frequency of the signal.",
                answer=gain**2,
                follow=lambda a: (a + 2 * cosine) ** 2,
                tolerance=0.02,
                mistakes={
                    gain: ("That is the gain, not yet squared.", 0.5),
                    2 + weight**2: "That is the sum of the squared weights, which ignores the frequency.",
                },
                solution=rf"""
                    At $f = 1/{wanted}$ it is $({total(weight, 2 * cosine, places=4)})^2 = {num(gain**2)}$.
                    """,
            ),
            Part(
                "What is the amplitude of the signal after the filter?",
                answer=size * gain,
                follow=lambda b: size * np.sqrt(b),
                tolerance=0.1,
                mistakes={
                    size * gain**2: "An amplitude is multiplied by the gain, and a variance by its square."
                },
                solution=rf"It is ${num(size)} \sqrt{{{num(gain**2)}}} = {num(size * gain, 2)}$.",
            ),
            Part(
                "Find the spectrum of the filtered noise at the frequency of the signal.",
                answer=before * gain**2,
                follow=lambda b: before * b,
                tolerance=max(before * gain**2 / 100, before / 100, 0.05),
                mistakes={
                    before: ("That is the spectrum before the filter.", 1),
                    before * gain: ("A spectrum is multiplied by the squared gain.", 1),
                },
                solution=[
                    rf"""
                    By (10.10) the noise has $g = {num(sigma2)} / {num(sigma2 / before, 4)} = {num(before)}$
                    there.
                    """,
                    rf"""
                    By (11.3) the filter makes that
                    ${num(gain**2)} \times {num(before)} = {num(before * gain**2, 2)}$.
                    """,
                ],
            ),
            Part(
                r"""
                Find the squared gain of the seasonal difference $1 - B^s$, and deduce the frequencies that it
                removes.
                """,
                solution=[
                    r"It is $(1 - z^s)(1 - z^{-s}) = 2 - (z^s + z^{-s}) = 2\,(1 - \cos 2\pi s f)$.",
                    """
                    That is zero when $sf$ is a whole number: at $f = 0$, at $1/s$, and at each of its
                    harmonics.
                    """,
                ],
            ),
        ],
    )
