"""Lesson 2: the network N at given prices, the two invariants, and tight sets."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import combinations

from ..model.demand import demand, read_prices
from ..model.errors import MarketError
from ..model.market import Buyer, Market, Segment
from ..model.network import Network, flow_of, max_flow
from ..model.numbers import Number, in_dollars, total
from ..model.table import Table, listing
from ..model.verify import network_at
from ..views.draw.scene import Scene, beside, label, resolved, stacked
from ..views.draw.still import Still, still
from ..views.draw.theme import LARGE, font
from ..views.graph.diagram import of_flow
from ..views.graph.network import NetworkView
from ..views.graph.rows import for_networks
from ..views.player.ladder import Rung, ladder
from .exercise import Exercises, Feedback, names, number, numbers, read

__all__ = ["check", "fruit", "invariant1", "network", "practice", "sets"]

Prices = Mapping[str, Number]
check = Exercises()
_LINE = 24  # the height of a line of heading
fruit = Market(
    {"apples": 1, "pears": 1, "plums": 1},
    [
        Buyer("Bakery", 10, [Segment("apples", 1), Segment("pears", 1)]),
        Buyer(
            "Café",
            24,
            [Segment("apples", 4, 4), Segment("apples", 1), Segment("pears", 2, 2), Segment("plums", 3, 20)],
        ),
    ],
)
_PRACTICE = Network(
    {j: Fraction(c) for j, c in {"figs": 3, "limes": 4, "dates": 3, "grapes": 2}.items()},
    {
        (j, i): Fraction(c)
        for i, hers in {
            "Bakery": {"figs": 4, "limes": 3},
            "Café": {"limes": 2, "dates": 6},
            "Deli": {"dates": 3, "grapes": 2},
        }.items()
        for j, c in hers.items()
    },
    {i: Fraction(m) for i, m in {"Bakery": 5, "Café": 6, "Deli": 9}.items()},
)


def _network(prices: Prices) -> Network:
    """N for the fruit market, with every forced segment allocated."""
    net = network_at(fruit, read_prices(fruit, prices), demand(fruit, prices))
    if cheap := [j for j, rest in net.source.items() if rest < 0]:
        raise MarketError(f"there is no network: the forced dollars exceed the worth of {listing(cheap)}.")
    return net


def _subsets(net: Network) -> Iterator[tuple[tuple[str, ...], Fraction]]:
    """Each set of goods, with its p(S) − a(S)."""
    for size in range(1, len(net.source) + 1):
        for goods in combinations(net.source, size):
            yield goods, total(net.source[j] for j in goods)


def _headed(title: str, verdict: str, good: bool, scene: Scene) -> Scene:
    """The scene under its title, and a verdict that is good or bad."""
    style, sign = font("ink" if good else "fault", bold=True), "✓" if good else "✗"
    lines = (
        label("title", font(size=LARGE), 0, _LINE / 2, title, scene.width),
        label("verdict", style, 0, 3 * _LINE / 2, f"{sign} {verdict}", scene.width),
    )
    return stacked([Scene(scene.width, 2 * _LINE, lines), scene])


def _title(prices: Prices) -> str:
    return listing(f"{j} {in_dollars(read(prices[j]))}" for j in fruit.goods).capitalize()


def network(prices: Prices, other: Prices | None = None) -> Still:
    """A max-flow in the fruit market's N at these prices, and under it at the `other` ones."""
    panels, words = [], []
    for each in [prices] if other is None else [prices, other]:
        net = _network(each)
        flow = max_flow(net)
        unsold, surplus = (total(room.values()) for room in (flow.unsold, flow.surplus))
        verdict = f"{in_dollars(unsold)} of fruit is unsold" if unsold else "Everything sells"
        verdict += (
            f"; the surplus is {in_dollars(surplus)}." if unsold or surplus else "; no surplus. Equilibrium."
        )
        layout = for_networks(net)
        scene = NetworkView(layout)(of_flow(flow, layout.rows, flow.source_side() if unsold else None))
        panels.append(resolved(_headed(_title(each), verdict, not unsold, resolved(scene, ["cut"]))))
        words.append(f"{_title(each)}: {verdict}")
    return still(stacked(panels), " ".join(words))


def invariant1(prices: Prices, other: Prices) -> Still:
    """The café's allocation and α at `prices`, and the same allocation and α at the `other` ones."""
    first, panels, words = demand(fruit, prices)["Café"], [], []
    for each in (prices, other):
        now, rungs = demand(fruit, each)["Café"], []
        for s in first.buyer.usable:
            bang, held = now.bang_per_buck(s), s in first.forced
            wrong = bang < first.alpha if held else bang > first.alpha
            rungs.append(Rung(s, bang, first.buyer.value(s) * held, lit=wrong))
        holds = not any(rung.lit for rung in rungs)
        verdict = "Invariant 1 holds." if holds else "Invariant 1 is broken."
        scene = resolved(ladder(first.buyer, first.alpha, rungs), decimals=False)
        panels.append(_headed(_title(each), verdict, holds, scene))
        words.append(f"{_title(each)}: {verdict}")
    return still(beside(panels, 0), " ".join(words))


def sets(prices: Prices) -> Table:
    """Both sides of Lemma 3 for every set of the fruit market's goods."""
    net = _network(prices)
    rows = [(S, need, net.best(S)) for S, need in _subsets(net)]
    return Table(
        ["S", "Γ(S)", "p(S) − a(S)", "best(S)", ""],
        [
            [
                ", ".join(S),
                ", ".join(net.offered(S)),
                need,
                best,
                "✗ too dear" * (need > best) + "◀ tight" * (need == best),
            ]
            for S, need, best in rows
        ],
    )


def practice() -> Still:
    """The network of the exercises, with capacities only."""
    edges = "; ".join(f"{j} to {i} {c}" for (j, i), c in _PRACTICE.edges.items())
    ends = (", ".join(f"{n} {c}" for n, c in side.items()) for side in (_PRACTICE.source, _PRACTICE.sink))
    words = "From s: {}. Into t: {}. Edges: {}.".format(*ends, edges)
    layout = for_networks(_PRACTICE)
    return still(NetworkView(layout, flows=False)(of_flow(flow_of(_PRACTICE, {}), layout.rows)), words)


@check.add
def _capacities(answer: object) -> Feedback:
    net = _network({"apples": 8, "pears": 4, "plums": 18})
    return numbers(
        answer,
        {**net.source, **net.sink},
        "Each forced dollar comes off twice: from the good's worth, and from the buyer's budget.",
        "Find each buyer's forced segments first. A flexible one is an edge, and comes off nothing.",
    )


@check.add
def _best(answer: object) -> Feedback:
    goods = ("limes", "dates")
    offered = _PRACTICE.offered(goods)
    return number(
        answer,
        _PRACTICE.best(goods),
        "One buyer is held back by her money, and two by their edges.",
        "For each buyer, take the smaller of her money and her edges from these two goods.",
        {
            sum(
                offered.values(), Fraction(0)
            ): "That adds up the edges. Can every buyer afford to fill hers?",
            sum(
                (_PRACTICE.sink[i] for i in offered), Fraction(0)
            ): "That is all their money. Can the edges carry it?",
        },
    )


@check.add
def _largest_tight(answer: object) -> Feedback:
    return names(
        answer,
        {j for goods, need in _subsets(_PRACTICE) if need == _PRACTICE.best(goods) for j in goods},
        _PRACTICE.source,
        "It is the union of two smaller tight sets, as Lemma 4 allows.",
        "A set can be tight though none of its goods is tight alone, and it need not be connected.",
    )
