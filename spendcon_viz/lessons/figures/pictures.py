"""What the pictures of several lessons share."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from ...experiments.at_prices.bundles import forced_dollars
from ...model.demand import demand
from ...model.market import Market
from ...model.network import Edge, Network
from ...model.numbers import Number, total
from ...text.spelling import amount
from ...views.draw.scene import Scene, beside, label, resolved, stacked, stretched
from ...views.draw.still import Still, still
from ...views.draw.theme import LARGE, font
from ...views.graph.diagram import Diagram, Link

WIDTH = 820
_LINE = 26  # the height of a heading


def wide(scene: Scene, words: str, layers: tuple[str, ...] = (), decimals: bool = True) -> Still:
    """As `still`, but stretched to the width of a page."""
    return still(stretched(resolved(scene, layers, decimals), WIDTH), words)


def side_by_side(scenes: Iterable[Scene], words: str, decimals: bool = True) -> Still:
    """As `still`, for a row of scenes at their own widths."""
    return still(beside([resolved(scene, (), decimals) for scene in scenes], 0), words, decimals=decimals)


def headed(heading: str, scene: Scene, colour: str = "ink") -> Scene:
    """A resolved `scene` under a line of `heading`."""
    text = label("heading", font(colour, LARGE, bold=True), 2, _LINE / 2, heading, scene.width - 2)
    return stacked([Scene(scene.width, _LINE, (text,)), scene])


def priced(diagram: Diagram, market: Market, prices: Mapping[str, Number]) -> Diagram:
    """The `diagram` of a flow in `market`'s N at `prices`, with the prices and forced segments written in."""
    wants = demand(market, prices)
    exact = next(iter(wants.values())).prices
    forced = forced_dollars(wants)
    held = {
        (j, i): forced.get((good.name, buyer.name), Fraction(0))
        for j, good in enumerate(diagram.goods)
        for i, buyer in enumerate(diagram.buyers)
    }
    goods = [
        good._replace(
            price=amount(exact[good.name]),
            supply=amount(market.goods[good.name]),
            allocated=amount(total(dollars for (j, _), dollars in held.items() if j == k)),
        )
        for k, good in enumerate(diagram.goods)
    ]
    buyers = [
        buyer._replace(
            alpha=amount(wants[buyer.name].alpha),
            allocated=amount(total(dollars for (_, i), dollars in held.items() if i == k)),
        )
        for k, buyer in enumerate(diagram.buyers)
    ]
    links = [Link(j, i, amount(dollars), None) for (j, i), dollars in held.items() if dollars]
    return diagram._replace(goods=tuple(goods), buyers=tuple(buyers), links=(*diagram.links, *links))


def network_of(source: Mapping[str, int], edges: Mapping[Edge, int], sink: Mapping[str, int]) -> Network:
    """An example network, from whole capacities."""
    return Network(
        {j: Fraction(c) for j, c in source.items()},
        {edge: Fraction(c) for edge, c in edges.items()},
        {i: Fraction(c) for i, c in sink.items()},
    )
