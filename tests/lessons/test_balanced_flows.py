"""The numbers in lesson 5's prose, and the calls that released copies of it make."""

from fractions import Fraction
from itertools import product

import pytest
from markets import market_of, random_market

from spendcon_viz import MarketError, load, trace
from spendcon_viz.experiments.steps.improving import improved, improving_paths, norm_squared
from spendcon_viz.lessons import balanced_flows as lesson
from spendcon_viz.model.network import max_flow
from spendcon_viz.solver.balanced import balanced_flow
from spendcon_viz.text.spelling import spell


def gamma(step):
    return tuple(step.surplus.values())


@pytest.mark.parametrize(
    ("flow", "words"),
    [
        ((0, 0), "(11, 0, 1), and ‖γ‖² = 122"),
        ((3, 0), "(8, 3, 1), and ‖γ‖² = 74"),
        ((3, 1), "(8, 2, 2), and ‖γ‖² = 72"),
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


def test_the_sliders_reach_the_balanced_flow():
    lab = lesson.share()
    for dial, dollars in zip(lab.dials.values(), (3, 1), strict=True):
        assert dollars in dial._stops
        dial.set(Fraction(dollars))
    assert "γ = (8, 2, 2), and ‖γ‖² = 72" in spell(lab.draw()[1])
    assert norm_squared(balanced_flow(lesson._FRUIT)) == 72


def test_the_film_lights_each_improving_path():
    frames = lesson.improve().openings[0].film.frames
    assert [frame.kind for frame in frames] == ["path", "shift", "path", "shift", "found"]
    assert "Café → apples → Bakery" in frames[0].words and "Deli → pears → Café" in frames[2].words
    assert "$3 of spending" in frames[1].words and "from 122 to 74" in frames[1].words
    assert "$1 of spending" in frames[3].words and "from 74 to 72" in frames[3].words
    lit = [
        {s.key.split(".")[0] for s in f.scenes["network"].shapes if s.key.endswith(".spotlight")}
        for f in frames
    ]
    assert lit[::2] == [{"edge1-0", "edge1-1"}, {"edge2-1", "edge2-2"}, set()]


@pytest.mark.parametrize("seed", range(30))
def test_property_1_and_the_number_of_splits(seed):
    for step in trace(random_market(seed)):
        flow = max_flow(step.network)
        paths = list(improving_paths(flow))
        assert (not paths) == (flow.surplus == step.surplus)
        for path in paths:
            _, after = improved(flow, path)
            assert step.norm_squared <= norm_squared(after) < norm_squared(flow)
            assert all(0 <= after.edges[e] <= c for e, c in step.network.edges.items())
            assert not any(after.unsold.values()) and min(after.surplus.values()) >= 0
        assert len(step.balancing()) < 2 * len(step.surplus)


def test_the_longer_path():
    path = "Ann", "tea", "Bob", "jam", "Cy"
    assert path in improving_paths(lesson._CHAIN)
    dollars, after = improved(lesson._CHAIN, path)
    assert (dollars, tuple(after.surplus.values())) == (2, (3, 4, 4))
    assert ("Ann", "tea", "Bob") in improving_paths(after)


def test_any_max_flow_would_let_a_buyer_with_no_surplus_join():
    first = lesson._fruit_flow(Fraction(0), Fraction(0))
    assert "Café" in first.reaching(["Bakery"]).buyers and not first.surplus["Café"]
    assert balanced_flow(first.network).reaching(["Bakery"]) == (("plums",), ("Bakery",))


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
    assert (run[4].kind, run[4].flow.edges["pears", "Café"]) == ("edge_entry", 0)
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


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("richer_deli", {"Bakery": 8, "Café": 5, "Deli": 5}, "Café is too high and Deli is too low"),
        ("long_path", {"dollars": 2.5, "norm squared": 40.5}, "a payment runs out"),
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
