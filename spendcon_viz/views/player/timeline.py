"""The timeline: a sign for each step, or ticks for one kind of step where the signs would not fit."""

from collections.abc import Sequence

from ...experiments.steps.kinds import KINDS
from ..draw import legend
from ..draw.scene import Scene, label, line, rect, strokes
from ..draw.theme import BODY, CLEAR, SPOTLIGHT, VEIL, font, pen

WIDTH, HEIGHT = 280, 24
LEAST_PITCH = 13  # for signs; timeline.js has it too
_MOST_SIGNS = 120
_TICK, _CURSOR = 7, SPOTLIGHT._replace(corner=5, pad=1)


class Timeline:
    """Its layers are "dense", "ticks:" with a kind, and "unseen", which hides the steps to come."""

    def __init__(self, kinds: Sequence[str], numbers: Sequence[int] = ()) -> None:
        self._left, self._right = _CURSOR.pad + 1, WIDTH - _CURSOR.pad - 1
        self._pitch = (self._right - self._left) / len(kinds)
        middle = HEIGHT / 2
        shapes = [
            line("track", pen("faint", 3), [(self._left, middle), (self._right, middle)], layer="dense")
        ]
        for name in dict.fromkeys(kinds):
            xs = [self._x(k + 0.5) for k, other in enumerate(kinds) if other == name]
            ends = [(x, middle + side) for x in xs for side in (-_TICK, _TICK)]
            shapes.append(strokes(f"ticks.{name}", pen(KINDS[name].colour, 1.2), ends, layer=f"ticks:{name}"))
        for k, name in enumerate(kinds if len(kinds) <= _MOST_SIGNS else ()):
            kind, tip = KINDS[name], f"Step {numbers[k] if numbers else k}: {KINDS[name].title}"
            style = font(kind.colour, BODY, align="middle")
            shapes.append(
                label(f"step{k}.sign", style, self._x(k + 0.5), middle, kind.sign, HEIGHT, "!dense")
            )
            shapes.append(rect(f"step{k}", CLEAR, self._x(k), 0, self._pitch, HEIGHT, tip))
        self._marks = Scene(WIDTH, HEIGHT, tuple(shapes), (self._left, self._right))

    def _x(self, k: float) -> float:
        return self._left + k * self._pitch

    def __call__(self, k: int | None) -> Scene:
        """With the cursor on the k-th step, or with none."""
        if k is None:
            return self._marks
        after = self._x(k + 1)
        shapes = (
            rect("veil", VEIL, after, 0, WIDTH - after, HEIGHT, "Still to come", "unseen"),
            line(
                "veil.track",
                pen("faint", 3),
                [(after, HEIGHT / 2), (self._right, HEIGHT / 2)],
                layer="unseen",
            ),
            rect("cursor", _CURSOR, self._x(k), 1, self._pitch, HEIGHT - 2),
        )
        return Scene(WIDTH, HEIGHT, shapes, self._marks.band, (), self._marks)


def printed(
    kinds: Sequence[str], width: float, seen: int | None = None
) -> tuple[set[str], tuple[Scene, ...]]:
    """The layers and the key for a timeline of this width, where no button can choose the ticks.

    The key explains the first `seen` steps, or all.
    """
    if width / len(kinds) >= LEAST_PITCH and len(kinds) <= _MOST_SIGNS:
        shown = (kind for name, kind in KINDS.items() if name in kinds[:seen])
        return set(), tuple(legend.sign(kind.name, kind.colour, kind.sign) for kind in shown)
    return {"dense", "ticks:phase_start"}, (legend.sign("a phase starts", KINDS["phase_start"].colour, "|"),)
