"""Numbers as spreadsheets write them: with currency signs, thousands separators and decimal commas."""

import re
import unicodedata
from fractions import Fraction

from ..model.errors import MarketError, quoted
from ..model.numbers import exact

_CURRENCY = (
    r"(?:US|CA?|AU?|NZ|HK|R)?\$|[£¥€₹₩₽₪₺₴]|USD|EUR|GBP|CHF|CAD|AUD|JPY|CNY|INR|SEK|NOK|DKK|kr\.?|zł|Kč"
)
_SIGN = re.compile(f"^(-?)({_CURRENCY}) ?| ?({_CURRENCY})$")
# By decimal mark. Groups of two digits are India's.
_GROUPED = r"[1-9]\d{0,2}(?P<gap>[%s '’])(\d{2,3}(?P=gap))*\d{3}"
_STYLES = {
    mark: re.compile(rf"[+-]?(\d*|{_GROUPED % other})([{mark}]\d*)?([eE][+-]?\d+)?")
    for mark, other in (".,", ",.")
}
_DATE = re.compile(
    r"\d{1,4}([-/.])\d\d?\1\d{1,4}( .*)?|\d\d?(-|\. ?)[^\W\d]{3,4}\.?(-\d+)?|[^\W\d]{3}[- ]\d\d"
)
_TIME = re.compile(r"\d\d?:\d\d|^[^\W\d]{3,9}\.? \d\d?, \d{4}")
_BLANK = {"", "-", "--", "–", "—", "na", "n/a", "nan", "null", "none"}
_MIXED = re.compile(r"(\d{1,18}) (\d\d?/\d\d?)")


class Stored(str):
    """A number, error or uncomputed formula that was not typed as text, so its point is a decimal point."""


def _split(cell: str) -> tuple[str, str]:
    """The numeral, and its currency."""
    text = unicodedata.normalize("NFKC", cell).strip().lstrip("'").replace("−", "-").replace("⁄", "/")
    sign = _SIGN.search(text)
    return (_SIGN.sub(r"\1", text, count=1), sign[2] or sign[3]) if sign else (text, "")


def currency(cell: str) -> str:
    return _split(cell)[1]


def readings(cell: str) -> dict[str, str]:
    """The plain numeral under each decimal mark that fits. Only the likes of 1,234 have two that differ."""
    text, sign = _split(cell)
    text = "0" if sign and text == "-" else text.removesuffix("%").strip()  # accountants write 0 as "$ -"
    if isinstance(cell, Stored) or not any(map(str.isdigit, text)):
        return {}
    return {
        mark: re.sub(rf"[^\deE+{mark}-]", "", text).replace(mark, ".")
        for mark, style in _STYLES.items()
        if style.fullmatch(text)
    }


def is_blank(cell: str) -> bool:
    return cell.strip().lower() in _BLANK


def is_date(cell: str) -> bool:
    return bool(_DATE.fullmatch(cell.strip()) or _TIME.search(cell)) and not is_number(cell)


def is_number(cell: str) -> bool:
    if isinstance(cell, Stored) or not any(map(str.isnumeric, cell)):
        return isinstance(cell, Stored)
    text = _split(cell)[0]
    return bool(readings(text) or re.fullmatch(r"(\d+ )?\d+ ?/ ?\d+", text))


def number(cell: str, mark: str, place: str) -> Fraction:
    """The cell's number, with `mark` as the decimal mark if both would fit."""
    text, found = _split(cell)[0], readings(cell)
    if isinstance(cell, Stored) and text.startswith("="):
        raise MarketError(
            f"{place}: the formula {quoted(text)} has no result. Open the file in a spreadsheet and save it."
        )
    if not found and _DATE.fullmatch(text):
        raise MarketError(
            f"{place}: {quoted(text)} is a date. Write a number, with an apostrophe before a fraction: '7/3."
        )
    # Only here is "1½" still told from 11/2.
    if mixed := _MIXED.fullmatch(_split(re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", cell))[0]):
        return exact(int(mixed[1]) + exact(mixed[2], place), place)
    value = exact(found.get(mark) or next(iter(found.values()), text.removesuffix("%")), place)
    return value / 100 if text.endswith("%") else value
