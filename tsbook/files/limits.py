"""The limits on a file's size, applied as soon as anything can be counted. docs/limits.md lists them."""

from ..series.errors import InputError

LIMITS = {
    "MB": 50,  # both packed and unpacked
    "lines": 1_048_576,  # as many as an Excel sheet has
    "columns": 20_000,  # a table may have a column for each date
    "cells": 5_000_000,  # lines times columns
    "parts": 10_000,  # of an archive or a workbook
    "archives": 3,  # one inside another
}


def check_limits(what: str = "The file", **counts: float) -> None:
    for noun, count in counts.items():
        if count > LIMITS[noun]:
            raise InputError(
                f"{what} is over the limit of {LIMITS[noun]:,} {noun}: save just the part that you need."
            )
