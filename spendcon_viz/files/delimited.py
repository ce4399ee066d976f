"""The rows of CSV and TSV text."""

import csv
import io
import re
from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from itertools import islice

from ..model.errors import MarketError
from .header import TOP, Row, find_header, is_text, known, names_buyers, whole_numbers
from .numerals import is_number
from .source import MAX_CELLS, MAX_SEGMENTS, limit

_NUMPY_FILE = re.compile(r"(#.*\n)*+[-+.\dena,;\s]++")
_NUMPY_FLOAT = re.compile(r"\d\.\d{18}e[-+]\d\d")


def read_rows(text: str) -> tuple[list[Row], str]:
    """The rows that are not empty, and the separator."""
    limit(text.count("\n"), MAX_SEGMENTS + TOP, "lines")
    if _NUMPY_FILE.fullmatch(text):  # numpy.savetxt writes 0.1 as 1.000000000000000056e-01
        text = _NUMPY_FLOAT.sub(lambda x: f"{Decimal(repr(float(x[0]))):e}", text)
    if declared := re.match(r'"?sep=(.)"?[,;\t ]*\n', text, re.IGNORECASE):
        text, separator = "\n" + text[declared.end() :], declared[1]
    elif width := _spaced_width(text):
        text, separator = re.sub(r"(?m)^#(.*)", partial(_comment, width), re.sub(r"(?m) +$", "", text)), " "
    else:
        separator = max("\t;|,", key=lambda separator: _fit(text, separator))
    limit(text.count(separator), MAX_CELLS, "cells")
    try:
        rows = list(_rows(text, separator, strict=True))
    except MarketError:
        # A space after a closing quote is harmless, but a quote left open swallows the rows after it.
        rows = list(_rows(text, separator))
        for number, cells in rows:
            if any("\n" in cell for cell in cells):
                raise MarketError(
                    f'row {number}: a quotation mark (") opens a cell and is not closed.'
                ) from None
    rows = _with_corner(rows, text, separator)
    return _with_title(rows, text) if separator == "," else rows, separator


def _spaced_width(text: str) -> int:
    """The number of cells in a row, if spaces separate them, as numpy and R write them. If not, 0."""
    lines = [line for line in text[:100_000].split("\n")[:TOP] if line.strip() and not line.startswith("#")]
    bare = [re.sub('"[^"]*"', "x", line) for line in lines]
    one_column = " " not in "".join(lines[:1]).strip() and all(map(is_number, lines[1:]))  # as 1 200 may be
    if one_column or any(mark in line for line in bare for mark in "\t;|,"):
        return 0
    widths = {len(line.split()) for line in bare[1:-1] or bare[-1:]}
    return max(widths) if len(widths) == 1 and widths != {1} else 0


def _comment(width: int, line: re.Match[str]) -> str:
    """numpy writes its header as a comment. One of another width is kept whole, as a title."""
    return line[1].strip() if len(line[1].split()) == width else '"' + line[0].replace('"', '""') + '"'


def _with_corner(rows: list[Row], text: str, separator: str) -> list[Row]:
    """R writes no header above its quoted row names, so the header is one cell short."""
    short = len(rows) > 1 and all(len(cells) == len(rows[0][1]) + 1 for _, cells in rows[1:])
    indented = text.startswith(" ") and separator == " "  # as pandas prints
    if short and (indented or len(re.findall('(?m)^"', text)) == len(rows)):
        rows[0][1].insert(0, "")
    return rows


def _with_title(rows: list[Row], text: str) -> list[Row]:
    """A first line that alone has a space after each comma is a sentence, if a header follows it."""
    if len(rows) < 3 or names_buyers(rows[0][1]) or known(rows[0][1]) > 1:
        return rows
    first, second = (line.strip(",") for line in text.lstrip().split("\n", 2)[:2])
    if first.count(", ") == first.count(",") > 0 and ", " not in second:
        below = [cell for cell in rows[1][1] if cell]
        numbers = whole_numbers(list(filter(is_number, below)))
        numbered = numbers and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
        wordy = " " in "".join(rows[0][1])
        if wordy and numbered and not names_buyers(below) and numbers[1:]:
            raise MarketError(
                f"row {rows[0][0]}: is this a title or the header? Put quotes round a title, "
                "or remove the spaces after a header's commas."
            )
        if (below[1:] and all(map(is_text, below))) or (wordy and numbered and names_buyers(below)):
            rows[0] = rows[0][0], [" ".join(rows[0][1])]
    return rows


def _fit(text: str, separator: str) -> tuple[int, bool, bool]:
    """How well a separator suits the first rows. Commas come last, since numbers hold them too."""
    try:
        rows = list(islice(_rows(text[:100_000], separator), TOP))
    except MarketError:
        return 0, False, False
    split = sum(len(cells) > 1 for _, cells in rows)
    k = find_header(rows)
    header = [] if k is None else rows[k][1]
    named = TOP - (k or 0) if header[1:] and (names_buyers(header) or known(header) > 1) else 0
    return named, 2 * split > len(rows), split > 1 or separator == ","


def _rows(text: str, separator: str, strict: bool = False) -> Iterator[Row]:
    number = 0
    try:
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)
        for number, cells in enumerate(reader, 1):
            if any(map(str.strip, cells)):
                yield number, cells
    except (csv.Error, ValueError) as error:
        raise MarketError(f'row {number + 1}: {error}. Is a quotation mark (") left open?') from None
