"""A doubt about a file, as an error whose advice can be pasted into the call."""

import json
from collections.abc import Sequence

from ..series.errors import InputError


def question(doubt: str, argument: str, choices: Sequence[object]) -> InputError:
    """The advice is written from the choices, and never cut short, so that the two cannot differ."""
    if len(choices) > 2 or argument in ("column", "sheet", "member", "rows"):
        return InputError(f"{doubt}: choose one, as with {argument}={choices[0]!r}.", argument, choices)
    literals = [json.dumps(c, ensure_ascii=False) if isinstance(c, str) else repr(c) for c in choices]
    advice = " or ".join(f"{argument}={literal}" for literal in literals)
    return InputError(f"{doubt}: give {advice}.", argument, choices)


def in_full(names: Sequence[object]) -> str:
    """As many whole names as fit in a few lines, since one that is cut short could not be asked for."""
    quoted = [repr(name) for name in names[:12]]
    while len(quoted) > 1 and len(", ".join(quoted)) > 500:
        quoted.pop()
    return ", ".join(quoted) + (f" and {len(names) - len(quoted):,} more" if len(names) > len(quoted) else "")
