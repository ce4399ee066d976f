"""Cuts in a network that depends on one number: the factor x of a price rise (§8), or the money returned (§11)."""

from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction
from typing import cast

from ...model.errors import MarketError
from ...model.network import Flow, Network, max_flow
from ...model.numbers import total
from ...solver.events import MoneyReturn
from ...solver.run import Run
from ...solver.step import Step
from ...solver.tight import search_tight_set
from ..arguments import a_run, a_step
from ..at_prices.sets import every_set

_MOST_GOODS = 8  # whose sets can all be listed

Goods = tuple[str, ...]


class Rise:
    """The active part of a step's network, as its prices are multiplied by x.

    Parameters:
        step: a step before a price rise. A rise itself stands for the state in which it began.

    >>> rise = Rise(sv.trace(sv.load("three_guesses"), 1).find("price_rise")[1])
    >>> print(rise.tight_at(["apples", "pears"]), rise.min_cut(Fraction(6)))
    4 ('apples', 'pears')
    """

    def __init__(self, step: Step) -> None:
        self._step = step = step.at(1) if a_step(step).kind == "price_rise" else step
        self._network = step.network.induced(*step.active)
        self.goods = step.active.goods
        self.probes = step.tight_search()
        if not self.probes:
            why = "an active good cannot be sold to the active buyers" if self.goods else "no good is active"
            raise MarketError(
                f'step {step.index}: {why}, so there is no search for x*. Choose one of run.find("price_rise").'
            )

    def network(self, x: Fraction) -> Network:
        worth, allocated = self._step.worth, self._step.allocated
        return replace(self._network, source={j: x * worth[j] - allocated[j] for j in self.goods})

    def sets(self) -> list[Goods]:
        """Every set of one or more active goods."""
        if (n := len(self.goods)) > _MOST_GOODS:
            raise MarketError(
                f"{n} active goods have too many sets to list; the limit is {_MOST_GOODS} goods."
            )
        return [sides.goods for sides in every_set(self._network)]

    def totals(self, S: Collection[str]) -> tuple[Fraction, Fraction, Fraction]:
        """best(S), a(S) and p(S)."""
        step = self._step
        return self._network.best(S), total(step.allocated[j] for j in S), total(step.worth[j] for j in S)

    def tight_at(self, S: Collection[str]) -> Fraction:
        """The x at which S goes tight, which is the solver's first guess when it is given only S."""
        return next(search_tight_set(self._network.induced(S, self._network.sink), self._step.worth)).x

    def capacity(self, S: Collection[str], x: Fraction) -> Fraction:
        """Of the cheapest cut that has just the goods S on the side of s."""
        return total(c for j, c in self.network(x).source.items() if j not in S) + self._network.best(S)

    def min_cut(self, x: Fraction) -> Goods:
        """The goods on the side of s in the minimal min-cut."""
        return max_flow(self.network(x)).source_side().goods


class Return:
    """The network just before a run's first Event 0, as y dollars go back to the buyer.

    Parameters:
        run: a run in which money is returned.

    >>> back = Return(sv.trace(sv.load("money_return")))
    >>> print(back.most, back.network(Fraction(2)).sink["Bakery"])
    5 3
    """

    def __init__(self, run: Run) -> None:
        if not (returns := a_run(run).find("money_return")):
            raise MarketError("no money is returned in this run.")
        event = cast(MoneyReturn, returns[0].event)
        self._buyer, self._network = event.buyer, run[returns[0].index - 1].network
        self.most = min(run.market.buyer(event.buyer).value(event.segment), self._network.sink[event.buyer])

    def network(self, y: Fraction) -> Network:
        sink = self._network.sink
        return replace(self._network, sink={**sink, self._buyer: sink[self._buyer] - y})


def tight_goods(flow: Flow) -> Goods:
    """The largest tight set, given a flow that sells everything. A good that nobody wants is left out."""
    return tuple(j for j in flow.network.rest(flow.sink_side()).goods if flow.network.offered([j]))
