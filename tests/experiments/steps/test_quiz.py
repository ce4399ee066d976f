from fractions import Fraction

import pytest
from markets import market_of, random_market

import spendcon_viz as sv
from spendcon_viz.experiments.steps.quiz import questions
from spendcon_viz.text.spelling import spell


def quiz(run):
    return [(k, q) for k in range(len(run)) for q in questions(run, k)]


def test_the_clog_quiz_asks_for_the_event_the_set_the_edge_and_x():
    run = sv.trace(sv.load("clog"))
    answers = {k: [list(q.answers) for q in questions(run, k)] for k in (1, 12, 16)}
    assert answers == {
        1: [["A set goes tight"], ["men's clog", "women's clog"], ["120"]],
        12: [["An edge enters"], ["men's clog → Shoe barn"], ["10/9"]],
        16: [["A segment is deallocated"], ["6/5"]],
    }
    assert "5/3 ÷ 3/2" in spell(questions(run, 12)[-1].why, decimals=False)


def test_every_tied_event_is_right():
    run = sv.trace(sv.load("ties"), 1)
    which = questions(run, run.find("price_rise")[-1].index - 1)[0]
    assert list(which.answers) == ["A set goes tight", "An edge enters"]


@pytest.mark.parametrize("algorithm", [1, 2])
def test_a_market_whose_prices_never_rise_still_has_a_quiz(algorithm):
    run = sv.trace(market_of("A", ann=(1, ("A", 1))), algorithm)
    assert not run.find("price_rise")
    assert [list(q.answers) for _, q in quiz(run)] == [["The run ends in equilibrium"]]


@pytest.mark.parametrize("seed", range(40))
def test_questions_can_be_answered_and_missed(seed):
    run = sv.trace(random_market(seed), 1 + seed % 2)
    asked = quiz(run)
    assert asked
    for k, question in asked:
        if question.form == "number":
            good = run[k + 1].event.goods[0]
            assert Fraction(question.answers[0]) == run[k + 1].prices[good] / run[k].prices[good]
        else:
            assert question.answers and set(question.answers) <= set(question.options)
            assert len(question.options) > 1
