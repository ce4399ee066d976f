"""Changing a market's numbers: one budget, supply, rate or value, or all the values at once."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from ...model.errors import MarketError, quoted, unknown
from ...model.market import MONEY, Buyer, Market, Segment, a_market
from ...model.numbers import MAX_POWER, Number, exact, total
from ...text.digits import brief
from ...text.signatures import plain_signature
from ...text.table import Table, Tabular

KINDS = ("budget", "supply", "rate", "value")


@plain_signature
@dataclass(frozen=True, repr=False)
class Parameter(Tabular):
    """One number of a market, picked out so that it can be varied.

    Attributes:
        market, kind, value: the market, the kind of number, and what the number is now.
        buyer, good, segment: whose it is. `segment` counts hers for `good` from 1, best rate
            first.
        label, span: its name for an axis, and a range over which the market stays valid.

    >>> from spendcon_viz.lessons import uniqueness as lesson
    >>> lesson.parameter(sv.load("clog"), "budget", "Shoe barn").label
    'budget of Shoe barn'
    """

    market: Market = field(hash=False)
    kind: str
    value: Fraction
    buyer: str | None = None
    good: str | None = None
    segment: int | None = None

    @property
    def label(self) -> str:
        """Its name for a slider or an axis."""
        if self.segment is None:
            return f"{self.kind} of {self.buyer or self.good}"
        what = "spending limit" if self.kind == "value" else self.kind
        return f"{what} of {self.buyer}'s segment {self.segment} for {self.good}"

    @property
    def span(self) -> tuple[Fraction, Fraction]:
        """From a quarter of the value to three times it, as far as the market stays valid."""
        low, high = self.value / 4, min(3 * (self.value or Fraction(1)), Fraction(10**MAX_POWER))
        if self.buyer is not None and self.kind != "rate":  # Theorem 1: her segments must hold her budget
            buyer = self.market.buyer(self.buyer)
            others = [s for k, s in numbered(buyer) if s.rate and (s.good, k) != (self.good, self.segment)]
            if all(s.value is not None for s in others):
                room = total(map(buyer.value, others))
                if self.kind == "budget":
                    return low, min(high, room)
                return max(low, buyer.budget - room), high
        return low, high

    def apply(self, t: Number) -> Market:
        """A copy of the market with this one number changed.

        Parameters:
            t: the new number.

        >>> from spendcon_viz.lessons import uniqueness as lesson
        >>> lesson.parameter(sv.load("tight_set"), "supply", good="pears").apply(3).goods
        {'apples': 1, 'pears': 3}
        """
        t = exact(t, self.label)
        goods = {
            j: t if self.kind == "supply" and j == self.good else b for j, b in self.market.goods.items()
        }
        return Market(goods, [self._changed(i, t) if i.name == self.buyer else i for i in self.market.buyers])

    def _changed(self, buyer: Buyer, t: Fraction) -> Buyer:
        segments = [
            Segment(s.good, t if self.kind == "rate" else s.rate, t if self.kind == "value" else s.value)
            if (s.good, k) == (self.good, self.segment)
            else s
            for k, s in numbered(buyer)
        ]
        return Buyer(buyer.name, t if self.kind == "budget" else buyer.budget, segments)

    def parts(self) -> Iterator[Table | str]:
        yield f"The {self.label}, now {brief(self.value)}."


def numbered(buyer: Buyer) -> Iterator[tuple[int, Segment]]:
    """Her segments, each with its place among those for the same good."""
    count: dict[str, int] = {}
    for s in buyer.segments:
        count[s.good] = count.get(s.good, 0) + 1
        yield count[s.good], s


def parameters(market: Market) -> tuple[Parameter, ...]:
    """Every number of the market. A segment with no limit has its buyer's budget for a value."""
    found = [Parameter(market, "budget", i.budget, i.name) for i in a_market(market).buyers]
    found += [Parameter(market, "supply", b, good=j) for j, b in market.goods.items()]
    for i in market.buyers:
        for k, s in numbered(i):
            found.append(Parameter(market, "rate", s.rate, i.name, s.good, k))
            found.append(Parameter(market, "value", i.value(s), i.name, s.good, k))
    return tuple(found)


def parameter(
    market: Market, kind: str, buyer: str | None = None, good: str | None = None, segment: int | None = None
) -> Parameter:
    """Pick out one number of a market, for `closed_form` or a lab to vary.

    Parameters:
        market: a `Market`.
        kind: "budget", "supply", "rate", or "value" for a spending limit.
        buyer, good: whose number it is. Leave out what does not apply, or has only one choice.
        segment: which of her segments for that good, from 1, best rate first.

    >>> lesson.parameter(sv.load("clog"), "supply", good="men's clog")
    The supply of men's clog, now 30.
    """
    if kind not in KINDS:
        raise MarketError(unknown("kind of parameter", kind, KINDS))
    found = [p for p in parameters(market) if p.kind == kind]
    if not found:
        raise MarketError(f"{kind}: this market has no segments.")
    for what, name in (("buyer", buyer), ("good", good), ("segment", segment)):
        choices = dict.fromkeys(str(getattr(p, what)) for p in found if getattr(p, what) is not None)
        if name is None:
            if len(choices) > 1:
                example = repr(getattr(found[0], what))
                raise MarketError(f"{kind}: {len(choices)} {what}s fit. Name one, as in {what}={example}.")
        elif not choices:
            raise MarketError(f"a {kind} has no {what}; leave out {what}={quoted(name)}.")
        elif str(name) not in choices:
            raise MarketError(f"{kind}: {unknown(what, name, choices)}")
        else:
            found = [p for p in found if str(getattr(p, what)) == str(name)]
    return found[0]


def with_values(market: Market, value: Callable[[Buyer, Segment], Fraction | None]) -> Market:
    """The market with a new value for each segment of a good. A buyer keeps what she cannot spend."""
    buyers = []
    for i in a_market(market).buyers:
        segments = [s if s.good == MONEY else Segment(s.good, s.rate, value(i, s)) for s in i.segments]
        spare = i.budget - sum(i.value(s) for s in segments if s.rate)
        # With just this much added she fills every segment at any prices, so its rate does not matter.
        buyers.append(
            Buyer(i.name, i.budget, [*segments, Segment(MONEY, 1, spare)] if spare > 0 else segments)
        )
    return Market(market.goods, buyers)
