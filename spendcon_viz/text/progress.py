"""A line that counts work which turns out to be long, and is then wiped."""

import sys
from collections.abc import Callable, Iterable, Iterator
from time import monotonic
from typing import TypeVar

T = TypeVar("T")
QUIET_SECONDS = 2.0


def progress(items: Iterable[T], what: str, total: int | None = None) -> Iterator[T]:
    """Pass `items` through, and count them aloud once a person would start to wonder."""
    due, show = monotonic() + QUIET_SECONDS, None
    try:
        for count, item in enumerate(items, 1):
            if monotonic() >= due:
                due, show = monotonic() + 0.25, show or _notebook_line() or _terminal_line()
                show(f"{what}: {count:,}" + (f" of {total:,}" if total else ""))
            yield item
    finally:
        if show:
            show("")


def _notebook_line() -> Callable[[str], None] | None:
    """An output of its own, because a notebook keeps a pink strip for standard error even once it is blank."""
    ipython = sys.modules.get("IPython")  # a notebook has loaded it, and nobody else should wait for it
    if ipython is None or not hasattr(ipython.get_ipython(), "kernel"):
        return None
    output = ipython.display.display({"text/plain": ""}, raw=True, display_id=True)
    return lambda line: output.update({"text/plain": line} if line else {}, raw=True)


def _terminal_line() -> Callable[[str], None]:
    longest = 0

    def show(line: str) -> None:
        nonlocal longest
        longest = max(longest, len(line))
        print("\r" + line.ljust(longest), end="" if line else "\r", file=sys.stderr, flush=True)

    return show
