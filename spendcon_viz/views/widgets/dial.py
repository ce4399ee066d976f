"""Sliders over exact numbers."""

from collections.abc import Iterable
from fractions import Fraction
from html import escape

import ipywidgets as w

from ...model.demand import Prices
from ...model.numbers import rational
from ...text.digits import decimal, ratio
from ...text.phrases import shorten
from ..draw.axes import round_numbers
from ..draw.text import width
from .lab import Lab
from .versions import HTML_DESCRIPTION, tooltip

_LABEL, _DIAL = 12, 14.5  # in type sizes: the most for a dial's label, and the least for the rest of it
_FEW_DIALS, _SHORT_NAME = 4, 12


class Dial(w.HBox):
    """A slider over exact numbers, with a box that takes any other, such as 7/3."""

    def __init__(self, lab: Lab, name: str, room: float = 0, dollars: bool = False) -> None:
        """`room` is the label's width in type sizes, for dials that line up. With `dollars`, 2.4 is $2.40."""
        room = room or _room(name)
        self._lab = lab
        self._stops: list[Fraction] = []
        self.value = Fraction(0)
        self.dollars = dollars
        # ipywidgets typesets a description, unless each dollar sign is an entity in an element of its own.
        text = escape(shorten(name, 24)).replace("$", "<span>&#36;</span>")
        self._slider = w.IntSlider(
            description=text,
            **HTML_DESCRIPTION,
            readout=False,
            style={"description_width": f"{room:.1f}em"},
            layout={"flex": "1", "width": "auto"},
        )
        self._box = w.Text(continuous_update=False, layout={"width": "5.5em"}, **tooltip(name))
        self._slider.observe(lab.handler(lambda: self.set(self._stops[self._slider.value])), "value")
        self._box.observe(
            lab.handler(lambda: self.set(rational(self._box.value.replace("$", "", 1), name))), "value"
        )
        super().__init__([self._slider, self._box], layout={"flex": f"1 1 {room + _DIAL:.1f}em"})
        self.add_class("sv-dial")

    def span(self, low: Fraction, high: Fraction, value: Fraction, also: Iterable[Fraction] = ()) -> "Dial":
        """The slider stops at round numbers, and `also` where something special happens."""
        return self.stop_at({value, *also, *filter(None, round_numbers(low, high, 100))}, value)

    def stop_at(self, stops: Iterable[Fraction], value: Fraction) -> "Dial":
        """The slider has just these stops."""
        self._stops = sorted(stops)
        with self._lab.quietly():
            self._slider.max = len(self._stops) - 1
        self.set(value)
        return self

    def nearest(self, value: Fraction | float) -> Fraction:
        return min(self._stops, key=lambda stop: abs(stop - Fraction(value)))

    def set(self, value: Fraction) -> None:
        self.value = value
        with self._lab.quietly():
            self._slider.value = self._stops.index(self.nearest(value))
            self._box.value = _typed_dollars(value) if self.dollars else typed(value)


def _room(name: str) -> float:
    return min(_LABEL, width(shorten(name, 24), 1) + 0.5)


def typed(number: Fraction) -> str:
    """The exact value as one would type it: a short decimal if there is one, or else a fraction."""
    return ratio(number) if (short := decimal(number, 7)).startswith("≈") else short


def _typed_dollars(number: Fraction) -> str:
    text = typed(number)
    return f"${text}0" if len(text.partition(".")[2]) == 1 and "e" not in text else f"${text}"


def price_dials(lab: Lab, equilibrium: Prices, prefix: str, start: Fraction) -> dict[str, Dial]:
    """A dial for each price, all over one range, opening at a round number near `start` times its price."""
    top = max(equilibrium.values()) * Fraction(7, 4) or Fraction(1)
    dials, stops = {}, round_numbers(Fraction(0), top, 20)[1:]
    few = len(equilibrium) <= _FEW_DIALS  # more must stand three in a row, or the lab outgrows a laptop
    names = {j: f"{prefix} {j}" if few else shorten(j, _SHORT_NAME) for j in equilibrium}
    room = max(map(_room, names.values()))
    for j, price in equilibrium.items():
        opening = min(stops, key=lambda stop: abs(stop - start * price))
        dials[j] = Dial(lab, names[j], room, dollars=True).span(Fraction(0), top, opening, also=[price])
    return dials
