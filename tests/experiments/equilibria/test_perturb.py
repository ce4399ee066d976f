from fractions import Fraction

import pytest
from markets import clog_shop, market_of, random_market

from spendcon_viz import MarketError
from spendcon_viz.experiments.equilibria.perturb import parameter, parameters

CLOG = clog_shop(30, 20, barn=(100, ("men", 6, 60), ("men", 3, 40), ("women", 5, 80)))


def test_each_kind_changes_its_own_number_alone():
    def market(budget=4, supply=2, rate=3, value=1):
        return market_of(
            {"A": supply}, ann=(budget, ("A", 5, 2), ("A", rate, value), ("A", 1)), bob=(1, ("A", 1))
        )

    base = market()
    assert parameter(base, "budget", buyer="ann").apply(7) == market(budget=7)
    assert parameter(base, "supply").apply("1/2") == market(supply="1/2")
    assert parameter(base, "rate", "ann", segment=2).apply(9) == market(rate=9)
    assert parameter(base, "value", "ann", segment=2).apply(0.1) == market(value="1/10")


@pytest.mark.parametrize("seed", range(25))
def test_spans_hold_the_value_and_keep_the_market_valid(seed):
    found = parameters(random_market(seed))
    assert len({p.label for p in found}) == len(set(found)) == len(found)
    for p in found:
        low, high = p.span
        assert low <= p.value <= high
        assert (p.apply(low) != p.apply(high)) == (low < high)
    for p in found[::7]:
        assert parameter(p.market, p.kind, p.buyer, p.good, p.segment) == p


def test_a_span_stops_just_where_the_market_would_turn_invalid():
    budget, value = (
        parameter(CLOG, "budget", "barn"),
        parameter(market_of("A", ann=(5, ("A", 1, 8))), "value"),
    )
    assert (budget.span, value.span) == ((25, 180), (5, 24))
    for p, t in [(budget, 180 + Fraction(1, 100)), (value, 5 - Fraction(1, 100))]:
        with pytest.raises(MarketError, match="less than her budget"):
            p.apply(t)


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["budjet"], 'Did you mean "budget"'),
        (["budget"], "2 buyers fit. Name one, as in buyer='shop'"),
        (["budget", "bran"], 'Did you mean "barn"'),
        (["supply", "barn"], "a supply has no buyer"),
        (["rate", "barn", "men"], "2 segments fit. Name one, as in segment=1"),
        (["rate", "barn", "men", 3], 'unknown segment "3". Choose from "1", "2"'),
        (["value", "barn", "money"], 'unknown good "money"'),
    ],
)
def test_a_wrong_name_gets_advice(names, message):
    with pytest.raises(MarketError, match=message):
        parameter(CLOG, *names)


def test_a_label_is_in_the_courses_words():
    limit = parameter(CLOG, "value", "barn", "men", 1)
    assert limit.label == "spending limit of barn's segment 1 for men"
