"""Which event ends a price rise: the x at which each kind would fire (§6, §11)."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..model.market import MONEY
from ..model.network import Nodes
from ..model.numbers import Q, fraction, total
from .events import Contender, Deallocation, EdgeEntry, MoneyReturn, TightSet
from .state import Bid, State
from .tight import search_tight_set

Timed = list[tuple[Q, Bid]]


class Race(NamedTuple):
    """x* with its tight set, and the earliest segments of each other kind with their x."""

    x_star: Q
    tight: Nodes
    best: Q
    entries: Timed
    deallocations: Timed
    returns: Timed

    @property
    def x(self) -> Q:
        """Where the rise ends."""
        return min([self.x_star, *(x for x, _ in self.entries + self.deallocations + self.returns)])

    def contenders(self) -> Iterator[Contender]:
        yield Contender(TightSet.kind, fraction(self.x_star), *self.tight, None)
        kinds = {
            EdgeEntry.kind: self.entries,
            Deallocation.kind: self.deallocations,
            MoneyReturn.kind: self.returns,
        }
        for kind, timed in kinds.items():
            for x, s in timed:
                goods = () if s.good == MONEY else (s.good,)
                yield Contender(kind, fraction(x), goods, (s.buyer,), s.segment)


def race(state: State) -> Race:
    """An active buyer's α falls as 1/x, and so does the bang per buck of a segment on an active good."""
    goods, buyers = set(state.active.goods), set(state.active.buyers)
    network = state.network(state.active)
    *_, last = search_tight_set(network, state.worth(state.active.goods))
    found = last.flow.network
    spent_out = tuple(i for i in network.sink if found.sink.get(i) == network.sink[i])

    with_room = [
        s for i in state.active.buyers for s in state.bids_of[i] if s.good not in goods and state.room(s)
    ]
    rising = [(state.alpha[s.buyer] / state.bang(s), s) for s in with_room]
    allocated = [s for j in state.active.goods for s in state.bids_on[j] if s in state.used]
    falling = [(state.bang(s) / state.alpha[s.buyer], s) for s in allocated if s.buyer not in buyers]
    return Race(
        last.x,
        Nodes(tuple(found.source), spent_out),
        total(found.sink.values()),
        entries=_earliest(timed for timed in rising if timed[1].good != MONEY),
        deallocations=_earliest(falling),
        returns=_earliest(timed for timed in rising if timed[1].good == MONEY),
    )


def _earliest(candidates: Iterable[tuple[Q, Bid]]) -> Timed:
    timed = list(candidates)
    first = min((x for x, _ in timed), default=None)
    return [(x, s) for x, s in timed if x == first]
