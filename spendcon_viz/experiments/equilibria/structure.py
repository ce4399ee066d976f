"""The structure of an equilibrium: which segments are full, which are empty, and a forest of the rest."""

from fractions import Fraction
from typing import NamedTuple

import networkx as nx

from ...model.market import MONEY
from ...model.numbers import Q
from ...solver.solve import solve
from .perturb import Parameter, numbered, parameters

Node = tuple[str, str]  # ("good", name) or ("buyer", name)
_ROOT = ("good", MONEY)


class Link(NamedTuple):
    """A segment, by the names that a Parameter has for it."""

    buyer: str
    good: str
    segment: int


class Structure:
    """The structure of the equilibrium that has the parameter at t > 0."""

    def __init__(self, parameter: Parameter, t: Fraction) -> None:
        self.market = market = parameter.market
        self.numbers: dict[tuple[object, ...], Q]
        self.numbers = {(p.kind, p.buyer, p.good, p.segment): Q(p.value) for p in parameters(market)}
        self.varied = (parameter.kind, parameter.buyer, parameter.good, parameter.segment)
        segments = {Link(i.name, s.good, k): s for i in market.buyers for k, s in numbered(i)}
        for s in segments:
            if segments[s].value is None:  # it must not stop at today's budget when the budget grows
                del self.numbers["value", *s]
        now, result = self.numbers | {self.varied: Q(t)}, solve(parameter.apply(t))

        rate = {s: now["rate", *s] for s in segments}
        value = {s: now.get(("value", *s)) for s in segments}
        self.links = [s for s in segments if rate[s] and value[s] != 0 and result.spending[s.buyer]]
        left = {(i, j): Q(paid) for i, row in result.spending.items() for j, paid in row.items()}
        flow = {}
        for s in sorted(self.links, key=lambda s: -rate[s]):
            paid = left.get(s[:2], Q(0))
            flow[s] = min(paid, value[s] or paid)
            left[s[:2]] = paid - flow[s]

        self.forest = _forest(flow, value)
        used = [s for s in flow if flow[s]]
        for s in sorted(used, key=lambda s: rate[s] / Q(result.prices.get(s.good, Fraction(1)))):
            if not self.forest.degree["buyer", s.buyer]:  # all hers are full or empty: the worst sets α
                self.forest.add_edge(("buyer", s.buyer), ("good", s.good), link=s)
        edges = {s for _, _, s in self.forest.edges(data="link")}
        self.full = {s for s in used if s not in edges}
        self.forest.add_nodes_from(("good", j) for j in market.goods)
        roots = (_ROOT if _ROOT in tree else min(tree) for tree in nx.connected_components(self.forest))
        self.trees = {root: list(nx.bfs_edges(self.forest, root)) for root in roots}

    def at(self, t: Q) -> tuple[dict[str, Q], list[Q]]:
        """The prices that it gives at t. They are the equilibrium if no slack is negative."""
        now = self.numbers | {self.varied: t}
        supply = {("good", j): now["supply", None, j, None] for j in self.market.goods}
        cash = dict.fromkeys(self.forest, Q(0))  # what each node has to pass on along the forest
        cash |= {("buyer", i.name): now["budget", i.name, None, None] for i in self.market.buyers}
        for s in self.full:
            cash["buyer", s.buyer] -= now["value", *s]
            cash["good", s.good] = cash.get(("good", s.good), Q(0)) + now["value", *s]

        price, slacks = {_ROOT: Q(1)}, []  # a buyer's price is that of a unit of utility, 1/α
        for root, edges in self.trees.items():
            tree = {root: Q(1)}
            for parent, child in edges:
                rate = now["rate", *self.forest[parent][child]["link"]]
                tree[child] = tree[parent] * rate if child[0] == "good" else tree[parent] / rate
            worth = {node: p * supply.get(node, 0) for node, p in tree.items()}
            scale = Q(1) if root == _ROOT else Q(sum(cash[node] for node in tree)) / sum(worth.values())
            for node in tree:
                price[node] = tree[node] * scale
                cash[node] -= worth[node] * scale
            for parent, child in reversed(edges):
                cash[parent] += cash[child]
                flow = cash[child] if child[0] == "buyer" else -cash[child]
                limit = now.get(("value", *self.forest[parent][child]["link"]))
                slacks += [flow] if limit is None else [flow, limit - flow]
        for s in self.links:
            gain = now["rate", *s] * price["buyer", s.buyer] - price["good", s.good]
            slacks.append(gain if s in self.full else -gain)
        return {j: price["good", j] for j in self.market.goods}, slacks


def _forest(flow: dict[Link, Q], value: dict[Link, Q | None]) -> "nx.Graph[Node]":
    """The partly filled segments, after `flow` has been pushed round their cycles until none is left."""
    while True:
        graph: nx.Graph[Node] = nx.Graph()
        graph.add_nodes_from(("buyer", s.buyer) for s in flow)
        graph.add_edges_from(
            (("buyer", s.buyer), ("good", s.good), {"link": s}) for s in flow if flow[s] not in (0, value[s])
        )
        if not (cycles := nx.cycle_basis(graph)):
            return graph
        links = [graph[u][v]["link"] for u, v in nx.utils.pairwise(cycles[0], cyclic=True)]
        fill, drain = links[::2], links[1::2]
        amount = min([flow[s] for s in drain] + [v - flow[s] for s in fill if (v := value[s])])
        for s in links:
            flow[s] += amount if s in fill else -amount
