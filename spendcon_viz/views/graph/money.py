"""The money view: dollars to one scale.

A good is a column as tall as its worth, and a buyer one as tall as her budget. A payment is a ribbon between
them, which passes through a gate as tall as its spending limit. Columns and gates fill from the bottom.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..draw import legend
from ..draw.placing import Places
from ..draw.scene import LEADING, Point, Scene, Shape, label, pill, rect, ribbon
from ..draw.text import width
from ..draw.theme import (
    ALLOCATED,
    BODY,
    CLEAR,
    DASHED,
    DOTTED,
    KEPT,
    SIGNS,
    SMALL,
    SPOTLIGHT,
    SURPLUS,
    UNSOLD,
)
from ..draw.theme import Style, font, pen, solid
from .diagram import Buyer, Diagram, Good, Link
from .rows import Layout

HEIGHT = 316
_TOP, _BOTTOM, _HEADING = 26, HEIGHT - 6, 9
_COLUMN, _GATE, _BAND = 22, 8, 84  # widths; the band between the columns is stretched to fit the page
_MARGIN = 7  # between a column and its words, and around a row
_THINNEST = 1.5  # so that a cent beside a fortune still shows
_NAME_ROOM = 100, 170  # the least and the most
_GATE_PLACES = (0.5, 0.3, 0.7, 0.4, 0.6, 0.2, 0.8)  # along the band


class _Sizes(NamedTuple):
    """Type sizes for a name, a price and a surplus, and the gap between rows."""

    name: float
    price: float
    surplus: float
    gap: float


_SIZES = {
    2: _Sizes(15, 24, 16, 26),
    3: _Sizes(14, 21, 15, 18),
    5: _Sizes(13, 16, 13, 10),
    8: _Sizes(12, 13, 12, 5),
}
_GATE_STYLE = Style("paper", fill=0.9, stroke=1.3, border="ink", pad=_GATE / 2, corner=2)
_GATE_FILL = Style("ink", fill=1, pad=_GATE / 2)
_NOTE, _NOTE_BOX = font("paper", SMALL, bold=True, align="middle"), solid("ink")
_NOTE_HEIGHT = 17


def _payment(colour: str) -> Style:
    return Style(colour, fill=0.3, stroke=0.9)


_PAYMENTS = {state: _payment(state or "flow") for state in ("active", "frozen", "")}
_GATE_SAMPLE = rect("gate", _GATE_STYLE, legend.SAMPLE - _GATE, 1, 0, legend.ROW - 2)
_FILL_SAMPLE = rect("fill", _GATE_FILL, legend.SAMPLE - _GATE, legend.ROW / 2 + 2, 0, legend.ROW / 2 - 3)
_LEGEND = {
    "active": legend.sign("price free to rise", "active", SIGNS["active"]),
    "frozen": legend.sign("frozen", "frozen", SIGNS["frozen"]),
    "payment": legend.swatch("payment for a best buy", _PAYMENTS[""]),
    "gate": legend.entry("spending limit, and how full", [_GATE_SAMPLE, _FILL_SAMPLE]),
    "empty": legend.stroke("best buy, unused", pen("flow", 1.5, DASHED)),
    "held": legend.swatch("allocated: set aside", ALLOCATED),
    "unsold": legend.swatch("unsold", UNSOLD),
}


class Slot(NamedTuple):
    """A row's room. Its column stands on `floor`."""

    top: float
    bottom: float
    floor: float


class MoneyView:
    """Draws diagrams with these rows, all to one `scale` of points for a dollar."""

    def __init__(self, layout: Layout) -> None:
        rows = max(map(len, layout.rows))
        self._sizes = sizes = next(s for most, s in _SIZES.items() if rows <= most)
        least = (sizes.name + sizes.price) * 1.2, (sizes.name + sizes.surplus) * 1.2
        sides = list(zip((layout.worths, layout.budgets), least, strict=True))
        self.scale = min(_largest_scale(amounts, words, sizes.gap) for amounts, words in sides) or 1
        self._slots = [_slots(amounts, words, sizes.gap, self.scale) for amounts, words in sides]
        longest = (max((width(name, sizes.name) for name in side), default=0) for side in layout.rows)
        wanted = next(longest), max(next(longest) + sizes.name, width("≈$000.00 to spare", sizes.surplus))
        self._rooms = [min(max(room, _NAME_ROOM[0]), _NAME_ROOM[1]) for room in wanted]
        self._left = self._rooms[0] + 2 * _MARGIN + _COLUMN  # where the ribbons start
        self._right = self._left + _BAND
        self._width = self._right + _COLUMN + 2 * _MARGIN + self._rooms[1]
        self._gates = {pair: _GATE_PLACES[k % len(_GATE_PLACES)] for k, pair in enumerate(layout.pairs)}
        # Most rows and ribbons are as they were a step ago.
        self._good, self._buyer = lru_cache(256)(self._draw_good), lru_cache(256)(self._draw_buyer)
        self._link, self._headings = lru_cache(512)(self._draw_link), lru_cache(4)(self._draw_headings)

    def __call__(self, diagram: Diagram) -> Scene:
        goods, buyers = diagram.goods, diagram.buyers
        shapes = list(self._headings(any(good.price is not None for good in goods), diagram.caption))
        seen = {good.state for good in goods} | {"unsold" for good in goods if good.unsold}
        starts, ends = ([slot.floor for slot in side] for side in self._slots)
        gates: list[Shape] = []
        notes = []
        for link in diagram.links:
            j, i = link.good, link.buyer
            limited = link.capacity is not None and link.capacity.value < buyers[i].budget.value
            names = goods[j].name, buyers[i].name
            band, gate, place = self._link(link, names, goods[j].state, limited, starts[j], ends[i])
            starts[j] -= link.paid.value * self.scale
            ends[i] -= link.paid.value * self.scale
            shapes += band
            gates += gate
            seen.add("held" if link.capacity is None and link.paid else "payment" if link.paid else "empty")
            seen.add("gate" if gate else "")
            if link.note:
                notes.append((link.key, link.note, place))
        shapes += gates
        for k, good in enumerate(goods):
            shapes += self._good(k, good)
        for k, buyer in enumerate(buyers):
            shapes += self._buyer(k, buyer)
        shapes += self._notes(notes)
        entries = tuple([entry for name, entry in _LEGEND.items() if name in seen])
        return Scene(self._width, HEIGHT, tuple(shapes), (self._left, self._right), entries)

    def _draw_headings(self, priced: bool, caption: str) -> tuple[Shape, ...]:
        left, right = (
            ("Goods: price × supply", "Buyers: budget") if priced else ("Goods to sell", "Buyers' money")
        )
        middle = (self._left + self._right) / 2
        return (
            label("heading.goods", font("muted", SMALL, align="end"), self._left, _HEADING, left, self._left),
            label(
                "heading.buyers",
                font("muted", SMALL),
                self._right,
                _HEADING,
                right,
                self._width - self._right,
            ),
            label("caption", font("ink", SMALL, True, "middle"), middle, _HEADING, caption, _BAND),
        )

    def _draw_good(self, k: int, good: Good) -> tuple[Shape, ...]:
        key, slot, sizes, room = f"good{k}", self._slots[0][k], self._sizes, self._rooms[0]
        colour, x = _colour(good.state), self._left - _COLUMN
        tall = max(good.worth.value * self.scale, _THINNEST)
        price = (
            good.worth.usd if good.price is None else f"{SIGNS.get(good.state, '')} {good.price.usd}".strip()
        )
        lines = [("name", good.name, font("ink", sizes.name, align="end"))]
        lines.append(("price", price, font(colour, sizes.price, True, "end")))
        if good.note and slot.bottom - slot.top > (sizes.name + sizes.price + SMALL) * LEADING:
            lines.append(("note", good.note, font("ink", SMALL, True, "end")))
        shapes = [_backing(key, good.note, 1, self._left + _MARGIN / 2, slot, good.tip)]
        shapes.append(rect(f"{key}.column", solid(colour), x, slot.floor - tall, _COLUMN, tall))
        if good.unsold:
            unsold = x, slot.floor - tall, _COLUMN, good.unsold.value * self.scale
            shapes += [rect(f"{key}.gap", solid("paper"), *unsold), rect(f"{key}.unsold", UNSOLD, *unsold)]
        # The price rides on the top of its column, so that it is seen to rise.
        return (*shapes, *_stack(key, lines, x - _MARGIN, slot.floor - tall, slot, room))

    def _draw_buyer(self, k: int, buyer: Buyer) -> tuple[Shape, ...]:
        key, slot, sizes, room = f"buyer{k}", self._slots[1][k], self._sizes, self._rooms[1]
        shapes = [_backing(key, buyer.note, self._right - _MARGIN / 2, self._width - 1, slot, buyer.tip)]
        parts = {
            "column": (solid(_colour(buyer.state)), buyer.allocated.value + buyer.paying.value),
            "surplus": (SURPLUS, buyer.surplus.value),
            "kept": (KEPT, buyer.kept.value),
        }
        y = slot.floor
        for name, (style, dollars) in parts.items():
            tall = dollars * self.scale
            y -= tall
            # An empty part stays, unseen, so that it can grow from nothing.
            shapes.append(rect(f"{key}.{name}", style if tall else CLEAR, self._right, y, _COLUMN, tall))
        sign = f"{SIGNS['frozen']} " if buyer.state == "frozen" else ""
        lines = [("name", sign + buyer.name, font("frozen" if sign else "ink", sizes.name))]
        kept = "keeps", f"{buyer.kept.usd} kept", font("money", sizes.surplus, True)
        spare = "spare", f"{buyer.surplus.usd} to spare", font("surplus_ink", sizes.surplus, True)
        tall_enough = slot.bottom - slot.top > (sizes.name + 2 * sizes.surplus) * LEADING
        if buyer.kept and (tall_enough or not buyer.surplus):
            lines.append(kept)
        if buyer.surplus:
            lines.append(spare)
        elif tall_enough or not buyer.kept:
            lines.append(("spare", "nothing to spare", font("muted", min(sizes.surplus, BODY))))
        return (*shapes, *_stack(key, lines, self._right + _COLUMN + _MARGIN, y, slot, room))

    def _draw_link(
        self, link: Link, names: tuple[str, str], state: str, limited: bool, start: float, end: float
    ) -> tuple[tuple[Shape, ...], tuple[Shape, ...], Point]:
        """The ribbon, its gate, and the place for a word about it."""
        key, tip, thick = link.key, link.tip(*names), link.paid.value * self.scale
        if link.capacity is None:
            style = ALLOCATED if link.paid else pen("muted", 1.5, DOTTED)
        else:
            style = _PAYMENTS[state] if link.paid else pen(state or "flow", 1.5, DASHED)
        if link.note is not None:
            style = style._replace(stroke=2.2, border="ink")
        band = (ribbon(key, style, (self._left, start), (self._right, end), thick, tip),)
        along, drop = _on_ribbon(self._gates.get((link.good, link.buyer), 0.5))
        x, floor = self._left + _BAND * along, start + (end - start) * drop
        if not limited or link.capacity is None:
            return band, (), (x, floor - thick / 2)
        tall = max(link.capacity.value * self.scale, _THINNEST)
        floor = max(floor, _TOP - _MARGIN + tall)
        gate = rect(f"{key}.gate", _GATE_STYLE, x, floor - tall, 0, tall, tip)
        return (
            band,
            (gate, rect(f"{key}.fill", _GATE_FILL, x, floor - thick, 0, thick)),
            (x, floor - tall / 2),
        )

    def _notes(self, notes: Sequence[tuple[str, str, Point]]) -> Iterator[Shape]:
        places = Places()
        for key, word, (x, y) in notes:
            wide = width(word, SMALL, bold=True) + _NOTE_HEIGHT
            if places.take([(x, y)], wide, _NOTE_HEIGHT):
                yield pill(f"{key}.box", _NOTE_BOX, x, y, wide, _NOTE_HEIGHT)
                yield label(f"{key}.note", _NOTE, x, y, word, wide)


def _colour(state: str) -> str:
    return {"": "flow", "aside": "faint"}.get(state, state)


def _backing(key: str, note: str | None, left: float, right: float, slot: Slot, tip: str) -> Shape:
    """What is pointed at, and a spotlight if the event touched the row."""
    style = CLEAR if note is None else SPOTLIGHT
    return rect(key, style, left, slot.top, right - left, slot.bottom - slot.top, tip)


def _stack(
    key: str, lines: Sequence[tuple[str, str, Style]], x: float, top: float, slot: Slot, room: float
) -> Iterator[Shape]:
    """Lines of text from `top` down, or higher if that is what keeps them in the slot."""
    heights = [1.2 * style.size for *_, style in lines]
    y = max(slot.top, min(top, slot.floor - sum(heights)))
    for (name, text, style), tall in zip(lines, heights, strict=True):
        yield label(f"{key}.{name}", style, x, y + tall / 2, text, room)
        y += tall


def _on_ribbon(t: float) -> Point:
    """The shares of its run and of its drop that a ribbon's Bézier curve has made at t."""
    return 1.5 * t * (1 - t) + t**3, 3 * t**2 - 2 * t**3


def _largest_scale(amounts: Sequence[float], words: float, gap: float) -> float:
    """The most points for a dollar at which the columns fit, each in a row that also holds its words."""
    room, left = _BOTTOM - _TOP - gap * (len(amounts) - 1), sorted(amounts)
    while left and sum(left) and left[0] * room / sum(left) < words and len(left) > 1:
        room, left = room - words, left[1:]
    return room / sum(left) if sum(left) else float("inf")


def _slots(amounts: Sequence[float], words: float, gap: float, scale: float) -> list[Slot]:
    heights = [max(dollars * scale, words) for dollars in amounts]
    spare = (_BOTTOM - _TOP - sum(heights) - gap * (len(heights) - 1)) / max(len(heights), 1)
    slots, y, pad = [], _TOP + spare / 2, min(gap / 2 - 1, _MARGIN - 2)
    for dollars, tall in zip(amounts, heights, strict=True):
        # A column shorter than its words stands level with their middle.
        slots.append(Slot(y - pad, y + tall + pad, y + (tall + dollars * scale) / 2))
        y += tall + gap + spare
    return slots
