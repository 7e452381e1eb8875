"""Fitted models: the one interface in ``base.py``, then a file or a folder for each kind."""
