"""Chapter 7: least squares and maximum likelihood."""

import math
from typing import Any

import numpy as np
from numpy.random import RandomState
from tsbook.practice import Panel, Part, Question, code, line, need, num, pick, table, template, terms

from .blackboard import display, total
from .drawing import least_squares, one_of, run_arma, shuffled, simulate

FIVE_PER_CENT = {1: 3.84, 2: 5.99, 3: 7.81}


@template(7, "Score a trial value by least squares", "routine")
def find_a_conditional_sum_of_squares(rng: RandomState) -> Question:
    theta = pick(rng, 0.4, 0.8, 0.1, signed=True)
    x = np.array([pick(rng, 1, 3, signed=True) for _ in range(4)])
    shocks, unsigned, lagged = run_arma(x, [-theta]), run_arma(x, [theta]), run_arma(x, theta=[-theta])
    steps = r", \\ ".join(
        rf"\hat\varepsilon_{t + 1} &= {terms((x[t], ''), (-theta, ''))} \times "
        f"{num(shocks[t - 1], bracket=True)} = {num(shocks[t])}"
        for t in (1, 2, 3)
    )
    need(min(abs(shocks)) > 0.05)
    return Question(
        statement=rf"""
            An MA(1) with mean zero is to be fitted to the values ${", ".join(map(num, x))}$. Find the
            conditional sum of squares $S_c$ at the trial value $\theta = {num(theta)}$.
            """,
        answer=sum(shocks**2),
        mistakes={
            sum(unsigned**2): r"The model adds $\theta$ times a shock, so the recursion must subtract it.",
            sum(lagged**2): "You used the previous value in place of the previous shock.",
            sum(shocks[1:] ** 2): "An MA(1) takes no value as given, so the first shock counts too.",
            sum(shocks**2) / 4: r"That is $S_c / n$, the estimate of $\sigma^2$.",
        },
        hint="Take the shock before the data to be zero, and recover the four shocks in turn.",
        solution=rf"""
            By (7.2), $\hat\varepsilon_1 = x_1 = {num(x[0])}$, and then

            $$\begin{{aligned}} {steps}. \end{{aligned}}$$

            The four squares add up to $S_c = {num(sum(shocks**2), 2)}$.
            """,
    )


@template(7, "Find a large-sample margin of error", "routine", needs="book")
def find_a_coefficients_margin_of_error(rng: RandomState) -> Question:
    n, a = int(pick(rng, 60, 200, 20)), pick(rng, 0.3, 0.8, 0.1, signed=True)
    b = pick(rng, 0.2, 0.7, 0.1, signed=True)
    model, first, second = one_of(
        rng, [("AR(2)", "phi_1", "phi_2"), ("ARMA(1,1)", "phi", "theta"), ("ARMA(1,1)", "theta", "phi")]
    )
    if model == "AR(2)":
        need(abs(a) + b < 0.95)
        scaled, working = 1 - b**2, r"$(1 - \phi_2^2) / n$, as for both coefficients of an AR(2)"
    else:
        need(abs(a + b) > 0.25)
        factor = (1 + a * b) ** 2 / (a + b) ** 2
        scaled = factor * (1 - a**2)
        working = (
            rf"$K (1 - \{first}^2) / n$, where $K = (1 + \phi\theta)^2 / (\phi + \theta)^2 = {num(factor)}$"
        )
    se = math.sqrt(scaled / n)
    need(abs(a) + 1.96 * se < 1)
    return Question(
        statement=rf"""
            An {model} is fitted to {n} values by maximum likelihood, with $\hat\{first} = {num(a)}$ and
            $\hat\{second} = {num(b)}$. The large-sample 95% confidence interval for $\{first}$ is
            ${num(a)} \pm c$. Find $c$.
            """,
        answer=1.96 * se,
        tolerance=0.005,
        mistakes={
            se: "That is one standard error.",
            1.96 * se**2: "You multiplied the variance. Take its square root first.",
            1.96 * math.sqrt((1 - a**2) / n): (
                "That would be right if this were the model's only coefficient."
            ),
        },
        hint="Look the model up in the chapter's table of large-sample variances.",
        solution=rf"""
            The variance of $\hat\{first}$ is {working}. So the standard error is
            $\sqrt{{{num(scaled)} / {n}}} = {num(se, 4)}$, and
            $c = 1.96 \times {num(se, 4)} = {num(1.96 * se)}$.
            """,
    )


@template(7, "Read a standard error from the likelihood")
def read_the_curvature(rng: RandomState) -> Question:
    se, top = pick(rng, 0.07, 0.15, 0.01), pick(rng, 0.1, 0.6, 0.02, signed=True)
    need(abs(top) + 3 * se < 0.96)
    name, letter = one_of(rng, [("phi", "φ"), ("theta", "θ")])
    steps = np.linspace(-3, 3, 37)
    return Question(
        statement=rf"""
            The figure shows the reduced log-likelihood of an ARMA model as a function of $\{name}$, with any
            other coefficients at their best values. It is measured from its maximum, at
            $\hat\{name} = {num(top)}$. Read off the standard error of $\hat\{name}$, by eye.
            """,
        figure=[Panel([line(top + se * steps, -(steps**2) / 2)], letter, "log L less its maximum")],
        answer=se,
        tolerance=0.15 * se,
        mistakes={
            math.sqrt(2) * se: (
                "That is the distance at which the curve has fallen by 1. Mind the factor of one half."
            ),
            2 * se: "That is two standard errors, which is about the margin of a 95% interval.",
            4 * se: "That is about the whole width of a 95% interval.",
            se**2: "That is the variance.",
        },
        hint="The curve falls as the logarithm of a normal density does. How far, at two standard errors?",
        solution=rf"""
            By (7.8) the curve falls by $\frac12 J (\{name} - \hat\{name})^2$, where
            $J = 1 / \mathrm{{se}}^2$. So it is 2 below its maximum at two standard errors to either side.
            Here that happens at about
            ${num(top - 2 * se)}$ and ${num(top + 2 * se)}$, which are {num(4 * se)} apart. A quarter of that
            is the standard error, {num(se)}.
            """,
    )


@template(7, "Test one model against another")
def apply_a_likelihood_ratio_test(rng: RandomState) -> Question:
    verdicts = [
        "The test applies, and rejects the smaller model.",
        "The test applies, and does not reject the smaller model.",
        "The test does not apply, because the models are not nested.",
        "The models are nested, but the statistic is not chi-squared.",
    ]
    case, p, q, df = one_of(rng, [0, 0, 1, 1, 2, 3]), *rng.randint([1, 0, 1], [3, 2, 4])
    larger = [(p + df, q), (p + df, q), (p - 1, q + df + 1), (p + 1, q + 1)][case]
    turn = one_of(rng, [1, -1])
    small, large = ("ARMA({},{})".format(*order[::turn]) for order in ((p, q), larger))
    point, low = FIVE_PER_CENT[df], pick(rng, -300, -100, 0.1)
    gain = round(point / 2 + (-1 if case == 1 else 1) * pick(rng, 0.3, 0.9, 0.1), 1)
    fits = shuffled(rng, [(small, low), (large, low + gain)])
    nested = rf"The {small} is the {large} with {df} of its coefficients held at zero"
    test = (
        rf"{nested}. By (7.9), $\Lambda = 2 \times {num(gain)} = {num(2 * gain)}$, which is "
        f"{'below' if case else 'above'} the 5% point for {df} degree{'s' * int(df > 1)} of freedom, {point}."
    )
    cancel = (
        f"The {large} adds both an AR and an MA term. If the {small} is true, any pair of cancelling factors "
        "fits equally well, so the likelihood has a ridge and no quadratic peak."
    )
    apart = f"The {small} has an {'AR' if turn == 1 else 'MA'} coefficient that the {large} lacks."
    recount = "Double the gain in log-likelihood, and count one degree of freedom for each extra coefficient."
    before = [
        "Before you compute, see which coefficients each model has.",
        "Before you compute, ask what the extra terms could do to each other.",
    ]
    reasons = [
        before[case - 2] if case > 1 else recount,
        before[case - 2] if case > 1 else recount,
        "Setting some coefficients of the larger model to zero does give the smaller.",
        "Which coefficients of the larger model would you set to zero to get the smaller?"
        if case == 2
        else "The chi-squared law fails when both an AR and an MA term are added. Is that so here?",
    ]
    return Question(
        statement=f"""
            Two models are fitted to the same series by maximum likelihood. What does a likelihood-ratio
            test at the 5% level tell you? The 5% points of chi-squared with 1, 2 and 3 degrees of freedom are
            3.84, 5.99 and 7.81.

            {table({"Model": [name for name, _ in fits], "Log-likelihood": [value for _, value in fits]})}
            """,
        answer=verdicts[case],
        mistakes={text: why for text, why in zip(verdicts, reasons, strict=True) if text != verdicts[case]},
        hint="Ask first whether the larger model can be made into the smaller, and in how many ways.",
        solution=f"{[test, test, apart, cancel][case]} {verdicts[case]}"
        + ["", "", " Compare them by AICc.", " Add terms to one side at a time."][case],
    )


@template(7, "Give a trend an honest standard error")
def fit_a_trend_with_ar1_errors(rng: RandomState) -> Question:
    n, phi = int(pick(rng, 60, 80, 10)), pick(rng, 0.5, 0.8, 0.1)
    u = np.arange(1, n + 1) / 10
    errors = simulate(rng, n, [phi], mean=pick(rng, 40, 80), sigma=pick(rng, 2, 5), places=1)
    y = (errors + pick(rng, 0.5, 2, 0.1, signed=True) * u).round(1)

    def slope(left: np.ndarray, right: np.ndarray) -> tuple[float, float]:
        coefficients, ses = least_squares(left, right, np.ones(len(left)))
        return coefficients[0], ses[0]

    left = y[1:] - phi * y[:-1]
    beta, se = slope(left, u[1:] - phi * u[:-1])
    return Question(
        statement=rf"""
            These {n} values follow $y_t = \mu + \beta u_t + \eta_t$, where $u_t = t / 10$ for
            $t = 1, \dots, {n}$, and $\eta_t$ is an AR(1). Take its coefficient to be $\phi = {num(phi)}$.
            Turn the equation into one with independent errors, fit that by ordinary least squares for
            $t \ge 2$, and give the standard error of $\hat\beta$.

            {code(y=y)}
            """,
        answer=se,
        tolerance=0.025 * se,
        mistakes={
            slope(y, u)[1]: (
                "That is from the regression of $y_t$ on $u_t$, whose errors are not independent."
            ),
            slope(left, u[1:])[1]: (
                "You filtered the series but not the input. Both sides need the same filter."
            ),
            beta: r"That is $\hat\beta$ itself.",
        },
        hint=r"Apply $1 - \phi B$ to both sides. The new equation still has a constant.",
        solution=rf"""
            Applying $1 - {num(phi)} B$ to (7.11) leaves the shocks as the errors. So regress
            $y_t - {num(phi)}\,y_{{t-1}}$ on a constant and $u_t - {num(phi)}\,u_{{t-1}}$. The slope is
            ${num(beta)}$, and its standard error is {num(se)}. Regressing $y_t$ on $u_t$ would have
            claimed {num(slope(y, u)[1])}, by counting dependent values as separate pieces of evidence.
            """,
    )


@template(7, "Find an exact likelihood across a gap", "hard")
def find_a_likelihood_with_a_gap(rng: RandomState) -> Question:
    phi, sigma2 = pick(rng, 0.5, 0.8, 0.1, signed=True), pick(rng, 1, 4)
    x, gap = np.array([pick(rng, 1, 3, signed=True) for _ in range(3)]), int(pick(rng, 1, 2))
    after, before = np.arange(3) == gap, np.r_[0, x[:-1]]
    times, means = np.arange(1, 4) + np.cumsum(after), phi ** (1 + after) * before
    plain = sigma2 * np.array([1 / (1 - phi**2), 1, 1])
    variances = plain * (1 + after * phi**2)

    def logs(means: np.ndarray, variances: np.ndarray) -> np.ndarray:
        return -(np.log(2 * np.pi * variances) + (x - means) ** 2 / variances) / 2

    parts, closed = logs(means, variances), logs(phi * before, plain)
    cold = logs(means, np.r_[sigma2, variances[1:]])
    need(min(parts) > -6)
    working = {"$t$": times, "Prediction": means, "Error": x - means, "Variance": variances}
    return Question(
        statement=rf"""
            A stationary AR(1) has mean zero, $\phi = {num(phi)}$ and normal shocks with
            $\sigma^2 = {num(sigma2)}$. You observe
            {", ".join(f"$x_{t} = {num(value)}$" for t, value in zip(times, x, strict=True))}, but
            $x_{gap + 1}$ is missing. Find the exact log-likelihood, with all its constants.
            """,
        answer=sum(parts),
        tolerance=0.02,
        mistakes={
            sum(parts[1:]): "That takes the first value as given. The exact likelihood has its density too.",
            sum(cold): "The first value has the variance of the series, not that of a shock.",
            sum(closed): "You closed up the gap. The value after it is two steps from the last one seen.",
            sum(logs(means, plain)): "A prediction two steps ahead has a larger variance than one shock.",
        },
        hint="Write down a normal density for each observed value, given those observed before it.",
        solution=rf"""
            By (7.3) the likelihood is a product of three normal densities. The first value has mean zero and
            variance $\sigma^2 / (1 - \phi^2)$. The value after the gap is predicted by $\phi^2 x_{gap}$, with
            variance $\sigma^2 (1 + \phi^2)$. An error $e$ with variance $v$ has the log density
            $-\frac12 [\log(2\pi v) + e^2 / v]$.

            {table({**working, "Log density": parts})}

            The last row adds up to $\log L = {num(sum(parts), 2)}$.
            """,
    )


@template(7, "From sums of squares to a likelihood-ratio test", "hard", needs="chi-squared")
def judge_an_ar1_by_its_likelihood(rng: RandomState) -> Question:
    n, first, last = int(pick(rng, 30, 60, 5)), pick(rng, 3, 5, signed=True), pick(rng, 3, 5, signed=True)
    squares = round(n * pick(rng, 3, 6, 0.5) + 0.1)
    cross = round(squares * pick(rng, 0.1, 0.4, 0.01, signed=True))
    phi, inner = cross / (squares - last**2), squares - first**2 - last**2
    exact = squares - 2 * phi * cross + phi**2 * inner
    conditional = exact - (1 - phi**2) * first**2

    def reduced(sum_of_squares: Any) -> Any:
        return -n / 2 * (np.log(2 * np.pi * sum_of_squares / n) + 1)

    loglik, noise = reduced(exact) + math.log(1 - phi**2) / 2, round(reduced(squares), 2)
    ratio = 2 * (loglik - noise)
    need(abs(ratio - 3.84) > 0.5)
    quadratic = terms((squares, ""), (-2 * cross, r"\phi"), (inner, r"\phi^2"))
    reject, keep = "Reject white noise in favour of the AR(1)", "Do not reject white noise"
    sums = display(
        rf"\sum_{{t=1}}^{{n}} x_t^2 &= {squares},", rf"\sum_{{t=2}}^{{n}} x_t x_{{t-1}} &= {cross}."
    )
    working = display(
        rf"\log L &= {total(reduced(exact) + n / 2, math.log(1 - phi**2) / 2, -n / 2)}", f"&= {num(loglik)}."
    )
    return Question(
        statement=rf"""
            An AR(1) with mean zero and normal shocks is to be fitted to $n = {n}$ values. They begin with
            $x_1 = {num(first)}$ and end with $x_n = {num(last)}$, and

            {sums}
            """,
        hint="Multiply out each square, and watch which of the two end values every sum leaves out.",
        parts=[
            Part(
                r"Find the conditional least-squares estimate of $\phi$.",
                answer=phi,
                tolerance=0.002,
                mistakes={
                    cross / squares: ("That is Yule-Walker's. The regression has no $x_n$ on its right.", 1)
                },
                solution=[
                    r"""
                    Minimising (7.1) is regressing $x_t$ on $x_{t-1}$, so $\hat\phi$ is
                    $\sum x_t x_{t-1} / \sum x_{t-1}^2$, with both sums from $t = 2$.
                    """,
                    rf"""
                    The second lacks $x_n^2$, so
                    $\hat\phi = {cross} / {num(squares - last**2)} = {num(phi, 4)}$.
                    """,
                ],
            ),
            Part(
                r"""
                At that estimate, find the exact likelihood's sum of squares,

                $$S = (1 - \phi^2)\,x_1^2 + \sum_{t=2}^{n} (x_t - \phi x_{t-1})^2.$$
                """,
                answer=exact,
                follow=lambda a: squares - 2 * a * cross + a**2 * inner,
                tolerance=0.1,
                mistakes={
                    conditional: ("That is the conditional sum, which has no term for $x_1$.", 1),
                    exact + phi**2 * (first**2 + last**2): (r"The sum beside $\phi^2$ lacks both ends.", 1),
                },
                solution=[
                    rf"""
                    Multiply out. Beside $\phi^2$ both end values drop from the sum, which leaves
                    $S = {quadratic}$.
                    """,
                    rf"At $\hat\phi$ this is {num(exact, 2)}.",
                ],
            ),
            Part(
                r"Find the exact log-likelihood there, with $\sigma^2$ at its best value.",
                answer=loglik,
                follow=lambda a, b: reduced(b) + np.log(1 - a**2) / 2,
                tolerance=0.02,
                mistakes={
                    loglik + n / 2 * math.log(2 * math.pi): (r"You left out the $2\pi$.", 1),
                    loglik + n / 2: (r"You left out $S / 2\sigma^2$, which is $n / 2$.", 1),
                },
                solution=[
                    rf"""
                    The best $\sigma^2$ is $S / n = {num(exact / n, 4)}$, which makes $S / 2\sigma^2 = n / 2$.
                    """,
                    rf"""
                    By (7.4),

                    {working}
                    """,
                ],
            ),
            Part(
                f"""
                Take that for the maximum. White noise has the maximised log-likelihood ${num(noise)}$. Find
                the likelihood-ratio statistic.
                """,
                answer=ratio,
                follow=lambda c: 2 * (c - noise),
                tolerance=0.05,
                mistakes={
                    ratio / 2: "The statistic is twice the difference.",
                    -ratio: "Subtract the other way.",
                },
                solution=rf"By (7.9), $\Lambda = 2\,({total(loglik, -noise)}) = {num(ratio, 2)}$.",
            ),
            Part(
                "What do you conclude, at the 5% level?",
                answer=reject if ratio > 3.84 else keep,
                follow={reject: lambda d: d > 3.84, keep: lambda d: d <= 3.84},
                mistakes={
                    keep if ratio > 3.84 else reject: "Compare it with chi-squared on one degree of freedom."
                },
                ordered=True,
                solution=rf"""
                    The models differ by one coefficient, and the 5% point of $\chi^2_1$ is 3.84. The
                    statistic is {"above it, so reject" if ratio > 3.84 else "below it, so do not reject"}
                    white noise.
                    """,
            ),
            Part(
                r"Show that, whatever $\phi$ is, the exact likelihood is greatest at $\sigma^2 = S / n$.",
                solution=[
                    r"""
                    With $v = \sigma^2$, the terms that depend on $v$ are $-\tfrac n2 \log v - S / 2v$. Their
                    derivative is $(S - nv) / 2v^2$.
                    """,
                    "That is positive below $v = S / n$ and negative above, so the maximum is there.",
                ],
            ),
        ],
    )
