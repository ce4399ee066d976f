from fractions import Fraction

import checker
import pytest
from markets import market_of, random_market

from spendcon_viz import load, solve, trace, verify
from spendcon_viz.experiments.analysis import preprint
from spendcon_viz.experiments.analysis.preprint import phases

FLAWS = ["halting", "stall", "dropped_edge", "phase_drop", "money"]


def evidence(flaw):
    return getattr(preprint, flaw)(load(f"flaw_{flaw}"))


def test_it_halts_with_99_dollars_unspent():
    found = evidence("halting")
    assert (found.steps[-1].prices, found.steps[-1].surplus) == ({"A": 1}, {"Ann": 99})
    assert "over-demanded by $99" in str(found)


def test_it_stalls_short_of_the_equilibrium():
    found = evidence("stall")
    assert found.steps[-1].prices == {"A": 1, "B": Fraction(4, 7)}
    assert solve(found.steps[-1].market).prices == {"A": 1, "B": 1}
    assert "never ends" in found.finding


def test_a_dropped_edge_is_the_first_step_to_break_invariant_2():
    found = evidence("dropped_edge")
    *before, last = found.steps
    assert all(checker.slack(step.network, {"A"}) >= 0 for step in before)
    assert checker.slack(last.network, {"A"}) == -2
    assert before[-1].flow.edges["A", last.event.buyer] > 0
    assert "p(S) − a(S) = 3, but best(S) = 1" in found.finding


def test_a_phase_gains_less_than_lemma_28_promises():
    assert "from 256 to 196. Lemma 28 promises at most 2/3" in evidence("phase_drop").finding


def test_the_money_test_overdraws_the_buyer():
    found = evidence("money")
    assert found.steps[-1].leftover == {"Ann": -1}
    assert "capacity −1" in found.finding


@pytest.mark.parametrize("flaw", FLAWS)
def test_the_repaired_algorithm_solves_each_counterexample(flaw):
    run = trace(load(f"flaw_{flaw}"), 2)
    assert verify(run.market, run.result.prices)
    assert all(phase.meets_bound for phase in phases(run).phases)


@pytest.mark.parametrize("flaw", FLAWS)
def test_no_fault_is_reported_where_there_is_none(flaw):
    found = getattr(preprint, flaw)(market_of("AB", ann=(3, ("A", 1)), bob=("1/2", ("B", 1))))
    if flaw == "halting":  # two levels of surplus, so not Case 1
        assert len(found.steps[1].balancing()) > 1
    assert not found
    assert found.steps[-1].kind == "equilibrium"


@pytest.mark.parametrize("seed", range(40))
def test_a_run_as_written_ends_in_the_equilibrium_or_in_a_known_fault(seed):
    market = random_market(seed)
    faults = [preprint.stall(market), preprint.dropped_edge(market), preprint.money(market)]
    last = faults[0].steps[-1]
    assert any(faults) != (last.kind == "equilibrium")
    assert any(faults) or checker.is_equilibrium(market, last.prices)


@pytest.mark.parametrize("seed", range(40))
def test_repaired_phases_chain_down_to_zero_within_the_factor(seed):
    run = trace(random_market(seed), 2)
    found = phases(run).phases
    assert [p.before for p in found] + [0] == [run[0].norm_squared] + [p.after for p in found]
    assert all(p.meets_bound for p in found)


def test_a_phase_of_algorithm_1_can_miss_the_factor():
    found = phases(trace(load("flaw_phase_drop"), 1))
    assert found.phases[0] == (1, 256, 196, Fraction(512, 3))
    assert [p.meets_bound for p in found.phases] == [False, True]
    assert "0.7656" in str(found)
