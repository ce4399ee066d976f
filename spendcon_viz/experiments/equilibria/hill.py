"""The convex program's objective F for a lone buyer, one good at a time."""

from math import log
from typing import NamedTuple

from ...model.market import Market


class Part(NamedTuple):
    """A good's terms of F, and the bang per buck of the last dollar spent on it."""

    height: float
    bang_per_buck: float


def part(market: Market, good: str, dollars: float) -> Part:
    """What `good` adds to F if the market's one buyer spends `dollars` on it, on her best segments first.

    Parameters:
        dollars: above 0, and at most what her segments for the good can hold.

    >>> from spendcon_viz import Buyer, Segment
    >>> part(Market({"tea": 2}, [Buyer("Ann", 6, [Segment("tea", 3)])]), "tea", 6)
    Part(height=6.0, bang_per_buck=1.0)
    """
    (buyer,) = market.buyers
    price, left, gain, rate = dollars / float(market.goods[good]), dollars, 0.0, 0.0
    for s in buyer.usable:
        if s.good == good and left > 0:
            paid, rate = min(left, float(buyer.value(s))), float(s.rate)
            gain, left = gain + paid * log(rate), left - paid
    return Part(gain - dollars * log(price) + dollars, rate / price)
