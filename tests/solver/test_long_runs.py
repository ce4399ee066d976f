"""Steps share what did not change, what they compute does not pile up, and a trace has a limit."""

import pickle
import weakref
from itertools import pairwise
from random import Random

import pytest
from markets import market_of, random_market

import spendcon_viz as sv
from spendcon_viz.solver import cache, limit
from spendcon_viz.text import progress

MAPPINGS = ["prices", "worth", "allocated", "leftover", "alpha", "used", "returned", "edges", "surplus"]
VALUES = [*MAPPINGS, "network", "flow", "min_cut", "frozen", "norm_squared"]
KEEP_THE_NETWORK = {"phase_start", "tight_set", "freeze", "unfreeze", "equilibrium"}


def ring(size):
    """Each buyer wants three neighbouring goods, so the equality subgraph has many components."""
    rng = Random(size)
    goods = [f"g{k}" for k in range(size)]
    buyers = {
        f"b{k}": (
            rng.randint(10, 80),
            *((goods[k - step], rng.randint(1, 9), rng.randint(5, 40)) for step in range(3)),
            ("money", 1),
        )
        for k in range(size)
    }
    return market_of(goods, **buyers)


def entries(run):
    return sum(len(s.prices) + len(s.leftover) + len(s.edges) + len(s.used) for s in run)


@pytest.mark.parametrize("algorithm", [1, 2])
def test_steps_share_what_did_not_change(algorithm):
    run = sv.trace(ring(6), algorithm)
    assert {"price_rise", "allocation", "money_return", "freeze"} <= {step.kind for step in run}
    for before, step in pairwise(run):
        assert (step.prices is before.prices) == (step.kind != "price_rise")
        if step.kind in KEEP_THE_NETWORK:
            assert step.flow is before.flow
        if step.kind == "price_rise":
            assert step.edges is before.edges and step.used is before.used


@pytest.mark.parametrize("seed", range(12))
def test_a_shared_value_is_the_one_that_the_step_would_compute(seed):
    run = sv.trace(random_market(seed), 1 + seed % 2)
    for step in run:
        alone = pickle.loads(pickle.dumps(step))  # with an empty cache
        for name in VALUES:
            assert repr(getattr(step, name)) == repr(getattr(alone, name))


@pytest.mark.parametrize("algorithm", [1, 2])
@pytest.mark.parametrize("market", [ring(16), random_market(3, goods=4, buyers=14)], ids=["ring", "ties"])
def test_a_surplus_found_from_another_steps_is_that_of_the_balanced_flow(market, algorithm):
    steps = list(sv.trace(market, algorithm))
    steps += [step.at((1 + step.event.x) / 2) for step in steps if step.kind == "price_rise"]
    for step in steps[::2] + Random(0).sample(steps[1::2], len(steps) // 2):
        assert list(step.surplus.items()) == list(step.flow.surplus.items())


def test_reading_a_run_keeps_only_the_latest_values(monkeypatch):
    monkeypatch.setattr(cache, "ROOM", 0)
    run = sv.trace(ring(10))
    first = repr(run[0].flow)
    flows = [weakref.ref(step.flow) for step in run]
    assert {flow() is None for flow in flows[: len(run) // 2]} == {True}
    assert flows[-1]() is run[-1].flow
    assert repr(run[0].flow) == first


@pytest.mark.parametrize("algorithm", [1, 2])
def test_a_run_may_reach_the_limit_but_not_pass_it(monkeypatch, algorithm):
    run = sv.trace(ring(6), algorithm)
    monkeypatch.setattr(limit, "MAX_ENTRIES", entries(run))
    assert sv.trace(run.market, algorithm) == run
    monkeypatch.setattr(limit, "MAX_ENTRIES", entries(run[:10]) - 1)
    with pytest.raises(sv.MarketError, match=r"too long to keep\. Its first 10 steps .* Use solve"):
        sv.trace(run.market, algorithm)
    assert sv.solve(run.market, algorithm).prices == run.result.prices


def test_a_large_market_is_refused_early():
    with pytest.raises(sv.MarketError, match=r"over 5,000,000 .* Use solve"):
        sv.trace(ring(1000))


def test_many_segments_make_a_market_large(monkeypatch):
    market = ring(6)
    monkeypatch.setattr(limit, "MAX_ENTRIES_IF_LARGE", 100)
    monkeypatch.setattr(limit, "LARGE_SEGMENTS", 24)
    assert entries(sv.trace(market)) > 100
    monkeypatch.setattr(limit, "LARGE_SEGMENTS", 23)
    with pytest.raises(sv.MarketError, match="over 100 "):
        sv.trace(market)


def test_a_large_market_with_a_short_run_is_traced():
    market = market_of("A", **{f"b{k}": (2, ("A", 1)) for k in range(3000)})
    assert sv.trace(market).result.prices == {"A": 6000}


def test_a_refusal_clears_the_progress_line(monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(limit, "MAX_ENTRIES", 100)
    with pytest.raises(sv.MarketError) as refusal:  # holds the traceback, as a notebook does
        sv.trace(ring(6))
    shown = capsys.readouterr().err
    assert "events so far" in shown and shown.endswith(" \r")
    refusal.match("too long to keep")
