"""The film of a run."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import exp

from ...experiments.quiz import questions
from ...model.errors import MarketError
from ...model.network import Nodes
from ...model.progress import progress
from ...solver.events import PriceRise, SegmentEvent
from ...solver.run import Run
from ...solver.step import Step
from ..draw.graph import MOST
from ..draw.scene import Scene
from .film import Film, Frame, Scenes
from .kinds import KINDS
from .ladder import ladder_at, ln
from .narration import narrate
from .pseudocode import pseudocode
from .race import NO_RACE, race
from .subgraph import in_view, subgraph
from .timeline import Timeline

MOST_STEPS, MOST_STEPS_IF_LARGE = 400, 120
_AT_ONE_X = ("tight_set", "edge_entry", "deallocation")


def run_film(run: Run, numbers: Sequence[int], narrow: bool = False, only: int | None = None) -> Film:
    """The film of the steps with these numbers. A `narrow` one is to stand beside another.

    With `only`, that one step is drawn, and the others just have their place on the timeline.
    """
    steps = [run[n] for n in numbers]
    # True states cost time and space, so a longer run glides through fewer of them.
    stages = 10 if len(steps) <= 60 else 4 if len(steps) <= 150 else 2
    ways = [list(_way_to(step, stages)) if step.index - 1 in numbers else [] for step in steps]
    timeline = Timeline(
        [step.kind for step in steps],
        [f"Step {step.index}: {KINDS[step.kind].name}" for step in steps],
        [step.phase for step in steps],
        [[s.norm for s in [*way[1:], step]] for way, step in zip(ways, steps, strict=True)],
        width=560 if narrow else 900,
    )
    frames: list[Frame] = []
    for k, step in enumerate(progress(steps, "Drawing steps", len(steps))):
        if only not in (None, step.index):
            frames.append(Frame(step.index, step.kind, "", "", {}))
            continue
        view, way, kind = in_view(step), ways[k] if only is None else [], KINDS[step.kind]
        glide = [
            _scenes(run, s, view, {}) | {"cursor": timeline.cursor(k - 1 + n / len(way), s.norm)}
            for n, s in enumerate(way)
        ]
        kept = _unchanged(run, step, frames[-1].scenes) if step.index - 1 in numbers else {}
        scenes = _scenes(run, step, view, kept) | {"cursor": timeline.cursor(k, step.norm)}
        follows = _follows(run, step, view, frames[-1].follows if frames else "")
        title = f"{kind.sign} {kind.name}"
        frames.append(
            Frame(step.index, step.kind, title, narrate(run, step), scenes, glide, view.buyers, follows)
        )
    return Film(
        f"Algorithm {run.algorithm}",
        frames,
        [timeline.slice(k) for k in range(len(steps))],
        {kind: KINDS[kind].name for kind in KINDS if kind in timeline.kinds and kind != "start"},
        ("code", "ladder", "race"),
        {k: asked for k, n in enumerate(numbers) if only is None and (asked := questions(run, n))},
        f"{len(steps):,} of {len(run):,} steps" if len(steps) < len(run) else "",
    )


def within(run: Run, steps: range | None) -> range:
    """The stretch of steps that the user asked for, or all."""
    if steps is not None and not (
        isinstance(steps, range) and steps and 0 <= steps[0] <= steps[-1] < len(run)
    ):
        raise MarketError(f"steps: expected a rising range of steps within 0 to {len(run) - 1}.")
    return steps or range(len(run))


def chosen(run: Run, steps: range, opening: int) -> list[int]:
    """The numbers of the steps to show: all of `steps`, or an even sample that a browser can hold."""
    fits = max(len(run.market.goods), len(run.market.buyers)) <= MOST
    count = min(len(steps), MOST_STEPS if fits else MOST_STEPS_IF_LARGE)
    sample = {steps[k * (len(steps) - 1) // max(count - 1, 1)] for k in range(count)}
    return sorted(sample | ({opening} if opening in steps else set()))


def _way_to(step: Step, stages: int) -> Iterator[Step]:
    """True states during a rise, at short decimals x that are evenly spaced in log x."""
    if isinstance(rise := step.event, PriceRise):
        for n in range(stages):
            x = 1 + Fraction(f"{exp(ln(rise.x) * n / stages) - 1:.2g}")
            yield step.at(min(max(x, Fraction(1)), rise.x))


def _rise_near(run: Run, step: Step) -> tuple[PriceRise, Fraction] | None:
    """The rise that this step leads to, is part of or ends, and the x that it has reached."""
    if isinstance(step.event, PriceRise):
        whole = run[step.index].event
        assert isinstance(whole, PriceRise)
        return whole, step.event.x
    back = step.index
    while run[back].kind in _AT_ONE_X or (back == step.index and step.kind == "money_return"):
        back -= 1
    if isinstance(ended := run[back].event, PriceRise):
        return ended, ended.x
    ahead = next((s.event for s in run[step.index + 1 :] if s.kind != "edge_drop"), None)
    return (ahead, Fraction(1)) if isinstance(ahead, PriceRise) else None


def _unchanged(run: Run, step: Step, before: Scenes) -> Scenes:
    """The ladders that are as they were a step ago. Drawing them all anew would take most of the time."""
    if isinstance(step.event, PriceRise):
        return {}
    touched = {
        f"ladder:{i}" for s in (run[step.index - 1], step) if s.kind != "price_rise" for i in s.event.buyers
    }
    return {name: scene for name, scene in before.items() if name not in touched}


def _scenes(run: Run, step: Step, view: Nodes, kept: Scenes) -> dict[str, Scene]:
    near = _rise_near(run, step)
    return {
        "graph": subgraph(step, view, run[-1]),
        "code": pseudocode(f"Algorithm {run.algorithm}", run.pseudocode, step.line),
        "race": race(*near) if near else NO_RACE,
        **{f"ladder:{i}": kept.get(f"ladder:{i}") or ladder_at(step, i) for i in view.buyers},
    }


def _follows(run: Run, step: Step, view: Nodes, before: str) -> str:
    """The buyer whose ladder explains this step. Around a rise, the one whose rung reaches α first."""
    touched = step.event.buyers
    if not isinstance(step.event, SegmentEvent) and (near := _rise_near(run, step)):
        touched = next((c.buyers for c in near[0].race if c.x == near[0].x and c.segment), touched)
    elif (
        len(touched) != 1
        and step.index + 1 < len(run)
        and isinstance(run[step.index + 1].event, SegmentEvent)
    ):
        touched = run[step.index + 1].event.buyers
    shown = [i for i in touched if i in view.buyers] or view.buyers
    return before if before in shown else next(iter(shown), "")
