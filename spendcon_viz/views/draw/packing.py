"""Scenes as JSON for the browser's painter. Most shapes recur, so each is stored once and named by its number.

A long run has tens of thousands of shapes, so they are packed a field at a time, as arrays in base 64.
"""

import struct
from base64 import b64encode
from collections.abc import Hashable, Iterable
from itertools import accumulate, chain, count
from typing import Any

from .scene import Scene, Shape

_MOST_SHORT = 2**16  # whole numbers below this take two bytes


class _Numbers(dict[Hashable, int]):
    """Gives each new key the next number."""

    def __missing__(self, key: Hashable) -> int:
        self[key] = len(self)
        return self[key]

    def column(self, keys: Iterable[Hashable]) -> str:
        return _whole(map(self.__getitem__, keys))


def _array(kind: str, numbers: list[Any]) -> str:
    """The letter for the kind of number, as in `struct`, and then the numbers."""
    return kind + b64encode(struct.pack(f"<{len(numbers)}{kind}", *numbers)).decode()


def _whole(numbers: Iterable[int]) -> str:
    found = list(numbers)
    return _array("H" if max(found, default=0) < _MOST_SHORT else "I", found)


class Packer:
    """`add` each scene for its number, then send `packed()`. paint.js has the way back."""

    def __init__(self) -> None:
        self._scenes: dict[int, tuple[int, Scene]] = {}

    def add(self, scene: Scene) -> int:
        if id(scene) not in self._scenes:
            self._scenes[id(scene)] = len(self._scenes), scene
            for part in filter(None, (*scene.legend, scene.backdrop)):
                self.add(part)
        return self._scenes[id(scene)][0]

    def packed(self) -> dict[str, Any]:
        scenes = [scene for _, scene in self._scenes.values()]
        # By identity: drawers reuse the shapes that did not change, and to hash them all would take too long.
        every = list(chain.from_iterable(scene.shapes for scene in scenes))
        ids = list(map(id, every))
        shapes = dict(zip(ids, every, strict=True))
        number = dict(zip(shapes, count()))
        fields = zip(*shapes.values(), strict=True) if shapes else [() for _ in Shape._fields]
        tags, keys, looks, places, texts, tips, layers = fields
        strings, styles = _Numbers(), _Numbers()
        columns = {"tag": tags, "key": keys, "text": texts, "tip": tips, "layer": layers}
        return {
            "scenes": [
                [
                    s.width,
                    s.height,
                    s.band,
                    list(map(self.add, s.legend)),
                    s.backdrop and self.add(s.backdrop),
                    end,
                ]
                for s, end in zip(scenes, accumulate(len(s.shapes) for s in scenes), strict=True)
            ],
            "members": _whole(map(number.__getitem__, ids)),
            "fields": {name: strings.column(column) for name, column in columns.items()},
            "style": styles.column(looks),
            "ends": _whole(accumulate(map(len, places))),
            "coordinates": _array("f", list(chain.from_iterable(places))),
            "styles": [style._asdict() for style in styles],  # type: ignore[attr-defined]
            "strings": list(strings),
        }


def pack(scene: Scene) -> dict[str, Any]:
    """One scene alone. Its number is 0."""
    packer = Packer()
    packer.add(scene)
    return packer.packed()
