"""Holt-Winters smoothing. Start at ``holt_winters.py``; its equations are in ``recursion.py``."""
