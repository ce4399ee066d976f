"""Whole runs, against the checker."""

import os
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from functools import cache
from pathlib import Path

import checker
import pytest
from markets import market_of, random_market

import spendcon_viz as sv

SEEDS = range(90)


@cache
def runs(seed):
    market = random_market(seed, *([5, 5] if seed % 30 == 0 else []))
    return sv.trace(market, 1), sv.trace(market, 2)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_step_follows_the_paper(seed):
    first, second = runs(seed)
    checker.check_run(first)
    checker.check_run(second)
    checker.check_lemma_28(second)
    assert first.result.prices == second.result.prices
    for run in (first, second):
        assert sv.solve(run.market, run.algorithm) == run.result


@pytest.mark.parametrize("algorithm", [1, 2])
def test_the_seeds_reach_every_event(algorithm):
    steps = [step for seed in SEEDS for step in runs(seed)[algorithm - 1]]
    kinds = Counter(step.kind for step in steps)
    assert len(kinds) == 13 and min(kinds.values()) >= 5
    assert {step.event.case for step in steps if step.kind == "money_return"} == {"a", "b"}
    rises = [step.event for step in steps if step.kind == "price_rise"]
    ties = {frozenset(c.kind for c in rise.race if c.x == rise.x) for rise in rises}
    assert {"tight_set", "edge_entry"} in ties


def test_event_3_can_fire_with_no_rise():
    for run in runs(254):
        assert 1 in [step.event.x for step in run.find("deallocation")]
        checker.check_run(run)


@pytest.mark.parametrize("algorithm", [1, 2])
def test_tied_events_are_each_emitted(algorithm):
    twin = (4, ("A", 2, 1), ("B", 2), ("A", 1))
    run = sv.trace(market_of("AB", ann=twin, bob=twin), algorithm)
    checker.check_run(run)
    for kind in ("allocation", "edge_entry"):
        one, other = run.find(kind)[:2]
        assert (one.event.buyer, other.event.buyer, other.index) == ("ann", "bob", one.index + 1)


@pytest.mark.parametrize("algorithm", [1, 2])
@pytest.mark.parametrize(
    ("market", "tight"),
    [
        (market_of("A", ann=(2, ("A", 1), ("money", 1, 3))), ("A",)),
        (market_of("A", ann=(2, ("A", 1), ("money", 1, 1))), ("A",)),
        (market_of("A", ann=(2, ("A", 1), ("money", 1, "1/2"))), ()),
        (market_of("AB", ann=(2, ("A", 2), ("money", 4, 3)), bob=(1, ("B", 1))), ("A",)),
    ],
    ids=["0(a)", "0(a) ties with 0(b)", "0(b)", "0(a) beside a slack good"],
)
def test_a_money_return_names_the_set_that_goes_tight(market, tight, algorithm):
    assert sv.trace(market, algorithm).find("money_return")[0].event.goods == tight


@pytest.mark.parametrize("algorithm", [1, 2])
def test_a_money_return_names_all_active_goods_that_go_tight(algorithm):
    for step in (step for seed in SEEDS for step in runs(seed)[algorithm - 1].find("money_return")):
        assert set(step.event.goods) == checker.maximal_tight_set(step.network) & set(step.active.goods)


def test_a_set_that_goes_tight_as_money_runs_out_ends_a_phase_of_algorithm_1():
    market = market_of("AB", ann=(2, ("A", 2), ("money", 4, "3/2")), bob=(1, ("B", 1)))
    kinds = [step.kind for step in sv.trace(market, 1)]
    assert kinds[2:6] == ["money_return", "freeze", "phase_start", "price_rise"]


@pytest.mark.parametrize("algorithm", [1, 2])
def test_a_market_with_no_money_has_no_phase(algorithm):
    run = sv.trace(market_of("A", ann=(0, ("A", 1))), algorithm)
    checker.check_run(run)
    assert (run.result.prices, run[-1].phase) == ({"A": 0}, 0)


@pytest.mark.parametrize("algorithm", [1, 2])
def test_the_largest_and_smallest_numbers_stay_exact(algorithm):
    tiny, huge = Fraction(1, 10**59), 10**18
    ann, bob = (huge, ("A", huge, tiny), ("B", tiny)), (tiny, ("A", 1), ("money", tiny))
    checker.check_run(sv.trace(market_of({"A": tiny, "B": huge}, ann=ann, bob=bob), algorithm))


def test_runs_do_not_depend_on_the_hash_seed():
    script = """
import spendcon_viz as sv
from markets import random_market
for seed in range(8):
    for algorithm in (1, 2):
        run = sv.trace(random_market(seed, 4, 4), algorithm)
        print(ascii([run.result.spending, *((s.event, s.used, s.active, s.flow.edges) for s in run)]))
"""

    def output(hash_seed):
        env = os.environ | {"PYTHONHASHSEED": hash_seed}
        tests = Path(__file__).parents[1]
        return subprocess.check_output([sys.executable, "-c", script], env=env, cwd=tests)

    first = output("1")
    assert first.count(b"Equilibrium") == 16
    assert output("2") == first


def test_prices_solve_the_convex_program():
    import numpy as np

    cp = pytest.importorskip("cvxpy")

    for seed in SEEDS[:30]:
        market, exact = runs(seed)[1].market, runs(seed)[1].result.prices
        value = checker.values(market)
        goods = sorted({j for _, j, _ in value} - {"money"})
        if not goods:
            continue
        y = cp.Variable(len(value), nonneg=True)
        gain = np.log([float(rate * market.goods.get(j, 1)) for _, j, rate in value])
        worth = np.array([[s[1] == j for s in value] for j in goods], float) @ y
        spent = np.array([[s[0] == i.name for s in value] for i in market.buyers], float) @ y
        limits = [y <= np.array([*value.values()], float), spent == [float(i.budget) for i in market.buyers]]
        cp.Problem(cp.Maximize(gain @ y + cp.sum(cp.entr(worth) + worth)), limits).solve(cp.CLARABEL)
        expected = [float(exact[j] * market.goods[j]) for j in goods]
        assert list(worth.value) == pytest.approx(expected, rel=1e-3, abs=1e-4), seed
