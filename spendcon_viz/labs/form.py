"""A market as it is being typed: all text, so that an invalid edit loses nothing."""

from dataclasses import dataclass, field
from fractions import Fraction

from ..model.errors import MarketError, quoted
from ..model.market import MONEY, Buyer, Market, Segment
from ..views.widgets.dial import typed

MOST_GOODS, MOST_SEGMENTS = 150, 3000


@dataclass(eq=False)
class GoodForm:
    name: str
    supply: str = "1"


@dataclass(eq=False)
class SegmentForm:
    good: GoodForm | None  # None is money. A good keeps its segments when it is renamed.
    rate: str = "1"
    value: str = ""


@dataclass(eq=False)
class BuyerForm:
    name: str
    budget: str = "10"
    segments: list[SegmentForm] = field(default_factory=list)

    def buyer(self) -> Buyer:
        try:
            segments = [
                Segment(s.good.name.strip() if s.good else MONEY, s.rate, s.value.strip() or None)
                for s in self.segments
            ]
        except MarketError as error:
            raise MarketError(f"buyer {quoted(self.name)}, {error}") from None
        return Buyer(self.name.strip(), self.budget, segments)


class MarketForm:
    def __init__(self, market: Market) -> None:
        count = sum(len(buyer.segments) for buyer in market.buyers)
        if len(market.goods) > MOST_GOODS or count > MOST_SEGMENTS:
            raise MarketError(
                f"the editor holds up to {MOST_GOODS} goods and {MOST_SEGMENTS:,} segments, and this market "
                f"has {len(market.goods):,} and {count:,}. Use load() and solve() on the file."
            )

        def limit(value: Fraction | None) -> str:
            return "" if value is None else typed(value)

        goods = {j: GoodForm(j, typed(supply)) for j, supply in market.goods.items()}
        self.description = market.description
        self.goods = list(goods.values())
        self.buyers = [
            BuyerForm(
                i.name,
                typed(i.budget),
                [SegmentForm(goods.get(s.good), typed(s.rate), limit(s.value)) for s in i.segments],
            )
            for i in market.buyers
        ]
        self.shown = 0  # the buyer whose segments are on screen

    def market(self) -> Market:
        goods: dict[str, str] = {}
        for good in self.goods:
            if good.name.strip() in goods:
                raise MarketError(f"good {quoted(good.name)} is listed twice; names must differ.")
            goods[good.name.strip()] = good.supply
        return Market(goods, (form.buyer() for form in self.buyers), description=self.description)

    def add_good(self) -> None:
        self.goods.append(GoodForm(_fresh("good", {good.name for good in self.goods})))

    def remove_good(self, good: GoodForm) -> None:
        if len(self.goods) == 1:
            raise MarketError("a market needs at least one good.")
        self.goods.remove(good)
        for buyer in self.buyers:
            buyer.segments = [s for s in buyer.segments if s.good is not good]

    def add_buyer(self) -> None:
        name = _fresh("Buyer", {buyer.name for buyer in self.buyers})
        self.buyers.append(BuyerForm(name, segments=[SegmentForm(self.goods[0])]))
        self.shown = len(self.buyers) - 1

    def remove_buyer(self) -> None:
        if len(self.buyers) == 1:
            raise MarketError("a market needs at least one buyer.")
        del self.buyers[self.shown]
        self.shown = max(0, self.shown - 1)

    def add_segment(self) -> None:
        self.buyers[self.shown].segments.append(SegmentForm(self.goods[0]))

    def remove_segment(self, segment: SegmentForm) -> None:
        self.buyers[self.shown].segments.remove(segment)


def _fresh(stem: str, taken: set[str]) -> str:
    return next(
        name for k in range(len(taken) + 1, 2 * len(taken) + 2) if (name := f"{stem} {k}") not in taken
    )
