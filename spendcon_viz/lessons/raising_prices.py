"""Lesson 3: Algorithm 1, and running it by hand."""

from fractions import Fraction
from itertools import takewhile
from typing import cast

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..experiments.arguments import a_run, a_step
from ..model.errors import MarketError
from ..model.market import Buyer, Market, Segment, a_market
from ..model.numbers import brief, in_dollars
from ..model.table import Table, listing
from ..solver.events import PriceRise
from ..solver.run import Run, trace
from ..solver.step import Step
from ..views.draw.still import Still, chart, still
from ..views.graph.diagram import of_step
from ..views.graph.network import NetworkView
from ..views.graph.rows import for_steps
from .exercise import ROUNDED, Exercises, Feedback, numbers, read, rounded, so_far

__all__ = ["by_hand", "check", "history", "midway", "picture", "worksheet"]

check = Exercises()
_EVENTS = {
    "money_return": "Event 0",
    "tight_set": "Event 1",
    "edge_entry": "Event 2",
    "deallocation": "Event 3",
}

_RACE = Market(
    {"apples": 1, "pears": 1},
    [
        Buyer("Bakery", 9, [Segment("apples", 6, 3), Segment("apples", 1, 3), Segment("pears", 2)]),
        Buyer("Café", 10, [Segment("apples", 2), Segment("pears", 3, 1)]),
    ],
)
_LAST_RISE = trace(_RACE, 1).find("price_rise")[-1]
midway = _LAST_RISE.at(1)
by_hand = Market(
    {"apples": 1, "pears": 1},
    [
        Buyer("Bakery", 4, [Segment("apples", 2, 1), Segment("pears", 1)]),
        Buyer("Café", 14, [Segment("apples", 1), Segment("pears", 3, 2)]),
    ],
)


def picture(step: Step) -> Still:
    """One step's equality subgraph, with nothing that tells what comes next."""
    prices = listing(f"{j} at {in_dollars(p)}" for j, p in a_step(step).prices.items())
    words = f"The equality subgraph with {prices}. Active: {listing(sum(step.active, ())) or 'nothing'}."
    layout = for_steps([step])
    scene = NetworkView(layout)(of_step(step, layout.rows, touched=False))
    return still(scene, words, ["alpha"], decimals=False)


def history(run: Run) -> Still:
    """Each good's price, and its allocated dollars, step by step."""
    a_run(run)

    def draw(left: Axes, right: Axes) -> None:
        for k, j in enumerate(run.market.goods):
            look = {"label": j, "linestyle": ("-", "--", ":")[k % 3], "drawstyle": "steps-post"}
            left.plot([float(step.prices[j]) for step in run], **look)  # type: ignore[arg-type]
            right.plot([float(step.allocated[j]) for step in run], **look)  # type: ignore[arg-type]
        for axes, title in ((left, "Price, $"), (right, "Allocated, $")):
            axes.set(title=title, xlabel="step")
            axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))
        left.legend()

    return chart(draw, "Prices and allocated dollars at each step of the run.", columns=2, height=260)


def worksheet(run: Run) -> Table:
    """A column for each rise: the state before it, and the x at which each event would end it."""

    def column(step: Step) -> dict[str, str]:
        state = {
            "price of {}": step.prices,
            "a({})": step.allocated,
            "m({})": step.leftover,
            "α({})": step.alpha,
        }
        cells = {label.format(name): brief(n) for label, each in state.items() for name, n in each.items()}
        return cells | {
            "active goods": (listing(step.active.goods) or "none") if step.frozen.goods else "all",
            "active buyers": (listing(step.active.buyers) or "none") if step.frozen.buyers else "all",
        }

    def finishes(rise: Step) -> dict[str, str]:
        first = _event(rise).x
        return {f"x for {name}": brief(x) + " ◀" * (x == first) for name, x in _race(rise).items()}

    rises = a_run(run).find("price_rise")
    columns = [*(column(rise.at(1)) | finishes(rise) for rise in rises), column(run[-1])]
    labels = [*columns[-1], *sorted({label for c in columns for label in c} - set(columns[-1]))]
    return Table(
        ["", *(f"before rise {k + 1}" for k in range(len(rises))), "at the end"],
        [[label, *(c.get(label, "–") for c in columns)] for label in labels],
    )


def _event(rise: Step) -> PriceRise:
    return cast(PriceRise, rise.event)


def _race(rise: Step) -> dict[str, Fraction]:
    return {_EVENTS[c.kind]: c.x for c in _event(rise).race}


@check.add
def _three_events(answer: object) -> Feedback:
    truth = _race(_LAST_RISE)
    return numbers(
        answer,
        truth,
        f"{min(truth, key=truth.__getitem__)} has the smallest x, so it ends the rise.",
        "No x is below 1. Event 1 counts the allocated dollars too; Event 2 uses the active buyer's α, "
        "and Event 3 the frozen buyer's.",
    )


@check.add
def _whole_run(answer: object) -> Feedback:
    if not isinstance(answer, list | tuple) or not answer:
        raise MarketError('give a list with the x of each rise, like [4, "7/3"].')
    run = trace(by_hand, 1)
    rises, given = run.find("price_rise"), [read(x) for x in takewhile(lambda x: x is not ..., answer)]
    for k, (x, rise) in enumerate(zip(given, rises, strict=False), 1):
        if rounded(x, _event(rise).x):
            return ROUNDED
        if x != _event(rise).x:
            before = listing(f"{j} {in_dollars(p)}" for j, p in rise.at(1).prices.items())
            late = [name for name, at in _race(rise).items() if at == x]
            fault = (
                f"{late[0]} would happen at your x, but another event comes sooner."
                if late
                else f"Your x is too {'high' if x > _event(rise).x else 'low'}. It multiplies the prices "
                f"before this rise, which are {before}. Active: {listing(sum(rise.active, ()))}."
            )
            return Feedback(False, f"The first slip is at rise {k}. {fault}")
    if len(given) < len(rises):
        return so_far("A buyer still has a surplus, so carry on.")
    if len(given) > len(rises):
        return Feedback(False, f"After rise {len(rises)} nobody has a surplus, so the run is over.")
    prices = listing(f"{j} at {in_dollars(p)}" for j, p in run.result.prices.items())
    return Feedback(True, f"You have run Algorithm 1. It ends with {prices}.")


@check.add
def _lone_buyer(answer: object) -> Feedback:
    market = a_market(answer)
    if len(market.buyers) > 1:
        return Feedback(False, "Use one buyer only.")
    run = trace(market, 1)
    if entries := run.find("edge_entry"):
        return Feedback(True, f"An edge enters at step {entries[0].index}. Play your market to watch it.")
    if not any(rise.frozen.goods for rise in run.find("price_rise")):
        return Feedback(
            False, "No price ever rises while a good is frozen. What could freeze one good early?"
        )
    return Feedback(
        False,
        "A good freezes, but her α never falls to an unallocated segment of it while other prices rise.",
    )
