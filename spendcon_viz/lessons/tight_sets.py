"""Lesson 4: the cuts of a network whose prices rise, and the search for x*."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from typing import TYPE_CHECKING

from ..experiments.arguments import a_step
from ..model.errors import MarketError
from ..model.market import Buyer, Market, Segment, a_market
from ..model.network import Network, max_flow
from ..model.numbers import brief, total
from ..model.spelling import num, usd
from ..model.table import Cell, Table, listing
from ..solver.run import trace
from ..solver.step import Step
from ..solver.tight import Probe
from ..views.draw.scene import Scene
from ..views.draw.still import Still, chart
from ..views.graph.diagram import of_flow
from ..views.graph.network import NetworkView
from ..views.graph.rows import for_networks
from ..views.labs.lab import Dial, Lab, row
from .exercise import ROUNDED, Exercises, Feedback, numbers, read, rounded
from .raising_prices import picture

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["check", "cut_lines", "every_set", "picture", "practice", "turn_up"]

check = Exercises()

_PRACTICE = Market(
    {"apples": 1, "pears": 1, "plums": 1},
    [
        Buyer("Bakery", 9, [Segment("apples", 1), Segment("plums", 4)]),
        Buyer("Café", 13, [Segment("apples", 1, 2), Segment("pears", 3), Segment("plums", 3, 4)]),
        Buyer("Deli", 14, [Segment("pears", 4), Segment("plums", 1, 3)]),
    ],
)
practice = trace(_PRACTICE, 1).find("price_rise")[2].at(1)


class CutLab(Lab):
    """A max-flow and its minimal min-cut, in a network that depends on one number."""

    def __init__(
        self, name: str, network: Callable[[Fraction], Network], low: int, high: Fraction, start: Fraction
    ):
        super().__init__()
        self._name, self._network, self._ends = name, network, (Fraction(low), high)
        self.layers = ("cut",)
        layout = for_networks(*map(network, self._ends))
        self._rows, self._view = layout.rows, NetworkView(layout)
        self._dial = Dial(self, name).span(*self._ends, start, also=self._ends)
        self.arrange(row(self._dial))

    def draw(self) -> tuple[Scene, str]:
        (low, high), at = self._ends, self._dial.value
        if not low <= at <= high:
            raise MarketError(f"{self._name}: give a number from {brief(low)} to {brief(high)}.")
        net = self._network(at)
        flow = max_flow(net)
        cut = flow.source_side()
        tight = [j for j in net.rest(flow.sink_side()).goods if net.offered([j])]
        scene = self._view(of_flow(flow, self._rows, cut, f"{self._name} = {num(at)}"))
        if cut.goods:
            unsold = usd(total(flow.unsold.values()))
            words = f"Too far: {unsold} is unsold. The min-cut has {listing(cut.goods)} on the side of s."
        else:
            words = "Everything sells, and " + (
                f"the set of {listing(tight)} is tight." if tight else "no set is tight."
            )
        return scene, words


def _before_rise(step: Step) -> Step:
    """A price rise stands for the state in which it began, as it does in `tight_search`."""
    return step.at(1) if a_step(step).kind == "price_rise" else step


def _search(step: Step) -> tuple[Probe, ...]:
    if not (probes := step.tight_search()):
        why = (
            "an active good cannot be sold to the active buyers" if step.active.goods else "no good is active"
        )
        raise MarketError(
            f'step {step.index}: {why}, so there is no search for x*. Choose one of run.find("price_rise").'
        )
    return probes


def turn_up(step: Step) -> Lab:
    """The active network, with a slider for x."""
    step = _before_rise(step)
    net, far = step.network.induced(*step.active), 2 * _search(step)[0].x

    def at(x: Fraction) -> Network:
        return replace(net, source={j: x * step.worth[j] - step.allocated[j] for j in net.source})

    return CutLab("x", at, 1, far, Fraction(1))


def every_set(step: Step) -> Table:
    """The x at which each set of active goods would go tight."""
    step = _before_rise(step)
    rows: list[list[Cell]] = [[listing(S), *_totals(step, S), _tight_at(step, S)] for S in _sets(step)]
    return Table(["S", "best(S)", "a(S)", "p(S)", "tight at x ="], rows)


def cut_lines(step: Step, guesses: bool = False) -> Still:
    """Each set's cheapest cut as a line in x, and with `guesses` the path of the search."""
    step = _before_rise(step)
    goods, probes = step.active.goods, _search(step)
    _, allocated, worth = _totals(step, goods)
    far = 2 * probes[0].x

    def capacity(S: Iterable[str], x: Fraction) -> float:
        best, a, p = _totals(step, S)
        return float(x * (worth - p) - (allocated - a) + best)

    def draw(axes: "Axes") -> None:
        xs = [1 + (far - 1) * Fraction(k, 200) for k in range(201)]
        tried = [tuple(probe.flow.network.source) for probe in probes]
        lowest = [min(capacity(S, x) for S in [(), *_sets(step)]) for x in xs]
        axes.plot(list(map(float, xs)), lowest, color="gold", alpha=0.45, linewidth=9, label="the min-cut")
        ends = [1, float(far)]
        axes.plot(ends, [capacity((), x) for x in (xs[0], far)], color="black", label="the source cut")
        for k, S in enumerate(reversed(tried)):
            line = [capacity(S, x) for x in (xs[0], far)]
            axes.plot(ends, line, linestyle=("--", "-.", ":")[k % 3], label=f"S = {listing(S)}")
        for k, S in enumerate(S for S in _sets(step) if S not in tried):
            line = [capacity(S, x) for x in (xs[0], far)]
            axes.plot(
                ends, line, color="silver", linewidth=1, zorder=1, label=None if k else "the other sets"
            )
        for k, probe in enumerate(probes if guesses else probes[-1:]):
            x, top = float(probe.x), capacity((), probe.x)
            axes.plot([x, x], [top, capacity(probe.cut.goods, probe.x)], "o-", color="black", linewidth=1)
            name = f"guess {k + 1}" if guesses else "x*"
            box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
            axes.annotate(
                name, (x, top), (-7, 7), textcoords="offset points", ha="right", weight="bold", bbox=box
            )
        axes.set(xlabel="x", ylabel="capacity of the cut, $", xlim=ends, ylim=(0, 1.3 * capacity(goods, far)))
        axes.locator_params(nbins=12, integer=True)
        axes.legend(loc="lower right")

    words = f"Cut capacities as lines in x. The source cut is the lowest until x = {brief(probes[-1].x)}."
    return chart(draw, words, height=400)


def _sets(step: Step) -> list[tuple[str, ...]]:
    goods = step.active.goods
    if len(goods) > 8:
        raise MarketError(f"{len(goods)} active goods have too many sets to list; the limit is 8 goods.")
    return [S for size in range(1, len(goods) + 1) for S in combinations(goods, size)]


def _totals(step: Step, goods: Iterable[str]) -> tuple[Fraction, Fraction, Fraction]:
    """best(S), a(S) and p(S), in the active subgraph."""
    S, zero = tuple(goods), Fraction(0)
    best = step.network.induced(*step.active).best(S)
    return best, sum((step.allocated[j] for j in S), zero), sum((step.worth[j] for j in S), zero)


def _tight_at(step: Step, goods: Iterable[str]) -> Fraction:
    best, allocated, worth = _totals(step, goods)
    return (best + allocated) / worth


@check.add
def _each_alone(answer: object) -> Feedback:
    return numbers(
        answer,
        {j: _tight_at(practice, [j]) for j in practice.active.goods},
        "The smallest of these is only an upper bound on x*: a larger set may go tight sooner.",
        "A buyer gives the smaller of her m and her edge's capacity. Add the allocated dollars before you divide.",
    )


@check.add
def _guesses(answer: object) -> Feedback:
    if not isinstance(answer, list | tuple) or not answer:
        raise MarketError('give the guesses as a list, like [5, "7/3"].')
    given, probes = [read(x) for x in answer], practice.tight_search()
    for k, (x, probe) in enumerate(zip(given, probes, strict=False)):
        if rounded(x, probe.x):
            return ROUNDED
        if x != probe.x:
            advice = (
                "Keep the goods on the side of s, and work out m′ again from their edges alone."
                if k
                else "Start with all the goods, and remember a(S)."
            )
            return Feedback(False, f"Guess {k + 1} is too {'high' if x > probe.x else 'low'}. {advice}")
    if len(given) < len(probes):
        return Feedback(False, "Right so far, but the search goes on until a max-flow sells everything.")
    if len(given) > len(probes):
        return Feedback(False, f"Everything sells at guess {len(probes)}, so the search stops there.")
    return Feedback(True, f"The set of {listing(probes[-1].flow.network.source)} goes tight first.")


@check.add
def _four_guesses(answer: object) -> Feedback:
    market = a_market(answer)
    if len(market.goods) != 4:
        return Feedback(False, f"Use four goods; this market has {len(market.goods)}.")
    searches = [rise.tight_search() for rise in trace(market, 1).find("price_rise")]
    longest = max(searches, key=len, default=())
    sizes = " → ".join(str(len(probe.flow.network.source)) for probe in longest) or "none"
    if len(longest) == len(market.goods):
        return Feedback(True, f"The number of goods in S goes {sizes}, so Lemma 12's bound can be reached.")
    return Feedback(
        False, f"In your longest search the size of S goes {sizes}. Each cut must shed just one good."
    )
