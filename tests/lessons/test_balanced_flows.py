from fractions import Fraction
from itertools import product

import pytest
from markets import market_of

from spendcon_viz import MarketError, load, solve, trace
from spendcon_viz.lessons import balanced_flows as lesson


def gamma(step):
    return tuple(step.surplus.values())


@pytest.mark.parametrize(
    ("flow", "words"),
    [
        ((0, 0), "(11, 0, 1),  ‖γ‖² = 122"),
        ((3, 0), "(8, 3, 1),  ‖γ‖² = 74"),
        ((3, 1), "(8, 2, 2),  ‖γ‖² = 72"),
    ],
)
def test_sharing_by_hand(flow, words):
    assert words in repr(lesson.sharing(*flow))


@pytest.mark.parametrize(
    ("flow", "words"),
    [
        ((4, 0), r"apples to Bakery can carry only \$3"),
        ((0, 1), r"Café would pay \$9"),
        ((-1, 0), "apples_to"),
    ],
)
def test_sharing_refuses_what_is_not_a_flow(flow, words):
    with pytest.raises(MarketError, match=words):
        lesson.sharing(*flow)


def test_the_recursion_holds_back_4_then_2_and_8():
    first, *sides = lesson.balancing()
    assert (sum(first.network.source.values()), sum(first.network.sink.values())) == (14, 26)
    assert (first.level, sum(first.flow.unsold.values())) == (4, 4)
    assert (first.rich.buyers, first.settled) == (("Bakery",), {("apples", "Bakery"): 3})
    assert [side.level for side in sides] == [2, 8]


def test_an_edge_lowers_the_norm_and_not_the_total():
    run = trace(load("linear"), 1)
    before, after, later = run[6], run[7], run[9]
    assert (after.kind, after.event.goods, after.event.buyers) == ("edge_entry", ("plums",), ("Café",))
    assert before.frozen == (("plums",), ("Deli",))
    assert before.prices == after.prices and later.prices["plums"] > after.prices["plums"]
    assert [row[-2:] for row in lesson.surpluses([before, after]).rows] == [[12, 90], [12, Fraction(171, 2)]]


def test_the_cafe_gets_richer_in_the_first_phase():
    run = trace(load("linear"), 2)
    assert (run[1].event.buyers, gamma(run[1])[:2]) == (("Bakery",), (Fraction(35, 3), Fraction(17, 3)))
    assert (run[12].phase, run[13].phase) == (1, 2)
    assert run[12].surplus["Café"] == run.market.buyer("Café").budget == 6
    assert lesson.phases(run).factor == 1 - Fraction(1, 3 * (9 + 3))


def test_the_phase_on_paper():
    run = trace(market_of("AB", Ann=(10, ("A", 4, 3), ("B", 1)), Bob=(4, ("A", 1), ("B", 2))), 2)
    assert (run[0].prices, run[0].alpha["Ann"]) == ({"A": 0.5, "B": 0.5}, 8)
    rises = [(s.event.x, *s.prices.values()) for s in run.find("price_rise") if s.phase == 1]
    assert rises == [(4, 2, 0.5), (1.5, 3, 0.75), (Fraction(28, 3), 3, 7)]


def test_most_phases_of_algorithm_1_miss_the_factor():
    market = lesson.family("one_rich", size=8, seed=0)
    assert market.buyers[0].budget == 10**6
    met = [phase.meets_bound for phase in lesson.phases(trace(market, 1)).phases]
    assert 2 * sum(met) < len(met)
    assert f"{sum(met)} of {len(met)} phases. Algorithm 2 meets Lemma 28's factor in 8 of 8" in repr(
        lesson.drops(market)
    )


def test_algorithm_2_meets_the_factor_on_the_families():
    for name, seed in product(("linear", "one_rich", "stepped"), range(2)):
        assert all(p.meets_bound for p in lesson.phases(trace(lesson.family(name, 6, seed), 2)).phases)


def test_rises_at_size_10():
    assert "linear, 19 and 38; one_rich, 66 and 17; stepped, 95 and 119" in repr(lesson.families([10]))


def test_the_flaw_markets_are_as_described():
    described = {
        "halting": market_of("A", Ann=(100, ("A", 1))),
        "stall": market_of("AB", Ann=(2, ("A", 7, 1), ("B", 4, 1))),
        "dropped_edge": market_of("A", Ann=(3, ("A", 3)), Bob=(2, ("A", 3, 1), ("A", 2, 1))),
        "phase_drop": market_of("A", Ann=(17, ("A", 4, 3), ("A", 3, 14))),
        "money": market_of("A", Ann=(2, ("A", 1), ("money", 1, 3))),
    }
    assert described == {flaw: load(f"flaw_{flaw}") for flaw in described}
    assert solve(described["stall"]).prices == {"A": 1, "B": 1}
    assert solve(described["money"]).kept == {"Ann": 1}


def test_the_steps_that_the_exercises_name():
    assert lesson.stall(load("flaw_stall")).steps[-1].index == 6
    step = lesson.dropped_edge(load("flaw_dropped_edge")).steps[-2]
    assert (step.index, step.active.buyers, step.flow.edges["A", "Bob"]) == (10, ("Bob",), 1)
    steps = lesson.phase_drop(load("flaw_phase_drop")).steps
    assert (steps[1].event.delta, steps[3].kind, gamma(steps[3])) == (16, "tight_set", (14,))


def test_a_money_segment_within_the_budget_can_overdraw_too():
    assert lesson.money(market_of("AB", Ann=(4, ("A", 8, 2), ("B", 1), ("money", 1, 3)), Bob=(2, ("A", 1))))


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("richer_deli", {"Bakery": 8, "Café": 5, "Deli": 5}, "Café is too high and Deli is too low"),
        ("first_phase", {"A": 3, "B": "3/4"}, "the phase goes on"),
        ("first_phase", {"A": 3, "B": 11}, "B is too high"),
        ("free_to_rise", ["A", "B"], "does not belong"),
        ("dropped_flow", 0, "takes for granted"),
        ("dropped_flow", 3, "too high"),
        ("broken_link", "start", "holds: ‖γ‖² is 256, and nδ² is 256"),
        ("broken_link", "drop", "holds: the surplus falls by 2, and ‖γ‖² by 60"),
    ],
)
def test_wrong_answers(name, answer, words):
    feedback = lesson.check(name, answer)
    assert feedback.right is False
    assert words in feedback.words
