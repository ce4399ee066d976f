"""Both algorithms on the hard market, rise by rise. No steps are kept, so that a slider can move k."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ...model.network import Edge, max_flow
from ...model.numbers import Q, fraction, total
from ...solver.algorithm1 import algorithm1
from ...solver.algorithm2 import algorithm2
from ...solver.events import PriceRise, Start
from ...solver.state import State
from .bounds import hard_market


class Race(NamedTuple):
    """At the start and after each rise: the total surplus under each algorithm, and what b0 pays for g0.

    The payments are those of `running_time.zigzag`, in Algorithm 1.
    """

    first: tuple[Fraction, ...]
    second: tuple[Fraction, ...]
    payments: tuple[Fraction, ...]


@cache
def race(k: int) -> Race:
    """The race on `hard_market(k)`.

    >>> found = race(2)
    >>> len(found.first) - 1, len(found.second) - 1
    (16, 7)
    """
    market = hard_market(k)
    first: list[Fraction] = []
    payments = []
    flow: dict[Edge, Q] = {("f", i.name): Q(i.budget) for i in market.buyers if i.name.startswith("b")}
    for state in _after_rises(State(market), 1):
        if first:  # at the start, f is too cheap to take all of the small buyers' money
            flow = max_flow(
                state.network(), start={e: dollars for e, dollars in flow.items() if dollars}
            ).edges
        first.append(_surplus(state))
        payments.append(fraction(flow.get(("g0", "b0"), Q(0))))
    return Race(tuple(first), tuple(map(_surplus, _after_rises(State(market), 2))), tuple(payments))


def _after_rises(state: State, algorithm: int) -> Iterator[State]:
    events = (algorithm1 if algorithm == 1 else algorithm2)(state)
    return (state for event in events if isinstance(event, Start | PriceRise))


def _surplus(state: State) -> Fraction:
    """Nothing is ever allocated in this market, and every supply is 1."""
    return fraction(total(state.leftover.values()) - total(state.price[j] for j in state.supply))
