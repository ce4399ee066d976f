"""The film of a run as the preprint words it, which ends where a flaw shows."""

from dataclasses import replace

from ...experiments.analysis.preprint import BrokenStep, Evidence
from ...model.network import Nodes
from ...model.numbers import total
from ...solver.run import Run
from ...solver.step import Step
from ...text.phrases import agree, names
from ...text.spelling import amount, usd
from ...views.graph.diagram import ZERO, Diagram, Link, of_flow, of_step
from ...views.graph.rows import for_steps
from ...views.player.diagram_film import Moment, diagram_film
from ...views.player.film import Film
from ...views.player.narration import narrate


def flaw_film(evidence: Evidence) -> Film:
    """Every step up to the flaw. The run stops at the first step that breaks Invariant 2."""
    steps = evidence.steps
    run = Run(steps[0].market, 2, steps)
    rows = for_steps([step for step in steps if not isinstance(step, BrokenStep)]).rows
    moments: list[Moment] = []
    for step in steps:
        finding = evidence.finding if step is steps[-1] else None
        if isinstance(step, BrokenStep):
            words = finding or "Another flaw shows first: this step breaks Invariant 2."
            diagram = _broken(step, moments[-1].diagram, rows)
            if step.kind == "edge_drop":
                unsold = usd(total(good.unsold.exact for good in diagram.goods))
                words = (
                    f"The edge to {names(step.event.buyers)} is dropped, and {unsold} goes unsold. {words}"
                )
            moments.append(Moment("flaw", words, diagram))
            break
        diagram = of_step(step, rows)._replace(cut=None)
        moments.append(Moment("flaw" if finding else step.kind, finding or _words(run, step), diagram))
    film = diagram_film("As the preprint words it", moments)
    if min(steps[-1].leftover.values()) < 0:  # a debt has no height in the money view
        return replace(film, offers=[name for name in film.offers if name != "money"])
    return film


def _words(run: Run, step: Step) -> str:
    """The player's reasons for freezing and thawing are those of the repaired rule, so they are left out."""
    if step.kind not in ("freeze", "unfreeze"):
        return narrate(run, step).words
    nodes = (*step.event.goods, *step.event.buyers)
    state = "frozen" if step.kind == "freeze" else "active"
    return f"By the preprint's rule, {names(nodes)} {agree(nodes, 'is', 'are')} now {state}."


def _broken(step: BrokenStep, before: Diagram, rows: Nodes) -> Diagram:
    """The diagram `before`, with what the step has broken."""
    now = of_flow(step.some_flow(), rows)
    goods = [
        old._replace(unsold=new.unsold, note=None) for old, new in zip(before.goods, now.goods, strict=True)
    ]
    buyers = [
        old._replace(
            leftover=new.leftover,
            surplus=new.surplus,
            kept=amount(step.returned[new.name]),
            note="" if new.name in step.event.buyers else None,
        )
        for old, new in zip(before.buyers, now.buyers, strict=True)
    ]
    left = {link[:2] for link in now.links}
    gone = [
        link._replace(note=None)
        if link.capacity is None
        else Link(link.good, link.buyer, ZERO, None, "dropped")
        for link in before.links
        if (link.paid if link.capacity is None else link[:2] not in left)
    ]
    return Diagram(tuple(goods), tuple(buyers), tuple(sorted([*now.links, *gone], key=lambda link: link[:2])))
