from fractions import Fraction
from random import Random

import pytest
from markets import market_of, random_market

import spendcon_viz as sv
from spendcon_viz.model.sales import sales


@pytest.mark.parametrize("seed", range(60))
def test_every_dollar_is_counted_and_only_an_equilibrium_leaves_nothing_over(seed):
    market, rng = random_market(seed), Random(seed)
    answer = sv.solve(market).prices
    moved = [{j: p * Fraction(rng.randint(1, 4), 2) for j, p in answer.items()} for _ in range(4)]
    for prices in [answer, *moved]:
        sold = sales(market, prices)
        payments = [*sold.forced.items(), *sold.flexible.edges.items()]
        for j, supply in market.goods.items():
            assert (
                sum(paid for (good, _), paid in payments if good == j) + sold.unsold[j] == prices[j] * supply
            )
        for buyer in market.buyers:
            spent = sum(paid for (_, i), paid in payments if i == buyer.name)
            assert spent + sold.kept[buyer.name] + sold.unspent[buyer.name] == buyer.budget
        verdict = sv.verify(market, prices)
        assert any(sold.unspent.values()) == bool(verdict.over)
        assert any(sold.unsold.values()) == bool(verdict.under)
        assert (prices == answer) == bool(verdict)


def test_forced_segments_share_a_good_that_is_too_cheap_for_them_all():
    market = market_of("A", ann=(5, ("A", 9, 4), ("money", 1)), bob=(3, ("A", 9, 2), ("money", 1)))
    sold = sales(market, {"A": 3})
    assert sold.forced == {("A", "ann"): 2, ("A", "bob"): 1}
    assert (sold.unspent, sold.kept) == ({"ann": 2, "bob": 1}, {"ann": 1, "bob": 1})
    assert sold.excess("A") == (3, 3)
