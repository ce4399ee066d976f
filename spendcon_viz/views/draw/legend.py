"""Legends. Each entry is a scene of its own, so that a narrow page can wrap them."""

from collections.abc import Iterable
from functools import cache

from .scene import Scene, Shape, label, line, moved, rect
from .text import width
from .theme import SMALL, Style, font

SAMPLE, ROW = 20, 18  # the room for a sample
_GAP = 14


def entry(words: str, sample: Iterable[Shape], layer: str = "") -> Scene:
    room = width(words, SMALL) + 1
    shapes = (*sample, label("words", font("muted", SMALL), SAMPLE + 4, ROW / 2, words, room))
    return Scene(SAMPLE + 4 + room, ROW, tuple(s._replace(layer=layer) for s in shapes))


def swatch(words: str, style: Style, layer: str = "") -> Scene:
    return entry(words, [rect("sample", style, 1, 4, SAMPLE - 2, ROW - 8)], layer)


def stroke(words: str, style: Style, layer: str = "") -> Scene:
    return entry(words, [line("sample", style, [(0, ROW / 2), (SAMPLE, ROW / 2)])], layer)


@cache
def sign(words: str, colour: str, letter: str) -> Scene:
    return entry(words, [label("sample", font(colour, align="end"), SAMPLE, ROW / 2, letter, SAMPLE)])


def with_legend(scene: Scene) -> Scene:
    """The scene with its legend drawn under it, in as many centred rows as it takes."""
    rows: list[list[Scene]] = []
    for item in dict.fromkeys(scene.legend):
        if not rows or sum(e.width + _GAP for e in rows[-1]) + item.width > scene.width:
            rows.append([])
        rows[-1].append(item)
    shapes = list(scene.shapes)
    for n, row in enumerate(rows):
        x = (scene.width - sum(e.width + _GAP for e in row) + _GAP) / 2
        for k, item in enumerate(row):
            shapes += moved(item.shapes, x, scene.height + n * ROW, f"legend{n}-{k}.")
            x += item.width + _GAP
    return Scene(scene.width, scene.height + ROW * len(rows), tuple(shapes), scene.band)
