"""The marks that all edges of the network view share."""

from collections.abc import Iterator, Sequence

from ..draw.scene import Point, Shape, head, line
from ..draw.theme import DASHED, Style, pen

FLOW, RESIDUAL = "!residual", "residual"  # layers
HEAD, THIN = 10, 1.3
LANE = 3.5  # from an edge to each of its two residual arrows
SLASH = 6  # half the height of the mark on a cut edge
AHEAD, BACK = pen("ink", THIN), pen("ink", THIN, DASHED)


def arrow(key: str, style: Style, size: float, points: Sequence[Point], layer: str = "") -> list[Shape]:
    return [
        line(key, style, points, layer=layer),
        head(f"{key}.head", style.colour, size, points[-2], points[-1], layer),
    ]


def slashes(key: str, x: float, y: float, layer: str = "") -> Iterator[Shape]:
    for n, dx in enumerate((-SLASH / 3, SLASH / 3)):
        ends = (x + dx + SLASH / 3, y - SLASH), (x + dx - SLASH / 3, y + SLASH)
        yield line(f"{key}.{n}", pen("ink", 2.4), ends, layer=layer)


def marks(key: str, x: float, y: float, crosses: bool, full: bool) -> Iterator[Shape]:
    """On an edge of the cut, and on a full edge while it explains why a node is frozen."""
    if crosses:
        yield from slashes(f"{key}.cut", x, y, "cut")
    if full:
        yield from slashes(f"{key}.blocked", x, y, "lit")
