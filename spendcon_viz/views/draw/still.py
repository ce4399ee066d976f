"""A picture that does not move, as a cell's output."""

from base64 import b64encode
from collections.abc import Callable, Collection
from dataclasses import dataclass
from html import escape
from io import BytesIO
from typing import Any

from matplotlib import cycler, rc_context  # type: ignore[attr-defined]
from matplotlib.figure import Figure

from ...model.spelling import spell
from .figure import image, plain_matplotlib
from .legend import with_legend
from .scene import Scene, resolved
from .theme import COLOURS, SERIES

SHARPNESS = 1.5  # pixels in the file for each pixel on the page
_CHART: Any = {
    "axes.prop_cycle": cycler(
        color=[COLOURS[name][0] for name, _ in SERIES],
        linestyle=[(0, [d / 2 for d in dash]) if dash else "-" for _, dash in SERIES],
    ),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 13,
    "font.size": 12,
    "legend.frameon": False,
    "lines.linewidth": 2,
    "text.parse_math": False,
}


@dataclass(frozen=True, repr=False)
class Still:
    """`words` say what the picture shows, for those who cannot see it."""

    png: bytes
    width: float
    words: str

    def __repr__(self) -> str:
        return self.words

    def tag(self) -> str:
        """As HTML."""
        source = "data:image/png;base64," + b64encode(self.png).decode()
        return f'<img src="{source}" width="{round(self.width)}" alt="{escape(self.words)}">'

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        bundle = {"image/png": b64encode(self.png).decode(), "text/plain": self.words}
        return bundle, {"image/png": {"width": round(self.width)}}


def still(scene: Scene, words: str, layers: Collection[str] = (), decimals: bool = True) -> Still:
    """The scene with its legend, and with these layers on. `decimals=False` is for a reader who must compute."""
    whole = with_legend(resolved(scene, layers, decimals))
    return Still(image(whole, scale=SHARPNESS), scene.width, spell(words, decimals))


def chart(
    draw: Callable[..., object], words: str, columns: int = 1, width: int = 800, height: int = 320
) -> Still:
    """A matplotlib chart in the course's style. `draw` is given one Axes for each column."""
    out = BytesIO()
    with plain_matplotlib(), rc_context(_CHART):
        figure = Figure(figsize=(width / 72, height / 72), layout="constrained")
        draw(*figure.subplots(1, columns, squeeze=False)[0])
        figure.savefig(out, format="png", dpi=72 * SHARPNESS)
    return Still(out.getvalue(), width, words)
