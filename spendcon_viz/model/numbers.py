"""Exact numbers: reading them, computing with them quickly, and writing them."""

import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import TYPE_CHECKING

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


def ratio(number: Fraction) -> str:
    """The exact value, as in "7/3". Unlike str(), it copes with thousands of digits."""
    if Q is not Fraction:
        return str(Q(number))
    top, bottom = Decimal(number.numerator), Decimal(number.denominator)  # Decimal has no limit on digits
    return f"{top}" if bottom == 1 else f"{top}/{bottom}"


def decimal(number: Fraction, digits: int = 4) -> str:
    """A short decimal, with ≈ in front if it is rounded."""
    value = Decimal(int(number.numerator)) / Decimal(int(number.denominator))
    if -5 < value.adjusted() < 9:
        text = f"{value:.{max(0, digits - 1 - value.adjusted())}f}"
        text = text.rstrip("0").rstrip(".") if "." in text else text
    else:
        text = f"{value:.2e}".replace("e+", "e")
    return text if Fraction(text) == number else "≈" + text


def brief(number: Fraction, width: int = 9) -> str:
    """The fraction if it fits in `width` characters, and a decimal if not."""
    text = ratio(number)
    return text if len(text) <= width else decimal(number)


def in_dollars(number: Fraction) -> str:
    """For a sentence: "$7/3", or "≈$160" if it is rounded."""
    return f"${brief(number)}".replace("$≈", "≈$")
