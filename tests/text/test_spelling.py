from fractions import Fraction

import pytest
from markets import market_of

import spendcon_viz as sv
from spendcon_viz.lessons.exercise import Feedback
from spendcon_viz.text.spelling import has_two_spellings, num, spell, usd

SHORT, LONG = Fraction(100, 327), Fraction(5 * 10**12 + 1, 4 * 10**12)


@pytest.mark.parametrize("say", [sv.MarketError, lambda words: Feedback(False, words).words])
def test_a_message_is_exact_unless_one_of_its_fractions_is_too_long(say):
    assert str(say(f"{usd(SHORT)} and {usd(Fraction(5, 4))}")) == "$100/327 and $5/4"
    assert str(say(f"{usd(SHORT)} and {usd(LONG)}")) == "≈$0.31 and ≈$1.25"


def test_a_verdict_has_one_spelling():
    market = market_of("A", ann=(SHORT, ("A", 1)))
    assert "worth $5/4, and buyers spend at most $100/327" in str(sv.verify(market, {"A": "5/4"}))
    assert "worth ≈$1.25, and buyers spend at most ≈$0.31" in str(sv.verify(market, {"A": LONG}))


def test_what_the_model_and_the_solver_show_is_spelled():
    market = market_of("A", ann=("7/3", ("A", 2, "2/3"), ("money", 1)))
    run = sv.trace(market)
    assert run.find("money_return")
    shown = [market, market.buyers[0].segments, run, *run, run.result, sv.demand(market, {"A": 1})]
    assert not any(has_two_spellings(str(each)) for each in shown)


@pytest.mark.parametrize("space", [" ", "\u00a0"])
def test_a_rounded_number_takes_the_place_of_the_equals_sign(space):
    text = f"α{space}={space}{num(Fraction(10, 7))}"
    assert spell(text) == f"α{space}≈{space}1.43"
    assert spell(text, decimals=False) == f"α{space}={space}10/7"
