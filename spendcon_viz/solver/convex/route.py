"""From the structure of a float solution to certified rational prices."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...model.demand import Prices, demand
from ...model.frozen_dict import Frozen
from ...model.market import MONEY, Buyer, Market, Segment
from ...model.numbers import Q, fraction
from ...model.result import Result
from ...model.verify import verify
from ..run import equilibrium
from .interior import Guess, Program, guesses
from .newton import Floats

Bids = list[tuple[Buyer, Segment]]
NEAR_TIE, PLAIN_GAP = 1e-10, 1e-6  # relative differences in bang per buck
FELL_BACK = "The convex route found no prices that passed the exact check, so Algorithm 2 took over."


def convex_route(market: Market) -> Result:
    """The first guess that passes the exact check, or else Algorithm 2's answer."""
    bids = [(buyer, s) for buyer in market.buyers for s in buyer.usable]
    for prices in _candidates(market, bids):
        if spending := verify(market, prices).spending:
            return Result(market, prices, spending, "convex", market.notes)
    return replace(equilibrium(market, 2), notes=(*market.notes, FELL_BACK))


def _candidates(market: Market, bids: Bids) -> Iterator[Prices]:
    """Prices worth checking. If they all fail, try again with the near ties made plain to see."""
    program = _program(market, bids)
    tried: list[Prices] = []

    def attempt(program: Program) -> Iterator[Prices]:
        for guess in guesses(program):
            prices = _prices(market, bids, guess)
            if prices not in tried and all(prices[j] > 0 for j in market.wanted):
                tried.append(prices)
                yield prices

    yield from attempt(program)
    if tried:
        yield from attempt(program._replace(rate=program.rate * _spread(market, bids, tried[-1])))


def _spread(market: Market, bids: Bids, prices: Prices) -> Floats:
    """Factors for the rates that widen near ties, such as 0.3 with 0.30000000000000004, all alike."""
    wants = demand(market, prices)
    gaps = (wants[buyer.name].bang_per_buck(s) / wants[buyer.name].alpha - 1 for buyer, s in bids)
    near = np.array([float(gap) if abs(gap) < NEAR_TIE else 0 for gap in gaps])
    return np.asarray(1 + near / (abs(near).max() or 1) * PLAIN_GAP)


def _program(market: Market, bids: Bids) -> Program:
    spenders = [buyer for buyer in market.buyers if buyer.usable]
    column = {good: j for j, good in enumerate([*market.wanted, MONEY])}
    # Dividing the two parts takes half the time of float().
    return Program(
        budget=np.array([float(buyer.budget) for buyer in spenders]),
        supply=np.array([*map(float, market.wanted.values()), 1.0]),
        buyer=np.repeat(np.arange(len(spenders)), [len(buyer.usable) for buyer in spenders]),
        good=np.array([column[s.good] for _, s in bids], dtype=np.intp),
        rate=np.array([s.rate.numerator / s.rate.denominator for _, s in bids]),
        value=np.array([np.inf if (v := s.value) is None else v.numerator / v.denominator for _, s in bids]),
    )


def _prices(market: Market, bids: Bids, guess: Guess) -> Prices:
    """A buyer's partly filled segments all have her α, which fixes the price ratios in each component.

    Money, at price 1, gives its own component a scale. Any other must be worth what is spent on it.
    """
    leftover = {buyer.name: Q(buyer.budget) for buyer in market.buyers}
    allocated = dict.fromkeys([MONEY, *market.wanted], Q(0))
    for buyer, s in map(bids.__getitem__, guess.full):
        value = Q(buyer.value(s))
        leftover[buyer.name] -= value
        allocated[s.good] += value
    buyers_of: dict[str, list[tuple[str, Q]]] = {j: [] for j in allocated}
    goods_of: dict[str, list[tuple[str, Q]]] = {i: [] for i in leftover}
    for buyer, s in map(bids.__getitem__, guess.partial):
        rate = Q(s.rate)
        buyers_of[s.good].append((buyer.name, rate))
        goods_of[buyer.name].append((s.good, rate))

    price: dict[str, Q] = {}
    for root in (j for j in allocated if j not in price):
        price[root], component, spent = Q(1), [root], Q(0)
        for j in component:
            spent += allocated[j]
            for i, rate in buyers_of[j]:
                spent += leftover.pop(i, 0)
                for k, other in goods_of.pop(i, ()):
                    if k not in price:
                        price[k] = price[j] * other / rate
                        component.append(k)
        if root != MONEY:
            scale = spent / sum(price[j] * Q(market.goods[j]) for j in component)
            price.update((j, price[j] * scale) for j in component)
    return Frozen((j, fraction(price.get(j, Q(0)))) for j in market.goods)
