from fractions import Fraction
from random import Random

import checker
import pytest
from markets import clog_shop, market_of, random_market

from spendcon_viz import MarketError
from spendcon_viz.experiments.at_prices.regimes import regimes


def turns(corners, point):
    """Twice the signed area between each side and the point."""
    x, y = point
    sides = zip(corners, corners[1:] + corners[:1], strict=True)
    return [(a - x) * (d - y) - (b - y) * (c - x) for (a, b), (c, d) in sides]


def test_the_clog_shop_has_the_eight_cases_of_section_3():
    found = regimes(clog_shop(30, 15), "shop", {"men": 4, "women": 8})
    assert {tuple(r.bundle.values()): set(r.corners) for r in found.regimes} == {
        (100, 0, 0): {(0, 0), (1, 4), (1, 8), (0, 8)},
        (60, 40, 0): {(0, 0), (2, 4), (1, 4)},
        (40, 60, 0): {(0, 0), (2, 2), (2, 4)},
        (0, 100, 0): {(0, 0), (4, 0), (4, 2), (2, 2)},
        (60, 0, 40): {(1, 4), (2, 4), (2, 8), (1, 8)},
        (0, 60, 40): {(2, 2), (4, 2), (4, 4), (2, 4)},
        (20, 0, 80): {(2, 4), (4, 8), (2, 8)},
        (0, 20, 80): {(2, 4), (4, 4), (4, 8)},
    }
    assert "(0, 0), (2, 2), (2, 4)" in str(found)


@pytest.mark.parametrize("seed", range(30))
def test_regimes_tile_the_box_and_hold_her_only_optimal_bundle(seed):
    rng, market = Random(seed), random_market(seed, goods=2, buyers=2)
    buyer = market.buyers[1]
    found = regimes(market, buyer.name, {"g1": 5, "g0": "7/2"})
    assert sum(sum(turns(r.corners, (0, 0))) for r in found.regimes) == 2 * 5 * Fraction(7, 2)
    assert len({r.bundle for r in found.regimes}) == len(found.regimes)
    for r in found.regimes:
        assert min(turns(r.corners, r.centre)) > 0
        for corner in r.corners:
            share = Fraction(rng.randint(1, 99), 1000)
            point = [a + share * (b - a) for a, b in zip(corner, r.centre, strict=True)]
            prices = dict(zip(found.goods, point, strict=True))
            for good, dollars in r.bundle.items():
                assert checker.spending_range(market, prices, buyer, {good}) == (dollars, dollars)


@pytest.mark.parametrize(
    ("box", "message"),
    [
        ({"A": 1}, "two goods"),
        ({"A": 1, "D": 1}, 'unknown good "D"'),
        ({"A": 1, "C": 0}, "above 0"),
        ({"A": 1, "B": 1}, 'also wants "C"'),
    ],
)
def test_a_bad_box_is_refused(box, message):
    with pytest.raises(MarketError, match=message):
        regimes(market_of("ABC", ann=(1, ("A", 1), ("C", 1))), "ann", box)
