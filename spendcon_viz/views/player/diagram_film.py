"""A film of any diagrams: those of the recursions, or of a student's own solver."""

from collections.abc import Sequence
from typing import NamedTuple

from ..graph.diagram import Diagram
from ..graph.money_view import MoneyView
from ..graph.network_view import NetworkView
from ..graph.rows import for_diagrams
from ..panels.pseudocode import pseudocode
from .film import MOST_FRAMES, Film, Frame
from .timeline import Timeline


class Moment(NamedTuple):
    """`kind` is one of KINDS, and `line` counts from 1 in the film's pseudocode."""

    kind: str
    words: str
    diagram: Diagram
    line: int = 0


def diagram_film(title: str, moments: Sequence[Moment], code: tuple[str, ...] = ()) -> Film:
    """All the diagrams have the same rows. Of too many moments, the first ones and the last are kept."""
    numbers = [*range(len(moments) - 1)[: MOST_FRAMES - 1], len(moments) - 1]
    diagrams = [moments[n].diagram for n in numbers]
    layout = for_diagrams(diagrams)
    money, network = MoneyView(layout), NetworkView(layout)
    timeline = Timeline([moments[n].kind for n in numbers], numbers)
    frames = []
    for k, n in enumerate(numbers):
        kind, words, diagram, line = moments[n]
        scenes = {"money": money(diagram), "network": network(diagram), "timeline": timeline(k)}
        if code:
            scenes["code"] = pseudocode(title, code, line)
        frames.append(Frame(n, kind, words, scenes))
    has = {
        "code": bool(code),
        "cut": any(diagram.cut for diagram in diagrams),
        "alpha": any(buyer.alpha is not None for buyer in diagrams[0].buyers),
    }
    offers = ("money", "network", "residual", *filter(has.get, has))
    note = "some steps are skipped" if len(frames) < len(moments) else ""
    return Film(title, frames, offers, note=note)
