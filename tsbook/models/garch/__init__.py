"""Changing variance. Start at ``garch.py``; its equations are in ``recursion.py``."""
