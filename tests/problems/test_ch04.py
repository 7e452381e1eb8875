import numpy as np
import pytest
from practice.equations import marks, model
from practice.solving import holds_for_every_seed, listed, problems, row, stated
from scipy import linalg, signal, stats

import tsbook as ts


def forecast_an_ar1(p):
    intercept, phi = stated(p, r"y_t = # #\,y_{t-1}")
    exact = rough = stated(p, "y_n = #")
    for _ in range(int(stated(p, "y_{n+#}"))):
        exact, rough = intercept + phi * exact, round(intercept + phi * rough, 2)
    return exact, rough


def match_a_forecast_to_its_model(p):
    gap = marks(p.figure[0], "points")[0] - stated(p, "mean is #,")
    height = np.ptp(np.concatenate([mark.y for mark in p.figure[0].marks]))
    seen = np.abs(gap) > height / 30  # a dot's width from the line
    q = np.flatnonzero(np.abs(gap) > 1e-9)[-1] + 1
    if q <= 3:
        assert seen[:q].all()
        return f"An MA({q})"
    assert seen[3:].any()  # so no MA on offer could be taken for it
    signs = np.sign(gap[seen])
    if np.allclose(gap[1:] / gap[:-1], gap[1] / gap[0]):
        return rf"An AR(1) with $\phi {'>' if gap[1] / gap[0] > 0 else '<'} 0$"
    assert len(set(signs)) == 2 and (signs[1:] == signs[:-1]).any()
    phi = np.linalg.lstsq(np.c_[gap[1:-1], gap[:-2]], gap[2:])[0]
    assert np.iscomplex(np.roots([1, *-phi])).all()
    return "An AR(2) with complex roots"


def forecast_with_past_shocks(p):
    c, phi, theta = model(p.statement)
    found = []
    for places in (12, 2):
        y, eps = row(p, "Value")[::-1], row(p, "Shock")[::-1]
        for _ in range(2):
            y = np.r_[round(c + phi @ y[: len(phi)] + theta @ eps[: len(theta)], places), y]
            eps = np.r_[0, eps]
        found.append(y[0])
    return found


def find_a_prediction_limit(p):
    _, phi, theta = model(p.statement)
    psi = signal.lfilter([1, *theta], [1, *-phi], [1, 0, 0])
    se = np.sqrt(stated(p, r"\sigma^2 = #") * psi @ psi)
    forecast, side = stated(p, "ahead is $#$"), 1 if "upper" in p.statement else -1
    return forecast + side * 1.96 * se, forecast + side * stats.norm.ppf(0.975) * round(se, 2)


def forecast_your_own_series(p):
    mean, phi, theta = stated(p, r"\mu = #$, $\phi = #$ and $\theta = #$")
    x = listed(p) - mean
    psi = signal.lfilter([1, theta], [1, -phi], np.eye(200)[0])
    gamma = np.correlate(psi, psi, "full")[199 : 200 + len(x)]
    exact = mean + linalg.solve_toeplitz(gamma[:-1], gamma[1:]) @ x[::-1]
    return exact, round(exact, 2)


def revise_a_forecast(p):
    # Condition the normal law of the errors on the first of them.
    old, variances = row(p, "Forecast"), row(p, "Standard error") ** 2
    h, error = int(stated(p, "forecast of $y_{n+#}")), stated(p, "y_{n+1} = #") - old[0]
    loadings = np.tril(linalg.toeplitz(np.sqrt(np.diff([0, *variances]))))
    slope = (loadings @ loadings.T)[h - 1, 0] / variances[0]
    return old[h - 1] + slope * error, old[h - 1] + round(slope, 2) * error


def forecast_an_arma_in_full(p):
    c, (phi,), (theta,) = model(p.statement)
    last = stated(p, "y_n = #")
    mean = yield c * np.sum(phi ** np.arange(300))
    ahead = yield c + phi * last + theta * (last - stated(p, "that value as #"))
    for _ in range(2):
        ahead = mean + phi * (ahead - mean)
    ahead = yield ahead
    psi = signal.lfilter([1, theta], [1, -phi], [1, 0, 0])
    se = yield np.sqrt(stated(p, r"\sigma^2 = #") * psi @ psi)
    yield stats.norm(ahead, se).ppf(0.975 if "upper" in p.statement else 0.025)


def test_the_key_to_the_lakes_fan():
    lake = ts.load("lake_huron")
    fitted = ts.fit(lake, order=(1, 0, 1)).model
    psi = signal.lfilter([1, *fitted.theta], [1, -fitted.phi[0]], np.eye(20))
    reach = 1.96 * np.linalg.norm(psi, axis=0)
    errors = np.random.RandomState(0).standard_normal((200_000, 20)) @ psi
    inside = np.abs(errors) < reach
    shares = {"share_in_year_20": inside[:, -1].mean(), "share_in_every_year": inside.all(axis=1).mean()}
    assert ts.practice.check("4.7", shares).correct


@pytest.mark.parametrize("name", ts.practice.names(4))
def test_answers(name):
    holds_for_every_seed(name, globals()[name.replace("-", "_")])
    assert len({p.statement for p in problems(name)}) >= 50
