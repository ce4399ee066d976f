"""What buyers want to spend at any prices, and how much of that the goods can take."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

from ..text.digits import brief
from .demand import Demand, Prices, demand, read_prices
from .market import MONEY, Market
from .network import Edge, Flow
from .numbers import Number, fraction, total
from .verify import flexible_flows, network_at


class Spent(NamedTuple):
    """The least and the most that optimal bundles spend on some goods.

    >>> str(Spent.total([Spent(Fraction(1), Fraction(2)), Spent(Fraction(3), Fraction(3))]))
    '4 to 5'
    """

    least: Fraction
    most: Fraction

    @staticmethod
    def of(want: Demand, *goods: str) -> "Spent":
        """By one buyer, on these goods together."""
        return Spent(want.least(*goods), want.most(*goods))

    @staticmethod
    def total(each: Iterable["Spent"]) -> "Spent":
        """By several buyers together."""
        return Spent(*map(total, zip(*each, strict=True)))

    def __str__(self) -> str:
        return " to ".join(brief(dollars) for dollars in sorted(set(self)))


class Sales(NamedTuple):
    """Dollars, by good or by buyer. Nothing is `unsold` and nothing `unspent` just at an equilibrium."""

    prices: Prices
    worth: Mapping[str, Fraction]
    wanted: Mapping[str, Spent]
    forced: Mapping[Edge, Fraction]  # paid for forced segments
    flexible: Flow  # paid for flexible ones
    unsold: Mapping[str, Fraction]
    kept: Mapping[str, Fraction]
    unspent: Mapping[str, Fraction]  # meant for goods that have sold out

    def excess(self, good: str) -> Spent:
        """The least and the most by which demand for this good alone exceeds its worth."""
        return Spent(*(dollars - self.worth[good] for dollars in self.wanted[good]))


def sales(market: Market, prices: Mapping[str, Number]) -> Sales:
    """Sell all that can be sold in `market` at `prices`, per unit, to buyers who take only optimal bundles.

    Where forced segments alone want more than a good is worth, each gets the same share of its
    wish.

    >>> from spendcon_viz import Buyer, Segment
    >>> sales(Market({"tea": 2}, [Buyer("Ann", 10, [Segment("tea", 1)])]), {"tea": 3}).unspent
    {'Ann': Fraction(4, 1)}
    """
    read = read_prices(market, prices)
    wants = demand(market, read)
    worth = {j: read[j] * supply for j, supply in market.goods.items()}
    network = network_at(market, read, wants)
    left, (_, flow) = network.source, flexible_flows(network, wants)
    forced: dict[Edge, Fraction] = {}
    kept, unspent = {}, {}
    for i, want in wants.items():
        short = Fraction(0)
        for s in want.forced:
            if (j := s.good) != MONEY:
                wish = want.buyer.value(s)
                paid = wish if left[j] >= 0 else wish * worth[j] / (worth[j] - fraction(left[j]))
                forced[j, i] = forced.get((j, i), Fraction(0)) + paid
                short += wish - paid
        spare = fraction(flow.surplus[i])
        by_choice = min(spare, total(want.buyer.value(s) for s in want.flexible if s.good == MONEY))
        kept[i] = by_choice + total(want.buyer.value(s) for s in want.forced if s.good == MONEY)
        unspent[i] = short + spare - by_choice
    wanted = {j: Spent.total(Spent.of(want, j) for want in wants.values()) for j in worth}
    unsold = {j: fraction(flow.unsold[j]) for j in worth}
    return Sales(read, worth, wanted, forced, flow, unsold, kept, unspent)
