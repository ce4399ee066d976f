"""Lesson 9: the numbers in its prose, its convex program, and wrong answers."""

from fractions import Fraction as F
from math import ceil, log

import nbformat
import pytest
from markets import random_market
from matplotlib.figure import Figure

import spendcon_viz as sv
from spendcon_viz.bundled import NOTEBOOKS
from spendcon_viz.experiments.dynamics import proportional_response
from spendcon_viz.lessons import open_problems as lesson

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
    left, right = Figure().subplots(1, 2)
    monkeypatch.setattr(lesson, "chart", lambda draw, *_, **__: draw(left, right))
    lesson.hill(limit)
    hill, marker = right.lines
    assert max(hill.get_xydata(), key=lambda point: point[1])[0] == pytest.approx(top, abs=0.1)
    assert marker.get_xdata()[0] == pytest.approx(top)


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


def test_rounds_to_halve_the_gap():
    assert [ceil(log(0.5) / log(q)) for q in (0.99, 0.999)] == [69, 693]
    prices = lesson.fixed_point_iteration(ann_and_bob(F(99, 100), F(2, 100)), rounds=69).prices
    assert prices[68]["A"] > F(7, 2) > prices[69]["A"]


def test_the_survey_sees_no_cycle():
    tally = dict(lesson.survey(markets=30, rounds=40, seed=0).rows)
    assert sum(tally.values()) == 30 and tally["repeating"] == 0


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
