"""What a buyer's segments come to at given prices: in dollars, in units and in utility."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import accumulate

from ...model.demand import Demand
from ...model.market import MONEY, Buyer, Segment
from ...model.network import Edge
from ...model.numbers import total


def forced_dollars(wants: Mapping[str, Demand]) -> dict[Edge, Fraction]:
    """What forced segments take, by (good, buyer). Money that is kept is left out."""
    paid: dict[Edge, Fraction] = {}
    for i, want in wants.items():
        for s in want.forced:
            if s.good != MONEY:
                paid[s.good, i] = paid.get((s.good, i), Fraction(0)) + want.buyer.value(s)
    return paid


def utilities(want: Demand) -> tuple[Fraction, Fraction]:
    """Of an optimal bundle's forced segments, and of the rest of it."""
    return total(
        want.buyer.value(s) * want.bang_per_buck(s) for s in want.forced
    ), want.remainder * want.alpha


def utility_corners(buyer: Buyer, good: str, price: Fraction) -> list[tuple[Fraction, Fraction, Fraction]]:
    """Dollars, units and utility, at the start and at the end of each of her segments for the good."""
    segments = [s for s in buyer.segments if s.good == good]
    dollars = accumulate(map(buyer.value, segments), initial=Fraction(0))
    gained = accumulate((buyer.value(s) * s.rate / price for s in segments), initial=Fraction(0))
    return [(x, x / price, u) for x, u in zip(dollars, gained, strict=True)]


def breaks_invariant1(segment: Segment, first: Demand, now: Demand) -> bool:
    """Whether it is on the wrong side of α `now`, if the allocation and α stay as they were at `first`."""
    bang = now.bang_per_buck(segment)
    return bang < first.alpha if segment in first.forced else bang > first.alpha
