"""Lesson 9: the numbers in its prose, its convex program, and wrong answers."""

from fractions import Fraction as F
from math import ceil, log

import nbformat
import pytest
from markets import random_market
from scenes import shapes, texts

import spendcon_viz as sv
from spendcon_viz.bundled import NOTEBOOKS
from spendcon_viz.experiments.equilibria.dynamics import bidding, proportional_response
from spendcon_viz.lessons import open_problems as lesson
from spendcon_viz.lessons.figures import pictures
from spendcon_viz.text.spelling import spell

CLOG = sv.load("clog")
CELLS = nbformat.read(NOTEBOOKS / "09_open_problems.ipynb", 4).cells


def ann_and_bob(units, dollars):
    ann = sv.Buyer("Ann", 10 - dollars, [sv.Segment("A", 10, units), sv.Segment("B", 1)])
    return sv.Market({"A": 1, "B": 1}, [ann, sv.Buyer("Bob", dollars, [sv.Segment("A", 1)])])


def run_cells(*beginnings):
    space = {}
    for cell in CELLS:
        if cell.source.startswith(("from math", *beginnings)):
            exec(cell.source, space)
    return space


def exact_prices(market):
    return {j: float(p) for j, p in sv.solve(market).prices.items() if p}


def test_the_notebooks_convex_program_finds_the_exact_prices():
    convex_prices = run_cells("def convex_prices")["convex_prices"]
    for market in [*map(sv.load, ["clog", "linear", "money_return"]), *map(random_market, range(25))]:
        assert convex_prices(market) == pytest.approx(exact_prices(market), rel=1e-3)
    with pytest.raises(sv.MarketError, match="up to 60 variables"):
        convex_prices(sv.load("ad_market"))


def test_the_duals_of_eisenberg_and_gales_program_are_the_prices():
    space = run_cells("def goal")
    duals = lesson.climb(space["goal"], space["supplies"]).duals
    assert duals == pytest.approx(exact_prices(space["fruit"]), rel=1e-4)


def test_the_folded_program_for_cvxpy_finds_them_too():
    pytest.importorskip("cvxpy")
    space = run_cells()
    (folded,) = (cell.source for cell in CELLS if "import cvxpy" in cell.source)
    exec(folded.split("```python")[1].split("```")[0], space)
    assert space["convex_prices"](CLOG) == pytest.approx(exact_prices(CLOG), rel=1e-3)


@pytest.mark.parametrize(("limit", "top"), [(60, 60), (40, 900 / 19), (70, 450 / 7)])
def test_the_hill_that_is_drawn_is_highest_at_the_equilibrium(limit, top, monkeypatch):
    monkeypatch.setattr(pictures, "still", lambda scene, *_, **__: scene)
    found = shapes(lesson.hill(limit))
    xs, ys = found["1:hill"].at[::2], found["1:hill"].at[1::2]

    def dollars(x):
        return 20 + 60 * (x - xs[0]) / (xs[-1] - xs[0])

    assert dollars(xs[ys.index(min(ys))]) == pytest.approx(top, abs=0.1)  # y runs downward
    assert dollars(found["1:cursor"].at[0]) == pytest.approx(top)


def drawn(lab, *numbers):
    for dial, number in zip(lab.dials.values(), numbers, strict=True):
        dial.set(F(number))
    panels, words = lab.draw()
    return panels, spell(words)


@pytest.mark.parametrize(
    ("guess", "limit", "words"),
    [
        (30, 60, "cost $1 and women's $3.50. At those prices the barn wants to spend $100"),
        (59, 60, "too low"),
        (60, 60, "an equilibrium"),
        (61, 60, "too high"),
        (47, 40, "too low"),
        ("900/19", 40, "an equilibrium"),
        (48, 40, "too high"),
    ],
)
def test_the_barn_takes_the_guesss_prices_as_given(guess, limit, words):
    assert words in drawn(lesson.hill_lab(), guess, limit)[1]


def test_a_guess_off_the_hill_is_refused():
    with pytest.raises(sv.MarketError, match=r"from \$20 to \$50"):
        drawn(lesson.hill_lab(), 60, 10)


def test_the_barn_alone_pays_two_dollars_a_click():
    assert set(sv.solve(sv.Market(CLOG.goods, [CLOG.buyer("Shoe barn")])).prices.values()) == {2}


@pytest.mark.parametrize(("price", "utility"), [(3, 80), (4, 70), (5, 64)])
def test_twenty_clicks_at_three_prices(price, utility):
    wants = [s for s in CLOG.buyer("Clog shop").usable if s.good == "women's clog"]
    result = sv.solve(sv.Market({"women's clog": 20}, [sv.Buyer("shop", 20 * price, wants)]))
    assert result.utilities["shop"] == utility


def test_proportional_response():
    men = [prices["men's clog"] for prices in proportional_response(CLOG, 100)]
    assert men[0] > 2.4 > min(men) + 0.02 and men[-1] == pytest.approx(2.4, abs=1e-3)
    women = [prices["women's clog"] for prices in proportional_response(CLOG, 2)]
    assert women[1] > 4 > max(women[0], women[2])
    ads = sv.load("ad_market")
    *_, last = proportional_response(ads, 100)
    assert round(100 * max(abs(last[j] / p - 1) for j, p in sv.solve(ads).prices.items())) == 1


@pytest.mark.parametrize(
    ("units", "dollars", "fixed"), [(F(1, 2), 1, 2), (F(3, 4), 1, 4), (F(99, 100), F(2, 100), 2)]
)
def test_each_round_multiplies_the_gap_by_anns_quantity(units, dollars, fixed):
    search = lesson.fixed_point_iteration(ann_and_bob(units, dollars), rounds=4)
    assert [p["A"] - fixed for p in search.prices] == [(5 - fixed) * units**k for k in range(5)]
    assert not search.exact


def test_a_bid_is_multiplied_by_its_bang_per_buck_over_the_buyers_average():
    shop = CLOG.buyers[0]
    start, after = bidding(CLOG, 1)
    bangs = [s.rate / start.prices.get(s.good, 1) for s in shop.usable]
    average = sum(bid * bang for bid, bang in zip(start.bids[0], bangs, strict=True)) / shop.budget
    assert after.bids[0] == pytest.approx([20 * bang / average for bang in bangs])


@pytest.mark.parametrize("number", [0, 12])
def test_the_lab_shows_the_bids_of_its_round_and_no_later_price(number):
    ((bars, chart),), _ = drawn(lesson.responses_lab(), number)
    *_, now = bidding(CLOG, number)
    assert len(shapes(chart)["price0"].at) == 2 * (number + 1)
    for k, buyer in enumerate(CLOG.buyers):
        for n, s in enumerate(buyer.usable):
            bid, limit = (shapes(bars)[f"bid{k}-{n}{part}"].at for part in ("", ".limit"))
            assert (bid[2] - bid[0]) / (limit[2] - limit[0]) == pytest.approx(now.bids[k][n] / s.value)
            assert texts(bars)[f"bid{k}-{n}.dollars"] == f"${now.bids[k][n]:.2f}"


def test_the_lab_of_guesses_at_three_quarters():
    assert "begin $5, $4.75, ≈$4.56" in (words := drawn(lesson.guesses_lab(), "3/4")[1])
    assert words.endswith("≈$4.00.")


def test_rounds_to_halve_the_gap():
    assert [ceil(log(0.5) / log(q)) for q in (0.99, 0.999)] == [69, 693]
    prices = lesson.fixed_point_iteration(ann_and_bob(F(99, 100), F(2, 100)), rounds=69).prices
    assert prices[68]["A"] > F(7, 2) > prices[69]["A"]


def test_the_survey_sees_no_cycle():
    tally = dict(lesson.survey(markets=15, rounds=40, seed=0).rows)
    assert sum(tally.values()) == 15 and tally["repeating"] == 0


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("top", 70, "which way is uphill"),
        ("top", 60, "the old top"),
        ("top", 64.3, "very close"),
        ("same_clicks", 80, "every click at the first rate"),
        ("same_clicks", 320, "per click, not per dollar"),
        ("one_round", 9, "at the start"),
        ("one_round", 12, "the equilibrium price"),
        ("slow", ann_and_bob(F(1, 2), 1), "It stops in round"),
        ("slow", ann_and_bob(F(9, 10), F(2, 10)), "over a cent"),
        ("slow", CLOG, "add up to $10"),
    ],
)
def test_wrong_answers(name, answer, words):
    feedback = lesson.check(name, answer)
    assert feedback.right is False and words in feedback.words
