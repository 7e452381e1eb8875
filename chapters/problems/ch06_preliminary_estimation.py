"""Chapter 6: preliminary estimation."""

import math

import numpy as np
from numpy.random import RandomState
from tsbook.practice import Part, Question, code, correlogram, need, num, pick, table, template, terms

from .blackboard import display, solve_for_theta
from .drawing import least_squares, model_acf, one_of, sample_acvf, simulate

PHI, PHI1, PHI2, THETA = r"\hat\phi", r"\hat\phi_1", r"\hat\phi_2", r"\hat\theta"


@template(6, "Estimate an MA(1) by moments", "routine")
def estimate_an_ma1_by_moments(rng: RandomState) -> Question:
    gamma0, r = pick(rng, 2, 8), pick(rng, 0.3, 0.46, 0.02, signed=True)
    theta, _ = solve_for_theta(1, r)
    sigma2 = gamma0 / (1 + theta**2)
    twin = "That belongs to the twin that is not invertible."
    for_theta = {
        r: "That is $r_1$, which estimates the coefficient only in an AR(1).",
        1 / theta: twin,
        -theta: r"In this book $\theta$ has the same sign as $\rho_1$.",
    }
    for_sigma2 = {
        gamma0: "That is the variance of the series, which is more than that of its shocks.",
        gamma0 / (1 + theta**-2): twin,
        gamma0 * (1 + theta**2): (
            r"Start from $\gamma(0) = \sigma^2 (1 + \theta^2)$. You solved it the wrong way."
        ),
    }
    wanted, answer, tolerance, mistakes = one_of(
        rng, [(r"\hat\theta", theta, 0.01, for_theta), (r"\hat\sigma^2", sigma2, 0.05, for_sigma2)]
    )
    return Question(
        statement=rf"""
            A series has $\hat\gamma(0) = {num(gamma0)}$ and $\hat\gamma(1) = {num(r * gamma0)}$. Fit an
            invertible MA(1) by the method of moments, and give ${wanted}$.
            """,
        answer=answer,
        tolerance=tolerance,
        mistakes=mistakes,
        hint=r"Set $r_1$ equal to $\theta / (1 + \theta^2)$, and choose between the roots of the quadratic.",
        solution=rf"""
            Here $r_1 = {num(r * gamma0)} / {num(gamma0)} = {num(r)}$. By (6.1) the invertible root is

            $$\hat\theta = \frac{{1 - \sqrt{{1 - {num(4 * r**2, 4)}}}}}{{{num(2 * r)}}} = {num(theta)}.$$

            Matching the variance gives
            $\hat\sigma^2 = {num(gamma0)} / (1 + {num(theta, bracket=True)}^2) = {num(sigma2)}$.
            """,
    )


@template(6, "Take the first step of Burg's method", "routine")
def take_burgs_first_step(rng: RandomState) -> Question:
    x = rng.randint(-4, 5, 5)
    x, mean = np.append(x, -x.sum()), int(pick(rng, 5, 15))
    need(0 < abs(x[-1]) < 6 and x[0])
    cross, late, early = int(x[1:] @ x[:-1]), int(x[1:] @ x[1:]), int(x[:-1] @ x[:-1])
    y, burg = x + mean, 2 * cross / (late + early)
    return Question(
        statement=f"""
            A very short series is ${", ".join(map(num, y))}$. Subtract its mean, and find Burg's estimate of
            the coefficient of an AR(1).
            """,
        answer=burg,
        tolerance=0.01,
        mistakes={
            cross / (x @ x): "That is Yule-Walker. Burg's divisor gives the two end squares half weight.",
            cross / early: "That makes the forward errors least. Burg's method counts the backward ones too.",
            burg / 2: "The numerator has a factor of 2, since each product arises in both directions.",
            2 * (y[1:] @ y[:-1]) / (y[1:] @ y[1:] + y[:-1] @ y[:-1]): "You did not subtract the mean.",
        },
        hint="At the first step, the forward error is $x_t$ and the backward error is $x_{t-1}$.",
        solution=rf"""
            The mean is {mean}, which leaves ${", ".join(map(num, x))}$. The five products of neighbours add
            up to ${cross}$. The last five squares add up to {late}, and the first five to {early}. By (6.5),

            $$\hat\phi = \frac{{2 \times {num(cross, bracket=True)}}}{{{late} + {early}}} = {num(burg)}.$$

            Yule-Walker divides ${cross}$ by the sum of all six squares, and gets ${num(cross / int(x @ x))}$.
            """,
    )


@template(6, "Estimate an AR(2) by Yule-Walker")
def estimate_an_ar2_by_yule_walker(rng: RandomState) -> Question:
    gamma0, r1 = pick(rng, 4, 10), pick(rng, 0.4, 0.7, 0.1, signed=True)
    r2 = pick(rng, -0.3, 0.7, 0.1)
    phi2 = (r2 - r1**2) / (1 - r1**2)
    need(r2 and 0.19 < abs(phi2) < 0.71)
    phi1 = r1 * (1 - phi2)
    share, ar1 = 1 - phi1 * r1 - phi2 * r2, "That is the estimate for an AR(1). The second lag changes it."
    for_phi1 = {
        r1: ar1,
        phi2: r"That is $\hat\phi_2$.",
        r1 * (1 + phi2): r"Check the sign of the term in $\hat\phi_2$ when you move it across the equation.",
    }
    for_sigma2 = {
        gamma0 * (1 - r1**2): ar1,
        share: r"That is the share of the variance that is left. Multiply it by $\hat\gamma(0)$.",
        gamma0 * (1 - share): "That is the variance that the past explains. The shocks have the rest.",
    }
    wanted, answer, tolerance, mistakes = one_of(
        rng, [(r"\hat\phi_1", phi1, 0.01, for_phi1), (r"\hat\sigma^2", gamma0 * share, 0.06, for_sigma2)]
    )
    return Question(
        statement=rf"""
            A series has $\hat\gamma(0) = {num(gamma0)}$, $r_1 = {num(r1)}$ and $r_2 = {num(r2)}$. Fit an
            AR(2) by Yule-Walker, and give ${wanted}$.
            """,
        answer=answer,
        tolerance=tolerance,
        mistakes=mistakes,
        hint=rf"The equations are $r_1 = {PHI1} + {PHI2} r_1$ and $r_2 = {PHI1} r_1 + {PHI2}$.",
        solution=rf"""
            Divide the equations (6.2) by $\hat\gamma(0)$:

            $$\begin{{aligned}} {terms((1, PHI1), (r1, PHI2))} &= {num(r1)}, \\
            {terms((r1, PHI1), (1, PHI2))} &= {num(r2)}. \end{{aligned}}$$

            So $\hat\phi_2 = (r_2 - r_1^2) / (1 - r_1^2) = {num(phi2)}$, and
            $\hat\phi_1 = r_1 (1 - \hat\phi_2) = {num(phi1)}$. The shocks' share of the variance is
            $1 - \hat\phi_1 r_1 - \hat\phi_2 r_2 = {num(share, 4)}$, so
            $\hat\sigma^2 = {num(gamma0 * share)}$.
            """,
    )


@template(6, "Find the order of a moving average")
def use_bartletts_band(rng: RandomState) -> Question:
    n, q, sign = int(pick(rng, 100, 200, 25)), int(pick(rng, 1, 3)), pick(rng, 1, 1, signed=True)
    white = 1.96 / math.sqrt(n)
    theta = [sign**k * pick(rng, 0.3, 0.5, 0.05) * (1 + (k == q)) for k in range(1, q + 1)]
    first = model_acf(q, theta=theta)[1:]
    # Beyond lag q: noise within the white-noise band, and one stem between that band and Bartlett's.
    r, stray = np.r_[first, white * rng.uniform(-0.6, 0.6, 10 - q)], int(pick(rng, q + 1, 6))
    r[stray - 1] = sign**stray * white * (1 + 2 * first @ first) ** 0.25
    r = r.round(2)
    limits = white * np.sqrt(1 + 2 * np.cumsum(np.r_[0, r[:-1]] ** 2))
    need(white + 0.01 < abs(r[stray - 1]) < limits[stray - 1] - 0.01)
    need(all(abs(r[:q]) > limits[:q] + 0.02))
    # The autocorrelations must be ones that a series could have.
    need(np.linalg.eigvalsh(np.r_[1, r][abs(np.arange(11)[:, None] - np.arange(11))])[0] > 0.01)
    lags = {"Lag $k$": range(1, 7), "$r_k$": r[:6]}
    return Question(
        statement=f"""
            The figure shows the sample ACF of {n} values, with the band for white noise. Its first six
            stems are in the table. The series is a moving average. What order $q$ does Bartlett's band
            suggest, at the 5% level?

            {table(lags)}
            """,
        figure=[correlogram(r, n=n)],
        answer=q,
        mistakes={
            q + 1: "That is the first lag inside Bartlett's band. The order is the last one outside it.",
            stray: "That lag leaves the band for white noise, but Bartlett's band is wider there.",
            q - 1: f"That order makes $\\rho_{q}$ zero. Hold $r_{q}$ against its limit again.",
        },
        hint="At lag $k$, ask whether an MA($k - 1$) would do. The earlier stems widen the band.",
        solution=rf"""
            By (6.8), the limit at lag $k$ is $1.96 \sqrt{{(1 + 2 r_1^2 + \dots + 2 r_{{k-1}}^2) / {n}}}$.

            {table({**lags, "Limit": limits[:6]}, 2)}

            The last stem that is larger in size than its limit is at lag {q}, so $q = {q}$. The stem at lag
            {stray} leaves only the band for white noise, $\pm {num(white, 2)}$, and this series is not
            white noise.
            """,
    )


@template(6, "Fit your own series by Hannan-Rissanen")
def fit_by_hannan_rissanen(rng: RandomState) -> Question:
    n, m, sign = int(pick(rng, 60, 80, 10)), int(pick(rng, 5, 8)), pick(rng, 1, 1, signed=True)
    y = simulate(rng, n, [sign * 0.6], [sign * 0.5], mean=pick(rng, 10, 40), sigma=2, places=1)

    def slopes(x: np.ndarray, order: int) -> np.ndarray:
        gamma, lags = sample_acvf(y, order), np.arange(order)
        long = np.linalg.solve(gamma[abs(lags[:, None] - lags)], gamma[1:])
        shocks = np.convolve(x, np.r_[1, -long])[:n]
        return least_squares(x[order + 1 :], x[order:-1], shocks[order:-1])[0]

    fit, which = slopes(y - y.mean(), m), rng.randint(2)
    need(max(abs(fit)) < 0.95)
    return Question(
        statement=rf"""
            Subtract the sample mean from these {n} values, and fit an ARMA(1,1) by the Hannan-Rissanen
            method, with a long autoregression of order $m = {m}$. Give ${(PHI, THETA)[which]}$.

            {code(y=y)}
            """,
        answer=fit[which],
        tolerance=0.005,
        mistakes={
            fit[1 - which]: rf"That is the other slope. The one on $x_{{t-1}}$ is ${PHI}$.",
            -fit[which]: "Each estimate is the regression's slope as it stands, with no change of sign.",
            slopes(y, m)[which]: "You did not subtract the mean before you filtered and regressed.",
        },
        hint=r"Regress $x_t$ on $x_{t-1}$ and on the long autoregression's residual $\hat\varepsilon_{t-1}$.",
        solution=rf"""
            The mean is {num(y.mean())}. Fit an AR({m}) to $x_t = y_t - \bar y$ by (6.2), and take its
            residuals $\hat\varepsilon_t$ from $t = {m + 1}$ on. Regress $x_t$ on $x_{{t-1}}$ and
            $\hat\varepsilon_{{t-1}}$, with no constant, for $t = {m + 2}, \dots, {n}$. The slopes are
            ${PHI} = {num(fit[0])}$ and ${THETA} = {num(fit[1])}$. The library does the same:

            ```python
            ts.fit(y, (1, 0, 1), mean="sample",
                   method="hannan-rissanen",
                   long_order={m})
            ```
            """,
    )


@template(6, "Predict by the innovations algorithm", "hard")
def run_the_innovations_algorithm(rng: RandomState) -> Question:
    g0, g1, g2 = one_of(rng, [5, 10]), pick(rng, 2, 7, signed=True), pick(rng, 1, 4, signed=True)
    x1, x2 = pick(rng, 1, 4, signed=True), pick(rng, 1, 4, signed=True)
    t11, t22, v1 = g1 / g0, g2 / g0, g0 - g1**2 / g0
    need(abs(t11) < 0.75 and abs(g2 - g1 * t11) < 0.8 * v1)
    t21, e2 = (g1 - t11 * t22 * g0) / v1, x2 - t11 * x1
    forecast = t21 * e2 + t22 * x1
    a, b, c, d, e = (num(value, bracket=True) for value in (t11, t22, t21, e2, x1))
    return Question(
        statement=rf"""
            A stationary series has mean zero, $\gamma(0) = {g0}$, $\gamma(1) = {num(g1)}$ and
            $\gamma(2) = {num(g2)}$. It begins $x_1 = {num(x1)}$, $x_2 = {num(x2)}$. Use the innovations
            algorithm to find the prediction $\hat x_3$.
            """,
        answer=forecast,
        tolerance=0.02,
        mistakes={
            t21 * x2 + t22 * x1: "The coefficients multiply the innovations, and $e_2$ is not $x_2$.",
            t21 * e2: "The first innovation has a coefficient too, since $\\gamma(2)$ is not zero.",
            t21 * v1 / g0 * e2 + t22 * x1: "The divisor in $\\theta_{21}$ is $v_1$, and you used $v_0$.",
            g1 / v1 * e2 + t22 * x1: (
                r"In $\theta_{21}$ you left out the term that is subtracted from $\gamma(1)$."
            ),
        },
        hint=r"Find $\theta_{11}$, $v_1$, $\theta_{22}$ and $\theta_{21}$ in that order.",
        solution=rf"""
            By (6.7), with $v_0 = {g0}$,

            $$\begin{{aligned}} \theta_{{11}} &= {num(g1)} / {g0} = {num(t11)}, \\
            v_1 &= {g0} - {a}^2 \times {g0} = {num(v1)}, \\
            \theta_{{22}} &= {num(g2)} / {g0} = {num(t22)}, \\
            \theta_{{21}} &= \frac{{{num(g1)} - {a} \times {b} \times {g0}}}{{{num(v1)}}} \\ &= {num(t21)}.
            \end{{aligned}}$$

            The innovations are $e_1 = {num(x1)}$ and $e_2 = {num(x2)} - {a} \times {e} = {num(e2)}$.
            By (6.6),

            $$\begin{{aligned}} \hat x_3 &= {c} \times {d} + {b} \times {e} \\
            &= {num(forecast)}. \end{{aligned}}$$
            """,
    )


@template(6, "Fit an AR(2), and see whether it is needed", "hard")
def fit_and_test_an_ar2(rng: RandomState) -> Question:
    n, gamma0, r1 = int(pick(rng, 60, 200, 20)), pick(rng, 5, 20), pick(rng, 0.4, 0.7, 0.05, signed=True)
    r2 = round(r1**2 + (1 - r1**2) * pick(rng, 0.08, 0.35, 0.01, signed=True) + 1e-9, 2)
    phi2 = (r2 - r1**2) / (1 - r1**2)
    phi1 = r1 * (1 - phi2)
    sigma2 = gamma0 * (1 - phi1 * r1 - phi2 * r2)
    se = math.sqrt((1 - phi2**2) / n)
    need(abs(abs(phi2) / se - 1.96) > 0.2)
    keep, drop = r"Keep it: $\phi_2$ differs from zero", "Drop it: an AR(1) will do"
    is_needed = abs(phi2) > 1.96 * se
    working = display(
        r"\hat\sigma^2 &= \hat\gamma(0)\,(1 - \hat\phi_1 r_1 - \hat\phi_2 r_2)",
        rf"&= {num(gamma0)} \times {num(sigma2 / gamma0, 4)} = {num(sigma2)}.",
    )
    return Question(
        statement=rf"""
            A stationary series of {n} values has $\hat\gamma(0) = {num(gamma0)}$, $r_1 = {num(r1)}$ and
            $r_2 = {num(r2)}$. An AR(2) is to be fitted by matching these moments.
            """,
        hint="Write the Yule-Walker equations at lags 1 and 2, and eliminate the first coefficient.",
        parts=[
            Part(
                r"Find $\hat\phi_2$.",
                answer=phi2,
                tolerance=0.002,
                mistakes={
                    r2: "That is the autocorrelation. Part of it comes by way of lag 1.",
                    r2 - r1**2: ("You have not divided by $1 - r_1^2$.", 1),
                },
                solution=[
                    r"By (6.2), $r_1 = \hat\phi_1 + \hat\phi_2 r_1$ and $r_2 = \hat\phi_1 r_1 + \hat\phi_2$.",
                    rf"""
                    Eliminate $\hat\phi_1$:

                    $$\hat\phi_2 = \frac{{r_2 - r_1^2}}{{1 - r_1^2}}
                    = \frac{{{num(r2 - r1**2, 4)}}}{{{num(1 - r1**2, 4)}}} = {num(phi2, 4)}.$$
                    """,
                ],
            ),
            Part(
                r"Find $\hat\phi_1$.",
                answer=phi1,
                follow=lambda a: r1 * (1 - a),
                tolerance=0.002,
                mistakes={r1: "That is the estimate for an AR(1).", r1 * (1 + phi2): "A sign has slipped."},
                solution=rf"The first equation gives $\hat\phi_1 = r_1 (1 - \hat\phi_2) = {num(phi1, 4)}$.",
            ),
            Part(
                r"Estimate $\sigma^2$.",
                answer=sigma2,
                follow=lambda a, b: gamma0 * (1 - b * r1 - a * r2),
                tolerance=0.03,
                mistakes={
                    sigma2 / gamma0: (r"That is the share of $\hat\gamma(0)$ that is left.", 0.5),
                    gamma0 * (1 - phi1**2 - phi2**2): "Each coefficient multiplies its autocorrelation.",
                },
                solution=rf"""
                    By (6.2),

                    {working}
                    """,
            ),
            Part(
                r"Find the large-sample standard error of $\hat\phi_2$.",
                answer=se,
                follow=[lambda c: np.sqrt(c / (n * gamma0 * (1 - r1**2))), lambda a: np.sqrt((1 - a**2) / n)],
                tolerance=0.0009,
                mistakes={
                    se**2: ("That is its variance.", 1),
                    math.sqrt(sigma2 / (n * gamma0)): "Invert the whole matrix, and not just its diagonal.",
                },
                solution=[
                    r"""
                    In (6.3), each diagonal entry of $\hat\Gamma_2^{-1}$ is
                    $1 / [\hat\gamma(0)\,(1 - r_1^2)]$.
                    """,
                    rf"""
                    So the standard error is

                    $$\sqrt{{\frac{{{num(sigma2)}}}{{{n} \times {num(gamma0 * (1 - r1**2))}}}}}
                    = {num(se, 4)}.$$
                    """,
                ],
            ),
            Part(
                "At the 5% level, should the second term be kept?",
                answer=keep if is_needed else drop,
                follow={keep: lambda a, d: abs(a) > 1.96 * d, drop: lambda a, d: abs(a) <= 1.96 * d},
                mistakes={
                    drop if is_needed else keep: "Compare the estimate's size with 1.96 standard errors."
                },
                ordered=True,
                solution=f"""
                    The estimate is {num(abs(phi2) / se, 2)} standard errors from zero, which is
                    {"more than 1.96, so keep it" if is_needed else "less than 1.96, so drop it"}.
                    """,
            ),
            Part(
                r"""
                Show that an MA(1) has $|\rho_1| \le 1/2$. What does that mean for estimating its coefficient
                by the method of moments?
                """,
                solution=[
                    r"""
                    Here $\rho_1 = \theta / (1 + \theta^2)$, and $(1 - |\theta|)^2 \ge 0$ gives
                    $2 |\theta| \le 1 + \theta^2$.
                    """,
                    """
                    A sample may have $|r_1| > 1/2$. The quadratic then has no real root, and there is no
                    estimate.
                    """,
                ],
            ),
        ],
    )
