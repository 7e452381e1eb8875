"""Scores of forecasts, on plain arrays. A NaN, in a value or in its forecast, is left out."""

import numpy as np


def point_scores(errors: np.ndarray, past: np.ndarray, period: int) -> dict[str, float]:
    """RMSE and MAE, and MASE: the MAE over that of the seasonal naive forecast on the past. Section 5.9."""
    mae, naive_mae = _mean(np.abs(errors)), _mean(np.abs(past[period:] - past[:-period]))
    return {"rmse": np.sqrt(_mean(errors**2)), "mae": mae, "mase": mae / naive_mae if naive_mae else np.nan}


def interval_scores(y: np.ndarray, lower: np.ndarray, upper: np.ndarray, level: float) -> dict[str, float]:
    """The share of y that was covered, and the mean of width + 2 miss / (1 - level). Section 8.10."""
    miss = np.maximum(np.maximum(lower - y, y - upper), 0)
    return {
        "coverage": _mean(np.where(np.isnan(miss), np.nan, miss == 0)),
        "interval_score": _mean(upper - lower + 2 / (1 - level) * miss),
    }


def _mean(values: np.ndarray) -> float:
    return np.nan if np.isnan(values).all() else float(np.nanmean(values))
