"""Improving paths: residual paths from a poorer buyer to a richer one, which Property 1 rules out."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from ...model.errors import MarketError
from ...model.network import Edge, Flow, Network, flow_of
from ...model.numbers import total
from ...text.spelling import spell, usd

Path = tuple[str, ...]  # a buyer, a good, a buyer, and so on to a last buyer


def checked_flow(network: Network, edges: Mapping[Edge, Fraction]) -> Flow:
    """The flow with these payments, if every edge and every buyer can bear them."""
    flow = flow_of(network, edges)
    for (j, i), capacity in network.edges.items():
        if flow.edges[j, i] > capacity:
            raise MarketError(spell(f"the edge from {j} to {i} can carry only {usd(capacity)}."))
    for i, m in network.sink.items():
        if flow.surplus[i] < 0:
            raise MarketError(spell(f"{i} would pay {usd(m - flow.surplus[i])}, and has only {usd(m)}."))
    return flow


def norm_squared(flow: Flow) -> Fraction:
    return total(gamma**2 for gamma in flow.surplus.values())


def improving_paths(flow: Flow) -> Iterator[Path]:
    """A shortest residual path from each buyer, poorest first, to each richer buyer whom she can reach."""
    paid, capacity, surplus = flow.edges, flow.network.edges, flow.surplus
    for start in sorted(surplus, key=surplus.__getitem__):
        paths: list[Path] = [(start,)]
        for path in paths:  # breadth first
            goods = [j for j, i in paid if i == path[-1] and paid[j, i]]
            for j, i in paid:
                if j in goods and paid[j, i] < capacity[j, i] and all(i != found[-1] for found in paths):
                    paths.append((*path, j, i))
        yield from (path for path in paths if surplus[path[-1]] > surplus[start])


def edges_of(path: Path) -> tuple[list[Edge], list[Edge]]:
    """The edges that the path takes backwards, and those that it takes forwards."""
    goods, buyers = path[1::2], path[::2]
    return list(zip(goods, buyers[:-1], strict=True)), list(zip(goods, buyers[1:], strict=True))


def improved(flow: Flow, path: Path) -> tuple[Fraction, Flow]:
    """The shift along the path that lowers the norm most, and the flow after it."""
    paid, (less, more) = dict(flow.edges), edges_of(path)
    level = (flow.surplus[path[-1]] - flow.surplus[path[0]]) / 2
    dollars = min(level, *(paid[e] for e in less), *(flow.network.edges[e] - paid[e] for e in more))
    paid |= {e: paid[e] - dollars for e in less} | {e: paid[e] + dollars for e in more}
    return dollars, flow_of(flow.network, paid)
