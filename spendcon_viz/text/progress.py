"""A line on standard error for work that turns out to be long."""

import sys
from collections.abc import Iterable, Iterator
from time import monotonic
from typing import TypeVar

T = TypeVar("T")
QUIET_SECONDS = 2.0


def progress(items: Iterable[T], what: str, total: int | None = None) -> Iterator[T]:
    """Pass `items` through, and count them aloud once a person would start to wonder."""
    due, line = monotonic() + QUIET_SECONDS, ""
    try:
        for count, item in enumerate(items, 1):
            if monotonic() >= due:
                due, line = monotonic() + 0.25, f"{what}: {count:,}" + (f" of {total:,}" if total else "")
                print("\r" + line, end="", file=sys.stderr, flush=True)
            yield item
    finally:
        if line:
            print("\r" + " " * len(line), end="\r", file=sys.stderr, flush=True)
