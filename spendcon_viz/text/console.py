"""Printing to a stream that lacks some of our signs, as a pipe on Windows does."""

import codecs
import io
import sys

_PLAIN = {"≈": "~", "−": "-", "×": "x", "≤": "<=", "≥": ">=", "→": "->", "′": "'", "‖": "||", "²": "^2"}
_PLAIN |= {"α": "alpha", "γ": "gamma", "δ": "delta", "θ": "theta", "…": "...", "–": "-", "§": "section "}


def use_plain_signs() -> None:
    """From now on such a stream gets ~ for ≈, and an escape for any letter of a name that it lacks."""
    codecs.register_error("spendcon_viz.plain", _plain)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spendcon_viz.plain")


def _plain(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    sign = error.object[error.start]
    return _PLAIN.get(sign) or sign.encode("ascii", "backslashreplace").decode(), error.start + 1
