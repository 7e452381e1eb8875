"""Where the search for the maximum starts.

An ARMA likelihood has rival maxima in two kinds of place: where an MA root reaches the unit circle, and
where an AR root nearly cancels an MA root, which puts a narrow peak or notch in the spectrum. There is
one start near each such place that the order allows, so a pure autoregression gets only one.
"""

import numpy as np

from ..problem import FittingProblem
from .yule_walker import yule_walker

Factor = list[float]  # c_1, c_2, ... of 1 + c_1 B + c_2 B^2 + ...


def _real(*inverse_roots: float) -> Factor:
    return list(np.poly(inverse_roots)[1:])


def _complex(modulus: float, frequency: float) -> Factor:
    return [-2 * modulus * np.cos(2 * np.pi * frequency), modulus**2]


# Each entry is (AR factor, MA factor).
NONE: tuple[Factor, Factor] = ([], [])
OVERDIFFERENCED: tuple[Factor, Factor] = ([], _real(0.9))
PLAIN = [
    NONE,
    OVERDIFFERENCED,
    ([], _real(-0.9)),
    (_real(0.95), _real(0.8)),
    (_real(0.7), _real(0.97)),
    (_real(-0.95), _real(-0.8)),
    (_real(-0.7), _real(-0.97)),
    (_real(0.9, 0.85), _real(0.95)),
    (_real(0.8), _real(0.97, 0.6)),
    *((_complex(0.88, f), _complex(0.97, f)) for f in (0.03, 0.08, 0.15, 0.23, 0.32, 0.43)),
]
SEASONAL = [([], _real(0.85)), (_real(0.95), _real(0.8)), (_real(-0.9), _real(-0.8))]
STARTS = [
    *((*plain, *NONE) for plain in PLAIN),
    *((*NONE, *seasonal) for seasonal in SEASONAL[1:]),
    *((*OVERDIFFERENCED, *seasonal) for seasonal in SEASONAL[:2]),
]
LONG = 150  # a longer series can support a narrow notch that lies between the starts above
BETWEEN = [(_complex(0.95, f), _complex(0.99, f), *NONE) for f in np.arange(0.02, 0.5, 0.035)]


def starts(problem: FittingProblem) -> np.ndarray:
    """Rows of ARMA coefficients. Section 7.4.

    The first is white noise. A pure autoregression has one hill, and starts near its top, by Yule-Walker.
    """
    if problem.size == problem.order[0] > 0 and problem.free[: problem.size].all():
        return yule_walker(problem.columns[0], problem.size)[0][None]
    rows = []
    for factors in (STARTS + BETWEEN) if problem.nobs > LONG else STARTS:
        row = np.zeros(problem.size)
        for part, factor, sign in zip(problem.parts, factors, (-1, 1, -1, 1), strict=True):
            if len(factor) > len(row[part]):
                break
            row[part][: len(factor)] = np.multiply(sign, factor)
        else:
            rows.append(row)
    return np.array(rows)
