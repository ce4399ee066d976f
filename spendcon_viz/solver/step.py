"""An event with the state after it, in the numbers that users see."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from math import sqrt
from typing import TYPE_CHECKING, Any, TypeVar

from ..model.demand import bang_per_buck
from ..model.errors import MarketError
from ..model.frozen_dict import Frozen
from ..model.market import MONEY, Market, Segment
from ..model.network import Edge, Flow, Network, Nodes, max_flow, without
from ..model.numbers import Number, Q, fraction, rational, total
from ..text.digits import brief
from ..text.phrases import listing
from ..text.signatures import plain_signature
from ..text.spelling import spell, usd
from ..text.table import Table, Tabular
from .balanced import Split, balance, balanced_flow
from .cache import Cache, depends_on
from .events import Event, MoneyReturn, PriceRise
from .snapshot import Snapshot, snapshot
from .surplus import rebalanced
from .tight import Probe, search_tight_set

if TYPE_CHECKING:
    import networkx as nx

K = TypeVar("K")
_ZERO = Q(0)
_FEW_BUYERS = 12  # up to here the whole flow, which a picture needs anyway, costs little more
_NETWORK = ("price", "allocated", "leftover", "edges")  # the parts of a snapshot that make up N
_fraction = lru_cache(4096)(fraction)  # most numbers were also in the step before


def _shown(numbers: Mapping[K, Q]) -> Frozen[K, Fraction]:
    return Frozen({key: _fraction(q) for key, q in numbers.items()})


@plain_signature
@dataclass(frozen=True, repr=False, eq=False)
class Step(Tabular):
    """One moment of a run: an event, and the state of the market just after it.

    Attributes:
        event, kind: what happened, and its name, such as "tight_set".
        index, phase, line: its place in the run, its phase, and its line of `run.pseudocode`.
        prices, worth, allocated: by good, the price per unit, p(j) = price × supply, and a(j).
        leftover, returned, alpha: by buyer, m(i), the money returned, and α(i).
        edges, used: the segment behind each (good, buyer), and dollars by (buyer, segment).
        active, frozen, min_cut: each has `goods` and `buyers`. `min_cut` is the side of s.
        surplus, norm_squared, norm: γ under a balanced flow, ‖γ‖², and ‖γ‖ as a float.
        market, network, flow: the market, the capacities of N(p, a, s), and a balanced flow.

    >>> step = sv.trace(sv.load("tight_set"), 1)[2]
    >>> step.kind, step.prices, step.surplus
    ('price_rise', {'apples': 2, 'pears': 2}, {'Bakery': 0, 'Café': 3})
    """

    market: Market
    index: int
    event: Event
    line: int
    phase: int
    _snapshot: Snapshot
    _cache: Cache

    @property
    def kind(self) -> str:
        """The event's name, such as "tight_set"."""
        return self.event.kind

    @depends_on("price")
    def prices(self) -> Mapping[str, Fraction]:
        """The price of one unit of each good."""
        return self._by_good(self._snapshot.price.unpack())

    @depends_on("price")
    def worth(self) -> Mapping[str, Fraction]:
        """The paper's p(j): price times supply."""
        price = self._snapshot.price.unpack()
        return self._by_good({j: price[j] * b for j, b in self._snapshot.state.supply.items()})

    @depends_on("allocated")
    def allocated(self) -> Mapping[str, Fraction]:
        """a(j): the dollars of each good that forced allocations have sold."""
        return self._by_good(self._snapshot.allocated.unpack())

    @depends_on("leftover")
    def leftover(self) -> Mapping[str, Fraction]:
        """m(i): the budget, less what is allocated or returned."""
        return _shown(self._snapshot.leftover.unpack())

    @depends_on("alpha")
    def alpha(self) -> Mapping[str, Fraction]:
        """α(i): the bang per buck of each buyer's current partition."""
        return _shown(self._snapshot.alpha.unpack())

    @depends_on("used")
    def used(self) -> Mapping[tuple[str, Segment], Fraction]:
        """Dollars by (buyer, segment), for allocated segments and returned money."""
        return _shown({(s.buyer, s.segment): amount for s, amount in self._snapshot.used.unpack().items()})

    @depends_on("used")
    def returned(self) -> Mapping[str, Fraction]:
        """The money returned to each buyer."""
        kept = dict.fromkeys(self._snapshot.leftover.keys, _ZERO)
        for s, amount in self._snapshot.used.unpack().items():
            if s.good == MONEY:
                kept[s.buyer] += amount
        return _shown(kept)

    @depends_on("edges")
    def edges(self) -> Mapping[Edge, Segment]:
        """The equality subgraph: the segment behind each (good, buyer)."""
        return Frozen({edge: s.segment for edge, s in self._snapshot.edges.unpack().items()})

    @property
    def active(self) -> Nodes:
        """The goods whose prices may rise, and their buyers."""
        return self._snapshot.active

    @property
    def frozen(self) -> Nodes:
        """All that is not active."""
        return without(Nodes(tuple(self.market.goods), self._snapshot.leftover.keys), self.active)

    @depends_on(*_NETWORK)
    def _network(self) -> Network:
        """N in the solver's numbers, without the goods that nobody wants."""
        return self._snapshot.restore().network()

    @depends_on(*_NETWORK)
    def network(self) -> Network:
        """N(p, a, s), as capacities. A good that nobody wants has capacity 0."""
        return Network(self._by_good(self._network.source), _shown(self._network.edges), self.leftover)

    @depends_on(*_NETWORK)
    def flow(self) -> Flow:
        """A balanced flow in N."""
        found = balanced_flow(self._network)
        return Flow(self.network, _shown(found.edges), self._by_good({}), _shown(found.surplus))

    @depends_on(*_NETWORK)
    def surplus(self) -> Mapping[str, Fraction]:
        """γ(i) under a balanced flow."""
        if len(self.market.buyers) <= _FEW_BUYERS:
            return self.flow.surplus
        self._cache.balanced = found = rebalanced(self._network, self._cache.balanced)
        return _shown(found.surplus)

    @depends_on(*_NETWORK)
    def min_cut(self) -> Nodes:
        """What lies with s in the maximal min-cut of N."""
        return self.network.rest(self.flow.sink_side())

    @depends_on(*_NETWORK)
    def norm_squared(self) -> Fraction:
        """‖γ‖², which is rational."""
        return fraction(total(Q(gamma) ** 2 for gamma in self.surplus.values()))

    @property
    def norm(self) -> float:
        """‖γ‖, for drawing."""
        return sqrt(self.norm_squared)

    def bang_per_buck(self, segment: Segment) -> Fraction:
        """The utility that a dollar buys on a segment, at this step's prices.

        Parameters:
            segment: a segment for one of the market's goods, or for money.

        >>> last = sv.trace(sv.load("clog"))[-1]
        >>> print(last.bang_per_buck(sv.Segment("men's clog", rate=2)))
        5/6
        """
        return bang_per_buck(segment, self.prices)

    def graph(self) -> "nx.DiGraph[Any]":
        """The network N of §5.1 as a networkx graph, with a `capacity` and a `flow` on each edge.

        Its nodes are "s", ("good", name), ("buyer", name) and "t".

        >>> graph = sv.trace(sv.load("tight_set"))[0].graph()
        >>> graph.edges[("buyer", "Café"), "t"]
        {'capacity': Fraction(5, 1), 'flow': Fraction(1, 2)}
        """
        import networkx as nx

        net, flow = self.network, self.flow
        graph: nx.DiGraph[Any] = nx.DiGraph()
        for j, c in net.source.items():
            graph.add_edge("s", ("good", j), capacity=c, flow=c)
        for (j, i), c in net.edges.items():
            graph.add_edge(("good", j), ("buyer", i), capacity=c, flow=flow.edges[j, i])
        for i, m in net.sink.items():
            graph.add_edge(("buyer", i), "t", capacity=m, flow=m - flow.surplus[i])
        return graph

    def tight_search(self) -> tuple[Probe, ...]:
        """The guesses by which §8 finds how far the active prices can rise, for `sv.play`.

        For a price rise, it is the search made before the rise. The last guess is x*.

        >>> rise = sv.trace(sv.load("tight_set"), 1).find("price_rise")[0]
        >>> print(*(guess.x for guess in rise.tight_search()))
        7 4
        """
        step = self.at(Fraction(1)) if isinstance(self.event, PriceRise) else self
        network = step.network.induced(*step.active)
        if any(max_flow(network).unsold.values()):  # an active good still relies on a frozen buyer
            return ()
        return tuple(search_tight_set(network, step.worth))

    def balancing(self) -> tuple[Split, ...]:
        """The calls by which §10.1 finds this step's balanced flow, in order, for `sv.play`.

        >>> first = sv.trace(sv.load("tight_set"))[0]
        >>> print(*(call.level for call in first.balancing()))
        4 3/2 9/2
        """
        return tuple(balance(self.network))

    def at(self, x: Number) -> "Step":
        """The state of the market part of the way through this price rise, as a step.

        Parameters:
            x: the factor on the active prices, from 1 (before the rise) to `event.x` (after it).

        >>> rise = sv.trace(sv.load("tight_set"), 1).find("price_rise")[0]
        >>> rise.at(1).prices, rise.at(3).prices
        ({'apples': 1/2, 'pears': 1/2}, {'apples': 3/2, 'pears': 3/2})
        """
        x = rational(x, "x")
        if not isinstance(self.event, PriceRise) or not 1 <= x <= self.event.x:
            raise MarketError(f"step {self.index} is not a price rise that passes x = {brief(x)}.")
        state = self._snapshot.restore()
        state.multiply(Q(x) / Q(self.event.x))
        return replace(self, event=replace(self.event, x=x), _snapshot=snapshot(state, self._snapshot))

    def _by_good(self, numbers: Mapping[str, Q]) -> Frozen[str, Fraction]:
        """With 0 for the goods that nobody wants."""
        return Frozen({j: _fraction(numbers.get(j, _ZERO)) for j in self.market.goods})

    def _key(self) -> tuple[object, ...]:
        return self.index, self.event, self.prices, self.used, self.edges, self.active, self.market

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Step) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash((self.index, self.event))

    @property
    def summary(self) -> str:
        """Who and what the event is about, in a few words."""
        event = self.event
        segment = getattr(event, "segment", None)
        facts = [listing(event.buyers), str(segment) if segment else listing(event.goods)]
        for name, symbol in (("x", "x"), ("delta", "δ")):
            if (number := getattr(event, name, None)) is not None:
                facts.append(f"{symbol} = {brief(number)}".replace("= ≈", "≈ "))
        if isinstance(event, MoneyReturn):
            facts.append(spell(usd(event.amount), decimals=False))
        return "; ".join(filter(None, facts))

    def parts(self) -> Iterator[Table | str]:
        def side(name: str, active: tuple[str, ...]) -> str:
            return "active" if name in active else "frozen"

        yield f"Step {self.index}: {self.kind.replace('_', ' ')}. {self.summary}".strip()
        yield Table(
            ["good", "is", "price", "worth $", "allocated $"],
            [
                [j, side(j, self.active.goods), p, self.worth[j], self.allocated[j]]
                for j, p in self.prices.items()
            ],
        )
        yield Table(
            ["buyer", "is", "α", "left over $", "returned $", "surplus $"],
            [
                [i, side(i, self.active.buyers), self.alpha[i], m, self.returned[i], self.surplus[i]]
                for i, m in self.leftover.items()
            ],
        )
        yield Table(
            ["edge from", "to", "flow $", "capacity $"],
            [[*edge, self.flow.edges[edge], c] for edge, c in self.network.edges.items()],
        )
