"""Runs the book on the reader's own computer."""
