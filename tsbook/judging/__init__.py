"""Diagnosing, comparing, choosing and backtesting models of any kind."""
