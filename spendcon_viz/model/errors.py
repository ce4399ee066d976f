"""The one error that bad input raises."""

from collections.abc import Iterable
from difflib import get_close_matches

from ..text.spelling import spell


class MarketError(ValueError):
    """The error that bad input raises. Its message names the place and the cause.

    >>> try:
    ...     sv.Segment("tea", rate=-1)
    ... except sv.MarketError as error:
    ...     print(error)
    segment for "tea", rate: -1 is negative; it must be 0 or more.
    """

    def __init__(self, message: str = "", *more: object) -> None:
        # Numbers that are not yet spelled are exact, so that they can be typed in.
        super().__init__(spell(str(message), decimals=False), *more)

    def _render_traceback_(self) -> list[str]:
        # IPython shows this in place of a traceback, which would bury the message.
        return [f"MarketError: {self}"]


def quoted(value: object) -> str:
    """A user's value, short enough for a message."""
    text = str(value)
    return f'"{text if len(text) <= 60 else text[:57] + "..."}"'


def unknown(what: str, name: object, known: Iterable[str]) -> str:
    """Say that `name` is not one of `known`, and suggest what was meant."""
    names = list(known)
    close = get_close_matches(str(name)[:200], names, n=1)
    listed = ", ".join(map(quoted, names[:8])) + (f" and {len(names) - 8:,} more" if names[8:] else "")
    advice = f"Did you mean {quoted(close[0])}?" if close else f"Choose from {listed}."
    return f"unknown {what} {quoted(name)}. {advice}"
