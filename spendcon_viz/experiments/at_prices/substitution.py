"""How spending moves between goods as one price rises and the others stand still."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ...model.demand import Prices, bang_per_buck, demand
from ...model.market import Market
from ...model.sales import Spent


class Stretch(NamedTuple):
    """Strictly between the prices `low` and `high`, the buyers together want to spend this on each good."""

    low: Fraction
    high: Fraction
    spent: Mapping[str, Spent]


def stretches(market: Market, good: str, others: Prices, low: Fraction, high: Fraction) -> Iterator[Stretch]:
    """Spending as the price of `good` goes from `low` to `high`. It changes only where two segments tie.

    Parameters:
        others: the prices of all the other goods, each above 0.

    >>> from spendcon_viz import Buyer, Segment
    >>> market = Market({"tea": 1}, [Buyer("Ann", 5, [Segment("tea", 2), Segment("money", 1)])])
    >>> [f"{s.high}: {s.spent['tea']}" for s in stretches(market, "tea", {}, Fraction(1), Fraction(3))]
    ['2: 5', '3: 0']
    """
    ties = {
        s.rate / bang_per_buck(other, others)
        for buyer in market.buyers
        for s in buyer.usable
        for other in buyer.usable
        if s.good == good != other.good
    }
    for start, end in pairwise([low, *sorted(p for p in ties if low < p < high), high]):
        wants = demand(market, {**others, good: (start + end) / 2}).values()
        yield Stretch(start, end, {j: Spent.total(Spent.of(want, j) for want in wants) for j in market.goods})
