"""What spending limits do to a large market (§1.2), and a part of one that is quick to solve."""

from collections import Counter

from ...model.market import MONEY, Buyer, Market, a_market
from ...model.result import Result
from ..arguments import whole


def spreads(result: Result) -> list[int]:
    """How many goods each buyer gets in the equilibrium `result`.

    >>> from spendcon_viz import load, solve
    >>> spreads(solve(load("clog")))
    [1, 2]
    """
    return [len(bundle) for bundle in result.quantities.values()]


def busiest(market: Market, size: int) -> Market:
    """A smaller market: the goods with the most segments, and the buyers with the most segments for those.

    Parameters:
        market: any market whose buyers can still spend their budgets on the goods that remain.
        size: how many goods to keep, and how many buyers.

    >>> part = lesson.busiest(sv.load("ad_market"), 20)
    >>> len(part.goods), len(part.buyers)
    (20, 20)
    """
    whole(size, "size", 1, 10**6)
    wanted = Counter(s.good for i in a_market(market).buyers for s in i.usable if s.good != MONEY)
    kept = dict(wanted.most_common(size))
    if not kept:
        return market
    counts = {i.name: sum(s.good in kept for s in i.usable) for i in market.buyers}
    keen = sorted((i for i in market.buyers if counts[i.name]), key=lambda i: -counts[i.name])[:size]
    return Market(
        {j: supply for j, supply in market.goods.items() if j in kept},
        [Buyer(i.name, i.budget, [s for s in i.segments if s.good in kept or s.good == MONEY]) for i in keen],
    )
