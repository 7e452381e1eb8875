"""The progress bar of a long computation."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

Item = TypeVar("Item")
PATIENCE = 3  # seconds before the bar shows
_busy = ContextVar("busy", default=False)


@contextmanager
def progress_bar(
    doing: str, things: str, total: int | None = None, shown: bool = True
) -> Iterator[Callable[[], None]]:
    """Gives a function that counts one more of ``things``. The bar leaves nothing behind.

    A computation inside another shows no bar of its own, so ``shown=False`` silences all that it encloses.
    """
    shown, token = shown and not _busy.get(), _busy.set(True)
    start, count, bar = time.monotonic(), 0, None

    def tick() -> None:
        nonlocal count, bar
        count += 1
        if bar is not None:
            bar.update()
        elif shown and time.monotonic() - start >= PATIENCE:
            bar = _bar(desc=doing, unit=f" {things}", total=total, initial=count)

    try:
        yield tick
    finally:
        _busy.reset(token)
        if bar is not None:
            bar.close()


def counted(items: Iterable[Item], doing: str, things: str) -> Iterator[Item]:
    """The same for a loop that may stop at any of its ``items``."""
    with progress_bar(doing, things) as tick:
        for item in items:
            yield item
            tick()


@contextmanager
def silenced(silent: bool) -> Iterator[None]:
    """No bar shows within this block, if it is ``silent``."""
    token = _busy.set(_busy.get() or silent)
    try:
        yield
    finally:
        _busy.reset(token)


def _bar(**options: Any) -> Any:
    from tqdm import tqdm

    if sys.platform == "emscripten":
        tqdm.monitor_interval = 0  # a browser has no thread for the monitor
    return tqdm(leave=False, **options)
