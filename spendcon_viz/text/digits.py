"""A plain number in one spelling, for tables, files and messages. Money in a sentence is for spelling.py."""

from decimal import Decimal
from fractions import Fraction


def ratio(number: Fraction) -> str:
    """The exact value, as in "7/3". Unlike str(), it copes with thousands of digits."""
    top, bottom = Decimal(int(number.numerator)), Decimal(int(number.denominator))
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
