"""Chapter 3: invertibility."""

import numpy as np
from numpy.random import RandomState
from tsbook import colours
from tsbook.practice import Panel, Part, Question, code, line, need, num, pick, points, table, template, terms

from .blackboard import continued, display, equation, polynomial, products, solve_for_theta, total
from .drawing import one_of, psi_weights, run_arma, simulate


@template(3, "An MA(1) from its autocovariances", "routine")
def find_an_ma1_from_its_autocovariances(rng: RandomState) -> Question:
    lag0 = pick(rng, 8, 30)
    lag1 = one_of(rng, [1, -1]) * pick(rng, lag0 // 4 + 1, (lag0 - 1) // 2)
    theta, quadratic = solve_for_theta(lag0, lag1)
    return Question(
        statement=rf"""
            A series has $\gamma(0) = {num(lag0)}$ and $\gamma(1) = {num(lag1)}$, and all its later
            autocovariances are zero. Find $\theta$ in the invertible MA(1) that describes it.
            """,
        answer=theta,
        mistakes={
            1 / theta: "That model has the right ACF, but it is the twin that is not invertible.",
            lag1 / lag0: r"That is $\rho_1$. It equals the coefficient in an AR(1), but not in an MA(1).",
            -theta: r"The sign is wrong. With $\theta(B) = 1 + \theta B$, it is the sign of $\rho_1$.",
        },
        hint=r"Put $\rho_1$ into (3.1), and you have a quadratic in $\theta$.",
        solution=rf"""
            By (3.1), $\theta / (1 + \theta^2) = {num(lag1)} / {num(lag0)}$, so

            {quadratic}

            The solutions are ${num(theta)}$ and ${num(1 / theta)}$. They are reciprocals, and belong to a
            pair of twins. The invertible one has $|\theta| < 1$, so $\theta = {num(theta)}$.
            """,
    )


def _root_plot(rng: RandomState, count: int, is_good: int, are_inverse: int, title: str) -> Panel:
    """``count`` roots or inverse roots. Unless ``is_good``, a real one or a pair is on the wrong side."""
    pairs = int(count == 3 or (count == 2 and rng.randint(2)))
    signs = [1, -1][:: one_of(rng, [1, -1])][: count - 2 * pairs]
    outside = np.full(len(signs) + pairs, not are_inverse)
    outside[rng.randint(len(outside))] ^= not is_good
    sizes = [pick(rng, 1.3, 1.5, 0.05) if out else pick(rng, 0.4, 0.7, 0.05) for out in outside]
    pair = sizes[-1] * np.exp(1j * pick(rng, 0.6, 2.5, 0.1) * np.array([1, -1] * pairs))
    roots, turn = np.r_[np.multiply(signs, sizes[: len(signs)]), pair], np.linspace(0, 2 * np.pi, 37)
    marks = [
        line([-3.1, 3.1], [0, 0], colours.muted),  # its length makes the circle round
        points(roots.real, roots.imag),
        line(np.cos(turn), np.sin(turn), colours.muted),
    ]
    return Panel(marks, "real part", "imaginary part", title, (-1.6, 1.6))


PROPERTIES = {
    (1, 1): "Stationary and invertible",
    (1, 0): "Stationary, but not invertible",
    (0, 1): "Invertible, but not stationary",
    (0, 0): "Neither stationary nor invertible",
}


@template(3, "Read a plot of the roots", "routine")
def judge_a_model_by_its_roots(rng: RandomState) -> Question:
    p, q, are_inverse = int(pick(rng, 1, 3)), int(pick(rng, 1, 3)), rng.randint(2)
    truth = one_of(rng, list(PROPERTIES))
    what, side = ("inverse roots", "inside") if are_inverse else ("roots", "outside")
    figure = [
        _root_plot(rng, count, is_good, are_inverse, f"{what.capitalize()} of {symbol}(z)")
        for count, is_good, symbol in zip((p, q), truth, "φθ", strict=True)
    ]
    rule = f"depends on whether every one of the {what} of"
    mistakes = {
        text: rf"Stationarity {rule} $\phi(z)$ is {side} the circle."
        if claim[0] != truth[0]
        else rf"Invertibility {rule} $\theta(z)$ is {side} the circle."
        for claim, text in PROPERTIES.items()
        if claim != truth
    }
    found = ["holds" if is_good else "fails" for is_good in truth]
    return Question(
        statement=f"""
            The plots show the {what} of the two polynomials of an ARMA({p},{q}), with the unit circle.
            What kind of model is it?
            """,
        answer=PROPERTIES[truth],
        mistakes=mistakes,
        hint="Are these roots or inverse roots? And which polynomial decides which property?",
        solution=rf"""
            These are {what}, so the condition is that all of them lie {side} the unit circle. It {found[0]}
            for $\phi(z)$, so the model is {"not " * (1 - truth[0])}stationary. It {found[1]} for
            $\theta(z)$, so the model is {"not " * (1 - truth[1])}invertible.
            """,
        figure=figure,
    )


@template(3, "Match powers to find a weight")
def match_powers_for_a_weight(rng: RandomState) -> Question:
    p, q = one_of(rng, [(2, 1), (1, 2), (2, 2)])
    phi = [pick(rng, 0.3, 0.7, 0.1, signed=True), -pick(rng, 0.2, 0.5, 0.1) * (p - 1)]
    theta = [pick(rng, 0.3, 0.7, 0.1, signed=True), pick(rng, 0.2, 0.5, 0.1) * (q - 1)]
    need(abs(phi[0] + theta[0]) > 0.05)
    name = one_of(rng, ["psi", "pi"])
    minus_phi, minus_theta = [-value for value in phi], [-value for value in theta]
    both = {"psi": psi_weights(3, phi, theta), "pi": -psi_weights(3, minus_theta, minus_phi)}
    w, other = both[name], "pi" if name == "psi" else "psi"
    if name == "psi":
        by, flipped, rule = phi, psi_weights(3, phi, minus_theta)[3], r"\phi(B)\,\psi(B) = \theta(B)"
    else:
        by, flipped, rule = minus_theta, -psi_weights(3, theta, minus_phi)[3], r"\theta(B)\,\pi(B) = \phi(B)"
    need(abs(w[3]) > 0.08)
    working = display(
        rf"\{name}_1 &= {total(phi[0], theta[0])} = {num(w[1])},",
        rf"\{name}_2 &= {products((by[0], w[1]), start=phi[1] + theta[1])}",
        f"&= {num(w[2])},",
        rf"\{name}_3 &= {products((by[0], w[2]), (by[1], w[1]))}",
        f"&= {num(w[3])}.",
    )
    return Question(
        statement=rf"""
            Find the {name} weight $\{name}_3$ of this model.

            {equation(phi, theta, y="x")}
            """,
        answer=w[3],
        mistakes={
            both[other][3]: f"That is the {other} weight. You divided by the wrong polynomial.",
            flipped: r"You reversed the signs of the MA terms. Our $\theta(B)$ has plus signs.",
            -w[3]: r"The sign is wrong: $\psi(B)$ is written with plus signs, and $\pi(B)$ with minus signs.",
            w[2]: f"That is $\\{name}_2$. The weight at lag 0 is not counted.",
        },
        hint=f"Match the terms in $B$, $B^2$ and $B^3$ on the two sides of ${rule}$.",
        solution=f"""
            Matching powers of $B$ in ${rule}$ gives the {"first" if name == "psi" else "second"} line of
            (3.10). It starts each weight at $\\phi_j + \\theta_j$, and then
            {"adds the AR" if name == "psi" else "subtracts the MA"} coefficients times the weights before it.

            {working}
            """,
    )


ADVICE = {
    "needless": "Take the difference out, and model the original series.",
    "cancel": "Drop both terms, and treat the differences as white noise.",
    "flip": r"Replace $\theta$ by its reciprocal, and rescale $\sigma^2$.",
    "keep": "Leave the model as it is.",
}
SYMPTOMS = {
    "needless": r"$\theta$ is at or very near $-1$, so that the MA factor undoes the difference",
    "cancel": r"$\theta$ is close to $-\phi$, so that the two factors nearly cancel",
    "flip": r"$|\theta|$ is above 1, so the shocks cannot be recovered",
    "keep": r"both inverse roots are inside the circle, and $\theta$ is near neither $-1$ nor $-\phi$",
}


@template(3, "Advise on a fitted model")
def criticise_a_fitted_arma(rng: RandomState) -> Question:
    case, phi = one_of(rng, list(ADVICE)), pick(rng, 0.3, 0.6, 0.01, signed=True)
    theta = {
        "needless": -pick(rng, 0.99, 1, 0.01),
        "cancel": -phi + pick(rng, 0.01, 0.02, 0.01, signed=True),
        "flip": pick(rng, 1.5, 2.5, 0.01, signed=True),
        "keep": phi + pick(rng, 0, 0.1, 0.01, signed=True),
    }[case]
    # A twin whose factors nearly cancel would make dropping both terms right too.
    need(case != "flip" or abs(phi + 1 / theta) > 0.25)
    then = {
        "needless": f"By (3.13), that is what differencing an AR(1) with $\\phi = {num(phi)}$ would give.",
        "cancel": f"By (3.9) the first psi weight is only ${num(phi + theta)}$, and the rest are smaller.",
        "flip": f"Its twin has $\\theta = {num(1 / theta)}$, and the same autocovariances.",
        "keep": "The model is stationary and invertible, and has no common factor.",
    }[case]
    model = display(rf"({polynomial(-phi)})\,w_t = ({polynomial(theta)})\,\varepsilon_t.")
    return Question(
        statement=f"""
            A friend differenced a long series, and fitted an ARMA(1,1) to the differences $w_t$ with a
            program that puts no limits on the coefficients. It gave

            {model}

            Your friend wants a model with no needless part, whose shocks can be recovered from the data.
            What is the best advice?
            """,
        answer=ADVICE[case],
        mistakes={
            ADVICE[name]: f"That is right only when {SYMPTOMS[name]}." for name in ADVICE if name != case
        },
        hint="Find the inverse root of each factor. Is either on or outside the circle? Are they close?",
        solution=rf"""
            Minding the signs, $\phi = {num(phi)}$ and $\theta = {num(theta)}$. Here {SYMPTOMS[case]}. {then}
            {ADVICE[case]}
            """,
    )


@template(3, "Recover the last innovation of your own series")
def recover_the_last_innovation(rng: RandomState) -> Question:
    theta = one_of(rng, [1, -1]) * one_of(rng, [1.25, 1.6, 2, 2.5])
    mean, n = pick(rng, 30, 70, 5), int(pick(rng, 45, 60))
    need(n != mean)
    y = simulate(rng, n, [], [theta], mean=mean, sigma=3, places=1)
    x, twin = y - mean, 1 / theta
    u = run_arma(x, [-twin])
    recursion = terms((1, "x_t"), (-twin, "u_{t-1}"))
    return Question(
        statement=rf"""
            These {n} values come from an MA(1) with $\mu = {num(mean)}$ and $\theta = {num(theta)}$. Find the
            innovation at time {n}: the part of the last value that cannot be predicted from the earlier ones.

            {code(y=y)}
            """,
        answer=u[-1],
        tolerance=0.02,
        mistakes={
            x[-1]: "That is the distance from the mean. Part of it comes from earlier shocks.",
            run_arma(x, [twin])[-1]: "You added the earlier shock's term. In (3.2) it is subtracted.",
            x[-1] - twin * x[-2]: "You used the value before, where (3.2) has the shock before.",
            run_arma(y, [-twin])[-1]: "You did not subtract the mean.",
        },
        hint="If your recursion explodes, ask whether this model is invertible. Which one with its ACF is?",
        solution=rf"""
            The model is not invertible, so (3.2) would explode. The innovations are the shocks of its
            invertible twin, whose coefficient is $1 / \theta = {num(twin)}$. Put $x_t = y_t - {num(mean)}$,
            start from $u_0 = 0$, and run

            $$
            u_t = {recursion}
            $$

            through the series. The start is soon forgotten, and the last step is
            $u_{{{n}}} = {products((-twin, u[-2]), start=x[-1])} = {num(u[-1], 2)}$.
            """,
    )


@template(3, "An MA(2) in disguise", "hard")
def find_the_invertible_twin(rng: RandomState) -> Question:
    big = one_of(rng, [1, -1]) * one_of(rng, [1.25, 2, 2.5, 4])
    small, variance = pick(rng, 0.2, 0.8, 0.2, signed=True), pick(rng, 2, 6)
    theta, twin = [-big - small, big * small], [-1 / big - small, small / big]
    if rng.randint(2):
        wanted, answer = r"$\theta_1$ in its invertible twin", twin[0]
        mistakes = {
            1 / theta[0]: "You took the reciprocal of the coefficient. Beyond an MA(1), flip a root instead.",
            -1 / big - 1 / small: "You flipped both inverse roots. One was inside the circle already.",
            -big - 1 / small: (
                "You flipped the wrong one. It is inverse roots that must be inside the circle."
            ),
            -twin[0]: r"The sign is wrong. Multiply out the factors $1 - G B$ to find $\theta(B)$.",
        }
    else:
        wanted = "the variance of the error in the best linear forecast one step ahead, from a long record"
        answer = float(variance * big**2)
        mistakes = {
            variance: "These shocks cannot be recovered from the past. Is the model invertible?",
            variance * abs(big): "A flip multiplies the variance by the square of the inverse root.",
            variance / big**2: "You divided by $G^2$. The invertible twin has the larger shock variance.",
            variance * theta[1] ** 2: "You flipped both inverse roots. One was inside the circle already.",
        }
    flipped = display(f"& ({polynomial(-1 / big)})({polynomial(-small)})", rf"& \quad = {polynomial(*twin)},")
    return Question(
        statement=rf"""
            A series follows

            {equation([], theta, y="x")}

            with $\sigma^2 = {num(variance)}$. Find {wanted}.
            """,
        answer=answer,
        mistakes=mistakes,
        hint=r"Factorise $\theta(B)$, and see which inverse root is outside the circle. Then use (3.12).",
        solution=rf"""
            The polynomial is $({polynomial(-big)})({polynomial(-small)})$, whose inverse roots are
            ${num(big)}$ and ${num(small)}$. Only the first is outside the circle, so we flip it to
            ${num(1 / big)}$. The invertible twin has the polynomial

            {flipped}

            so its $\theta_1$ is ${num(twin[0])}$. By (3.12) its shocks have variance
            ${num(variance)} \times {num(big, bracket=True)}^2 = {num(variance * big**2)}$, and they are the
            errors of the one-step forecasts.
            """,
    )


@template(3, "Invert a model, and predict from it", "hard")
def predict_from_the_invertible_twin(rng: RandomState) -> Question:
    phi, given = pick(rng, 0.3, 0.8, 0.1, signed=True), one_of(rng, [2, 2.5, 4, 5]) * one_of(rng, [1, -1])
    theta, sigma2 = 1 / given, pick(rng, 1, 6)
    need(abs(phi + theta) > 0.3)
    x = [pick(rng, 2, 9, signed=True) for _ in range(3)]  # the latest first
    pi = [(phi + theta) * (-theta) ** j for j in range(3)]
    psi = [(phi + theta) * phi**j for j in range(3)]
    prediction, variance = float(np.dot(pi, x)), sigma2 * given**2
    working = display(
        rf"\hat x_{{n+1}} &= {products((pi[0], x[0]), (pi[1], x[1]), places=4)}",
        continued(products((pi[2], x[2]), places=4)) + f" = {num(prediction)}.",
    )
    return Question(
        statement=rf"""
            A series with mean zero and normal shocks follows

            $$({polynomial(-phi)})\,x_t = ({polynomial(given)})\,\varepsilon_t,$$

            with $\sigma^2 = {num(sigma2)}$. These are the last values of a long record.

            {table({"$t$": ["$n-2$", "$n-1$", "$n$"], "Value": x[::-1]})}
            """,
        hint="Only an invertible model's shocks can be recovered from the data, so predict with that one.",
        parts=[
            Part(
                r"An invertible ARMA(1,1) has the same autocovariances. Find its $\theta$.",
                answer=theta,
                tolerance=0.01,
                mistakes={-theta: r"The sign of $\theta$ is that of the MA part's $\rho_1$, and must stay."},
                solution=rf"""
                    By (3.12) the twin has the reciprocal,
                    $\theta = 1 / {num(given, bracket=True)} = {num(theta)}$.
                    """,
            ),
            Part(
                "Find the variance of that model's shocks.",
                answer=variance,
                follow=[lambda a: sigma2 * given / a, lambda a: sigma2 / a**2],
                tolerance=0.1,
                mistakes={
                    sigma2: "A smaller coefficient needs larger shocks, if the variance is to be the same.",
                    sigma2 * theta**2: "The shocks must grow, and you have shrunk them.",
                },
                solution=rf"""
                    The MA part must keep its $\gamma(1) = \theta \sigma^2 = {num(given * sigma2)}$, so the
                    new variance is ${num(given * sigma2)} / {num(theta, bracket=True)} = {num(variance)}$.
                    """,
            ),
            Part(
                r"Find its pi weight $\pi_1$.",
                answer=pi[0],
                follow=lambda a: phi + a,
                tolerance=0.01,
                mistakes={
                    phi + given: "That uses the first model, whose pi weights do not die away.",
                    -pi[0]: r"Mind the signs in $\pi(B) = 1 - \pi_1 B - \cdots$.",
                },
                solution=rf"By (3.9), $\pi_1 = \phi + \theta = {total(phi, theta)} = {num(pi[0])}$.",
            ),
            Part(
                "Predict $x_{n+1}$ from the first three pi weights.",
                answer=prediction,
                follow=lambda a, c: c * (x[0] - a * x[1] + a**2 * x[2]),
                tolerance=0.03,
                mistakes={
                    float(np.dot(psi, x)): "You used the psi weights, which belong to past shocks.",
                    pi[0] * (x[0] + theta * x[1] + theta**2 * x[2]): (
                        r"Each weight is $-\theta$ times the last, and not $\theta$ times.",
                        1,
                    ),
                },
                solution=[
                    rf"""
                    Each weight is $-\theta$ times the last: $\pi_2 = {num(pi[1], 4)}$ and
                    $\pi_3 = {num(pi[2], 4)}$.
                    """,
                    f"""
                    By (3.6),

                    {working}
                    """,
                ],
            ),
            Part(
                "Find the upper limit of a 95% interval for $x_{n+1}$.",
                answer=prediction + 1.96 * variance**0.5,
                follow=lambda b, d: d + 1.96 * np.sqrt(b),
                tolerance=0.1,
                mistakes={
                    prediction + 1.96 * sigma2**0.5: "The error is a shock of the invertible model.",
                    prediction + 1.96 * variance: "You used the variance in place of its square root.",
                },
                solution=rf"""
                    The error is the invertible model's next shock, so the limit is
                    ${num(prediction)} + 1.96 \sqrt{{{num(variance)}}}
                    = {num(prediction + 1.96 * variance**0.5, 2)}$.
                    """,
            ),
            Part(
                r"""
                Show that the MA(1) with coefficient $\theta$ and shock variance $\sigma^2$ has the same
                autocovariances as the MA(1) with $1 / \theta$ and $\theta^2 \sigma^2$.
                """,
                solution=[
                    r"""
                    The first has $\gamma(0) = \sigma^2 (1 + \theta^2)$ and $\gamma(1) = \sigma^2 \theta$.
                    Both have $\gamma(k) = 0$ for $k > 1$.
                    """,
                    r"""
                    The second has $\gamma(0) = \theta^2 \sigma^2 (1 + \theta^{-2})$ and
                    $\gamma(1) = \theta^2 \sigma^2 / \theta$, which simplify to the same.
                    """,
                ],
            ),
        ],
    )
