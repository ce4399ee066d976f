"""§4's proof that prices are unique, in the numbers of one market and one rival price vector p′."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

from ...model.demand import Prices, demand, read_prices
from ...model.errors import MarketError
from ...model.frozen_dict import Frozen
from ...model.market import Market
from ...model.numbers import Number, total
from ...model.result import Result
from ...model.sales import Spent as Spent
from ...solver.solve import solve
from ...text.digits import brief
from ...text.phrases import listing
from ...text.spelling import spell, usd
from ...text.table import Table, Tabular


@dataclass(frozen=True, repr=False)
class Comparison(Tabular):
    """The equilibrium p beside p′. Every field that begins with `rival` is about p′, swapped or not."""

    position: str  # p′ is "below", "above", "across" or "equal" to p
    prices: Prices
    rival_prices: Prices
    ratios: Mapping[str, Fraction | None]  # p′/p, or p/p′ if swapped; None where that divides by 0
    theta: Fraction
    goods: tuple[str, ...]  # S, which is empty if p′ = p
    worth: Fraction
    rival_worth: Fraction
    spent: Mapping[str, Spent]
    rival_spent: Mapping[str, Spent] | None  # None if a wanted good is free, so that no bundle is optimal

    @property
    def swapped(self) -> bool:
        """§4 needs a good that is cheaper at p′. If there is none, p and p′ swap roles."""
        return self.position == "above"

    @property
    def contradiction(self) -> str:
        """Why p′ is not a second equilibrium."""
        if self.position == "equal":
            return "p′ is p itself, so there is nothing to contradict."
        if self.rival_spent is None:
            return "S is free at p′ and buyers want it without bound, so p′ is not an equilibrium."
        least, most = Spent.total(self.rival_spent.values())
        lemma, bound, spent = ("more", "at most", most) if self.swapped else ("less", "at least", least)
        return spell(
            f"At p buyers spend {usd(self.worth)} on S, which is its worth. By Lemma 2 nobody spends "
            f"{lemma} on S at p′; here they spend {bound} {usd(spent)} in all. But at p′ it is "
            f"worth {usd(self.rival_worth)}, so S is {'under' if self.swapped else 'over'}-demanded "
            "and p′ is not an equilibrium.",
            decimals=False,
        )

    def parts(self) -> Iterator[Table | str]:
        if self.swapped:
            yield "No good is cheaper at p′, so p and p′ swap roles in §4's argument."
        yield Table(
            ["good", "p", "p′", "p/p′" if self.swapped else "p′/p", "in S"],
            [
                [j, p, self.rival_prices[j], self.ratios[j], "yes" if j in self.goods else None]
                for j, p in self.prices.items()
            ],
        )
        if self.goods:
            yield f"The least ratio is θ = {brief(self.theta)}, and S holds {listing(self.goods)}."
            rival = self.rival_spent or {}
            yield Table(
                ["buyer", "$ on S at p", "$ on S at p′"],
                [[i, str(spent), str(rival.get(i, "no best bundle"))] for i, spent in self.spent.items()],
            )
        yield self.contradiction


def compare(
    market: Market, rival_prices: Mapping[str, Number], equilibrium: Result | None = None
) -> Comparison:
    """Follow §4 with these prices for p′. Pass solve(market) as `equilibrium` to save solving it again."""
    rival = read_prices(market, rival_prices)
    if equilibrium is None:
        equilibrium = solve(market)
    if not isinstance(equilibrium, Result) or equilibrium.market != market:
        raise MarketError("equilibrium: expected what solve() gives for this same market.")
    p = equilibrium.prices
    cheaper, dearer = any(rival[j] < p[j] for j in p), any(rival[j] > p[j] for j in p)
    position = ("across" if dearer else "below") if cheaper else ("above" if dearer else "equal")
    top, bottom = (p, rival) if position == "above" else (rival, p)
    ratios = Frozen((j, top[j] / bottom[j] if bottom[j] else None) for j in p)
    theta = min((r for r in ratios.values() if r is not None), default=Fraction(1))
    S = tuple(j for j in p if ratios[j] == theta < 1)

    def worth(prices: Prices) -> Fraction:
        return total(prices[j] * market.goods[j] for j in S)

    def spent(prices: Prices) -> Mapping[str, Spent]:
        return Frozen((i, Spent.of(want, *S)) for i, want in demand(market, prices).items())

    rival_spent = spent(rival) if all(rival[j] for j in market.wanted) else None
    return Comparison(position, p, rival, ratios, theta, S, worth(p), worth(rival), spent(p), rival_spent)
