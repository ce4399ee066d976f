"""The film of a flow that is improved along one path after another."""

from collections.abc import Iterator
from itertools import islice

from ...experiments.steps.improving import Path, edges_of, improved, improving_paths, norm_squared
from ...model.network import Flow, Nodes
from ...text.phrases import listing
from ...text.spelling import num, usd
from ...views.graph.diagram import Diagram, of_flow
from ...views.graph.rows import for_networks
from ...views.player.diagram_film import Moment, diagram_film
from ...views.player.film import MOST_FRAMES, Film


def improving_film(flow: Flow) -> Film:
    """Shifts along paths need not come to an end, so the film may stop before the flow is balanced."""
    return diagram_film("Improving a flow", list(islice(_moments(flow), MOST_FRAMES)))


def _moments(flow: Flow) -> Iterator[Moment]:
    rows = for_networks(flow.network).rows
    while path := next(improving_paths(flow), ()):
        (less, more), poorer, richer = edges_of(path), path[0], path[-1]
        changes = [f"{i} could pay less for {j}" for j, i in less] + [f"{i} could pay more" for _, i in more]
        words = (
            f"The path {' → '.join(path)} leads from a surplus of {usd(flow.surplus[poorer])} to one of "
            f"{usd(flow.surplus[richer])}. {listing(changes)}."
        )
        yield Moment("path", words, _lit(flow, rows, path))
        dollars, after = improved(flow, path)
        level = after.surplus[poorer] == after.surplus[richer]
        stop = f"{poorer} and {richer} are now level" if level else "That is all that the path can carry"
        words = (
            f"{usd(dollars)} of spending moves from {poorer} to {richer}. {stop}. "
            f"‖γ‖² falls from {num(norm_squared(flow))} to {num(norm_squared(after))}."
        )
        yield Moment("shift", words, _lit(flow := after, rows, path))
    yield Moment("found", "No improving path is left, so this flow is balanced.", _lit(flow, rows, ()))


def _lit(flow: Flow, rows: Nodes, path: Path) -> Diagram:
    diagram = of_flow(
        flow, rows, caption=f"‖γ‖² = {num(norm_squared(flow))}", lit=Nodes(path[1::2], path[::2])
    )
    lit = {(rows.goods.index(j), rows.buyers.index(i)) for side in edges_of(path) for j, i in side}
    return diagram._replace(links=tuple(e._replace(note="") if e[:2] in lit else e for e in diagram.links))
