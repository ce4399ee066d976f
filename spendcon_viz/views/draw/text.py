"""How much room words take, and making them fit."""

from functools import lru_cache
from pathlib import Path
from unicodedata import east_asian_width

from matplotlib import get_data_path
from PIL import ImageFont

from ...model.spelling import spell

SMALLEST = 0.85  # how far type may shrink before a name is cut
_ZEROS = str.maketrans("123456789", "0" * 9)  # all digits are as wide, so most new numbers are old sums


class _Advances(dict[str, float]):
    """Each letter's width at size 1, measured when first needed."""

    def __init__(self, name: str) -> None:
        # DejaVu Sans is matplotlib's font, and wider than any that a browser is likely to use.
        self.font = ImageFont.truetype(Path(get_data_path(), "fonts", "ttf", name), 100)

    def __missing__(self, letter: str) -> float:
        self[letter] = 1.25 if east_asian_width(letter) in "WF" else self.font.getlength(letter) / 100
        return self[letter]


_ADVANCES = _Advances("DejaVuSans.ttf"), _Advances("DejaVuSans-Bold.ttf")


@lru_cache(maxsize=8192)
def _widths(text: str, bold: bool) -> tuple[float, float]:
    advance = _ADVANCES[bold].__getitem__
    return sum(map(advance, spell(text))), sum(map(advance, spell(text, decimals=False)))


def widths(text: str, bold: bool = False) -> tuple[float, float]:
    """At size 1: with decimals, and with fractions."""
    return _widths(text.translate(_ZEROS), bold)


def width(text: str, size: float, bold: bool = False) -> float:
    """The room that the text needs, with decimals."""
    return size * widths(text, bold)[0]


@lru_cache(maxsize=1024)
def cut_to(text: str, size: float, room: float, bold: bool) -> str:
    """The text with as much of its middle taken out as it takes to fit."""
    keep = min(len(text), int(room / size * 4))
    while keep > 1 and width(shorten(text, keep), size, bold) > room:
        keep -= 1
    return shorten(text, keep)


def shorten(name: str, most: int = 26) -> str:
    """Names that share a long start often differ at the end, so the end is kept."""
    tail = (most - 1) // 3
    return name if len(name) <= most else name[: most - 1 - tail] + "…" + name[len(name) - tail :]


def wrap(text: str, size: float, room: float) -> list[str]:
    lines = [""]
    for word in text.split(" "):
        if lines[-1] and width(f"{lines[-1]} {word}", size) > room:
            lines.append(word)
        else:
            lines[-1] = f"{lines[-1]} {word}".lstrip()
    return lines
