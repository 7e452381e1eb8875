"""Turns the chapters into a website. `build.py` runs Sphinx, with `extension.py` as its entry."""
