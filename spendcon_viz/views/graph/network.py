"""The network view: N(p, a, s) with arrows, flows and capacities, for working by hand.

Its layers are "residual", the residual graph in place of the flow; "cut", the side of s with the edges that
leave it; and "alpha", the paper's symbols on the nodes.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import cos, pi

from ...model.spelling import Amount
from ..draw import legend
from ..draw.placing import Places
from ..draw.scene import LEADING, Point, Scene, Shape, dot, head, label, line, pill, rect
from ..draw.text import width
from ..draw.theme import BODY, DASHED, DOTTED, LARGE, SIGNS, SMALL, Style, font, pen, solid
from .diagram import Buyer, Diagram, Good, Link, subtract
from .money import HEIGHT
from .rows import Layout

_TOP, _BOTTOM, _HEADING = 20, HEIGHT - 2, 9
_TERMINAL, _FAN, _WIRE, _CARD = 12, 22, 70, 124  # the radius of s and t, then widths from there inward
_EDGE = 2 * _TERMINAL + _FAN + _WIRE + 2  # from the side of the scene to a card
_LEFT = _EDGE + _CARD
_TALLEST_CARD, _INSET = 78, 7
_ALONG = (0.5, 0.32, 0.68, 0.2, 0.8, 0.05, 0.95)  # places for a label on its edge
_LANE = 3.5  # from an edge to each of its two residual arrows
_HEAD, _PIPE, _THIN = 11, 6, 1.3
_CURVE_POINTS, _FEW_ALLOCATIONS = 8, 6
_SLASH = 7  # half the height of the mark on a cut edge
_FLOW, _RESIDUAL = "!residual", "residual"
_SIDE_OF_S = Style("ink", fill=0.2, corner=9)
_HELD = pen("allocated", 2.5, DOTTED)


def _arrow(key: str, style: Style, size: float, points: Sequence[Point], layer: str) -> tuple[Shape, Shape]:
    return line(key, style, points, layer=layer), head(f"{key}.head", style.colour, size, *points[-2:], layer)


def _slashes(key: str, x: float, y: float, layer: str) -> Iterator[Shape]:
    for n, dx in enumerate((-_SLASH / 3, _SLASH / 3)):
        ends = (x + dx + _SLASH / 3, y - _SLASH), (x + dx - _SLASH / 3, y + _SLASH)
        yield line(f"{key}.{n}", pen("ink", 2.4), ends, layer=layer)


def _marks(key: str, x: float, y: float, crosses: bool, full: bool) -> Iterator[Shape]:
    """On an edge of the min-cut, and on a full edge while it explains why a node is frozen."""
    if crosses:
        yield from _slashes(f"{key}.cut", x, y, "cut")
    if full:
        yield from _slashes(f"{key}.blocked", x, y, "lit")


_SAMPLE = (0, legend.ROW / 2), (legend.SAMPLE, legend.ROW / 2)
_LEGEND = {
    "active": legend.sign("active", "active", SIGNS["active"]),
    "frozen": legend.sign("frozen", "frozen", SIGNS["frozen"]),
    "flow": legend.entry("flow of capacity", _arrow("sample", pen("flow", 2), 9, _SAMPLE, ""), _FLOW),
    "capacity": legend.entry("capacity", _arrow("sample", pen("flow", 2), 9, _SAMPLE, ""), _FLOW),
    "held": legend.stroke("allocated, so not in N", _HELD, _FLOW),
    "ahead": legend.entry("room for more", _arrow("sample", pen("ink", _THIN), 8, _SAMPLE, ""), _RESIDUAL),
    "back": legend.entry(
        "flow that can be taken back",
        _arrow("sample", pen("ink", _THIN, DASHED), 8, _SAMPLE[::-1], ""),
        _RESIDUAL,
    ),
    "side": legend.swatch("side of s", _SIDE_OF_S._replace(corner=3), "cut"),
    "cut": legend.entry(
        "edge of the min-cut", _slashes("sample", legend.SAMPLE / 2, legend.ROW / 2, ""), "cut"
    ),
}


class NetworkView:
    """Draws diagrams with these rows. Without `flows`, edges show only their capacities."""

    def __init__(self, layout: Layout, flows: bool = True) -> None:
        rows = max(*map(len, layout.rows), 1)
        self._flows, pitch = flows, (_BOTTOM - _TOP) / rows
        self._tall = min(_TALLEST_CARD, pitch - (16 if rows < 4 else 8 if rows < 6 else 4))
        self._size = BODY if rows < 6 else SMALL
        self._band = 150 if rows < 3 else 220 if rows < 5 else 330
        self._right = _LEFT + self._band
        self._width = self._right + _LEFT
        self._ys = [
            [_TOP + (k + 0.5) * (_BOTTOM - _TOP) / len(side) for k in range(len(side))]
            for side in layout.rows
        ]
        self._pairs = layout.pairs
        self._ends, self._places = lru_cache(None)(self._find_ends), lru_cache(None)(self._find_places)
        # Most nodes and edges are as they were a step ago, and so are most arrows of those that are not.
        self._good, self._buyer = lru_cache(256)(self._draw_good), lru_cache(256)(self._draw_buyer)
        self._card, self._wire = lru_cache(256)(self._draw_card), lru_cache(256)(self._draw_wire)
        self._link, self._arrows = lru_cache(512)(self._draw_link), lru_cache(512)(self._draw_arrows)
        self._label, self._frame = lru_cache(512)(self._draw_label), lru_cache(8)(self._draw_frame)

    def __call__(self, diagram: Diagram) -> Scene:
        goods, buyers, cut = diagram.goods, diagram.buyers, diagram.cut
        with_s = [
            cut and node.name in side
            for side, nodes in zip(cut or ((), ()), diagram[:2], strict=True)
            for node in nodes
        ]
        shapes = list(self._frame(diagram.caption))
        held = [link for link in diagram.links if link.capacity is None and link.paid]
        # Many allocations would bury the edges, so then only the one that the event touches is drawn.
        few = len(held) <= _FEW_ALLOCATIONS
        links = [link for link in diagram.links if few or link.capacity is not None or link.note]
        words = []
        for link in links:
            good, buyer = goods[link.good], buyers[link.buyer]
            crosses = bool(with_s[link.good]) and not with_s[len(goods) + link.buyer]
            state = good.state if good.state == buyer.state else "frozen"
            drawn, room = self._link(link, (good.name, buyer.name), state, crosses)
            shapes += drawn
            words.append((not link.note, link.capacity is None, link, room))
        places, tall = Places(), self._size * 1.45
        for *_, link, room in sorted(words, key=lambda row: row[:2]):
            if place := places.take(
                self._places(link.good, link.buyer, link.capacity is None and bool(link.paid), room),
                room,
                tall,
            ):
                shapes += self._label(link, place, room)
        for k, good in enumerate(goods):
            shapes += self._good(k, good, with_s[k])
        for k, buyer in enumerate(buyers):
            shapes += self._buyer(k, buyer, with_s[len(goods) + k])
        seen = {node.state for node in (*goods, *buyers)} | {
            "flow" if self._flows else "capacity",
            "ahead",
            "back",
        }
        seen |= {"held"} if held and few else set()
        seen |= {"side", "cut"} if cut else set()
        entries = tuple([entry for name, entry in _LEGEND.items() if name in seen])
        return Scene(self._width, HEIGHT, tuple(shapes), (_LEFT, self._right), entries)

    def _draw_frame(self, caption: str) -> tuple[Shape, ...]:
        heading, middle = font("muted", SMALL, align="middle"), (_TOP + _BOTTOM) / 2
        shapes = [
            label("heading.goods", heading, _LEFT - _CARD / 2, _HEADING, "Goods", _CARD),
            label("heading.buyers", heading, self._right + _CARD / 2, _HEADING, "Buyers", _CARD),
            label(
                "caption",
                font("ink", BODY, True, "middle"),
                self._width / 2,
                _HEADING,
                caption,
                self._band + _CARD / 2,
            ),
        ]
        for name, x in (("s", _TERMINAL + 1), ("t", self._width - _TERMINAL - 1)):
            shapes.append(dot(name, pen("ink", 1.5), x, middle, _TERMINAL))
            shapes.append(
                label(f"{name}.name", font("ink", LARGE, True, "middle"), x, middle - 1, name, _TERMINAL)
            )
        return tuple(shapes)

    def _draw_good(self, k: int, good: Good, with_s: bool | None) -> tuple[Shape, ...]:
        if good.unsold and self._flows:
            figure = f"{good.unsold.usd} unsold", "fault"
        else:
            figure = "" if good.price is None else f"price {good.price.usd}", "ink"
        symbols = "" if good.price is None else f"p = {good.worth.usd}, a = {good.allocated.usd}"
        return (
            *self._node(f"good{k}", good, _EDGE, self._ys[0][k], with_s, figure, symbols),
            *self._terminal_edge(
                0, k, good, subtract(good.to_sell, good.unsold), good.to_sell, with_s is False
            ),
        )

    def _draw_buyer(self, k: int, buyer: Buyer, with_s: bool | None) -> tuple[Shape, ...]:
        figure = (
            f"surplus {buyer.surplus.usd}" if self._flows else "",
            "surplus_ink" if buyer.surplus else "muted",
        )
        symbols = "" if buyer.alpha is None else f"m = {buyer.leftover.usd}, α = {buyer.alpha.num}"
        return (
            *self._node(f"buyer{k}", buyer, self._right, self._ys[1][k], with_s, figure, symbols),
            *self._terminal_edge(1, k, buyer, buyer.paying, buyer.leftover, with_s is True),
        )

    def _node(
        self,
        key: str,
        node: Good | Buyer,
        x: float,
        y: float,
        with_s: bool | None,
        figure: tuple[str, str],
        symbols: str,
    ) -> Iterator[Shape]:
        """A card with a name, a figure and the symbols. A low card has room for only one of the last two."""
        size, room = self._size, _CARD - 2 * _INSET
        text, colour = ("set aside", "muted") if node.state == "aside" else figure
        pitch = min(size * LEADING + 3, self._tall / 2 - 2)
        three = bool(symbols) and self._tall > 3 * pitch + 4
        top = y - pitch * (1 if three else 0.5 if text else 0)
        yield from self._card(key, node.name, node.state, node.note is not None, bool(with_s), x, y, top)
        yield rect(
            key, Style(), x, y - self._tall / 2, _CARD, self._tall, node.tip if self._flows else node.name
        )
        layer = "!alpha" if symbols and not three else ""
        yield label(f"{key}.figure", font(colour, size), x + _INSET, top + pitch, text, room, layer)
        if symbols:
            row = top + pitch * (2 if three else 1)
            yield label(
                f"{key}.symbols", font("ink", SMALL), x + _INSET, row, symbols, room + _INSET / 2, "alpha"
            )

    def _draw_card(
        self, key: str, name: str, state: str, lit: bool, with_s: bool, x: float, y: float, top: float
    ) -> tuple[Shape, ...]:
        colour = {"": "muted", "aside": "faint"}.get(state, state)
        corner, tall, rim = (
            (0 if state == "frozen" else min(10, self._tall / 4)),
            self._tall,
            min(5, self._tall / 12),
        )
        style = Style(colour, fill=0.08, stroke=1.5, dash=DASHED if state == "frozen" else (), corner=corner)
        box, sign_room = (x, y - tall / 2, _CARD, tall), self._size + 2 if state in SIGNS else 0
        shapes = (
            [
                rect(
                    f"{key}.side",
                    _SIDE_OF_S,
                    x - 5,
                    y - tall / 2 - rim,
                    _CARD + 10,
                    tall + 2 * rim,
                    layer="cut",
                )
            ]
            if with_s
            else []
        )
        shapes += [
            rect(f"{key}.back", solid("paper", corner), *box),
            rect(f"{key}.card", style._replace(stroke=3, border="ink", dash=()) if lit else style, *box),
            label(
                f"{key}.name",
                font("ink", self._size, True),
                x + _INSET,
                top,
                name,
                _CARD - 2 * _INSET - sign_room,
            ),
        ]
        if sign_room:
            sign = font(colour, self._size, align="end")
            shapes.append(label(f"{key}.sign", sign, x + _CARD - _INSET / 2, top, SIGNS[state], sign_room))
        return tuple(shapes)

    def _terminal_edge(
        self, side: int, k: int, node: Good | Buyer, paid: Amount, capacity: Amount, crosses: bool
    ) -> Iterator[Shape]:
        """The edge from s to a good, or from a buyer to t. Its numbers stand above and below it."""
        if node.state == "aside":
            return
        key, room = f"{('from_s', 'to_t')[side]}{k}", subtract(capacity, paid)
        x, y = (_EDGE - _WIRE / 2, self._right + _CARD + _WIRE / 2)[side], self._ys[side][k]
        yield from self._wire(key, side, y, bool(paid), bool(room), crosses)
        style, lift = font("ink", self._size, align="middle"), self._size * 0.85
        rows = {_FLOW: (paid.usd, f"of {capacity.usd}") if self._flows else (capacity.usd, "")}
        rows[_RESIDUAL] = room.usd if room else "", paid.usd if paid else ""
        for layer, (above, below) in rows.items():
            for name, text, dy in (("above", above, -lift), ("below", below, lift)):
                if text:
                    yield _kept_label(f"{key}.{layer}.{name}", style, x, y + dy, text, _WIRE - 2, layer)

    def _draw_wire(
        self, key: str, side: int, y: float, used: bool, has_room: bool, crosses: bool
    ) -> tuple[Shape, ...]:
        def path(dy: float) -> list[Point]:
            middle, start = (_TOP + _BOTTOM) / 2, 2 * _TERMINAL + 2
            origin = middle + (y - middle) * _TERMINAL / (_BOTTOM - middle)
            shares = [n / _CURVE_POINTS for n in range(_CURVE_POINTS + 1)]
            points = [(start + _FAN * t, origin + (y - origin) * (1 - cos(pi * t)) / 2 + dy) for t in shares]
            points.append((_EDGE, y + dy))
            return [(self._width - u, v) for u, v in reversed(points)] if side else points

        def arrow(name: str, style: Style, size: float, points: list[Point], layer: str) -> Iterator[Shape]:
            # The head sits where the edge is level, clear of the others at s or t.
            level = [p for p in points if 2 * _TERMINAL + 2 + _FAN <= min(p[0], self._width - p[0])]
            yield line(f"{key}.{name}", style, points, layer=layer)
            yield head(f"{key}.{name}.head", style.colour, size, level[0], level[-1], layer)

        shapes = list(arrow("flow", pen("flow", 1.8), _HEAD - 2, path(0), _FLOW))
        lane = _LANE * 0.7 if used and has_room else 0
        if has_room:
            shapes += arrow("ahead", pen("ink", _THIN), _HEAD - 3, path(-lane), _RESIDUAL)
        if used:
            shapes += arrow("back", pen("ink", _THIN, DASHED), _HEAD - 3, path(lane)[::-1], _RESIDUAL)
        x = self._right + _CARD + _SLASH if side else _EDGE - _WIRE + _SLASH / 2
        return (*shapes, *_marks(key, x, y, crosses, full=bool(side) and not has_room))

    def _find_ends(self, j: int, i: int, held: bool) -> tuple[Point, Point]:
        """Each pair has its own two ports, so that nothing moves when other edges come and go."""
        left, right = self._ys
        spread, lane = self._tall * 0.8, self._tall * 0.18 if held else 0
        y0 = left[j] + ((i + 0.5) / len(right) - 0.5) * spread + lane
        y1 = right[i] + ((j + 0.5) / len(left) - 0.5) * spread + lane
        return (_LEFT, y0), (self._right, y1)

    def _find_places(self, j: int, i: int, held: bool, room: float) -> list[Point]:
        """Places on the edge for its label, those first that the run's other edges keep clear of."""
        (_, y0), (_, y1) = self._ends(j, i, held)
        others = [self._ends(a, b, False) for a, b in self._pairs if (a, b) != (j, i)]
        reach, places = 2 * self._size, []
        for along in _ALONG:
            t = (_HEAD + room / 2 + along * (self._band - room - 2 * _HEAD)) / self._band
            y = y0 + (y1 - y0) * t
            crowding = sum([max(0, reach - abs(a + (b - a) * t - y)) for (_, a), (_, b) in others])
            places.append((crowding + reach * abs(along - 0.5), (_LEFT + self._band * t, y)))
        return [place for _, place in sorted(places)]

    def _texts(self, link: Link) -> dict[str, str]:
        """An edge's label in each layer."""
        if link.capacity is None:
            return {_FLOW: f"◆ {link.paid.usd}" if link.paid else "dropped"}
        room = subtract(link.capacity, link.paid)
        both = [f"{room.usd} ▸"] if room else []
        both += [f"◂ {link.paid.usd}"] if link.paid else []
        flow = f"{link.paid.usd} of {link.capacity.usd}" if self._flows else link.capacity.usd
        return {_FLOW: flow, _RESIDUAL: " ".join(reversed(both))}

    def _draw_link(
        self, link: Link, names: tuple[str, str], state: str, crosses: bool
    ) -> tuple[tuple[Shape, ...], float]:
        """The edge's arrows, and the room that its label needs."""
        key, held = link.key, link.capacity is None and bool(link.paid)
        ends = self._ends(link.good, link.buyer, held)
        shapes = [line(f"{key}.spotlight", pen("faint", 3 * _PIPE), ends)] if link.note is not None else []
        if link.capacity is None:
            shapes.append(
                line(f"{key}.line", _HELD if held else pen("muted", _THIN, DOTTED), ends, layer=_FLOW)
            )
        else:
            colour, filled = state or "flow", link.paid.value / link.capacity.value if self._flows else 0
            thick = round(_THIN + (_PIPE - _THIN) * filled, 1)
            shapes += self._arrows(key, ends, colour, thick, bool(link.paid), link.full, crosses)
        shapes.append(line(key, pen("paper", 0), ends, link.tip(*names) if self._flows else ""))
        needed = max(width(text, self._size) for text in self._texts(link).values()) + self._size
        return tuple(shapes), min(_HEAD * (needed // _HEAD + 1), self._band - 2 * _HEAD)

    def _draw_arrows(
        self,
        key: str,
        ends: tuple[Point, Point],
        colour: str,
        thick: float,
        used: bool,
        full: bool,
        crosses: bool,
    ) -> tuple[Shape, ...]:
        (x0, y0), (x1, y1) = ends
        shapes = [line(f"{key}.pipe", pen("faint", _PIPE), ends, layer=_FLOW)] if self._flows else []
        shapes += _arrow(
            f"{key}.flow",
            pen(colour, thick, () if used or not self._flows else DASHED),
            _HEAD + thick,
            ends,
            _FLOW,
        )
        lane = _LANE if used and not full else 0
        if not full:
            shapes += _arrow(
                f"{key}.ahead", pen("ink", _THIN), _HEAD - 1, [(x0, y0 - lane), (x1, y1 - lane)], _RESIDUAL
            )
        if used:
            back = [(x1, y1 + lane), (x0, y0 + lane)]
            shapes += _arrow(f"{key}.back", pen("ink", _THIN, DASHED), _HEAD - 1, back, _RESIDUAL)
        return (*shapes, *_marks(key, x0 + _SLASH, y0, crosses, full))

    def _draw_label(self, link: Link, place: Point, room: float) -> tuple[Shape, ...]:
        held = link.capacity is None
        border = "ink" if link.note is not None else "allocated" if held and link.paid else "faint"
        box = Style("paper", fill=1, stroke=1.8 if link.note is not None else 1, border=border)
        style = font("ink", self._size, align="middle")
        shapes = [pill(f"{link.key}.pill", box, *place, room, self._size * 1.4, layer=_FLOW if held else "")]
        for layer, text in self._texts(link).items():
            shapes.append(label(f"{link.key}.{layer}", style, *place, text, room - self._size / 2, layer))
        return tuple(shapes)


_kept_label = lru_cache(maxsize=1024)(label)
