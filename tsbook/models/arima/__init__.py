"""ARIMA models from data. Start at ``fit.py``; ``estimators/`` has one method a file."""
