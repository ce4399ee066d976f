"""The map of one buyer's optimal spending over the prices of two goods (§3)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import combinations

from ...model.demand import demand
from ...model.errors import MarketError, quoted, unknown
from ...model.frozen_dict import Frozen
from ...model.market import MONEY, Market
from ...model.numbers import Number, exact, total
from ...text.digits import brief
from ...text.table import Table, Tabular

Point = tuple[Fraction, Fraction]
Polygon = tuple[Point, ...]  # convex, and anticlockwise
Side = tuple[Fraction, ...]  # (a, b, c) is the half-plane ax + by + c ≥ 0


@dataclass(frozen=True)
class Regime:
    """Inside `corners` she spends `bundle`: dollars on each of the two goods, and on "money"."""

    bundle: Mapping[str, Fraction]
    corners: Polygon

    @property
    def centre(self) -> Point:
        """A point inside, where a label can go."""
        return _centre(self.corners)


@dataclass(frozen=True, repr=False)
class RegimeMap(Tabular):
    """The regimes tile the box, and no two have one bundle. The price of `goods[0]` is x."""

    goods: tuple[str, ...]
    regimes: tuple[Regime, ...]

    def parts(self) -> Iterator[Table | str]:
        yield Table(
            [*(f"{j} $" for j in self.goods), "kept $", "between the prices"],
            [
                [*r.bundle.values(), ", ".join(f"({brief(x)}, {brief(y)})" for x, y in r.corners)]
                for r in self.regimes
            ],
        )


def regimes(market: Market, buyer: str, box: Mapping[str, Number]) -> RegimeMap:
    """Her regimes at prices from 0 up to `box`, which is {good: highest price} for her two goods."""
    if not isinstance(box, Mapping) or len(box) != 2:
        raise MarketError(
            'box: expected two goods with their highest prices, like {"apples": 3, "pears": 5}.'
        )
    for good in box:
        if good not in market.goods:
            raise MarketError(f"box: {unknown('good', good, market.goods)}")
    width, height = (exact(price, f"box, {quoted(j)}") for j, price in box.items())
    if not width or not height:
        raise MarketError("box: both highest prices must be above 0.")
    her, axes = market.buyer(buyer), (*box, MONEY)
    if other := [s.good for s in her.usable if s.good not in axes]:
        raise MarketError(f"buyer {quoted(buyer)} also wants {quoted(other[0])}; a map has only two goods.")

    # Her ranking changes only where two segments tie: rate(s) p(good(t)) = rate(t) p(good(s)).
    lines = [
        tuple((s.rate if t.good == j else Fraction(0)) - (t.rate if s.good == j else 0) for j in axes)
        for s, t in combinations(her.usable, 2)
        if s.good != t.good
    ]
    pairs = [(line, tuple(-k for k in line)) for line in lines]
    zero = Fraction(0)
    whole: Polygon = ((zero, zero), (width, zero), (width, height), (zero, height))
    cells = [whole]
    for pair in pairs:
        cells = [part for cell in cells for side in pair if len(part := _clip(cell, side)) > 2]

    alone = Market(market.goods, [her])
    points: dict[Mapping[str, Fraction], list[Point]] = {}
    for point in sorted(map(_centre, cells)):
        want = demand(alone, dict.fromkeys(market.goods, zero) | dict(zip(box, point, strict=True)))[buyer]
        points.setdefault(Frozen((j, want.most(j)) for j in axes), []).append(point)

    # A bundle is optimal where some of those linear inequalities hold, so its cells make up a convex set.
    def merged(inside: list[Point]) -> Polygon:
        sides = (side for pair in pairs for side in pair if all(_height(side, p) > 0 for p in inside))
        return reduce(_clip, sides, whole)

    return RegimeMap(tuple(box), tuple(Regime(bundle, merged(inside)) for bundle, inside in points.items()))


def _height(side: Side, point: Point) -> Fraction:
    return side[0] * point[0] + side[1] * point[1] + side[2]


def _centre(polygon: Polygon) -> Point:
    x, y = (total(axis) / len(polygon) for axis in zip(*polygon, strict=True))
    return x, y


def _clip(polygon: Polygon, side: Side) -> Polygon:
    kept = []
    for p, q in zip(polygon, polygon[1:] + polygon[:1], strict=True):
        here, there = _height(side, p), _height(side, q)
        if here >= 0:
            kept.append(p)
        if here * there < 0:
            share = here / (here - there)
            kept.append((p[0] + share * (q[0] - p[0]), p[1] + share * (q[1] - p[1])))
    return tuple(kept)
