"""What both algorithms keep: prices, allocations, each buyer's α and the equality subgraph (§5)."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..model.market import MONEY, Market, Segment
from ..model.network import Edge, Network, Nodes
from ..model.numbers import Q


@dataclass(frozen=True, eq=False, slots=True)
class Bid:
    """A segment with its buyer, in the solver's fast numbers."""

    buyer: str
    good: str
    rate: Q
    value: Q
    segment: Segment


class State:
    """Invariant 1 in terms of α: used segments have bang per buck ≥ α(i), and unfilled ones ≤ α(i)."""

    def __init__(self, market: Market) -> None:
        """The initialisation of §6, scaled down so that it suits fractional budgets and values."""
        self.supply = {j: Q(b) for j, b in market.wanted.items()}
        self.bids_of = {
            i.name: [Bid(i.name, s.good, Q(s.rate), Q(i.value(s)), s) for s in i.usable]
            for i in market.buyers
        }
        bids = [s for own_bids in self.bids_of.values() for s in own_bids]
        self.bids_on: dict[str, list[Bid]] = {j: [] for j in [*self.supply, MONEY]}
        for s in bids:
            self.bids_on[s.good].append(s)

        self.leftover = {i.name: Q(i.budget) for i in market.buyers}  # m(i)
        self.allocated = dict.fromkeys([*self.supply, MONEY], Q(0))  # a(j)
        self.used: dict[Bid, Q] = {}  # allocated segments, and money returned
        self.active = Nodes(tuple(self.supply), tuple(self.leftover))

        n = max(len(market.goods), len(market.buyers))
        worth = min([Q(1), *filter(None, self.leftover.values()), *(s.value for s in bids)]) / n
        self.price = {j: worth / b for j, b in self.supply.items()} | {MONEY: Q(1)}
        self.alpha = {i: max(map(self.bang, own_bids), default=Q(0)) for i, own_bids in self.bids_of.items()}
        for j in self.supply:  # a good that is nobody's favourite gets cheaper until it is somebody's
            self.price[j] = max(s.rate / self.alpha[s.buyer] for s in self.bids_on[j])
        self.lowered = tuple(j for j, b in self.supply.items() if self.price[j] * b < worth)
        self.edges: dict[Edge, Bid] = {
            (s.good, s.buyer): s for s in bids if s.good != MONEY and self.bang(s) == self.alpha[s.buyer]
        }

    def bang(self, s: Bid) -> Q:
        """Bang per buck."""
        return s.rate / self.price[s.good]

    def room(self, s: Bid) -> Q:
        """The part of a segment's value that is not yet allocated or returned."""
        return s.value - self.used[s] if s in self.used else s.value

    def current(self, i: str) -> list[Bid]:
        """What is still open of Q(i), the buyer's current partition."""
        return [s for s in self.bids_of[i] if self.bang(s) == self.alpha[i] and self.room(s)]

    def spend(self, s: Bid, amount: Q) -> None:
        """Commit dollars to a segment. A negative amount takes them back."""
        self.allocated[s.good] += amount
        self.leftover[s.buyer] -= amount
        if total := self.used.pop(s, 0) + amount:
            self.used[s] = total

    def multiply(self, x: Q) -> None:
        """Raise the active prices by the factor x."""
        for j in self.active.goods:
            self.price[j] *= x
        for i in self.active.buyers:
            self.alpha[i] /= x

    def worth(self, goods: Iterable[str]) -> dict[str, Q]:
        """The paper's p(j), which is the price of a good's whole supply."""
        return {j: self.price[j] * self.supply[j] for j in goods}

    def network(self, nodes: Nodes | None = None) -> Network:
        """N(p, a, s), or the part of it on `nodes`."""
        goods, buyers = nodes or (self.supply, self.leftover)
        source = {j: p - self.allocated[j] for j, p in self.worth(goods).items()}
        sink = {i: self.leftover[i] for i in buyers}
        return Network(
            source, {e: s.value for e, s in self.edges.items() if e[1] in sink and e[0] in source}, sink
        )

    def around(self, buyers: Iterable[str]) -> Nodes:
        """The components of the equality subgraph that hold these buyers."""
        found, goods = dict.fromkeys(buyers), {}
        queue = list(found)
        for i in queue:
            for s in self.bids_of[i]:
                if s.good not in goods and (s.good, i) in self.edges:
                    goods[s.good] = True
                    for t in self.bids_on[s.good]:
                        if t.buyer not in found and (s.good, t.buyer) in self.edges:
                            found[t.buyer] = None
                            queue.append(t.buyer)
        return Nodes(
            tuple(j for j in self.supply if j in goods), tuple(i for i in self.leftover if i in found)
        )
