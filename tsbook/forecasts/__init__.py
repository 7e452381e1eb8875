"""Forecasts, their intervals and their scores. Nothing here knows a model."""
