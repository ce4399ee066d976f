"""The prices of an equilibrium are unique, but its spending can often be rearranged."""

from dataclasses import replace
from fractions import Fraction

from ...model.demand import demand
from ...model.errors import MarketError
from ...model.market import MONEY
from ...model.network import Network, flow_of
from ...model.numbers import total
from ...model.result import Result
from ...text.spelling import usd


def shared_out(result: Result, dollars: Fraction) -> Result:
    """The other spending in which the first of two buyers pays `dollars` for the first of two goods.

    Parameters:
        result: of a market in which both goods are best buys for both buyers, with no limits.

    >>> from spendcon_viz import load, solve
    >>> shared_out(solve(load("many_allocations")), Fraction(3)).spending["Café"]
    {'apples': Fraction(1, 1), 'pears': Fraction(1, 1)}
    """
    first, second = result.market.buyers
    worth = {j: result.prices[j] * supply for j, supply in result.market.goods.items()}
    paid = dict(zip(worth, (dollars, first.budget - dollars), strict=True))
    for j in worth:
        if paid[j] > worth[j]:
            raise MarketError(
                f"{first.name} would spend {usd(paid[j])} on {j}, which are worth only {usd(worth[j])}."
            )
    return replace(result, spending={first.name: paid, second.name: {j: worth[j] - paid[j] for j in worth}})


def could_keep_less(result: Result) -> list[str]:
    """The buyers who keep less money in some other equilibrium than in `result`.

    >>> from spendcon_viz import load, solve
    >>> could_keep_less(solve(load("clog")))
    []
    """
    # Two equilibria differ by cycles of flexible segments, with money counted as a good.
    wants = demand(result.market, result.prices)
    room = {(s.good, i): want.buyer.value(s) for i, want in wants.items() for s in want.flexible}
    forced = {(j, i): total(wants[i].buyer.value(s) for s in wants[i].forced if s.good == j) for j, i in room}
    paid = {(j, i): result.spending[i].get(j, Fraction(0)) - forced[j, i] for j, i in room}
    goods, buyers = dict.fromkeys([*result.prices, MONEY], Fraction(0)), dict.fromkeys(wants, Fraction(0))

    def on_a_cycle(i: str) -> bool:
        others = {edge: limit for edge, limit in room.items() if edge != (MONEY, i)}
        flow = flow_of(Network(goods, others, buyers), {edge: paid[edge] for edge in others})
        return MONEY in flow.reaching([i]).goods

    return [i for i in wants if paid.get((MONEY, i)) and on_a_cycle(i)]
