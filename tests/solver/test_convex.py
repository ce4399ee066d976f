"""The convex route: it agrees with Algorithm 2, seldom needs it, and never lets a wrong guess out."""

import random
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

from spendcon_viz import Buyer, Market, MarketError, Segment, solve, verify
from spendcon_viz.solver.convex import interior, newton, route
from spendcon_viz.text import progress

pytestmark = pytest.mark.filterwarnings("error")

NUMBERS = {
    "ties": lambda rng: rng.randint(1, 3),
    "plain": lambda rng: Fraction(rng.randint(1, 1000), 10),
    "wide": lambda rng: rng.randint(1, 9) * Fraction(10) ** rng.randint(-3, 5),
    "extreme": lambda rng: rng.randint(1, 9) * Fraction(10) ** rng.randint(-40, 17),
}


def seeded(seed, kind, buyers, goods, most=6):
    """With money, unwanted goods, budgets of 0, and buyers who must fill every segment."""
    rng, number = random.Random(seed), NUMBERS[kind]
    supplies = {f"g{j}": number(rng) for j in range(goods)}
    people = []
    for i in range(buyers):
        segments = [
            Segment(
                rng.choice([*supplies, "money"]), number(rng), number(rng) if rng.random() < 0.7 else None
            )
            for _ in range(rng.randint(1, most))
        ]
        budget = number(rng) if rng.random() < 0.9 else 0
        people.append(Buyer(f"b{i}", min(budget, sum(s.value or budget for s in segments)), segments))
    return Market(supplies, people)


def linear(budgets, rates):
    goods = [f"g{j}" for j in range(len(rates[0]))]
    buyers = [Buyer(f"b{i}", e, map(Segment, goods, rates[i])) for i, e in enumerate(budgets)]
    return Market(dict.fromkeys(goods, 1), buyers)


def assert_clears(result):
    market, spending = result.market, result.spending
    assert all(type(p) is Fraction for p in result.prices.values())
    assert all(sum(spending[buyer.name].values()) == buyer.budget for buyer in market.buyers)
    for good, supply in market.goods.items():
        assert sum(row.get(good, 0) for row in spending.values()) == result.prices[good] * supply


@pytest.fixture
def market():
    # Segal-Halevi's lecture slides on competitive markets, with a fourth good that nobody wants.
    return linear([60, 40], [[8, 4, 2, 0], [2, 6, 5, 0]])


PRICES = {"g0": Fraction(1200, 23), "g1": Fraction(600, 23), "g2": Fraction(500, 23), "g3": 0}


@pytest.mark.parametrize("algorithm", [1, 2, "convex"])
def test_every_route_gives_the_known_prices(market, algorithm):
    result = solve(market, algorithm)
    assert (result.prices, result.algorithm) == (PRICES, algorithm)
    assert result.notes == market.notes != ()


@pytest.mark.parametrize(("kind", "fallbacks"), [("ties", 0), ("plain", 0), ("wide", 2), ("extreme", 20)])
def test_agrees_with_algorithm_2_and_seldom_needs_it(kind, fallbacks):
    routes = []
    for seed in range(144):
        market = seeded(seed, kind, 1 + seed % 6, 1 + seed // 6 % 6)
        result, expected = solve(market, "convex"), solve(market, 2)
        assert (result.prices, result.utilities) == (expected.prices, expected.utilities), seed
        assert_clears(result)
        routes.append(result.algorithm)
    assert routes.count(2) <= fallbacks


@pytest.mark.parametrize("kind", ["ties", "plain", "wide"])
@pytest.mark.parametrize(("buyers", "goods"), [(300, 10), (40, 200), (900, 900)])
def test_larger_markets_certify_by_default(kind, buyers, goods, monkeypatch):
    monkeypatch.setattr(route, "equilibrium", lambda *_: pytest.fail("fell back"))
    result = solve(seeded(1, kind, buyers, goods, most=10))
    assert result.algorithm == "convex"
    assert verify(result.market, result.prices)
    assert_clears(result)


@pytest.mark.parametrize(("buyers", "goods", "cells"), [(40, 30, 10**6), (30, 40, 10**6), (40, 30, 0)])
def test_each_linear_solver_solves_the_stated_system(buyers, goods, cells, monkeypatch):
    monkeypatch.setattr(newton, "DENSE_CELLS", cells)
    rng = np.random.default_rng(0)
    buyer = np.repeat(np.arange(buyers), 3)
    good, give = rng.integers(goods + 1, size=len(buyer)), rng.random(len(buyer))
    worth, f, g = rng.random(goods), rng.random(buyers), rng.random(goods)
    u, v = newton.newton_solver(buyer, good, give, worth)(f, g)
    flow = give * (u[buyer] + np.append(v, 0)[good])
    assert np.bincount(buyer, flow) == pytest.approx(f, abs=1e-5)
    assert np.bincount(good, flow, goods + 1)[:-1] + worth * v == pytest.approx(g, abs=1e-5)


@pytest.mark.parametrize(
    ("buyer", "price"),
    [
        (Buyer("no budget", 0, [Segment("g", 1)]), 0),
        (Buyer("wants only money", 5, [Segment("money", 1)]), 0),
        (Buyer("fills every segment", 5, [Segment("g", 2, 2), Segment("g", 1, 3)]), 5),
        (Buyer("just indifferent to money", 5, [Segment("g", 5), Segment("money", 1)]), 5),
        (Buyer("tiny", "1e-40", [Segment("g", "1e18")]), Fraction("1e-40")),
        (Buyer("huge", "1e18", [Segment("g", "1e-40")]), 10**18),
        (Buyer("keeps nearly all", "1e18", [Segment("g", "1e-40"), Segment("money", 1)]), Fraction("1e-40")),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_degenerate_markets(buyer, price):
    result = solve(Market({"g": 1}, [buyer]), "convex")
    assert (result.prices, result.algorithm) == ({"g": price}, "convex")
    assert_clears(result)


@pytest.mark.parametrize("seed", range(5))
def test_near_ties_left_by_float_arithmetic_need_no_fallback(seed):
    rng = random.Random(seed)
    rates = [[rng.choice([0.1, 0.2, 0.3, 0.1 * 3]) for _ in range(10)] for _ in range(10)]
    market = linear([rng.randint(1, 100) for _ in rates], rates)
    result = solve(market, "convex")
    assert (result.prices, result.algorithm) == (solve(market, 2).prices, "convex")


def test_a_difference_that_floats_cannot_see():
    tiny = Fraction(1, 10**30)
    market = linear([1, 2], [[1, 1 + tiny], [1 + tiny, 1]])
    assert solve(market, "convex").prices == {"g0": 3 * (1 + tiny) / (2 + tiny), "g1": 3 / (2 + tiny)}


@pytest.mark.parametrize(
    "guess",
    [([], []), ([], [0, 4, 5]), ([0, 1, 3], [2, 4])],
    ids=["prices of 0", "wrong prices", "negative prices"],
)
def test_a_wrong_guess_falls_back(market, guess, monkeypatch):
    monkeypatch.setattr(route, "guesses", lambda _: [interior.Guess(*guess)])
    result = solve(market, "convex")
    assert (result.prices, result.algorithm) == (PRICES, 2)
    assert result.notes == (*market.notes, route.FELL_BACK)


def test_a_later_guess_repairs_a_wrong_one(market, monkeypatch):
    monkeypatch.setattr(route, "guesses", lambda p: [interior.Guess([], [0, 4, 5]), *interior.guesses(p)])
    result = solve(market, "convex")
    assert (result.prices, result.algorithm) == (PRICES, "convex")


@pytest.mark.parametrize("fault", ["singular", "infinite", "not a number"])
def test_a_failing_float_solver_falls_back(market, fault, monkeypatch):
    def broken(_, rhs):
        if fault == "singular":
            raise np.linalg.LinAlgError
        return np.full_like(rhs, np.inf if fault == "infinite" else np.nan)

    monkeypatch.setattr(np.linalg, "solve", broken)
    result = solve(market, "convex")
    assert (result.prices, result.algorithm) == (PRICES, 2)


def test_a_long_run_shows_progress_and_ctrl_c_stops_it(market, monkeypatch, capsys):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(np.linalg, "solve", interrupt)
        solve(market, "convex")
    shown = capsys.readouterr().err
    assert "Newton steps so far: 1" in shown
    assert shown.endswith(" \r")  # the line is wiped
    assert "Algorithm 2" not in shown
    assert solve(market, "convex").prices == PRICES


def test_a_small_market_is_solved_without_numpy():
    code = (
        "import sys, spendcon_viz as sv;"
        "result = sv.solve(sv.Market({'g': 1}, [sv.Buyer('b', 1, [sv.Segment('g', 1)])]));"
        "print(result.algorithm, 'numpy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).split() == [b"2", b"False"]


@pytest.mark.parametrize("algorithm", [0, 3, True, 2.0, "2", "Convex", [1]])
def test_an_unknown_algorithm_is_refused(market, algorithm):
    with pytest.raises(MarketError, match='algorithm: expected 1, 2 or "convex"'):
        solve(market, algorithm)


@pytest.mark.parametrize("algorithm", [None, 2, "convex"])
def test_only_a_market_is_solved(algorithm):
    with pytest.raises(MarketError, match="expected a Market"):
        solve("clog", algorithm)
