"""The hard family, with each step of docs/hard_family.md, and the guarantee's numbers."""

from fractions import Fraction
from functools import cache
from itertools import groupby, pairwise
from math import floor, log

import networkx as nx
import pytest
from markets import market_of

import spendcon_viz as sv
from spendcon_viz.experiments.analysis.bounds import guarantee, measure_phases
from spendcon_viz.experiments.analysis.hard_family import hard_market, price_rises, zigzag

small_k = pytest.mark.parametrize("k", [1, 2, 3, 4])
spendings = cache(zigzag)


def sizes(k):
    """W, N and w."""
    return 2**k, 8 * 4**k, [1, *(2**a for a in range(k))]


@pytest.mark.parametrize("k", [1, 2, 3, 4, 5, 6, 10])
def test_counts_of_price_rises(k):
    market = hard_market(k)
    assert (price_rises(market, 1), price_rises(market, 2)) == (2 ** (k + 2), 2 * k + 3)


def test_the_smallest_market_is_the_one_in_the_docs():
    assert hard_market(1) == market_of(
        ["f", "T", "g0", "g1"],
        b0=(1, ("f", 2048), ("g0", 32), ("g1", 31)),
        b1=(1, ("f", 2048), ("g0", 31), ("g1", 28)),
        H=(34, ("T", 32), ("g0", 1), ("g1", 1)),
        R=(128, ("f", 1)),
    )


@small_k
def test_step_1_the_spending_is_on_best_buys_and_only_r_has_a_surplus(k):
    W, N, w = sizes(k)
    market, path = hard_market(k), spendings(k)
    assert not {"allocation", "deallocation", "next_partition"} & {s.kind for s in sv.trace(market, 1)}
    assert list(path[0].step.prices.values()) == [N, N, *w]
    for y in path:
        for j, price in y.step.prices.items():
            assert sum(dollars for (good, _), dollars in y.paid.items() if good == j) == price
        for i in market.buyers:
            best = max(map(y.step.bang_per_buck, i.segments))
            spent = sum(y.paid[s.good, i.name] for s in i.segments if y.step.bang_per_buck(s) == best)
            assert spent == i.budget or i.name == "R"
    moved = [y.moved for y in path]
    assert moved == sorted(moved) and (moved[0], moved[-1]) == (0, W)


@small_k
def test_step_2_the_prices_of_the_gs_hardly_move(k):
    W, N, w = sizes(k)
    for y in spendings(k):
        _, T, *g = y.step.prices.values()
        assert min(p / size for p, size in zip(g, w, strict=True)) == T / N
        assert sum(g) - W <= Fraction(3 * W**2, N - 2 * W) <= Fraction(3, 7)


def has_cheaper_flow(k, paid, capacity):
    """Whether the residual graph has a cycle of negative cost. Costs are logarithms, so factors multiply."""
    _, N, w = sizes(k)
    market, levels = hard_market(k), range(k + 1)
    arcs = []
    for a in levels:
        spent, received = sum(paid[a, c] for c in levels), sum(paid[b, a] for b in levels)
        assert spent <= w[a] and received <= capacity[a]
        arcs += [("s", f"b{a}", 1, w[a] - spent), (f"b{a}", "s", 1, spent)]
        arcs += [(f"g{a}", "t", 1, capacity[a] - received), ("t", f"g{a}", 1, received)]
        for c, s in enumerate(market.buyer(f"b{a}").segments[1:]):
            factor = N * w[c] / s.rate
            arcs += [(f"b{a}", s.good, factor, 1), (s.good, f"b{a}", 1 / factor, paid[a, c])]
    graph = nx.DiGraph((tail, head, {"factor": factor}) for tail, head, factor, room in arcs if room)
    least = dict.fromkeys(graph, Fraction(1))
    for _ in graph:  # Bellman–Ford
        before = dict(least)
        for tail, head, factor in graph.edges(data="factor"):
            least[head] = min(least[head], least[tail] * factor)
        if least == before:
            return False
    return True


def by_level(k, y):
    return {(a, c): y.paid[f"g{c}", f"b{a}"] for a in range(k + 1) for c in range(k + 1)}


def folded(k, v):
    """The flow y* of step 4."""
    paid = dict.fromkeys(((a, c) for a in range(k + 1) for c in range(k + 1)), Fraction(0))
    if k == 0:
        return {(0, 0): v}
    paid |= folded(k - 1, min(v, 2**k - v))
    if v > 2 ** (k - 1):
        for a, size in enumerate(sizes(k - 1)[2]):
            paid[a, k] = size - sum(paid[a, c] for c in range(k))
            paid[k, a] = size - sum(paid[b, a] for b in range(k))
    return paid


@small_k
def test_step_3_the_spending_is_a_cheapest_flow(k):
    for y in spendings(k):
        assert not has_cheaper_flow(k, by_level(k, y), list(y.step.prices.values())[2:])


@small_k
def test_step_4_with_exact_capacities_the_cheapest_flow_folds(k):
    W, _, w = sizes(k)
    for v in range(W + 1):
        paid = folded(k, v)
        assert (sum(paid.values()), paid[0, 0]) == (v, v % 2)
        assert not has_cheaper_flow(k, paid, w)
    assert has_cheaper_flow(k, folded(k, 1) | {(1, 1): 1}, w)  # leaving b0 on g0 is a mistake


@small_k
def test_step_5_the_spending_stays_near_that_flow_and_so_swings(k):
    W = 2**k
    for y in spendings(k):
        eta = sum(list(y.step.prices.values())[2:]) - W
        assert abs(y.paid["g0", "b0"] - folded(k, y.moved)[0, 0]) <= eta
    sides = [side for side, _ in groupby(y.paid["g0", "b0"] > Fraction(1, 2) for y in spendings(k))]
    assert len(list(pairwise(sides))) == W


def test_the_guarantee_counts_in_whole_units():
    # In half dollars M = 7. Ann's rates become 12, 4 and 1, and Bob's 1.
    market = market_of({"A": 2}, ann=("5/2", ("A", 3, 1), ("A", 1), ("money", 1)), bob=(1, ("A", "1/4")))
    R = (2 * 12**2) ** 2
    assert guarantee(market) == (2, 4, 13, Fraction(3, 4), floor(4 * log(2 * 7**2 * R**2)) + 3)


def test_with_money_the_product_of_the_rates_can_set_the_guarantee():
    market = market_of("A", ann=(4, ("A", 5, 1), ("A", 4, 1), ("A", 3, 1), ("money", 2)))
    assert guarantee(market).phases == floor(log(4**2 * 120**2)) + 2


def test_a_market_with_no_money_has_no_phases():
    market = market_of("A", ann=(0, ("A", 1)))
    assert (guarantee(market).phases, measure_phases(sv.trace(market))) == (0, ())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hard_market(0), "k: expected a whole number from 1 to 13"),
        (lambda: hard_market(14), "k: expected a whole number from 1 to 13"),
        (lambda: zigzag(2.5), "k: expected a whole number"),
        (lambda: price_rises(hard_market(1), "convex"), "algorithm: expected"),
        (lambda: price_rises("clog", 1), "expected a Market"),
        (lambda: guarantee("clog"), "expected a Market"),
        (lambda: measure_phases(sv.trace(hard_market(1), 1)), "run of Algorithm 2"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(sv.MarketError, match=message):
        call()


def test_the_largest_k_is_a_valid_market():
    assert price_rises(hard_market(13), 2) == 29
