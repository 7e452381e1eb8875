import numpy as np
import pytest
from scipy import linalg, signal

from tsbook.practice.bank import read_the_books

drawing = read_the_books()["drawing"]


@pytest.mark.parametrize("seed", range(10))
def test_a_simulated_series_is_the_filtered_draws(seed):
    phi, theta = np.random.RandomState(seed).uniform(-0.45, 0.45, (2, 2))
    shocks = 3 * np.random.RandomState(seed).standard_normal(drawing.BURN_IN + 30)
    w = 2 + signal.lfilter(np.r_[1, theta], np.r_[1, -phi], shocks)[-30:]
    y = drawing.simulate(np.random.RandomState(seed), 30, phi, theta, mean=2, sigma=3, d=1)
    assert y == pytest.approx(np.cumsum(w), abs=0.005)


@pytest.mark.parametrize("phi", [-0.95, 0.3, 0.95])
def test_the_autocovariances_of_an_arma11(phi):
    theta = 0.4
    first = (1 + phi * theta) * (phi + theta)
    expected = np.array([1 + 2 * phi * theta + theta**2, first, phi * first]) / (1 - phi**2)
    assert drawing.model_acvf(2, [phi], [theta]) == pytest.approx(expected)


def test_the_sample_acf_and_its_partials():
    assert drawing.sample_acvf([1, 2, 3, 6], 2) == pytest.approx([14 / 4, 2 / 4, -3 / 4])
    r = drawing.sample_acf(np.random.RandomState(0).standard_normal(30), 5)
    expected = [linalg.solve_toeplitz(r[:k], r[1 : k + 1])[-1] for k in range(1, 6)]
    assert drawing.partials(r) == pytest.approx(expected)
