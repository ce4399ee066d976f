"""A bar for dollars that ties may leave open: solid up to the least, and pale from there to the most."""

from ...model.sales import Spent
from . import legend
from .scene import Shape, rect
from .theme import DOTTED, Style

RANGE = Style("flow", fill=0.15, stroke=1, dash=DOTTED)
RANGE_KEY = legend.swatch("a range: buyers have ties", RANGE)


def spent_bar(
    key: str, style: Style, x: float, y: float, tall: float, scale: float, spent: Spent
) -> list[Shape]:
    """`scale` is points for a dollar."""
    least, most = (scale * float(dollars) for dollars in spent)
    shapes = [rect(f"{key}.least", style, x, y, least, tall)] if least else []
    if most > least:
        shapes.append(rect(f"{key}.range", RANGE, x + least, y, most - least, tall))
    return shapes
