import pytest
from practice.solving import holds_for_every_seed, stated

import tsbook as ts


def forecast_an_ar1(p):
    intercept, phi = stated(p, r"y_t = # #\,y_{t-1}")
    exact = rough = stated(p, "y_n = #")
    for _ in range(int(stated(p, "y_{n+#}"))):
        exact, rough = intercept + phi * exact, round(intercept + phi * rough, 2)
    return exact, rough


@pytest.mark.parametrize("name", ts.practice.names(4))
def test_answers(name):
    holds_for_every_seed(name, globals()[name.replace("-", "_")])
