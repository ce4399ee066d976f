"""Time the way from a market to a player's output, in units of one matplotlib drawing of a 4 × 4 graph."""

import gc
import time
from collections.abc import Callable
from functools import cache, partial
from io import BytesIO
from statistics import median

import networkx as nx
from matplotlib.figure import Figure

import spendcon_viz as sv
from benchmarks.solver import seeded

ROUNDS = 7


def peer(step) -> bytes:
    """A step's goods and buyers as a notebook usually draws them: with networkx, as a PNG file."""
    graph = step.graph()
    graph.remove_nodes_from(["s", "t"])
    places = nx.bipartite_layout(graph, [node for node in graph if node[0] == "good"])
    figure, out = Figure(figsize=(600 / 72, 392 / 72)), BytesIO()
    axes = figure.subplots()
    axes.axis("off")
    nx.draw_networkx(graph, places, ax=axes, labels={node: node[1] for node in graph}, arrows=False)
    labels = {(u, v): f"{edge['flow']} of {edge['capacity']}" for u, v, edge in graph.edges(data=True)}
    nx.draw_networkx_edge_labels(graph, places, labels, ax=axes)
    figure.savefig(out, format="png", dpi=72)
    return out.getvalue()


def dense() -> sv.Market:
    """An 8 × 8 market on which Algorithm 2 takes 441 steps."""
    market = seeded(8, 8, seed=5)
    return sv.Market(market.goods, [sv.Buyer(i.name, 2 * i.budget, i.segments) for i in market.buyers])


def output(market: sv.Market, **options) -> None:
    sv.play(sv.trace(market), **options)._repr_mimebundle_()


def seconds(work: Callable[[], object]) -> float:
    """Processor time, with no numbers or shapes remembered from an earlier round. Fonts and scripts stay loaded."""
    for thing in gc.get_objects():
        ours = isinstance(thing, type(cache(len))) and thing.__module__.startswith("spendcon_viz")
        if ours and thing.cache_parameters()["maxsize"]:
            thing.cache_clear()
    began = time.process_time()
    work()
    return time.process_time() - began


def main() -> None:
    run = sv.trace(seeded(4, 4))
    works = {
        "the peer": partial(peer, run[len(run) // 2]),
        "clog": partial(output, sv.load("clog")),
        "dense 8x8": partial(output, dense()),
        "dense 8x8, money view only": partial(
            output, dense(), hide=["network", "run", "race", "why", "quiz"]
        ),
        "ad_market": partial(output, sv.load("ad_market")),
    }
    rounds = [[seconds(work) for work in works.values()] for _ in range(ROUNDS)]
    times = [median(column) for column in zip(*rounds, strict=True)]
    for name, taken in zip(works, times, strict=True):
        print(f"{name:28} {1000 * taken:6.0f} ms, {taken / times[0]:5.1f}x the peer")


if __name__ == "__main__":
    main()
