"""Both algorithms on random markets, as matplotlib charts. Released copies of lesson 5 call these."""

from collections.abc import Iterable
from statistics import fmean
from typing import Any

from ...experiments.analysis.preprint import phases
from ...experiments.arguments import a_list, whole
from ...experiments.problems import FAMILIES, family
from ...model.errors import MarketError
from ...model.market import Market
from ...solver.run import trace
from ...views.draw.still import Still, chart
from ...views.draw.theme import COLOURS, SERIES


def drops(market: Market) -> Still:
    """The share of ‖γ‖² that each phase of each algorithm removes, beside Lemma 28's promise.

    Parameters:
        market: any market.

    >>> lesson.drops(lesson.family("linear", 2))
    Algorithm 1 meets Lemma 28's factor in ... Algorithm 2 meets Lemma 28's factor in 2 of 2 phases.
    """
    tables = {algorithm: phases(trace(market, algorithm)) for algorithm in (1, 2)}

    def draw(axes: Any) -> None:
        for (algorithm, table), marker in zip(tables.items(), "so", strict=True):
            shares = [float(1 - p.after / p.before) for p in table.phases]
            axes.plot(range(1, len(shares) + 1), shares, marker, linestyle="", label=f"Algorithm {algorithm}")
        axes.axhline(
            float(1 - tables[2].factor), color=COLOURS["muted"][0], linestyle="--", label="Lemma 28's promise"
        )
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
    """Price rises and phases under both algorithms, as the mean of three markets of each family and size.

    Parameters:
        sizes: the numbers of goods and of buyers to try, each from 1 to 100.

    >>> lesson.families([1])
    Price rises by Algorithms 1 and 2 at size 1: linear, 1 and 1; one_rich, 1 and 1; stepped, 1 and 1.
    """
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
                style = {"color": COLOURS[SERIES[k - 1][0]][0], "marker": marker, "markersize": 5}
                axes.plot(sizes, rises[name, k], "-", label=f"Algorithm {k}: rises", **style)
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
