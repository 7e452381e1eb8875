"""Chapter 12: decomposition."""

from collections.abc import Iterable

import numpy as np
from numpy.random import RandomState
from tsbook import colours
from tsbook.practice import (
    Panel,
    Part,
    Question,
    code,
    line,
    need,
    num,
    pick,
    table,
    template,
    terms,
    time_plot,
)

from .drawing import one_of, shuffled

QUARTERS = ("first", "second", "third", "fourth")


def _listed(values: Iterable[float], places: int = 3) -> str:
    return ", ".join(f"${num(value, places)}$" for value in values)


def _centred(window: int) -> np.ndarray:
    return (np.ones(window) if window % 2 else np.r_[0.5, np.ones(window - 1), 0.5]) / window


def _decompose(y: np.ndarray, s: int, additive: bool, window: int) -> tuple[np.ndarray, np.ndarray]:
    """The moving average, which is NaN at the ends, and the seasonal part, for whole years of data."""
    remove = np.subtract if additive else np.divide
    smooth = np.pad(np.convolve(y, _centred(window), "valid"), window // 2, constant_values=np.nan)
    averages = np.nanmean(remove(y, smooth).reshape(-1, s), axis=0)
    return smooth, np.resize(remove(averages, averages.mean()), len(y))


@template(12, "Average the season away", "routine")
def centre_a_moving_average(rng: RandomState) -> Question:
    s, t = one_of(rng, [4, 5, 6]), int(pick(rng, 6, 7))
    y = 30 + 2 * np.arange(10) + np.resize(rng.randint(-12, 13, s), 10) + rng.randint(-2, 3, 10)
    window = y[t - 1 - s // 2 : t + s // 2]
    answer = window @ _centred(s)
    parts = [num(value) for value in window]
    mistakes = {y[t - s : t].mean(): "You averaged the values up to that time. Centre the window on it."}
    if s % 2:
        rule = f"The period is odd, so (12.4) gives equal weights to the {s} values"
        mistakes[(window.sum() - window[[0, -1]].mean()) / (s - 1)] = "Half weights are for an even period."
    else:
        rule = f"The period is even, so (12.5) gives half weights to the two ends of the {s + 1} values"
        parts[0], parts[-1] = f"{parts[0]}/2", f"{parts[-1]}/2"
        mistakes[window.mean()] = "You gave equal weights to the whole window, so one season counts twice."
        mistakes[answer * s / (s + 1)] = "You divided by the number of values. The weights must add up to 1."
        mistakes[window[1:].mean()] = mistakes[window[:-1].mean()] = "Your window is half a step off centre."
    return Question(
        statement=f"""
            A series with a season of period {s} has the values {_listed(y)} at times 1 to 10. Find the
            centred moving average over one period at time {t}.
            """,
        answer=answer,
        tolerance=0.05,
        mistakes=mistakes,
        hint="The window must be symmetric about that time, and each season must count exactly once.",
        solution=f"""
            {rule} from time {t - s // 2} to time {t + s // 2}. The total is
            ${" + ".join(parts)} = {num(answer * s)}$, and $m_{t} = {num(answer * s)}/{s} = {num(answer)}$.
            """,
    )


@template(12, "Adjust for the season", "routine")
def adjust_for_the_season(rng: RandomState) -> Question:
    additive, lost, sales = bool(rng.randint(2)), rng.randint(4), pick(rng, 200, 600, 10)
    swings = np.array([pick(rng, 2, 30, signed=True) for _ in range(3)])
    swings = np.insert(swings, lost, -swings.sum())
    need(8 <= abs(swings[lost]) <= 40)
    indices, neutral = (swings, 0) if additive else (1 + swings / 100, 1)
    index, others = indices[lost], np.delete(indices, lost)
    remove, restore = (np.subtract, np.add) if additive else (np.divide, np.multiply)
    mistakes = {
        restore(sales, index): "You put the season in a second time. Adjustment takes it out.",
        remove(sales, others.mean()): "You used the average of the other three indices. What must all four "
        "average?",
    }
    if not additive:
        mistakes[sales * others.prod()] = "The indices have an average of 1, not a product of 1."
    shown = ["?" if place == lost else value for place, value in enumerate(indices)]
    return Question(
        statement=f"""
            Here are three of a firm's four {"additive" if additive else "multiplicative"} seasonal indices.

            {table({"Quarter": range(1, 5), "Index": shown})}

            Sales in the {QUARTERS[lost]} quarter were {num(sales)}. Find the seasonally adjusted figure.
            """,
        answer=remove(sales, index),
        tolerance=0.5,
        mistakes=mistakes,
        hint="The season has to cancel over a year. That fixes the missing index.",
        solution=f"""
            By (12.3) the indices average {neutral}, and so add up to {4 * neutral}. The other three add up to
            ${num(others.sum())}$, which leaves ${num(index)}$. By (12.6) the adjusted figure is

            $${num(sales)} {"-" if additive else "/"} {num(index, bracket=True)}
            = {num(remove(sales, index), 1)}.$$
            """,
    )


@template(12, "Estimate a seasonal index")
def estimate_a_seasonal_index(rng: RandomState) -> Question:
    pattern = np.array(shuffled(rng, [-20, -6, 8, 18])) + rng.randint(-4, 5, 4) + 100
    ratios, quarter = (pattern + rng.randint(-6, 7, (3, 4))) / 100, rng.randint(4)
    event, size = one_of(rng, [("a strike", -0.3), ("a festival", 0.3)])
    ratios[rng.randint(3), quarter] += size
    medians, means = np.median(ratios, axis=0), ratios.mean(axis=0)
    scale = medians.mean()
    rows = {f"Year {year}": [f"{ratio:.2f}" for ratio in row] for year, row in enumerate(ratios, 1)}
    return Question(
        statement=f"""
            The table gives the ratios of a quarterly series to its centred moving average. One of them is
            disturbed by {event}.

            {table({"Quarter": range(1, 5), **rows})}

            Keeping all the ratios, estimate the four seasonal indices with the kind of average that resists
            such a value. What is the index for the {QUARTERS[quarter]} quarter?
            """,
        answer=medians[quarter] / scale,
        tolerance=0.005,
        mistakes={
            medians[quarter]: "You have not normalised. The four indices must average 1.",
            medians[quarter] * scale: "You normalised in the wrong direction. Do your indices average 1?",
            means[quarter] / means.mean(): "You used means, which one wild ratio can move a long way.",
            means[quarter]: "You used the mean, which one wild ratio can move, and did not normalise.",
        },
        hint="You need a typical ratio for every quarter, not only for the one that is asked about.",
        solution=f"""
            The median resists one wild value. The four medians are {_listed(medians)}, and they average
            ${num(scale, 4)}$. To satisfy (12.3) we divide each by that, so the index is

            $${num(medians[quarter])} / {num(scale, 4)} = {num(medians[quarter] / scale)}.$$
            """,
    )


FAULTS = {
    "kind": (
        "The season should have been multiplicative.",
        "An additive season forced on a growing swing leaves an error like a bow tie, with a yearly pattern "
        "at both ends and little in the middle.",
    ),
    "window": (
        "The window of the moving average is not a whole number of periods.",
        "A window of the wrong length lets the season leak into the moving average, as a yearly wave.",
    ),
    "outlier": (
        "The series has an outlier.",
        "An outlier leaves one error that is several times the size of any other.",
    ),
    "sound": (
        "Nothing is wrong.",
        "A sound decomposition has a smooth moving average, and an error of even size from start to finish.",
    ),
}


@template(12, "Find the fault in a decomposition")
def diagnose_a_decomposition(rng: RandomState) -> Question:
    fault, years, first = one_of(rng, list(FAULTS)), int(pick(rng, 7, 10)), int(pick(rng, 1990, 2014))
    t = np.arange(12 * years)
    trend = 100 + pick(rng, 150, 250, 10) * t / len(t)
    angle = 2 * np.pi * (t / 12 + rng.uniform())
    swing = (np.cos(angle) + 0.4 * np.sin(2 * angle)) * (0.16 * trend if fault == "kind" else 30)
    y = trend + swing + 1.5 * rng.standard_normal(len(t))
    wild, window = rng.randint(18, len(t) - 18), one_of(rng, [6, 8]) if fault == "window" else 12
    if fault == "outlier":
        y[wild] += pick(rng, 20, 25, signed=True)
    seen = {
        "kind": "Here the swing in the data grows with the level, and no fixed swing can match it.",
        "window": f"Here the window was {window} months, where it should have been 12.",
        "outlier": f"Here it is in {first + wild // 12}. It also bends that month's index, and so leaves a "
        "small error of the opposite sign in each of the other years.",
        "sound": "Both hold here, and the swing in the data stays the same as the level rises.",
    }
    smooth, season = _decompose(y.round(1), 12, True, window)
    known, year = ~np.isnan(smooth), first + t / 12
    error = (y.round(1) - season - smooth)[known]
    need(fault == "outlier" or np.abs(error).max() < 2.8 * error.std())
    return Question(
        statement=f"""
            A colleague has made an additive decomposition of {years} years of monthly data, from January
            {first}. The figure shows the data, the moving average that was used, and the error. What is
            wrong, if anything?
            """,
        answer=FAULTS[fault][0],
        mistakes={
            text: f"{sign} Is that what you see?" for key, (text, sign) in FAULTS.items() if key != fault
        },
        figure=[
            Panel([line(year, y.round(1))], "year", "value", "Data"),
            Panel([line(year[known], smooth[known], colours.accent)], "year", "value", "Moving average"),
            Panel([line(year[known], error)], "year", "value", "Error"),
        ],
        hint="The moving average should show no season. Then follow the size of the error through time.",
        solution=f"{FAULTS[fault][0]} {FAULTS[fault][1]} {seen[fault]}",
    )


@template(12, "Forecast from the parts")
def forecast_from_the_parts(rng: RandomState) -> Question:
    additive, h, n = bool(rng.randint(2)), int(pick(rng, 1, 8)), 40
    t = np.arange(1, n + 1)
    trend = pick(rng, 60, 100, 10) + pick(rng, 4, 7, 0.5) * t
    pattern = np.resize(shuffled(rng, [-0.25, -0.12, 0.15, 0.22]), n)
    y = (trend + pattern * (160 if additive else trend) + 3 * rng.standard_normal(n)).round()

    def work(additive: bool, adjust: bool = True) -> tuple[np.ndarray, np.ndarray, float, float]:
        remove, restore = (np.subtract, np.add) if additive else (np.divide, np.multiply)
        season = _decompose(y, 4, additive, 4)[1]
        beta = np.polynomial.polynomial.polyfit(t, remove(y, season) if adjust else y, 1)
        level = beta[0] + beta[1] * (n + h)
        return season[:4], beta, level, restore(level, season[(h - 1) % 4])

    indices, beta, level, forecast = work(additive)
    kind, swing = ("additive", "keeps its size") if additive else ("multiplicative", "grows")
    return Question(
        statement=f"""
            Here are {n} quarterly values, which start in a first quarter. Decide from the plot whether the
            season is additive or multiplicative. Make a classical decomposition of that kind, with means for
            the indices and a linear trend, and forecast the value at $t = {n + h}$.

            {code(0, y=y)}
            """,
        answer=forecast,
        tolerance=0.5,
        mistakes={
            work(not additive)[3]: "That is the other kind of season. Does the swing grow with the level?",
            work(additive, adjust=False)[3]: "You fitted the trend to the raw data, so the season tilted it.",
            level: "That is the trend alone. Put the season back.",
        },
        figure=[time_plot(y, y_label="y")],
        hint="Find the indices first, and fit the line to the adjusted series. `ts.decompose` can do both.",
        solution=rf"""
            The swing {swing} as the level rises, so the season is {kind}. The indices are {_listed(indices)},
            and the line through the adjusted series is $T_t = {terms((beta[0], ""), (beta[1], "t"))}$.

            Time {n + h} is a {QUARTERS[(h - 1) % 4]} quarter, and the trend there is ${num(level, 2)}$. As in
            (12.10), we {"add" if additive else "multiply by"} that quarter's index to get
            ${num(forecast, 1)}$. The call is `ts.decompose(y, 4, "{kind}", "linear").forecast({h})`.
            """,
    )


@template(12, "Find what smoothing puts into the error", "hard")
def correlate_the_remainder(rng: RandomState) -> Question:
    side = sorted(rng.randint(1, 7, 2))
    counts, lag = np.array([*side, rng.randint(side[-1], 9), *side[::-1]]), int(pick(rng, 1, 3))
    counts //= np.gcd.reduce(counts)
    total = counts.sum()
    left = -counts
    left[2] += total
    top, bottom = left[lag:] @ left[:-lag], left @ left
    return Question(
        statement=rf"""
            A series is a straight line plus white noise. You estimate its trend by the centred moving
            average $m_t$ with weights $({", ".join(map(str, counts))})/{total}$. What is the autocorrelation
            of the remainder $y_t - m_t$ at lag {lag}?
            """,
        answer=top / bottom,
        tolerance=0.005,
        mistakes={
            0: "The noise is white, but the remainder is not the noise: $m_t$ holds some of the noise too.",
            (counts[lag:] @ counts[:-lag]) / (counts @ counts): (
                "You used the weights of $m_t$, and not those of $y_t - m_t$."
            ),
            top / total**2: r"That is the autocovariance over $\sigma^2$. Divide by the remainder's own "
            "variance.",
        },
        hint="The line passes through the average unchanged. Write what is left as a weighted sum of shocks.",
        solution=rf"""
            The weights are symmetric and add up to 1, so the line cancels in $y_t - m_t$. As in (12.9), what
            is left is $\varepsilon_t$ less the average of the noise, a moving average with the weights

            $$({", ".join(map(str, left))})/{total}.$$

            The divisor cancels in a correlation. The products of weights {lag} apart add up to ${top}$, and
            the squares to ${bottom}$, so $\rho_{lag} = {top}/{bottom} = {num(top / bottom)}$. The method has
            made this correlation out of white noise.
            """,
    )


@template(12, "From the data to a seasonal forecast", "hard")
def decompose_a_series_in_full(rng: RandomState) -> Question:
    season = np.array(shuffled(rng, [0.75, 0.9, 1.1, 1.25])) + rng.randint(-3, 4, 4) / 100
    start, slope, quarter = pick(rng, 100, 300, 10), pick(rng, 3, 9), int(pick(rng, 3, 4))
    y = ((start + slope * np.arange(1, 9)) * np.tile(season, 2) + rng.randint(-4, 5, 8) + 1e-9).round()
    window = y[quarter - 3 : quarter + 2]
    average = (window.sum() - (window[0] + window[4]) / 2) / 4
    ratio = y[quarter - 1] / average
    others = [round(season[quarter - 1] + pick(rng, -0.04, 0.04, 0.01), 2) for _ in range(2)]
    rest = round(4 - season[quarter - 1] + pick(rng, 0.04, 0.08, 0.01, signed=True), 2)
    raw = (ratio + sum(others)) / 3
    index = 4 * raw / (raw + rest)
    latest, time = (
        round((start + slope * (12 + quarter)) * season[quarter - 1] + pick(rng, -9, 9) + 1e-9),
        16 + quarter,
    )
    trend = start + slope * time
    return Question(
        statement=f"""
            A shop's quarterly sales have a multiplicative season. These are the first two of four years, at
            the times $t = 1$ to 8.

            {table({"Quarter": range(1, 5), "Year 1": y[:4], "Year 2": y[4:]})}
            """,
        hint="A year's average has no season in it. The indices must average 1 over the four quarters.",
        parts=[
            Part(
                f"Find the centred moving average over one year, at quarter {quarter} of year 1.",
                answer=average,
                tolerance=0.1,
                mistakes={
                    window[:4].mean(): "An average of four values falls between two quarters. Centre it.",
                    window.mean(): "That counts one quarter twice. Give each end half the weight.",
                },
                solution=[
                    "By (12.5), take five values, with half the weight at each end.",
                    rf"""
                    That gives $({num(window[0] / 2)} + {num(window[1:4].sum())} + {num(window[4] / 2)}) / 4
                    = {num(average)}$.
                    """,
                ],
            ),
            Part(
                "Find the ratio that estimates that quarter's seasonal effect.",
                answer=ratio,
                follow=lambda a: y[quarter - 1] / a,
                tolerance=0.002,
                mistakes={
                    1 / ratio: "Divide the value by the average.",
                    y[quarter - 1] - average: "That is additive.",
                },
                solution=f"It is ${num(y[quarter - 1])} / {num(average)} = {num(ratio, 4)}$.",
            ),
            Part(
                f"""
                Years 2 and 3 give the ratios {num(others[0])} and {num(others[1])} for the same quarter. The
                mean ratios of the other three quarters add up to {num(rest)}. Find the seasonal index of
                quarter {quarter}.
                """,
                answer=index,
                follow=lambda b: 4 * (b + sum(others)) / (b + sum(others) + 3 * rest),
                tolerance=0.002,
                mistakes={raw: ("That is the mean ratio. Scale it, so that the four indices average 1.", 1)},
                solution=[
                    f"""
                    The mean of the three ratios is {num(raw, 4)}, so the four means add up to
                    {num(raw + rest, 4)}.
                    """,
                    rf"""
                    By (12.3) they must add up to 4. The index is
                    ${num(raw, 4)} \times 4 / {num(raw + rest, 4)} = {num(index, 4)}$.
                    """,
                ],
            ),
            Part(
                f"In quarter {quarter} of year 4, sales were {latest}. Adjust that figure for the season.",
                answer=latest / index,
                follow=lambda c: latest / c,
                tolerance=1,
                mistakes={latest * index: "That puts the season in a second time. Divide by the index."},
                solution=f"By (12.6) it is ${latest} / {num(index, 4)} = {num(latest / index, 1)}$.",
            ),
            Part(
                f"""
                The trend is $T_t = {num(start)} + {num(slope)}\\,t$. Forecast sales in quarter {quarter} of
                year 5.
                """,
                answer=trend * index,
                follow=lambda c: trend * c,
                tolerance=1,
                mistakes={
                    trend: ("That is the trend. Put the season back.", 1),
                    (trend + 4 * slope) * index: ("Year 5 begins at $t = 17$.", 1),
                },
                solution=[
                    f"That is the time $t = {time}$, when the trend is {num(trend)}.",
                    rf"""
                    By (12.10) the forecast is
                    ${num(trend)} \times {num(index, 4)} = {num(trend * index, 1)}$.
                    """,
                ],
            ),
            Part(
                r"""
                Let $y_t = \beta_0 + \beta_1 t + S_t$, where $S_t$ has period 4 and sums to zero over a year.
                Show that the centred moving average over one year gives exactly the line.
                """,
                solution=[
                    r"""
                    The weights add up to 1 and are symmetric, so the terms in $\beta_1$ at $t - j$ and
                    $t + j$ average to $\beta_1 t$, and the line is unchanged.
                    """,
                    """
                    The two ends are the same quarter, so each quarter has the weight $1/4$, and the season
                    cancels.
                    """,
                ],
            ),
        ],
    )
