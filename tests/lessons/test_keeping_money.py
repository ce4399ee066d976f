"""The numbers in lesson 6's prose, and what its exercises say to wrong answers."""

from fractions import Fraction as F

import pytest
from markets import random_market

import spendcon_viz as sv
from spendcon_viz.lessons import keeping_money as lesson
from spendcon_viz.text.spelling import spell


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
    assert lab.dials["y"].value == 6
    for y, says in {6: "$2 is unsold", 5: "$1 is unsold", 4: "apples is tight", 3: "no set is tight"}.items():
        lab.dials["y"].set(F(y))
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


def test_the_rival_lab_draws_no_further_than_its_slider():
    lab = lesson.rival()
    (dial,) = lab.dials.values()
    assert dial.value == 20
    for budget, kept in {20: 0, 70: 40, 150: 80}.items():
        dial.set(F(budget))
        ((_, chart),), words = lab.draw()
        at = {shape.key: shape.at for shape in chart.shapes}
        left, top, _, floor, right, _ = at["axes.axes"]
        x, y = at["kept"][-2:]
        assert ((x - left) / (right - left), (floor - y) / (floor - top)) == pytest.approx(
            (budget / 200, kept / 100)
        )
        assert f"keeps ${kept}." in spell(words)
    dial.set(F(201))
    with pytest.raises(sv.MarketError, match="from 0 to 200"):
        lab.draw()


def test_the_crates_are_as_the_tables_say():
    step = lesson.crates
    assert step.frozen == (("pears",), ())
    columns = step.market.goods, step.prices, step.allocated, step.leftover, step.alpha
    assert [list(column.values()) for column in columns] == [[2, 3], [3, 3], [2, 9], [20, 11], [F(7, 3), 2]]
    assert step.edges == {
        ("apples", "Bakery"): sv.Segment("apples", 7),
        ("apples", "Café"): sv.Segment("apples", 6, 2),
    }
    others = [
        s
        for i in step.market.buyers
        for s in i.segments
        if (i.name, s) not in step.used and s not in step.edges.values()
    ]
    assert others == [sv.Segment("money", 1), sv.Segment("pears", 2)]
    assert (7, 3, 10, "a") in returns(step.market)


@pytest.mark.parametrize("seed", range(30))
def test_a_return_is_0b_exactly_when_it_fills_the_segment_and_0a_leaves_no_surplus(seed):
    for step in sv.trace(random_market(seed), 1).find("money_return"):
        i, segment = step.event.buyer, step.event.segment
        full = step.used[i, segment] == step.market.buyer(i).value(segment)
        assert step.event.case == ("b" if full else "a")
        assert full or not step.surplus[i]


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
        ("y_star", 6, "Need the bakery pay for all"),
        ("race", ["7/3", 8, 3, 10], "Event 1 is too high"),
        ("rival", 140, "keeps $76. Try a smaller"),
    ],
)
def test_wrong_answers(name, answer, says):
    feedback = lesson.check(name, answer)
    assert feedback.right is False and says in feedback.words
