"""Chapter 2: ARMA models."""

import numpy as np
from numpy.random import RandomState
from tsbook.practice import Part, Question, code, correlogram, need, num, pick, template, terms

from .blackboard import display, equation, inline, polynomial, products, solve_for_theta, total
from .drawing import model_acf, one_of, partials, sample_acf, shuffled, simulate


@template(2, "Which AR(2) is stationary?", "routine")
def choose_the_stationary_ar2(rng: RandomState) -> Question:
    def near_a_side(side: int, beyond: float) -> tuple[float, float]:
        phi2 = pick(rng, -0.8, 0.6, 0.2) + 0.1
        return side * (1 - phi2 + beyond), phi2

    first, second = near_a_side(one_of(rng, [1, -1]), -pick(rng, 0.1, 0.2, 0.1))
    (a, b), (c, d) = (near_a_side(side, pick(rng, 0.1, 0.3, 0.1)) for side in (1, -1))
    e, f = pick(rng, 0.2, 1.4, 0.1, signed=True), -pick(rng, 1.1, 1.3, 0.1)

    failures = {
        inline([a, b]): rf"$\phi_1 + \phi_2 = {num(a + b)}$, which is not below 1",
        inline([c, d]): rf"$\phi_2 - \phi_1 = {num(d - c)}$, which is not below 1",
        inline([e, f]): rf"$\phi_2 = {num(f)}$, which is not above $-1$",
    }
    others = "\n".join(f"- {name} has {why}." for name, why in failures.items())
    return Question(
        statement="Just one of these models is stationary. Which?",
        answer=inline([first, second]),
        mistakes={
            name: f"That model is outside the triangle. It has {why}." for name, why in failures.items()
        },
        hint="The sizes of the coefficients do not settle it. Try all three sides of the triangle (2.8).",
        solution=rf"""
            The model {inline([first, second])} meets all three conditions of (2.8), since
            $\phi_1 + \phi_2 = {num(first + second)}$ and $\phi_2 - \phi_1 = {num(second - first)}$ are below
            1, and $\phi_2 = {num(second)}$ is above $-1$. Each of the others fails one of them.

            {others}
            """,
    )


ORDERS = {"AR(1)": (1, 0), "AR(2)": (2, 0), "MA(1)": (0, 1), "MA(2)": (0, 2), "ARMA(1,1)": (1, 1)}


def _signature(name: str) -> str:
    p, q = ORDERS[name]
    acf = "tails off" if p else f"cuts off after lag {q}"
    pacf = "tails off" if q else f"cuts off after lag {p}"
    return f"an ACF that {acf}, and a PACF that {pacf}"


@template(2, "Name a model from its ACF and PACF", "routine")
def read_a_true_acf_and_pacf(rng: RandomState) -> Question:
    right, sign = one_of(rng, list(ORDERS)), one_of(rng, [1, -1])
    p, q = ORDERS[right]
    size, other = sign * pick(rng, 0.7, 0.9, 0.05), pick(rng, 0.6, 0.85, 0.05)
    phi = [[], [size], [1.3 * size, -other]][p]
    theta = [[], [sign * (other + 0.05)], [1.3 * size, other]][q]
    rho = model_acf(10, phi, theta)
    alpha = partials(rho)
    # What tails off must be seen to do so, and what cuts off must be seen to stop.
    need(np.abs(rho[3:]).max() > 0.15 if p else abs(rho[q]) > 0.2)
    need(np.abs(alpha[2:]).max() > 0.15 if q else abs(alpha[p - 1]) > 0.2)
    rivals = shuffled(rng, [name for name in ORDERS if name != right])[:3]
    if not q:
        last = rf"The last stem of the PACF is the last coefficient, $\phi_{p} = {num(phi[-1])}$."
    elif not p:
        last = f"Values more than {['one step', 'two steps'][q - 1]} apart have no shock in common."
    else:
        last = "Neither plot gives the orders of a mixed model, but it is the only mixed model on offer."
    return Question(
        statement="These are the true ACF and PACF of a model, from lag 1. Which kind of model is it?",
        answer=right,
        mistakes={name: f"An {name} has {_signature(name)}." for name in rivals},
        hint="Does either function become exactly zero and stay there? Which one, and after which lag?",
        solution=f"The plots show {_signature(right)}. That is the signature of an {right}. {last}",
        figure=[correlogram(rho[1:]), correlogram(alpha, "PACF")],
    )


@template(2, "The variance of an AR(2)")
def find_the_variance_of_an_ar2(rng: RandomState) -> Question:
    phi1, phi2 = pick(rng, 0.3, 1.1, 0.1, signed=True), pick(rng, -0.6, 0.4, 0.1)
    rho1 = phi1 / (1 - phi2)
    rho2 = phi1 * rho1 + phi2
    left, variance, c = 1 - phi1 * rho1 - phi2 * rho2, pick(rng, 2, 9), pick(rng, 1, 9)
    need(abs(phi2) > 0.15 and abs(rho1) < 0.85 and left > 0.31 and abs(phi1**2 + phi2**2 - 1) > 0.05)
    working = display(
        rf"\rho_1 &= {num(phi1)} / {num(1 - phi2)} = {num(rho1)},",
        rf"\rho_2 &= {products((phi1, rho1), (phi2, 1))}",
        f"&= {num(rho2)}.",
    )
    share = display(f"& {products((-phi1, rho1), (-phi2, rho2), start=1)}", rf"& \quad = {num(left)},")
    return Question(
        statement=rf"""
            A stationary series follows

            {equation([phi1, phi2], c=c)}

            with $\sigma^2 = {num(variance)}$. Find the variance of $y_t$.
            """,
        answer=variance / left,
        tolerance=0.03 * variance / left,
        mistakes={
            variance / (1 - phi1**2 - phi2**2): "You treated $y_{t-1}$ and $y_{t-2}$ as uncorrelated.",
            variance / (1 - phi1 - phi2): "That divisor belongs to the mean. The variance needs the ACF.",
            variance * left: r"You multiplied $\sigma^2$ by what should divide it.",
            variance / (1 - rho1**2): "That is the formula for an AR(1), which leaves out the second lag.",
        },
        hint=r"Find $\rho_1$ and $\rho_2$ from the Yule-Walker equations (2.9), using $\rho_{-1} = \rho_1$.",
        solution=rf"""
            The intercept affects only the mean. At lag 1, (2.9) says that $\rho_1 = \phi_1 + \phi_2 \rho_1$,
            so $\rho_1 = \phi_1 / (1 - \phi_2)$. At lag 2 it gives $\rho_2 = \phi_1 \rho_1 + \phi_2 \rho_0$:

            {working}

            The variance is $\sigma^2$ divided by $1 - \phi_1 \rho_1 - \phi_2 \rho_2$. That divisor is

            {share}

            so $\gamma(0) = {num(variance)} / {num(left)} = {num(variance / left, 2)}$.
            """,
    )


@template(2, "Is there a common factor?")
def cancel_a_common_factor(rng: RandomState) -> Question:
    common, ar, ma = (one_of(rng, [1, -1]) * size for size in (rng.permutation(8)[:3] + 2) / 10)
    p, q = one_of(rng, [(1, 1), (1, 1), (1, 0), (0, 1)])
    # One time in four, the two factors only look alike.
    ar, ma, partner = ar * p, ma * q, common * one_of(rng, [1, 1, 1, -1])
    phi, theta = [common + ar, -common * ar], [-partner - ma, partner * ma]

    def reduced(phi: float, theta: float) -> str:
        values = [rf"$\phi = {num(phi)}$"] * p + [rf"$\theta = {num(theta)}$"] * q
        return f"An {'ARMA(1,1)' if p and q else 'AR(1)' if p else 'MA(1)'} with {' and '.join(values)}"

    def factored(*roots: float) -> str:
        return "".join(f"({polynomial(-root)})" for root in roots if root)

    whole = f"An ARMA({p + 1},{q + 1}) that cannot be simplified"
    choices = {
        whole: "Factorise both polynomials, and compare their factors.",
        reduced(ar, -ma): "You cancelled two factors that are not the same. Look at their signs.",
        reduced(-ar, ma): r"Mind the signs. The factors are $1 - \phi B$ and $1 + \theta B$.",
        reduced(phi[0], theta[0]): "Dropping the longest lags changes the model. Factorise it instead.",
    }
    need(len(choices) == 4)
    if partner == common:
        right, outcome = reduced(ar, -ma), f"Cancelling ${polynomial(-common)}$ leaves"
    else:
        right, outcome = whole, "Two of the factors look alike, but their signs differ. So the model is"
    working = display(
        rf"\phi(B) &= {polynomial(-phi[0], -phi[1])}",
        *[f"&= {factored(common, ar)}"] * p,
        rf"\theta(B) &= {polynomial(*theta)}",
        *[f"&= {factored(partner, ma)}"] * q,
    )
    return Question(
        statement=f"""
            What is this model, in its simplest form?

            {equation(phi, theta, y="x")}
            """,
        answer=right,
        mistakes={text: why for text, why in choices.items() if text != right},
        hint=r"Write it as $\phi(B)\,x_t = \theta(B)\,\varepsilon_t$, and find each side's inverse roots.",
        solution=f"""
            Move the lagged values to the left, which changes their signs, and factorise.

            {working}

            {outcome} a{right[1:]}.
            """,
    )


@template(2, "Find the rhythm of your own series")
def find_the_period_of_your_series(rng: RandomState) -> Question:
    n, angle = int(pick(rng, 60, 75)), 2 * np.pi / pick(rng, 5, 9, 0.5)
    y = simulate(rng, n, [round(1.76 * np.cos(angle), 2), -0.77], mean=pick(rng, 40, 70), sigma=4, places=1)
    _, r1, r2 = sample_acf(y, 2)
    phi2 = (r2 - r1**2) / (1 - r1**2)
    phi1 = r1 * (1 - phi2)
    need(phi2 < -0.55 and r1 < 0.7)
    modulus = np.sqrt(-phi2)

    def period(cosine: float) -> float:
        return 2 * np.pi / np.arccos(cosine) if abs(cosine) < 1 else np.nan

    cosine = phi1 / (2 * modulus)
    steps = display(
        rf"\phi_{{22}} &= \frac{{r_2 - r_1^2}}{{1 - r_1^2}} = {num(phi2)},",
        rf"\phi_{{21}} &= r_1 - \phi_{{22}}\,r_1 = {num(phi1)}.",
    )
    wave = display(
        rf"|G| &= \sqrt{{{num(-phi2)}}} = {num(modulus)},",
        rf"\cos 2\pi f &= \frac{{{num(phi1)}}}{{2 \times {num(modulus)}}} = {num(cosine)}.",
    )
    return Question(
        statement=f"""
            Run two steps of the Durbin-Levinson recursion on the sample ACF of these {n} values, and take the
            predictor that it gives as an AR(2). What is the period of the wave in that model's ACF?

            {code(y=y)}
            """,
        answer=period(cosine),
        tolerance=0.1,
        mistakes={
            period(r1 / (2 * modulus)): r"You kept $r_1$ as $\phi_1$, but the second step changes it.",
            period(phi1 / (-2 * phi2)): r"You took $-\phi_2$ for the modulus. It is the modulus squared.",
            1 / period(cosine): "That is the frequency, in cycles per step.",
            period(cosine) / (2 * np.pi): r"You took the angle for $f$. The angle is $2\pi f$.",
        },
        hint="`ts.acf(y, 2)` gives $r_1$ and $r_2$. Find the coefficients by (2.14), and then use (2.12).",
        solution=rf"""
            The series has $r_1 = {num(r1)}$ and $r_2 = {num(r2)}$. By (2.14), $\phi_{{11}} = r_1$ and

            {steps}

            So the AR(2) has $\phi_1 = {num(phi1)}$ and $\phi_2 = {num(phi2)}$. Its roots are complex, since
            $\phi_1^2 + 4\phi_2 < 0$, and (2.12) gives

            {wave}

            The angle is ${num(np.arccos(cosine))}$ radians, and the period is $2\pi$ divided by that, or
            ${num(period(cosine), 2)}$ steps.
            """,
    )


@template(2, "A signal seen through noise", "hard")
def find_a_reduced_form(rng: RandomState) -> Question:
    phi, shock, noise = pick(rng, 0.5, 0.9, 0.1, signed=True), pick(rng, 1, 6), pick(rng, 2, 9)
    centre, side = shock + noise * (1 + phi**2), -phi * noise
    theta, quadratic = solve_for_theta(centre, side)
    top = display(
        rf"& {num(shock)} + {num(noise)}\,({polynomial(-phi, z='z')})({total(1, -phi)}/z)",
        rf"& \quad = {terms((centre, ''), (side, '(z + 1/z)'))}.",
    )
    return Question(
        statement=rf"""
            A signal is an AR(1) with $\phi = {num(phi)}$, whose shocks have variance {num(shock)}. We observe
            it with an independent white noise error of variance {num(noise)}. What we see is an ARMA(1,1).
            Find its $\theta$, choosing the value with $|\theta| < 1$.
            """,
        answer=theta,
        mistakes={
            -theta: r"The sign is wrong. Our MA polynomial is $1 + \theta B$.",
            1 / theta: "That is the other solution of the quadratic.",
            side / centre: r"That is $\theta / (1 + \theta^2)$. You have still to solve for $\theta$.",
            -phi: "That would cancel the AR factor and leave only noise. The signal's shocks count too.",
        },
        hint="Add the two generating functions over a common denominator. Its numerator is that of an MA(1).",
        solution=rf"""
            The generating functions (2.17) of independent series add. Over the AR(1)'s denominator, their
            sum has the numerator

            {top}

            This must be that of an MA(1), so $\sigma^2 (1 + \theta^2) = {num(centre)}$ and
            $\sigma^2 \theta = {num(side)}$. Dividing one by the other gives

            {quadratic}

            Its solutions are ${num(theta)}$ and ${num(1 / theta)}$, and we take $\theta = {num(theta)}$.
            """,
    )


@template(2, "An AR(2), from its equation to its rhythm", "hard")
def describe_an_ar2_in_full(rng: RandomState) -> Question:
    phi1, phi2 = pick(rng, 0.3, 1.2, 0.1), -pick(rng, 0.3, 0.7, 0.1)
    need(phi1**2 + 4 * phi2 < -0.4 and abs(1 - phi1**2 - phi2**2) > 0.05)
    mean, sigma2 = pick(rng, 10, 60, 5), pick(rng, 2, 9)
    c = mean * (1 - phi1 - phi2)
    rho1 = phi1 / (1 - phi2)
    rho2 = phi1 * rho1 + phi2
    unexplained = 1 - phi1 * rho1 - phi2 * rho2
    size = (-phi2) ** 0.5
    angle = float(np.arccos(phi1 / (2 * size)))
    variance = display(
        r"\gamma(0) &= \frac{\sigma^2}{1 - \phi_1 \rho_1 - \phi_2 \rho_2}",
        rf"&= \frac{{{num(sigma2)}}}{{{num(unexplained, 4)}}} = {num(sigma2 / unexplained, 2)}.",
    )
    return Question(
        statement=rf"""
            A stationary series follows

            {equation([phi1, phi2], c=c)}

            with $\sigma^2 = {num(sigma2)}$.
            """,
        hint="Take expectations for the mean. For the rest, multiply by a past value and then take them.",
        parts=[
            Part(
                "Find its mean.",
                answer=mean,
                tolerance=0.1,
                mistakes={
                    c: "That is the intercept.",
                    c / (1 + phi1 + phi2): "The coefficients change sign when they cross to the left.",
                },
                solution=rf"By (2.6), $\mu = {num(c)} / ({total(1, -phi1, -phi2)}) = {num(mean)}$.",
            ),
            Part(
                r"Find $\rho_1$.",
                answer=rho1,
                tolerance=0.002,
                mistakes={
                    phi1: "That would be right for an AR(1).",
                    phi1 / (1 + phi2): (r"The term in $\phi_2$ changes sign as it crosses to the left.", 1),
                },
                solution=[
                    r"""
                    Put $k = 1$ in (2.9). Since $\rho_{-1} = \rho_1$, it says
                    $\rho_1 = \phi_1 + \phi_2 \rho_1$.
                    """,
                    rf"So $\rho_1 = {num(phi1)} / {num(1 - phi2)} = {num(rho1, 4)}$.",
                ],
            ),
            Part(
                r"Find $\rho_2$.",
                answer=rho2,
                follow=lambda b: phi1 * b + phi2,
                tolerance=0.003,
                mistakes={rho1**2: "That would be right for an AR(1)."},
                solution=rf"""
                    With $k = 2$, $\rho_2 = {products((phi1, rho1), places=4)} - {num(-phi2)}
                    = {num(rho2, 4)}$.
                    """,
            ),
            Part(
                "Find the variance of $y_t$.",
                answer=sigma2 / unexplained,
                follow=lambda b, c: sigma2 / (1 - phi1 * b - phi2 * c),
                tolerance=0.2,
                mistakes={
                    sigma2 * unexplained: (r"Divide $\sigma^2$ by that factor. The past adds variance.", 1),
                    sigma2 / (1 - phi1**2 - phi2**2): "The two past values are correlated.",
                },
                solution=[
                    r"""
                    The covariances of both sides with $y_t$ give
                    $\gamma(0) = \phi_1 \gamma(1) + \phi_2 \gamma(2) + \sigma^2$.
                    """,
                    rf"""
                    Divide through by $\gamma(0)$, and solve:

                    {variance}
                    """,
                ],
            ),
            Part(
                "The ACF is a damped wave. Find its period.",
                answer=2 * np.pi / angle,
                tolerance=0.1,
                mistakes={
                    angle / (2 * np.pi): ("That is the frequency. The period is its reciprocal.", 1),
                    2 * np.pi / np.arccos(phi1 / 2): "You left the size of the roots out of the cosine.",
                },
                solution=[
                    rf"By (2.12), $|G| = {num(size)}$ and $\cos 2\pi f = {num(phi1 / (2 * size))}$.",
                    rf"So $2\pi f = {num(angle)}$, and the period is $1 / f = {num(2 * np.pi / angle, 2)}$.",
                ],
            ),
            Part(
                "Explain why the PACF of this series is zero at every lag after the second.",
                solution=[
                    r"""
                    For $k \ge 2$, the best linear prediction of $y_t$ from the last $k$ values is
                    $c + \phi_1 y_{t-1} + \phi_2 y_{t-2}$, since its error $\varepsilon_t$ is uncorrelated
                    with them all.
                    """,
                    r"The PACF $\phi_{kk}$ is the coefficient of $y_{t-k}$ there, which is zero for $k > 2$.",
                ],
            ),
        ],
    )
