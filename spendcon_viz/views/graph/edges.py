"""The network view's edges from goods to buyers, with their labels."""

from collections.abc import Sequence
from functools import lru_cache

from ..draw.placing import Places
from ..draw.scene import Point, Shape, label, line, pill
from ..draw.text import width
from ..draw.theme import DASHED, DOTTED, SIGNS, Style, font, pen
from .arrows import AHEAD, BACK, FLOW, HEAD, LANE, RESIDUAL, SLASH, THIN, arrow, marks
from .diagram import Link, subtract
from .grid import Grid

HELD = pen("allocated", 2.5, DOTTED)
PIPE = 6  # the width of a full edge
_ALONG = (0.5, 0.32, 0.68, 0.2, 0.8, 0.05, 0.95)  # places for a label on its edge
_BESIDE = (-0.7, 0.7, -1, 1)  # and how far off it, in type sizes
_REACH = 4  # another edge within this many type sizes of a label could be taken for its own
_PORTS, _HELD_LANE = 0.8, 0.18  # in heights of a card: the spread of its edges, and an allocation's offset
_PILL = 1.4  # a label's height, in type sizes
_WIDTHS = 16  # a label's width is a multiple of this, so that it seldom moves


class Edges:
    """`pairs` are the rows that are ever linked, which labels keep clear of."""

    def __init__(self, grid: Grid, pairs: Sequence[tuple[int, int]], flows: bool) -> None:
        self._grid, self._pairs, self._flows = grid, pairs, flows
        self._ends, self._places = lru_cache(None)(self._find_ends), lru_cache(None)(self._find_places)
        self.edge, self._arrows = lru_cache(512)(self._draw_edge), lru_cache(512)(self._draw_arrows)
        self._label = lru_cache(512)(self._draw_label)

    def _find_ends(self, j: int, i: int, held: bool) -> tuple[Point, Point]:
        """Each pair has its own two ports, so that nothing moves when other edges come and go."""
        (left, right), (x0, x1), tall = self._grid.ys, self._grid.band, self._grid.tall
        lane = tall * _HELD_LANE if held else 0
        y0 = left[j] + ((i + 0.5) / len(right) - 0.5) * tall * _PORTS + lane
        y1 = right[i] + ((j + 0.5) / len(left) - 0.5) * tall * _PORTS + lane
        return (x0, y0), (x1, y1)

    def _find_places(self, j: int, i: int, held: bool, room: float) -> list[Point]:
        """Places on the edge for its label, those first that the other edges keep clear of."""
        (x0, y0), (x1, y1) = self._ends(j, i, held)
        others = [self._ends(a, b, False) for a, b in self._pairs if (a, b) != (j, i)]
        reach, places = _REACH * self._grid.size, []
        for along in _ALONG:
            t = (HEAD + room / 2 + along * (x1 - x0 - room - 2 * HEAD)) / (x1 - x0)
            y = y0 + (y1 - y0) * t
            gaps = [abs(a + (b - a) * t - y) for (_, a), (_, b) in others]
            crowding = sum([reach - gap for gap in gaps if gap < reach])
            places.append((crowding + self._grid.size * abs(along - 0.5), (x0 + (x1 - x0) * t, y)))
        on_edge = [place for _, place in sorted(places)]
        # Failing those, a label may stand just above or below its edge.
        return on_edge + [(x, y + off * self._grid.size) for off in _BESIDE for x, y in on_edge]

    def _texts(self, link: Link) -> dict[str, str]:
        """An edge's label in each layer."""
        if link.capacity is None:
            return {FLOW: f"◆ {link.paid.usd}" if link.paid else "dropped"}
        room = subtract(link.capacity, link.paid)
        back, ahead = f"← {link.paid.usd}" if link.paid else "", f"{room.usd} →" if room else ""
        flow = f"{link.paid.usd} of {link.capacity.usd}" if self._flows else link.capacity.usd
        return {FLOW: flow, RESIDUAL: ", ".join(filter(None, (back, ahead)))}

    def _draw_edge(
        self, link: Link, names: tuple[str, str], state: str, crosses: bool
    ) -> tuple[list[Shape], float]:
        """The edge's arrows, and the room that its label needs."""
        key, size, (left, right) = link.key, self._grid.size, self._grid.band
        ends = self._ends(link.good, link.buyer, link.held)
        shapes = [line(f"{key}.spotlight", pen("faint", 3 * PIPE), ends)] if link.note is not None else []
        if link.capacity is None:
            shapes.append(
                line(f"{key}.line", HELD if link.held else pen("muted", THIN, DOTTED), ends, layer=FLOW)
            )
        else:
            filled = min(1, link.paid.value / link.capacity.value) if self._flows and link.paid else 0
            thick = round(THIN + (PIPE - THIN) * filled, 1)
            shapes += self._arrows(
                key, ends, state if state in SIGNS else "flow", thick, bool(link.paid), link.full, crosses
            )
        shapes.append(line(key, pen("paper", 0), ends, link.tip(*names) if self._flows else ""))
        needed = max([width(text, size) for text in self._texts(link).values()]) + size
        return shapes, min(_WIDTHS * (needed // _WIDTHS + 1), right - left - 2 * HEAD)

    def _draw_arrows(
        self,
        key: str,
        ends: tuple[Point, Point],
        colour: str,
        thick: float,
        used: bool,
        full: bool,
        crosses: bool,
    ) -> list[Shape]:
        (x0, y0), (x1, y1) = ends
        shapes = [line(f"{key}.pipe", pen("faint", PIPE), ends, layer=FLOW)] if self._flows else []
        style = pen(colour, thick, DASHED if self._flows and not used else ())
        shapes += arrow(f"{key}.flow", style, HEAD + 1.5 * thick, ends, FLOW)
        lane = LANE if used and not full else 0
        if not full:
            shapes += arrow(f"{key}.ahead", AHEAD, HEAD, [(x0, y0 - lane), (x1, y1 - lane)], RESIDUAL)
        if used:
            shapes += arrow(f"{key}.back", BACK, HEAD, [(x1, y1 + lane), (x0, y0 + lane)], RESIDUAL)
        return [*shapes, *marks(key, x0 + SLASH, y0, crosses, full)]

    def label(self, link: Link, room: float, places: Places) -> Sequence[Shape]:
        """Nothing, if earlier labels have taken every place on the edge."""
        centres = self._places(link.good, link.buyer, link.held, room)
        place = places.take(centres, room, self._grid.size * _PILL + 1)
        return self._label(link, place, room) if place else ()

    def _draw_label(self, link: Link, place: Point, room: float) -> list[Shape]:
        size, touched = self._grid.size, link.note is not None
        border = "ink" if touched else "allocated" if link.held else "faint"
        box = Style("paper", fill=1, stroke=1.8 if touched else 1, border=border)
        layer = FLOW if link.capacity is None else ""
        shapes = [pill(f"{link.key}.pill", box, *place, room, size * _PILL, layer=layer)]
        for layer, text in self._texts(link).items():
            style = font("ink", size, align="middle")
            shapes.append(label(f"{link.key}.{layer}", style, *place, text, room - size / 2, layer))
        return shapes
