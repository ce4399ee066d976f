"""The numbers in lesson 6's prose, and what its exercises say to wrong answers."""

from fractions import Fraction as F

import pytest

import spendcon_viz as sv
from spendcon_viz.lessons import keeping_money as lesson
from spendcon_viz.model.spelling import spell


def returns(market):
    """The prices, amount and case of each Event 0."""
    steps = sv.trace(market, 1).find("money_return")
    return [(*step.prices.values(), step.event.amount, step.event.case) for step in steps]


def apples(budget, money_rate=1, cafe=0):
    bakery = sv.Buyer("Bakery", budget, [sv.Segment("apples", 3), sv.Segment("money", money_rate)])
    return sv.Market({"apples": 1}, [bakery, sv.Buyer("Café", cafe, [sv.Segment("apples", 1)])])


def against(budget):
    """Both prices, and what the shop keeps."""
    result = sv.solve(lesson.with_rival(budget))
    return (*result.prices.values(), result.kept["Clog shop"])


def test_the_two_cases():
    assert returns(sv.load("money_return")) == [(3, 2, "a")]
    assert returns(sv.load("money_return_full")) == [(3, 1, "b")]
    last = sv.trace(sv.load("money_return_full"), 1).find("price_rise")[-1]
    assert (last.event.x, last.prices["apples"]) == (F(4, 3), 4)


def test_the_shortfall_falls_a_dollar_at_a_time():
    market = apples(6, cafe=1)
    assert returns(market) == [(3, 4, "a")]
    lab = lesson.hand_back(sv.trace(market, 1))
    assert lab._dial.value == 6
    for y, says in {6: "$2 is unsold", 5: "$1 is unsold", 4: "apples is tight", 3: "no set is tight"}.items():
        lab._dial.set(F(y))
        assert says in spell(lab.draw()[1])


def test_the_clog_run():
    run = sv.trace(sv.load("clog"), 1)
    assert returns(run.market) == [(2, 3, 40, "a"), (F(12, 5), 4, 8, "a")]
    first, second = (run[step.index - 1] for step in run.find("money_return"))
    assert (first.allocated["women's clog"], first.alpha["Clog shop"]) == (60, 1)
    assert (first.leftover["Clog shop"], run[first.index + 1].event.segment.value) == (40, 80)
    assert second.surplus == {"Clog shop": 4, "Shoe barn": 4}
    assert run[second.index - 1].kind == "deallocation"
    assert sum(second.network.source.values()) - (sum(second.leftover.values()) - 40) == 32
    assert run.result.spending["Clog shop"] == {"women's clog": 52, "money": 48}


def test_the_shop_walks_away():
    assert lesson.with_rival(100) == sv.load("clog")
    assert against(20)[2] == 0
    assert [against(50), against(60)] == [(2, F(10, 3), F(70, 3)), (2, F(10, 3), F(100, 3))]
    assert against(70)[2] == against(90)[2] == 40
    assert against(118)[:2] == against(120)[:2] == (F(12, 5), 4) and against(122)[0] > F(12, 5)
    assert against("137.5") == (F(11, 4), 4, 75)
    assert against(148)[2] < 80 and against(150)[1:] == (4, 80) and against(152)[1] > 4
    assert against(200)[1:] == (5, 80)


def test_the_worked_exercises():
    assert returns(lesson._TWO_USES) == [(4, 2, "b"), (6, 3, "a")]
    assert list(lesson.practice.worth.values()) == [4, 4]
    assert lesson.practice.surplus["Bakery"] < 7


def test_a_fib_pays():
    honest, fib = sv.solve(apples(5)), sv.solve(apples(5, money_rate=3))
    assert honest.utilities["Bakery"] == 5
    assert (fib.prices["apples"], fib.kept["Bakery"], fib.quantities["Bakery"]["apples"]) == (1, 4, 1)
    assert sv.solve(apples(5, money_rate=3, cafe=3)).prices["apples"] == 3


@pytest.mark.parametrize(
    ("name", "answer", "says"),
    [
        ("two_uses", {"price": 6, "kept": 3}, "kept is too low"),
        ("y_star", "11/2", "surplus in the flow on show"),
        ("y_star", 10, "try first"),
        ("y_star", 11, "whole market's surplus"),
        ("y_star", 6, "need not pay for all"),
        ("rival", 140, "keeps $76. Try a smaller"),
    ],
)
def test_wrong_answers(name, answer, says):
    feedback = lesson.check(name, answer)
    assert feedback.right is False and says in feedback.words
