"""Freeze, slowed down: the active nodes, by the length of their residual path to t (§7)."""

from collections.abc import Iterator
from typing import NamedTuple

from ...model.network import Edge, Flow, Nodes


class Round(NamedTuple):
    """The nodes that one round `finds`, and the `edges` by which they reach those found before."""

    finds: Nodes
    edges: tuple[Edge, ...]


def rounds(flow: Flow) -> Iterator[Round]:
    """The search backward from t in the residual graph of a max-`flow`: buyers and goods by turns.

    >>> from spendcon_viz.model.network import Network, max_flow
    >>> flow = max_flow(Network({"tea": 3}, {("tea", "Ann"): 4}, {"Ann": 9}))
    >>> [tuple(each.finds) for each in rounds(flow)]
    [((), ('Ann',)), (('tea',), ())]
    """
    found = Round(Nodes((), tuple(i for i, left in flow.surplus.items() if left)), ())
    goods: set[str] = set()
    buyers: set[str] = set()
    while any(found.finds):
        yield found
        goods.update(found.finds.goods)
        buyers.update(found.finds.buyers)
        capacities = flow.network.edges.items()
        room = [(j, i) for (j, i), c in capacities if i in buyers and j not in goods and flow.edges[j, i] < c]
        paid = [(j, i) for (j, i), f in flow.edges.items() if j in goods and i not in buyers and f]
        finds = Nodes(tuple(dict.fromkeys(j for j, _ in room)), tuple(dict.fromkeys(i for _, i in paid)))
        found = Round(finds, (*room, *paid))


def crossing_edges(flow: Flow) -> list[Edge]:
    """The edges that have one end active and the other frozen."""
    active = flow.sink_side()
    return [(j, i) for j, i in flow.edges if (j in active.goods) != (i in active.buyers)]
