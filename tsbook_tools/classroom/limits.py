"""Sizes past which a class's input is refused at once. docs/teaching.md lists them."""

from tsbook.series.errors import InputError

MAX_STUDENTS = 2_000
MAX_PROBLEMS = 30_000  # students times questions, or templates times variants
MAX_NAME = 100  # characters


def check_problems(count: int, remedy: str) -> None:
    if count > MAX_PROBLEMS:
        raise InputError(f"That makes {count:,} problems, over the limit of {MAX_PROBLEMS:,}: {remedy}.")
