"""What the labs share: controls above a picture that updates in place."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import anywidget
import ipywidgets as w
import traitlets
from IPython.display import display

from ...model.errors import MarketError
from ...model.market import Market, a_market
from ...text.spelling import fractions_fit, spell
from .. import web
from ..draw.legend import with_legend
from ..draw.packing import Packer
from ..draw.scene import LEADING, Scene, Shape, beside, paragraph, rect, resolved, stacked
from ..draw.still import still
from ..draw.theme import BODY, CLEAR
from ..graph.rows import MOST
from .versions import view

# One scene, or rows of scenes. The scenes of a row stand side by side, or one under another on a narrow page.
Panels = Scene | Sequence[Sequence[Scene]]

_PRINTED, _MARGIN = 900, 6  # the width of the picture that stands in for a lab, and the room around its words
_SLIDER = {"width": "470px"}
_RESTING = (
    '<div class="sv-resting" style="display:none"><p><b>Run this cell to wake the lab.</b></p>{picture}</div>'
    "<style>{css}</style>"
)


class Picture(anywidget.AnyWidget):
    _esm = web.script("dom", "keys", "paint", "pointing", "present", "picture")
    _css = web.styles() + web.read("lab.css")
    content = traitlets.Unicode().tag(sync=True)
    pressed: Any = traitlets.List().tag(sync=True)  # a pad's key, where on it, and when


class Lab:
    """Controls above a picture. A lab defines `draw`, and hands its controls to `arrange`.

    `layers` names the picture's layers that are on. With `decimals = False` the lab opens with fractions.
    """

    layers: Collection[str] = ()
    decimals = True

    def __init__(self) -> None:
        self._box = w.VBox().add_class("sv").add_class("sv-lab").add_class("sv-keys")
        self._picture = Picture()
        self._panels: Sequence[Sequence[Scene]] = ()
        self._words, self._error = "", ""
        self._busy = False

    def draw(self) -> tuple[Panels, str]:
        raise NotImplementedError

    def arrange(self, *rows: w.Widget, below: Sequence[w.Widget] = ()) -> None:
        with self.quietly():
            self._redraw()
        self._send()
        self._box.children = [*rows, self._picture, *below]

    @contextmanager
    def quietly(self) -> Iterator[None]:
        """Controls that are set inside do not call back."""
        before, self._busy = self._busy, True
        try:
            yield
        finally:
            self._busy = before

    def handler(self, action: Callable[[], object] = lambda: None) -> Callable[[Any], None]:
        """A control's callback: do `action`, then redraw. It shows errors, which ipywidgets would swallow."""

        def handle(_: Any) -> None:
            if self._busy:
                return
            try:
                with self.quietly():
                    action()
                    self._redraw()
                self._error = ""
            except Exception as error:
                self._error = (
                    str(error) if isinstance(error, MarketError) else f"Something went wrong: {error!r}"
                )
            self._send()

        return handle

    def button(self, text: str, action: Callable[[], object], tip: str = "") -> w.Button:
        button = w.Button(description=text, tooltip=tip or text, layout={"width": "auto", "flex": "none"})
        button.on_click(self.handler(action))
        return button

    def on_press(self, key: str, action: Callable[[float, float], object]) -> None:
        """Call `action` when the `pad` with this key is pressed, with shares of its width and of its height."""
        handle = self.handler(lambda: action(*self._picture.pressed[1:3]))
        self._picture.observe(lambda change: change.new[0] == f"pad:{key}" and handle(change), "pressed")

    def _redraw(self) -> None:
        panels, self._words = self.draw()
        self._panels = [[panels]] if isinstance(panels, Scene) else panels

    def _send(self) -> None:
        packer = Packer()
        rows = [[packer.add(scene) for scene in row] for row in self._panels]
        self._picture.content = web.literal(
            {
                "pictures": packer.packed(),
                "rows": rows,
                "layers": list(self.layers),
                "decimals": self.decimals,
                "text": self._words,
                "error": self._error,
            }
        )

    def __repr__(self) -> str:
        return f"Run this cell to use the lab. {spell(self._words, self.decimals)}"

    def _ipython_display_(self) -> None:
        """The widget, with pictures for where it cannot live: in print, and in a notebook that is reopened."""
        texts = (shape.text for row in self._panels for scene in row for shape in scene.shapes)
        decimals = self.decimals or not all(map(fractions_fit, (self._words, *texts)))  # one spelling for all
        rows = ([resolved(scene, self.layers, decimals) for scene in row] for row in self._panels)
        whole = with_legend(stacked([beside(row, _PRINTED) for row in rows]))
        words = spell(self._words, decimals)
        lines = paragraph("words", _MARGIN, _MARGIN + BODY / 2, words, whole.width - 2 * _MARGIN)
        caption = Scene(whole.width, 2 * _MARGIN + LEADING * BODY * len(lines), tuple(lines))
        picture = still(stacked([whole, caption]), repr(self))
        bundle, metadata = picture._repr_mimebundle_()
        display(view(self._box) | bundle, metadata=metadata, raw=True)
        display({"text/html": _RESTING.format(picture=picture.tag(), css=web.read("resting.css"))}, raw=True)


def pad(key: str, x: float, y: float, wide: float, tall: float) -> Shape:
    """An unseen box that can be pressed or dragged over. See `Lab.on_press`."""
    return rect(f"pad:{key}", CLEAR, x, y, wide, tall)


def row(*controls: w.Widget) -> w.HBox:
    return w.HBox(list(controls), layout={"flex_flow": "row wrap", "align_items": "center"})


def small(market: Market) -> Market:
    """The market, if a lab's picture can hold it."""
    if max(len(a_market(market).goods), len(market.buyers)) > MOST:
        raise MarketError(
            f"this lab shows up to {MOST} goods and {MOST} buyers, and the market has "
            f"{len(market.goods):,} and {len(market.buyers):,}. solve() and verify() take any size."
        )
    return market


class CountLab(Lab):
    """A lab whose one control is the slider `count`, over whole numbers. If `slow`, it draws only on letting go."""

    def __init__(self, name: str, low: int, high: int, start: int = 0, slow: bool = False) -> None:
        super().__init__()
        self.count = w.IntSlider(
            start, low, high, description=name, continuous_update=not slow, layout=_SLIDER
        )
        self.count.observe(self.handler(), "value")
        self.arrange(row(self.count))
