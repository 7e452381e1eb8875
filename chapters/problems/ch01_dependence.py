"""Chapter 1: time series and dependence."""

import numpy as np
from numpy.random import RandomState
from tsbook.practice import (
    Part,
    Question,
    code,
    correlogram,
    need,
    num,
    pick,
    table,
    template,
    terms,
    time_plot,
)

from .blackboard import display, products, squares, total
from .drawing import model_acf, one_of, sample_acf, sample_acvf, shuffled, simulate


@template(1, "A sample autocorrelation by hand", "routine")
def compute_a_sample_autocorrelation(rng: RandomState) -> Question:
    n, k, mean = int(pick(rng, 5, 6)), int(pick(rng, 1, 2)), pick(rng, 6, 15)
    x = rng.randint(-4, 5, n)
    x[-1] -= x.sum()
    need(abs(x[-1]) <= 5 and x @ x >= 18)
    y, pairs, size = mean + x, x[:-k] * x[k:], x @ x
    r = pairs.sum() / size
    rows = {"$t$": range(1, n + 1), "$x_t$": x, f"$x_t x_{{t+{k}}}$": [*pairs, *[""] * k]}
    return Question(
        statement=f"Find the sample autocorrelation $r_{k}$ of the series {', '.join(map(num, y))}.",
        answer=r,
        mistakes={
            pairs.sum() / n: "That is the autocovariance. Divide it by the one at lag 0.",
            r * n / (n - k): "You divided by the number of pairs. In (1.7) every lag is divided by $n$.",
            r * (n - 1) / n: r"You divided by $n - 1$ in $\hat\gamma(0)$. In (1.7) it is $n$ there too.",
            y[:-k] @ y[k:] / (y @ y): "You did not subtract the mean.",
        },
        hint=f"Subtract the mean. Then multiply together the deviations at times $t$ and $t + {k}$.",
        solution=f"""
            The mean is {num(mean)}. Call the deviations from it $x_t$.

            {table(rows)}

            The products add up to ${pairs.sum()}$, and the squared deviations to ${size}$. In (1.7) both are
            divided by $n = {n}$, which cancels, so $r_{k} = {pairs.sum()} / {size} = {num(r)}$.
            """,
    )


# The choice, then its phi, its theta, and how its sample ACF looks.
PROCESSES = {
    "White noise": (0, 0, "stays in the band, but for a stray stem or two"),
    "A random walk": (1, 0, "starts near 1 and falls very slowly"),
    r"An AR(1) with $\phi = 0.7$": (0.7, 0, "is positive at first, and fades into the band in a few lags"),
    r"An AR(1) with $\phi = -0.7$": (-0.7, 0, "starts negative, and alternates in sign as it fades"),
    r"An MA(1) with $\theta = 0.7$": (0, 0.7, "has one positive stem, at lag 1, and little after it"),
    r"An MA(1) with $\theta = -0.7$": (0, -0.7, "has one negative stem, at lag 1, and little after it"),
}


@template(1, "Which process made this series?", "routine")
def match_a_path_to_its_process(rng: RandomState) -> Question:
    right, n = one_of(rng, list(PROCESSES)), int(pick(rng, 180, 240, 20))
    phi, theta, look = PROCESSES[right]
    is_walk, reach = phi == 1, 1.96 / n**0.5
    truth = 1 - 0.025 * np.arange(13) if is_walk else model_acf(12, [phi], [theta])
    # Keep a sample that is true to its type, so that just one answer can be defended.
    for _ in range(6):
        y = simulate(rng, n, [phi * (not is_walk)], [theta], d=int(is_walk))
        r = sample_acf(y, 12)
        miss = np.abs(r - truth)
        if is_typical := miss[:3].max() < 0.09 and miss.max() < 0.17:
            break
    need(is_typical)
    rivals = shuffled(rng, [name for name in PROCESSES if name != right])[:3]
    if is_walk:
        theory = (
            "Its values share nearly all their shocks. For either AR(1), $\\rho_{12}$ would be about 0.01."
        )
    elif phi or theta:
        values = f"$\\rho_1 = {num(truth[1], 2)}$ and $\\rho_2 = {num(truth[2], 2)}$"
        theory = f"By {'(1.6)' if phi else '(1.4)'} it has {values}, close to what we see."
    else:
        theory = "Its true autocorrelations are all zero, and one stem in twenty leaves the band by chance."
    return Question(
        statement=f"Here are {n} values of a series, and their sample ACF. Which process made them?",
        answer=right,
        mistakes={name: f"The sample ACF of that process {PROCESSES[name][2]}." for name in rivals},
        hint="Look at the sign of the first stem. Then see whether the rest stop dead, fade, or hardly fall.",
        solution=rf"""
            The band (1.8) is $\pm 1.96 / \sqrt{{{n}}} = \pm {num(reach, 2)}$, and here
            $r_1 = {num(r[1], 2)}$ and $r_2 = {num(r[2], 2)}$. The sample ACF {look}. That points to
            {right[0].lower() + right[1:]}. {theory}
            """,
        figure=[time_plot(y), correlogram(r[1:], n=n)],
    )


@template(1, "Stationary or not?")
def spot_the_odd_process_out(rng: RandomState) -> Question:
    a, b, big = num(pick(rng, 2, 9)), num(pick(rng, 0.2, 0.9, 0.1)), num(pick(rng, 2, 5))
    stationary = {
        rf"{a} + \varepsilon_t + {big}\,\varepsilon_{{t-1}}": "an MA(1) always is, whatever its coefficient",
        rf"\varepsilon_t - {b}\,\varepsilon_{{t-{big}}}": "its covariances depend only on the lag",
        r"(-1)^t\,\varepsilon_t": "a change of sign alters neither mean nor variance, so it is white noise",
        rf"{big}\,\varepsilon_t\,\varepsilon_{{t-1}}": "it is white noise, although its values are dependent",
        rf"{a} + \varepsilon_t^2": "its values are independent, and all have the same distribution",
    }
    changing = {
        rf"{a} + {b}\,t + \varepsilon_t": "its mean follows a trend",
        rf"{a}\,(-1)^t + \varepsilon_t": "its mean is positive at even times and negative at odd ones",
        rf"{b}\,t\,\varepsilon_t": "its variance grows with time, although its mean is constant",
        rf"{b}\,(\varepsilon_1 + \dots + \varepsilon_t)": "it is a random walk, whose variance grows",
        rf"{a} \cos(2\pi t / 12) + \varepsilon_t": "its mean follows a season",
        r"\varepsilon_t + (-1)^t\,\varepsilon_{t-1}": "its covariance at lag 1 changes sign with the time",
    }
    verdicts = {f"$y_t = {y}$": f"is stationary: {why}" for y, why in stationary.items()}
    verdicts |= {f"$y_t = {y}$": f"is not stationary: {why}" for y, why in changing.items()}
    wanted = rng.randint(2)
    groups = [list(verdicts)[: len(stationary)], list(verdicts)[len(stationary) :]]
    right, rivals = one_of(rng, groups[wanted]), shuffled(rng, groups[1 - wanted])[:3]
    return Question(
        statement=rf"""
            The shocks $\varepsilon_t$ are independent and standard normal. Which one of these processes is
            {"**not** " * wanted}stationary?
            """,
        answer=right,
        mistakes={name: f"That process {verdicts[name]}." for name in rivals},
        hint="Find each one's mean, variance and covariance at lag 1. Does $t$ appear in any of them?",
        solution="The mean must not depend on $t$, and nor may the covariance at any lag.\n\n"
        + "\n".join(f"- {name} {verdicts[name]}." for name in [right, *rivals]),
    )


@template(1, "Count the shared shocks")
def count_the_shared_shocks(rng: RandomState) -> Question:
    lags = [0, *sorted(shuffled(rng, [1, 2, 3, 4])[:2])]
    weights = np.zeros(5)
    weights[lags] = [1, pick(rng, 0.3, 0.9, 0.1, signed=True), pick(rng, 0.3, 0.9, 0.1, signed=True)]
    k, mean, variance = lags[2] - lags[1], pick(rng, 2, 9), pick(rng, 2, 5)
    shared = [j for j in range(5 - k) if weights[j] and weights[j + k]]
    covariance, size = float(weights[:-k] @ weights[k:]), float(weights @ weights)

    def shock(j: int) -> str:
        return rf"\varepsilon_{{t-{j}}}" if j else r"\varepsilon_t"

    model = display(f"y_t = {terms((mean, ''), *((weights[j], shock(j)) for j in lags))},")
    counted = " ".join(
        f"The shock ${shock(j)}$ has weight ${num(weights[j])}$ in $y_t$ and ${num(weights[j + k])}$ in"
        f" $y_{{t+{k}}}$."
        for j in shared
    )
    working = display(
        rf"\gamma({k}) &= {num(variance)}\,({products(*((weights[j + k], weights[j]) for j in shared))})",
        f"&= {num(variance * covariance)},",
        rf"\gamma(0) &= {num(variance)}\,({squares(*weights[lags])})",
        f"&= {num(variance * size)}.",
    )
    return Question(
        statement=rf"""
            A series is made from white noise by

            {model}

            where $\sigma^2 = {num(variance)}$. Find its autocorrelation $\rho_{k}$.
            """,
        answer=covariance / size,
        mistakes={
            variance * covariance: "That is the autocovariance. Divide it by the variance.",
            covariance: "You divided by the variance of a shock, and not by that of the series.",
            covariance / (size - 1): r"Your variance leaves out $\varepsilon_t$, whose weight is 1.",
            weights[k] / size: "You missed a shock that the two values share. Write both out in full.",
        },
        hint=f"Write out $y_{{t+{k}}}$ beneath $y_t$. Only a shock that is in both adds to their covariance.",
        solution=rf"""
            {counted} No other shock is in both, and the constant affects only the mean. So

            {working}

            The ratio is $\rho_{k} = {num(covariance / size)}$.
            """,
    )


@template(1, "How well do you know your series' mean?")
def put_an_error_bar_on_a_mean(rng: RandomState) -> Question:
    n, phi = int(pick(rng, 50, 70)), one_of(rng, [-0.6, 0.5, 0.6, 0.7, 0.8])
    y = simulate(rng, n, [phi], mean=pick(rng, 50, 80), sigma=pick(rng, 6, 9), places=1)
    gamma = sample_acvf(y, 1)
    r = gamma[1] / gamma[0]
    need(0.3 < abs(r) < 0.8)
    usual, factor = np.sqrt(gamma[0] / n), (1 + r) / (1 - r)
    se = usual * np.sqrt(factor)
    working = display(
        rf"\operatorname{{Var}}(\bar y) &\approx \frac{{{num(gamma[0], 2)}}}{{{n}}} \cdot"
        rf" \frac{{{total(1, r)}}}{{{total(1, -r)}}}",
        f"&= {num(se**2)}.",
    )
    return Question(
        statement=rf"""
            Treat these {n} values as an AR(1), and estimate $\phi$ by $r_1$. Find the standard error of
            their mean, by the formula for large $n$.

            {code(y=y)}
            """,
        answer=se,
        tolerance=max(0.025 * se, 0.02),
        mistakes={
            usual: "That is the standard error for independent values. Allow for the dependence.",
            se**2: "That is the variance of the mean.",
            usual * factor: "The factor multiplies the variance, so it belongs under the square root.",
            usual / np.sqrt(factor): "Your factor is upside down.",
        },
        hint=r"The formula is (1.12). It needs $\hat\gamma(0)$ and $r_1$, so start from `ts.acvf(y, 1)`.",
        solution=rf"""
            By (1.7), $\hat\gamma(0) = {num(gamma[0], 2)}$ and $r_1 = {num(r)}$. So, by (1.12),

            {working}

            The standard error is its square root, ${num(se, 2)}$, where the formula for independent values
            gives ${num(usual, 2)}$. For learning the mean, these {n} values are worth about
            {num(n / factor, 0)} independent ones.
            """,
    )


@template(1, "The ACF of the differences", "hard")
def correlate_the_differences(rng: RandomState) -> Question:
    phi = [pick(rng, 0.3, 1.2, 0.05), pick(rng, -0.6, 0.3, 0.05)]
    need(sum(phi) < 0.85)
    rho, k = (model_acf(3, phi) + 1e-6).round(2), int(pick(rng, 1, 2))
    covariance, variance = 2 * rho[k] - rho[k - 1] - rho[k + 1], 2 - 2 * rho[1]
    ratio = covariance / variance
    working = display(
        r"\operatorname{Var}(w_t) &= \gamma(0)\,(2 - 2\rho_1)",
        rf"&= {num(variance)}\,\gamma(0).",
    )
    numbers = display(
        rf"& 2\rho_{k} - \rho_{k - 1} - \rho_{k + 1}",
        rf"& \quad = {total(2 * rho[k], -rho[k - 1], -rho[k + 1])} = {num(covariance)}.",
    )
    return Question(
        statement=rf"""
            A stationary series $y_t$ has these autocorrelations.

            {table({"Lag": [1, 2, 3], "ACF": rho[1:]})}

            Find the autocorrelation at lag {k} of its differences, $w_t = y_t - y_{{t-1}}$.
            """,
        answer=ratio,
        mistakes={
            covariance: "You divided by the variance of $y_t$. The differences have a variance of their own.",
            covariance / 2: "Your variance of $w_t$ treats $y_t$ and $y_{t-1}$ as uncorrelated.",
            rho[k] - rho[k - 1]: "You differenced the ACF. Expand the covariance of two differences instead.",
            covariance / (2 + 2 * rho[1]): "In the variance of a difference, the covariance is subtracted.",
        },
        hint="The covariance of two sums is the sum of the covariances of every pair. Here there are four.",
        solution=rf"""
            Of the four pairs of terms in $\operatorname{{Cov}}(w_t, w_{{t+{k}}})$, two are at lag {k} and
            have a plus sign. The others are at lags {k - 1} and {k + 1}, and have a minus sign. So the
            covariance is $\gamma(0)$ times

            {numbers}

            In the same way,

            {working}

            The ratio is ${num(covariance)} / {num(variance)} = {num(ratio)}$.
            """,
    )


@template(1, "From two sums to an interval for the mean", "hard")
def bound_the_mean_of_a_series(rng: RandomState) -> Question:
    n, mean, gamma0 = int(pick(rng, 50, 120, 10)), pick(rng, 20, 60, 0.1), pick(rng, 12, 40)
    sum0 = n * gamma0
    sum1 = round(sum0 * pick(rng, 0.08, 0.6, 0.01))
    r, edge = sum1 / sum0, 1.96 / n**0.5
    need(abs(r - edge) > 0.03)
    factor = (1 + r) / (1 - r)
    se, side = (gamma0 / n * factor) ** 0.5, one_of(rng, [1, -1])
    yes, no = "Yes: it lies outside the band for white noise", "No: it lies inside the band for white noise"
    sums = display(
        rf"\sum_{{t=1}}^{{n}} x_t^2 &= {num(sum0)},", rf"\sum_{{t=1}}^{{n-1}} x_t x_{{t+1}} &= {sum1}."
    )
    return Question(
        statement=rf"""
            A stationary series of $n = {n}$ values has the mean $\bar y = {num(mean)}$. With
            $x_t = y_t - \bar y$,

            {sums}
            """,
        hint="""
            Values that move together repeat one another, so they fix the mean less well than $n$ suggests.
            """,
        parts=[
            Part(
                "Find the sample autocorrelation $r_1$.",
                answer=r,
                tolerance=0.001,
                mistakes={
                    r * n / (n - 1): ("You divided the second sum by $n - 1$. Both divisors are $n$.", 0.5),
                    sum1 / n: "That is the autocovariance. Divide it by the variance.",
                },
                solution=f"By (1.7) the divisors cancel, and $r_1 = {sum1} / {num(sum0)} = {num(r, 4)}$.",
            ),
            Part(
                "Is $r_1$ evidence of dependence, at the 5% level?",
                answer=yes if r > edge else no,
                follow={yes: lambda a: abs(a) > edge, no: lambda a: abs(a) <= edge},
                mistakes={no if r > edge else yes: r"Compare $r_1$ with $1.96 / \sqrt n$."},
                ordered=True,
                solution=rf"""
                    By (1.8) the band is $\pm 1.96 / \sqrt{{{n}}} = \pm {num(edge)}$, and $r_1$ is
                    {"outside" if r > edge else "inside"} it.
                    """,
            ),
            Part(
                r"""
                Whatever you concluded, take the series for an AR(1). Estimate the standard error of $\bar y$.
                """,
                answer=se,
                follow=lambda a: np.sqrt(gamma0 / n * (1 + a) / (1 - a)),
                tolerance=0.005,
                mistakes={
                    (gamma0 / n) ** 0.5: "That would be right for independent values.",
                    se**2: ("That is the variance. Take its square root.", 1),
                },
                solution=[
                    rf"Estimate $\gamma(0)$ by ${num(sum0)} / {n} = {num(gamma0)}$, and $\phi$ by $r_1$.",
                    rf"""
                    By (1.12) the variance is

                    $$\frac{{{num(gamma0)}}}{{{n}}} \times \frac{{{num(1 + r, 4)}}}{{{num(1 - r, 4)}}}
                    = {num(se**2, 4)},$$

                    so the standard error is {num(se)}.
                    """,
                ],
            ),
            Part(
                rf"Find the {'upper' if side > 0 else 'lower'} limit of a 95% confidence interval for $\mu$.",
                answer=mean + side * 1.96 * se,
                follow=lambda c: mean + side * 1.96 * c,
                tolerance=0.03,
                mistakes={mean + side * se: "A 95% interval reaches 1.96 standard errors each way."},
                solution=f"""
                    It is ${products((side * 1.96, se), start=mean)} = {num(mean + side * 1.96 * se, 2)}$.
                    """,
            ),
            Part(
                "How many independent values, with the same variance, would fix the mean equally well?",
                answer=n / factor,
                follow=lambda c: gamma0 / c**2,
                tolerance=1,
                mistakes={n * factor: "Positive correlation makes the values worth fewer, and not more."},
                solution=rf"""
                    The mean of $m$ such values has variance $\gamma(0) / m$, so
                    $m = {num(gamma0)} / {num(se**2, 4)} = {num(n / factor, 1)}$.
                    """,
            ),
            Part(
                r"""
                Let $x_t = \phi x_{t-1} + \varepsilon_t$ be stationary, with $|\phi| < 1$. Show that
                $\gamma(0) = \sigma^2 / (1 - \phi^2)$, and that $\rho_k = \phi^k$ for $k \ge 0$.
                """,
                solution=[
                    r"""
                    The series is a sum of present and past shocks, so $\varepsilon_t$ is uncorrelated with
                    every earlier $x$.
                    """,
                    r"""
                    The variances of the two sides give $\gamma(0) = \phi^2 \gamma(0) + \sigma^2$. Solve it.
                    """,
                    r"""
                    Their covariances with $x_{t-k}$ give $\gamma(k) = \phi\,\gamma(k - 1)$ for $k \ge 1$, so
                    $\gamma(k) = \phi^k \gamma(0)$.
                    """,
                ],
            ),
        ],
    )
