"""The whole run in two panels: every price against time, and the surplus as sorted bars over its norm."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import groupby, pairwise

from ...model.spelling import Amount, amount, usd_root
from ...solver.events import PriceRise
from ...solver.step import Step
from ..draw import legend
from ..draw.axes import GUTTER, Axes, money_tick
from ..draw.placing import spread
from ..draw.scene import Point, Scene, Shape, area, dot, label, line, rect, strokes
from ..draw.theme import CLEAR, SIGNS, SMALL, SURPLUS, VEIL, Style, font, pen, solid, tint, wash
from ..graph.money import HEIGHT
from ..graph.rows import MOST

WIDTH = 350
_TOP, _UNDER, _MARGIN = 28, 38, 10  # above a box, under one with an x axis, and beside one
_NAMES, _NAME_PITCH, _DOT = 92, 29, 4  # the room for a good's name and price
_BARS, _NORM = 92, 84  # the heights of the two boxes
_HEADROOM = Fraction(11, 10)
_FROZEN_DASH = (3.0, 2.0)
_PALE = Style("paper", fill=0.7)
_STRIPE = 4  # under an active buyer's bar


def _whole(step: Fraction) -> str:
    return f"{int(step):,}" if step.denominator == 1 else ""


def _cursor(axes: Axes, position: float) -> Iterator[Shape]:
    """A line at the present. What lies beyond is pale, or is hidden in the layer "unseen"."""
    x, y, tall = axes(position, 0)[0], axes.y - 1, axes.height
    yield rect("pale", _PALE, x, y, axes.x + axes.width - x, tall)
    yield rect(
        "veil", VEIL._replace(pad=1), x + 1, y, axes.x + axes.width - x, tall, "Still to come", "unseen"
    )
    yield line("cursor", pen("ink", 1.5), [(x, y), (x, y + tall + 1)])


class PriceHistory:
    """For a stretch of steps, all of them. A rise at step k is drawn from k − 1 to k."""

    def __init__(self, steps: Sequence[Step]) -> None:
        first, last = steps[0], steps[-1]
        self._named = len(last.prices) <= MOST
        wide = WIDTH - GUTTER - (_NAMES if self._named else 0) - _MARGIN
        top = max(last.prices.values()) * _HEADROOM or Fraction(1)
        self.axes = axes = Axes(
            GUTTER, _TOP, wide, HEIGHT - _TOP - _UNDER, Fraction(first.index), Fraction(last.index), top
        )
        rising, flat = (
            pen("active", 2.4 if self._named else 1.3),
            pen("frozen", 1.5 if self._named else 0.6, _FROZEN_DASH),
        )
        shapes = list(axes.frame("axes", "step", "The price of each good", _whole, money_tick))
        curves = []
        for k, (j, corners) in enumerate(_corners(steps).items()):
            ends: dict[bool, list[Point]] = {True: [], False: []}
            for (start, before, active), (end, after, _) in pairwise(corners):
                ends[active] += axes(start, before), axes(end, after)
            shapes.append(strokes(f"good{k}.frozen", flat, ends[False], j))
            curves.append(strokes(f"good{k}.active", rising, ends[True], j))
        self._legend = (
            legend.stroke("free to rise", pen("active", 2.4)),
            legend.stroke("frozen", pen("frozen", 1.5, _FROZEN_DASH)),
        )
        self._curves = Scene(WIDTH, HEIGHT, (*shapes, *curves), (axes.x, axes.x + wide))

    def __call__(self, step: Step, position: float) -> Scene:
        """With the cursor at `position`, which lies between two steps during a rise."""
        shapes = list(_cursor(self.axes, position))
        if self._named:
            shapes += self._names(step, position)
        return Scene(WIDTH, HEIGHT, tuple(shapes), self._curves.band, self._legend, self._curves)

    def _names(self, step: Step, position: float) -> Iterator[Shape]:
        """Each good's name and price ride beside the cursor."""
        axes, active = self.axes, step.active.goods
        prices = [(amount(price), k, j) for k, (j, price) in enumerate(step.prices.items())]
        prices.sort(key=lambda row: -row[0].value)
        points = [axes(position, price.value) for price, *_ in prices]
        rows = spread(
            [y for _, y in points], _NAME_PITCH, axes.y + SMALL, axes.y + axes.height - SMALL - _DOT
        )
        for (price, k, j), (x, y), row in zip(prices, points, rows, strict=True):
            state = "active" if j in active else "frozen"
            yield dot(f"good{k}.dot", solid(state), x, y, _DOT, f"{j}\nprice: {price.usd}")
            yield label(f"good{k}.name", _NAME, x, row - SMALL / 2 - 1, j, _NAMES)
            yield label(
                f"good{k}.price",
                _PRICES[state],
                x,
                row + SMALL / 2 + 1,
                f"{SIGNS[state]} {price.usd}",
                _NAMES,
            )


_NAME = font("ink", SMALL)._replace(pad=2 * _DOT)
_PRICES = {state: font(state, SMALL, bold=True)._replace(pad=2 * _DOT) for state in SIGNS}


def _corners(steps: Sequence[Step]) -> dict[str, list[tuple[int, float, bool]]]:
    """For each good: a step, its price there, and whether it is active from there to the next corner."""
    first, active = steps[0], set(steps[0].active.goods)
    corners = {j: [(first.index, float(price), j in active)] for j, price in first.prices.items()}
    for step in steps[1:]:
        if isinstance(step.event, PriceRise):
            for j in step.event.goods:
                corners[j] += (
                    (step.index - 1, corners[j][-1][1], True),
                    (step.index, float(step.prices[j]), True),
                )
        elif step.kind in ("freeze", "unfreeze"):
            for j in step.event.goods:
                corners[j].append((step.index, corners[j][-1][1], step.kind == "unfreeze"))
    return {j: [*found, (steps[-1].index, *found[-1][1:])] for j, found in corners.items()}


class SurplusHistory:
    """`states` are the steps on show and those inside their rises, by position. `phases` are those of every step."""

    def __init__(self, states: Mapping[float, Step], phases: Mapping[int, int]) -> None:
        first, wide = next(iter(states.values())), WIDTH - GUTTER - _MARGIN
        norms = {position: step.norm for position, step in states.items()}
        self._norms = norms
        most = max(first.surplus.values()) or Fraction(1)  # the largest surplus never grows
        self._named = len(first.surplus) <= MOST
        self._number = {i: k for k, i in enumerate(first.surplus)}
        self.bars = Axes(
            GUTTER, _TOP, wide, _BARS, Fraction(0), Fraction(len(first.surplus)), most * _HEADROOM**2
        )
        top = Fraction(max(norms.values()) or 1) * _HEADROOM**2
        self.axes = axes = Axes(
            GUTTER, HEIGHT - _UNDER - _NORM, wide, _NORM, Fraction(min(phases)), Fraction(max(phases)), top
        )
        curve = [axes(position, norm) for position, norm in norms.items()]
        shapes = (
            *self.bars.frame("bars", "", "Money to spare, buyer by buyer", lambda _: "", money_tick),
            *self._phases(phases),
            *axes.frame("axes", "step", "", _whole, money_tick),
            area("norm.area", wash("surplus"), [*curve, axes(axes.high, 0), axes(axes.low, 0)]),
            line("norm.curve", pen("surplus_ink", 2), curve),
        )
        self._backdrop = Scene(WIDTH, HEIGHT, shapes, (GUTTER, GUTTER + wide))
        self._legend = (
            legend.swatch("an active buyer", solid("active")),
            legend.swatch("every other phase", tint("flow")),
        )
        self._bar = lru_cache(maxsize=2048)(self._draw_bar)

    def _phases(self, phases: Mapping[int, int]) -> Iterator[Shape]:
        axes = self.axes
        for phase, group in groupby(phases, phases.__getitem__):
            numbers = list(group)
            left, right = (axes(n, 0)[0] for n in (numbers[0], min(numbers[-1] + 1, axes.high)))
            yield rect(
                f"phase{phase}",
                tint("flow") if phase % 2 else CLEAR,
                left,
                axes.y,
                right - left,
                axes.height,
                f"Phase {phase}" if phase else "",
            )
            if phase and right - left > 4 * SMALL:
                style = font("muted", SMALL, align="middle")
                yield label(
                    f"phase{phase}.name",
                    style,
                    (left + right) / 2,
                    axes.y + SMALL / 2 + 1,
                    f"phase {phase}",
                    right - left,
                )

    def __call__(self, step: Step, position: float) -> Scene:
        axes, active = self.axes, set(step.active.buyers)
        shapes = list(_cursor(axes, position))
        shapes.append(dot("norm.dot", solid("surplus_ink"), *axes(position, self._norms[position]), _DOT))
        title = f"Length of that list of surpluses: ‖γ‖ = {usd_root(step.norm_squared)}"
        shapes.append(label("norm", font("muted"), _DOT, axes.y - SMALL - _DOT, title, WIDTH - _DOT))
        spare = sorted(
            [(amount(gamma), i) for i, gamma in step.surplus.items()], key=lambda row: -row[0].value
        )
        for rank, (gamma, i) in enumerate(spare):
            shapes += self._bar(i, rank, gamma, i in active)
        return Scene(WIDTH, HEIGHT, tuple(shapes), self._backdrop.band, self._legend, self._backdrop)

    def _draw_bar(self, name: str, rank: int, gamma: Amount, active: bool) -> tuple[Shape, ...]:
        key, gap = f"bar{self._number[name]}", 0.15 if self._named else 0
        (left, top), (right, floor) = self.bars(rank + gap, gamma.value), self.bars(rank + 1 - gap, 0)
        style = SURPLUS if self._named else SURPLUS._replace(stroke=0.4)
        shapes = [rect(key, style, left, top, right - left, floor - top, f"{name}\nto spare: {gamma.usd}")]
        if active:
            shapes.append(rect(f"{key}.active", solid("active"), left, floor + 1, right - left, _STRIPE))
        if self._named:
            middle, room = (left + right) / 2, self.bars.width / len(self._number) - 1
            shapes.append(
                label(
                    f"{key}.name",
                    font("ink", SMALL, align="middle"),
                    middle,
                    floor + _STRIPE + SMALL - 1,
                    name,
                    room,
                )
            )
            shapes.append(
                label(
                    f"{key}.spare",
                    font("surplus_ink", SMALL, True, "middle"),
                    middle,
                    top - SMALL * 0.7,
                    gamma.usd,
                    room,
                )
            )
        return tuple(shapes)
