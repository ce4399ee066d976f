"""The player as a cell's output."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import Any
from uuid import uuid4

from ...model.errors import MarketError, quoted, unknown
from ...solver.balanced import Split
from ...solver.run import Run
from ...solver.step import Step
from ...solver.tight import Probe
from .. import web
from ..draw.still import Still, still
from ..draw.text import spell
from .film import Film
from .poster import poster, stacked
from .recursions import balance_film, search_film
from .run_film import chosen, run_film, within

Playable = Run | Sequence[Probe] | Sequence[Split]


@dataclass(frozen=True, repr=False)
class Player:
    """Films, each with the frame that it opens on."""

    films: Sequence[tuple[Film, int]]
    tab: str
    quiz: bool
    decimals: bool

    def __repr__(self) -> str:
        frames = ((film, film.frames[k]) for film, k in self.films)
        return "\n".join(
            f"{film.title}, step {f.number}: {spell(f.words, self.decimals)}" for film, f in frames
        )

    @cached_property
    def _still(self) -> Still:
        return still(
            stacked(
                [poster(film, k, self.tab, quiz=self.quiz, decimals=self.decimals) for film, k in self.films]
            ),
            repr(self),
        )

    def _html(self) -> str:
        """A picture, and a script that replaces it. Where scripts may not run, the picture stays."""
        name = f"sv-{uuid4().hex}"
        films = [
            {"film": film.packed(), "start": k, "tab": self.tab, "quiz": self.quiz, "decimals": self.decimals}
            for film, k in self.films
        ]
        return (
            f'<div id="{name}" class="tex2jax_ignore mathjax_ignore">'
            f"{self._still.tag()}"
            f'<script type="application/json">{web.literal({"films": films, "css": web.styles()})}</script>'
            f"<script>(() => {{\n{web.script('dom', 'keys', 'paint', 'quiz', 'controls', 'player')}\n"
            # VS Code runs a copy of the script beside the div. A copied cell repeats the id, so look near first.
            "const here = document.currentScript;\n"
            f'start(here?.closest("#{name}") ?? here?.parentNode.querySelector("#{name}") ?? '
            f'document.getElementById("{name}"));\n'
            "})();</script></div>"
        )

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        bundle, metadata = self._still._repr_mimebundle_()
        return bundle | {"text/html": self._html()}, metadata


def play(
    *runs: Playable,
    step: int | Step | None = None,
    steps: range | None = None,
    tab: str = "code",
    quiz: bool = False,
    decimals: bool = False,
) -> Player:
    """The player for a run, or for two side by side. It also takes a step's tight_search() or balancing().

    It opens on `step`, or else the first, with the "code", "ladder" or "race" `tab`. A long run is sampled;
    `steps` picks a stretch of it. With `quiz` it stops before events and asks what happens next.
    With `decimals` it opens with them in place of fractions.
    """
    if not 1 <= len(runs) <= 2:
        raise MarketError(f"play: give one run, or two to set side by side; found {len(runs)}.")
    if tab not in (tabs := ("code", "ladder", "race")):
        raise MarketError(f"play: {unknown('tab', tab, tabs)}")
    if quiz and tab == "race":
        raise MarketError('play: the "race" tab would give the answers of a quiz away.')
    return Player([_opened(run, step, steps, narrow=len(runs) > 1) for run in runs], tab, quiz, decimals)


def _opened(run: Playable, step: int | Step | None, steps: range | None, narrow: bool) -> tuple[Film, int]:
    if isinstance(run, Run):
        number = step_number(step, within(run, steps))
        numbers = chosen(run, within(run, steps), number)
        return run_film(run, numbers, narrow), numbers.index(number)
    if steps is not None:
        raise MarketError("steps: only a run from trace(market) can be cut to a stretch.")
    parts: tuple[Any, ...] = tuple(run) if isinstance(run, tuple | list) else (run,)
    if not parts:
        raise MarketError(
            "play: there is nothing to show. The search for x* belongs to a price rise, or the step before one."
        )
    if not any(all(isinstance(part, kind) for part in parts) for kind in (Probe, Split)):
        raise MarketError(f"play: expected a run from trace(market), found a {quoted(type(run).__name__)}.")
    film = search_film(parts) if isinstance(parts[0], Probe) else balance_film(parts)
    return film, step_number(step, range(len(film.frames)))


def step_number(step: int | Step | None, shown: range) -> int:
    """A step's index, which must be among those shown. None is the first of them, and −1 the last."""
    if step is None:
        return shown[0]
    number: object = step.index if isinstance(step, Step) else step
    if isinstance(number, bool) or not isinstance(number, Integral):
        raise MarketError(f"step: expected a whole number or a step of the run, found {quoted(repr(step))}.")
    if -len(shown) <= int(number) < 0:
        return shown[int(number)]
    if int(number) not in shown:
        raise MarketError(f"step: there is no step {number}; they run from {shown[0]} to {shown[-1]}.")
    return int(number)
