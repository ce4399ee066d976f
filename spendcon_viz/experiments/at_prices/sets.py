"""The network at any prices, and both sides of Lemma 3 for each set of its goods (§5.1)."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from ...model.demand import demand, read_prices
from ...model.errors import MarketError
from ...model.market import Market
from ...model.network import Network
from ...model.numbers import Number, fraction, total
from ...model.verify import network_at
from ...text.phrases import listing


class Sides(NamedTuple):
    """A set S of `goods`, with p(S) − a(S), which it has `to_sell`, and best(S)."""

    goods: tuple[str, ...]
    to_sell: Fraction
    best: Fraction


def forced_network(market: Market, prices: Mapping[str, Number]) -> Network:
    """N for `market` at `prices`, with every forced segment allocated.

    >>> forced_network(sv.load("next_partition"), {"apples": 3}).sink
    {'Bakery': Fraction(3, 1)}
    """
    net = network_at(market, read_prices(market, prices), demand(market, prices))
    if cheap := [j for j, rest in net.source.items() if rest < 0]:
        raise MarketError(f"there is no network: the forced dollars exceed the worth of {listing(cheap)}.")
    return Network(
        {j: fraction(c) for j, c in net.source.items()},
        {edge: fraction(c) for edge, c in net.edges.items()},
        {i: fraction(m) for i, m in net.sink.items()},
    )


def sides(network: Network, goods: tuple[str, ...]) -> Sides:
    """Both sides of Lemma 3 for these `goods` of `network`.

    >>> sides(Network({"tea": 3}, {("tea", "Ann"): 4}, {"Ann": 9}), ("tea",))
    Sides(goods=('tea',), to_sell=3, best=4)
    """
    return Sides(goods, total(network.source[j] for j in goods), network.best(goods))


def every_set(network: Network) -> Iterator[Sides]:
    """The `sides` of each non-empty set of goods in `network`, smallest sets first."""
    for size in range(1, len(network.source) + 1):
        for goods in combinations(network.source, size):
            yield sides(network, goods)
