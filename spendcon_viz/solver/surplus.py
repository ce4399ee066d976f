"""The balanced surplus of a large network, from that of a similar one."""

from collections.abc import Mapping
from typing import NamedTuple

from ..model.network import Network, Nodes
from ..model.numbers import Q
from .balanced import balanced_flow


class Balanced(NamedTuple):
    """A network with its γ."""

    network: Network
    surplus: Mapping[str, Q]


def rebalanced(network: Network, known: Balanced | None) -> Balanced:
    """γ is unique (§10.1), so only the components in which `network` differs from `known` are solved."""
    if known is None:
        return Balanced(network, balanced_flow(network).surplus)
    old = known.network
    edges = [edge for edge, _ in network.edges.items() ^ old.edges.items()]
    goods = [j for j, c in network.source.items() if c != old.source[j]] + [j for j, _ in edges]
    buyers = [i for i, m in network.sink.items() if m != old.sink[i]] + [i for _, i in edges]
    changed = network.reach(Nodes(tuple(goods), tuple(buyers)), right=lambda _: True, left=lambda _: True)
    surplus = balanced_flow(network.induced(*changed)).surplus if changed.buyers else {}
    return Balanced(network, {**known.surplus, **surplus})
