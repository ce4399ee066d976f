"""Whether prices clear a market, decided from the definition in §2."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from ..text.phrases import listing
from ..text.spelling import spell, usd
from ..text.table import Table, Tabular
from .demand import Demand, Prices, demand, read_prices
from .market import MONEY, Market
from .network import Flow, Network, Nodes, max_flow
from .numbers import Number, Q, fraction, total
from .result import Spending, tidy


@dataclass(frozen=True)
class Gap:
    """A set of goods that cannot clear, however buyers break their ties.

    Attributes:
        goods, buyers: the set, and the buyers who spend on it.
        worth: price times supply, over the set.
        spent: the closest that optimal bundles come to `worth`. None is no bound, at a price of
            0.
        amount: the dollars between the two.

    >>> gap = sv.verify(sv.load("tight_set"), {"apples": 2, "pears": 1}).over[0]
    >>> print(gap.goods, gap.worth, gap.spent, gap.amount)
    ('pears',) 1 5 4
    """

    goods: tuple[str, ...]
    buyers: tuple[str, ...]
    worth: Fraction
    spent: Fraction | None

    @property
    def amount(self) -> Fraction | None:
        """The gap in dollars."""
        return None if self.spent is None else abs(self.spent - self.worth)

    def __str__(self) -> str:
        subject = f"The {'good' if len(self.goods) == 1 else 'set of'} {listing(self.goods)} is"
        if self.spent is None:
            return f"{subject} over-demanded without bound: wanted, and at a price of 0."
        side, bound = ("over", "at least") if self.spent > self.worth else ("under", "at most")
        return spell(
            f"{subject} {side}-demanded by {usd(abs(self.spent - self.worth))}: the supply is worth "
            f"{usd(self.worth)}, and buyers spend {bound} {usd(self.spent)} on it.",
            decimals=False,
        )


@dataclass(frozen=True, repr=False)
class Verdict(Tabular):
    """What `sv.verify` says of some prices. It is true just at an equilibrium.

    Attributes:
        over, under: the sets of goods that are over-demanded, and under-demanded.
        spending: at an equilibrium, {buyer: {good: dollars}} that clears the market. Otherwise
            None.

    >>> verdict = sv.verify(sv.load("tight_set"), {"apples": 3, "pears": 5})
    >>> bool(verdict), verdict.under[0].goods
    (False, ('apples',))
    """

    over: tuple[Gap, ...]
    under: tuple[Gap, ...]
    spending: Spending | None

    def __bool__(self) -> bool:
        return not self.over and not self.under

    def parts(self) -> Iterator[Table | str]:
        if self:
            yield "Equilibrium: every buyer can get an optimal bundle, and the market clears."
            return
        yield "Not an equilibrium."
        yield from map(str, self.over + self.under)


def verify(market: Market, prices: Mapping[str, Number]) -> Verdict:
    """Decide exactly whether some prices are an equilibrium (§2), and if not, say why.

    The verdict is true or false. Its `over` and `under` hold the sets of goods that cannot
    clear.

    Parameters:
        market: a `Market`.
        prices: {good: price per unit}, as a dict or a pandas Series.

    >>> sv.verify(sv.load("clog"), {"men's clog": "12/5", "women's clog": 4})
    Equilibrium: every buyer can get an optimal bundle, and the market clears.
    """
    read = read_prices(market, prices)
    if free := [good for good in market.wanted if not read[good]]:
        return Verdict(tuple(Gap((good,), (), Fraction(0), None) for good in free), (), None)
    wants = demand(market, read)
    exact = network_at(market, read, wants)
    least, most = flexible_flows(exact, wants)
    may, unsold = most.network, exact.source
    crowded = {*least.sink_side().goods, *(good for good, worth in unsold.items() if worth < 0)}
    over = tuple(_gaps(market, read, wants, may, crowded, over=True))
    under = tuple(_gaps(market, read, wants, may, set(most.source_side().goods), over=False))
    return Verdict(over, under, None if over or under else _spending(market, wants, most))


def network_at(market: Market, prices: Prices, wants: Mapping[str, Demand]) -> Network:
    """N with every forced segment allocated. A good whose forced dollars pass its worth gets a negative capacity."""
    unsold = {good: Q(prices[good] * supply) for good, supply in market.goods.items()}
    for want in wants.values():
        for s in want.forced:
            if s.good != MONEY:
                unsold[s.good] -= Q(want.buyer.value(s))
    flexible = {(s.good, i): Q(want.buyer.value(s)) for i, want in wants.items() for s in want.flexible}
    edges = {edge: limit for edge, limit in flexible.items() if edge[0] != MONEY}
    return Network(unsold, edges, {i: Q(want.remainder) for i, want in wants.items()})


def flexible_flows(exact: Network, wants: Mapping[str, Demand]) -> tuple[Flow, Flow]:
    """Max-flows in what `network_at` gives: of the money that buyers must spend, and of all that they may."""
    # Buyers may put their whole remainder on flexible goods, and must put what they cannot keep.
    keep = {i: Q(want.buyer.value(s)) for i, want in wants.items() for s in want.flexible if s.good == MONEY}
    may = replace(exact, source={good: max(Q(0), worth) for good, worth in exact.source.items()})
    least = max_flow(replace(may, sink={i: max(Q(0), m - keep.get(i, 0)) for i, m in may.sink.items()}))
    return least, max_flow(may, start=least.edges)


def _gaps(
    market: Market, prices: Prices, wants: Mapping[str, Demand], network: Network, goods: set[str], over: bool
) -> Iterator[Gap]:
    """One gap for each group of `goods` that flexible segments tie together."""
    left = set(goods)
    for good in market.goods:
        if good in left:
            group = network.reach(Nodes((good,), ()), lambda e: True, lambda e: e[0] in goods).goods
            left -= set(group)
            spent = {i: want.least(*group) if over else want.most(*group) for i, want in wants.items()}
            worth = total(prices[j] * market.goods[j] for j in group)
            yield Gap(group, tuple(i for i in spent if spent[i]), worth, total(spent.values()))


def _spending(market: Market, wants: Mapping[str, Demand], flow: Flow) -> Spending:
    payments = [(i, s.good, want.buyer.value(s)) for i, want in wants.items() for s in want.forced]
    payments += [(i, good, fraction(amount)) for (good, i), amount in flow.edges.items()]
    payments += [(i, MONEY, fraction(amount)) for i, amount in flow.surplus.items()]
    return tidy(market, payments)
