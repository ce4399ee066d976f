"""Algorithm 1 (§6, §7, §11): raise every price that is not in a tight set.

The letters are the paper's, and __init__.py has their legend.
"""

from collections.abc import Iterator

from ..model.network import max_flow
from .events import Equilibrium, Event, PhaseStart, Start
from .moves import activate, money_due, next_partitions, raise_prices, return_money
from .state import State

# Each line, with the kinds of event that it emits.
PSEUDOCODE = (
    ("Start with prices so low that all sells", "start"),
    ("while some buyer has a surplus:", "phase_start"),
    ("  until a set of goods goes tight:", ""),
    ("    0  if keeping money is a best buy, return it and skip the rise", "money_return"),
    ("    drop the edges from active goods to frozen buyers", "edge_drop"),
    ("    raise the active prices, until one of:", "price_rise"),
    ("      1  a set of goods goes tight", "tight_set"),
    ("      2  a frozen good becomes a best buy", "edge_entry"),
    ("      3  an allocation falls to a best buy", "deallocation"),
    ("    freeze the largest tight set and its buyers; activate the rest", "freeze unfreeze"),
    ("    allocate the edges from frozen goods to active buyers", "allocation"),
    ("    4  if a buyer has no edge left, take her next best buys", "next_partition"),
    ("Output the prices", "equilibrium"),
)


def algorithm1(state: State) -> Iterator[Event]:
    yield Start(state.lowered, ())
    yield from freeze(state)
    while state.active.buyers:
        yield PhaseStart(*state.active, delta=None)
        tight = False
        while state.active.buyers and not tight:
            if s := money_due(state):
                tight = yield from return_money(state, s)
            else:
                tight = yield from raise_prices(state)
            yield from freeze(state)
    yield Equilibrium((), ())


def freeze(state: State) -> Iterator[Event]:
    """The s-side of the maximal min-cut is frozen, and the rest is active (§7)."""
    yield from activate(state, max_flow(state.network()).sink_side())
    while (yield from next_partitions(state)):
        yield from activate(state, max_flow(state.network()).sink_side())
