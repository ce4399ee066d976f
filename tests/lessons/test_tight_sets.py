"""The numbers in lesson 4's prose, and what its exercises say to wrong answers."""

from fractions import Fraction as F

import pytest

import spendcon_viz as sv
from spendcon_viz.lessons import tight_sets as lesson
from spendcon_viz.model.spelling import spell

STEP = sv.trace(sv.load("three_guesses"), 1).find("price_rise")[1].at(1)


def separate(budgets):
    buyers = [sv.Buyer(f"buyer {j}", m, [sv.Segment(j, 1)]) for j, m in zip("ABCD", budgets, strict=True)]
    return sv.Market(dict.fromkeys("ABCD", 1), buyers)


def test_the_moment_before_the_rise():
    assert not any(STEP.frozen)
    columns = (STEP.worth, STEP.allocated, STEP.leftover)
    assert [list(each.values()) for each in columns] == [[1, 1, 1], [1, 0, 0], [2, 4, 14]]
    assert [row[-1] for row in lesson.every_set(STEP).rows] == [3, 7, 10, 4, F(13, 2), F(17, 2), 6]


def test_the_three_guesses():
    first, second, third = probes = STEP.tight_search()
    assert [probe.x for probe in probes] == [6, 4, 3]
    assert [probe.flow.network.sink["Deli"] for probe in (first, second)] == [11, 1]
    assert list(first.flow.network.source.values()) == [5, 6, 6]
    assert sum(first.flow.edges.values()) == 13
    assert (first.cut.goods, dict(third.flow.network.source)) == (("apples", "pears"), {"apples": 2})


@pytest.mark.parametrize(
    ("x", "says"),
    [
        ("2.9", "no set is tight"),
        ("3", "the set of apples is tight"),
        ("3.1", "has apples on"),
        ("5", "has apples on"),
        ("5.1", "has apples and pears on"),
        ("6", "$4 is unsold"),
        ("10", "has apples and pears on"),
        ("10.1", "has apples, pears and plums on"),
    ],
)
def test_the_min_cut_changes_at_3_and_5_and_10(x, says):
    lab = lesson.turn_up(STEP)
    lab._dial.set(F(x))
    assert says in spell(lab.draw()[1])


def test_the_slider_refuses_to_lower_prices():
    lab = lesson.turn_up(STEP)
    lab._dial.set(F(1, 2))
    with pytest.raises(sv.MarketError, match="from 1 to 12"):
        lab.draw()


def test_the_worked_searches():
    first, second = (probe.flow.network for probe in lesson.practice.tight_search())
    assert not any(lesson.practice.frozen)
    assert first.sink == {"Bakery": 9, "Café": 11, "Deli": 14}
    assert (first.source["apples"], first.source["plums"]) == (2, 16)
    assert (second.source, second.sink) == ({"apples": 1, "plums": 12}, {"Bakery": 9, "Café": 4})
    start = sv.trace(separate([1, 2, 4, 13]), 1)[0]
    assert [probe.x * start.worth["A"] for probe in start.tight_search()] == [5, F(7, 3), F(3, 2), 1]


@pytest.mark.parametrize(
    ("name", "answer", "says"),
    [
        ("each_alone", {"apples": "9/2", "pears": "25/8", "plums": "13/8"}, "apples is too low"),
        ("each_alone", {"apples": "11/2", "pears": "25/8", "plums": "20/8"}, "plums is too high"),
        ("each_alone", {"apples": 5.5, "pears": 3.13, "plums": 1.63}, "very close"),
        ("each_alone", {"apples": 4.5, "pears": 3.13, "plums": 1.63}, "for apples is too low. "),
        ("guesses", [2, 1.49], "very close"),
        ("guesses", [], "as a list"),
        ("guesses", ["34/18"], "remember a(S)"),
        ("guesses", [2, "22/10"], "work out m′ again"),
        ("guesses", [2], "Right so far"),
        ("guesses", [2, "3/2", 1], "stops there"),
        ("four_guesses", separate([1, 2, 3, 4]), "4 → 2 → 1"),
        ("four_guesses", STEP.market, "Use four goods"),
    ],
)
def test_wrong_answers(name, answer, says):
    feedback = lesson.check(name, answer)
    assert feedback.right is False and says in feedback.words
