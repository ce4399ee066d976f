"""From a path to bytes to text, within the limits on size."""

import codecs
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from ..model.errors import MarketError, quoted

FilePath = str | os.PathLike[str]

MAX_BYTES = 50_000_000
MAX_SEGMENTS = 1_000_000
MAX_CELLS = 8_000_000
MAX_FAULTS = 1000  # reading stops here
_SHOWN = 30

# UTF-32's mark starts with UTF-16's, so it goes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CYRILLIC_WORD = re.compile(rb"[\xc0-\xff][\xe0-\xff]{3}")  # no Western word has four accents in a row


@contextmanager
def at(place: object) -> Iterator[None]:
    """Put `place` in front of any message from inside."""
    try:
        yield
    except MarketError as error:
        raise MarketError(f"{place}: {error}") from None


def refuse(faults: list[str]) -> None:
    """Raise one error for all the faults, if there are any."""
    if len(faults) > 1:
        count = f"over {MAX_FAULTS:,}" if len(faults) > MAX_FAULTS else len(faults)
        first = f" The first {_SHOWN} are:" if len(faults) > _SHOWN else ""
        raise MarketError("\n- ".join([f"there are {count} things to mend.{first}", *faults[:_SHOWN]]))
    if faults:
        raise MarketError(faults[0])


def limit(count: int, most: int, what: str) -> None:
    if count > most:
        raise MarketError(f"it is too large; the limit is {most:,} {what}.")


def read_bytes(path: FilePath) -> bytes:
    """At most one byte more than the limit, so that an endless file is refused too."""
    try:
        with open(os.path.expanduser(path), "rb") as file:
            return file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise MarketError(f"it cannot be read: {getattr(error, 'strerror', error)}.") from None


def read_open(file: IO[Any]) -> bytes:
    """The same for a file that is open, as text or as bytes."""
    try:
        data = file.read(MAX_BYTES + 1)
        return data.encode("utf-8", "surrogateescape") if isinstance(data, str) else bytes(data)
    except UnicodeError:
        raise MarketError('it is not text in the encoding it was opened with. Open it with "rb".') from None
    except (OSError, ValueError, TypeError) as error:
        raise MarketError(f"it cannot be read: {error}.") from None


def decode(data: bytes, notes: list[str]) -> str:
    """The text, with every kind of line end as "\\n"."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if not encoding and data[:400].count(0) > len(data[:400]) / 8:  # UTF-16 without its mark
        encoding = "utf-16-be" if data[:400:2].count(0) > data[1:400:2].count(0) else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if encoding:
            raise MarketError(
                f"line {line}: this is not {encoding.upper()} text, or it is damaged."
            ) from None
        page = "1251" if _CYRILLIC_WORD.search(data) else "1252"
        text = data.decode(f"cp{page}", "backslashreplace")
        if _is_mostly_utf8(data):
            raise MarketError(
                f"line {line}: UTF-8 is mixed with another encoding. Retype this line."
            ) from None
        sample = quoted(text.split("\n", line)[line - 1].strip())
        notes.append(
            f"The text is not UTF-8, so it was read as Windows-{page}: line {line} is {sample}. "
            "If that looks wrong, save the file as UTF-8."
        )
    if "\0" in text:
        raise MarketError("this is not a text file or an XLSX workbook.")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "replace")
    return len(text) - len(text.encode("ascii", "ignore")) >= 2 * text.count("\ufffd")
