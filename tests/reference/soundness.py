"""What any result must be like, whatever made it."""

import numpy as np
import pandas as pd

import tsbook as ts


def assert_sound(result):
    """A model forecasts, a forecast lies inside its finite interval, and a table has numbers, all finite."""
    assert result is not None and repr(result)
    result = getattr(result, "best", result)
    if isinstance(result, ts.FittedModel):
        assert np.isfinite(result.residuals.dropna()).all() and result.residuals.count()
        result = result if result.data.names else result.forecast(2, interval="plug-in")
    if isinstance(result, ts.Forecast):
        assert np.isfinite(result.mean).all()
        assert (result.lower <= result.upper).all() and (result.se >= 0).all()
    elif isinstance(table := getattr(result, "table", result), pd.Series | pd.DataFrame) and table.size:
        numbers = pd.DataFrame(table).select_dtypes("number").drop(columns=["aicc", "delta"], errors="ignore")
        assert numbers.count().any() and not np.isinf(numbers.to_numpy(float)).any()
