from fractions import Fraction
from random import Random

import checker
import pytest
from markets import clog_shop, market_of, random_market

from spendcon_viz import MarketError, solve
from spendcon_viz.experiments.equilibria.comparison import compare

CLOG = clog_shop(30, 20, barn=(100, ("men", 6, 60), ("men", 3, 40), ("women", 5, 80)))  # prices 12/5, 4
FACTORS = [Fraction(1, 2), Fraction(2, 3), 1, 1, Fraction(3, 2), 2]


@pytest.mark.parametrize("seed", range(60))
def test_lemma_2_holds_for_any_optimal_bundles_at_any_two_price_vectors(seed):
    rng, market = Random(seed), random_market(seed)
    for _ in range(6):
        p = {j: Fraction(rng.choice([1, 2, 3, 4])) for j in market.goods}
        rival = {j: p[j] * rng.choice(FACTORS if k else FACTORS[:2]) for k, j in enumerate(p)}
        theta = min(rival[j] / p[j] for j in p)
        S = {j for j in p if rival[j] == theta * p[j]}
        for buyer in market.buyers:
            least_after, _ = checker.spending_range(market, rival, buyer, S)
            _, most_before = checker.spending_range(market, p, buyer, S)
            assert least_after >= most_before


@pytest.mark.parametrize("seed", range(40))
def test_every_other_price_vector_meets_its_contradiction(seed):
    rng, market = Random(seed), random_market(seed)
    result = solve(market, 2)
    for _ in range(5):
        rival = {j: p * rng.choice(FACTORS) if p else rng.choice([0, 1]) for j, p in result.prices.items()}
        found = compare(market, rival, result)
        assert (found.position == "equal") == (rival == result.prices) == (not found.goods)
        for buyer in market.buyers:
            before, after = found.spent[buyer.name], found.rival_spent[buyer.name]
            assert before == checker.spending_range(market, result.prices, buyer, found.goods)
            assert after == checker.spending_range(market, rival, buyer, found.goods)
            assert after.most <= before.least if found.swapped else after.least >= before.most
        if found.goods:
            over, under = checker.excess(market, rival, found.goods)
            assert (under if found.swapped else over) >= abs(found.worth - found.rival_worth) > 0


@pytest.mark.parametrize(
    ("men", "women", "position", "theta", "S", "words"),
    [
        (
            1,
            3,
            "below",
            "5/12",
            ("men",),
            "at least $160 in all. But at p′ it is worth $30, so S is over-demanded",
        ),
        (
            5,
            5,
            "above",
            "12/25",
            ("men",),
            "at most $60 in all. But at p′ it is worth $150, so S is under-demanded",
        ),
        (3, 2, "across", "1/2", ("women",), "At p buyers spend $80 on S"),
        (1.2, 2, "below", "1/2", ("men", "women"), "at least $200"),
        (0, 9, "across", "0", ("men",), "without bound"),
        (2.4, 4, "equal", "1", (), "nothing to contradict"),
    ],
)
def test_each_position(men, women, position, theta, S, words):
    found = compare(CLOG, {"men": men, "women": women})
    assert (found.position, found.theta, found.goods) == (position, Fraction(theta), S)
    assert words in found.contradiction in str(found)
    assert ("swap roles" in str(found)) == (position == "above")


def test_a_price_on_a_good_that_nobody_wants():
    found = compare(market_of("AB", ann=(2, ("A", 1))), {"A": 2, "B": 5})
    assert (found.goods, found.theta, found.worth, found.rival_worth) == (("B",), 0, 0, 5)


def test_the_equilibrium_of_another_market_is_refused():
    with pytest.raises(MarketError, match="this same market"):
        compare(CLOG, {"men": 1, "women": 1}, solve(clog_shop(10, 10)))
