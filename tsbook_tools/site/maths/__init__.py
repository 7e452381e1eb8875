"""Typesets formulas at build time."""
