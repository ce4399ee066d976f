"""Balanced flows by divide and conquer (§10.1)."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..model.errors import MarketError
from ..model.network import Edge, Flow, Network, Nodes, flow_of, max_flow
from ..model.numbers import Q, total


@dataclass(frozen=True)
class Split:
    """One call of the recursion. `flow` is a max-flow in N′, where each buyer holds back `level`.

    `rich` is the t-side of the maximal min-cut, and is empty in Case 1.
    `settled` is what this call adds to the balanced flow.
    """

    depth: int
    network: Network
    level: Q
    flow: Flow
    rich: Nodes
    settled: dict[Edge, Q]


def balanced_flow(network: Network) -> Flow:
    """The max-flow whose surplus vector has the least l2 norm. Invariant 2 must hold."""
    return flow_of(network, {e: f for split in balance(network) for e, f in split.settled.items()})


def balance(network: Network, depth: int = 0) -> Iterator[Split]:
    """Try to leave all buyers the same surplus. If a cut forbids that, balance each side alone."""
    level = _level(network)
    reduced = {i: m - min(m, level) for i, m in network.sink.items()}
    flow = max_flow(Network(network.source, network.edges, reduced))
    if not any(flow.unsold.values()):
        yield Split(depth, network, level, flow, Nodes((), ()), flow.edges)
        return
    rich = flow.sink_side()
    goods, buyers = set(rich.goods), set(rich.buyers)
    crossing = {e: c for e, c in network.edges.items() if e[0] not in goods and e[1] in buyers}  # F
    yield Split(depth, network, level, flow, rich, crossing)
    after = flow_of(network, crossing)
    for side in (network.rest(rich), rich):
        yield from balance(Network(after.unsold, network.edges, after.surplus).induced(*side), depth + 1)


def _level(network: Network) -> Q:
    """The amount to hold back from each buyer, or all she has, so that the rest just pays for the goods."""
    money = sorted(network.sink.values())
    spare = total(money) - total(network.source.values())
    if spare < 0:
        raise MarketError("Invariant 2 is broken: some goods cannot be sold, so there is no balanced flow.")
    for poorer, m in enumerate(money):
        if m * (len(money) - poorer) >= spare:
            break
        spare -= m
    return spare / (len(money) - poorer)
