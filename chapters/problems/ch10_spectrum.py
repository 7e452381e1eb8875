"""Chapter 10: the spectrum."""

import math
from typing import Any

import numpy as np
from numpy.random import RandomState
from scipy import special
from tsbook import colours
from tsbook.practice import Panel, Part, Question, code, line, need, num, pick, table, template, terms

from .blackboard import continued, display, inline
from .drawing import one_of

COSINE = r"\cos 2\pi f"
# The lower and upper 2.5% points of chi-squared, by degrees of freedom.
POINTS = {3: (0.216, 9.35), 5: (0.831, 12.83), 6: (1.237, 14.45), 10: (3.247, 20.48)}


@template(10, "Find where a fast rhythm appears", "routine")
def find_an_alias(rng: RandomState) -> Question:
    period, step, unit = (
        int(pick(rng, 5, 12)),
        int(pick(rng, 4, 30)),
        one_of(rng, ["minutes", "hours", "days"]),
    )
    whole = round(step / period)
    f = abs(step / period - whole)
    need(whole and 0.105 < f < 0.47 and not math.isclose(1 / f, period))
    return Question(
        statement=f"""
            A rhythm is a sinusoid with a period of {period} {unit}. You observe it once every {step} {unit}.
            What will its period seem to be, in {unit}?
            """,
        answer=step / f,
        mistakes={
            step / (1 - f): "That wave fits the observations, but a slower one fits them too.",
            period: "That is the true period, and it is too short to be seen at this spacing.",
            1 / f: f"That is the period in observations. Turn it into {unit}.",
            f: "That is the frequency, in cycles per observation.",
        },
        hint="How many cycles pass between observations? Neither whole cycles nor direction can be seen.",
        solution=f"""
            The rhythm makes ${step}/{period} = {num(step / period)}$ cycles between observations. Its alias
            between 0 and $1/2$ is the distance from that to the nearest whole number, {whole}, which is
            $f = {num(f, 4)}$. The period seems to be $1/f = {num(1 / f)}$ observations, or
            {num(step / f, 1)} {unit}.
            """,
    )


@template(10, "Evaluate the spectrum of an ARMA(1,1)", "routine")
def evaluate_an_arma_spectrum(rng: RandomState) -> Question:
    phi, theta = pick(rng, 0.3, 0.7, 0.1, signed=True), pick(rng, 0.2, 0.8, 0.1, signed=True)
    sigma2, period = pick(rng, 2, 5), one_of(rng, [3, 5, 6, 8, 12])
    need(abs(phi + theta) > 0.15 and phi != theta)
    c = math.cos(2 * math.pi / period)

    def modulus(a: float, cosine: float = c) -> float:
        return 1 + a**2 + 2 * a * cosine

    above, below, no_turn = modulus(theta), modulus(-phi), math.cos(1 / period)
    return Question(
        statement=rf"""
            A series follows {inline([phi], [theta])}, with $\sigma^2 = {num(sigma2)}$. Find its spectrum
            $g(f)$ at the frequency of a cycle that takes {period} observations.
            """,
        answer=sigma2 * above / below,
        mistakes={
            sigma2 * modulus(-theta) / below: r"Check the sign in the numerator: $\theta(z) = 1 + \theta z$.",
            sigma2 * above / modulus(phi): r"Check the sign in the denominator: $\phi(z) = 1 - \phi z$.",
            sigma2 * modulus(theta, no_turn) / modulus(-phi, no_turn): r"The angle is $2\pi f$, not $f$.",
            above / below: "You left out the variance of the shocks.",
        },
        hint=r"On the unit circle, $|1 + a z|^2 = 1 + a^2 + 2a \cos 2\pi f$.",
        solution=rf"""
            The frequency is $f = 1/{period}$, so $\cos 2\pi f = {num(c)}$. As in (10.6) and (10.10),

            $$\begin{{aligned}} |\theta(z)|^2 &= {terms((1 + theta**2, ""), (2 * theta, COSINE))}
            = {num(above)}, \\
            |\phi(z)|^2 &= {terms((1 + phi**2, ""), (-2 * phi, COSINE))} = {num(below)}. \end{{aligned}}$$

            By (10.9),
            $g(f) = {num(sigma2)} \times {num(above)} / {num(below)} = {num(sigma2 * above / below, 2)}$.
            """,
    )


@template(10, "Match a spectrum to its model")
def match_a_spectrum_to_its_model(rng: RandomState) -> Question:
    a, b, c = pick(rng, 0.6, 0.8, 0.05), pick(rng, 0.5, 0.9, 0.1), pick(rng, 0.7, 1.2, 0.1)
    phi2, f = pick(rng, -0.8, -0.6, 0.1), np.linspace(0, 0.5, 121)
    z, spectra, shapes = np.exp(-2j * np.pi * f), {}, {}
    for sign, end in ((1, "0"), (-1, "1/2")):
        peak = math.acos(sign * c * (phi2 - 1) / (4 * phi2)) / (2 * math.pi)
        for phi, theta, shape in (
            (
                [sign * a],
                [],
                f"By (10.10), that AR(1) has a peak at $f = {end}$, of height {num((1 - a) ** -2, 1)}.",
            ),
            (
                [],
                [sign * b],
                f"By (10.6), that MA(1) has a broad hump at $f = {end}$, of height {num((1 + b) ** 2, 1)}.",
            ),
            (
                [sign * c, phi2],
                [],
                f"By (10.11), that AR(2) has its peak at $f = {num(peak, 2)}$, away from both ends.",
            ),
        ):
            ratio = np.polyval([*theta, 1], z) / (1 - z * np.polyval(phi[::-1], z))
            spectra[inline(phi, theta)], shapes[inline(phi, theta)] = abs(ratio) ** 2, shape
    right = one_of(rng, list(spectra))
    g = spectra[right]
    return Question(
        statement=r"The figure shows the spectrum of one of these models, with $\sigma^2 = 1$. Which?",
        figure=[Panel([line(f, g, colours.forecast)], "frequency f", "g(f)", y_range=(0, 1.08 * g.max()))],
        answer=right,
        mistakes={model: shape for model, shape in shapes.items() if model != right},
        hint="Where is the curve highest, and how high is it there? At the two ends, $z$ is $1$ and $-1$.",
        solution=f"""
            The model is {right}. {shapes[right]}

            To tell them apart, see that only the AR(2)s can peak between the ends, and that these MA(1)s
            stay below 4 while the AR(1)s rise far above it. A positive coefficient at lag 1 moves the
            variance to low frequencies, and a negative one to high.
            """,
    )


@template(10, "Find the wave in your own series")
def find_a_hidden_wave(rng: RandomState) -> Question:
    n, j = one_of(rng, [48, 60, 72, 80]), int(pick(rng, 5, 16))
    angles = 2 * np.pi * j * np.arange(1, n + 1) / n
    wave = pick(rng, 2.5, 4.5, 0.5) * np.cos(angles + rng.uniform(0, 2 * np.pi))
    y = (pick(rng, 20, 60) + wave + 3 * rng.standard_normal(n)).round(1)
    power = abs(np.fft.rfft(y - y.mean())) ** 2 / n
    need(power[j] > 2 * np.delete(power, j).max())
    amplitude = 2 * math.sqrt(power[j] / n)
    for_period = {
        j / n: "That is the frequency.",
        j: "That is the number of cycles in the whole series.",
        n / (j - 1): "You are one Fourier frequency out. The transform's first entry is for $j = 0$.",
    }
    for_amplitude = {
        power[j]: "That is the height of the periodogram, which grows with $n$.",
        amplitude / 2: "The periodogram is $n/4$ times the squared amplitude. Check that factor.",
        amplitude**2: "That is the square of the amplitude.",
    }
    wanted, answer, mistakes = one_of(
        rng, [("period", n / j, for_period), ("amplitude", amplitude, for_amplitude)]
    )
    return Question(
        statement=f"""
            These {n} values are a constant, plus one sinusoid at a Fourier frequency, plus noise. Find the
            wave with the periodogram, and give the estimate of its {wanted}.

            {code(y=y)}
            """,
        answer=answer,
        tolerance=0.03,
        mistakes=mistakes,
        hint="Use `ts.periodogram(y)`, or (10.12) with NumPy's `fft`, and find the highest value.",
        solution=rf"""
            The periodogram is highest at $j = {j}$, where it is {num(power[j], 1)}. No other value up to
            $f = 1/2$ is half as high. So the frequency is ${j}/{n}$, and the period is {num(n / j, 2)}.
            By (10.12), $I = n R^2 / 4$, and so the amplitude is
            $R = \sqrt{{4 \times {num(power[j], 1)} / {n}}} = {num(amplitude, 2)}$.
            """,
    )


@template(10, "Put limits on a smoothed periodogram")
def bound_a_smoothed_periodogram(rng: RandomState) -> Question:
    first, m, upper = int(pick(rng, 8, 30)), int(pick(rng, 1, 2)), rng.randint(2)
    power, at = (1 + pick(rng, 5, 20) * rng.standard_exponential(6)).round(), int(pick(rng, 2, 3))
    span, used = 2 * m + 1, power[at - m : at + m + 1]
    nu, estimate, side = 2 * span, used.mean(), ("lower", "upper")[upper]
    point = POINTS[nu][1 - upper]
    low, high = zip(*POINTS.values(), strict=True)
    return Question(
        statement=f"""
            Here is part of a periodogram. Smooth it with a span of {span}, and find the {side} limit of the
            95% confidence interval for the spectrum at $f_{{{first + at}}}$.

            {table({"$j$": range(first, first + 6), "$I(f_j)$": power})}

            These are the lower and upper 2.5% points of chi-squared.

            {table({"Degrees of freedom": POINTS, "Lower": low, "Upper": high})}
            """,
        answer=nu * estimate / point,
        mistakes={
            span * estimate / POINTS[span][1 - upper]: (
                "Each value of the periodogram brings two degrees of freedom, not one."
            ),
            nu * estimate / POINTS[nu][upper]: (
                "That is the other limit. A larger divisor gives a smaller result."
            ),
            estimate * POINTS[nu][upper] / nu: (
                r"It is $\nu \hat g / g$ that is chi-squared, so the point goes in the denominator."
            ),
            estimate: "That is the estimate itself.",
        },
        hint=r"Average the values around that frequency. Then $\nu \hat g / g$ lies between the two points.",
        solution=rf"""
            By (10.14), $\hat g = ({" + ".join(map(num, used))}) / {span} = {num(estimate, 2)}$, with
            $\nu = 2 \times {span} = {nu}$ degrees of freedom. In (10.15) the {side} limit has the
            {("upper", "lower")[upper]} point as its divisor, so it is
            ${nu} \times {num(estimate, 2)} / {point} = {num(nu * estimate / point, 2)}$.
            """,
    )


@template(10, "Find the share of variance in a band", "hard")
def share_the_variance_among_frequencies(rng: RandomState) -> Question:
    theta1, theta2 = pick(rng, 0.3, 0.9, 0.1, signed=True), pick(rng, 0.2, 0.6, 0.1, signed=True)
    period, slow = one_of(rng, [3, 4, 6, 8]), rng.randint(2)
    g0, g1, g2 = 1 + theta1**2 + theta2**2, theta1 * (1 + theta2), theta2
    angle = 2 * math.pi / period
    area = 2 * g0 / period + (2 * g1 * math.sin(angle) + g2 * math.sin(2 * angle)) / math.pi
    share = area / g0 if slow else 1 - area / g0
    spectrum = terms((g0, ""), (2 * g1, COSINE), (2 * g2, r"\cos 4\pi f"))
    return Question(
        statement=rf"""
            A series follows {inline([], [theta1, theta2])}, with $\sigma^2 = 1$. What proportion of its
            variance lies at periods {("shorter", "longer")[slow]} than {period} observations?
            """,
        answer=share,
        tolerance=0.005,
        mistakes={
            share / 2: "The negative frequencies hold as much again.",
            1 - share: "That is the rest of the variance. A long period is a low frequency.",
            share * g0: "That is the variance in the band. Divide it by the whole.",
            2 / period if slow else 1 - 2 / period: (
                "That is the share for white noise, whose spectrum is flat."
            ),
        },
        hint="Write the spectrum as a sum of cosines. Variance is area under it.",
        solution=rf"""
            The autocovariances at lags 0, 1 and 2 are ${num(g0)}$, ${num(g1)}$ and ${num(g2)}$, so by (10.5)

            $$g(f) = {spectrum}.$$

            Periods longer than {period} are the frequencies from $-a$ to $a$, with $a = 1/{period}$. The area
            over them is

            $$2 a \gamma(0) + \frac{{2 \gamma(1) \sin 2\pi a + \gamma(2) \sin 4\pi a}}{{\pi}},$$

            which comes to {num(area, 4)}. The whole area is $\gamma(0)$, so the longer periods hold
            {num(area / g0)} of the variance, and the shorter ones {num(1 - area / g0)}.
            """,
    )


@template(10, "Check a model's peak against the periodogram", "hard", needs="chi-squared")
def check_a_spectral_peak(rng: RandomState) -> Question:
    phi1, phi2 = pick(rng, 0.3, 1, 0.1, signed=True), -pick(rng, 0.4, 0.7, 0.1)
    sigma2, span = pick(rng, 1, 4), one_of(rng, [3, 5, 7])
    cosine = phi1 * (phi2 - 1) / (4 * phi2)
    need(abs(cosine) < 0.8)
    peak = math.acos(cosine) / (2 * math.pi)
    sums = (1 + phi1**2 + phi2**2, -2 * phi1 * (1 - phi2), -2 * phi2)

    def modulus(f: Any) -> Any:
        return sums[0] + sums[1] * np.cos(2 * np.pi * f) + sums[2] * np.cos(4 * np.pi * f)

    height = sigma2 / modulus(peak)
    smoothed = round(height * one_of(rng, [0.12, 0.2, 0.7, 1, 1.5, 2.8]) + 1e-9, 1)
    nu = 2 * span
    low, high = (round(float(special.chdtri(nu, tail)), 3) for tail in (0.975, 0.025))
    lower, upper = nu * smoothed / high, nu * smoothed / low
    need(min(abs(math.log(height / limit)) for limit in (lower, upper)) > 0.1)
    above, inside, below = "It is too high", "It agrees with them", "It is too low"
    right = above if height > upper else below if height < lower else inside
    written = terms((sums[0], ""), (sums[1], r"\cos 2\pi f"))
    working = display(rf"|\phi(z)|^2 &= {written}", continued(terms((sums[2], r"\cos 4\pi f"))) + ".")
    return Question(
        statement=rf"""
            A series with mean zero is thought to follow {inline([phi1, phi2])}, with
            $\sigma^2 = {num(sigma2)}$.
            """,
        hint="""
            The spectrum is highest where $|\\phi(z)|^2$ is least. Each periodogram value has two degrees of
            freedom.
            """,
        parts=[
            Part(
                "At what frequency, in cycles per observation, does the model's spectrum peak?",
                answer=peak,
                tolerance=0.0009,
                mistakes={
                    2 * math.pi * peak: (r"That is in radians. Divide by $2\pi$.", 1),
                    0.5 - peak: ("The cosine has the wrong sign.", 1),
                },
                solution=[
                    rf"""
                    By (10.11), $\cos 2\pi f = {num(phi1 * (phi2 - 1))} / ({num(4 * phi2)})
                    = {num(cosine, 4)}$.
                    """,
                    rf"So $2\pi f = {num(2 * math.pi * peak, 4)}$, and $f = {num(peak, 4)}$.",
                ],
            ),
            Part(
                "Find the height of the spectrum there.",
                answer=height,
                follow=lambda a: sigma2 / modulus(a),
                tolerance=max(height / 100, 0.1),
                mistakes={
                    sigma2 * modulus(peak): ("The AR polynomial belongs in the denominator.", 1),
                    sigma2 / modulus(peak) ** 0.5: ("The modulus must be squared.", 1),
                },
                solution=[
                    rf"""
                    Multiply out $\phi(z)\,\phi(1/z)$, and use (10.8):

                    {working}
                    """,
                    rf"""
                    At the peak that is {num(modulus(peak), 4)}. By (10.9),
                    $g = {num(sigma2)} / {num(modulus(peak), 4)} = {num(height, 2)}$.
                    """,
                ],
            ),
            Part(
                f"""
                At that frequency the periodogram of the data, averaged over a span of {span} values, is
                {num(smoothed)}. With a table of chi-squared, find the lower limit of a 95% confidence
                interval for the spectrum.
                """,
                answer=lower,
                tolerance=0.03,
                mistakes={
                    upper: ("That is the upper limit. The larger point goes under the lower limit.", 1),
                    span * smoothed / special.chdtri(span, 0.025): (
                        "Each value brings two degrees of freedom.",
                        1,
                    ),
                },
                solution=[
                    rf"""
                    There are $\nu = 2 \times {span} = {nu}$ degrees of freedom, whose 2.5% points are
                    {num(low)} and {num(high)}.
                    """,
                    rf"""
                    By (10.15) the lower limit is
                    ${nu} \times {num(smoothed)} / {num(high)} = {num(lower, 2)}$.
                    """,
                ],
            ),
            Part(
                "Find the upper limit.",
                answer=upper,
                tolerance=max(upper / 100, 0.1),
                mistakes={2 * smoothed - lower: "The interval is not symmetric about the estimate."},
                solution=rf"It is ${nu} \times {num(smoothed)} / {num(low)} = {num(upper, 2)}$.",
            ),
            Part(
                "What do the data say of the height of the model's peak?",
                answer=right,
                follow={
                    above: lambda b, d: b > d,
                    inside: lambda b, c, d: (b >= c) & (b <= d),
                    below: lambda b, c: b < c,
                },
                mistakes={
                    words: "Set the model's height against the two limits."
                    for words in (above, inside, below)
                    if words != right
                },
                ordered=True,
                solution=f"""
                    The model's {num(height, 1)} lies
                    {({above: "above", inside: "inside", below: "below"})[right]} the interval from
                    {num(lower, 1)} to {num(upper, 1)}.
                    """,
            ),
            Part(
                r"""
                Starting from its autocovariances, derive the spectrum of an MA(1). For which sign of $\theta$
                is it highest at $f = 0$?
                """,
                solution=[
                    r"""
                    Here $\gamma(0) = \sigma^2 (1 + \theta^2)$, $\gamma(1) = \sigma^2 \theta$, and the rest
                    are zero.
                    """,
                    r"""
                    So
                    $g(f) = \gamma(0) + 2 \gamma(1) \cos 2\pi f$, which is
                    $\sigma^2 (1 + \theta^2 + 2\theta \cos 2\pi f)$.
                    """,
                    r"""
                    The cosine falls from $f = 0$ to $f = 1/2$, so $g$ is highest at zero when $\theta > 0$.
                    """,
                ],
            ),
        ],
    )
