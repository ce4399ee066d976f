"""An equilibrium: prices, and who gets what."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ..text.digits import decimal
from ..text.table import Cell, Table, Tabular
from .demand import Prices, bang_per_buck
from .frozen_dict import Frozen
from .market import MONEY, Buyer, Market
from .numbers import total

Spending = Mapping[str, Mapping[str, Fraction]]


@dataclass(frozen=True, repr=False)
class Result(Tabular):
    """A market's equilibrium: the prices, and who gets what. `sv.solve` gives one.

    Attributes:
        prices: {good: price per unit}. No other prices clear the market (§4).
        spending: {buyer: {good or "money": dollars}}, without zeros. Where buyers are
            indifferent, other spending may clear the market too.
        quantities: {buyer: {good: units}}.
        kept, utilities: by buyer, the money that she takes home, and her utility.
        revenue: what all the goods fetch together.
        algorithm: the route that gave the answer: 1, 2 or "convex".
        market, notes: the market, and sentences on what was assumed.

    >>> sv.solve(sv.load("clog")).spending["Clog shop"]
    {"women's clog": 52, 'money': 48}
    """

    market: Market
    prices: Prices
    spending: Spending
    algorithm: int | str
    notes: tuple[str, ...] = ()

    @cached_property
    def quantities(self) -> Spending:
        """{buyer: {good: units}}."""
        return Frozen(
            (i, Frozen((j, paid / self.prices[j]) for j, paid in row.items() if j != MONEY))
            for i, row in self.spending.items()
        )

    @cached_property
    def kept(self) -> Mapping[str, Fraction]:
        """The money that each buyer takes home."""
        return Frozen((i, row.get(MONEY, Fraction(0))) for i, row in self.spending.items())

    @cached_property
    def revenue(self) -> Fraction:
        """What all the goods fetch together."""
        return total(self.prices[j] * supply for j, supply in self.market.goods.items())

    @cached_property
    def utilities(self) -> Mapping[str, Fraction]:
        """Each buyer's utility, from goods and from money kept."""
        return Frozen((buyer.name, self._utility(buyer)) for buyer in self.market.buyers)

    def _utility(self, buyer: Buyer) -> Fraction:
        left, utility = dict(self.spending[buyer.name]), Fraction(0)
        for s in buyer.usable:  # best rate first within each good
            if left.get(s.good):
                paid = min(left[s.good], buyer.value(s))
                left[s.good] -= paid
                utility += paid * bang_per_buck(s, self.prices)
        return utility

    def parts(self) -> Iterator[Table | str]:
        yield Table(
            ["good", "price per unit", "as a decimal", "supply", "worth $"],
            [[j, p, decimal(p), (b := self.market.goods[j]), p * b] for j, p in self.prices.items()],
        )
        rows: list[list[Cell]] = []
        for i, row in self.spending.items():
            for k, (j, paid) in enumerate((row or {MONEY: Fraction(0)}).items()):
                name, utility = (None, None) if k else (i, self.utilities[i])
                rows.append(
                    [name, utility, "money kept" if j == MONEY else j, paid, self.quantities[i].get(j)]
                )
        yield Table(["buyer", "utility", "gets", "for $", "units"], rows)
        route = "the convex route" if self.algorithm == "convex" else f"Algorithm {self.algorithm}"
        yield " ".join([f"Exact equilibrium, by {route}.", *self.notes])


def tidy(market: Market, payments: Iterable[tuple[str, str, Fraction]]) -> Spending:
    """Add up (buyer, good, dollars), in the market's order."""
    order = {good: k for k, good in enumerate([*market.goods, MONEY])}
    rows: dict[str, dict[str, Fraction]] = {buyer.name: {} for buyer in market.buyers}
    for i, j, amount in sorted(payments, key=lambda payment: order[payment[1]]):
        if amount:
            rows[i][j] = rows[i][j] + amount if j in rows[i] else amount
    return Frozen((i, Frozen(row)) for i, row in rows.items())
