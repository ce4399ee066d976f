"""What a buyer wants at given prices (§2)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from typing import Any

from ..text.signatures import plain_signature
from ..text.spelling import spell, usd
from ..text.table import Table, Tabular
from .errors import MarketError, quoted, unknown
from .frozen_dict import Frozen
from .market import MONEY, Buyer, Market, Segment, a_market
from .numbers import Number, Q, fraction, rational, total

Prices = Mapping[str, Fraction]


def bang_per_buck(segment: Segment, prices: Mapping[str, Q]) -> Q:
    """Utility per dollar spent on the segment. A dollar kept costs a dollar."""
    if not isinstance(segment, Segment) or (segment.good != MONEY and segment.good not in prices):
        raise MarketError(f"segment: expected one of this market's segments, found {quoted(segment)}.")
    if segment.good == MONEY or not segment.rate:  # a good that nobody wants has the price 0
        return segment.rate
    return segment.rate / prices[segment.good]


@plain_signature
@dataclass(frozen=True, repr=False)
class Demand(Tabular):
    """What one buyer wants at given prices (§2). `sv.demand` gives one for each buyer.

    Attributes:
        alpha: the bang per buck at which her budget runs out.
        forced: the segments that beat alpha. She fills them.
        flexible: the segments at alpha. She is content with any split among them.
        undesirable: the segments below alpha. She spends nothing on them.
        remainder: the dollars that are left for the flexible segments.
        buyer, prices: whose demand it is, and at what prices.

    >>> shop = sv.demand(sv.load("clog"), {"men's clog": 1, "women's clog": 3})["Clog shop"]
    >>> print(shop.alpha, shop.remainder, shop.flexible)
    4/3 40 (women's clog (rate 4, $60),)
    """

    buyer: Buyer
    prices: Prices
    alpha: Fraction  # the bang per buck of the flexible partition
    forced: tuple[Segment, ...]
    flexible: tuple[Segment, ...]
    undesirable: tuple[Segment, ...]
    remainder: Fraction

    def bang_per_buck(self, segment: Segment) -> Fraction:
        """The utility that a dollar buys on a segment: its rate divided by its good's price.

        Parameters:
            segment: a segment for one of the market's goods, or for money.

        >>> shop = sv.demand(sv.load("clog"), {"men's clog": 1, "women's clog": 3})["Clog shop"]
        >>> print(shop.bang_per_buck(sv.Segment("women's clog", rate=4)))
        4/3
        """
        return bang_per_buck(segment, self.prices)

    def least(self, *goods: str) -> Fraction:
        """The fewest dollars that an optimal bundle spends on some goods together.

        Parameters:
            goods: their names, which may include "money".

        >>> shop = sv.demand(sv.load("clog"), {"men's clog": 1, "women's clog": 2})["Clog shop"]
        >>> print(shop.least("men's clog"), shop.least("men's clog", "women's clog"))
        40 100
        """
        elsewhere = total(self.buyer.value(s) for s in self.flexible if s.good not in goods)
        return self._value(self.forced, goods) + max(Fraction(0), self.remainder - elsewhere)

    def most(self, *goods: str) -> Fraction:
        """The most dollars that an optimal bundle spends on some goods together.

        Parameters:
            goods: their names, which may include "money".

        >>> shop = sv.demand(sv.load("clog"), {"men's clog": 1, "women's clog": 2})["Clog shop"]
        >>> print(shop.most("men's clog"))
        60
        """
        return self._value(self.forced, goods) + min(self.remainder, self._value(self.flexible, goods))

    def _value(self, segments: tuple[Segment, ...], goods: tuple[str, ...]) -> Fraction:
        for good in goods:
            if not isinstance(good, str) or (good != MONEY and good not in self.prices):
                raise MarketError(unknown("good", good, [*self.prices, MONEY]))
        return total(self.buyer.value(s) for s in segments if s.good in goods)

    def parts(self) -> Iterator[Table | str]:
        groups = {"forced": self.forced, "flexible": self.flexible, "undesirable": self.undesirable}
        yield Table(
            ["good", "rate", "spending limit $", "bang per buck", "partition"],
            [
                [s.good, s.rate, self.buyer.value(s), self.bang_per_buck(s), name]
                for name, segments in groups.items()
                for s in segments
            ],
        )
        yield spell(
            f"{self.buyer.name} has {usd(self.remainder)} for the flexible partition.", decimals=False
        )


def demand(market: Market, prices: Mapping[str, Number]) -> Mapping[str, Demand]:
    """What each buyer wants at some prices, whether or not there is enough to go round (§2).

    It gives {buyer's name: her `forced`, `flexible` and `undesirable` segments, and more}.

    Parameters:
        market: a `Market`.
        prices: {good: price per unit}, as a dict or a pandas Series.

    >>> wants = sv.demand(sv.load("clog"), {"men's clog": 1, "women's clog": 3})
    >>> wants["Clog shop"].forced
    (men's clog (rate 2, $60),)
    """
    read = read_prices(market, prices)
    for good in market.wanted:
        if not read[good]:
            raise MarketError(f"price of {quoted(good)}: it is 0, so bang per buck is infinite.")
    fast = {good: Q(price) for good, price in read.items()}
    return Frozen((buyer.name, _partition(buyer, read, fast)) for buyer in market.buyers)


def _partition(buyer: Buyer, prices: Prices, fast: Mapping[str, Q]) -> Demand:
    ranked = sorted(((bang_per_buck(s, fast), s) for s in buyer.usable), key=lambda r: r[0], reverse=True)
    segments = tuple(s for _, s in ranked)
    remainder, start = buyer.budget, 0
    for alpha, tied in groupby(ranked, key=lambda r: r[0]):
        values = [buyer.value(s) for _, s in tied]
        end, value = start + len(values), sum(values)
        if value >= remainder:
            split = segments[:start], segments[start:end], segments[end:]
            return Demand(buyer, prices, fraction(alpha), *split, remainder)
        remainder, start = remainder - value, end
    return Demand(buyer, prices, Fraction(0), (), (), (), remainder)  # only a budget of 0 gets here


def read_prices(market: Market, prices: Mapping[str, Number]) -> Prices:
    """A user's prices as exact numbers, one for each good."""
    a_market(market)
    if hasattr(prices, "to_numpy") and getattr(prices, "ndim", 0) == 1 and hasattr(prices, "keys"):
        prices = _from_series(prices)
    if not isinstance(prices, Mapping):
        raise MarketError(f"prices: expected {{good: price per unit}}, found {quoted(prices)}.")
    for good in prices:
        if good not in market.goods:
            raise MarketError(f"prices: {unknown('good', good, market.goods)}")
    for good in market.goods:
        if good not in prices:
            raise MarketError(f"prices: no price is given for {quoted(good)}.")
    return Frozen((good, rational(prices[good], f"price of {quoted(good)}")) for good in market.goods)


def _from_series(series: Any) -> dict[str, Number]:
    """A pandas Series as a dict. Its labels become text, as those of a DataFrame do in `load`."""
    prices: dict[str, Number] = {}
    for label, price in zip(series.keys(), series.to_numpy(), strict=True):
        if str(label) in prices:
            raise MarketError(f"prices: {quoted(label)} is given twice.")
        prices[str(label)] = price
    return prices
