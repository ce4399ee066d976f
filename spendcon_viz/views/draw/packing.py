"""Scenes as JSON for the browser's painter. Most shapes recur, so each is stored once and named by its number."""

from collections.abc import Hashable
from itertools import count
from typing import Any

from .scene import Scene, Shape


class _Numbers(dict[Hashable, int]):
    """Gives each new key the next number."""

    def __missing__(self, key: Hashable) -> int:
        self[key] = len(self)
        return self[key]


class Packer:
    """`add` each scene for its number, then send `packed()`. paint.js has the way back."""

    def __init__(self) -> None:
        # By identity: drawers reuse the shapes that did not change, and to hash them all would take too long.
        self._shapes: dict[int, Shape] = {}
        self._scenes: dict[int, tuple[int, Scene]] = {}

    def add(self, scene: Scene) -> int:
        if id(scene) not in self._scenes:
            self._scenes[id(scene)] = len(self._scenes), scene
            self._shapes.update(zip(map(id, scene.shapes), scene.shapes, strict=True))
            for part in filter(None, (*scene.legend, scene.backdrop)):
                self.add(part)
        return self._scenes[id(scene)][0]

    def packed(self) -> dict[str, Any]:
        strings, kinds, styles = _Numbers(), _Numbers(), _Numbers()
        number = dict(zip(self._shapes, count(), strict=False)).__getitem__
        shapes = [
            [kinds[tag, key, layer], styles[style], strings[text], strings[tip], *[round(10 * c) for c in at]]
            for tag, key, style, at, text, tip, layer in self._shapes.values()
        ]
        scenes = [
            [
                s.width,
                s.height,
                s.band,
                [self.add(e) for e in s.legend],
                s.backdrop and self.add(s.backdrop),
                list(map(number, map(id, s.shapes))),
            ]
            for _, s in self._scenes.values()
        ]
        fields = [style._asdict() for style in styles]  # type: ignore[attr-defined]
        return {
            "scenes": scenes,
            "shapes": shapes,
            "kinds": list(kinds),
            "styles": fields,
            "strings": list(strings),
        }


def pack(scene: Scene) -> dict[str, Any]:
    """One scene alone. Its number is 0."""
    packer = Packer()
    packer.add(scene)
    return packer.packed()
