"""The uniqueness lab: propose a second equilibrium, and watch §4's argument refute it."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import cycle

from ...experiments.uniqueness import Comparison, Spent, compare
from ...model.market import Market
from ...solver.solve import solve
from ..draw.scene import Scene, Shape, label, line, moved, rect
from ..draw.text import dollars, full, num
from .lab import Lab, price_dials, row, small

_COLUMN, _TOP = 280, 48
_PRESETS = {
    "Below p": (Fraction(3, 4), Fraction(9, 10)),
    "Above p": (Fraction(5, 4), Fraction(11, 10)),
    "Across p": (Fraction(3, 4), Fraction(5, 4)),
    "Equal to p": (Fraction(1),),
}


class UniquenessLab(Lab):
    def __init__(self, market: Market) -> None:
        super().__init__()
        self._result = solve(market)
        self._dials = price_dials(self, self._result.prices, "p′ of", start=Fraction(1))
        self._preset("Across p")
        buttons = [self.button(name, partial(self._preset, name)) for name in _PRESETS]
        self.arrange(row(*self._dials.values()), row(*buttons))

    def _preset(self, name: str) -> None:
        for (j, dial), factor in zip(self._dials.items(), cycle(_PRESETS[name])):
            dial.set(self._result.prices[j] * factor)

    def draw(self) -> tuple[Scene, str]:
        market = self._result.market
        found = compare(market, {j: dial.value for j, dial in self._dials.items()}, self._result)
        height = max(220, 54 * max(len(market.goods), len(market.buyers)))
        shapes = list(_ratios(found, height))
        if found.goods and found.rival_spent is not None:
            rival = found.rival_spent
            total = Spent.total(rival.values())
            worth, rival_worth = Spent(found.worth, found.worth), Spent(found.rival_worth, found.rival_worth)
            each = [(i, spent, rival[i]) for i, spent in found.spent.items()]
            together = [("S is worth", worth, rival_worth), ("Buyers spend on S", worth, total)]
            scale = max(found.worth, found.rival_worth, total.most) or Fraction(1)
            lemma = f"nobody spends {'more' if found.swapped else 'less'} on S at p′"
            verdict = f"but S is worth {'more' if found.swapped else 'less'} at p′"
            shapes += moved(_pairs("2. Lemma 2", lemma, each, scale, height), 315, 0, "buyers:")
            shapes += moved(
                _pairs("3. The contradiction", verdict, together, scale, height), 625, 0, "totals:"
            )
        swap = "No good is cheaper at p′, so p and p′ swap roles. " if found.swapped else ""
        return Scene(910, _TOP + height, tuple(shapes)), swap + found.contradiction


def _ratios(found: Comparison, height: float) -> Iterator[Shape]:
    ratio = "p/p′" if found.swapped else "p′/p"
    yield label("theta", "ink bold", 4, 14, f"1. The least {ratio} is θ = {num(found.theta)}", 14, _COLUMN)
    yield label(
        "set", "muted", 4, 33, "S holds the goods that have it" if found.goods else "S is empty", 12, _COLUMN
    )
    scale = max([Fraction(1), *(r for r in found.ratios.values() if r is not None)])
    for k, (j, r) in enumerate(found.ratios.items()):
        y, key, inside = _TOP + (k + 0.5) * height / len(found.ratios), f"good{k}", j in found.goods
        tip = f"{j}\np: {full(found.prices[j])}\np′: {full(found.rival_prices[j])}"
        prices = f"p = {num(found.prices[j])},  p′ = {num(found.rival_prices[j])}"
        yield rect(key, "glow wash" if inside else "paper clear", 1, y - 25, _COLUMN + 8, 50, 6, tip)
        yield label(f"{key}.name", "ink bold" if inside else "ink", 6, y - 14, j, 13, 210)
        yield label(f"{key}.in", "ink bold end", _COLUMN + 4, y - 14, "in S" if inside else "", 12, 50)
        yield label(f"{key}.prices", "muted", 6, y + 16, prices, 11, _COLUMN)
        if r is not None:
            one = 6 + 210 / float(scale)
            yield rect(
                f"{key}.bar", "active solid" if inside else "flow solid", 6, y - 4, 210 * float(r / scale), 10
            )
            yield line(f"{key}.one", "ink solid", 1.5, [(one, y - 7), (one, y + 9)], "ratio 1")
            yield label(f"{key}.ratio", "ink end", _COLUMN + 4, y + 1, num(r), 12, 60)


def _pairs(
    title: str, claim: str, rows: list[tuple[str, Spent, Spent]], scale: Fraction, height: float
) -> Iterator[Shape]:
    """Two bars a row, at p and at p′. The pale part is what buyers are indifferent about."""
    yield label("title", "ink bold", 0, 14, title, 14, _COLUMN)
    yield label("claim", "muted", 0, 33, claim, 12, _COLUMN)
    for k, (name, *both) in enumerate(rows):
        y = _TOP + (k + 0.5) * height / len(rows)
        yield label(f"row{k}.name", "ink", 0, y - 17, name, 13, _COLUMN)
        for side, colour, spent, at in zip(
            ("p", "p′"), ("flow", "active"), both, (y - 1, y + 15), strict=True
        ):
            key = f"row{k}.{side}"
            yield label(f"{key}.side", "muted", 0, at, side, 12, 20)
            yield rect(f"{key}.most", f"{colour} wash", 20, at - 5, 160 * float(spent.most / scale), 11)
            yield rect(f"{key}.least", f"{colour} solid", 20, at - 5, 160 * float(spent.least / scale), 11)
            yield label(key, "ink", 25 + 160 * float(spent.most / scale), at, dollars(spent), 12, 98)


def uniqueness(market: Market) -> Lab:
    """Propose prices p′, and see θ, the set S, Lemma 2 and the contradiction in numbers."""
    return UniquenessLab(small(market))
