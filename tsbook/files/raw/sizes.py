"""The limits on a file's size, which every stage applies as soon as it can count."""

from ...series.errors import InputError

MAX_FILE_BYTES = 50_000_000  # both packed and unpacked
MAX_LINES = 1_048_576  # in a file; as many as an Excel sheet has
MAX_COLUMNS = 20_000  # a table may have a column for each date
MAX_CELLS = 5_000_000  # lines times columns
MAX_PARTS = 10_000  # files in an archive or a workbook
MAX_NESTING = 3  # archives one inside another


def check_size(size: int, what: str = "The file") -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"{what} is over the limit of {MAX_FILE_BYTES / 1e6:g} MB: save just the columns that you need."
        )


def check_shape(lines: int = 0, columns: int = 0, cells: int = 0) -> None:
    for count, limit, noun in (
        (lines, MAX_LINES, "lines"),
        (columns, MAX_COLUMNS, "columns"),
        (cells, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(
                f"The file is over the limit of {limit:,} {noun}: save just the part that you need."
            )


def check_parts(parts: int) -> None:
    if parts > MAX_PARTS:
        raise InputError(
            f"The file is over the limit of {MAX_PARTS:,} parts: save the one table that you need."
        )
