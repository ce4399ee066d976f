"""Networks of the form s → goods → buyers → t, with their max-flows and min-cuts (§5.1).

The code works on Q and on Fraction alike, and answers in the type that it is given.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..text.signatures import plain_signature
from .errors import MarketError, quoted, unknown
from .numbers import Q, total

Edge = tuple[str, str]  # (good, buyer)


class Nodes(NamedTuple):
    """Some goods and some buyers, such as one side of a cut.

    Attributes:
        goods, buyers: their names, kept apart because a good and a buyer may share one.

    >>> sv.trace(sv.load("tight_set"), 1).find("freeze")[0].frozen
    Nodes(goods=('apples',), buyers=('Bakery',))
    """

    goods: tuple[str, ...]
    buyers: tuple[str, ...]


def without(nodes: Nodes, others: Nodes) -> Nodes:
    goods, buyers = set(others.goods), set(others.buyers)
    return Nodes(
        tuple(j for j in nodes.goods if j not in goods), tuple(i for i in nodes.buyers if i not in buyers)
    )


@plain_signature
@dataclass(frozen=True)
class Network:
    """The capacities of a network s → goods → buyers → t, such as a step's N (§5.1).

    Attributes:
        source: {good j: capacity of (s, j)}.
        edges: {(good j, buyer i): capacity of (j, i)}.
        sink: {buyer i: capacity of (i, t)}.

    >>> sv.trace(sv.load("tight_set"))[0].network.sink
    {'Bakery': 2, 'Café': 5}
    """

    source: Mapping[str, Q]
    edges: Mapping[Edge, Q]
    sink: Mapping[str, Q]

    @cached_property
    def _adjacent(self) -> tuple[dict[str, list[str]], dict[str, list[str]]]:
        buyers_of: dict[str, list[str]] = {j: [] for j in self.source}
        goods_of: dict[str, list[str]] = {i: [] for i in self.sink}
        for j, i in self.edges:
            buyers_of[j].append(i)
            goods_of[i].append(j)
        return buyers_of, goods_of

    def induced(self, goods: Iterable[str], buyers: Iterable[str]) -> "Network":
        """The sub-network on these goods and buyers."""
        source, sink = {j: self.source[j] for j in goods}, {i: self.sink[i] for i in buyers}
        return Network(source, {e: c for e, c in self.edges.items() if e[0] in source and e[1] in sink}, sink)

    def offered(self, goods: Collection[str]) -> dict[str, Q]:
        """c(S; i) for each buyer i in Γ(S), the neighbourhood of the set S of goods."""
        offer: dict[str, Q] = {}
        for j in goods:
            for i in self._adjacent[0][j]:
                offer[i] = offer.get(i, 0) + self.edges[j, i]
        return offer

    def best(self, goods: Collection[str]) -> Q:
        """The most money that the buyers can send to a set S of goods: best(S) of §5.1.

        Parameters:
            goods: the names in S, as a list or a set.

        >>> print(sv.trace(sv.load("tight_set"))[0].network.best(["apples", "pears"]))
        7
        """
        if not isinstance(goods, Iterable) or (isinstance(goods, str) and not set(goods) <= set(self.source)):
            raise MarketError(f"goods: expected a list of names, found {quoted(goods)}.")
        goods = list(goods)
        for j in goods:
            if not isinstance(j, str) or j not in self.source:
                raise MarketError(unknown("good", j, self.source))
        return total(min(self.sink[i], c) for i, c in self.offered(goods).items())

    def reach(self, start: Nodes, right: Callable[[Edge], object], left: Callable[[Edge], object]) -> Nodes:
        """All that is reached by crossing edges from good to buyer where `right`, and back where `left`."""
        buyers_of, goods_of = self._adjacent
        goods: set[str] = set()
        buyers: set[str] = set()
        new_goods, new_buyers = set(start.goods), set(start.buyers)
        while new_goods or new_buyers:
            goods |= new_goods
            buyers |= new_buyers
            new_goods, new_buyers = (
                {j for i in new_buyers for j in goods_of[i] if j not in goods and left((j, i))},
                {i for j in new_goods for i in buyers_of[j] if i not in buyers and right((j, i))},
            )
        return Nodes(tuple(j for j in self.source if j in goods), tuple(i for i in self.sink if i in buyers))

    def rest(self, nodes: Nodes) -> Nodes:
        """The other side of a cut."""
        return without(Nodes(tuple(self.source), tuple(self.sink)), nodes)


@dataclass(frozen=True)
class Flow:
    """The flow on each edge, and the room that it leaves on (s, j) and on (i, t)."""

    network: Network
    edges: dict[Edge, Q]
    unsold: dict[str, Q]
    surplus: dict[str, Q]

    def _has_room(self, edge: Edge) -> bool:
        return self.edges[edge] < self.network.edges[edge]

    def reaching(self, buyers: Iterable[str]) -> Nodes:
        """The goods and buyers with a residual path to one of `buyers`."""
        return self.network.reach(Nodes((), tuple(buyers)), right=self.edges.get, left=self._has_room)

    def reached_from(self, start: Nodes) -> Nodes:
        """The goods and buyers with a residual path from one of `start`."""
        return self.network.reach(start, right=self._has_room, left=self.edges.get)

    def sink_side(self) -> Nodes:
        """What lies with t in the maximal min-cut."""
        return self.reaching(i for i, left in self.surplus.items() if left)

    def source_side(self) -> Nodes:
        """What lies with s in the minimal min-cut."""
        return self.reached_from(Nodes(tuple(j for j, left in self.unsold.items() if left), ()))


def flow_of(network: Network, edges: Mapping[Edge, Q]) -> Flow:
    """The flow that puts these amounts on these edges, and nothing on the others."""
    unsold, surplus = dict(network.source), dict(network.sink)
    for (j, i), amount in edges.items():
        unsold[j] -= amount
        surplus[i] -= amount
    zero = 0 * next(iter(network.edges.values()), Q(0))
    return Flow(network, {**dict.fromkeys(network.edges, zero), **edges}, unsold, surplus)


def max_flow(network: Network, start: Mapping[Edge, Q] | None = None) -> Flow:
    """A max-flow, by shortest augmenting paths from `start`. No buyer's intake falls below her start."""
    result = flow_of(network, start or {})
    flow, unsold, surplus = result.edges, result.unsold, result.surplus
    capacity, (buyers_of, goods_of) = network.edges, network._adjacent
    stuck: set[str] = set()  # goods with no path to t; no later augmentation gives them one

    def path_from(good: str) -> list[Edge]:
        """Edges from a buyer with surplus back to `good`: by turns one to fill and one to drain."""
        via_buyer: dict[str, str | None] = {good: None}
        via_good: dict[str, str] = {}
        queue = [good]
        for j in queue:
            for i in buyers_of[j]:
                if i not in via_good and flow[j, i] < capacity[j, i]:
                    via_good[i] = j
                    if surplus[i]:
                        path = [(j, i)]
                        while (back := via_buyer[path[-1][0]]) is not None:
                            path += [(path[-1][0], back), (via_good[back], back)]
                        return path
                    for k in goods_of[i]:
                        if k not in via_buyer and k not in stuck and flow[k, i]:
                            via_buyer[k] = i
                            queue.append(k)
        stuck.update(via_buyer)
        return []

    # Most paths are a single edge and need no search, if the goods with the least choice go first.
    goods = sorted(network.source, key=lambda j: len(buyers_of[j]))
    for good in goods:
        for buyer in buyers_of[good]:
            if surplus[buyer] and unsold[good]:
                amount = min(unsold[good], surplus[buyer], capacity[good, buyer] - flow[good, buyer])
                flow[good, buyer] += amount
                unsold[good] -= amount
                surplus[buyer] -= amount
    for good in goods:
        while unsold[good] and good not in stuck and (path := path_from(good)):
            buyer, fill, drain = path[0][1], path[::2], path[1::2]
            room = [capacity[e] - flow[e] for e in fill] + [flow[e] for e in drain]
            amount = min(unsold[good], surplus[buyer], *room)
            for e in fill:
                flow[e] += amount
            for e in drain:
                flow[e] -= amount
            unsold[good] -= amount
            surplus[buyer] -= amount
    return result
