"""Checks a fit, ranks several, chooses one, and scores forecasts."""
