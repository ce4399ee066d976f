"""Exact numbers: reading them, and computing with them quickly."""

import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import TYPE_CHECKING

from ..text.digits import decimal
from .errors import MarketError, quoted

# Q is the rational that loops compute with. It behaves like Fraction, several times faster.
if TYPE_CHECKING:
    Q = Fraction
else:
    try:
        from gmpy2 import mpq as Q
    except ImportError:  # as in some hosted notebooks; the results are the same
        Q = Fraction

Number = int | float | str | Decimal | Fraction

MAX_POWER = 18
MAX_DIGITS = 60
_LARGEST, _LONGEST = 10**MAX_POWER, 10**MAX_DIGITS
_NUMERAL = re.compile(r"[+-]?(\d+/\d+|(\d+\.?\d*|\.\d+)([eE](?P<power>[+-]?\d+))?)", re.ASCII)


def fraction(q: Q) -> Fraction:
    """A Q as users see it."""
    return Fraction(int(q.numerator), int(q.denominator))


def total(numbers: Iterable[Q]) -> Q:
    """The sum of Qs or of Fractions. Unlike sum(), it never gives the int 0."""
    return sum(numbers) or Fraction(0)


def rational(value: object, place: str) -> Fraction:
    """Read a number that may not be negative. A float means its decimal: 0.1 is 1/10."""
    if isinstance(value, bool) or not isinstance(value, Fraction | str | Real | Decimal):
        raise MarketError(f"{place}: expected a number, found {quoted(value)}.")
    if isinstance(value, Rational):
        number = Fraction(int(value.numerator), int(value.denominator))
    else:
        number = _parse(str(value), place)
    if number.numerator < 0:
        raise MarketError(f"{place}: {decimal(number)} is negative; it must be 0 or more.")
    return number


def _parse(text: str, place: str) -> Fraction:
    text = "/".join(part.strip() for part in text.split("/"))
    if text.lower().lstrip("+-") in ("nan", "inf", "infinity"):
        raise MarketError(f"{place}: {quoted(text)} is not a finite number.")
    if len(text) > 4000:
        raise MarketError(f"{place}: {quoted(text)} has too many digits.")
    if not (match := _NUMERAL.fullmatch(text)):
        raise MarketError(f"{place}: {quoted(text)} is not a number. Write it like 12, 0.25 or 7/3.")
    if abs(power := int(match["power"] or 0)) > 1000:  # 1e999999999 would take minutes to expand
        raise MarketError(f"{place}: {quoted(text)} is too {'large' if power > 0 else 'small'}.")
    try:
        return Fraction(text)
    except ZeroDivisionError:
        raise MarketError(f"{place}: {quoted(text)} divides by zero.") from None


def exact(value: object, place: str) -> Fraction:
    """Read a budget, supply, rate or value, and hold it to the limits on size."""
    number = rational(value, place)
    if number.numerator > _LARGEST * number.denominator:
        raise MarketError(f"{place}: {decimal(number)} is too large; the limit is 1e{MAX_POWER}.")
    if max(number.numerator, number.denominator) >= _LONGEST:
        raise MarketError(
            f"{place}: {decimal(number)} has too many digits; "
            f"the limit is {MAX_DIGITS} in the numerator and in the denominator."
        )
    return number
