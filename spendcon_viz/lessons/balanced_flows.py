"""Lesson 5: balanced flows, Algorithm 2, and the five repairs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from statistics import fmean
from typing import Any

from ..experiments.arguments import a_list, some_steps
from ..experiments.common import whole
from ..experiments.preprint import dropped_edge, halting, money, phase_drop, phases, stall
from ..experiments.problems import FAMILIES, family
from ..files import load
from ..model.errors import MarketError
from ..model.market import Buyer, Market, Segment
from ..model.network import Network, flow_of
from ..model.numbers import Number, brief, in_dollars
from ..model.table import Table
from ..solver.balanced import Split, balance, balanced_flow
from ..solver.run import trace
from ..solver.step import Step
from ..views.draw.scene import stretched
from ..views.draw.still import Still, chart, still
from ..views.graph.diagram import of_flow
from ..views.graph.money import MoneyView
from ..views.graph.rows import for_networks
from .exercise import Exercises, Feedback, choice, names, number, numbers, read

__all__ = [
    "balancing",
    "check",
    "dropped_edge",
    "drops",
    "families",
    "family",
    "halting",
    "money",
    "phase_drop",
    "phases",
    "sharing",
    "stall",
    "surpluses",
]

check = Exercises()


def _fractions(amounts: Mapping[Any, int]) -> dict[Any, Fraction]:
    return {key: Fraction(amount) for key, amount in amounts.items()}


_FRUIT = Network(
    _fractions({"plums": 2, "apples": 8, "pears": 4}),
    _fractions(
        {
            ("plums", "Bakery"): 5,
            ("apples", "Bakery"): 3,
            ("apples", "Café"): 8,
            ("pears", "Café"): 4,
            ("pears", "Deli"): 5,
        }
    ),
    _fractions({"Bakery": 13, "Café": 8, "Deli": 5}),
)


def sharing(apples_to_bakery: Number, pears_to_cafe: Number) -> Still:
    """The max-flow in the lesson's network that puts these dollars on those two edges."""
    a, b = read(apples_to_bakery, "apples_to_bakery"), read(pears_to_cafe, "pears_to_cafe")
    goods = _FRUIT.source
    amounts = goods["plums"], a, goods["apples"] - a, b, goods["pears"] - b
    flow = flow_of(_FRUIT, dict(zip(_FRUIT.edges, amounts, strict=True)))
    for (j, i), capacity in _FRUIT.edges.items():
        if flow.edges[j, i] > capacity:
            raise MarketError(f"the edge from {j} to {i} can carry only {in_dollars(capacity)}.")
    for i, m in _FRUIT.sink.items():
        if (gamma := flow.surplus[i]) < 0:
            raise MarketError(f"{i} would pay {in_dollars(m - gamma)}, and has only {in_dollars(m)}.")
    gammas = flow.surplus.values()
    caption = f"γ = ({', '.join(map(brief, gammas))}),  ‖γ‖² = {sum(g * g for g in gammas)}"
    layout = for_networks(_FRUIT)
    scene = stretched(MoneyView(layout)(of_flow(flow, layout.rows, caption=caption)), 700)
    return still(scene, f"A max-flow with {caption}.")


def balancing() -> tuple[Split, ...]:
    """The recursion of §10.1 on the lesson's network, for the player."""
    return tuple(balance(_FRUIT))


def surpluses(steps: Sequence[Step]) -> Table:
    """Each step's surplus vector, with its total and its squared norm."""
    steps = some_steps(steps)
    return Table(
        ["step", "event", *(f"γ({i})" for i in steps[0].surplus), "total", "‖γ‖²"],
        [
            [s.index, s.kind.replace("_", " "), *s.surplus.values(), sum(s.surplus.values()), s.norm_squared]
            for s in steps
        ],
    )


def drops(market: Market) -> Still:
    """The share of ‖γ‖² that each phase of each algorithm removes, beside Lemma 28's promise."""
    tables = {algorithm: phases(trace(market, algorithm)) for algorithm in (1, 2)}

    def draw(axes: Any) -> None:
        for (algorithm, table), marker in zip(tables.items(), "so", strict=True):
            shares = [float(1 - p.after / p.before) for p in table.phases]
            axes.plot(range(1, len(shares) + 1), shares, marker, label=f"Algorithm {algorithm}")
        axes.axhline(float(1 - tables[2].factor), color="grey", linestyle="--", label="Lemma 28's promise")
        axes.set(title="Share of ‖γ‖² that a phase removes", xlabel="phase", yscale="log")
        axes.yaxis.set_major_formatter(lambda share, _: f"{100 * share:g}%")
        axes.locator_params("x", integer=True)
        axes.figure.legend(loc="outside right center")

    met = (
        f"Algorithm {algorithm} meets Lemma 28's factor in {sum(p.meets_bound for p in table.phases)} "
        f"of {len(table.phases)} phases."
        for algorithm, table in tables.items()
    )
    return chart(draw, " ".join(met))


def families(sizes: Iterable[int] = (2, 4, 6, 8, 10)) -> Still:
    """Price rises and phases under both algorithms, as the mean of three markets of each family and size."""
    sizes = a_list(sizes, "sizes", "a list such as [4, 8]")
    for size in sizes:
        whole(size, "sizes", 1, 100)
    sizes.sort()
    if not sizes:
        raise MarketError("sizes: give at least one, as in [4, 8].")
    rises, phase_counts = {}, {}
    for name, algorithm in ((name, algorithm) for name in FAMILIES for algorithm in (1, 2)):
        runs = [[trace(family(name, n, seed), algorithm) for seed in range(3)] for n in sizes]
        rises[name, algorithm] = [fmean(len(run.find("price_rise")) for run in same) for same in runs]
        phase_counts[name, algorithm] = [fmean(run[-1].phase for run in same) for same in runs]

    def draw(*panels: Any) -> None:
        for axes, name in zip(panels, FAMILIES, strict=True):
            for k, marker in ((1, "s"), (2, "o")):
                style = {"color": f"C{k - 1}", "marker": marker, "markersize": 5}
                axes.plot(sizes, rises[name, k], label=f"Algorithm {k}: rises", **style)
                axes.plot(sizes, phase_counts[name, k], ":", label="its phases", fillstyle="none", **style)
            axes.set(
                title=name,
                xlabel="goods = buyers",
                xticks=sizes,
                ylim=(0, 1.05 * max(map(max, rises.values()))),
            )
        panels[0].figure.legend(handles=panels[0].lines, loc="outside lower center", ncols=4)

    ends = "; ".join(f"{name}, {rises[name, 1][-1]:.0f} and {rises[name, 2][-1]:.0f}" for name in FAMILIES)
    return chart(draw, f"Price rises by Algorithms 1 and 2 at size {sizes[-1]}: {ends}.", columns=3)


@check.add
def _richer_deli(answer: object) -> Feedback:
    network = replace(_FRUIT, sink={**_FRUIT.sink, "Deli": Fraction(11)})
    return numbers(
        answer,
        balanced_flow(network).surplus,
        "Three levels, and no residual path leads from a poorer buyer to a richer one.",
        "Everything must be sold, along the edges that there are. Who can pay for the apples?",
    )


@check.add
def _first_phase(answer: object) -> Feedback:
    ann = Buyer("Ann", 10, [Segment("A", 4, 3), Segment("B", 1)])
    run = trace(Market({"A": 1, "B": 1}, [ann, Buyer("Bob", 4, [Segment("A", 1), Segment("B", 2)])]), 2)
    if numbers(answer, run.find("tight_set")[0].prices, "", ""):
        return Feedback(False, "A set is tight there, but Ann still has a surplus, so the phase goes on.")
    return numbers(
        answer,
        run.find("phase_start")[1].prices,
        "Ann's surplus is gone, and Bob's turn comes next.",
        "Only Ann is active in this phase. Follow her until she has no surplus.",
    )


@check.add
def _free_to_rise(answer: object) -> Feedback:
    step = stall(load("flaw_stall")).steps[-1]
    return names(
        answer,
        step.flow.reaching(step.event.buyers).goods,
        step.market.goods,
        "An edge into I is not enough: it must have room for more money.",
        "On which goods could Ann spend one more cent?",
    )


@check.add
def _dropped_flow(answer: object) -> Feedback:
    step = dropped_edge(load("flaw_dropped_edge")).steps[-2]
    return number(
        answer,
        step.flow.edges["A", "Ann"],
        "So the edge was in use, and Bob's cannot take its place.",
        "A is worth $3, and the balanced flow has Bob pay as much of that as he can.",
        {Fraction(0): "That is what the step takes for granted. Could Bob's edge carry all of A?"},
    )


@check.add
def _broken_link(answer: object) -> Feedback:
    _, first, *_, last = phase_drop(load("flaw_phase_drop")).steps
    delta, left, n = max(first.surplus.values()), min(last.surplus.values()), len(first.surplus)
    fall = first.norm_squared - last.norm_squared
    links = {
        "start": (
            first.norm_squared <= n * delta**2,
            f"‖γ‖² is {first.norm_squared}, and nδ² is {n * delta**2}",
        ),
        "drop": (fall >= (delta - left) ** 2, f"the surplus falls by {delta - left}, and ‖γ‖² by {fall}"),
        "end": (left == 0, f"the phase ends while Ann has {in_dollars(left)}"),
    }
    replies = {name: f"That link {'holds' if ok else 'fails'}: {why}." for name, (ok, why) in links.items()}
    return choice(answer, [name for name, (ok, _) in links.items() if not ok], replies)
