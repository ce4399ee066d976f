"""A buyer's rate functions, as step functions of the money spent on each good (§2)."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby

from ...model.market import MONEY, Buyer, Segment
from ...text.spelling import num, usd
from ..draw.axes import GUTTER, HEADROOM, Axes
from ..draw.scene import Point, Scene, beside, label, line, rect, stacked
from ..draw.theme import KEPT, font, pen, wash

_MOST, _ACROSS = 8, 4  # plots in all, and in a row
_WIDTH, _HEIGHT, _TITLE = 900, 150, 22  # of a row of plots, and the height of the title
_TOP, _RIGHT, _BOTTOM, _GAP = 26, 20, 40, 16  # around a plot's box, and between plots


def rate_functions(buyer: Buyer) -> Scene:
    """One small plot for each good that `buyer` has a segment for, all on the same scales.

    >>> rate_functions(Buyer("Ann", 10, [Segment("tea", 2)])).shapes[0].text
    'Rates of Ann'
    """
    return stacked([beside(row, _WIDTH) for row in rate_panels(buyer)])


def rate_panels(buyer: Buyer) -> list[list[Scene]]:
    """A title and the plots, as rows of scenes that a narrow page can wrap."""
    goods = [(j, list(group)) for j, group in groupby(buyer.segments, lambda s: s.good)]
    top = max((s.rate for s in buyer.segments), default=Fraction(1)) * HEADROOM
    wide = _WIDTH / max(_ACROSS - 1, min(_ACROSS, len(goods))) - _GAP
    axes = Axes(
        GUTTER, _TOP, wide - GUTTER - _RIGHT, _HEIGHT - _TOP - _BOTTOM, Fraction(0), buyer.budget, top
    )
    plots = [_plot(f"good{k}", buyer, segments, axes) for k, (_, segments) in enumerate(goods[:_MOST])]
    more = f" (the first {_MOST} of {len(goods)} goods)" if len(goods) > _MOST else ""
    room = _WIDTH / (_ACROSS - 1)
    title = label("title", font(bold=True), 2, _TITLE / 2, f"Rates of {buyer.name}{more}", room)
    rows = [plots[k : k + _ACROSS] for k in range(0, len(plots), _ACROSS)]
    return [[Scene(room + 4, _TITLE, (title,), (room + 2, room + 4))], *rows]


def _plot(key: str, buyer: Buyer, segments: Sequence[Segment], axes: Axes) -> Scene:
    good, kept = segments[0].good, segments[0].good == MONEY
    shapes = list(axes.frame(key, "dollars kept" if kept else "dollars spent", good, usd, num))
    start = Fraction(0)
    outline: list[Point] = []
    for n, s in enumerate(segments):
        end = min(buyer.budget, start + buyer.value(s))
        (left, y), (right, floor) = axes(start, s.rate), axes(end, 0)
        tip = f"{good}\nrate: {num(s.rate)}\nspending limit: {'none' if s.value is None else usd(s.value)}"
        style = KEPT if kept else wash("flow")
        shapes.append(rect(f"{key}.step{n}", style, left, y, right - left, floor - y, tip))
        if end > start:
            outline += [(left, y), (right, y)]
        start = end
    if outline:
        shapes.append(line(f"{key}.rate", pen("money" if kept else "ink", 2.5), outline))
    return Scene(axes.x + axes.width + _RIGHT, _HEIGHT, tuple(shapes))
